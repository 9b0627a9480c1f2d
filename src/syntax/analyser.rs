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
use crate::text::{Span, paragraphs, ranges, tokenise_while};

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
            tokenise_while(text, paragraph, &mut spans, || cancel.check().is_ok());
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
                tokenise_while(text, unit, &mut spans, || cancel.check().is_ok());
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
        cancel.check()?;
        let words = spans.iter().map(|span| cancel.check().map(|()| Word::new(span.of(text))));
        let words = words.collect::<Result<Vec<Word>>>()?;
        let scores = self.splitter.scores(Paragraph { spans, words: &words }, cancel)?;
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

    /// The first two tags of a few tokens, and the first subject among them. The parse is greedy, and is skipped
    /// where a pronoun opens, or there is no verb or nothing that could be its subject.
    pub fn subject(&self, text: &str, spans: &[Span]) -> ([Atom; 2], Option<usize>) {
        const PRONOUNS: [Atom; 7] =
            [atom("i"), atom("you"), atom("he"), atom("she"), atom("it"), atom("we"), atom("they")];
        const NOMINAL: [Atom; 5] = [atom("NN"), atom("PR"), atom("DT"), atom("WP"), atom("EX")];
        let words: Vec<Word> = spans.iter().map(|span| Word::new(span.of(text))).collect();
        let opens_with_pronoun = words.len() > 1 && PRONOUNS.contains(&words[0].form);
        let tags = self.tagger.tag(&words, if opens_with_pronoun { 2 } else { words.len() });
        let firsts = [0, 1].map(|at| tags.get(at).map_or(0, |tag| tag.name));
        let has_verb = tags.iter().any(|tag| const { [atom("VB"), atom("MD")] }.contains(&tag.class));
        let has_candidate = tags.iter().rev().skip(1).any(|tag| NOMINAL.contains(&tag.class));
        if opens_with_pronoun || !has_verb || !has_candidate {
            return (firsts, opens_with_pronoun.then_some(0));
        }
        let cues = Cue::all(&words, &tags);
        let heads = self.parser.heads(&cues, 1);
        let is_subject = |&word: &usize| {
            let modifies_noun =
                cues[heads[word]].class == const { atom("NN") } && cues[word].tag != const { atom("PRP") };
            let label = || self.labeller.label(&Arcs::new(&cues, &heads), word);
            NOMINAL.contains(&cues[word].class)
                && heads[word] > word
                && !modifies_noun
                && Token { label: label(), ..Token::default() }.is_subject()
        };
        (firsts, (0..cues.len()).find(is_subject))
    }

    pub(super) fn add_tree(&self, spans: &[Span], words: &[Word], tokens: &mut Vec<Token>) {
        let cues = Cue::all(words, &self.tagger.tag(words, words.len()));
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
