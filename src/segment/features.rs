//! The segmenter's features for the gap before one token.

use std::ops::Range;

use crate::learn::feature::{Feature, atom, bucket, features, magnitude};
use crate::syntax::{Analysis, Token};

/// How far to look along the sentence for a verb or a mark.
const HORIZON: usize = 15;

/// The gap before token `at`, which is not the first of its sentence.
struct Gap<'a> {
    analysis: &'a Analysis,
    sentence: &'a Range<usize>,
    at: usize,
}

pub fn extract(analysis: &Analysis, sentence: &Range<usize>, at: usize, out: &mut Vec<Feature>) {
    let gap = Gap { analysis, sentence, at };
    out.clear();
    gap.words_and_tags(out);
    gap.lexico_syntactic(out);
    gap.phrase_edges(out);
    gap.verbs_around(out);
}

impl Gap<'_> {
    fn near(&self, offset: isize) -> Token {
        self.analysis.near(self.sentence, self.at, offset)
    }

    fn words_and_tags(&self, out: &mut Vec<Feature>) {
        let [p3, p2, p1, w, n1, n2] = [-3, -2, -1, 0, 1, 2].map(|offset| self.near(offset));
        let spaced = p1.span.end() < w.span.start();
        features!(out;
            "bias"(), "p2"(p2.form), "p1"(p1.form), "w"(w.form), "n1"(n1.form), "p2t"(p2.tag), "p1t"(p1.tag), "t"(w.tag),
            "p1 w"(p1.form, w.form), "w n1"(w.form, n1.form), "p2 p1"(p2.form, p1.form), "p1 w n1"(p1.form, w.form, n1.form),
            "p1t w"(p1.tag, w.form), "p1 t"(p1.form, w.tag), "w n1t"(w.form, n1.tag), "t n1"(w.tag, n1.form),
            "p1t t"(p1.tag, w.tag), "t n1t"(w.tag, n1.tag), "p2t p1t t"(p2.tag, p1.tag, w.tag),
            "p1t t n1t"(p1.tag, w.tag, n1.tag), "t n1t n2t"(w.tag, n1.tag, n2.tag), "p3t p2t p1t"(p3.tag, p2.tag, p1.tag),
            "w n1t n2t"(w.form, n1.class, n2.class), "p2 p1t t"(p2.form, p1.tag, w.class),
            "shapes"(p1.shape, w.shape, n1.shape), "spaced"(spaced || p1.is_punctuation() || w.is_punctuation()),
            "labels"(p1.label, w.label), "w label"(w.form, w.label), "p1 label"(p1.form, p1.label),
            "labels after"(w.label, n1.label), "labels before"(p2.label, p1.label, w.class),
            "from start"(bucket((self.at - self.sentence.start).min(8)), p1.class),
            "from end"(bucket((self.sentence.end - self.at).min(8)), w.class),
        );
    }

    /// The paper's features: for this word and the two before it, the highest phrase that it heads and that
    /// has a right sibling, with that sibling and their parent.
    fn lexico_syntactic(&self, out: &mut Vec<Feature>) {
        for word in self.at.saturating_sub(2).max(self.sentence.start)..=self.at {
            let (tokens, back) = (&self.analysis.tokens, self.at - word);
            let outer =
                self.analysis.parent(word).filter(|&parent| tokens[word].last() < tokens[parent].last());
            let (parent, next) = match outer {
                Some(parent) => (parent, tokens[word].last() + 1),
                None if word < tokens[word].last() => (word, word + 1),
                None => continue,
            };
            let sibling =
                self.analysis.ancestors(next).take_while(|&above| above != parent).last().unwrap_or(parent);
            let (own, parent, sibling) = (tokens[word], tokens[parent], tokens[sibling]);
            features!(out;
                "Nw"(back, own.label, outer.is_some()), "Np"(back, parent.tag, parent.label),
                "Nr"(back, sibling.tag, sibling.label), "Np head"(back, parent.form), "Nr head"(back, sibling.form),
                "Nw Np Nr"(back, own.label, parent.class, sibling.label),
            );
        }
    }

    /// The phrases that end and begin at the gap. Marks beside it may hang from either side, so they are skipped.
    fn phrase_edges(&self, out: &mut Vec<Feature>) {
        let (analysis, tokens) = (self.analysis, &self.analysis.tokens);
        let is_word = |&at: &usize| !tokens[at].is_punctuation();
        let before = (self.sentence.start..self.at).rev().take(HORIZON).find(is_word);
        let after = (self.at..self.sentence.end).take(HORIZON).find(is_word);
        let mark = |token: Token| if token.is_punctuation() { token.tag } else { 0 };
        let (mark_before, mark_after) = (mark(self.near(-1)), mark(self.near(0)));
        let (Some(before), Some(after)) = (before, after) else {
            return features!(out; "only marks"(before.is_some(), mark_before, mark_after));
        };
        // A gap before a closing mark is never a boundary, and should not dilute the phrases' weights.
        if const { [atom(","), atom("."), atom("''"), atom("-RRB-")] }.contains(&mark_after) {
            return features!(out; "before closing mark"(mark_after));
        }
        let ending = analysis.ancestors(before).take_while(|&head| tokens[head].last() < after);
        let opening = analysis.ancestors(after).take_while(|&head| tokens[head].first() > before);
        let (ended, opened) = (ending.clone().last(), opening.clone().last());
        for head in ending.filter(|&head| head != before || tokens[head].is_verb()) {
            let (phrase, clause) = (tokens[head], self.clause(head));
            features!(out; "ends"(phrase.label, clause), "ends before"(phrase.label, clause, tokens[after].label));
        }
        for head in opening {
            let (phrase, parent, clause) =
                (tokens[head], analysis.token(analysis.parent(head)), self.clause(head));
            features!(out; "opens"(phrase.label, clause), "opens under"(phrase.label, phrase.tag, parent.class));
        }
        let marks = mark_before ^ mark_after.rotate_left(1);
        let (left, right, word) = (analysis.token(ended), analysis.token(opened), tokens[after].form);
        let [left_clause, right_clause] =
            [ended, opened].map(|head| head.map_or(0, |head| self.clause(head)));
        let [left_size, right_size] = [left, right].map(|phrase| magnitude(phrase.last() - phrase.first()));
        let [left_parent, right_parent] =
            [ended, opened].map(|head| head.and_then(|head| analysis.parent(head)));
        let parent = analysis.token(right_parent.or(left_parent));
        let follows_parent = right_parent.is_some_and(|parent| parent < after);
        let parent_clause = right_parent.or(left_parent).map_or(0, |parent| self.clause(parent));
        let (left_first, right_word) = (tokens[left.first()].form, tokens[after].tag);
        features!(out;
            "right"(right.label, follows_parent, marks), "right clause"(right.label, right_clause, right_word),
            "right word"(right.label, word), "right word clause"(word, right_clause), "right head"(right.label, right.form),
            "right tag word"(right.label, right.tag, word), "right size"(right.label, right_size, marks),
            "right parent"(right.label, parent.form), "right parent stem"(right_clause, parent.stem, follows_parent),
            "right parent word"(word, parent.stem), "right parent label"(right.label, right_clause, parent.label, parent.class),
            "right parent clause"(right.label, right_clause, parent_clause),
            "right distance"(right.label, right_parent.map_or(0, |parent| magnitude(parent.abs_diff(after))), right_clause),
            "left"(left.label, left_clause, marks), "left size"(left.label, left_size, marks),
            "left head"(left.label, left.form, marks != 0), "left first"(left.label, if ended.is_some() { left_first } else { 0 }, left_clause),
            "left right"(left.label, right.label), "left right marks"(left.label, right.label, parent.class, marks),
            "left right clauses"(left_clause, right_clause, marks),
        );
    }

    /// What kind of clause `head` heads: whether it has a subject, an auxiliary, a marker, and a verb as head.
    fn clause(&self, head: usize) -> u32 {
        let tokens = &self.analysis.tokens;
        let kinds = self.analysis.children(head).map(|child| {
            let child = &tokens[child];
            let is_marker = child.label == const { atom("mark") };
            u32::from(child.is_subject()) | u32::from(child.is_auxiliary()) << 1 | u32::from(is_marker) << 2
        });
        kinds.fold(1 << 4 | u32::from(tokens[head].is_verb()) << 3, |all, kind| all | kind)
    }

    /// The nearest verb or mark on each side, which stand in for the tree where it is wrong.
    fn verbs_around(&self, out: &mut Vec<Feature>) {
        let tokens = &self.analysis.tokens;
        let stops = |token: &&Token| token.is_verb() || token.is_punctuation();
        let (behind, ahead) = (&tokens[self.sentence.start..self.at], &tokens[self.at..self.sentence.end]);
        let previous = behind.iter().rev().skip(1).take(HORIZON).find(stops).copied().unwrap_or_default();
        let next = ahead.iter().skip(1).take(HORIZON).find(stops).copied().unwrap_or_default();
        let verb_behind = behind.iter().rev().take(3 * HORIZON).any(Token::is_verb);
        let verb_ahead = ahead.iter().take(3 * HORIZON).any(Token::is_verb);
        let (p1, w) = (self.near(-1), self.near(0));
        features!(out;
            "w next"(w.form, next.tag), "p1t t next"(p1.class, w.class, next.tag), "previous w"(previous.tag, w.form),
            "previous p1 next"(previous.class, p1.tag, next.class), "previous form"(previous.form, w.class),
            "next form"(p1.class, next.form), "verbs w"(verb_behind, verb_ahead, w.form), "verbs p1"(verb_behind, verb_ahead, p1.tag),
        );
    }
}
