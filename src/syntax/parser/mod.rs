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
    /// Adds a row's three weights at once. Each is made unsigned and has 16 bits, which holds the sum of 256.
    fn score(&self, features: &[Feature]) -> [f32; ACTIONS] {
        let (bytes, mut sums) = (&*self.rows, 0u64);
        for &feature in features {
            let row = &bytes[ACTIONS * row_of(feature, bytes.len() / ACTIONS)..];
            let four = row.first_chunk().copied().unwrap_or_else(|| [row[0], row[1], row[2], 0]);
            let unsigned = u64::from(u32::from_le_bytes(four) ^ 0x80_8080);
            sums += unsigned & 0xff_00ff | (unsigned & 0xff00) << 24;
        }
        [0, 32, 16].map(|shift| f32::from((sums >> shift) as u16) - 128.0 * features.len() as f32)
    }

    /// The head of each word, which is its own index for the root. The tree is projective.
    pub fn heads(&self, cues: &[Cue], beam: usize) -> Vec<usize> {
        let mut search = Search::new(cues);
        // The first two actions can only be shifts, so they need no scores.
        (0..cues.len().min(2)).for_each(|_| search.shift());
        let rows = self.rows.as_chunks::<ACTIONS>().0;
        let foresee = |features: &[Feature]| {
            features.iter().for_each(|&feature| prefetch(rows, row_of(feature, rows.len())))
        };
        while !search.is_done() {
            search.advance(beam, foresee, |features| self.score(features));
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
