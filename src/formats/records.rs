//! A stream of input records in any format, each of which may fail alone.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::encoding::{self, Decoded, Stream};
use super::json::{self, stream::Values};
use super::{Format, Record, glozz};
use crate::error::{Error, Result};
use crate::graph::{Chat, Graph};
use crate::limits;
use crate::options::Options;
use crate::reading::Reading;

/// The records of one input, read as they are needed.
pub struct Records<R> {
    source: Source<R>,
    format: Format,
    reading: Reading,
}

enum Source<R> {
    Unread(R),
    Json(Values<Stream<R>>),
    Listed(std::vec::IntoIter<Record>),
}

impl<R> Source<R> {
    fn listed(records: impl IntoIterator<Item = Record>) -> Self {
        Self::Listed(records.into_iter().collect::<Vec<_>>().into_iter())
    }
}

impl Records<BufReader<File>> {
    /// Reads a file as `format`.
    pub fn open(path: impl AsRef<Path>, format: Format, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        let open = |path: &Path| File::open(path).map_err(|cause| Error::io(path, &cause));
        if format != Format::Glozz {
            return Ok(Self::new(BufReader::with_capacity(1 << 16, open(path)?), format, options));
        }
        let (here, reading) = (|error: Error| error.at(path.display()), options.reading.clone());
        let (source, text) = (open(path)?, open(&glozz::text_path(path).map_err(here)?)?);
        let chats = whole(source, format, &reading)
            .and_then(|source| glozz::read(&source.text, &whole(text, Format::Text, &reading)?.text))
            .map_err(here)?;
        let record = |(at, chat): (usize, Chat)| {
            let id = format!("{}-{}", path.file_stem().unwrap_or_default().display(), at + 1);
            let source = json::graph::write(&Graph::new(chat, None), None);
            let source = source.map(|text| Decoded { text, warning: None });
            Record { id: Some(id.as_str().into()), ..Record::new(Format::Json, source) }
        };
        Ok(Self { source: Source::listed(chats.into_iter().enumerate().map(record)), format, reading })
    }
}

impl<R: BufRead> Records<R> {
    /// Reads `input` as `format`. Of the `options`, those count that say how to read a file.
    pub fn new(input: R, format: Format, options: &Options) -> Self {
        Self { source: Source::Unread(input), format, reading: options.reading.clone() }
    }

    fn start(&self, input: R) -> Result<Source<R>> {
        Ok(match self.format {
            Format::Json => Source::Json(Values::new(Stream::new(input, self.reading.encoding)?)),
            format => Source::listed([Record::new(format, whole(input, format, &self.reading))]),
        })
    }
}

impl<R: BufRead> Iterator for Records<R> {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        self.source = match std::mem::replace(&mut self.source, Source::listed([])) {
            Source::Unread(input) => self
                .start(input)
                .unwrap_or_else(|error| Source::listed([Record::new(self.format, Err(error))])),
            started => started,
        };
        match &mut self.source {
            Source::Unread(_) => None,
            Source::Listed(records) => records.next(),
            Source::Json(values) => {
                let (line, bytes) = values.next()?;
                let id = bytes.as_ref().ok().and_then(|bytes| json::id(bytes));
                let source = bytes.and_then(|bytes| values.input().decode(bytes));
                let id = id.or_else(|| json::id(source.as_ref().ok()?.text.as_bytes()));
                Some(Record { id, line: Some(line), ..Record::new(Format::Json, source) })
            }
        }
    }
}

fn whole(input: impl Read, format: Format, reading: &Reading) -> Result<Decoded> {
    let limit = if format == Format::Text { limits::TEXT_BYTES } else { limits::RECORD_BYTES };
    encoding::decode(encoding::bytes(input, limit)?, reading.encoding)
}
