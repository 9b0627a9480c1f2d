//! A text as the models should read it, without its Markdown, and the way back to the caller's offsets.

use std::borrow::Cow;

use super::Span;
use super::markdown::{self, Edit};

pub struct Plain<'a> {
    original: &'a str,
    text: Cow<'a, str>,
    /// In order, each with the offset in `text` at which its replacement ends.
    edits: Vec<(usize, Edit)>,
}

impl<'a> Plain<'a> {
    /// The text as it is.
    pub fn verbatim(original: &'a str) -> Self {
        Self { original, text: original.into(), edits: Vec::new() }
    }

    /// The text without its markup, unless that is all it has.
    pub fn new(original: &'a str) -> Self {
        let (mut text, mut edits, mut copied) = (String::new(), Vec::new(), 0);
        for edit in markdown::edits(original) {
            if let Some(between) = original.get(copied..edit.range.start) {
                text.extend([between, edit.replacement]);
                copied = edit.range.end;
                edits.push((text.len(), edit));
            }
        }
        if edits.is_empty() || (text.trim().is_empty() && original[copied..].trim().is_empty()) {
            return Self::verbatim(original);
        }
        Self { original, text: (text + &original[copied..]).into(), edits }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the caller's text has the word at `offset`, or the markup that opens it.
    fn start(&self, offset: usize) -> usize {
        let passed = self.edits.partition_point(|(end, _)| *end <= offset);
        let mut start = match (self.edits.get(passed), self.edits[..passed].last()) {
            (Some((end, edit)), _) if end - edit.replacement.len() <= offset => edit.range.start,
            (_, Some((end, edit))) => edit.range.end + (offset - end),
            _ => offset,
        };
        for (_, edit) in self.edits[..passed].iter().rev() {
            let is_next = self.original[edit.range.end..start].trim_end().is_empty();
            if !(edit.opens && is_next && edit.replacement.trim().is_empty()) {
                break;
            }
            start = edit.range.start;
        }
        start
    }

    /// The caller's spans for units that start at `starts` and cover the plain text. They cover the markup too.
    pub fn spans(&self, starts: impl Iterator<Item = usize>) -> Vec<Span> {
        let starts = starts.enumerate().map(|(unit, start)| if unit == 0 { 0 } else { self.start(start) });
        super::ranges(&starts.collect::<Vec<_>>(), self.original.len())
            .map(|range| Span::new(range.start, range.end).trimmed(self.original))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::paragraphs;

    /// Each paragraph as the models see it, and as the caller has it.
    fn seen(text: &str) -> Vec<(String, &str)> {
        let plain = Plain::new(text);
        let found = paragraphs(plain.text());
        let spans = plain.spans(found.iter().map(|paragraph| paragraph.start()));
        let pair = |(seen, had): (&Span, Span)| (super::super::one_line(seen.of(plain.text())), had.of(text));
        found.iter().zip(spans).map(pair).collect()
    }

    fn check(pairs: &[(&str, &str)], joint: &str) {
        for ending in ["\n", "\r\n", "\r"] {
            let want: Vec<_> = pairs.iter().map(|(seen, had)| (*seen, had.replace('\n', ending))).collect();
            let text =
                want.iter().map(|pair| &*pair.1).collect::<Vec<_>>().join(&joint.replace('\n', ending));
            let got = seen(&text);
            assert!(got.iter().map(|(a, b)| (&**a, *b)).eq(want.iter().map(|(a, b)| (*a, &**b))), "{got:?}");
        }
    }

    #[test]
    fn marks_stay_with_their_words_but_are_not_seen() {
        check(
            &[
                ("Tides", "# Tides #"),
                ("Take these:", "Take these:"),
                ("a rope that floats", "- a **rope** that\n  floats"),
                ("a map", "* [ ] a [map](https://a.example/x \"old\")"),
                ("Go by boat.", "1. *Go* by `boat`."),
            ],
            "\n",
        );
        check(
            &[
                ("Moon", "Moon\n===="),
                ("It pulls.", "It pulls.\n\n* * *"),
                ("So it does.", "> So it\n> does."),
            ],
            "\n\n",
        );
    }

    #[test]
    fn code_tables_and_front_matter_are_one_word_each() {
        check(
            &[
                ("Metadata", "---\ntitle: x\n---"),
                ("Run it:", "Run it:"),
                ("Code", "```sh\n# one. Two.\n\n- x\n```"),
                ("Table", "| a | b |\n|---|:-:|\n| 1 | 2 |"),
                ("Code", "~~~\nnever closed\n\nat all"),
            ],
            "\n",
        );
        check(&[("Use", "# Use"), ("Code", "a = 1\n\n    b = 2")], "\n\n    ");
    }

    #[test]
    fn prose_is_left_alone() {
        for text in [
            "    An indented start.\n\n    And another.",
            "It was cold\n- bitterly cold - all week, and 2 * 3 * 4 is snake_case_name.",
            "He was\n71. He stayed.",
            "***",
        ] {
            assert_eq!(Plain::new(text).text(), text);
        }
    }
}
