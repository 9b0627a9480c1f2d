//! Feature lists that many brackets share. A bracket's score is the sum of its parts' scores, so features
//! are extracted for each unit and each pair of units, never for each bracket.

use super::groups::Found;
use crate::learn::feature::Feature;

pub struct Parts {
    found: Found,
    starts: Vec<usize>,
}

impl Parts {
    pub fn new(found: Found) -> Self {
        Self { found, starts: Vec::new() }
    }

    /// Adds a part with the features that `extract` pushes, and returns its number.
    pub fn add(&mut self, extract: impl FnOnce(&mut Found)) -> usize {
        self.starts.push(self.found.features.len());
        extract(&mut self.found);
        self.starts.len() - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Feature]> {
        crate::text::ranges(&self.starts, self.found.features.len()).map(|range| &self.found.features[range])
    }
}
