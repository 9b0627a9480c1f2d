//! The intra-sentential parser (CODRA, sections 4.1.1 and 4.1.2).
//!
//! The dynamic CRF gives each adjacent pair in a sequence of units a structure bit and a relation. A unit has
//! one mother, so a joined pair is never next to another; the relation chain then only ever links a relation
//! to "none", which is a bias. So relations sum out at each pair, and forward-backward runs over the bits.

mod features;
#[cfg(feature = "train")]
pub mod train;

use self::features::Candidates;
use super::blocks::Joined;
use super::labels::Labels;
use super::view::View;
use crate::codec::stored_fields;
use crate::decode::chart::{Bracket, Chart, brackets, position};
use crate::decode::cky::best_tree;
use crate::learn::chain::Chain;
use crate::learn::weights::Weights;

/// The most units in one chart; few sentences have more.
pub const MOST_UNITS: usize = 14;

/// Between the states "apart" and "joined": only two joins in a row are scored, as impossible.
const TRANSITIONS: [f32; 4] = [0.0, 0.0, 0.0, f32::NEG_INFINITY];
/// Log-odds are held within this, so that the chain's probabilities cannot all underflow.
const LARGEST_LOG_ODDS: f32 = 30.0;

pub struct Intra {
    pub(super) weights: Weights,
}

stored_fields!(Intra { weights });

/// The adjacent pairs of the sequence in which `bracket`'s halves are units and all other units are single
/// (the paper's Algorithm 1). `bracket` itself is the pair at its own `first`.
fn sequence(units: usize, bracket: Bracket) -> Vec<Bracket> {
    let starts: Vec<usize> =
        (0..=bracket.first).chain([bracket.split]).chain(bracket.last + 1..=units).collect();
    starts
        .windows(3)
        .map(|starts| Bracket { first: starts[0], split: starts[1], last: starts[2] - 1 })
        .collect()
}

fn emissions(log_odds: &Chart, pairs: &[Bracket]) -> Vec<f32> {
    pairs.iter().flat_map(|&pair| [0.0, log_odds[pair].clamp(-LARGEST_LOG_ODDS, LARGEST_LOG_ODDS)]).collect()
}

/// For each bracket, the probability of each label if its halves join, and the log-odds that they do.
fn potentials(
    units: usize,
    parts: &[[usize; features::PARTS]],
    scores: &[f32],
    labels: &Labels,
) -> (Vec<Vec<f32>>, Chart) {
    let width = labels.classes.width();
    let mut sum = vec![0.0; width];
    let potential = |parts: &[usize; features::PARTS]| {
        sum.fill(0.0);
        for part in parts {
            sum.iter_mut().zip(&scores[part * width..][..width]).for_each(|(sum, score)| *sum += score);
        }
        labels.classes.probabilities(&sum)
    };
    let (relations, values) = parts.iter().map(potential).unzip();
    (relations, Chart { units, values })
}

impl Intra {
    /// For each bracket, the probability that its halves join, and that of each label if they do.
    pub fn marginals(&self, view: View, labels: &Labels) -> (Chart, Vec<Vec<f32>>) {
        let (units, candidates) = (view.units.len(), Candidates::new(view));
        let scores: Vec<f32> = candidates.parts.iter().flat_map(|part| self.weights.scores(part)).collect();
        let (relations, log_odds) = potentials(units, &candidates.brackets, &scores, labels);
        let joined = Chart::new(units, |bracket| {
            let emissions = emissions(&log_odds, &sequence(units, bracket));
            Chain { labels: 2, emissions: &emissions, transitions: &TRANSITIONS }.marginals().labels
                [2 * bracket.first + 1]
        });
        (joined, relations)
    }

    pub fn parse(&self, view: View, labels: &Labels) -> Vec<Joined> {
        let (units, (joined, relations)) = (view.units.len(), self.marginals(view, labels));
        let chosen: Vec<(usize, f32)> = relations.iter().map(|relations| labels.choose(relations)).collect();
        let values = brackets(units)
            .zip(&chosen)
            .map(|(bracket, (_, share))| (joined[bracket] * share).ln())
            .collect();
        let node = |bracket| {
            let at = position(units, bracket);
            Joined {
                bracket,
                label: chosen[at].0,
                probability: joined[bracket] * relations[at][chosen[at].0],
            }
        };
        best_tree(&Chart { units, values }).into_iter().map(node).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sequence_keeps_every_other_unit_single() {
        let pairs = sequence(6, Bracket { first: 1, split: 3, last: 4 });
        assert_eq!(
            pairs.iter().map(|b| (b.first, b.split, b.last)).collect::<Vec<_>>(),
            [(0, 1, 2), (1, 3, 4), (3, 5, 5)]
        );
    }
}
