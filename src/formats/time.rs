//! Times as chats and threads spell them, to seconds since 1970.

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

use crate::error::{Error, Result};

const DAY: f64 = 86_400.0;
/// A number past this, the year 5138 in seconds, is in milliseconds.
const LATEST: f64 = 1e11;
const CLOCKS: [&str; 4] = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];

pub fn from_number(number: f64) -> f64 {
    if number.abs() > LATEST { number / 1000.0 } else { number }
}

/// Reads the times of one conversation in order, so that a bare clock time can pass midnight.
#[derive(Default)]
pub struct Clock {
    latest: f64,
}

impl Clock {
    /// A number, an ISO 8601 or RFC 2822 date, or a time of day. A time with no zone is taken as UTC.
    pub fn read(&mut self, text: &str) -> Result<f64> {
        let text = text.trim();
        let number = || text.parse().ok().filter(|number: &f64| number.is_finite()).map(from_number);
        self.latest = number().or_else(|| self.time_of_day(text)).or_else(|| dated(text)).ok_or_else(|| {
            Error::input(format!("the time {text:?} is not seconds, an ISO 8601 date such as 2024-03-09 14:05, or a time of day"))
        })?;
        Ok(self.latest)
    }

    fn time_of_day(&self, text: &str) -> Option<f64> {
        let time = CLOCKS.iter().find_map(|clock| NaiveTime::parse_from_str(text, clock).ok())?;
        let today = (self.latest / DAY).floor() * DAY + f64::from(time.num_seconds_from_midnight());
        Some(if today < self.latest - DAY / 2.0 { today + DAY } else { today })
    }
}

fn dated(text: &str) -> Option<f64> {
    let zoned = text.parse::<DateTime<chrono::FixedOffset>>().or_else(|_| DateTime::parse_from_rfc2822(text));
    let plain = || {
        let (date, rest) = ["%Y-%m-%d", "%Y/%m/%d"]
            .iter()
            .find_map(|form| NaiveDate::parse_and_remainder(text, form).ok())?;
        let rest = rest.trim_start_matches(['T', ' ', ',']).trim_end_matches('Z');
        let time = CLOCKS.iter().find_map(|clock| NaiveTime::parse_from_str(rest, clock).ok());
        Some(NaiveDateTime::new(date, time.or(rest.is_empty().then_some(NaiveTime::MIN))?).and_utc())
    };
    zoned.ok().map(|time| time.to_utc()).or_else(plain).map(|time| time.timestamp_millis() as f64 / 1000.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_moment_agree() {
        for text in [
            "1709993100",
            "1709993100000",
            "2024-03-09 14:05",
            "2024/03/09 2:05 PM",
            "2024-03-09T15:05:00+01:00",
            "Sat, 9 Mar 2024 14:05:00 GMT",
        ] {
            assert_eq!(Clock::default().read(text), Ok(1_709_993_100.0), "{text}");
        }
        assert!(Clock::default().read("03/09/2024").is_err() && Clock::default().read("NaN").is_err());
    }

    #[test]
    fn a_clock_passes_midnight() {
        let mut clock = Clock::default();
        assert_eq!(
            ["23:59", "00:01:30", "00:01"].map(|text| clock.read(text).unwrap()),
            [86_340.0, 86_490.0, 86_460.0]
        );
    }
}
