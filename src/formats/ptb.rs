//! The bracketed trees of the Penn Treebank.

use super::outline::indent;
use crate::error::{Error, Result};
use crate::limits;
use crate::syntax::phrases::{Builder, Event, ROOT, Syntax};
use crate::text::{Span, one_line};

/// The tag of a trace or another element with no text.
const EMPTY: &str = "-NONE-";

/// Each bracket and each run of other characters that are not blank, with its line.
fn tokens(source: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(source.lines()).flat_map(|(number, line)| {
        let pieces = line.split_whitespace().flat_map(|run| run.split_inclusive(['(', ')']));
        let apart = pieces
            .flat_map(|piece| <[&str; 2]>::from(piece.split_at(piece.trim_end_matches(['(', ')']).len())));
        apart.filter(|token| !token.is_empty()).map(move |token| (number, token))
    })
}

/// The text is the words joined by spaces, with each tree as a paragraph. Empty elements are dropped.
pub fn read(source: &str) -> Result<Syntax> {
    let (mut builder, mut text, mut tokens) = (Builder::default(), String::new(), tokens(source).peekable());
    let (mut opened, mut gap) = (0, "");
    let is_name = |token: &(usize, &str)| !matches!(token.1, "(" | ")");
    while let Some((line, token)) = tokens.next() {
        let mut word = |builder: &mut Builder, word: &str, tag: &str| {
            text += std::mem::replace(&mut gap, " ");
            let start = text.len();
            text += &word.replace("-LRB-", "(").replace("-RRB-", ")");
            limits::TEXT_BYTES
                .check(text.len())
                .map(|()| builder.word(Span::new(start, text.len()), tag.into()))
        };
        match token {
            "(" => {
                opened = if builder.depth() == 0 { line } else { opened };
                let label = tokens.next_if(is_name).map_or(ROOT, |label| label.1);
                let first = tokens.next_if(is_name).map(|first| first.1);
                if let Some(only) = first.filter(|_| tokens.next_if(|next| next.1 == ")").is_some()) {
                    if label != EMPTY {
                        word(&mut builder, only, label)?;
                    }
                } else {
                    builder.open(label.into());
                    first.map(|first| word(&mut builder, first, "")).transpose()?;
                }
            }
            _ if builder.depth() == 0 => {
                let shown: String = token.chars().take(20).collect();
                return Err(Error::input(format!("line {line}: {shown:?} is outside any tree")));
            }
            ")" => builder.close(),
            bare => word(&mut builder, bare, "")?,
        }
        if builder.depth() == 0 && !text.is_empty() {
            gap = "\n\n";
        }
    }
    if builder.depth() > 0 {
        return Err(Error::input(format!("line {opened}: the tree that starts here is never closed")));
    }
    Ok(builder.finish(text))
}

fn escaped(text: &str) -> String {
    one_line(text).replace(' ', "_").replace('(', "-LRB-").replace(')', "-RRB-")
}

/// One tree a line; or, if it `is_indented`, one phrase a line.
pub fn write(syntax: &Syntax, is_indented: bool) -> String {
    let (mut out, mut depth, mut follows_phrase) = (String::new(), 0, false);
    syntax.walk(|event| {
        let starts_line = is_indented && (follows_phrase || matches!(event, Event::Open(_)));
        match event {
            Event::Close(_) => {}
            _ if depth == 0 => {}
            _ if starts_line => out.extend(["\n", indent(depth)]),
            _ => out.push(' '),
        }
        follows_phrase = matches!(event, Event::Close(_));
        match event {
            Event::Open(at) => {
                out += &format!("({}", escaped(&syntax.phrases()[at].label));
                depth += 1;
            }
            Event::Word(at) if syntax.words()[at].tag.is_empty() => out += &escaped(syntax.word_text(at)),
            Event::Word(at) => {
                out += &format!("({} {})", escaped(&syntax.words()[at].tag), escaped(syntax.word_text(at)))
            }
            Event::Close(_) => {
                depth -= 1;
                out += if depth == 0 { ")\n" } else { ")" };
            }
        }
    });
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn traces_are_dropped_and_the_rest_round_trips() {
        let syntax =
            read("( (S (NP-SBJ (-NONE- *))\r\n (VP (VB Go) (-LRB- -LRB-))) )\n(S (N a) and b)(UH Hi)")
                .unwrap();
        assert_eq!(syntax.text(), "Go (\n\na and b\n\nHi");
        let want = "(ROOT (S (VP (VB Go) (-LRB- -LRB-))))\n(S (N a) and b)\n(ROOT (UH Hi))\n";
        assert_eq!(write(&syntax, false), want);
        assert!(
            [false, true].iter().all(|&is_indented| read(&write(&syntax, is_indented)).unwrap() == syntax)
        );
    }

    #[test]
    fn faults_name_their_line() {
        assert_eq!(read("(S (N a))\n)").unwrap_err().to_string(), "line 2: \")\" is outside any tree");
        assert_eq!(
            read("\n(S\n(N a)").unwrap_err().to_string(),
            "line 2: the tree that starts here is never closed"
        );
    }
}
