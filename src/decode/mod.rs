//! Decoders: scores in, structure out.

pub mod chart;
pub mod cky;
pub mod inside;
