//! One record of an input, and the ways to read it.

use std::fmt;

use super::encoding::Decoded;
use super::{Format, dis, json, ptb, rs3, transcript};
use crate::error::{Error, Result};
use crate::graph::{Chat, Graph};
use crate::options::{Options, Units};
use crate::segment::Passage;
use crate::syntax::phrases::Syntax;
use crate::thread::Thread;
use crate::tree::Document;

/// A record's `id`: a string, or any other JSON value, kept as it was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub(super) String);

impl From<&str> for Id {
    fn from(name: &str) -> Self {
        Self(serde_json::Value::from(name).to_string())
    }
}

impl fmt::Display for Id {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(serde_json::from_str::<String>(&self.0).as_deref().unwrap_or(&self.0))
    }
}

/// One record of an input. What it holds is read when it is asked for, so unused fields cannot fail.
#[derive(Debug)]
pub struct Record {
    pub(super) id: Option<Id>,
    pub(super) line: Option<usize>,
    pub(super) format: Format,
    pub(super) source: Result<String>,
    pub(super) warnings: Vec<String>,
}

impl Record {
    pub(super) fn new(format: Format, source: Result<Decoded>) -> Self {
        let warnings = source.iter().filter_map(|source| source.warning.clone()).collect();
        Self { id: None, line: None, format, source: source.map(|source| source.text), warnings }
    }

    /// What had to be guessed or passed over to read it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The record's own `id`.
    pub fn id(&self) -> Option<&Id> {
        self.id.as_ref()
    }

    /// The line on which it starts, from 1, in a format that holds several records.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    fn source(&self) -> Result<&str> {
        self.source.as_deref().map_err(Error::clone)
    }

    /// The record as input to a text job. It keeps its units if `options` ask for given units, or if it has
    /// nothing else.
    pub fn passage(&self, options: &Options) -> Result<Passage<'_>> {
        let given = options.units == Some(Units::Given);
        match self.format {
            Format::Text => Ok(self.source()?.into()),
            Format::Json => json::document::passage(self.source()?, given),
            Format::Ptb if given => Ok(Passage::of_sentences(&self.syntax()?)),
            Format::Ptb => Ok(self.syntax()?.text().to_owned().into()),
            _ => {
                let document = self.document()?;
                let units = given.then(|| document.edus().iter().map(|edu| edu.span()).collect());
                Ok(Passage { text: document.text().to_owned().into(), units })
            }
        }
    }

    /// The record with the units and the tree that it holds.
    pub fn document(&self) -> Result<Document> {
        match self.format {
            Format::Json => json::document::read(self.source()?),
            Format::Rs3 => rs3::read(self.source()?),
            Format::Dis => dis::read(self.source()?),
            other => Err(other.cannot("be read as units or a tree")),
        }
    }

    /// The record with the phrase-structure trees that it holds.
    pub fn syntax(&self) -> Result<Syntax> {
        match self.format {
            Format::Json => json::syntax::read(self.source()?),
            Format::Ptb => ptb::read(self.source()?),
            other => Err(other.cannot("be read as phrase-structure trees")),
        }
    }

    /// The record as input to the graph job. It keeps its links if `options` ask for that.
    pub fn chat(&self, options: &Options) -> Result<Chat> {
        match self.format {
            Format::Json => json::graph::read(self.source()?, options.keeps_links)
                .and_then(|(chat, links)| chat.with_links(links)),
            Format::Text | Format::Irc | Format::Transcript => transcript::read(self.source()?, self.format),
            other => Err(other.cannot("be read as a chat")),
        }
    }

    /// The record with the units and the links that it holds.
    pub fn graph(&self) -> Result<Graph> {
        let source = self.source()?;
        if self.format != Format::Json {
            return Err(self.format.cannot("be read as a graph"));
        }
        let (mut chat, links) = json::graph::read(source, true)?;
        chat.set_links(links)?;
        Ok(Graph::new(chat, None))
    }

    /// The record as input to the thread job. It keeps its parents if `options` ask for that.
    pub fn thread(&self, options: &Options) -> Result<Thread> {
        match (self.source()?, self.format) {
            (source, Format::Json) => json::thread::read(source, options.keeps_links),
            (_, other) => Err(other.cannot("be read as a thread; for JSON, use a .json file or --from json")),
        }
    }

    /// The record as a thread in which every post but the first has its parent.
    pub fn linked_thread(&self) -> Result<Thread> {
        let thread = self.thread(&Options::new().keep_links(true))?;
        thread.parents().map(|_| thread)
    }

    /// The JSON line that stands in for a record that failed.
    pub fn failure(id: Option<&Id>, error: &Error) -> String {
        let id = id.map_or("null", |id| &id.0);
        format!("{{\"id\":{id},\"error\":{}}}\n", serde_json::Value::from(error.to_string()))
    }
}
