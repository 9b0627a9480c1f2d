//! Fuzzes the model loader, and every job on whatever it lets through. An input is a model file.

#![no_main]

mod file;
mod mutate;

use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use rhetor::Model;
use rhetor_fuzz::jobs;

fuzz_target!(|bytes: &[u8]| -> Corpus {
    // More damage seldom makes a refused file load, so only those that load are built upon.
    let Ok(model) = Model::from_bytes(&file::repaired(bytes)) else { return Corpus::Reject };
    jobs::run_all(&model);
    jobs::save_and_open(&model);
    Corpus::Keep
});

fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
    let mutated = mutate::mutated(&bytes[..size], seed);
    let size = mutated.len().min(most);
    bytes[..size].copy_from_slice(&mutated[..size]);
    size
});
