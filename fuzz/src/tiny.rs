//! The tiny models and inputs of the tests.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use rhetor::Model;

pub const NAMES: [&str; 7] = ["text", "chat", "thread", "grammar", "methods", "text-network", "chat-network"];

/// The bytes of each of [`NAMES`].
pub static FILES: LazyLock<[Vec<u8>; 7]> =
    LazyLock::new(|| NAMES.map(|name| std::fs::read(model_path(name)).unwrap()));

static MODELS: LazyLock<[Model; 7]> =
    LazyLock::new(|| FILES.each_ref().map(|file| Model::from_bytes(file).unwrap()));

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/data").join(name)
}

pub fn model_path(name: &str) -> PathBuf {
    data(&format!("models/{name}-v1.rhetor"))
}

pub fn model(name: &str) -> &'static Model {
    &MODELS[NAMES.iter().position(|&known| known == name).unwrap()]
}
