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
use crate::codec::{Reader, Stored, require, write_bytes};
use crate::error::Result;
use crate::learn::feature::Feature;

/// Hypotheses kept at each step. Wider beams gave no better units or trees on GUM dev.
pub const BEAM: usize = 4;

/// A hashed table without keys: a feature's low bits choose its row, which holds a weight for each action.
pub struct Parser {
    rows: Vec<[i8; ACTIONS]>,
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
        while !search.is_done() {
            search.advance(beam, |features| {
                let rows = features.iter().map(|&feature| self.rows[row_of(feature, self.rows.len())]);
                let sums = rows.fold([0i32; ACTIONS], |sums, row| {
                    std::array::from_fn(|at| sums[at] + i32::from(row[at]))
                });
                sums.map(|sum| sum as f32)
            });
        }
        search.heads()
    }
}

impl Stored for Parser {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(&self.rows.as_flattened().iter().map(|&weight| weight as u8).collect::<Vec<_>>(), out);
    }

    fn read(input: &mut Reader) -> Result<Self> {
        let (rows, rest) = input.bytes()?.as_chunks::<ACTIONS>();
        require(
            rest.is_empty() && rows.len().is_power_of_two(),
            "the parser's table has an impossible size",
        )?;
        Ok(Self { rows: rows.iter().map(|row| row.map(|byte| byte as i8)).collect() })
    }
}
