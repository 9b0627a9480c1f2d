//! Training the segmenters.

use std::ops::Range;

use super::crf::{BEGINS, CrfSegmenter, LABELS};
use super::features::extract;
use super::maxent::{Gaps, MaxEntSegmenter};
use super::spade::{estimate, productions};
use super::svm::SvmSegmenter;
use super::{Edu, Segmenter};
use crate::learn::blend::Blend;
use crate::learn::classes::Classes;
use crate::learn::crf::Crf;
use crate::learn::design::Rows;
use crate::learn::feature::Feature;
use crate::learn::feature_map::FeatureMap;
use crate::learn::lbfgs::Fit;
use crate::learn::maxent::MaxEnt;
use crate::learn::random::Random;
use crate::learn::run::Run;
use crate::learn::svm::Svm;
use crate::learn::weights::Weights;
use crate::options::Method;
use crate::syntax::Analysis;

/// Chosen on GUM dev; the CRF's paper uses L1 alone, and CODRA L2 alone.
const CRF_FIT: Fit = Fit { l1: 0.1, l2: 4.0, iterations: 200 };
const MAXENT_FIT: Fit = Fit { l1: 0.1, l2: 4.0, iterations: 80 };
const LEAST_COUNT: u32 = 2;
/// Each bag is a bootstrap sample of the boundaries, with this share of the other gaps.
const BAGS: usize = 5;
const BAG_SHARE: f32 = 0.5;
/// The SVM's kernel and cost. Two gaps differ in about a hundred features.
const GAMMA: f32 = 0.01;
const COST: f32 = 4.0;
/// One text in this many is kept from the SVM, to turn its scores into probabilities.
const HELD_OUT: usize = 12;

/// The analysis of a raw text, with its gold units.
#[derive(Clone, Copy)]
pub struct Gold<'a>(pub &'a Analysis, pub &'a [Edu]);

impl<'a> Gold<'a> {
    fn starts_unit(self, token: usize) -> bool {
        self.1.binary_search_by_key(&self.0.tokens[token].span.start(), |edu| edu.start).is_ok()
    }

    /// The features of each token of `sentence` but the first, and whether a unit starts there.
    pub fn examples(self, sentence: Range<usize>) -> impl Iterator<Item = (Vec<Feature>, bool)> + 'a {
        sentence.clone().skip(1).map(move |at| {
            let mut found = Vec::new();
            extract(self.0, &sentence, at, &mut found);
            (found, self.starts_unit(at))
        })
    }

    /// Each token but the first of each sentence, with that sentence.
    fn gaps(self) -> impl Iterator<Item = (Range<usize>, usize)> + 'a {
        self.0.sentences().flat_map(|sentence| sentence.clone().skip(1).map(move |at| (sentence.clone(), at)))
    }
}

/// Trains the CRF, and those of `methods` that segment.
pub fn train(texts: &[Gold], methods: &[Method], run: Run) -> Segmenter {
    let wants_svm = methods.contains(&Method::Svm) || methods.contains(&Method::Hybrid);
    let (svm, (crf, maxent)) = run.join(
        || wants_svm.then(|| train_svm(texts, &run.stage("svm"))),
        || {
            (
                train_crf(texts, &run.stage("crf")),
                methods.contains(&Method::Maxent).then(|| train_maxent(texts, run)),
            )
        },
    );
    Segmenter { crf, maxent, svm }
}

fn train_crf(texts: &[Gold], progress: &dyn Fn(f32)) -> CrfSegmenter {
    let (mut rows, mut sequences) = (Rows::default(), Vec::new());
    for &gold in texts {
        for sentence in gold.0.sentences() {
            let label = |(found, starts_unit): (Vec<Feature>, bool)| {
                // Only the difference between the two labels matters, so one of them has all the weights.
                rows.push(&found, &[BEGINS]);
                usize::from(starts_unit)
            };
            sequences.push(gold.examples(sentence).map(label).collect());
        }
    }
    let (weights, transitions) =
        Crf { design: rows.finish(LABELS, LEAST_COUNT), sequences }.train(CRF_FIT, progress);
    CrfSegmenter { weights, transitions }
}

/// How often each production has a boundary, and how often it is seen.
fn count_productions(texts: &[Gold]) -> FeatureMap<[u32; 2]> {
    let mut counts = FeatureMap::<[u32; 2]>::default();
    for (gold, (_, at)) in texts.iter().flat_map(|&gold| gold.gaps().map(move |gap| (gold, gap))) {
        for production in productions(gold.0, at) {
            let [boundaries, seen] = counts.entry(production).or_default();
            (*boundaries, *seen) = (*boundaries + u32::from(gold.starts_unit(at)), *seen + 1);
        }
    }
    counts
}

fn train_maxent(texts: &[Gold], run: Run) -> MaxEntSegmenter {
    let (counts, mut examples) = (count_productions(texts), [Vec::new(), Vec::new()]);
    for &gold in texts {
        // A text's estimates leave its own answers out, as they will in use.
        let own = count_productions(&[gold]);
        let unseen = |_, production: Feature| {
            let [all, own] =
                [&counts, &own].map(|counts| counts.get(&production).copied().unwrap_or_default());
            estimate(all[0] - own[0], all[1] - own[1])
        };
        for sentence in gold.0.sentences() {
            let gaps = Gaps::new(gold.0, &sentence, unseen);
            for at in 1..sentence.len() {
                let mut found = Vec::new();
                gaps.features(at, &mut found);
                examples[usize::from(gold.starts_unit(sentence.start + at))].push(found);
            }
        }
    }
    let bags = run.map(BAGS, |bag| {
        let (mut random, mut sample) = (Random::new(run.seed + bag as u64), MaxEnt::new(Classes::binary()));
        for (class, (examples, share)) in examples.iter().zip([BAG_SHARE, 1.0]).enumerate() {
            for _ in 0..(examples.len() as f32 * share) as usize {
                sample.push_in(0, &examples[random.below(examples.len())], class, share.recip());
            }
        }
        sample.train(LEAST_COUNT + 1, MAXENT_FIT, &run.stage(format!("maxent, bag {}", bag + 1)))
    });
    let estimates = counts
        .iter()
        .map(|(&production, &[boundaries, seen])| (production, 0, estimate(boundaries, seen) as f32));
    MaxEntSegmenter { estimates: Weights::new(1, 1.0, estimates), weights: Weights::mean(&bags) }
}

fn train_svm(texts: &[Gold], progress: &dyn Fn(f32)) -> SvmSegmenter {
    let [kept, held_out] = [false, true].map(|is_held_out| {
        let chosen =
            texts.iter().enumerate().filter(|(at, _)| (at % HELD_OUT == HELD_OUT - 1) == is_held_out);
        chosen
            .flat_map(|(_, &gold)| gold.0.sentences().flat_map(move |sentence| gold.examples(sentence)))
            .collect::<Vec<_>>()
    });
    let svm = Svm::train(&kept, GAMMA, COST, progress);
    let scores: Vec<_> =
        held_out.iter().map(|(found, is_start)| (svm.score(found), 0.0, *is_start)).collect();
    let Blend { linear, bias, .. } = Blend { linear: 3.0, network: 0.0, bias: 0.0 }.fit_odds(&scores);
    SvmSegmenter { svm, scaling: [linear, bias] }
}
