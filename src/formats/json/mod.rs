//! JSON: a stream of records, and the shape of each job's record.

pub mod document;
pub mod graph;
pub mod stream;
pub mod syntax;
pub mod thread;
mod values;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use self::values::{Name, Time};
use super::Id;
use crate::error::{Error, Result};
use crate::limits::{self, Limit};

/// A record's `id`, even if the rest of it is malformed or is not UTF-8.
pub fn id(record: &[u8]) -> Option<Id> {
    struct Finder<'a>(&'a mut Option<Id>);

    impl<'de> serde::de::Visitor<'de> for Finder<'_> {
        type Value = ();

        fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
            out.write_str("an object")
        }

        fn visit_map<A: serde::de::MapAccess<'de>>(self, mut fields: A) -> std::result::Result<(), A::Error> {
            while let Some((name, value)) = fields.next_entry::<String, &RawValue>()? {
                if name == "id" {
                    *self.0 = (value.get() != "null").then(|| Id(value.get().replace(['\n', '\r'], "")));
                    break;
                }
            }
            Ok(())
        }
    }

    let mut id = None;
    _ = serde::Deserializer::deserialize_map(
        &mut serde_json::Deserializer::from_slice(record),
        Finder(&mut id),
    );
    id
}

/// Reads a record, which must be an object.
fn parse<'a, T: Deserialize<'a>>(record: &'a str) -> Result<T> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Failure {
        #[serde(rename = "id")]
        _id: serde::de::IgnoredAny,
        error: String,
    }

    if !record.starts_with('{') {
        let start: String = record.chars().take(20).collect();
        return Err(Error::input(format!("a record must be a JSON object, but this starts with {start:?}")));
    }
    if let Ok(Failure { error, .. }) = serde_json::from_str(record) {
        return Err(Error::input(format!("the record holds only an error: {error}")));
    }
    serde_json::from_str(record).map_err(|cause| Error::input(format!("{cause} of the record")))
}

/// Reads a field that [`parse`] left unread.
fn field<'a, T: Deserialize<'a>>(name: impl std::fmt::Display, value: &'a RawValue) -> Result<T> {
    serde_json::from_str(value.get()).map_err(|cause| {
        // The position counts from the start of the field, and would mislead.
        let message = cause.to_string();
        Error::input(message.rsplit_once(" at line ").map_or(message.as_str(), |cut| cut.0)).at(name)
    })
}

/// Reads each item of an array field, naming the item that fails.
fn items<'a, T: Deserialize<'a>>(name: &str, array: &'a RawValue) -> Result<Vec<T>> {
    counted_items(name, array, limits::TEXT_BYTES)
}

/// Like [`items`], but counts them first, which takes no memory.
fn counted_items<'a, T: Deserialize<'a>>(name: &str, array: &'a RawValue, limit: Limit) -> Result<Vec<T>> {
    limit.check(field::<Vec<serde::de::IgnoredAny>>(name, array)?.len())?;
    let items: Vec<&RawValue> = field(name, array)?;
    items.into_iter().enumerate().map(|(at, item)| field(format_args!("{name}[{at}]"), item)).collect()
}

/// One line of output: `id`, if there is one, and then the fields of `body`, which has at least one.
fn line(id: Option<&Id>, body: &impl Serialize) -> Result<String> {
    let mut line = serde_json::to_string(body).map_err(|cause| Error::input(cause.to_string()))?;
    if let Some(id) = id {
        line.insert_str(1, &format!("\"id\":{},", id.0));
    }
    line.push('\n');
    Ok(line)
}

/// A probability, or its logarithm, to four decimals.
fn rounded(probability: f32) -> f64 {
    (f64::from(probability) * 1e4).round() / 1e4
}
