//! Training a maximum-entropy classifier (Berger, Della Pietra and Della Pietra 1996).

use super::classes::Classes;
use super::design::{Design, Rows};
use super::feature::Feature;
use super::lbfgs::{Fit, Objective, minimise};
use super::weights::Weights;

/// Labelled examples, to be trained on.
pub struct MaxEnt {
    classes: Classes,
    rows: Rows,
    gold: Vec<usize>,
}

impl MaxEnt {
    pub fn new(classes: Classes) -> Self {
        Self { classes, rows: Rows::default(), gold: Vec::new() }
    }

    pub fn push(&mut self, features: &[Feature], class: usize) {
        let columns = if self.classes.width() == 1 { &[0] } else { self.classes.columns(class) };
        self.rows.push(features, columns);
        self.gold.push(class);
    }

    fn likelihood(self, least_count: u32) -> Likelihood {
        let design = self.rows.finish(self.classes.width(), least_count);
        Likelihood { design, classes: self.classes, gold: self.gold }
    }

    /// Fits weights for the features seen at least `least_count` times.
    pub fn train(self, least_count: u32, fit: Fit, progress: &dyn Fn(f32)) -> Weights {
        let likelihood = self.likelihood(least_count);
        likelihood.design.weights(&minimise(&likelihood, fit, progress))
    }
}

struct Likelihood {
    design: Design,
    classes: Classes,
    gold: Vec<usize>,
}

impl Objective for Likelihood {
    fn dimension(&self) -> usize {
        self.design.dimension()
    }

    fn evaluate(&self, weights: &[f32], gradient: &mut [f32]) -> f64 {
        let mut loss = 0.0;
        for (row, &gold) in self.gold.iter().enumerate() {
            let mut scores = self.design.scores(row..row + 1, weights);
            let (mut slopes, log_normaliser) = self.classes.probabilities(&scores);
            let gold_score: f32 = self.classes.columns(gold).iter().map(|&column| scores[column]).sum();
            loss += f64::from(log_normaliser - gold_score);
            slopes[gold] -= 1.0;
            scores.fill(0.0);
            self.classes.spread(&slopes, &mut scores);
            self.design.add_gradient(row..row + 1, &scores, gradient);
        }
        loss
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::lbfgs::assert_gradient;
    use crate::learn::math::sigmoid;

    #[test]
    fn gradient_matches_finite_differences_with_shared_columns() {
        let mut examples = MaxEnt::new(Classes::new(vec![vec![0, 3], vec![1, 3], vec![2]]));
        (0..20u32).for_each(|at| examples.push(&[at % 4, 10 + at % 5], at as usize % 3));
        assert_gradient(&examples.likelihood(1));
    }

    #[test]
    fn unpenalised_probabilities_are_the_observed_frequencies() {
        let mut examples = MaxEnt::new(Classes::binary());
        (0..40).for_each(|at| examples.push(&[7], usize::from(at % 4 == 0)));
        examples.push(&[8], 1);
        let weights = examples.train(2, Fit { l1: 0.0, l2: 0.0, iterations: 50 }, &|_| {});
        assert!((sigmoid(weights.score(&[7])) - 0.25).abs() < 0.01);
        assert_eq!(weights.score(&[8]), 0.0, "a feature seen once is dropped");
    }
}
