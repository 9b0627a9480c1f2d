//! Taking a record's bytes from a stream, within a limit.

use std::io::{self, BufRead};

use super::Id;
use crate::error::Result;
use crate::limits::Limit;

/// One record of a stream, not yet decoded.
pub struct Piece {
    /// The line on which it starts, from 1.
    pub line: usize,
    pub id: Option<Id>,
    pub bytes: Result<Vec<u8>>,
}

/// The bytes that are ready; none at the end of the input.
pub fn fill(input: &mut impl BufRead) -> io::Result<&[u8]> {
    loop {
        match input.fill_buf() {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
            // Asking again at the end would make a terminal wait for more.
            Ok([]) => return Ok(&[]),
            Ok(_) => break,
        }
    }
    input.fill_buf()
}

/// Adds `more` to `bytes`, which never take more memory than `limit`.
pub fn append(bytes: &mut Vec<u8>, more: &[u8], limit: Limit) -> Result<()> {
    let length = bytes.len() + more.len();
    limit.check(length)?;
    if length > bytes.capacity() {
        bytes.reserve_exact(length.max(2 * bytes.capacity()).min(limit.most()) - bytes.len());
    }
    bytes.extend_from_slice(more);
    Ok(())
}
