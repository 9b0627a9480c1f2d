//! Decoders: scores in, structure out.

pub mod arborescence;
pub mod chart;
pub mod cky;
pub mod grammar;
pub mod inside;
pub mod lcfrs;
