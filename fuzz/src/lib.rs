//! What the fuzz targets share: the tiny models, the jobs to run on a model, and the guarantees of each result.

pub mod guarantees;
pub mod jobs;
pub mod tiny;
pub mod writers;
