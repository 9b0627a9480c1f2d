//! BERT's uncased WordPiece tokeniser, with each piece's place in the text.
//!
//! A text that spells a special piece, such as `[SEP]`, is read as ordinary text.

use std::collections::HashMap;

use unicode_normalization::char::decompose_canonical;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::error::{Error, Result};
use crate::text::Span;

/// A longer word is one unknown piece.
const LONGEST_WORD: usize = 100;
const CONTINUES: &str = "##";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub id: u32,
    pub span: Span,
}

pub struct WordPiece {
    /// The pieces that open a word, and those that continue one.
    ids: [HashMap<Box<str>, u32>; 2],
    /// The most characters in a piece.
    longest: usize,
    pub unknown: u32,
    /// The pieces that open and close a window.
    pub open: u32,
    pub close: u32,
}

/// A word as it is looked up: in lower case and without accents.
#[derive(Default)]
struct Word {
    spelling: String,
    /// Where each character starts in `spelling`, and the bytes of the text that it came from.
    characters: Vec<(usize, Span)>,
}

impl Word {
    /// Past the longest length, only the word's end is kept up.
    fn push(&mut self, character: char, source: Span) {
        if let Some(last) = self.characters.get_mut(LONGEST_WORD) {
            last.1 = source;
        } else {
            self.characters.push((self.spelling.len(), source));
            self.spelling.push(character);
        }
    }

    fn spelling(&self, from: usize, to: usize) -> &str {
        &self.spelling
            [self.characters[from].0..self.characters.get(to).map_or(self.spelling.len(), |next| next.0)]
    }

    fn span(&self, from: usize, to: usize) -> Span {
        Span::new(self.characters[from].1.start(), self.characters[to - 1].1.end())
    }
}

fn is_dropped(c: char) -> bool {
    use GeneralCategory::{Format, PrivateUse};
    if c.is_control() {
        return !matches!(c, '\t' | '\n' | '\r');
    }
    !c.is_ascii() && (c == '\u{fffd}' || matches!(c.general_category(), Format | PrivateUse))
}

/// Punctuation and Chinese characters are words of their own.
fn stands_alone(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_punctuation();
    }
    let is_chinese = matches!(u32::from(c),
        0x3400..=0x4dbf | 0x4e00..=0x9fff | 0xf900..=0xfaff | 0x20000..=0x2a6df | 0x2a700..=0x2ceaf | 0x2f800..=0x2fa1f);
    is_chinese || c.general_category_group() == GeneralCategoryGroup::Punctuation
}

impl WordPiece {
    /// Reads a `vocab.txt`, which has one piece a line.
    pub fn new(vocabulary: &str) -> Result<Self> {
        let (mut ids, mut longest) = ([HashMap::new(), HashMap::new()], 0);
        for (id, line) in (0..).zip(vocabulary.lines()) {
            let rest = line.strip_prefix(CONTINUES);
            ids[usize::from(rest.is_some())].insert(Box::from(rest.unwrap_or(line)), id);
            longest = longest.max(line.chars().count());
        }
        let special = |name: &str| {
            ids[0]
                .get(name)
                .copied()
                .ok_or_else(|| Error::input(format!("the vocabulary has no line {name}")))
        };
        Ok(Self {
            unknown: special("[UNK]")?,
            open: special("[CLS]")?,
            close: special("[SEP]")?,
            ids,
            longest,
        })
    }

    /// Appends the pieces of the part of `text` that `span` covers.
    pub fn split(&self, text: &str, span: Span, out: &mut Vec<Piece>) {
        let mut word = Word::default();
        for (at, c) in span.of(text).char_indices().filter(|&(_, c)| !is_dropped(c)) {
            let source = Span::new(span.start() + at, span.start() + at + c.len_utf8());
            let mut add = |c: char| {
                if c.is_whitespace() || stands_alone(c) {
                    self.finish(&mut word, out);
                }
                if !c.is_whitespace() {
                    c.to_lowercase().for_each(|lower| word.push(lower, source));
                }
                if stands_alone(c) {
                    self.finish(&mut word, out);
                }
            };
            decompose_canonical(c, |part| {
                if part.is_ascii() || part.general_category() != GeneralCategory::NonspacingMark {
                    add(part);
                }
            });
        }
        self.finish(&mut word, out);
    }

    /// Cuts `word` into its longest pieces from the left, and empties it.
    fn finish(&self, word: &mut Word, out: &mut Vec<Piece>) {
        let (length, before, mut from) = (word.characters.len(), out.len(), 0);
        while from < length {
            let piece =
                |to: usize| Some((to, *self.ids[usize::from(from > 0)].get(word.spelling(from, to))?));
            let ends = (from + 1..=length.min(from + self.longest)).rev();
            let Some((to, id)) = ends.filter(|_| length <= LONGEST_WORD).find_map(piece) else {
                out.truncate(before);
                out.push(Piece { id: self.unknown, span: word.span(0, length) });
                break;
            };
            out.push(Piece { id, span: word.span(from, to) });
            from = to;
        }
        word.spelling.clear();
        word.characters.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VOCABULARY: &str =
        "[UNK]\n[CLS]\n[SEP]\nun\n##tie\n##t\n##d\nzoe\n'\ns\n\u{2014}\n\u{5c71}\na\n##a";

    fn pieces(text: &str) -> Vec<(u32, &str)> {
        let mut out = Vec::new();
        WordPiece::new(VOCABULARY).unwrap().split(text, Span::new(0, text.len()), &mut out);
        out.iter().map(|piece| (piece.id, piece.span.of(text))).collect()
    }

    #[test]
    fn takes_the_longest_pieces_and_keeps_their_places() {
        assert_eq!(
            pieces("Zo\u{eb}'s\u{a0}UN\u{200b}tied\u{2014}\u{5c71}\u{5c71}"),
            [
                (7, "Zo\u{eb}"),
                (8, "'"),
                (9, "s"),
                (3, "UN"),
                (4, "tie"),
                (6, "d"),
                (10, "\u{2014}"),
                (11, "\u{5c71}"),
                (11, "\u{5c71}")
            ]
        );
    }

    #[test]
    fn a_word_that_cannot_be_spelt_or_is_too_long_is_one_unknown_piece() {
        assert_eq!(pieces("untiex un"), [(0, "untiex"), (3, "un")]);
        assert_eq!(pieces(&"a".repeat(100)).len(), 100);
        assert_eq!(pieces(&"a".repeat(150)), [(0, &*"a".repeat(150))]);
    }

    #[test]
    fn a_vocabulary_needs_its_special_pieces() {
        assert_eq!(
            WordPiece::new("[UNK]\n[SEP]").err().unwrap().to_string(),
            "the vocabulary has no line [CLS]"
        );
    }
}
