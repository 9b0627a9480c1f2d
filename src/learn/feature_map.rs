//! A fast hash map for keys that training chose.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::feature::{Feature, absorb};

/// A map keyed by hashes that training made, which need no strong hashing again.
pub type FeatureMap<V> = HashMap<Feature, V, BuildHasherDefault<Rehash>>;

#[derive(Default)]
pub struct Rehash(u64);

impl Hasher for Rehash {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |state, &byte| absorb(state, byte.into()));
    }

    fn write_u32(&mut self, value: u32) {
        self.0 = absorb(self.0, value);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
