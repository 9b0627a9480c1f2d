//! A text's tokens, sentences and paragraphs, with a headed tree over each sentence.

use std::ops::Range;

use super::word::near;
use crate::learn::feature::{Atom, atom};
use crate::text::{Span, ranges};

/// A word, and the phrase that it heads. Indices count tokens from the start of the text.
/// The default stands for the absence of a word.
#[derive(Clone, Copy, Debug, Default)]
pub struct Token {
    pub span: Span,
    pub form: Atom,
    pub shape: Atom,
    pub stem: Atom,
    /// The Penn Treebank tag.
    pub tag: Atom,
    /// The tag's first two letters: `VB` for every verb, `NN` for every noun.
    pub class: Atom,
    /// The phrase's Universal Dependencies relation to its parent.
    pub label: Atom,
    /// The head of the parent phrase; its own index at the root.
    pub(super) parent: u32,
    pub(super) first: u32,
    pub(super) last: u32,
}

impl Token {
    /// The first token of the phrase.
    pub fn first(&self) -> usize {
        self.first as usize
    }

    /// The last token of the phrase.
    pub fn last(&self) -> usize {
        self.last as usize
    }

    pub fn is_verb(&self) -> bool {
        self.class == const { atom("VB") } || self.class == const { atom("MD") }
    }

    pub fn is_punctuation(&self) -> bool {
        self.label == const { atom("punct") }
    }

    /// A noun, an adjective, a number or a main verb.
    pub fn is_content(&self) -> bool {
        const NOMINAL: [Atom; 3] = [atom("NN"), atom("JJ"), atom("CD")];
        NOMINAL.contains(&self.class) || (self.is_verb() && !self.is_auxiliary())
    }

    pub fn is_auxiliary(&self) -> bool {
        const { [atom("aux"), atom("aux:pass"), atom("cop")] }.contains(&self.label)
    }

    pub fn is_subject(&self) -> bool {
        const { [atom("nsubj"), atom("nsubj:pass"), atom("csubj"), atom("expl")] }.contains(&self.label)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub tokens: Vec<Token>,
    /// The first token of each sentence.
    pub sentence_starts: Vec<usize>,
    /// The first token of each paragraph.
    pub paragraph_starts: Vec<usize>,
}

impl Analysis {
    pub fn sentences(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        ranges(&self.sentence_starts, self.tokens.len())
    }

    /// The head of the phrase above `token`'s, unless that is the whole sentence.
    pub fn parent(&self, token: usize) -> Option<usize> {
        Some(self.tokens[token].parent as usize).filter(|&parent| parent != token)
    }

    /// The heads of the phrases directly under `token`, left to right.
    pub fn children(&self, token: usize) -> impl Iterator<Item = usize> + '_ {
        let phrase = self.tokens[token].first()..=self.tokens[token].last();
        phrase.filter(move |&child| self.parent(child) == Some(token))
    }

    /// `token`, its parent, and so on up to the root.
    pub fn ancestors(&self, token: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        std::iter::successors(Some(token), |&token| self.parent(token))
    }

    /// The token at `index`, or the default for none.
    pub fn token(&self, index: Option<usize>) -> Token {
        index.map(|index| self.tokens[index]).unwrap_or_default()
    }

    /// The token `offset` places from `at`, or the default outside `within`.
    pub fn near(&self, within: &Range<usize>, at: usize, offset: isize) -> Token {
        near(&self.tokens[within.clone()], at - within.start, offset)
    }

    /// The first token that starts at or after byte `offset`.
    pub fn token_from(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.span.start() < offset)
    }

    /// The head of the largest phrase that leaves `stretch`, which must not be empty.
    pub fn head_of(&self, stretch: Range<usize>) -> usize {
        let leaves = |&token: &usize| self.parent(token).is_none_or(|parent| !stretch.contains(&parent));
        let size = |&token: &usize| {
            let phrase = &self.tokens[token];
            let inside = phrase.last().min(stretch.end - 1) - phrase.first().max(stretch.start);
            (!phrase.is_punctuation(), inside, std::cmp::Reverse(token))
        };
        stretch.clone().filter(leaves).max_by_key(size).unwrap_or(stretch.start)
    }
}
