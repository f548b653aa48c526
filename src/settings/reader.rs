//! How the text of a setting becomes its value, and what a form needs to ask for it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::values::{self, Parsed};
use crate::model::Unit;
use crate::paths;

/// What a setting takes.
#[derive(Clone, Debug, Serialize)]
pub struct Takes {
    pub control: Control,
    /// As the help shows it, such as `LENGTH` or `heat|travel`.
    pub placeholder: String,
    /// The least and the most in words, for a number.
    #[serde(skip)]
    pub range: Option<String>,
    pub repeats: Repeats,
    /// Whether "no" turns it off.
    pub may_be_off: bool,
    /// Gives bare lengths their unit, in a text that holds other things too.
    #[serde(skip)]
    pub with_unit: Option<fn(&str, Unit) -> String>,
}

/// How a form asks for it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Control {
    /// Yes or no.
    Switch,
    /// One of a few words.
    Choice { words: Vec<&'static str> },
    /// A length, or a length a minute, in any unit.
    Length,
    /// Several lengths in one text, with a unit at its end.
    Lengths,
    /// Any other number or text.
    Text,
}

/// What it means to give several values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Repeats {
    /// Only one is taken.
    No,
    /// Those of a list in a job file are one value, parted by commas.
    AsOne,
    /// Together they take the place of the earlier ones.
    Replacing,
    /// They add to the earlier ones.
    Adding,
}

/// Reads one text. A path in it is relative to the folder.
type Parse<T> = Box<dyn Fn(&str, &Path) -> Parsed<T> + Send + Sync>;
type Limit<T> = Box<dyn Fn(&T) -> Parsed<()> + Send + Sync>;

pub struct Reader<T> {
    pub takes: Takes,
    parse: Parse<T>,
    /// The range, which also holds for values that were stored and not typed.
    limit: Limit<T>,
    /// Whether a value out of range is let through, to be refused with the job.
    is_lenient: bool,
}

impl<T: 'static> Reader<T> {
    /// For a text that may name a file.
    pub fn in_folder(
        placeholder: &str,
        parse: impl Fn(&str, &Path) -> Parsed<T> + Send + Sync + 'static,
    ) -> Self {
        Self {
            takes: Takes {
                control: Control::Text,
                placeholder: placeholder.into(),
                range: None,
                repeats: Repeats::No,
                may_be_off: false,
                with_unit: None,
            },
            parse: Box::new(parse),
            limit: Box::new(|_| Ok(())),
            is_lenient: false,
        }
    }

    pub fn new(
        placeholder: &str,
        parse: impl Fn(&str) -> Parsed<T> + Send + Sync + 'static,
    ) -> Self {
        Self::in_folder(placeholder, move |text, _| parse(text))
    }

    pub fn read(&self, text: &str, folder: &Path) -> Parsed<T> {
        let value = (self.parse)(text, folder)?;
        if !self.is_lenient {
            self.check(&value)?;
        }
        Ok(value)
    }

    pub fn check(&self, value: &T) -> Parsed<()> {
        (self.limit)(value)
    }

    pub fn limited(self, limit: impl Fn(&T) -> Parsed<()> + Send + Sync + 'static) -> Self {
        Self {
            limit: Box::new(limit),
            ..self
        }
    }

    /// For the help and the manual. `unit` follows the numbers.
    pub fn told_range(mut self, range: &RangeInclusive<f64>, unit: &str) -> Self {
        self.takes.range = Some(range_in_words(range, unit));
        self
    }

    /// Its range is held against it only with the whole job, where a number that was meant in inches can be told.
    pub fn lenient(self) -> Self {
        Self {
            is_lenient: true,
            ..self
        }
    }

    /// With another word for it in the help.
    pub fn called(mut self, placeholder: &str) -> Self {
        self.takes.placeholder = placeholder.into();
        self
    }

    pub fn asked_as(mut self, control: Control) -> Self {
        self.takes.control = control;
        self
    }

    pub fn repeated(mut self, repeats: Repeats) -> Self {
        self.takes.repeats = repeats;
        self
    }

    pub fn with_units(mut self, with_unit: fn(&str, Unit) -> String) -> Self {
        self.takes.with_unit = Some(with_unit);
        self
    }

    pub fn map<U: 'static>(self, change: impl Fn(T) -> U + Send + Sync + 'static) -> Reader<U> {
        let takes = self.takes.clone();
        Reader {
            takes,
            ..Reader::in_folder("", move |text, folder| self.read(text, folder).map(&change))
        }
    }

    /// Also takes "no". A layout keeps what it was cut with, so there must be a way to take that back.
    pub fn or_off(self) -> Reader<Option<T>> {
        let Self {
            takes,
            parse,
            limit,
            is_lenient,
        } = self;
        let is_off = |text: &str| values::switch(text) == Ok(false);
        Reader {
            takes: Takes {
                may_be_off: true,
                ..takes
            },
            parse: Box::new(move |text, folder| {
                if is_off(text) {
                    Ok(None)
                } else {
                    parse(text, folder).map(Some)
                }
            }),
            limit: Box::new(move |value| value.as_ref().map_or(Ok(()), &limit)),
            is_lenient,
        }
    }
}

impl Reader<f64> {
    /// Holds it to a range, and tells of that.
    pub fn within(self, range: RangeInclusive<f64>, unit: &'static str) -> Self {
        self.told_range(&range, unit)
            .limited(move |&number| within(number, &range, unit))
    }
}

pub fn switch() -> Reader<bool> {
    Reader::new("yes|no", values::switch).asked_as(Control::Switch)
}

pub fn choice<T: Copy + Send + Sync + 'static>(choices: &[(&'static str, T)]) -> Reader<T> {
    let words: Vec<_> = choices.iter().map(|(word, _)| *word).collect();
    let choices = choices.to_vec();
    Reader::new(&words.join("|"), move |text| values::one_of(text, &choices))
        .asked_as(Control::Choice { words })
}

/// For a parser that takes more than the `words` that are offered.
pub fn words<T: 'static>(words: &[&'static str], parse: fn(&str) -> Parsed<T>) -> Reader<T> {
    Reader::new(&words.join("|"), parse).asked_as(Control::Choice {
        words: words.to_vec(),
    })
}

/// In millimetres.
pub fn length(range: RangeInclusive<f64>) -> Reader<f64> {
    Reader::new("LENGTH", values::length)
        .asked_as(Control::Length)
        .within(range, " mm")
}

/// Two sides, each in the range.
pub fn size(range: RangeInclusive<f64>) -> Reader<(f64, f64)> {
    Reader::new("SIZE", values::sheet)
        .asked_as(Control::Lengths)
        .told_range(&range, " mm")
        .limited(move |&(x, y)| within(x, &range, " mm").and(within(y, &range, " mm")))
}

pub fn number(placeholder: &str, range: RangeInclusive<f64>) -> Reader<f64> {
    let any = range.clone();
    Reader::new(placeholder, move |text| values::number(text, any.clone())).within(range, "")
}

pub fn money() -> Reader<f64> {
    Reader::new("MONEY", values::money).limited(|&money| within(money, &super::limits::MONEY, ""))
}

pub fn count(range: RangeInclusive<usize>) -> Reader<usize> {
    let (least, most) = range.into_inner();
    let range = least as f64..=most as f64;
    Reader::new("N", move |text| {
        values::whole(text, least as u64..=most as u64).map(|count| count as usize)
    })
    .told_range(&range, "")
    .limited(move |&count| within(count as f64, &range, ""))
}

/// Of the cutting feed, as a share.
pub fn percent() -> Reader<f64> {
    let share =
        |text: &str| Ok(values::whole(text.trim_end_matches('%').trim(), 10..=100)? as f64 / 100.0);
    let range = 10.0..=100.0;
    Reader::new("PERCENT", share)
        .told_range(&range, "%")
        .limited(move |&share| within(100.0 * share, &range, "%"))
}

pub fn file() -> Reader<PathBuf> {
    Reader::in_folder("FILE", |text, folder| Ok(paths::resolve(folder, text)))
}

/// The error gives both the number and its limits.
pub fn within(number: f64, range: &RangeInclusive<f64>, unit: &str) -> Parsed<()> {
    if range.contains(&number) {
        Ok(())
    } else {
        // Inches leave a trail of digits.
        let number = (number * 1e9).round() / 1e9;
        Err(format!(
            "expected {}, not {number}",
            range_in_words(range, unit)
        ))
    }
}

fn range_in_words(range: &RangeInclusive<f64>, unit: &str) -> String {
    format!("{} to {}{unit}", range.start(), range.end())
}

/// The items that one text adds to a list.
pub struct Items<T>(pub Vec<T>);

/// A field that keeps what a reader gives.
pub trait Keeps<T> {
    fn keep(&mut self, value: T);

    /// For the check of its range. A list has none.
    fn kept(&self) -> Vec<&T> {
        Vec::new()
    }

    /// Before new items take the place of a list's.
    fn empty(&mut self) {}
}

impl<T> Keeps<T> for T {
    fn keep(&mut self, value: T) {
        *self = value;
    }

    fn kept(&self) -> Vec<&T> {
        vec![self]
    }
}

impl<T> Keeps<T> for Option<T> {
    fn keep(&mut self, value: T) {
        *self = Some(value);
    }

    fn kept(&self) -> Vec<&T> {
        self.iter().collect()
    }
}

impl<T> Keeps<Items<T>> for Vec<T> {
    fn keep(&mut self, Items(items): Items<T>) {
        self.extend(items);
    }

    fn empty(&mut self) {
        self.clear();
    }
}

impl<T> Keeps<(String, T)> for BTreeMap<String, T> {
    fn keep(&mut self, (name, value): (String, T)) {
        self.insert(name, value);
    }
}
