//! The dependency parser: arc-standard transitions under beam search (Zhang and Clark 2008), linear in the
//! sentence's length. It finds heads only; the labeller names the arcs afterwards.

mod features;
mod search;
mod state;
#[cfg(feature = "train")]
pub mod train;

pub use features::Cue;

use self::search::Search;
use self::state::ACTIONS;
use crate::codec::{Blob, Reader, Stored, require};
use crate::error::Result;
use crate::learn::feature::Feature;
use crate::learn::vector::prefetch;

/// Hypotheses kept at each step. Wider beams gave no better units or trees on GUM dev.
pub const BEAM: usize = 4;

/// A hashed table without keys: a feature's low bits choose its row, which holds a weight for each action.
pub struct Parser {
    /// Signed bytes.
    rows: Blob,
}

fn row_of(feature: Feature, rows: usize) -> usize {
    feature as usize & (rows - 1)
}

impl Parser {
    /// The head of each word, which is its own index for the root. The tree is projective.
    pub fn heads(&self, cues: &[Cue], beam: usize) -> Vec<usize> {
        let mut search = Search::new(cues);
        // The first two actions can only be shifts, so they need no scores.
        (0..cues.len().min(2)).for_each(|_| search.shift());
        let rows = self.rows.as_chunks::<ACTIONS>().0;
        let foresee = |features: &[Feature]| {
            features.iter().for_each(|&feature| prefetch(rows, row_of(feature, rows.len())))
        };
        let score = |features: &[Feature]| {
            let found = features.iter().map(|&feature| rows[row_of(feature, rows.len())]);
            let add = |sums: [i32; ACTIONS], row: [u8; ACTIONS]| {
                std::array::from_fn(|at| sums[at] + i32::from(row[at].cast_signed()))
            };
            found.fold([0; ACTIONS], add).map(|sum| sum as f32)
        };
        while !search.is_done() {
            search.advance(beam, foresee, score);
        }
        search.heads()
    }
}

impl Stored for Parser {
    fn write(&self, out: &mut Vec<u8>) {
        self.rows.write(out);
    }

    fn read(input: &mut Reader) -> Result<Self> {
        let rows = Blob::read(input)?;
        let is_sound = rows.len().is_multiple_of(ACTIONS) && (rows.len() / ACTIONS).is_power_of_two();
        require(is_sound, "the parser's table has an impossible size").map(|()| Self { rows })
    }
}
