//! Training the CRF segmenter.

use super::Edu;
use super::crf::{BEGINS, LABELS, Segmenter};
use super::features::extract;
use crate::learn::crf::Crf;
use crate::learn::design::Rows;
use crate::learn::lbfgs::Fit;
use crate::syntax::Analysis;

/// Chosen on GUM dev; the paper uses L1 alone.
const FIT: Fit = Fit { l1: 0.1, l2: 4.0, iterations: 200 };
const LEAST_COUNT: u32 = 2;

/// Trains on the analyses of raw texts, each with its gold units.
pub fn train<'a>(
    texts: impl Iterator<Item = (&'a Analysis, &'a [Edu])>,
    progress: &dyn Fn(f32),
) -> Segmenter {
    let (mut rows, mut sequences, mut found) = (Rows::default(), Vec::new(), Vec::new());
    for (analysis, edus) in texts {
        for sentence in analysis.sentences() {
            let label = |at: usize| {
                extract(analysis, &sentence, at, &mut found);
                // Only the difference between the two labels matters, so one of them has all the weights.
                rows.push(&found, &[BEGINS]);
                let start = analysis.tokens[at].span.start();
                usize::from(edus.binary_search_by_key(&start, |edu| edu.start).is_ok())
            };
            sequences.push((sentence.start + 1..sentence.end).map(label).collect());
        }
    }
    let (weights, transitions) =
        Crf { design: rows.finish(LABELS, LEAST_COUNT), sequences }.train(FIT, progress);
    Segmenter { weights, transitions }
}
