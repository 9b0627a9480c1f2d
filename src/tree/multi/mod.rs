//! The multi-sentential parser (CODRA, section 4.1.3): a CRF over whether two adjacent spans join, and a
//! classifier for the relation between those that do.

mod chains;
mod profile;
mod relation;
mod structure;
#[cfg(feature = "train")]
pub mod train;

pub use profile::{Profile, profiles};
pub use relation::Subtrees;

use self::structure::Candidates;
use super::blocks::Joined;
use super::labels::Labels;
use super::view::View;
use crate::codec::stored_fields;
use crate::decode::chart::{Bracket, Chart};
use crate::decode::cky::best_tree;
use crate::decode::inside::posterior;
use crate::learn::weights::Weights;

/// The most units in one chart. Fewer cost accuracy on dev; time grows with the square of this.
pub const MOST_UNITS: usize = 100;

pub struct Multi {
    structure: Weights,
    pub(super) relation: Weights,
}

stored_fields!(Multi { structure, relation } where has_one_structure_column);

/// The tree with the most spans expected to be right, which beat the single likeliest tree on dev. Each bracket
/// comes with the probability of its span.
fn expected_tree(scores: Chart) -> Vec<(Bracket, f32)> {
    let (units, posterior) = (scores.units, posterior(scores));
    let span = |bracket: Bracket| posterior.spans[bracket.first * units + bracket.last];
    best_tree(&Chart::new(units, span)).into_iter().map(|bracket| (bracket, span(bracket))).collect()
}

impl Multi {
    fn has_one_structure_column(&self) -> bool {
        self.structure.width() == 1
    }

    /// The score of each bracket.
    pub fn chart(&self, view: View) -> Chart {
        let candidates = Candidates::new(view);
        candidates.layout.chart(&candidates.parts.scores(&self.structure))
    }

    /// The probability of each label, for a bracket whose halves are among `subtrees`.
    pub fn relations(&self, subtrees: &Subtrees, bracket: Bracket, labels: &Labels) -> Vec<f32> {
        labels.classes.probabilities(&self.relation.scores(&subtrees.features(bracket))).0
    }

    pub fn parse(&self, view: View, labels: &Labels) -> Vec<Joined> {
        let mut subtrees = Subtrees::new(view);
        let node = |(bracket, span): (Bracket, f32)| {
            let relations = self.relations(&subtrees, bracket, labels);
            let (label, _) = labels.choose(&relations);
            subtrees.joined(bracket, &labels.all[label]);
            Joined { bracket, label, probability: span * relations[label] }
        };
        expected_tree(self.chart(view)).into_iter().map(node).collect()
    }
}
