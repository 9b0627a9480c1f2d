//! Handing the library's own memory to the caller, and taking it back.

use std::ffi::CString;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::size_t;

pub fn boxed<T>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

pub fn free<T>(handle: Option<Box<T>>) {
    _ = catch_unwind(AssertUnwindSafe(|| drop(handle)));
}

/// Hands out a borrowed array: its length goes to `count`, and an empty one is NULL.
pub fn lend<T>(items: Option<&[T]>, count: Option<&mut MaybeUninit<size_t>>) -> *const T {
    let items = items.unwrap_or_default();
    if let Some(count) = count {
        count.write(items.len());
    }
    if items.is_empty() { std::ptr::null() } else { items.as_ptr() }
}

/// A C string, with any NUL inside `text` spelled out.
pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}
