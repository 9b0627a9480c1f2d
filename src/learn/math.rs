//! Arithmetic on scores.

/// The index of the largest score, the first on a tie; 0 if there are none.
pub fn argmax(scores: &[f32]) -> usize {
    let best = (0, f32::NEG_INFINITY);
    scores
        .iter()
        .enumerate()
        .fold(best, |best, (at, &score)| if score > best.1 { (at, score) } else { best })
        .0
}

/// Turns scores into probabilities, and returns the log of their normaliser.
pub fn softmax(scores: &mut [f32]) -> f32 {
    let top = scores.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    let mut total = 0.0;
    for score in scores.iter_mut() {
        *score = (*score - top).exp();
        total += *score;
    }
    scores.iter_mut().for_each(|score| *score /= total);
    top + total.ln()
}

pub fn sigmoid(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// The inverse of [`sigmoid`], kept finite.
pub fn logit(share: f32) -> f32 {
    let share = probability(share).clamp(1e-6, 1.0 - 1e-6);
    (share / (1.0 - share)).ln()
}

/// Brings a computed probability into `[0, 1]`, whatever rounding or odd weights did to it.
pub fn probability(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}
