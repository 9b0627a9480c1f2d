//! Fields of chats and threads that people write in more than one way.

use serde::{Deserialize, Deserializer};
use serde_json::{Number, Value};

use crate::error::Result;
use crate::formats::time::{Clock, from_number};

/// A person's name: a string or a number, or null if it is not known.
#[derive(Default)]
pub struct Name(pub String);

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
        match Value::deserialize(input)? {
            Value::Null => Ok(Self::default()),
            Value::String(name) => Ok(Self(name)),
            Value::Number(number) => Ok(Self(number.to_string())),
            _ => Err(serde::de::Error::custom("a name must be a string, a number or null")),
        }
    }
}

/// A number of seconds, a date, or nothing.
#[derive(Default, Deserialize)]
pub struct Time(Value);

impl Time {
    pub fn seconds(&self, clock: &mut Clock) -> Result<Option<f64>> {
        match &self.0 {
            Value::Null => Ok(None),
            Value::Number(number) => Ok(number.as_f64().map(from_number)),
            Value::String(text) if text.trim().is_empty() => Ok(None),
            Value::String(text) => clock.read(text).map(Some),
            other => clock.read(&other.to_string()).map(Some),
        }
    }

    /// Whole seconds are written without a fraction.
    pub fn written(seconds: Option<f64>) -> Option<Number> {
        seconds.and_then(|seconds| {
            if seconds == (seconds as i64) as f64 {
                Some((seconds as i64).into())
            } else {
                Number::from_f64(seconds)
            }
        })
    }
}
