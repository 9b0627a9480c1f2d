//! Finding Markdown in a text that may as well be plain prose.

mod edit;
mod verbatim;

use std::ops::Range;

pub use edit::Edit;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::lines::line_ranges;
use super::paragraphs::{is_marked_heading, is_rule, list_marker, paragraphs};

const BREAK: &str = "\n\n";
/// A longer paragraph is not searched for emphasis and links, which bounds the time and memory for them.
const LONGEST_INLINE: usize = 16 << 10;

/// What to take out of `text`, in order.
pub fn edits(text: &str) -> Vec<Edit> {
    let (mut edits, mut done) = (Vec::new(), 0);
    for block in verbatim::blocks(text) {
        prose(text, done..block.range.start, &mut edits);
        done = block.range.end;
        edits.push(block);
    }
    prose(text, done..text.len(), &mut edits);
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits
}

fn prose(text: &str, within: Range<usize>, edits: &mut Vec<Edit>) {
    for paragraph in paragraphs(&text[within.clone()]) {
        let (from, paragraph) =
            (edits.len(), within.start + paragraph.start()..within.start + paragraph.end());
        line_marks(&text[paragraph.clone()], edits);
        inline_marks(&text[paragraph.clone()], edits);
        for edit in &mut edits[from..] {
            edit.range = paragraph.start + edit.range.start..paragraph.start + edit.range.end;
        }
    }
}

/// The marks of headings, rules, quotations and list items.
fn line_marks(paragraph: &str, edits: &mut Vec<Edit>) {
    let is_quoted = paragraph.starts_with("> ");
    for range in line_ranges(paragraph) {
        let (line, is_first) = (paragraph[range.clone()].trim_end(), range.start == 0);
        let end = range.start + line.len();
        let unquoted = line.trim_start_matches(|c: char| c.is_whitespace() || (is_quoted && c == '>'));
        if is_rule(unquoted) {
            edits.push(Edit { range: range.start..end, replacement: BREAK, opens: false });
            continue;
        }
        let is_heading = is_marked_heading(unquoted);
        let marker = match list_marker(unquoted) {
            _ if is_heading => unquoted.len() - unquoted.trim_start_matches('#').len(),
            // A letter in brackets is no Markdown, and a quotation's lists are not paragraphs of their own.
            Some(marker) if (is_first || is_quoted) && !marker.contains(char::is_alphabetic) => marker.len(),
            _ => 0,
        };
        let content = unquoted[marker..].trim_start();
        let unticked = ["[ ] ", "[x] ", "[X] "].iter().find_map(|box_| content.strip_prefix(box_));
        let content = unticked.filter(|_| marker > 0).unwrap_or(content);
        if marker > 0 || (is_quoted && content.len() < line.len()) {
            let replacement = if marker > 0 || is_first { BREAK } else { "" };
            edits.push(Edit {
                range: range.start..end - content.len(),
                replacement,
                opens: !content.is_empty(),
            });
        }
        if is_heading {
            let title = Some(content.trim_end_matches('#')).filter(|title| title.ends_with(' '));
            let closing = content.len() - title.unwrap_or(content).len();
            edits.push(Edit { range: end - closing..end, replacement: BREAK, opens: false });
        }
    }
}

/// The marks of emphasis, code spans and links, with each link's target.
fn inline_marks(paragraph: &str, edits: &mut Vec<Edit>) {
    let has_marks = memchr::memchr3(b'*', b'_', b'`', paragraph.as_bytes()).is_some()
        || paragraph.contains("](")
        || paragraph.contains("~~");
    if !has_marks || paragraph.len() > LONGEST_INLINE {
        return;
    }
    let mut mark = |range: Range<usize>, opens| edits.push(Edit { range, replacement: "", opens });
    // What lies between one event and the next, at the edge of an element, is that element's mark.
    let (mut opened, mut reached) = (None, 0);
    for (event, range) in Parser::new_ext(paragraph, Options::ENABLE_STRIKETHROUGH).into_offset_iter() {
        let is_end = matches!(event, Event::End(_));
        if let Some(start) = opened.take() {
            reached = if is_end { start } else { range.start };
            mark(start..reached, true);
        }
        match event {
            Event::Start(
                Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. } | Tag::Image { .. },
            ) => {
                opened = Some(range.start);
            }
            Event::End(
                TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image,
            ) => {
                mark(reached.min(range.end)..range.end, false);
            }
            // Two backticks before a word are an opening quotation mark in treebanks and TeX.
            Event::Code(_) if !paragraph[range.clone()].starts_with("``") => {
                mark(range.start..range.start + 1, true);
                mark(range.end - 1..range.end, false);
            }
            _ => {}
        }
        if opened.is_none() {
            reached = range.end;
        }
    }
}
