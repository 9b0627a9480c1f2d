//! The reply and topic trees of forum threads (Louis and Cohen 2015).

mod baselines;
mod conversation;
mod features;
mod input;
mod keywords;
pub mod metric;
mod parser;
mod profile;
mod reply;
mod result;
mod topics;
#[cfg(feature = "train")]
pub mod train;

pub use input::{Post, Thread};
pub use parser::ThreadParser;
pub use result::{Branch, ThreadTree, Topic};
