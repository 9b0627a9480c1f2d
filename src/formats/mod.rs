//! Readers and writers, one file a format.

mod assemble;
#[cfg(feature = "train")]
pub mod conllu;
mod dis;
mod json;
mod outline;
mod record;
mod rs3;
mod xml;

use std::path::Path;

pub use record::{Id, Record, Records};

use crate::error::{Error, Result};
use crate::options::{Job, named};
use crate::tree::Document;

named! {
    /// A file format.
    Format as "format" {
        /// Plain text. Read only.
        Text = "text",
        /// An indented outline for people. Written only.
        Outline = "outline",
        /// JSON: written one object a line; read as that, as an array or as one object.
        Json = "json",
        /// RSTTool's and rstWeb's XML. `.rs4` is read as this, without its signals and secondary edges.
        Rs3 = "rs3",
        /// The bracketed trees of the RST Discourse Treebank.
        Dis = "dis",
    }
}

impl Format {
    /// The format that a file's extension names, if it names one.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Text),
            "json" | "jsonl" | "ndjson" => Some(Self::Json),
            "rs3" | "rs4" => Some(Self::Rs3),
            "dis" => Some(Self::Dis),
            _ => None,
        }
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Text | Self::Outline => "txt",
            other => other.name(),
        }
    }

    /// Whether one file can hold several records.
    pub fn holds_many(self) -> bool {
        matches!(self, Self::Outline | Self::Json)
    }

    /// Whether the result of `job` can be written in this format.
    pub fn is_written_by(self, job: Job) -> bool {
        match self {
            Self::Outline | Self::Json => true,
            Self::Rs3 => matches!(job, Job::Segment | Job::Tree),
            Self::Dis => job == Job::Tree,
            Self::Text => false,
        }
    }

    fn cannot(self, what: &str) -> Error {
        Error::unsupported(format!("the {self} format cannot {what}"))
    }
}

impl Document {
    /// The document in `format`, ending in a line break. JSON and the outline show `id`.
    pub fn write(&self, format: Format, id: Option<&Id>) -> Result<String> {
        match format {
            Format::Outline => Ok(outline::document(self, id)),
            Format::Json => json::document::write(self, id),
            Format::Rs3 => Ok(rs3::write(self)),
            Format::Dis => dis::write(self),
            _ => Err(format.cannot("hold a text's units")),
        }
    }
}
