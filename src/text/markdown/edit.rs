//! One change that takes markup out of a text.

use std::ops::Range;

/// Some bytes of the caller's text, and what the models see in their place.
#[derive(Debug)]
pub struct Edit {
    pub range: Range<usize>,
    pub replacement: &'static str,
    /// Whether it belongs to the words after it, as a list's bullet does, or to those before.
    pub opens: bool,
}
