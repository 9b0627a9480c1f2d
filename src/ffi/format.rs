//! Formats, and the names that results hand out.

use std::collections::HashMap;
use std::ffi::CString;

use libc::{c_char, size_t};

use super::buffer::rhetor_buffer;
use super::call::{array, terminated};
use super::handle::c_string;
use super::options::numbered;
use crate::error::{Error, Result};
use crate::formats::{Format, Id, Record, Records};
use crate::limits;

/// One of the `RHETOR_FORMAT_` values.
pub type rhetor_format = i32;
/// Plain text. Read only.
pub const RHETOR_FORMAT_TEXT: rhetor_format = 1;
/// An indented outline for people. Written only.
pub const RHETOR_FORMAT_OUTLINE: rhetor_format = 2;
/// One JSON object, as the command line reads and writes it.
pub const RHETOR_FORMAT_JSON: rhetor_format = 3;
/// The XML of RSTTool and rstWeb.
pub const RHETOR_FORMAT_RS3: rhetor_format = 4;
/// The bracketed trees of the RST Discourse Treebank.
pub const RHETOR_FORMAT_DIS: rhetor_format = 5;
/// An IRC log. Read only.
pub const RHETOR_FORMAT_IRC: rhetor_format = 6;
/// A chat as "speaker: text" lines. Read only.
pub const RHETOR_FORMAT_TRANSCRIPT: rhetor_format = 7;
/// The bracketed phrase-structure trees of the Penn Treebank.
pub const RHETOR_FORMAT_PTB: rhetor_format = 8;

/// The one record in the caller's bytes.
///
/// # Safety
/// As for [`array`].
pub unsafe fn one_record(record: *const c_char, length: size_t, format: rhetor_format) -> Result<Record> {
    // SAFETY: the contract is the same.
    let bytes = unsafe { array(record.cast::<u8>(), length, limits::RECORD_BYTES, "record") }?;
    let mut records = Records::new(bytes, numbered(Format::ALL, format, "format")?, &Default::default());
    match (records.next(), records.next()) {
        (Some(record), None) => Ok(record),
        (first, _) => Err(Error::input(format!(
            "expected one record, but found {}",
            if first.is_some() { "several" } else { "none" }
        ))),
    }
}

/// Runs a result's writer with the caller's format and optional id.
///
/// # Safety
/// Unless it is NULL, `id` is NUL-terminated.
pub unsafe fn written(
    format: rhetor_format,
    id: *const c_char,
    write: impl FnOnce(Format, Option<&Id>) -> Result<String>,
) -> Result<rhetor_buffer> {
    // SAFETY: the caller vouches for `id`.
    let id = unsafe { terminated(id, "id") }.ok().map(|id| id.to_str().map(Id::from)).transpose()?;
    write(numbered(Format::ALL, format, "format")?, id.as_ref()).map(rhetor_buffer::new)
}

/// The C strings that one result's structs point to.
#[derive(Default)]
pub struct Names(HashMap<String, CString>);

impl Names {
    /// A pointer that stays valid as long as `self`, even if that moves.
    pub fn get(&mut self, name: &str) -> *const c_char {
        match self.0.get(name) {
            Some(known) => known.as_ptr(),
            None => self.0.entry(name.to_owned()).or_insert(c_string(name)).as_ptr(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn format_numbers_never_change() {
        let numbers = [
            RHETOR_FORMAT_TEXT,
            RHETOR_FORMAT_OUTLINE,
            RHETOR_FORMAT_JSON,
            RHETOR_FORMAT_RS3,
            RHETOR_FORMAT_DIS,
            RHETOR_FORMAT_IRC,
            RHETOR_FORMAT_TRANSCRIPT,
            RHETOR_FORMAT_PTB,
        ];
        assert_eq!(
            numbers.map(|number| numbered(Format::ALL, number, "").unwrap().name()),
            ["text", "outline", "json", "rs3", "dis", "irc", "transcript", "ptb"]
        );
    }
}
