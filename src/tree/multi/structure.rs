//! The features that say whether two adjacent spans of sentences join, in parts that brackets share.

use super::chains::{self, COUNTS, Chains, KINDS};
use crate::decode::chart::{Bracket, Chart, bracket_count, brackets, spans};
use crate::learn::feature::{bucket, features, magnitude};
use crate::tree::groups::FeatureGroup::{
    Clause, Cohesion, Contextual, NGram, Organisational, SubStructure, TextStructure,
};
use crate::tree::groups::Found;
use crate::tree::parts::Parts;
use crate::tree::profile::{LEVELS, Profile, level};
use crate::tree::view::View;

/// The values of [`size`].
const SIZES: usize = 8;
/// The values of [`Profile::break_before`], and of [`Run::inner_break`].
const BREAKS: usize = 4;
/// The sizes that the features of chains tell apart.
const CHAIN_SIZES: usize = 4;

/// A number of units, coarsely.
fn size(units: usize) -> usize {
    (magnitude(units - 1) as usize).min(SIZES - 1)
}

pub struct Candidates {
    pub parts: Parts,
    pub layout: Layout,
}

/// Which parts each bracket has.
pub struct Layout {
    units: usize,
    /// For each bracket, its parts in the tables of sizes, breaks, cohesion and chains.
    shapes: Vec<[u32; 4]>,
    /// For each span, at `first * units + last`, its parts as a left half, a right half and a whole.
    spans: Vec<[u32; 3]>,
}

impl Layout {
    /// Calls `visit` with each bracket's parts, in chart order.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut([u32; 7])) {
        let (units, mut shapes) = (self.units, self.shapes.iter());
        for (first, last) in spans(units) {
            let whole = self.spans[first * units + last][2];
            for (split, &[a, b, c, d]) in (first + 1..=last).zip(&mut shapes) {
                visit([
                    a,
                    b,
                    c,
                    d,
                    self.spans[first * units + split - 1][0],
                    self.spans[split * units + last][1],
                    whole,
                ]);
            }
        }
    }

    pub fn chart(&self, part_scores: &[f32]) -> Chart {
        let mut values = Vec::with_capacity(self.shapes.len());
        self.for_each(|parts| values.push(parts.iter().map(|&part| part_scores[part as usize]).sum()));
        Chart { units: self.units, values }
    }
}

/// The units of one chart, with tables that answer for any span in constant time.
struct Run<'a> {
    view: View<'a>,
    chains: Option<Chains>,
    units: &'a [&'a Profile],
    /// The total similarity between the units before `a` and those before `b`, at `a * (len + 1) + b`.
    similarity: Vec<f32>,
    /// The paragraphs and the headings that start before each unit.
    breaks: Vec<[usize; 2]>,
}

impl Candidates {
    pub fn new(view: View) -> Self {
        let (run, count, mut parts) = (Run::new(view), view.units.len(), Parts::new(view.found()));
        let mut spans = vec![[0; 3]; count * count];
        let mut inner = vec![0; count * count];
        for (first, last) in (0..count).flat_map(|first| (first..count).map(move |last| (first, last))) {
            inner[first * count + last] = run.inner_break(first, last);
            spans[first * count + last] = [
                parts.add(|out| run.left_half(first, last, out)),
                parts.add(|out| run.right_half(first, last, out)),
                parts.add(|out| run.whole(first, last, out)),
            ]
            .map(|part| part as u32);
        }
        let mut sizes = vec![None; SIZES * SIZES * BREAKS];
        let mut breaks = vec![None; BREAKS.pow(5)];
        let mut cohesion = vec![None; LEVELS * SIZES * SIZES];
        let mut chained = vec![None; COUNTS.pow(KINDS as u32) * CHAIN_SIZES];
        let mut shape = |bracket @ Bracket { first, split, last }| {
            let counts = run.chains.as_ref().map(|chains| chains.counts(bracket));
            let (left, right, at_split) =
                (size(split - first), size(last + 1 - split), run.break_before(split));
            let around = [
                run.break_before(first),
                inner[first * count + split - 1],
                at_split,
                inner[split * count + last],
                run.break_before(last + 1),
            ];
            let shared = level(run.mean_similarity(first..split, split..last + 1));
            let chain_key = counts.iter().flatten().fold(0, |key, count| key * COUNTS + count);
            let smaller = left.min(right).min(CHAIN_SIZES - 1);
            let mut part = |known: &mut Option<u32>, extract: &dyn Fn(&mut Found)| {
                *known.get_or_insert_with(|| parts.add(extract) as u32)
            };
            [
                part(&mut sizes[(left * SIZES + right) * BREAKS + at_split], &|out| {
                    organisational(left, right, at_split, out)
                }),
                part(&mut breaks[around.iter().fold(0, |key, kind| key * BREAKS + kind)], &|out| {
                    text_structure(around, out)
                }),
                part(&mut cohesion[(shared * SIZES + left) * SIZES + right], &|out| {
                    features!(out.of(Cohesion);
                        "cohesion"(shared, (left + right) / 2), "cohesion smaller"(shared, left.min(right)),
                    );
                }),
                part(&mut chained[chain_key * CHAIN_SIZES + smaller], &|out| {
                    counts.into_iter().for_each(|counts| chains::bracket(counts, smaller, &mut out.features));
                }),
            ]
        };
        let mut shapes = Vec::with_capacity(bracket_count(count));
        brackets(count).for_each(|bracket| shapes.push(shape(bracket)));
        Self { parts, layout: Layout { units: count, shapes, spans } }
    }
}

fn organisational(left: usize, right: usize, at_split: usize, out: &mut Found) {
    features!(out.of(Organisational); "sizes"(left, right));
    features!(out.of(TextStructure);
        "sizes break"(left, right, at_split), "balance"(SIZES + left - right, at_split),
    );
}

/// The breaks before, inside, between, inside and after the two halves.
fn text_structure([before, left, split, right, after]: [usize; 5], out: &mut Found) {
    features!(out.of(TextStructure);
        "breaks"(before, left, split, right, after), "breaks inside"(left, split, right),
        "breaks left"(before, left, split), "breaks right"(split, right, after),
    );
}

impl<'a> Run<'a> {
    fn new(view: View<'a>) -> Self {
        let units = view.sentences.unwrap_or_default();
        let side = units.len() + 1;
        let (mut similarity, mut breaks) = (vec![0.0; side * side], vec![[0; 2]]);
        for (a, unit) in units.iter().enumerate() {
            let mut row = 0.0;
            for (b, other) in units.iter().enumerate() {
                row += if a < b { unit.similarity(other) } else { 0.0 };
                similarity[(a + 1) * side + b + 1] = similarity[a * side + b + 1] + row;
            }
            let [paragraphs, headings] = breaks[a];
            breaks.push([
                paragraphs + usize::from(unit.starts_paragraph),
                headings + usize::from(unit.is_heading),
            ]);
        }
        Self { view, chains: Chains::new(units), units, similarity, breaks }
    }

    /// The mean similarity of a unit in `left` and a later one in `right`.
    #[inline]
    fn mean_similarity(&self, left: std::ops::Range<usize>, right: std::ops::Range<usize>) -> f32 {
        let at = |a: usize, b: usize| self.similarity[a * (self.units.len() + 1) + b];
        let total = at(left.end, right.end) - at(left.start, right.end) - at(left.end, right.start)
            + at(left.start, right.start);
        total / (left.len() * right.len()).max(1) as f32
    }

    fn break_before(&self, unit: usize) -> usize {
        self.units.get(unit).map_or(BREAKS - 1, |unit| unit.break_before() as usize)
    }

    /// 0 for a single unit; otherwise the strongest break inside: 1 none, 2 a paragraph, 3 a heading.
    fn inner_break(&self, first: usize, last: usize) -> usize {
        let (from, to) = (self.breaks[first + 1], self.breaks[last + 1]);
        usize::from(first < last) + usize::from(to[0] > from[0]) + usize::from(to[1] > from[1])
    }

    fn paragraphs(&self, first: usize, last: usize) -> u32 {
        bucket((self.breaks[last + 1][0] - self.breaks[first + 1][0]).min(6))
    }

    /// How alike the two units on each side of the gap before `unit` are.
    fn flow(&self, unit: usize) -> usize {
        level(self.mean_similarity(unit.saturating_sub(2)..unit, unit..(unit + 2).min(self.units.len())))
    }

    /// The n-grams and other marks of a sentence, each with what the span is like.
    fn marks(place: u32, unit: &Profile, context: usize, out: &mut Found) {
        features!(out.of(NGram);
            "1-gram"(place, context, unit.forms[0]), "2-gram"(place, context, unit.forms[0], unit.forms[1]),
            "tag 2-gram"(place, context, unit.tags[0], unit.tags[1]),
        );
        features!(out.of(Clause);
            "kind"(place, context, unit.kind), "connective"(place, context, unit.connective),
            "subject"(place, context, unit.subject), "tense"(place, context, unit.tense),
        );
        features!(out.of(Organisational); "length"(place, context, unit.length));
    }

    /// A span's lexical chains, and in a second pass the root of its subtree in the first.
    fn any_span(&self, role: u32, first: usize, last: usize, out: &mut Found) {
        let size = size(last + 1 - first).min(CHAIN_SIZES - 1);
        self.chains.iter().for_each(|chains| chains.span(role, first, last, size, &mut out.features));
        if let Some(root) = self.view.root(first, last) {
            features!(out.of(SubStructure); "root"(role, root, size > 0), "subtree"(role, root.min(2), size));
        }
    }

    fn left_half(&self, first: usize, last: usize, out: &mut Found) {
        let Some(next) = self.units.get(last + 1) else { return };
        let (opener, closer, size) = (self.units[first], self.units[last], size(last + 1 - first));
        let (before, after) = (self.break_before(first), self.break_before(last + 1));
        self.any_span(0, first, last, out);
        Self::marks(0, opener, size.min(2), out);
        Self::marks(1, next, size.min(3), out);
        features!(out.of(TextStructure);
            "left paragraphs"(self.paragraphs(first, last), before, after),
            "left quoted"(opener.is_quoted, next.is_quoted, size > 0),
        );
        features!(out.of(Clause);
            "left end"(closer.kind, size.min(2)), "openers parallel"(opener.parallel(next), size.min(2)),
            "openers kinds"(opener.kind, next.kind, size > 0),
            "openers shapes"(opener.tags[0] == next.tags[0], opener.forms[..2] == next.forms[..2], before, after),
            "openers subjects"(opener.subject, next.subject),
        );
        features!(out.of(Cohesion);
            "left flow"(self.flow(last + 1), size.min(3)),
            "left next"(level(self.mean_similarity(first..last + 1, last + 1..last + 2)), size.min(3)),
            "openers alike"(level(opener.similarity(next)), size.min(2)),
        );
        features!(out.of(NGram); "openers words"(opener.forms[0], next.forms[0]));
    }

    fn right_half(&self, first: usize, last: usize, out: &mut Found) {
        let Some(previous) = first.checked_sub(1).map(|at| self.units[at]) else { return };
        let (opener, closer, size) = (self.units[first], self.units[last], size(last + 1 - first));
        let (before, after) = (self.break_before(first), self.break_before(last + 1));
        self.any_span(1, first, last, out);
        Self::marks(2, opener, size.min(3), out);
        features!(out.of(TextStructure); "right paragraphs"(self.paragraphs(first, last), before, after));
        features!(out.of(Clause); "right end"(closer.kind, size.min(2)));
        features!(out.of(Contextual);
            "right previous kind"(previous.kind, size.min(3)),
            "right previous end"(previous.end[0], size.min(3)),
        );
        features!(out.of(Cohesion);
            "right previous"(level(self.mean_similarity(first - 1..first, first..last + 1)), size.min(3)),
            "right flow"(self.flow(first), size.min(3)),
        );
    }

    /// Whether a span looks like a constituent, by its edges and by what lies just outside them.
    fn whole(&self, first: usize, last: usize, out: &mut Found) {
        if first == last {
            return;
        }
        let (opener, closer, size) = (self.units[first], self.units[last], size(last + 1 - first));
        let (before, after, count) =
            (self.break_before(first), self.break_before(last + 1), self.units.len());
        let (inside, beyond) = (first..last + 1, last + 1..(last + 3).min(count));
        self.any_span(2, first, last, out);
        Self::marks(3, closer, usize::from(closer.ends_paragraph), out);
        features!(out.of(TextStructure);
            "whole"(size, before, after), "whole opener"(opener.kind, self.paragraphs(first, last), after),
        );
        features!(out.of(Organisational);
            "whole place"(size, first == 0, last + 1 == count, closer.ends_text),
            "from start"(magnitude(first), size), "from end"(magnitude(count - 1 - last), size),
        );
        features!(out.of(Cohesion);
            "whole cohesion"(level(2.0 * self.mean_similarity(inside.clone(), inside.clone())), size),
            "leak before"(level(self.mean_similarity(first.saturating_sub(2)..first, inside.clone())), size.min(3)),
            "leak after"(level(self.mean_similarity(inside, beyond)), size.min(3)),
            "ends alike"(level(opener.similarity(closer)), size.min(3)),
            "flows"(self.flow(first), self.flow(last + 1)),
        );
        features!(out.of(Clause); "ends parallel"(opener.parallel(closer), size.min(2)));
        if let Some(next) = self.units.get(last + 1).filter(|_| out.has(Contextual)) {
            Self::marks(4, next, usize::from(next.starts_paragraph), out);
            features!(out.of(Contextual);
                "next parallel"(opener.parallel(next), before == after),
                "edge parallel"(closer.parallel(next)), "edge kinds"(closer.kind, next.kind),
                "edge subjects"(closer.subject, next.subject), "edge tenses"(closer.tense, next.tense),
                "edge alike"(level(closer.similarity(next)), after),
            );
            features!(out.of(TextStructure);
                "whole quoted"(opener.is_quoted, closer.is_quoted, next.is_quoted),
            );
        }
    }
}
