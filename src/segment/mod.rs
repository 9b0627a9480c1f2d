//! Splitting text into elementary discourse units.

mod crf;
mod features;
mod input;
mod maxent;
#[cfg(feature = "encoder")]
pub mod network;
mod result;
mod segmenter;
mod spade;
mod svm;
#[cfg(feature = "train")]
pub mod train;

pub use input::{Passage, Tokenised};
pub use result::{Boundary, Edu, edus, given_edus, sentence_edus};
pub use segmenter::Segmenter;
