//! Feature lists that many brackets share. A bracket's score is the sum of its parts' scores, so features
//! are extracted for each unit and each pair of units, never for each bracket.

use crate::learn::feature::Feature;

#[derive(Default)]
pub struct Parts {
    features: Vec<Feature>,
    starts: Vec<usize>,
}

impl Parts {
    /// Adds a part with the features that `extract` pushes, and returns its number.
    pub fn add(&mut self, extract: impl FnOnce(&mut Vec<Feature>)) -> usize {
        self.starts.push(self.features.len());
        extract(&mut self.features);
        self.starts.len() - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Feature]> {
        crate::text::ranges(&self.starts, self.features.len()).map(|range| &self.features[range])
    }
}
