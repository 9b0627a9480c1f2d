//! The k most probable trees of a text (CODRA, section 4.2).
//!
//! A tree's probability is the product of its charts'. Within a sentence that is of the labelled tree. Across
//! sentences it is of the structure, which is then labelled from the bottom up, as the best tree is.

use super::blocks::Joined;
use super::labels::Labels;
use super::opinion::{Judge, Opinion, logarithms};
use super::parser::TreeParser;
use super::result::{List, Node};
use super::view::{Text, View};
use crate::cancel::Cancel;
use crate::decode::chart::{Bracket, brackets, position};
use crate::decode::inside::posterior;
use crate::decode::k_best::{best_selections, best_trees};
use crate::error::Result;
use crate::limits;

/// The best trees of one chart.
fn chart_list(
    judge: &impl Judge,
    view: View,
    labels: &Labels,
    count: usize,
    cancel: &Cancel,
) -> Result<Vec<(f32, Vec<Node>)>> {
    let (scores, units) = (judge.structure()?, view.units.len());
    let (posterior, is_intra) = (posterior(scores.clone()), view.level() == 0);
    let shares = if is_intra { judge.labels(&brackets(units).collect::<Vec<_>>())? } else { Vec::new() };
    let trees = if is_intra {
        let ranked = |(shares, score): (&Vec<f32>, &f32)| {
            let mut ranked: Vec<(usize, f32)> =
                logarithms(shares).iter().map(|share| share + score).enumerate().collect();
            ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
            ranked
        };
        let options: Vec<_> = shares.iter().zip(&scores.values).map(ranked).collect();
        best_trees(units, count, |bracket| &options[position(units, bracket)])
    } else {
        best_trees(units, count, |bracket| [(0, scores[bracket])])
    };
    let labelled = |(score, tree): (f32, Vec<(Bracket, usize)>)| {
        cancel.check()?;
        let named = if is_intra {
            Vec::new()
        } else {
            judge.labels(&tree.iter().map(|node| node.0).collect::<Vec<_>>())?
        };
        let joined = |(at, (bracket, label)): (usize, (Bracket, usize))| {
            let shares = named.get(at).unwrap_or_else(|| &shares[position(units, bracket)]);
            let label = if is_intra { label } else { labels.choose(shares).0 };
            Joined {
                bracket,
                label,
                probability: posterior.spans[bracket.first * units + bracket.last] * shares[label],
            }
        };
        Ok((
            (score - posterior.log_partition).min(0.0),
            view.nodes(tree.into_iter().enumerate().map(joined).collect(), labels),
        ))
    };
    trees.into_iter().map(labelled).collect()
}

/// Gives the best trees of a chart, by the judge that it is shown.
pub struct Lister<'a> {
    labels: &'a Labels,
    count: usize,
    cancel: &'a Cancel,
    lists: Vec<Vec<(f32, Vec<Node>)>>,
}

impl Lister<'_> {
    pub fn add(&mut self, judge: &impl Judge, view: View) -> Result<()> {
        self.lists.push(chart_list(judge, view, self.labels, self.count, self.cancel)?);
        Ok(())
    }
}

impl TreeParser {
    /// The `count` most probable trees under the linear models.
    pub fn k_best(&self, text: Text, count: usize, cancel: &Cancel) -> Result<List> {
        self.k_best_by(text, count, cancel, |lister, view| {
            lister.add(&Opinion::new(&self.first, &self.labels, view), view)
        })
    }

    /// `judge` adds each chart to the lister.
    pub(super) fn k_best_by(
        &self,
        text: Text,
        count: usize,
        cancel: &Cancel,
        judge: impl Fn(&mut Lister, View) -> Result<()>,
    ) -> Result<List> {
        limits::K_BEST_NODES.check(count.saturating_mul(text.edus.len()))?;
        let mut lister = Lister { labels: &self.labels, count, cancel, lists: Vec::new() };
        text.for_each_chart(|view| judge(&mut lister, view))?;
        let scores = lister.lists.iter().map(|list| list.iter().map(|tree| tree.0).collect());
        let tree = |(score, ranks): (f64, Vec<(usize, usize)>)| {
            let rank = |chart: usize| ranks.iter().find(|rank| rank.0 == chart).map_or(0, |rank| rank.1);
            (
                score,
                lister
                    .lists
                    .iter()
                    .enumerate()
                    .flat_map(|(chart, list)| list[rank(chart)].1.clone())
                    .collect(),
            )
        };
        Ok(best_selections(scores, count).into_iter().map(tree).collect())
    }
}
