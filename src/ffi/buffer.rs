//! Text that the library made and the caller frees.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::handle::{free, lend};

/// UTF-8 text that the library wrote. Immutable. Free it with `rhetor_buffer_free`.
pub struct rhetor_buffer(String);

impl rhetor_buffer {
    pub(super) fn new(mut text: String) -> Self {
        text.push('\0');
        Self(text)
    }

    /// The text and its length, which leaves out the final NUL; an empty string for no buffer.
    pub(super) fn lend(buffer: Option<&Self>, length: Option<&mut MaybeUninit<size_t>>) -> *const c_char {
        let terminated = buffer.map_or("\0", |buffer| &buffer.0).as_bytes();
        lend(Some(&terminated[..terminated.len() - 1]), length);
        terminated.as_ptr().cast()
    }
}

/// The text, followed by a NUL that `*length` does not count. It lives as long as `buffer`.
/// `length` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_buffer_text(
    buffer: Option<&rhetor_buffer>,
    length: Option<&mut MaybeUninit<size_t>>,
) -> *const c_char {
    rhetor_buffer::lend(buffer, length)
}

/// Frees a buffer. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_buffer_free(buffer: Option<Box<rhetor_buffer>>) {
    free(buffer);
}
