//! Chats as lines of text: IRC logs, and `speaker: text` transcripts.

use super::Format;
use super::time::Clock;
use crate::error::{Error, Result};
use crate::graph::{Chat, Message};
use crate::limits;

/// A speaker's name has at most this many bytes and words.
const LONGEST_NAME: (usize, usize) = (60, 4);
/// How IRC clients mark joins, parts and other notices.
const NOTICES: [&str; 9] = ["===", "-!-", "***", "---", "-->", "<--", "--", "→", "←"];

/// Reads `source` as an IRC log or a transcript. For plain text, the commoner kind of line decides.
pub fn read(source: &str, format: Format) -> Result<Chat> {
    let lines = || {
        source
            .lines()
            .flat_map(|line| line.split('\r'))
            .enumerate()
            .filter(|(_, line)| !line.trim().is_empty())
    };
    let count = |message: fn(&str) -> Option<(&str, &str)>| {
        lines().take(200).filter(|(_, line)| message(stamp(line, &mut Clock::default()).1).is_some()).count()
    };
    let is_irc = format == Format::Irc || (format == Format::Text && count(irc_message) > count(spoken));
    let (mut messages, mut clock) = (Vec::<Message>::new(), Clock::default());
    for (at, line) in lines() {
        let (time, rest) = stamp(line, &mut clock);
        let message = if is_irc {
            irc_message(rest)
        } else {
            spoken(rest).filter(|_| !line.starts_with([' ', '\t']) || messages.is_empty() || time.is_some())
        };
        match (message, messages.last_mut()) {
            _ if is_irc && rest.split_whitespace().next().is_some_and(|word| NOTICES.contains(&word)) => {}
            (Some((speaker, text)), _) => {
                messages.push(Message { time, ..Message::new(speaker.trim(), text.trim()) })
            }
            (None, Some(last)) => {
                last.text.extend([if last.text.is_empty() { "" } else { "\n" }, line.trim()])
            }
            (None, None) => {
                let shape = if is_irc { "<nick> text" } else { "speaker: text" };
                return Err(Error::input(format!(
                    "line {} is not of the form \"{shape}\"; name any other format with --from",
                    at + 1
                )));
            }
        }
        limits::CHAT_UNITS.check(messages.len())?;
    }
    Chat::from_messages(messages)
}

/// The time that opens a line, bare or in brackets, and the rest of the line.
fn stamp<'a>(line: &'a str, clock: &mut Clock) -> (Option<f64>, &'a str) {
    let line = line.trim_start();
    let cuts: Vec<(&str, &str)> = match line.strip_prefix(['[', '(']) {
        Some(inside) => inside.split_once([']', ')']).into_iter().collect(),
        None if line.starts_with(|c: char| c.is_ascii_digit()) => {
            line.match_indices([' ', '\t']).take(3).map(|(at, _)| line.split_at(at)).collect()
        }
        None => Vec::new(),
    };
    let timed = cuts
        .into_iter()
        .rev()
        .filter(|cut| cut.0.contains(':'))
        .find_map(|(time, rest)| Some((clock.read(time).ok()?, rest)));
    timed.map_or((None, line), |(time, rest)| (Some(time), rest.trim_start()))
}

/// `<nick> text`, the action `* nick text`, or WeeChat's `nick<tab>text`.
fn irc_message(line: &str) -> Option<(&str, &str)> {
    let action = || line.strip_prefix('*')?.strip_prefix([' ', '\t'])?.trim_start().split_once(' ');
    let bracketed = line.strip_prefix('<').and_then(|rest| rest.split_once('>'));
    let (nick, text) =
        bracketed.or_else(action).or_else(|| line.split_once('\t').filter(|cut| !cut.0.ends_with(':')))?;
    let nick = nick.trim_start_matches([' ', '@', '+', '%', '~', '&']);
    (!nick.is_empty() && nick.len() <= LONGEST_NAME.0 && !nick.contains(char::is_whitespace))
        .then_some((nick, text))
}

/// `speaker: text`.
fn spoken(line: &str) -> Option<(&str, &str)> {
    let (speaker, text) = line.split_once(':')?;
    let is_name = speaker.len() <= LONGEST_NAME.0
        && speaker.split_whitespace().count() <= LONGEST_NAME.1
        && speaker.contains(char::is_alphanumeric)
        && !speaker.contains(['"', '{', '<', '?', '!']);
    let is_time_or_url =
        text.starts_with("//") || (speaker.ends_with(char::is_numeric) && text.starts_with(char::is_numeric));
    (is_name && !is_time_or_url).then_some((speaker, text))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(source: &str) -> Vec<String> {
        let chat = read(source, Format::Text).unwrap();
        chat.messages()
            .iter()
            .map(|message| format!("{:?} {}|{}", message.time, message.speaker, message.text))
            .collect()
    }

    #[test]
    fn reads_the_logs_of_usual_irc_clients() {
        let log = "--- Log opened\n[00:01] <ann> bo: hi\r\n=== cy has joined\n00:02:05 < bo> yo\n00:03  * bo waves\n1970-01-01 00:04:00\t@cy\thello";
        assert_eq!(
            shown(log),
            ["Some(60.0) ann|bo: hi", "Some(125.0) bo|yo", "Some(180.0) bo|waves", "Some(240.0) cy|hello"]
        );
    }

    #[test]
    fn a_transcript_line_without_a_speaker_carries_on_the_last_message() {
        let transcript = "Ann Lee: see\nhttps://a.example/x\nby 10:30\n  note: this\n\n[0:05] Bo: ok";
        assert_eq!(
            shown(transcript),
            ["None Ann Lee|see\nhttps://a.example/x\nby 10:30\nnote: this", "Some(300.0) Bo|ok"]
        );
    }

    #[test]
    fn prose_and_json_are_refused_with_the_line() {
        for source in ["\nJust some prose.", "\n{\"edus\": []}"] {
            assert!(
                read(source, Format::Text).unwrap_err().to_string().starts_with("line 2 is not of the form")
            );
        }
    }
}
