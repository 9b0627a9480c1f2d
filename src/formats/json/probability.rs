//! Probabilities in JSON: checked when they are read, and rounded when they are written.

use serde::Deserialize;

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f32")]
pub struct Probability(f32);

impl TryFrom<f32> for Probability {
    type Error = String;

    fn try_from(value: f32) -> Result<Self, String> {
        let is_sound = (0.0..=1.0).contains(&value);
        is_sound.then_some(Self(value)).ok_or_else(|| format!("the probability {value} is not from 0 to 1"))
    }
}

/// What a record states without a probability is certain.
pub fn or_certain(probability: Option<Probability>) -> f32 {
    probability.map_or(1.0, |probability| probability.0)
}

#[derive(Deserialize)]
#[serde(try_from = "f32")]
pub struct LogProbability(pub f32);

impl TryFrom<f32> for LogProbability {
    type Error = &'static str;

    fn try_from(value: f32) -> Result<Self, Self::Error> {
        value.is_finite().then_some(Self(value)).ok_or("the log_probability is out of range")
    }
}

/// A probability, or its logarithm, to four decimals.
pub fn rounded(probability: f32) -> f64 {
    (f64::from(probability) * 1e4).round() / 1e4
}
