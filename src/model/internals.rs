//! Single stages, for the benchmarks to time beside their peers. Not part of the API.

use super::Model;
use crate::cancel::Cancel;
use crate::encoder::Input;
use crate::error::Result;
use crate::options::Job;
use crate::segment::network::Pieces;
use crate::text::Layout;

/// A text that is ready for a model's encoder.
pub struct Spelt<'a>(&'a Model, Input);

impl<'a> Spelt<'a> {
    /// Fails unless `model` has a text network.
    pub fn new(model: &'a Model, text: &str) -> Result<Self> {
        let (lexicon, cancel) = (model.section(&model.sections.lexicon, Job::Tree)?, Cancel::new());
        Ok(Self(
            model,
            Pieces::new(text, &Layout::new(text, None, &cancel)?, &lexicon.wordpiece, &cancel)?.input,
        ))
    }

    /// The pieces of each window, without the two that open and close it.
    pub fn windows(&self) -> Result<Vec<&[u32]>> {
        let network = self.0.section(&self.0.sections.text_network, Job::Tree)?;
        Ok(network.reader.transformer.windows(&self.1).map(|window| &self.1.pieces[window.read]).collect())
    }

    /// Runs the encoder, and returns the number of states that it made.
    pub fn encode(&self) -> Result<usize> {
        let (model, sections) = (self.0, &self.0.sections);
        let transformer = &model.section(&sections.text_network, Job::Tree)?.reader.transformer;
        Ok(transformer.encode(&self.1, model.section(&sections.lexicon, Job::Tree)?, &Cancel::new())?.len())
    }
}
