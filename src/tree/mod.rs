//! RST trees: their types, the two-stage parser of CODRA (Joty, Carenini and Ng 2015), and their metrics.

mod blocks;
mod document;
mod intra;
mod labels;
pub mod metric;
mod multi;
#[cfg(feature = "encoder")]
pub mod network;
#[cfg(feature = "encoder")]
mod opinion;
mod parser;
mod parts;
#[cfg(feature = "train")]
pub mod train;

pub use document::{Child, Document, Node};
pub use labels::{Label, Nuclearity};
pub use parser::TreeParser;
