//! Training models. The same data and seed give the same bytes, on any number of threads.

mod text;

pub use text::{TextData, Treebank};

use super::{Corpus, Info, Model, file};
use crate::error::Result;
use crate::learn::run::Run;
use crate::score::rounded;

type Listener<'a> = Box<dyn Fn(&str, f32) + Sync + 'a>;

/// The settings of a training run, with a method for each kind of model.
pub struct Trainer<'a> {
    name: String,
    seed: u64,
    threads: usize,
    corpora: Vec<Corpus>,
    base: Option<Model>,
    progress: Listener<'a>,
}

impl<'a> Trainer<'a> {
    /// Trains a model called `name`, with seed 1, on the caller's thread alone.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            seed: 1,
            threads: 1,
            corpora: Vec::new(),
            base: None,
            progress: Box::new(|_, _| {}),
        }
    }

    /// Sets the seed of every random choice.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets the most threads to use.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Records a source of the data, and its terms, in the model.
    #[must_use]
    pub fn credit(mut self, name: impl Into<String>, terms: impl Into<String>) -> Self {
        self.corpora.push(Corpus { name: name.into(), terms: terms.into() });
        self
    }

    /// Sets the model to borrow a tagger and parser from when there is no treebank. The default is `text-fast`.
    #[must_use]
    pub fn base(mut self, base: Model) -> Self {
        self.base = Some(base);
        self
    }

    /// Sets a listener that hears each stage's name and the share of it that is done, up to 1.
    #[must_use]
    pub fn progress(mut self, listener: impl Fn(&str, f32) + Sync + 'a) -> Self {
        self.progress = Box::new(listener);
        self
    }

    fn run(&self) -> Run<'_> {
        Run { seed: self.seed, threads: self.threads, progress: &self.progress }
    }

    fn info(&self) -> Info {
        let mut info = Info {
            name: self.name.clone(),
            format_version: file::VERSION,
            corpora: self.corpora.clone(),
            ..Info::default()
        };
        info.set("seed", self.seed);
        info
    }

    /// The base model, whose credits pass to `info`.
    fn borrow_base(&self, info: &mut Info) -> Result<Model> {
        let base = self.base.clone().map_or_else(|| Model::builtin("text-fast"), Ok)?;
        info.set("base", &base.info.name);
        info.corpora
            .extend(base.info.corpora.iter().filter(|corpus| !self.corpora.contains(corpus)).cloned());
        Ok(base)
    }
}

impl Info {
    fn set(&mut self, setting: &str, value: impl ToString) {
        self.settings.insert(setting.into(), value.to_string());
    }

    fn record(&mut self, name: impl Into<String>, score: f64) {
        self.dev_scores.insert(name.into(), rounded(score));
    }
}
