//! A small transformer in int8, and the layers that the jobs build on it. Nothing here knows about discourse.
//!
//! Each layer has a twin in `training/network`, with the same names for its weights.

mod attention;
mod context;
mod dense;
mod input;
mod lanes;
mod layer;
mod lexicon;
mod matrix;
mod pairing;
mod product;
mod tensors;
mod transformer;
mod vector;
#[cfg(target_arch = "x86_64")]
mod vnni;
mod wordpiece;

pub use context::{Context, Pooling};
pub use dense::{Dense, Readout};
pub use input::{Input, STYLES, Traits, style, traits};
#[cfg(feature = "train")]
pub use input::{MARK_VALUES, windows};
pub use lexicon::Lexicon;
pub use matrix::{Matrix, Rows};
pub use pairing::{Pairing, Sides, TraitTable};
#[cfg(feature = "internals")]
pub use product::multiply_in_cache;
pub use tensors::{Scope, Tensors};
pub use transformer::Transformer;
pub use vector::{add, add_scaled, gelu, vectorised};
pub use wordpiece::{Piece, WordPiece};
