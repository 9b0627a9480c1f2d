//! The plain struct in which chats and threads go in and come out.

use libc::size_t;

use super::call::{array, rhetor_str};
use crate::error::Result;
use crate::graph::Message;
use crate::limits;

/// A message of a chat, or a post of a thread.
#[repr(C)]
pub struct rhetor_message {
    /// Who wrote it; empty if that is not known.
    pub speaker: rhetor_str,
    /// What they wrote.
    pub text: rhetor_str,
    /// When, in seconds from any fixed moment. It counts only if `has_time` is not 0.
    pub time: f64,
    /// Whether there is a time.
    pub has_time: i32,
}

impl rhetor_message {
    /// # Safety
    /// Its strings are valid as [`rhetor_str`] says.
    pub(super) unsafe fn read(&self) -> Result<Message> {
        // SAFETY: the contract is the same.
        let message = unsafe { Message::new(self.speaker.read("speaker")?, self.text.read("text")?) };
        Ok(if self.has_time == 0 { message } else { message.at(self.time) })
    }

    pub(super) fn lend(speaker: &str, text: &str, time: Option<f64>) -> Self {
        Self {
            speaker: speaker.into(),
            text: text.into(),
            time: time.unwrap_or(0.0),
            has_time: time.is_some().into(),
        }
    }
}

/// The caller's messages. Their total size is checked before any is copied.
///
/// # Safety
/// As for [`array`], and for [`rhetor_message::read`] on each.
pub(super) unsafe fn messages(
    items: *const rhetor_message,
    count: size_t,
    limit: limits::Limit,
    name: &str,
) -> Result<Vec<Message>> {
    // SAFETY: the contract is the same.
    let items = unsafe { array(items, count, limit, name) }?;
    let lengths = items.iter().flat_map(|item| [item.speaker.length, item.text.length]);
    limits::TEXT_BYTES.check(lengths.fold(0, usize::saturating_add))?;
    let read = |(at, item): (usize, &rhetor_message)| {
        // SAFETY: likewise.
        unsafe { item.read() }.map_err(|error| error.at(format_args!("{name}[{at}]")))
    };
    items.iter().enumerate().map(read).collect()
}
