//! Reading files without a model.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::buffer::rhetor_buffer;
use super::call::make;
use super::document::rhetor_document;
use super::error::{rhetor_error, rhetor_status};
use super::format::{one_record, records, rhetor_format};
use super::options::{numbered, rhetor_options};
use super::run::rhetor_job;
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::options::Job;

/// Reads the units and the tree that a file's one record holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rhetor_document_read(
    record: *const c_char,
    length: size_t,
    format: rhetor_format,
    options: Option<&rhetor_options>,
    out: Option<&mut MaybeUninit<*mut rhetor_document>>,
    error: Option<&mut MaybeUninit<*mut rhetor_error>>,
) -> rhetor_status {
    make(out, error, || {
        // SAFETY: the caller vouches for `record`.
        let record = unsafe { one_record(Job::Tree, record, length, format, &rhetor_options::get(options)) }?;
        Ok(record.document()?.into())
    })
}

/// Reads every record of a file as the data of `job`, with its units, tree or links, and writes them as `to`. It
/// fails if any record does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rhetor_convert(
    job: rhetor_job,
    file: *const c_char,
    length: size_t,
    from: rhetor_format,
    to: rhetor_format,
    options: Option<&rhetor_options>,
    out: Option<&mut MaybeUninit<*mut rhetor_buffer>>,
    error: Option<&mut MaybeUninit<*mut rhetor_error>>,
) -> rhetor_status {
    make(out, error, || {
        let (job, to, options) = (
            numbered(Job::ALL, job, "job")?,
            numbered(Format::ALL, to, "format")?,
            rhetor_options::get(options),
        );
        // SAFETY: the caller vouches for `file`.
        let texts = unsafe { records(job, file, length, from, &options) }?.enumerate().map(|(at, record)| {
            options.cancel.check()?;
            if at > 0 && !to.holds_many() {
                return Err(Error::unsupported(format!("one {to} file holds one record; see rhetor_split")));
            }
            let written = record.convert(Some(job), to, record.id(), &options);
            written.map(|written| written.text).map_err(|error| record.place(error))
        });
        texts.collect::<Result<String>>().map(rhetor_buffer::new)
    })
}

/// Gives each record of a file, such as each thread of a mailbox, as one line of JSON input for `job`. A record
/// that cannot be read becomes `{"id", "error"}`, and fails in the call that it is passed to. The lines are UTF-8,
/// so pass them on with options that set no other encoding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rhetor_split(
    job: rhetor_job,
    file: *const c_char,
    length: size_t,
    from: rhetor_format,
    options: Option<&rhetor_options>,
    out: Option<&mut MaybeUninit<*mut rhetor_buffer>>,
    error: Option<&mut MaybeUninit<*mut rhetor_error>>,
) -> rhetor_status {
    make(out, error, || {
        let (job, options) = (numbered(Job::ALL, job, "job")?, rhetor_options::get(options));
        // SAFETY: the caller vouches for `file`.
        let records = unsafe { records(job, file, length, from, &options) }?;
        let lines = records.map(|record| options.cancel.check().map(|()| record.to_json(job, &options)));
        lines.collect::<Result<String>>().map(rhetor_buffer::new)
    })
}
