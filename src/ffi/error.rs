//! Statuses and error objects.

use std::ffi::CString;

use libc::c_char;

use super::handle::{c_string, free};
use crate::error::{Error, ErrorKind};

/// What a call came to: `RHETOR_OK`, or one of the `RHETOR_ERROR_` values. Later versions may add more.
pub type rhetor_status = i32;

/// Success.
pub const RHETOR_OK: rhetor_status = 0;
/// A NULL pointer, an unknown name or a number out of range.
pub const RHETOR_ERROR_ARGUMENT: rhetor_status = 1;
/// Text that is not valid UTF-8, or a file that is not valid in its encoding.
pub const RHETOR_ERROR_ENCODING: rhetor_status = 2;
/// A malformed record.
pub const RHETOR_ERROR_INPUT: rhetor_status = 3;
/// Input past a size limit.
pub const RHETOR_ERROR_LIMIT: rhetor_status = 4;
/// A model file that is damaged, foreign or too new.
pub const RHETOR_ERROR_MODEL: rhetor_status = 5;
/// The model, format or build cannot do what was asked.
pub const RHETOR_ERROR_UNSUPPORTED: rhetor_status = 6;
/// A file could not be read or written.
pub const RHETOR_ERROR_IO: rhetor_status = 7;
/// The call was cancelled.
pub const RHETOR_ERROR_CANCELLED: rhetor_status = 8;
/// A bug in rhetor, which was caught. Every handle is still usable.
pub const RHETOR_ERROR_INTERNAL: rhetor_status = 9;

/// Why a call failed. Immutable. Free it with `rhetor_error_free`.
pub struct rhetor_error {
    pub(super) status: rhetor_status,
    message: CString,
}

impl rhetor_error {
    pub(super) fn internal(cause: &str) -> Self {
        Self {
            status: RHETOR_ERROR_INTERNAL,
            message: c_string(&format!("internal error in rhetor: {cause}")),
        }
    }
}

impl From<Error> for rhetor_error {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Argument => RHETOR_ERROR_ARGUMENT,
            ErrorKind::Encoding => RHETOR_ERROR_ENCODING,
            ErrorKind::Input => RHETOR_ERROR_INPUT,
            ErrorKind::Limit => RHETOR_ERROR_LIMIT,
            ErrorKind::Model => RHETOR_ERROR_MODEL,
            ErrorKind::Unsupported => RHETOR_ERROR_UNSUPPORTED,
            ErrorKind::Io => RHETOR_ERROR_IO,
            ErrorKind::Cancelled => RHETOR_ERROR_CANCELLED,
        };
        Self { status, message: c_string(&error.to_string()) }
    }
}

/// A UTF-8 message that names the cause and the place. It lives as long as `error`. Empty for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_error_message(error: Option<&rhetor_error>) -> *const c_char {
    error.map_or(c"".as_ptr(), |error| error.message.as_ptr())
}

/// The status that the failed call returned. `RHETOR_OK` for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_error_status(error: Option<&rhetor_error>) -> rhetor_status {
    error.map_or(RHETOR_OK, |error| error.status)
}

/// Frees an error. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_error_free(error: Option<Box<rhetor_error>>) {
    free(error);
}
