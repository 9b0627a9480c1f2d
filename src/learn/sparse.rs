//! Sparse vectors of weighted words, kept in order of atom.

use std::collections::HashMap;

use super::feature::Atom;

pub type Sparse = Vec<(Atom, f32)>;

/// Folds over the two weights of each word that both vectors have.
#[inline]
pub fn fold_shared<T>(
    a: &[(Atom, f32)],
    b: &[(Atom, f32)],
    mut total: T,
    step: impl Fn(T, f32, f32) -> T,
) -> T {
    let (mut ours, mut theirs) = (0, 0);
    while let (Some(a), Some(b)) = (a.get(ours), b.get(theirs)) {
        if a.0 == b.0 {
            total = step(total, a.1, b.1);
        }
        ours += usize::from(a.0 <= b.0);
        theirs += usize::from(b.0 <= a.0);
    }
    total
}

pub fn dot(a: &[(Atom, f32)], b: &[(Atom, f32)]) -> f32 {
    fold_shared(a, b, 0.0, |total, a, b| total + a * b)
}

/// How many of the vectors have each word.
pub fn spread<'a>(vectors: impl Iterator<Item = &'a Sparse>) -> HashMap<Atom, f32> {
    let mut counts = HashMap::new();
    vectors.flatten().for_each(|&(word, _)| *counts.entry(word).or_default() += 1.0);
    counts
}

/// Scales a vector to length one, unless it is empty.
pub fn normalise(vector: &mut [(Atom, f32)]) {
    let length = vector.iter().map(|(_, weight)| weight * weight).sum::<f32>().sqrt().max(f32::MIN_POSITIVE);
    vector.iter_mut().for_each(|(_, weight)| *weight /= length);
}
