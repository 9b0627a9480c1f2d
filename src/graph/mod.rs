//! Discourse graphs over multi-party chat (Afantenos, Kow, Asher and Perret 2015).

mod decoders;
mod features;
mod input;
pub mod metric;
#[cfg(feature = "encoder")]
pub mod network;
mod parser;
mod profile;
mod relations;
mod result;
mod rivals;
#[cfg(feature = "train")]
pub mod train;

pub use input::{Chat, Link, Message, Unit};
pub use parser::GraphParser;
pub use result::Graph;
