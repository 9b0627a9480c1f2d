//! The reply model: MaxEnt over each post's candidate parents.
//!
//! Some features depend on the parents of earlier posts. Those are uncertain, so their scores are averaged over
//! each earlier post's likeliest parents.

use super::features::{Pair, candidates};
use super::profile::Profile;
use crate::cancel::Cancel;
use crate::error::Result;
use crate::learn::domains::DomainWeights;
use crate::learn::math::softmax;

/// Parents of an earlier post that the average runs over.
const LIKELIEST: usize = 3;
/// Added to a parent's score when the child quotes nothing but that parent with `>`. The training corpora have
/// had such lines removed, so this cannot be learnt; it is set to outweigh any usual difference.
const QUOTATION: f32 = 10.0;

/// A post's candidate parents with their probabilities, likeliest first.
pub type Choices = Vec<(usize, f32)>;

/// The choices of each post. The first post, and one whose parent is `known`, has just one.
pub fn choices(
    weights: &DomainWeights,
    domain: usize,
    posts: &[Profile],
    known: &[Option<usize>],
    cancel: &Cancel,
) -> Result<Vec<Choices>> {
    let (mut all, mut found) = (Vec::<Choices>::with_capacity(posts.len()), Vec::new());
    for (child, known) in known.iter().enumerate() {
        cancel.check()?;
        if let Some(parent) = known.or((child == 0).then_some(0)) {
            all.push(vec![(parent, 1.0)]);
            continue;
        }
        let pairs = candidates(posts, child);
        let score = |pair: &Pair| {
            pair.features(&mut found);
            let mut score = weights.log_odds(&found, domain) + QUOTATION * pair.quoted_share();
            for (witness, post) in pair.witnesses().into_iter().enumerate() {
                let likeliest = || {
                    post.iter()
                        .flat_map(|&post| all[post].iter().take(LIKELIEST))
                        .filter(|choice| choice.1 > 0.02)
                };
                let total: f32 = likeliest().map(|choice| choice.1).sum();
                for &(target, probability) in likeliest() {
                    found.clear();
                    pair.history_features(witness, target, &mut found);
                    score += weights.log_odds(&found, domain) * probability / total;
                }
            }
            score
        };
        let mut scores: Vec<f32> = pairs.iter().map(score).collect();
        softmax(&mut scores);
        let mut choices: Choices = pairs.iter().map(|pair| pair.parent).zip(scores).collect();
        choices.sort_by(|a, b| b.1.total_cmp(&a.1));
        all.push(choices);
    }
    Ok(all)
}
