//! Reads TOML whose keys are the settings' names, and says on which line a fault is.

use std::ops::RangeInclusive;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::lookup::Scope;
use super::reader::Repeats;
use crate::diagnostic::{Place, Text, text};
use crate::error::{Error, Result};
use crate::spelling::unknown;

/// A job file, a machine or a chart.
pub struct KeyFile<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

/// A key, where it stands, and its values as a flag would have them.
pub struct KeyValue<'a> {
    pub key: &'a str,
    pub at: usize,
    pub texts: Vec<String>,
}

impl<'a> KeyFile<'a> {
    pub fn table(&self) -> Result<DeTable<'a>> {
        let table = DeTable::parse(self.text).map_err(|cause| self.unreadable(&cause))?;
        Ok(table.into_inner())
    }

    /// Takes the key `format` out of `table`, and refuses one that is not `known`.
    pub fn take_format(&self, table: &mut DeTable, known: RangeInclusive<u64>) -> Result<u64> {
        let Some(value) = table.remove("format") else {
            return Err(Error::job(
                "it does not say which format it has",
                text!(
                    "{}{app:use a file that kerfline has saved}",
                    Text::for_cli(format!("start it with the line `format = {}`", known.end()))
                ),
            ));
        };
        let text = self.text_of(&value)?;
        let format = text.parse().ok().filter(|format| known.contains(format));
        format.ok_or_else(|| {
            let message = format!("format {text} is not known here");
            self.fault(value.span().start, message, "use a newer kerfline")
        })
    }

    /// The tables that `[[key]]` starts, taken out of `table`, each after its place in the text.
    pub fn take_tables(
        &self,
        table: &mut DeTable<'a>,
        key: &str,
    ) -> Result<Vec<(usize, DeTable<'a>)>> {
        let Some(list) = table.remove(key) else {
            return Ok(Vec::new());
        };
        let not_tables = || {
            self.fault(
                list.span().start,
                format!("`{key}` is not a list of tables"),
                format!("start each {key} with [[{key}]]"),
            )
        };
        let items = list.get_ref().as_array().ok_or_else(not_tables)?;
        let placed = |item: &Spanned<DeValue<'a>>| {
            let own = item.get_ref().as_table().ok_or_else(not_tables)?;
            Ok((item.span().start, own.clone()))
        };
        items.iter().map(placed).collect()
    }

    /// In the order of the file.
    pub fn entries<'t>(
        &self,
        table: &'t DeTable,
        own: &[&'static str],
        scope: Scope,
    ) -> Result<Vec<KeyValue<'t>>> {
        let known = [own, &scope.names()].concat();
        let mut entries = Vec::new();
        for (key, value) in in_order(table) {
            let at = key.span().start;
            let key = &**key.get_ref();
            if !known.contains(&key) {
                return Err(self.fault(
                    at,
                    format!("there is no key `{key}`"),
                    unknown(key, &known),
                ));
            }
            let repeats = Scope::Cut
                .get(key)
                .map_or(Repeats::No, |setting| setting.takes.repeats);
            let pair = |(name, value): (&Spanned<std::borrow::Cow<str>>, _)| {
                Ok(format!("{}={}", name.get_ref(), self.text_of(value)?))
            };
            let texts: Vec<_> = match value.get_ref() {
                DeValue::Array(items) if repeats != Repeats::No => items
                    .iter()
                    .map(|item| self.text_of(item))
                    .collect::<Result<_>>()?,
                DeValue::Table(pairs) if repeats != Repeats::No => {
                    in_order(pairs).map(pair).collect::<Result<_>>()?
                }
                _ => vec![self.text_of(value)?],
            };
            entries.push(KeyValue {
                key,
                at,
                texts: if repeats == Repeats::AsOne {
                    vec![texts.join(",")]
                } else {
                    texts
                },
            });
        }
        Ok(entries)
    }

    pub fn text_of(&self, value: &Spanned<DeValue>) -> Result<String> {
        match value.get_ref() {
            DeValue::String(text) if text.contains(char::is_control) => {
                Err(self.backslash(value.span().start))
            }
            DeValue::String(text) if text.trim().is_empty() => Err(self.fault(
                value.span().start,
                "the value is empty",
                "fill it in, or delete the key",
            )),
            DeValue::String(text) => Ok(text.trim().into()),
            DeValue::Array(_) | DeValue::Table(_) => Err(self.fault(
                value.span().start,
                "one value is wanted here",
                "write it with no brackets round it",
            )),
            _ => Ok(self.text[value.span()].replace('_', "")),
        }
    }

    fn unreadable(&self, cause: &toml::de::Error) -> Error {
        let at = cause.span().map_or(0, |span| span.start);
        if self
            .text
            .lines()
            .nth(self.line(at) - 1)
            .is_some_and(|line| line.contains('\\'))
        {
            return self.backslash(at);
        }
        self.fault(
            at,
            cause.message(),
            "put text and sizes in plain \"quotes\", write decimals with a point, and give each key once",
        )
    }

    fn backslash(&self, at: usize) -> Error {
        self.fault(
            at,
            "a \\ between double quotes starts an escape",
            "put the path in 'single quotes', or write it with /",
        )
    }

    pub fn bad_value(&self, entry: &KeyValue, help: String) -> Error {
        self.fault(
            entry.at,
            format!("`{}` is {:?}", entry.key, entry.texts.join(", ")),
            help,
        )
    }

    pub fn fault(&self, at: usize, message: impl Into<Text>, help: impl Into<Text>) -> Error {
        Error::job(message, help).within(Place::of_line(self.line(at)))
    }

    pub fn line(&self, at: usize) -> usize {
        1 + self
            .text
            .bytes()
            .take(at)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    /// Does what [`line`](Self::line) does, for many places and without going through the text for each.
    pub fn line_finder(&self) -> impl Fn(usize) -> usize + use<> {
        let ends: Vec<_> = self.text.match_indices('\n').map(|(end, _)| end).collect();
        move |at| 1 + ends.partition_point(|&end| end < at)
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }
}

pub fn in_order<'t, 'i>(
    table: &'t DeTable<'i>,
) -> impl Iterator<
    Item = (
        &'t Spanned<std::borrow::Cow<'i, str>>,
        &'t Spanned<DeValue<'i>>,
    ),
> {
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    pairs.into_iter()
}
