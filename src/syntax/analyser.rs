//! Raw text to an [`Analysis`]: paragraphs, tokens, sentences, tags, heads and labels, in that order.

use super::analysis::{Analysis, Token};
use super::labeller::{Arcs, Labeller};
use super::parser::{BEAM, Cue, Parser};
use super::splitter::{Paragraph, Splitter};
use super::tagger::Tagger;
use super::word::Word;
use crate::cancel::Cancel;
use crate::codec::stored_fields;
use crate::error::Result;
use crate::learn::feature::{Atom, atom};
use crate::text::{Span, paragraphs, ranges, tokenise};

/// A longer sentence gets a tree for each piece of this many tokens, which bounds every walk over a tree.
const LONGEST_PARSE: usize = 200;

/// The log-odds above which a sentence starts where a given unit does. Chosen on GUM dev.
const AT_A_GIVEN_UNIT: f32 = -1.0;

pub struct Analyser {
    pub(super) splitter: Splitter,
    pub(super) tagger: Tagger,
    pub(super) parser: Parser,
    pub(super) labeller: Labeller,
}

stored_fields!(Analyser { splitter, tagger, parser, labeller });

impl Analyser {
    pub fn analyse(&self, text: &str, cancel: &Cancel) -> Result<Analysis> {
        let mut analysis = Analysis::default();
        for paragraph in paragraphs(text) {
            let mut spans = Vec::new();
            tokenise(text, paragraph, &mut spans);
            self.add_paragraph(text, &spans, None, &mut analysis, cancel)?;
        }
        Ok(analysis)
    }

    /// Analyses a text that `units` cover. No token crosses a unit, and sentences and paragraphs are made of
    /// whole units.
    pub fn analyse_units(&self, text: &str, units: &[Span], cancel: &Cancel) -> Result<Analysis> {
        let mut analysis = Analysis::default();
        let paragraphs = paragraphs(text);
        let starts_paragraph =
            |unit: &Span| paragraphs.binary_search_by_key(&unit.start(), |p| p.start()).is_ok();
        for units in units.chunk_by(|_, next| !starts_paragraph(next)) {
            let (mut spans, mut starts) = (Vec::new(), Vec::new());
            for &unit in units {
                starts.push(spans.len());
                tokenise(text, unit, &mut spans);
            }
            self.add_paragraph(text, &spans, Some(&starts), &mut analysis, cancel)?;
        }
        Ok(analysis)
    }

    /// `allowed`, if given, lists the tokens at which a sentence may start.
    fn add_paragraph(
        &self,
        text: &str,
        spans: &[Span],
        allowed: Option<&[usize]>,
        analysis: &mut Analysis,
        cancel: &Cancel,
    ) -> Result<()> {
        let words: Vec<Word> = spans.iter().map(|span| Word::new(span.of(text))).collect();
        let scores = self.splitter.scores(Paragraph { spans, words: &words });
        let starts: Vec<usize> = match allowed {
            Some(allowed) => {
                allowed.iter().copied().filter(|&at| at == 0 || scores[at] > AT_A_GIVEN_UNIT).collect()
            }
            None => (0..spans.len()).filter(|&at| at == 0 || scores[at] > 0.0).collect(),
        };
        analysis.paragraph_starts.push(analysis.tokens.len());
        for sentence in ranges(&starts, spans.len()) {
            analysis.sentence_starts.push(analysis.tokens.len());
            let pieces =
                spans[sentence.clone()].chunks(LONGEST_PARSE).zip(words[sentence].chunks(LONGEST_PARSE));
            for (spans, words) in pieces {
                cancel.check()?;
                self.add_tree(spans, words, &mut analysis.tokens);
            }
        }
        Ok(())
    }

    /// The first two tags of a few tokens, and the first subject among them, from a quick greedy parse.
    pub fn subject(&self, text: &str, spans: &[Span]) -> ([Atom; 2], Option<usize>) {
        let words: Vec<Word> = spans.iter().map(|span| Word::new(span.of(text))).collect();
        let cues = Cue::all(&words, &self.tagger.tag(&words));
        let heads = self.parser.heads(&cues, 1);
        let could_be_subject = |cue: &Cue| {
            const { [atom("NN"), atom("PR"), atom("DT"), atom("WP"), atom("EX")] }.contains(&cue.class)
        };
        let arcs = Arcs::new(&cues, &heads);
        let is_subject = |&word: &usize| {
            let is_under_noun =
                cues[heads[word]].class == const { atom("NN") } && cues[word].tag != const { atom("PRP") };
            could_be_subject(&cues[word])
                && heads[word] > word
                && !is_under_noun
                && Token { label: self.labeller.label(&arcs, word), ..Token::default() }.is_subject()
        };
        ([0, 1].map(|at| cues.get(at).map_or(0, |cue| cue.tag)), (0..cues.len()).find(is_subject))
    }

    pub(super) fn add_tree(&self, spans: &[Span], words: &[Word], tokens: &mut Vec<Token>) {
        let cues = Cue::all(words, &self.tagger.tag(words));
        let heads = self.parser.heads(&cues, BEAM);
        let arcs = Arcs::new(&cues, &heads);
        let base = tokens.len();
        tokens.extend((0..words.len()).map(|at| Token {
            span: spans[at],
            form: words[at].form,
            shape: words[at].shape,
            stem: words[at].stem,
            tag: cues[at].tag,
            class: cues[at].class,
            label: self.labeller.label(&arcs, at),
            parent: (base + heads[at]) as u32,
            first: (base + at) as u32,
            last: (base + at) as u32,
        }));
        // In a projective tree, a phrase's left edge comes through left dependents alone; likewise the right.
        let tree = &mut tokens[base..];
        for at in (0..heads.len()).filter(|&at| heads[at] > at) {
            tree[heads[at]].first = tree[heads[at]].first.min(tree[at].first);
        }
        for at in (0..heads.len()).rev().filter(|&at| heads[at] < at) {
            tree[heads[at]].last = tree[heads[at]].last.max(tree[at].last);
        }
    }
}
