//! Training models. The same data and seed give the same bytes, on any number of threads.

mod graph;
mod text;
mod thread;

pub use graph::ChatData;
pub use text::{TextData, Treebank};
pub use thread::ThreadData;

use super::builtin::LENDER;
use super::{Corpus, Info, Model, Sections, file};
use crate::error::{Error, Result};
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
    borrows: bool,
    progress: Listener<'a>,
    warn: Box<dyn Fn(&str) + Sync + 'a>,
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
            borrows: false,
            warn: Box::new(|_| {}),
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

    /// Sets a listener that hears of data that training skips.
    #[must_use]
    pub fn warnings(mut self, listener: impl Fn(&str) + Sync + 'a) -> Self {
        self.warn = Box::new(listener);
        self
    }

    /// Makes a chat model's file name `text-fast` instead of holding a copy of its tagger, parser and segmenter.
    /// The file is then far smaller, but opens only in a build that has `text-fast`.
    #[must_use]
    pub fn borrow(mut self, borrows: bool) -> Self {
        self.borrows = borrows;
        self
    }

    /// The analyser and segmenter of the base model.
    fn borrowed_sections(&self, info: &mut Info) -> Result<Sections> {
        if self.borrows && self.base.is_some() {
            return Err(Error::argument(format!(
                "a model can borrow only from {LENDER}, not from another base"
            )));
        }
        let Sections { analyser, segmenter, .. } = self.borrow_base(info)?.sections;
        Ok(Sections {
            analyser,
            segmenter,
            lender: self.borrows.then(|| LENDER.to_owned().into()),
            ..Sections::default()
        })
    }

    fn run(&self) -> Run<'_> {
        Run { seed: self.seed, threads: self.threads, progress: &self.progress, warn: &self.warn }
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
        let base = self.base.clone().map_or_else(|| Model::builtin(LENDER), Ok)?;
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
