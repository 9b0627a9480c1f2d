//! Fuzzes the C ABI. An input is a run of calls, which break every rule but one: a pointer that is not NULL is valid.

#![no_main]

mod arguments;
mod calls;
mod header;
mod results;

use libfuzzer_sys::fuzz_target;

const MOST_CALLS: usize = 24;

fuzz_target!(|bytes: &[u8]| {
    let mut caller = calls::Caller::new(bytes);
    for _ in 0..MOST_CALLS {
        if !caller.step() {
            break;
        }
    }
});
