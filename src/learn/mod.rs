//! Features, linear models and their training. Nothing here knows about discourse.

pub mod backoff;
#[cfg(any(feature = "encoder", feature = "train"))]
#[cfg_attr(not(feature = "encoder"), allow(dead_code, reason = "the SVM fits only odds"))]
pub mod blend;
pub mod chain;
pub mod classes;
pub mod cluster;
pub mod domains;
pub mod feature;
pub mod feature_map;
pub mod math;
pub mod random;
pub mod sparse;
pub mod svm;
mod table;
pub mod vector;
pub mod weights;

#[cfg(feature = "train")]
pub mod choice;
#[cfg(feature = "train")]
pub mod crf;
#[cfg(feature = "train")]
pub mod design;
#[cfg(feature = "train")]
pub mod lbfgs;
#[cfg(feature = "train")]
pub mod maxent;
#[cfg(feature = "train")]
pub mod perceptron;
#[cfg(feature = "train")]
pub mod run;
