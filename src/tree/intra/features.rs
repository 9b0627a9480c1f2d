//! The intra-sentential features (CODRA, Table 1), in parts that brackets share.

use std::ops::Range;

use crate::decode::chart::{Bracket, brackets};
use crate::learn::feature::{Atom, atom, bucket, features, magnitude};
use crate::syntax::{Analysis, Token};
use crate::tree::groups::FeatureGroup::{
    Clause, Contextual, Dominance, NGram, Organisational, SubStructure, TextStructure,
};
use crate::tree::groups::Found;
use crate::tree::parts::Parts;
use crate::tree::view::View;

/// The parts of one bracket.
pub const PARTS: usize = 8;

/// Every bracket over one sentence's units, as the numbers of its parts.
pub struct Candidates {
    pub parts: Parts,
    pub brackets: Vec<[usize; PARTS]>,
}

/// A unit's place in the syntax: its element of the dominance set.
#[derive(Clone, Copy)]
struct Attached {
    head: Token,
    /// The word that `head` attaches to, and the unit that holds it.
    attachment: Token,
    governor: Option<usize>,
    /// Tokens in the head's whole phrase.
    reach: usize,
    /// The conjunction, preposition or relative word that introduces it.
    marker: Atom,
    adverb: Atom,
    subject: Atom,
    auxiliary: Atom,
    has_verb: bool,
}

/// Consecutive units, as the syntax sees them.
#[derive(Clone, Copy, Default)]
struct Stretch {
    /// The unit that dominates the others.
    head: usize,
    /// How many of its units attach outside it.
    exits: usize,
    /// How many units outside attach to one of its units other than the head.
    entries: usize,
}

struct Sentence<'a> {
    view: View<'a>,
    analysis: &'a Analysis,
    edges: &'a [usize],
    clauses: Vec<Attached>,
    stretches: Vec<Stretch>,
}

impl Candidates {
    pub fn new(view: View) -> Self {
        let edges = view.edges();
        let sentence = Sentence::new(view, &edges);
        let units = sentence.clauses.len();
        let mut parts = Parts::new(view.found());
        let side = units.max(SIZES);
        let mut known = vec![None; PARTS * side * side * DOMINANCES];
        let bracket = |bracket: Bracket| {
            let Bracket { first, split, last } = bracket;
            let (left, right) = (sentence.stretch(first, split - 1).head, sentence.stretch(split, last).head);
            let dominance = sentence.dominance(bracket);
            let sizes = [split - first, last + 1 - split].map(|size| size.min(SIZES) - 1);
            let mut part = |kind: usize, (a, b, c): (usize, usize, usize), extract: &dyn Fn(&mut Found)| {
                *known[((kind * side + a) * side + b) * DOMINANCES + c]
                    .get_or_insert_with(|| parts.add(extract))
            };
            [
                part(0, (first, 0, 0), &|out| sentence.opening(first, out)),
                part(1, (split, 0, 0), &|out| sentence.split(split, out)),
                part(2, (last, 0, 0), &|out| sentence.closing(last, out)),
                part(3, (first, split, 0), &|out| sentence.half(0, first, split - 1, out)),
                part(4, (split, last, 0), &|out| sentence.half(1, split, last, out)),
                part(5, (first, last, 0), &|out| sentence.whole(first, last, out)),
                part(6, (left, right, dominance), &|out| sentence.dominance_set(left, right, dominance, out)),
                part(7, (sizes[0], sizes[1], dominance), &|out| {
                    features!(out.features; "bias"());
                    features!(out.of(Organisational); "sizes"(sizes[0], sizes[1]));
                    features!(out.of(Dominance); "sizes dominance"(sizes[0], sizes[1], dominance));
                }),
            ]
        };
        let brackets = brackets(units).map(bracket).collect();
        Self { parts, brackets }
    }
}

/// Halves of this many units or more count alike.
const SIZES: usize = 4;
/// The values of [`Sentence::dominance`].
const DOMINANCES: usize = 6;

impl Attached {
    fn new(analysis: &Analysis, edges: &[usize], tokens: Range<usize>) -> Self {
        let head = analysis.head_of(tokens.clone());
        let parent = analysis.parent(head);
        let children: Vec<Token> = analysis
            .children(head)
            .filter(|child| tokens.contains(child))
            .map(|child| analysis.tokens[child])
            .collect();
        let find = |wanted: &dyn Fn(&Token) -> bool| {
            children.iter().find(|child| wanted(child)).map_or(0, |child| child.form)
        };
        let is_marker = |token: &Token| {
            const { [atom("mark"), atom("cc"), atom("case")] }.contains(&token.label)
                || const { [atom("WD"), atom("WP"), atom("WR")] }.contains(&token.class)
        };
        let subject = children.iter().find(|child| child.is_subject());
        let inside = parent.filter(|parent| (edges[0]..edges[edges.len() - 1]).contains(parent));
        Self {
            head: analysis.tokens[head],
            attachment: analysis.token(parent),
            governor: inside.map(|parent| edges.partition_point(|&edge| edge <= parent) - 1),
            reach: analysis.tokens[head].last() - analysis.tokens[head].first(),
            marker: find(&is_marker),
            adverb: find(&|token| token.label == const { atom("advmod") }),
            subject: subject
                .map_or(0, |subject| if subject.class == const { atom("NN") } { 1 } else { subject.form }),
            auxiliary: find(&Token::is_auxiliary),
            has_verb: analysis.tokens[tokens].iter().any(Token::is_verb),
        }
    }
}

impl<'a> Sentence<'a> {
    fn new(view: View<'a>, edges: &'a [usize]) -> Self {
        let analysis = view.text.analysis;
        let clauses: Vec<Attached> =
            edges.windows(2).map(|edge| Attached::new(analysis, edges, edge[0]..edge[1])).collect();
        let units = clauses.len();
        let stretch = |at: usize| {
            let inside = at / units..=at % units;
            let leaves =
                |&unit: &usize| clauses[unit].governor.is_none_or(|governor| !inside.contains(&governor));
            let exits = inside.clone().filter(leaves);
            let head = exits.clone().rev().max_by_key(|&unit| clauses[unit].reach).unwrap_or(*inside.start());
            let enters = |&unit: &usize| {
                !inside.contains(&unit)
                    && clauses[unit].governor.is_some_and(|at| at != head && inside.contains(&at))
            };
            Stretch { head, exits: exits.count().min(3), entries: (0..units).filter(enters).count().min(2) }
        };
        Self { view, analysis, edges, stretches: (0..units * units).map(stretch).collect(), clauses }
    }

    fn stretch(&self, first: usize, last: usize) -> Stretch {
        self.stretches[first * self.clauses.len() + last]
    }

    /// The first three tokens of a unit; nothing for a unit beyond the sentence.
    fn firsts(&self, unit: usize) -> [Token; 3] {
        let Some(&[start, end]) = self.edges.get(unit..unit + 2) else { return Default::default() };
        [0, 1, 2].map(|offset| self.analysis.near(&(start..end), start, offset))
    }

    /// The last three tokens of the unit before `unit`, backwards.
    fn lasts_before(&self, unit: usize) -> [Token; 3] {
        let Some(previous) = unit.checked_sub(1) else { return Default::default() };
        let tokens = self.edges[previous]..self.edges[unit];
        [0, -1, -2].map(|offset| self.analysis.near(&tokens, tokens.end - 1, offset))
    }

    /// Which half dominates: 0 neither, 1 or 2 the left (at its head, or lower), 3 or 4 the right, and
    /// 5 when both hang from one unit outside.
    fn dominance(&self, Bracket { first, split, last }: Bracket) -> usize {
        let (left, right) = (self.stretch(first, split - 1).head, self.stretch(split, last).head);
        match (self.clauses[left].governor, self.clauses[right].governor) {
            (_, Some(governor)) if (first..split).contains(&governor) => 1 + usize::from(governor != left),
            (Some(governor), _) if (split..=last).contains(&governor) => 3 + usize::from(governor != right),
            (Some(one), Some(other)) if one == other => 5,
            _ => 0,
        }
    }

    fn n_grams(place: u32, [a, b, c]: [Token; 3], out: &mut Found) {
        features!(out.of(NGram);
            "1-gram"(place, a.form), "2-gram"(place, a.form, b.form),
            "3-gram"(place, a.form, b.form, c.form), "tag 1-gram"(place, a.tag),
            "tag 2-gram"(place, a.tag, b.tag), "tag 3-gram"(place, a.tag, b.tag, c.tag),
            "word tag"(place, a.form, b.tag),
        );
    }

    /// The neighbouring pair's features, as far as they do not depend on this one's extent.
    fn contextual(&self, place: u32, unit: Option<usize>, edge: Token, out: &mut Found) {
        let label = unit.and_then(|unit| self.clauses.get(unit)).map_or(0, |clause| clause.head.label);
        features!(out.of(Contextual);
            "context"(place, edge.form), "context tag"(place, edge.tag), "context label"(place, label),
        );
    }

    fn opening(&self, first: usize, out: &mut Found) {
        self.contextual(0, first.checked_sub(1), self.lasts_before(first)[0], out);
        features!(out.of(Organisational); "from start"(bucket(first)));
    }

    fn closing(&self, last: usize, out: &mut Found) {
        self.contextual(1, Some(last + 1), self.firsts(last + 1)[0], out);
        features!(out.of(Organisational); "from end"(bucket(self.clauses.len() - 1 - last)));
    }

    fn split(&self, split: usize, out: &mut Found) {
        let (before, after) = (self.lasts_before(split), self.firsts(split));
        Self::n_grams(0, after, out);
        let (left, right) = (&self.clauses[split - 1], &self.clauses[split]);
        features!(out.of(NGram);
            "across"(before[0].form, after[0].form), "across tags"(before[0].tag, after[0].tag),
        );
        features!(out.of(Dominance);
            "across labels"(left.head.label, right.head.label),
            "before label"(before[0].tag, right.head.label),
        );
    }

    /// In a window of two sentences, how a span lies to the break between them.
    fn text_structure(&self, role: u32, first: usize, last: usize, out: &mut Found) {
        let edu = |unit: usize| self.view.text.edus[self.view.units[unit].start];
        let Some(second) = (1..self.clauses.len()).find(|&unit| edu(unit).sentence != edu(0).sentence) else {
            return;
        };
        let edge =
            |at: usize| [0, second, self.clauses.len()].iter().position(|&edge| edge == at).unwrap_or(3);
        let (crosses, is_paragraph) =
            (first < second && second <= last, edu(second).paragraph != edu(0).paragraph);
        features!(out.of(TextStructure);
            "window"(role, edge(first), edge(last + 1), crosses), "window paragraph"(role, edge(first), edge(last + 1), crosses, is_paragraph),
        );
    }

    /// In a second pass, the root of the span's subtree in the first.
    fn sub_structure(&self, role: u32, first: usize, last: usize, out: &mut Found) {
        if let Some(root) = self.view.root(first, last) {
            features!(out.of(SubStructure); "root"(role, root), "subtree"(role, root.min(2)));
        }
    }

    /// One half of a bracket: its size, and the clause that heads it.
    fn half(&self, side: u32, first: usize, last: usize, out: &mut Found) {
        let stretch = self.stretch(first, last);
        let (clause, size) = (&self.clauses[stretch.head], (last - first).min(SIZES));
        let (head, opener, closer) = (clause.head, self.firsts(first)[0], self.lasts_before(last + 1)[0]);
        let (previous, next) = (self.lasts_before(first)[0], self.firsts(last + 1)[0]);
        let attaches = clause.governor.map_or(0, |governor| if governor < first { 1 } else { 2 });
        features!(out.of(Organisational);
            "tokens"(side, magnitude(self.edges[last + 1] - self.edges[first])), "units"(side, size),
        );
        features!(out.of(Dominance);
            "cohesion"(side, stretch.exits, stretch.entries, size > 0),
            "head place"(side, stretch.head == first, stretch.head == last),
            "label"(side, head.label, attaches), "label size"(side, head.label, size),
            "label tag"(side, head.label, head.tag), "head"(side, head.stem),
        );
        features!(out.of(Clause);
            "marker"(side, clause.marker), "marker label"(side, clause.marker, head.label),
            "marker tag"(side, clause.marker, head.tag), "adverb"(side, clause.adverb),
            "subject"(side, clause.subject), "auxiliary"(side, clause.auxiliary),
            "verb"(side, clause.has_verb, clause.subject != 0, head.class),
        );
        features!(out.of(NGram);
            "ends"(side, opener.tag, closer.tag, size > 0), "opener size"(side, opener.form, size > 0),
        );
        features!(out.of(Contextual);
            "opener next"(side, opener.form, next.form), "between"(side, previous.tag, closer.tag, size > 0),
        );
        self.text_structure(side, first, last, out);
        self.sub_structure(side, first, last, out);
        // An edge says much more of its half when it belongs to the half's head unit.
        Self::n_grams(1 + 4 * side + u32::from(stretch.head == first), self.firsts(first), out);
        Self::n_grams(3 + 4 * side + u32::from(stretch.head == last), self.lasts_before(last + 1), out);
        features!(out.of(Clause);
            "head verb"(side, head.stem, stretch.head == last, clause.subject != 0),
            "auxiliary subject"(side, clause.auxiliary != 0, clause.subject != 0, clause.marker != 0, head.tag),
        );
        features!(out.of(NGram); "shape"(side, opener.shape, closer.shape, size > 0));
        let tokens = &self.analysis.tokens[self.edges[stretch.head]..self.edges[stretch.head + 1]];
        for token in tokens.iter().take(20).filter(|token| token.class != const { atom("NN") }) {
            features!(out.of(NGram); "holds"(side, token.form));
        }
    }

    /// Whether the two halves together look like a constituent.
    fn whole(&self, first: usize, last: usize, out: &mut Found) {
        let stretch = self.stretch(first, last);
        let edges = u32::from(first == 0) + 2 * u32::from(last + 1 == self.clauses.len());
        let (opener, closer) = (self.firsts(first)[0], self.lasts_before(last + 1)[0]);
        let (previous, next) = (self.lasts_before(first)[0], self.firsts(last + 1)[0]);
        self.text_structure(2, first, last, out);
        self.sub_structure(2, first, last, out);
        // How the neighbours attach: to this stretch's head, lower in it, or elsewhere.
        let neighbour = |unit: Option<usize>| {
            let Some(clause) = unit.and_then(|unit| self.clauses.get(unit)) else { return (0, 0) };
            let inside = clause.governor.filter(|governor| (first..=last).contains(governor));
            (clause.head.label, inside.map_or(1, |governor| 2 + u32::from(governor == stretch.head)))
        };
        let (before, after, label) = (
            neighbour(first.checked_sub(1)),
            neighbour(Some(last + 1)),
            self.clauses[stretch.head].head.label,
        );
        features!(out.of(Organisational); "whole"(edges, (last - first).min(SIZES)));
        features!(out.of(Dominance);
            "whole cohesion"(stretch.exits, stretch.entries), "whole label"(label, stretch.exits, edges),
        );
        features!(out.of(Contextual);
            "whole before"(before.0, before.1), "whole after"(after.0, after.1),
            "whole after head"(after.0, after.1, stretch.head == last),
            "whole before head"(before.0, before.1, stretch.head == first),
            "whole between"(previous.tag, closer.tag), "whole opener next"(opener.form, next.tag),
        );
        features!(out.of(NGram); "whole ends"(opener.tag, closer.tag));
    }

    /// The element of the dominance set that holds between the halves, whose head units are given.
    fn dominance_set(&self, left: usize, right: usize, dominance: usize, out: &mut Found) {
        let (l, r) = (&self.clauses[left], &self.clauses[right]);
        let lower = if matches!(dominance, 3 | 4) { l } else { r };
        let (head, attachment, direction) = (lower.head, lower.attachment, dominance.div_ceil(2));
        let (left_opener, right_opener) = (self.firsts(left)[0], self.firsts(right)[0]);
        features!(out.of(Dominance);
            "dominance"(dominance), "head node"(dominance, head.label), "head word"(direction, head.stem),
            "attachment node"(direction, head.label, attachment.class),
            "attachment word"(direction, attachment.stem),
            "attachment word label"(direction, attachment.stem, head.label),
            "attachment label"(direction, head.label, attachment.label),
            "dominated marker"(direction, head.label, lower.marker),
            "dominated tag"(direction, head.label, head.tag, attachment.tag),
            "labels"(dominance, l.head.label, r.head.label), "tags"(l.head.tag, r.head.tag),
            "split clause"(lower.head.label, attachment.is_verb(), (right - left).min(2), direction, lower.has_verb),
            "apart"((right - left).min(SIZES), direction, head.label),
        );
        features!(out.of(Clause);
            "markers"(l.marker, r.marker),
            "subjects"(l.subject != 0, r.subject != 0, l.subject == r.subject, r.marker),
            "auxiliaries"(l.auxiliary, r.auxiliary),
            "parallel"(l.head.stem == r.head.stem, left_opener.form == right_opener.form, l.head.tag == r.head.tag),
            "same clause"(l.has_verb, r.has_verb, l.subject != 0, r.subject != 0, direction, (right - left).min(3)),
            "verbs"(l.has_verb, r.has_verb, dominance),
        );
        features!(out.of(NGram);
            "openers"(left_opener.form, right_opener.form), "head opener"(direction, right_opener.form),
        );
    }
}
