//! Fuzzes the reader that `FUZZ_READER` names: a format, `grammar`, `treebank`, `wordnet` or `weights`.

#![no_main]

mod files;
mod grammar;
mod records;
mod training;
mod weights;

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;

static READER: LazyLock<String> =
    LazyLock::new(|| std::env::var("FUZZ_READER").expect("FUZZ_READER names the reader"));

fuzz_target!(|bytes: &[u8]| match READER.as_str() {
    "grammar" => grammar::read(&String::from_utf8_lossy(bytes)),
    "treebank" => training::treebank(&String::from_utf8_lossy(bytes)),
    "wordnet" => training::wordnet(bytes),
    "weights" => weights::read(bytes),
    format => records::read(bytes, format.parse().unwrap()),
});
