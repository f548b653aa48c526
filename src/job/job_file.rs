//! Reads job files and the shop's defaults, which are TOML with the flags' names for keys.

use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::banding::BAND_KEYS;
use super::inputs::What;
use super::part_keys::{FROM_LIST, OPTION_KEYS, ORDER_KEYS};
use super::shapes::Figure;
use super::{CutJob, Input, PartOptions};
use crate::diagnostic::{Place, text};
use crate::error::{Error, Result};
use crate::input;
use crate::model::Unit;
use crate::paths;
use crate::settings::{Given, KeyFile, KeyValue, Layer, MachineFile, Scope, config_folder, values};

pub const FORMAT: u64 = 1;
/// Besides the settings.
const JOB_KEYS: [&str; 5] = ["format", "part", "out", "machine", NUMBERS_IN];
/// The unit of the file's bare lengths. Without it they are in that of the file's own machine, or in millimetres.
pub const NUMBERS_IN: &str = "numbers-in";
/// In the config folder: the names that the shop has for its materials.
pub const MATERIALS: &str = "materials.toml";
/// In the config folder: what the columns of customers' lists hold.
pub const COLUMNS: &str = "columns.toml";

/// In the config folder: what holds for every job.
pub const DEFAULTS: &str = "machine.toml";

struct File<'a> {
    keys: KeyFile<'a>,
    layer: Layer,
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

    pub(crate) fn read_layer(&mut self, path: &Path, times: usize, layer: Layer) -> Result<()> {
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
        if layer == Layer::JobFile {
            self.job_file = Some(path.into());
        }
        let keys = KeyFile { path, text };
        paths::with_listings_kept(|| File { keys, layer }.apply(self, times))
    }

    /// The first job file among them gives its settings too.
    pub(crate) fn add_inputs(&mut self, inputs: impl Iterator<Item = Input>) -> Result<()> {
        let inputs: Vec<_> = inputs.collect();
        let are_several = inputs.iter().filter_map(Input::as_job_file).count() > 1;
        for input in inputs {
            match input.as_job_file() {
                Some((path, times)) if self.job_file.is_some() => self.add_job(path, times)?,
                Some((path, times)) => {
                    let earlier = std::mem::take(&mut self.inputs);
                    self.read_file(path, times)?;
                    if are_several {
                        self.hand_order_to_parts();
                    }
                    self.inputs.splice(..0, earlier);
                }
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

    /// Takes on `machine.toml`, `charts.toml`, `materials.toml` and `columns.toml` from the user's config folder, and returns
    /// the path of the first if there is one.
    ///
    /// # Errors
    /// As [`read_file`](Self::read_file), or if the defaults hold parts.
    pub fn read_defaults(&mut self) -> Result<Option<PathBuf>> {
        let Some(folder) = config_folder() else {
            return Ok(None);
        };
        let [chart, materials, columns, machine] = ["charts.toml", MATERIALS, COLUMNS, DEFAULTS]
            .map(|name| Some(folder.join(name)).filter(|path| path.exists()));
        if chart.is_some() {
            let setting = Scope::Cut.find("chart").map_err(Error::failed_check)?;
            self.held
                .set(setting, &["charts.toml".into()], &folder, Layer::Defaults)
                .map_err(Error::failed_check)?;
        }
        let inputs = self.inputs.len();
        for path in materials.iter().chain(&columns).chain(&machine) {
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
        let mut table = self.keys.table()?;
        let parts = self.keys.take_tables(&mut table, "part")?;
        if !table.contains_key("format") {
            // A slip in that very key is best told as a slip.
            self.keys.entries(&table, &JOB_KEYS, Scope::Cut)?;
        }
        self.keys.take_format(&mut table, FORMAT..=FORMAT)?;
        let mut entries = self.keys.entries(&table, &JOB_KEYS, Scope::Cut)?;
        let said = self.keys.take_unit(&mut entries, NUMBERS_IN)?;
        let machine = self.take_machine(&mut entries)?;
        // The defaults were written before any machine, and keep their meaning when one is chosen.
        let of_machine = machine.as_ref().filter(|_| self.layer != Layer::Defaults);
        let unit = said
            .or(of_machine.map(|machine| machine.unit))
            .unwrap_or_default();
        for entry in entries {
            // Of the keys that are no settings, only `out` is left.
            let Some(setting) = Scope::Cut.get(entry.key) else {
                job.out = paths::resolve(self.keys.folder(), &entry.texts[0]);
                continue;
            };
            let given = Given {
                name: setting.name,
                texts: entry.texts.clone(),
                folder: self.keys.folder().into(),
                layer: self.layer,
                unit,
            };
            job.change(|settings| settings.take(given))
                .map_err(|help| self.keys.bad_value(&entry, help))?;
        }
        if let Some(machine) = machine {
            job.change(|settings| settings.use_machine(&machine, self.layer))?;
        }
        let line = self.keys.line_finder();
        for (at, part) in parts {
            let input = self.part(&part, at, unit)?;
            job.inputs.push(Input {
                source: Some(Place::of_file_line(self.keys.path, line(at))),
                quantity: input.quantity.saturating_mul(times),
                ..input
            });
        }
        Ok(())
    }

    fn take_machine(&self, entries: &mut Vec<KeyValue>) -> Result<Option<MachineFile>> {
        let Some(entry) = entries
            .extract_if(.., |entry| entry.key == "machine")
            .next()
        else {
            return Ok(None);
        };
        let path = MachineFile::find(&entry.texts[0], self.keys.folder())
            .map_err(|error| error.within(Place::of_line(self.keys.line(entry.at))))?;
        MachineFile::read(&path).map(Some)
    }

    fn part(&self, table: &DeTable, at: usize, bare: Unit) -> Result<Input> {
        let mut file = None;
        let mut figure = None;
        let mut sides = [None; 2];
        let mut quantity = 1;
        let mut options = PartOptions::default();
        let entries = self.keys.entries(
            table,
            &[&ORDER_KEYS[..], &OPTION_KEYS, &BAND_KEYS, &[FROM_LIST]].concat(),
            Scope::Part,
        )?;
        let units = entries
            .iter()
            .find(|entry| entry.key == "units" && !table.contains_key("file"));
        let unit = units
            .and_then(|entry| Unit::parse(&entry.texts[0]))
            .unwrap_or(bare);
        for entry in entries {
            let set = |text: &String| {
                match entry.key {
                    "file" => file = Some(paths::resolve(self.keys.folder(), text)),
                    "shape" => figure = Some(Figure::parse(text, unit)?),
                    "width" | "height" => {
                        sides[usize::from(entry.key == "height")] =
                            Some(values::side_in(text, unit)?)
                    }
                    "thickness" => options.thickness = Some(values::part_thickness(text, unit)?),
                    FROM_LIST => {}
                    "quantity" => quantity = values::quantity(text)?,
                    key => match Scope::Part.get(key) {
                        Some(setting) if bare == Unit::Inch => {
                            options.set(key, &setting.with_unit(text, bare))?
                        }
                        _ => options.set(key, text)?,
                    },
                }
                Ok(())
            };
            entry
                .texts
                .iter()
                .try_for_each(set)
                .map_err(|help| self.keys.bad_value(&entry, help))?;
        }
        let what = match (file, figure, sides) {
            (Some(file), None, [None, None]) => What::File(file),
            (None, Some(figure), [None, None]) => What::Figure(figure),
            (None, None, [Some(width), Some(height)]) => What::Rectangle(width, height),
            _ => {
                return Err(self.keys.fault(
                    at,
                    "a part needs either a `file`, or a `width` and a `height`, or a `shape`",
                    text!("{cli:see \"Job files\" in the manual}{app:drop the drawings and the list in its place}"),
                ));
            }
        };
        Ok(Input {
            what,
            quantity,
            is_counted: table.contains_key("quantity"),
            options,
            source: None,
        })
    }
}
