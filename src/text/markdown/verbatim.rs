//! The blocks of Markdown that are not prose: code, tables and front matter. The models see each as one word.

use std::ops::Range;

use super::edit::Edit;
use crate::text::lines::line_ranges;
use crate::text::paragraphs::{is_marked_heading, list_marker};

/// Front matter has at most this many lines.
const LONGEST_FRONT_MATTER: usize = 100;

/// The run of backticks or tildes that opens a block of code.
fn fence(line: &str) -> Option<&str> {
    let line = line.trim();
    let mark = line.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let (run, rest) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    // A longer row of tildes is a rule.
    (run.len() >= 3 && !rest.contains(mark) && (mark == '`' || run.len() <= 4)).then_some(run)
}

fn is_table_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| "|-: \t".contains(c))
}

fn is_indented(line: &str) -> bool {
    line.starts_with("    ") || line.starts_with('\t')
}

/// The end of the `key: value` lines between two rules that open a text.
fn front_matter(text: &str) -> Option<usize> {
    let mut lines = line_ranges(text).take(LONGEST_FRONT_MATTER);
    let key = text[lines.next()?].trim_end().eq("---").then(|| text[lines.next()?].split_once(':'))??.0;
    let closing = lines.find(|line| text[line.clone()].trim_end() == "---")?;
    (!key.contains(' ')).then_some(closing.end)
}

pub fn blocks(text: &str) -> Vec<Edit> {
    let of = |line: &Range<usize>| &text[line.clone()];
    let is_blank = |line: &Range<usize>| of(line).trim().is_empty();
    // In plain prose, an indented paragraph is only a paragraph.
    let indents_code =
        line_ranges(text).any(|line| is_marked_heading(of(&line)) || fence(of(&line)).is_some());
    let block = |range: Range<usize>, replacement| Edit { range, replacement, opens: true };
    let mut blocks: Vec<Edit> =
        front_matter(text).map(|end| block(0..end, "\n\nMetadata\n\n")).into_iter().collect();
    let from = blocks.first().map_or(0, |front| front.range.end);
    let mut lines = line_ranges(text).skip_while(|line| line.start < from).peekable();
    let (mut follows_blank, mut is_in_list) = (true, false);
    while let Some(first) = lines.next() {
        let (line, mut end) = (of(&first), first.end);
        if let Some(fence) = fence(line) {
            let closes = |line: &Range<usize>| {
                self::fence(of(line)).is_some_and(|run| run.starts_with(fence) && run == of(line).trim())
            };
            blocks.push(block(
                first.start..lines.find(closes).map_or(text.len(), |last| last.end),
                "\n\nCode\n\n",
            ));
        } else if line.contains('|') && lines.peek().is_some_and(|next| is_table_rule(of(next))) {
            while let Some(row) = lines.next_if(|row| of(row).contains('|')) {
                end = row.end;
            }
            blocks.push(block(first.start..end, "\n\nTable\n\n"));
        } else if indents_code && follows_blank && !is_in_list && is_indented(line) && !is_blank(&first) {
            while let Some(more) = lines.next_if(|more| is_blank(more) || is_indented(of(more))) {
                end = more.end;
            }
            blocks.push(block(first.start..end, "\n\nCode\n\n"));
        } else if list_marker(line.trim_start()).is_some() {
            is_in_list = true;
        } else if follows_blank && line.starts_with(|c: char| !c.is_whitespace()) {
            is_in_list = false;
        }
        follows_blank = is_blank(&first);
    }
    blocks
}
