//! Labelled bracket scores, by the conventions of EVALB's `COLLINS.prm`. Positions count non-blank bytes, so the
//! two sides may differ in their tokens and sentences.

use std::collections::BTreeMap;

use super::heads::category;
use super::result::{FLAT, ROOT, Syntax};
use crate::error::{Error, Result};
use crate::score::{Report, Tally};

/// The headline scores are over gold sentences of at most this many words, marks included.
const SHORT: usize = 40;

/// Where each word starts, and then where the last ends.
fn edges(syntax: &Syntax) -> Vec<usize> {
    let mut edges = vec![0];
    for at in 0..syntax.words().len() {
        edges.push(edges[at] + syntax.word_text(at).split_whitespace().map(str::len).sum::<usize>());
    }
    edges
}

/// For each non-blank byte of the gold text and for its end: how many before it are not in marks, and whether its
/// sentence is short.
fn places(gold: &Syntax) -> Vec<(usize, bool)> {
    let (edges, mut places, mut count) = (edges(gold), Vec::new(), 0);
    for root in gold.sentences().iter().map(|sentence| &gold.phrases()[sentence.root]) {
        for at in root.first..=root.last {
            let is_counted = !matches!(&*gold.words()[at].tag, "," | "." | ":" | "``" | "''");
            for _ in edges[at]..edges[at + 1] {
                places.push((count, root.last - root.first < SHORT));
                count += usize::from(is_counted);
            }
        }
    }
    places.push((count, false));
    places
}

/// Each bracket's label, ends, whether its sentence is short, and how many like it came before.
fn brackets<'a>(syntax: &'a Syntax, places: &[(usize, bool)]) -> Vec<(&'a str, usize, usize, bool, usize)> {
    let (edges, mut seen, mut brackets) = (edges(syntax), BTreeMap::new(), Vec::new());
    for phrase in syntax.phrases() {
        let label = Some(category(&phrase.label)).filter(|&label| label != "PRT").unwrap_or("ADVP");
        let ((start, is_short), (end, _)) = (places[edges[phrase.first]], places[edges[phrase.last + 1]]);
        if start < end && ![ROOT, "TOP", FLAT].contains(&label) {
            let copies = seen.entry((label, start, end)).or_insert(0);
            brackets.push((label, start, end, is_short, *copies));
            *copies += 1;
        }
    }
    brackets
}

/// Precision, recall and F1 of labelled brackets in sentences of up to 40 words; F1 in all; tagging F1; the
/// percentage of sentences that are flat; and a table by label.
pub fn score_syntax(pairs: &[(Syntax, Syntax)]) -> Result<Report> {
    let ([mut short, mut all, mut tags], mut by_label) =
        ([Tally::default(); 3], BTreeMap::<&str, Tally>::new());
    for (at, (gold, predicted)) in pairs.iter().enumerate() {
        let letters = |syntax: &Syntax| {
            (0..syntax.words().len())
                .flat_map(|at| syntax.word_text(at).split_whitespace())
                .collect::<String>()
        };
        if letters(gold) != letters(predicted) {
            return Err(Error::input(format!("record {}: the predicted text is not the gold text", at + 1)));
        }
        let places = places(gold);
        let (want, got) = (brackets(gold, &places), brackets(predicted, &places));
        all.add(&want, &got);
        short.add(want.iter().filter(|bracket| bracket.3), got.iter().filter(|bracket| bracket.3));
        let mut sides = BTreeMap::<&str, [Vec<_>; 2]>::new();
        for (side, brackets) in [want, got].into_iter().enumerate() {
            brackets.into_iter().for_each(|bracket| sides.entry(bracket.0).or_default()[side].push(bracket));
        }
        sides.into_iter().for_each(|(label, [want, got])| by_label.entry(label).or_default().add(want, got));
        let [want, got] = [gold, predicted]
            .map(|syntax| edges(syntax).into_iter().zip(syntax.words().iter().map(|word| &word.tag)));
        tags.add(want, got);
    }
    let sentences = || pairs.iter().flat_map(|pair| pair.1.sentences());
    let flat = 100.0 * sentences().filter(|sentence| sentence.is_flat).count() as f64
        / sentences().count().max(1) as f64;
    let mut report = Report::new([
        ("precision", short.precision()),
        ("recall", short.recall()),
        ("f1", short.f1()),
        ("f1_all", all.f1()),
        ("tags", tags.f1()),
        ("flat", flat),
    ]);
    report.rows = by_label.into_iter().map(|(label, tally)| tally.row(label.to_owned())).collect();
    Ok(report)
}
