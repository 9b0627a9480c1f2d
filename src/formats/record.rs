//! A stream of input records in any format, each of which may fail alone.

use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::json::{self, stream::Values};
use super::{Format, dis, glozz, ptb, rs3, transcript};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{Chat, Graph};
use crate::limits;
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
    id: Option<Id>,
    line: Option<usize>,
    format: Format,
    source: Result<String>,
}

impl Record {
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

/// The records of one input, read as they are needed.
pub struct Records<R>(Source<R>);

enum Source<R> {
    Whole(Option<R>, Format),
    Json(Values<R>),
    Converted(std::vec::IntoIter<Record>),
}

impl Records<BufReader<File>> {
    /// Reads a file as `format`.
    pub fn open(path: impl AsRef<Path>, format: Format) -> Result<Self> {
        let path = path.as_ref();
        let open = |path: &Path| File::open(path).map_err(|cause| Error::io(path, &cause));
        if format != Format::Glozz {
            return Ok(Self::new(BufReader::with_capacity(1 << 16, open(path)?), format));
        }
        let here = |error: Error| error.at(path.display());
        let (source, text) = (open(path)?, open(&glozz::text_path(path).map_err(here)?)?);
        let chats = whole(source, format)
            .and_then(|source| glozz::read(&source, &whole(text, Format::Text)?))
            .map_err(here)?;
        let record = |(at, chat): (usize, Chat)| {
            let id = format!("{}-{}", path.file_stem().unwrap_or_default().display(), at + 1);
            let source = json::graph::write(&Graph::new(chat, None), None);
            Record { id: Some(id.as_str().into()), line: None, format: Format::Json, source }
        };
        Ok(Self(Source::Converted(chats.into_iter().enumerate().map(record).collect::<Vec<_>>().into_iter())))
    }
}

impl<R: BufRead> Records<R> {
    /// Reads `input` as `format`.
    pub fn new(input: R, format: Format) -> Self {
        Self(if format == Format::Json {
            Source::Json(Values::new(input))
        } else {
            Source::Whole(Some(input), format)
        })
    }
}

impl<R: BufRead> Iterator for Records<R> {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        match &mut self.0 {
            Source::Whole(input, format) => {
                Some(Record { id: None, line: None, format: *format, source: whole(input.take()?, *format) })
            }
            Source::Converted(records) => records.next(),
            Source::Json(values) => {
                let (line, bytes) = values.next()?;
                let id = bytes.as_ref().ok().and_then(|bytes| json::id(bytes));
                Some(Record { id, line: Some(line), format: Format::Json, source: bytes.and_then(decode) })
            }
        }
    }
}

fn whole(input: impl Read, format: Format) -> Result<String> {
    let limit = if format == Format::Text { limits::TEXT_BYTES } else { limits::RECORD_BYTES };
    let mut bytes = Vec::new();
    let read = input.take(limit.most() as u64 + 1).read_to_end(&mut bytes);
    limit.check(read.map_err(|cause| Error::new(ErrorKind::Io, cause.to_string()))?)?;
    decode(bytes)
}

fn decode(bytes: Vec<u8>) -> Result<String> {
    let text = String::from_utf8(bytes).map_err(|cause| cause.utf8_error())?;
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}
