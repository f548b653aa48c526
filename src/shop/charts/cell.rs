//! One value of a cut chart, as it was typed.

use crate::diagnostic::{Place, Text, text};
use crate::error::{Error, Result};
use crate::model::{ChartValue, Process, Thickness, Unit, material_name, parse_length};
use crate::settings::{ChartField, Measure, limits, values};

/// In characters, of a text.
const LONGEST_TEXT: usize = 200;

/// A value as it was typed. An empty one is none.
#[derive(Clone)]
pub struct Cell {
    pub key: String,
    pub text: String,
    /// Of a bare length.
    pub unit: Unit,
    pub line: Option<usize>,
}

impl Cell {
    pub fn new(key: &str, text: &str, unit: Unit) -> Self {
        Self {
            key: key.into(),
            text: text.trim().into(),
            unit,
            line: None,
        }
    }

    pub(super) fn refusal(&self, help: impl Into<Text>) -> Error {
        self.placed(Error::chart(
            format!("the {} is {:?}", self.key, self.text),
            help,
        ))
    }

    pub(super) fn placed(&self, error: Error) -> Error {
        match self.line {
            Some(line) => error.within(Place::of_line(line)),
            None => error,
        }
    }

    pub(super) fn plain_text(&self) -> Result<String> {
        if self.text.chars().count() > LONGEST_TEXT {
            let message = format!("the {} is too long", self.key);
            return Err(self.placed(Error::chart(
                message,
                format!("keep it to {LONGEST_TEXT} characters"),
            )));
        }
        Ok(self.text.replace(char::is_control, " "))
    }

    pub(super) fn value(&self, field: &ChartField) -> Result<ChartValue> {
        let text = self.text.to_lowercase();
        let read = match field.measure {
            Measure::Text => return self.plain_text().map(ChartValue::Text),
            Measure::Length => parse_length(&text, self.unit),
            Measure::Feed => parse_length(
                &text.trim_end_matches("/min").replace("ipm", "in"),
                self.unit,
            ),
            Measure::Amount | Measure::Code => text
                .trim_end_matches(['%', 's', 'a', 'v', ' '])
                .parse()
                .ok(),
        };
        let bound = |bound: &f64| {
            if field.has_unit() {
                Text::length(*bound)
            } else {
                bound.into()
            }
        };
        let expected = || {
            text!(
                "give a number from {} to {}",
                bound(field.range.start()),
                bound(field.range.end())
            )
        };
        let number = read.filter(|number| field.range.contains(number));
        number
            .map(ChartValue::Number)
            .ok_or_else(|| self.refusal(expected()))
    }

    pub(super) fn thickness(&self) -> Result<Thickness> {
        if self.text.contains('/') && values::is_bare(&self.text) && self.unit != Unit::Inch {
            return Err(
                self.refusal("fractions are usual for inches: write its unit too, as in 1/4in")
            );
        }
        let help = "write it as 3mm, 1/4in or 10ga; a spreadsheet turns a bare 1/4 into a date";
        let read = values::thickness(&self.text, self.unit).map_err(|_| self.refusal(help))?;
        match read.length() {
            Some(length) if !limits::THICKNESS.contains(&length) => Err(self.refusal(help)),
            _ => Ok(read),
        }
    }

    pub(super) fn process(&self) -> Result<Process> {
        let names = Process::ALL.map(|process| process.to_string());
        let place = names
            .iter()
            .position(|name| *name == material_name(&self.text));
        place
            .map(|place| Process::ALL[place])
            .ok_or_else(|| self.refusal(format!("expected {}", names.join(", "))))
    }
}
