//! A job file as plain data for the app to edit. It lists each part by itself, and names no file outside its own folder.

mod cells;
mod files;
mod fingerprint;
mod inches;
mod lists;
mod rows;

pub use cells::TypedCell;
pub use rows::{Row, RowReader};

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::CutJob;
use super::inputs::What;
use super::job_file::{FORMAT, NUMBERS_IN};
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::settings::{Layer, Lists, MachineFile, Owner, Scope, Settings, values};

const MACHINE: &str = "machine";
/// Besides the shop's own settings, a new job takes these from the last one.
const LASTING: [&str; 7] = [
    "sheet",
    "rack",
    "material",
    "thickness",
    "time",
    MACHINE,
    NUMBERS_IN,
];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Document(Map<String, Value>);

fn items(value: &Value) -> &[Value] {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// As a job file reads it, so it may be a text such as "3 pcs".
fn quantity_of(part: &Row) -> Result<usize> {
    let Some(value) = part.get("quantity").map(as_text) else {
        return Ok(1);
    };
    let text = value.as_str().unwrap_or_default();
    values::quantity(text).map_err(|help| Error::job(format!("`quantity` is {value}"), help))
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        toml::from_str(&crate::input::read_text(path)?).map_err(|cause| {
            Error::job(cause.to_string().trim_end(), "mend it in a text editor")
                .within(path.display())
        })
    }

    pub fn to_toml(&self) -> Result<String> {
        toml::to_string(self).map_err(|cause| {
            Error::job(
                format!("the job cannot be saved: {cause}"),
                "load the page again",
            )
        })
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key)?.as_str()
    }

    pub fn set_text(&mut self, key: &str, text: &str) {
        self.0.insert(key.into(), text.into());
    }

    fn parts(&self) -> &[Value] {
        self.0.get("part").map_or(&[], items)
    }

    fn parts_mut(&mut self) -> impl Iterator<Item = &mut Row> {
        let parts = self.0.get_mut("part").and_then(Value::as_array_mut);
        parts.into_iter().flatten().filter_map(Value::as_object_mut)
    }

    /// With the quantity of one of its parts raised by one. `None` if it has no such row.
    pub fn with_one_more(mut self, row: usize) -> Option<Self> {
        let part = self.0.get_mut("part")?.get_mut(row)?.as_object_mut()?;
        let quantity = quantity_of(part).ok()?;
        part.insert("quantity".into(), quantity.saturating_add(1).into());
        Some(self)
    }

    /// Its parts.
    pub fn rows(&self) -> Vec<Row> {
        let tables = self.parts().iter().filter_map(Value::as_object);
        tables.cloned().collect()
    }

    pub fn with_parts(mut self, rows: Vec<Row>) -> Self {
        self.0.insert("part".into(), Value::from_iter(rows));
        self
    }

    pub fn part_materials(&self) -> impl Iterator<Item = &str> {
        self.parts()
            .iter()
            .filter_map(|part| part["material"].as_str())
    }

    /// On top of the shop's defaults, as if it were read from `path`.
    pub fn job(&self, path: &Path) -> Result<CutJob> {
        self.check_paths()?;
        let mut job = CutJob::default();
        job.read_defaults()?;
        job.read_text(path, &self.to_toml()?, 1, Layer::JobFile)
            .map_err(Error::without_line)?;
        job.inputs
            .iter_mut()
            .filter(|input| matches!(input.what, What::File(_) | What::Figure(_)))
            .for_each(|input| input.source = None);
        Ok(job)
    }

    /// The settings that some of its keys give, on top of its machine's and the shop's. The other keys may be unsound.
    fn settings_of(&self, is_wanted: impl Fn(&str) -> bool, folder: &Path) -> Option<Settings> {
        let mut chosen = Map::from_iter([("format".into(), FORMAT.into())]);
        for (key, value) in &self.0 {
            if key == MACHINE || is_wanted(key) {
                chosen.insert(key.clone(), value.clone());
            }
        }
        let job = Self(chosen).job(&folder.join("job.toml")).ok()?;
        Some(job.settings())
    }

    /// That of its machine, or of the shop's usual one.
    pub fn machine_unit(&self, folder: &Path) -> Unit {
        let settings = self.settings_of(|_| false, folder);
        settings.map_or(Unit::Millimetre, |settings| settings.unit())
    }

    /// How its lists are read: by its own settings, its machine's and the shop's.
    pub fn lists(&self, folder: &Path) -> Lists {
        let is_for_lists = |key: &str| Scope::Cut.get(key).is_some_and(|own| own.is_for_lists());
        let settings = self.settings_of(is_for_lists, folder);
        settings.unwrap_or_default().lists
    }

    pub fn row_reader(&self, folder: &Path) -> RowReader {
        RowReader {
            unit: self.machine_unit(folder),
            lists: self.lists(folder),
            folder: String::new(),
        }
    }

    /// For a new job: the machine, material and stock, but no file, and nothing that may have suited this job alone.
    pub fn choices(mut self, out: &str) -> Self {
        let lasts = |key: &str| {
            let setting = Scope::Cut.get(key);
            LASTING.contains(&key) || setting.is_some_and(|own| own.owner == Owner::Shop)
        };
        self.0
            .retain(|key, value| lasts(key) && !files::names_a_file(key, value));
        self.0
            .extend([("format".into(), FORMAT.into()), ("out".into(), out.into())]);
        self
    }

    /// If it names no post, and no machine that is still there, it gets `other`.
    pub fn with_machine_or(mut self, other: Option<String>) -> Self {
        let is_there = |name: &str| {
            MachineFile::find(name, Path::new(""))
                .and_then(|path| MachineFile::read(&path))
                .is_ok()
        };
        if self.text(MACHINE).is_some_and(|name| !is_there(name)) {
            self.0.remove(MACHINE);
            self.0.remove("option");
        }
        let has_own = self.0.contains_key(MACHINE) || self.0.contains_key("post");
        if let Some(name) = other.filter(|name| !has_own && is_there(name)) {
            self.0.extend([
                (MACHINE.into(), name.into()),
                (NUMBERS_IN.into(), "mm".into()),
            ]);
        }
        self
    }
}

/// With one spelling for each number and switch, as the app saves `3` as `"3"`.
pub(super) fn as_text(value: &Value) -> Value {
    let number = |text: &str| {
        text.parse::<f64>()
            .map_or(text.into(), |number| number.to_string())
    };
    match value {
        Value::Array(items) => items.iter().map(as_text).collect(),
        Value::Object(table) => table
            .iter()
            .map(|(key, own)| (key.clone(), as_text(own)))
            .collect(),
        Value::Bool(is_on) => if *is_on { "yes" } else { "no" }.into(),
        Value::String(text) => number(text).into(),
        Value::Number(_) | Value::Null => number(&value.to_string()).into(),
    }
}
