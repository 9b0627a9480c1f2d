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
use crate::options::{Job, Options};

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
/// STAC's Glozz annotations, which only the command line reads, since their text is in another file.
pub const RHETOR_FORMAT_GLOZZ: rhetor_format = 9;
/// An RST tree as dependencies, one unit a row.
pub const RHETOR_FORMAT_RSD: rhetor_format = 10;
/// DISRPT's tokens. Both spellings are read, and that of 2025 is written.
pub const RHETOR_FORMAT_TOK: rhetor_format = 11;
/// DISRPT's CoNLL-U. Both spellings are read, and that of 2025 is written.
pub const RHETOR_FORMAT_CONLLU: rhetor_format = 12;
/// DISRPT's tokens, written in the spelling of 2023.
pub const RHETOR_FORMAT_TOK_2023: rhetor_format = 13;
/// DISRPT's CoNLL-U, written in the spelling of 2023.
pub const RHETOR_FORMAT_CONLLU_2023: rhetor_format = 14;
/// A table of messages, with any usual separator. Read only.
pub const RHETOR_FORMAT_CSV: rhetor_format = 15;
/// A table of messages, separated by tabs. Read only.
pub const RHETOR_FORMAT_TSV: rhetor_format = 16;
/// The messages of a Slack export. Read only.
pub const RHETOR_FORMAT_SLACK: rhetor_format = 17;
/// The messages of a Discord export. Read only.
pub const RHETOR_FORMAT_DISCORD: rhetor_format = 18;
/// A mailbox, in which each thread is a record. Read only.
pub const RHETOR_FORMAT_MBOX: rhetor_format = 19;
/// One self-contained, interactive page. Written only.
pub const RHETOR_FORMAT_HTML: rhetor_format = 20;
/// A picture. Written only.
pub const RHETOR_FORMAT_SVG: rhetor_format = 21;
/// A graph for Graphviz. Written only.
pub const RHETOR_FORMAT_DOT: rhetor_format = 22;

/// The records in the caller's bytes.
///
/// # Safety
/// As for [`array`].
pub unsafe fn records<'a>(
    job: Job,
    file: *const c_char,
    length: size_t,
    format: rhetor_format,
    options: &Options,
) -> Result<Records<&'a [u8]>> {
    // SAFETY: the contract is the same.
    records_of(job, unsafe { array(file.cast(), length, limits::RECORD_BYTES, "file") }?, format, options)
}

fn records_of<'a>(
    job: Job,
    bytes: &'a [u8],
    format: rhetor_format,
    options: &Options,
) -> Result<Records<&'a [u8]>> {
    Ok(Records::new(bytes, numbered(Format::ALL, format, "format")?, options).for_job(job))
}

/// The one record in the caller's bytes.
///
/// # Safety
/// As for [`array`].
pub unsafe fn one_record(
    job: Job,
    record: *const c_char,
    length: size_t,
    format: rhetor_format,
    options: &Options,
) -> Result<Record> {
    // SAFETY: the contract is the same.
    one_record_of(
        job,
        unsafe { array(record.cast(), length, limits::RECORD_BYTES, "record") }?,
        format,
        options,
    )
}

pub fn one_record_of(job: Job, bytes: &[u8], format: rhetor_format, options: &Options) -> Result<Record> {
    let mut records = records_of(job, bytes, format, options)?;
    match (records.next(), records.next()) {
        (Some(record), None) => Ok(record),
        (first, _) => Err(Error::input(format!(
            "expected one record, but found {}",
            if first.is_some() { "several; see rhetor_split" } else { "none" }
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
            RHETOR_FORMAT_GLOZZ,
            RHETOR_FORMAT_RSD,
            RHETOR_FORMAT_TOK,
            RHETOR_FORMAT_CONLLU,
            RHETOR_FORMAT_TOK_2023,
            RHETOR_FORMAT_CONLLU_2023,
            RHETOR_FORMAT_CSV,
            RHETOR_FORMAT_TSV,
            RHETOR_FORMAT_SLACK,
            RHETOR_FORMAT_DISCORD,
            RHETOR_FORMAT_MBOX,
            RHETOR_FORMAT_HTML,
            RHETOR_FORMAT_SVG,
            RHETOR_FORMAT_DOT,
        ];
        assert_eq!(
            numbers.map(|number| numbered(Format::ALL, number, "").unwrap().name()).join(" "),
            "text outline json rs3 dis irc transcript ptb glozz rsd tok conllu tok-2023 conllu-2023 csv tsv slack \
             discord mbox html svg dot"
        );
    }
}
