//! Sentences, part-of-speech tags and dependency trees, as one headed tree for each sentence.

mod analyser;
mod analysis;
mod labeller;
mod parser;
mod splitter;
mod tagger;
mod word;

#[cfg(feature = "train")]
pub mod train;

pub use analyser::Analyser;
pub use analysis::{Analysis, Token};
pub use word::form_and_stem;
