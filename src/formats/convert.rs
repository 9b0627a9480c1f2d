//! Records from one format to another, without a model.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{Format, Id, Record, json};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::options::{Job, Options};

/// A result as text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The result in the format that was asked for.
    pub text: String,
    /// What was odd about the input.
    pub warnings: Vec<String>,
}

/// The fields that tell one job's JSON from another's.
#[derive(Deserialize)]
struct Shape<'a> {
    posts: Option<IgnoredAny>,
    messages: Option<IgnoredAny>,
    phrases: Option<IgnoredAny>,
    #[serde(borrow)]
    edus: Option<&'a serde_json::value::RawValue>,
}

#[derive(Serialize)]
struct TextOut<'a> {
    text: &'a str,
}

impl Record {
    /// What the record holds, with its units, tree or links, written in `format` under `id`. It is read as the
    /// data of `job`, or else of the job that its format or its fields suggest.
    pub fn convert(
        &self,
        job: Option<Job>,
        format: Format,
        id: Option<&Id>,
        options: &Options,
    ) -> Result<Written> {
        let (options, mut warnings) = (options.clone().keep_links(true), self.warnings().to_vec());
        let (is_json, is_raw) = (format == Format::Json, self.is_raw_text()?);
        let text = match job.map_or_else(|| self.suggested_job(), Ok)? {
            Job::Segment | Job::Tree | Job::Syntax if is_raw && is_json => {
                json::line(id, &TextOut { text: self.passage(&options)?.text() })
            }
            Job::Segment | Job::Tree if is_raw => Err(Error::unsupported(
                "plain text has no units to convert; run `rhetor segment` or `rhetor tree`",
            )),
            Job::Segment | Job::Tree => {
                let document = self.document()?;
                warnings.extend_from_slice(document.warnings());
                document.write(format, id)
            }
            Job::Syntax => self.syntax()?.write(format, id),
            Job::Graph if is_json && self.format != Format::Json => {
                json::graph::write_input(&self.chat(&options)?, id)
            }
            Job::Graph if self.format != Format::Json => {
                Graph::new(self.chat(&options)?, None).write(format, id)
            }
            Job::Graph => self.graph()?.write(format, id),
            Job::Thread if is_json => json::thread::write_input(&self.thread(&options)?, id),
            Job::Thread => Err(Error::unsupported(
                "a thread converts only to JSON; `rhetor thread --keep-links` writes the other formats",
            )),
        };
        Ok(Written { text: text?, warnings })
    }

    /// The record as one line of JSON input for `job`, or as the [`failure`](Self::failure) that stands in for it.
    pub fn to_json(&self, job: Job, options: &Options) -> String {
        let line = match self.format {
            // A line break in JSON is only spacing.
            Format::Json => self.source().map(|source| source.replace(['\n', '\r'], " ") + "\n"),
            Format::Ptb => {
                self.convert(Some(Job::Syntax), Format::Json, self.id(), options).map(|written| written.text)
            }
            _ => self.convert(Some(job), Format::Json, self.id(), options).map(|written| written.text),
        };
        line.unwrap_or_else(|error| Self::failure(self.id(), &error))
    }

    fn shape(&self) -> Result<Option<Shape<'_>>> {
        (self.format == Format::Json).then(|| json::parse(self.source()?)).transpose()
    }

    fn is_raw_text(&self) -> Result<bool> {
        let has_nothing = |shape: Shape| shape.edus.is_none() && shape.phrases.is_none();
        Ok(self.format == Format::Text || self.shape()?.is_some_and(has_nothing))
    }

    fn suggested_job(&self) -> Result<Job> {
        Ok(match (self.native_job(), self.shape()?) {
            (Some(job), _) => job,
            (_, Some(Shape { posts: Some(_), .. })) => Job::Thread,
            (_, Some(Shape { phrases: Some(_), .. })) => Job::Syntax,
            (_, Some(Shape { messages, edus, .. }))
                if messages.is_some() || edus.is_some_and(json::has_speakers) =>
            {
                Job::Graph
            }
            _ if self.format == Format::Ptb => Job::Syntax,
            _ if self.format.is_read_by(Job::Tree) => Job::Tree,
            _ => Job::Graph,
        })
    }
}
