//! A day of the calendar, which is stored and shown as in 2026-03-31.

use std::fmt;
use std::str::FromStr;

use chrono::{Datelike, Local, NaiveDate};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Date(NaiveDate);

impl Date {
    /// By this PC's clock and time zone.
    pub fn today() -> Self {
        Self(Local::now().date_naive())
    }

    /// `None` if there is no such day, or it is not of this century or the last.
    pub fn new(year: i32, month: u32, day: u32) -> Option<Self> {
        let date = NaiveDate::from_ymd_opt(year, month, day)?;
        (1900..2100).contains(&date.year()).then_some(Self(date))
    }
}

impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let read = NaiveDate::parse_from_str(text.trim(), "%Y-%m-%d").ok();
        read.and_then(|date| Self::new(date.year(), date.month(), date.day()))
            .ok_or_else(|| "expected a date such as 2027-03-31".into())
    }
}

impl TryFrom<String> for Date {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Date> for String {
    fn from(date: Date) -> Self {
        date.to_string()
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
