//! The multi-sentential parser (CODRA, section 4.1.3): a CRF over whether two adjacent spans join, and a
//! classifier for the relation between those that do.

mod profile;
mod relation;
mod structure;
#[cfg(feature = "train")]
pub mod train;

pub use profile::{Profile, profiles};

use self::relation::Subtrees;
use self::structure::Candidates;
use super::blocks::Joined;
use super::labels::Labels;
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

stored_fields!(Multi { structure, relation });

impl Multi {
    /// The tree over `units`, each given as its first sentence.
    pub fn parse(&self, units: &[&Profile], labels: &Labels) -> Vec<Joined> {
        let candidates = Candidates::new(units);
        let scores: Vec<f32> = candidates.parts.iter().map(|part| self.structure.score(part)).collect();
        let posterior = posterior(candidates.layout.chart(&scores));
        let span = |bracket: Bracket| posterior.spans[bracket.first * units.len() + bracket.last];
        // The tree with the most spans expected to be right beat the single likeliest tree on dev.
        let tree = best_tree(&Chart::new(units.len(), span));
        let (mut pairs, mut found) = (Subtrees::new(units), Vec::new());
        let node = |bracket: Bracket| {
            pairs.features(bracket, &mut found);
            let (relations, _) = labels.classes.probabilities(&self.relation.scores(&found));
            let (label, _) = labels.choose(&relations);
            pairs.joined(bracket, &labels.all[label]);
            Joined { bracket, label, probability: span(bracket) * relations[label] }
        };
        tree.into_iter().map(node).collect()
    }
}
