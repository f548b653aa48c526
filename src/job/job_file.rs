//! Reads job files and the shop's defaults, which are TOML with the flags' names for keys.

use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::inputs::What;
use super::part_keys::{OPTION_KEYS, ORDER_KEYS};
use super::{CutJob, Input, PartOptions};
use crate::diagnostic::{Place, Text};
use crate::error::{Error, Result};
use crate::input;
use crate::model::Unit;
use crate::paths;
use crate::settings::{self, Layer, Repeats, Scope, config_folder, values};

pub const FORMAT: u64 = 1;
const HELP: &str = "docs/jobs.md describes job files";
/// Besides the settings.
const JOB_KEYS: [&str; 3] = ["format", "part", "out"];

struct File<'a> {
    path: &'a Path,
    text: &'a str,
    layer: Layer,
}

/// A key, where it stands, and its values as a flag would have them.
struct KeyValue<'a> {
    key: &'a str,
    at: usize,
    texts: Vec<String>,
}

impl CutJob {
    /// Takes on the settings of a job file, in place of any that it had, and adds the file's parts
    /// `times` over.
    ///
    /// # Errors
    /// If the file cannot be read, or has an unknown key or an unsound value.
    pub fn read_file(&mut self, path: &Path, times: usize) -> Result<()> {
        self.read_layer(path, times, Layer::JobFile)
    }

    fn read_layer(&mut self, path: &Path, times: usize, layer: Layer) -> Result<()> {
        self.read_text(path, &input::read_text(path)?, times, layer)
            .map_err(|error| error.within(path.display()))
    }

    pub(super) fn read_text(
        &mut self,
        path: &Path,
        text: &str,
        times: usize,
        layer: Layer,
    ) -> Result<()> {
        self.read_from.push(path.into());
        File { path, text, layer }.apply(self, times)
    }

    /// A job file among them gives its settings too.
    pub(crate) fn add_inputs(&mut self, inputs: impl Iterator<Item = Input>) -> Result<()> {
        let mut job_files = 0;
        for input in inputs {
            match input.as_job_file() {
                Some((path, _)) if job_files > 0 => {
                    return Err(
                        Error::job("it is a second job file", "cut one job at a time")
                            .within(path.display()),
                    );
                }
                Some((path, times)) => self.read_file(path, times).map(|()| job_files += 1)?,
                None => self.inputs.push(input),
            }
        }
        Ok(())
    }

    /// One that has only the shop's defaults.
    pub(crate) fn of_defaults() -> Result<Self> {
        let mut job = Self::default();
        job.read_defaults().map(|_| job)
    }

    /// Takes on `machine.toml` and `charts.toml` from the user's config folder, and returns the path of
    /// the first if there is one.
    ///
    /// # Errors
    /// As [`read_file`](Self::read_file), or if the defaults hold parts.
    pub fn read_defaults(&mut self) -> Result<Option<PathBuf>> {
        let Some(folder) = config_folder() else {
            return Ok(None);
        };
        let [chart, machine] = ["charts.toml", "machine.toml"]
            .map(|name| Some(folder.join(name)).filter(|path| path.exists()));
        self.held.chart.file = chart.or(self.held.chart.file.take());
        let inputs = self.inputs.len();
        if let Some(path) = &machine {
            self.read_layer(path, 1, Layer::Defaults)?;
            if self.inputs.len() > inputs {
                return Err(Error::job(
                    "the defaults hold parts, which every job would cut",
                    "move them to a job file",
                )
                .within(path.display()));
            }
        }
        Ok(machine)
    }
}

impl File<'_> {
    fn apply(&self, job: &mut CutJob, times: usize) -> Result<()> {
        let mut table = DeTable::parse(self.text)
            .map_err(|cause| self.unreadable(&cause))?
            .into_inner();
        let parts = table.remove("part");
        let format = table
            .remove("format")
            .map(|value| Result::Ok((value.span().start, self.text_of(&value)?)))
            .transpose()?;
        match format {
            Some((_, format)) if format == FORMAT.to_string() => {}
            Some((at, format)) => {
                return Err(self.fault(
                    at,
                    format!("format {format} is not known here"),
                    "use a newer kerfline",
                ));
            }
            None => {
                self.entries(&table, &JOB_KEYS, Scope::Cut)?;
                return Err(Error::job(
                    "it does not say which format it has",
                    format!("start it with the line `format = {FORMAT}`"),
                ));
            }
        }
        for entry in self.entries(&table, &JOB_KEYS, Scope::Cut)? {
            let Ok(setting) = Scope::Cut.find(entry.key) else {
                job.out = paths::resolve(self.folder(), &entry.texts[0]);
                continue;
            };
            job.set_from(setting, &entry.texts, self.folder(), self.layer)
                .map_err(|help| self.bad_value(&entry, help))?;
        }
        let Some(parts) = parts else { return Ok(()) };
        let not_parts = || {
            self.fault(
                parts.span().start,
                "`part` is not a list of tables",
                "start each part with [[part]]",
            )
        };
        for part in parts.get_ref().as_array().ok_or_else(not_parts)?.iter() {
            let input = self.part(
                part.get_ref().as_table().ok_or_else(not_parts)?,
                part.span().start,
            )?;
            job.inputs.push(Input {
                quantity: input.quantity.saturating_mul(times),
                ..input
            });
        }
        Ok(())
    }

    fn part(&self, table: &DeTable, at: usize) -> Result<Input> {
        let mut file = None;
        let mut sides = [None; 2];
        let mut quantity = 1;
        let mut options = PartOptions::default();
        let entries = self.entries(
            table,
            &[&ORDER_KEYS[..], &OPTION_KEYS].concat(),
            Scope::Inspect,
        )?;
        let units = entries
            .iter()
            .find(|entry| entry.key == "units" && !table.contains_key("file"));
        let unit = units
            .and_then(|entry| Unit::parse(&entry.texts[0]))
            .unwrap_or(Unit::Millimetre);
        for entry in entries {
            let set = |text: &String| {
                match entry.key {
                    "file" => file = Some(paths::resolve(self.folder(), text)),
                    "width" | "height" => {
                        sides[usize::from(entry.key == "height")] =
                            Some(values::side_in(text, unit)?)
                    }
                    "thickness" => options.thickness = Some(values::part_thickness(text, unit)?),
                    "quantity" => quantity = values::quantity(text)?,
                    key => options.set(key, text)?,
                }
                Ok(())
            };
            entry
                .texts
                .iter()
                .try_for_each(set)
                .map_err(|help| self.bad_value(&entry, help))?;
        }
        let what = match (file, sides) {
            (Some(file), [None, None]) => What::File(file),
            (None, [Some(width), Some(height)]) => What::Rectangle(width, height),
            _ => {
                return Err(self.fault(
                    at,
                    "a part needs either a `file`, or a `width` and a `height`",
                    HELP,
                ));
            }
        };
        Ok(Input {
            what,
            quantity,
            options,
            source: Some(Place::of_file_line(self.path, self.line(at))),
        })
    }

    /// In the order of the file.
    fn entries<'t>(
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
                    settings::unknown(key, &known),
                ));
            }
            let repeats = Scope::Cut
                .find(key)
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

    fn text_of(&self, value: &Spanned<DeValue>) -> Result<String> {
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
            DeValue::Array(_) | DeValue::Table(_) => {
                Err(self.fault(value.span().start, "one value is wanted here", HELP))
            }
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

    fn bad_value(&self, entry: &KeyValue, help: String) -> Error {
        self.fault(
            entry.at,
            format!("`{}` is {:?}", entry.key, entry.texts.join(", ")),
            help,
        )
    }

    fn fault(&self, at: usize, message: impl Into<Text>, help: impl Into<Text>) -> Error {
        Error::job(message, help).within(Place::of_line(self.line(at)))
    }

    fn line(&self, at: usize) -> usize {
        1 + self
            .text
            .bytes()
            .take(at)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }
}

fn in_order<'t, 'i>(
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
