//! A model's scores for one chart, at either level, as logarithms that another model's can be added to.

use super::labels::Labels;
use super::stages::Stages;
use super::view::View;
use crate::decode::chart::{Bracket, Chart, position};
use crate::error::Result;
use crate::learn::math::softmax;

/// No probability counts as less than this.
const LEAST: f32 = 1e-9;

/// What scores one chart: the linear models alone, or blended with a network.
pub trait Judge {
    /// A tree's weight is the exponential of its brackets' total.
    fn structure(&self) -> Result<Chart>;
    /// The probability of each label for each of `brackets`. Across sentences they must be a tree, children first.
    fn labels(&self, brackets: &[Bracket]) -> Result<Vec<Vec<f32>>>;
}

/// The linear models' scores.
pub struct Opinion<'a> {
    stages: &'a Stages,
    labels: &'a Labels,
    view: View<'a>,
    /// Within a sentence: for each bracket, the probability that its halves join, and that of each label if they do.
    intra: Option<(Chart, Vec<Vec<f32>>)>,
}

impl<'a> Opinion<'a> {
    pub fn new(stages: &'a Stages, labels: &'a Labels, view: View<'a>) -> Self {
        Self {
            stages,
            labels,
            view,
            intra: (view.level() == 0).then(|| stages.intra.marginals(view, labels)),
        }
    }

    /// Hands `choose` the number of each bracket and the scores of its labels. It answers with the label that later
    /// brackets see there.
    pub fn name(&self, brackets: &[Bracket], mut choose: impl FnMut(usize, Vec<f32>) -> usize) {
        if let Some((joined, relations)) = &self.intra {
            let scores = |&bracket: &Bracket| logarithms(&relations[position(joined.units, bracket)]);
            return brackets.iter().map(scores).enumerate().for_each(|(at, scores)| _ = choose(at, scores));
        }
        self.stages
            .multi
            .name(self.view, brackets, self.labels, |at, relations| choose(at, logarithms(&relations)));
    }

    /// As [`Judge::labels`], once `revise` has changed each bracket's scores.
    pub fn revised_labels(&self, brackets: &[Bracket], revise: impl Fn(usize, &mut [f32])) -> Vec<Vec<f32>> {
        let mut all = Vec::with_capacity(brackets.len());
        self.name(brackets, |at, mut scores| {
            revise(at, &mut scores);
            softmax(&mut scores);
            all.push(scores);
            self.labels.choose(&all[at]).0
        });
        all
    }
}

impl Judge for Opinion<'_> {
    fn structure(&self) -> Result<Chart> {
        Ok(match &self.intra {
            Some((joined, _)) => Chart { units: joined.units, values: logarithms(&joined.values) },
            None => self.stages.multi.chart(self.view),
        })
    }

    fn labels(&self, brackets: &[Bracket]) -> Result<Vec<Vec<f32>>> {
        Ok(self.revised_labels(brackets, |_, _| {}))
    }
}

pub fn logarithms(probabilities: &[f32]) -> Vec<f32> {
    probabilities.iter().map(|probability| probability.max(LEAST).ln()).collect()
}
