//! Reads and writes a shape's description, as in `ring od=200 id=100`.

use std::fmt;

use super::kinds::{Field, KINDS, Kind, Measure};
use crate::model::{Unit, parse_length};
use crate::settings::values::{self, Parsed};
use crate::spelling::unknown;
use crate::table::plain_number;

/// In characters.
const LONGEST: usize = 500;
/// In millimetres. Nothing finer can be cut, and no sheet is longer.
const LENGTHS: std::ops::RangeInclusive<f64> = 0.05..=100_000.0;
/// Along one side, or on one circle.
const MOST_HOLES: u64 = 360;

/// A shape whose values can each be read. Together they may still be impossible.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub(super) kind: &'static Kind,
    values: Vec<(&'static Field, Value)>,
    /// The greatest of the lengths that named no unit, as it was written.
    longest_bare: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Value {
    /// A length is in millimetres.
    Number(f64),
    Words(String),
}

impl Figure {
    /// Lengths that name no unit are in `bare`.
    pub fn parse(text: &str, bare: Unit) -> Parsed<Self> {
        if text.chars().count() > LONGEST {
            return Err(format!("expected at most {LONGEST} characters"));
        }
        let Written { name, mut pairs } = Written::of(text)?;
        let kind = Kind::called(&name).ok_or_else(|| {
            let names: Vec<_> = KINDS.iter().map(|kind| kind.name).collect();
            format!("start with one of {}, as in `disc d=200`", names.join(", "))
        })?;
        // As in a list, a width and a height are a rectangle's sides too.
        if kind.field("height").is_none()
            && pairs.iter().any(|(key, _)| key == "height" || key == "h")
        {
            let has_length = pairs.iter().any(|(key, _)| key == "length" || key == "l");
            for (key, _) in pairs.iter_mut().filter(|_| kind.field("length").is_some()) {
                match key.as_str() {
                    "width" | "w" if !has_length => *key = "length".into(),
                    "height" | "h" => *key = "width".into(),
                    _ => {}
                }
            }
        }
        let mut figure = Self {
            kind,
            values: Vec::new(),
            longest_bare: None,
        };
        for (key, written) in &pairs {
            figure.take(key, written, bare)?;
        }
        let is_in_inches = |(_, own): &(String, String)| {
            parse_length(own, bare).is_some() && Unit::at_end_of(own) == Unit::Inch
        };
        if bare != Unit::Inch && figure.longest_bare.is_some() && pairs.iter().any(is_in_inches) {
            return Err(
                "some lengths are in inches, and some name no unit: give each its unit".into(),
            );
        }
        match kind
            .fields
            .iter()
            .find(|field| field.is_needed && figure.value(field.key).is_none())
        {
            Some(Field {
                key, label, sample, ..
            }) => Err(format!(
                "give its {} too, as in `{key}={sample}`",
                label.to_lowercase()
            )),
            None => Ok(figure),
        }
    }

    fn take(&mut self, word: &str, written: &str, bare: Unit) -> Parsed<()> {
        let keys: Vec<_> = self.kind.fields.iter().map(|field| field.key).collect();
        let field = self.kind.field(word);
        let field = field.ok_or_else(|| {
            format!(
                "a {} has no `{word}`: {}",
                self.kind.name,
                unknown(word, &keys)
            )
        })?;
        if self.value(field.key).is_some() {
            return Err(format!("give `{}` only once", field.key));
        }
        let number = || plain_number(written, true);
        let value = match field.measure {
            Measure::Length => number()
                .and_then(|own| self.length(&own, bare))
                .map(Value::Number),
            Measure::Count => {
                values::whole(written, 1..=MOST_HOLES).map(|own| Value::Number(own as f64))
            }
            Measure::Degrees => number()
                .and_then(|own| {
                    values::number(
                        own.trim_end_matches("deg").trim_end_matches(['°', ' ']),
                        -360.0..=360.0,
                    )
                })
                .map(Value::Number),
            Measure::Words if written.trim().is_empty() => Err("expected some text".into()),
            Measure::Words => Ok(Value::Words(written.replace(char::is_control, " "))),
        };
        self.values.push((
            field,
            value.map_err(|help| format!("for `{word}`, {help}"))?,
        ));
        Ok(())
    }

    fn length(&mut self, written: &str, bare: Unit) -> Parsed<f64> {
        let length = parse_length(written, bare).filter(|own| *own == 0.0 || LENGTHS.contains(own));
        let length = length.ok_or("expected a length from 0.05 to 100000 mm, as in 250 or 10in")?;
        if values::is_bare(written) && length > 0.0 {
            if written.contains('/') && bare != Unit::Inch {
                return Err("fractions are usual for inches: put in or mm after it".into());
            }
            let number = length / bare.millimetres();
            self.longest_bare = Some(self.longest_bare.map_or(number, |own| own.max(number)));
        }
        Ok(length)
    }

    fn value(&self, key: &str) -> Option<&Value> {
        let found = self.values.iter().find(|(field, _)| field.key == key);
        found.map(|(_, value)| value)
    }

    /// `None` for 0 too, which leaves a hole or a radius out.
    pub(super) fn number(&self, key: &str) -> Option<f64> {
        match self.value(key) {
            Some(&Value::Number(number)) if number != 0.0 => Some(number),
            _ => None,
        }
    }

    pub(super) fn or_zero(&self, key: &str) -> f64 {
        self.number(key).unwrap_or(0.0)
    }

    pub(super) fn words(&self, key: &str) -> Option<&str> {
        match self.value(key) {
            Some(Value::Words(words)) => Some(words),
            _ => None,
        }
    }

    pub fn longest_bare(&self) -> Option<f64> {
        self.longest_bare
    }

    /// For a part that is given none, as in "ring 200x100".
    pub fn usual_name(&self) -> String {
        let needed = self
            .kind
            .fields
            .iter()
            .filter(|field| field.is_needed)
            .take(2);
        let sizes: Vec<_> = needed
            .filter_map(|field| self.number(field.key))
            .map(crate::words::number)
            .collect();
        let told = self
            .words("text")
            .map_or_else(|| sizes.join("x"), String::from);
        format!("{} {told}", self.kind.name)
    }
}

/// It reads back the same in any unit.
impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind.name)?;
        self.values
            .iter()
            .try_for_each(|(Field { key, measure, .. }, value)| match value {
                // Inches leave a trail of digits.
                Value::Number(length) if *measure == Measure::Length => {
                    write!(f, " {key}={}mm", (length * 1e6).round() / 1e6)
                }
                Value::Number(number) => write!(f, " {key}={number}"),
                Value::Words(words) => write!(f, " {key}=\"{}\"", words.replace('"', "\"\"")),
            })
    }
}

/// For the app's form: its kind, and each value as text. Lengths are in millimetres.
impl serde::Serialize for Figure {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = |(field, value): &(&Field, Value)| match value {
            Value::Number(number) => (field.key, number.to_string()),
            Value::Words(words) => (field.key, words.clone()),
        };
        let values: std::collections::BTreeMap<_, _> = self.values.iter().map(text).collect();
        serde_json::json!({ "kind": self.kind.name, "values": values }).serialize(serializer)
    }
}

/// A description in pieces. The name and the keys are in lower case, with `-` between their words.
struct Written {
    name: String,
    pairs: Vec<(String, String)>,
}

impl Written {
    /// A value runs up to the next key, so it may be `1 1/2 in`. In quotes it may hold anything, and a quote is doubled.
    fn of(text: &str) -> Parsed<Self> {
        let (name, mut rest) = up_to_key(text);
        let mut pairs = Vec::new();
        while let Some((key, after)) = rest.split_once('=') {
            let after = after.trim_start();
            let (value, more) = match after.chars().next() {
                Some(quote @ ('"' | '\'')) => quoted(&after[1..], quote)?,
                Some('“') => quoted(&after['“'.len_utf8()..], '”')?,
                _ => {
                    let (value, more) = up_to_key(after);
                    (value.into(), more)
                }
            };
            pairs.push((spelt(key), value));
            rest = more;
        }
        if !spelt(rest).is_empty() {
            return Err(format!("{:?} is no key with a value", rest.trim()));
        }
        Ok(Self {
            name: spelt(name),
            pairs,
        })
    }
}

fn is_gap(letter: char) -> bool {
    letter.is_whitespace() || [',', ';', ':'].contains(&letter)
}

fn spelt(words: &str) -> String {
    let words = words.trim_matches(is_gap).to_lowercase();
    words
        .replace('_', "-")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join("-")
}

/// What stands before the word that the next `=` follows, and the rest.
fn up_to_key(text: &str) -> (&str, &str) {
    let start = text.find('=').map_or(text.len(), |sign| {
        text[..sign]
            .trim_end()
            .trim_end_matches(|letter| !is_gap(letter))
            .len()
    });
    (text[..start].trim_matches(is_gap), &text[start..])
}

/// What stands before the closing quote, and what follows that.
fn quoted(mut text: &str, quote: char) -> Parsed<(String, &str)> {
    let mut value = String::new();
    loop {
        let (own, after) = text.split_once(quote).ok_or("close the quote")?;
        value.push_str(own);
        match after.strip_prefix(quote) {
            Some(more) => text = more,
            None => return Ok((value, after)),
        }
        value.push(quote);
    }
}
