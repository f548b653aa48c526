//! Values that are a row of words and `KEY=VALUE` pairs, as an operation's and a bit's are.

use super::bare::length_with_unit;
use super::values::Parsed;
use crate::model::Unit;
use crate::spelling::unknown;

pub struct Field<'a> {
    /// `None` for a word that stands alone.
    pub key: Option<&'a str>,
    pub value: &'a str,
}

impl Field<'_> {
    pub fn known_key(&self, keys: &[&'static str]) -> Parsed<&'static str> {
        let key = self
            .key
            .ok_or_else(|| format!("expected KEY=VALUE, and not {:?}", self.value))?;
        let found = keys.iter().find(|known| known.eq_ignore_ascii_case(key));
        found
            .copied()
            .ok_or_else(|| format!("there is no key `{key}`: {}", unknown(key, keys)))
    }
}

/// Spaces part them, and a comma may too. A space may stand beside an equals sign, and before a unit.
pub fn split(text: &str) -> impl Iterator<Item = Field<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let first = take_word(&mut rest)?;
        let Some(after) = rest.trim_start().strip_prefix('=') else {
            return Some(Field {
                key: None,
                value: first,
            });
        };
        rest = after;
        Some(Field {
            key: Some(first),
            value: take_word(&mut rest).unwrap_or_default(),
        })
    })
}

fn take_word<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start_matches([' ', ',', ';', '=']);
    let end_from = |start: usize| {
        text[start..]
            .find([' ', ';', '='])
            .map_or(text.len(), |end| start + end)
    };
    let mut end = end_from(0);
    if text[end..].starts_with(' ') {
        let next = end_from(end + 1);
        if Unit::parse(text[end..next].trim_end_matches(',')).is_some() {
            end = next;
        }
    }
    *rest = &text[end..];
    Some(text[..end].trim_end_matches(',')).filter(|word| !word.is_empty())
}

pub fn joined<'a>(fields: impl Iterator<Item = Field<'a>>) -> String {
    let words: Vec<_> = fields.map(|field| worded(field.key, field.value)).collect();
    words.join(" ")
}

fn worded(key: Option<&str>, value: &str) -> String {
    key.map_or(value.into(), |key| format!("{key}={value}"))
}

/// A name and its fields, with a unit after each bare length. `is_length` is given a key in lower case.
pub fn with_unit(text: &str, unit: Unit, is_length: fn(Option<&str>) -> bool) -> String {
    let Some((name, rest)) = text.split_once('=') else {
        return text.into();
    };
    let word = |Field { key, value }| {
        if is_length(key.map(str::to_lowercase).as_deref()) {
            worded(key, &length_with_unit(value, unit))
        } else {
            worded(key, value)
        }
    };
    let words: Vec<_> = split(rest).map(word).collect();
    format!("{name}={}", words.join(" "))
}

/// The outcome for a value that may be missing, with its key.
pub fn check(key: &str, outcome: Option<Parsed<()>>) -> Parsed<()> {
    outcome
        .unwrap_or(Ok(()))
        .map_err(|help| format!("for {key}: {help}"))
}
