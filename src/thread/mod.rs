//! The reply and topic trees of forum threads (Louis and Cohen 2015).

mod baselines;
mod conversation;
mod features;
mod keywords;
pub mod metric;
mod parser;
mod profile;
mod reply;
mod topics;
#[cfg(feature = "train")]
pub mod train;
mod types;

pub use parser::ThreadParser;
pub use types::{Branch, Post, Thread, ThreadTree, Topic};
