//! The linear parser's scores for one chart, at either level, as logarithms that another model's can be added to.

use super::multi::Subtrees;
use super::parser::{TreeParser, View};
use crate::decode::chart::{Bracket, Chart, position};
use crate::syntax::Analysis;

/// No probability counts as less than this.
const LEAST: f32 = 1e-9;

pub struct Opinion<'a> {
    parser: &'a TreeParser,
    /// See [`View::level`].
    pub level: usize,
    source: Source<'a>,
}

enum Source<'a> {
    /// For each bracket, the probability that its halves join, and that of each label if they do.
    Intra(Chart, Vec<Vec<f32>>),
    Multi(Subtrees<'a>),
}

impl<'a> Opinion<'a> {
    pub fn new(parser: &'a TreeParser, analysis: &Analysis, view: View<'a>) -> Self {
        let source = match view {
            View::Intra(edges) => {
                let (joined, relations) = parser.intra.marginals(analysis, edges, &parser.labels);
                Source::Intra(joined, relations)
            }
            View::Multi(profiles) => Source::Multi(Subtrees::new(profiles)),
        };
        Self { parser, level: view.level(), source }
    }

    pub fn structure(&self) -> Chart {
        match &self.source {
            Source::Intra(joined, _) => Chart { units: joined.units, values: logarithms(&joined.values) },
            Source::Multi(subtrees) => self.parser.multi.chart(subtrees.units),
        }
    }

    /// The score of each label for a bracket whose halves have been [`joined`](Self::joined).
    pub fn labels(&self, bracket: Bracket) -> Vec<f32> {
        match &self.source {
            Source::Intra(joined, relations) => logarithms(&relations[position(joined.units, bracket)]),
            Source::Multi(subtrees) => {
                logarithms(&self.parser.multi.relations(subtrees, bracket, &self.parser.labels))
            }
        }
    }

    pub fn joined(&mut self, bracket: Bracket, label: usize) {
        if let Source::Multi(subtrees) = &mut self.source {
            subtrees.joined(bracket, &self.parser.labels.all[label]);
        }
    }
}

fn logarithms(probabilities: &[f32]) -> Vec<f32> {
    probabilities.iter().map(|probability| probability.max(LEAST).ln()).collect()
}
