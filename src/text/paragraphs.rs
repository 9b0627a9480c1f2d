//! Paragraphs. A blank line ends one; a single line break is wrapping, except at list items and headings.

use unicode_normalization::char::is_combining_mark;

use super::Span;
use super::normal::is_invisible;

/// The longest line taken for an unmarked heading, in characters.
const LONGEST_HEADING: usize = 70;

/// The paragraphs of `text`: trimmed, in order, and together holding every non-blank character.
pub fn paragraphs(text: &str) -> Vec<Span> {
    let mut found = Vec::new();
    let mut block = Vec::new();
    let mut start = 0;
    for piece in text.split_inclusive(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}']) {
        let line = Span::new(start, start + piece.len()).trimmed(text);
        let second_half_of_crlf = piece == "\n" && text[..start].ends_with('\r');
        start += piece.len();
        if !line.is_empty() {
            block.push(line);
        }
        if (line.is_empty() && !second_half_of_crlf) || piece.ends_with(['\u{c}', '\u{2029}']) {
            split_block(text, &block, &mut found);
            block.clear();
        }
    }
    split_block(text, &block, &mut found);
    found
}

/// Splits a run of non-blank lines at its list items and headings.
fn split_block(text: &str, block: &[Span], found: &mut Vec<Span>) {
    let line = |at: usize| block[at].of(text).trim_start_matches(is_invisible);
    let width = (0..block.len()).map(|at| width_of(line(at))).max().unwrap_or(0);
    let items = (0..block.len()).filter(|&at| list_marker(line(at)).is_some()).count();
    let is_heading = |at: usize| {
        let stands_alone = at == 0 || ends_sentence(line(at - 1));
        is_marked_heading(line(at))
            || (stands_alone && at + 1 < block.len() && is_plain_heading(line(at), line(at + 1), width))
    };
    let mut first = 0;
    for next in 1..=block.len() {
        let last = next - 1;
        let ends = next == block.len()
            || is_rule(line(last))
            || (!is_rule(line(next)) && (is_heading(last) || is_heading(next)))
            || (list_marker(line(next)).is_some() && (items > 1 || line(last).ends_with(':')));
        if ends {
            found.push(Span::new(block[first].start(), block[last].end()));
            first = next;
        }
    }
}

/// Accents take no room, whether or not they are composed.
fn width_of(line: &str) -> usize {
    if line.is_ascii() { line.len() } else { line.chars().filter(|&c| !is_combining_mark(c)).count() }
}

/// Whether a stop ends the text, perhaps before closing quotes and brackets.
pub fn ends_sentence(line: &str) -> bool {
    line.trim_end_matches(['"', '\'', '”', '’', ')', ']', ' ', '\u{a0}']).ends_with(['.', '!', '?'])
}

/// The bullet, number or letter that makes a line a list's item.
pub fn list_marker(line: &str) -> Option<&str> {
    let (marker, _) = line.split_once(char::is_whitespace)?;
    let numbered = |label: &str| matches!(label.len(), 1..=3) && label.bytes().all(|b| b.is_ascii_digit());
    let lettered = |label: &str| matches!(label.as_bytes(), [b'a'..=b'z']);
    let is_marker = matches!(marker, "-" | "*" | "+" | "•" | "◦" | "▪" | "‣" | "·")
        || marker.strip_suffix('.').is_some_and(numbered)
        || marker
            .strip_suffix(')')
            .map(|label| label.trim_start_matches('('))
            .is_some_and(|label| numbered(label) || lettered(label));
    is_marker.then_some(marker)
}

pub fn is_marked_heading(line: &str) -> bool {
    line.starts_with('#') && line.trim_start_matches('#').starts_with(' ')
}

/// An underline or a horizontal rule.
pub fn is_rule(line: &str) -> bool {
    line.bytes().all(|b| b"=-_*~ ".contains(&b)) && line.bytes().filter(|&b| b != b' ').count() >= 3
}

/// A short, unpunctuated line that broke long before the margin, followed by a capital.
fn is_plain_heading(line: &str, next: &str, width: usize) -> bool {
    let length = width_of(line);
    let next_word = width_of(next.split(char::is_whitespace).next().unwrap_or(next));
    let last_word = line.rsplit(char::is_whitespace).next().unwrap_or(line);
    length <= LONGEST_HEADING
        && 4 * (length + 1 + next_word) < 3 * width
        && line.starts_with(|c: char| c.is_uppercase() || c.is_numeric())
        && line.trim_end_matches(is_combining_mark).ends_with(char::is_alphanumeric)
        && !matches!(last_word, "a" | "an" | "the" | "of" | "to" | "and" | "in" | "with" | "by" | "that")
        && next.starts_with(char::is_uppercase)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<&str> {
        paragraphs(text).into_iter().map(|span| span.of(text)).collect()
    }

    #[test]
    fn blank_lines_end_paragraphs_with_any_line_ending() {
        for end in ["\n", "\r\n", "\r"] {
            let text = format!("{end} One runs{end}on.{end} \t{end}{end}Two.{end}");
            assert_eq!(split(&text), [&format!("One runs{end}on."), "Two."]);
        }
        assert!(split(" \n\n ").is_empty());
    }

    #[test]
    fn list_items_are_paragraphs_and_may_wrap() {
        assert_eq!(
            split("Pack these:\n- a rope that\n  floats\n- a lamp\n1. Go.\n2) Return."),
            ["Pack these:", "- a rope that\n  floats", "- a lamp", "1. Go.", "2) Return."]
        );
    }

    #[test]
    fn headings_are_paragraphs() {
        assert_eq!(split("# Tides\nthe sea rises.\n## Moon"), ["# Tides", "the sea rises.", "## Moon"]);
        assert_eq!(split("Tides\n=====\nThe sea rises."), ["Tides\n=====", "The sea rises."]);
        assert_eq!(split("Tides\nThe sea rises twice a day."), ["Tides", "The sea rises twice a day."]);
    }

    #[test]
    fn wrapping_is_not_mistaken_for_structure() {
        for text in [
            "The harbour was first charted by Captain\nMarlow, who came back to it at the age of\n71. He stayed.",
            "It was cold\n- bitterly cold - all week.",
        ] {
            assert_eq!(split(text), [text]);
        }
    }
}
