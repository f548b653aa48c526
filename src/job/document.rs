//! A job file as plain data for the app to edit. It lists each part by itself, and names no file outside its own folder.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::document_rows::{Row, RowReader};
use super::inputs::What;
use super::job_file::{FORMAT, NUMBERS_IN};
use super::part_keys::FROM_LIST;
use super::shapes::Figure;
use super::{CutJob, names};
use crate::diagnostic::{Diagnostic, text, warn_once};
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::paths;
use crate::paths::FileKind;
use crate::settings::{
    Layer, Lists, MachineFile, Owner, STARTING_FOR, Scope, Stage, length_with_unit, operations,
};

/// These take a path. The last two may take a size instead.
const PATH_KEYS: [&str; 8] = [
    "file",
    "send-to",
    "post",
    "chart",
    "rack-file",
    "out",
    "sheet",
    "keep-out",
];

/// Of the fields in a machine's chart, only these decide which kerf a job gets.
const OF_KERF: [&str; 7] = [
    "material",
    "thickness",
    "consumable",
    "kerf",
    "gas",
    "amps",
    STARTING_FOR,
];

const MACHINE: &str = "machine";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Document(Map<String, Value>);

fn is_list(name: &str) -> bool {
    FileKind::has_rows(name)
}

fn items(value: &Value) -> &[Value] {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// The paths among a key's values, without the count and price of a remnant.
fn paths_of<'a>(key: &'a str, value: &'a Value) -> impl Iterator<Item = &'a str> {
    items(value)
        .iter()
        .filter_map(Value::as_str)
        .filter_map(move |text| {
            let end = paths::DRAWINGS
                .iter()
                .filter_map(|extension| {
                    Some(
                        text.to_ascii_lowercase().rfind(&format!(".{extension}"))?
                            + 1
                            + extension.len(),
                    )
                })
                .max();
            match PATH_KEYS.iter().position(|known| *known == key)? {
                ..6 => Some(text.trim()),
                _ => Some(text[..end?].trim()),
            }
        })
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

    /// With the quantity of one of its parts raised by one. `None` if it has no such row.
    pub fn with_one_more(mut self, row: usize) -> Option<Self> {
        let part = self.0.get_mut("part")?.get_mut(row)?.as_object_mut()?;
        let quantity = part.get("quantity").map(as_text);
        let quantity =
            quantity.map_or(Some(1), |text| text.as_str()?.trim().parse::<u64>().ok())?;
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

    /// Each after its key.
    fn paths(&self) -> impl Iterator<Item = (&str, &str)> {
        let entries = self
            .0
            .iter()
            .chain(self.parts().iter().filter_map(Value::as_object).flatten());
        entries.flat_map(|(key, value)| paths_of(key, value).map(|name| (key.as_str(), name)))
    }

    /// On top of the shop's defaults, as if it were read from `path`.
    pub fn job(&self, path: &Path) -> Result<CutJob> {
        let mut named = self.paths().map(|(_, name)| name);
        if let Some(name) = named.find(|name| !names::is_within(name) || is_list(name)) {
            return Err(Error::job(
                format!("{name:?} is not one file in the job's own folder"),
                "drop the file on the job, and give its name alone",
            ));
        }
        if self
            .0
            .get(MACHINE)
            .and_then(Value::as_str)
            .is_some_and(MachineFile::is_path)
        {
            return Err(Error::job(
                "its machine is a file",
                "add that on the page Machines, and give its name alone",
            ));
        }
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

    /// That of its machine, or of the shop's usual one.
    pub fn machine_unit(&self, folder: &Path) -> Unit {
        let mut choice = Map::from_iter([("format".into(), FORMAT.into())]);
        choice.extend(
            self.0
                .get(MACHINE)
                .map(|name| (MACHINE.into(), name.clone())),
        );
        let job = Self(choice).job(&folder.join("job.toml"));
        job.map_or(Unit::Millimetre, |job| job.settings().unit())
    }

    /// How its lists are read: by its own settings, its machine's and the shop's.
    pub fn lists(&self, folder: &Path) -> Lists {
        let of_lists = |key: &str| Scope::Cut.find(key).is_ok_and(|own| own.is_for_lists());
        let mut choice = self.0.clone();
        choice.retain(|key, _| key == MACHINE || of_lists(key));
        choice.insert("format".into(), FORMAT.into());
        let job = Self(choice).job(&folder.join("job.toml"));
        job.map(|job| job.settings().lists).unwrap_or_default()
    }

    pub fn row_reader(&self, folder: &Path) -> RowReader {
        RowReader {
            unit: self.machine_unit(folder),
            lists: self.lists(folder),
            folder: String::new(),
        }
    }

    /// If its patterns for the names of drawings are not those of `earlier`, reads the names again. What the operator or
    /// a list has set stays as it is.
    pub fn with_names_read(mut self, earlier: &Self, folder: &Path) -> Self {
        let [old, new] = [earlier, &self].map(|document| document.row_reader(folder));
        if old.lists.name_patterns == new.lists.name_patterns {
            return self;
        }
        let parts = self.0.get_mut("part").and_then(Value::as_array_mut);
        for part in parts.into_iter().flatten().filter_map(Value::as_object_mut) {
            let file = part.get("file").and_then(Value::as_str).unwrap_or_default();
            let [Ok(before), Ok(after)] =
                [&old, &new].map(|own| own.drawing(file, &mut Vec::new()))
            else {
                continue;
            };
            for key in ["name", "material", "thickness", "quantity"] {
                if part.contains_key("file")
                    && part.get(key).map(as_text) == before.get(key).map(as_text)
                {
                    part.remove(key);
                    part.extend(after.get(key).map(|value| (key.into(), value.clone())));
                }
            }
        }
        self
    }

    /// So that its bare lengths are millimetres, as the pages take them, whichever machine is chosen later.
    pub fn in_millimetres(mut self, folder: &Path) -> Self {
        let unit = match self.0.get(NUMBERS_IN) {
            Some(said) => said.as_str().and_then(Unit::parse),
            None => self
                .0
                .contains_key(MACHINE)
                .then(|| self.machine_unit(folder)),
        };
        if unit == Some(Unit::Inch) {
            let parts = self.0.get_mut("part").and_then(Value::as_array_mut);
            for part in parts.into_iter().flatten().filter_map(Value::as_object_mut) {
                if part.contains_key("file") || !part.contains_key("units") {
                    part.iter_mut()
                        .for_each(|(key, value)| add_inches(key, value));
                }
            }
            self.0
                .iter_mut()
                .for_each(|(key, value)| add_inches(key, value));
        }
        self.0
            .extend(unit.map(|_| (NUMBERS_IN.into(), "mm".into())));
        self
    }

    /// For a new job: the machine, material and stock, but no file, and nothing that may have suited this job alone.
    pub fn choices(mut self, out: &str) -> Self {
        let of_shop = Scope::Cut
            .settings()
            .filter(|setting| setting.owner == Owner::Shop);
        let lasting = of_shop.map(|setting| setting.name).chain([
            "sheet",
            "rack",
            "material",
            "thickness",
            "time",
            MACHINE,
            NUMBERS_IN,
        ]);
        self.0.retain(|key, value| {
            lasting.clone().any(|own| own == key)
                && paths_of(key, value).all(|name| !name.contains('.'))
        });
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
        if self
            .0
            .get(MACHINE)
            .and_then(Value::as_str)
            .is_some_and(|name| !is_there(name))
        {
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

    /// Which list a part came from is no part of it.
    pub fn fingerprint(&self, without: &[&str]) -> String {
        let mut digest = Digest::default();
        for (key, value) in self
            .0
            .iter()
            .filter(|(key, _)| !without.contains(&key.as_str()))
        {
            let mut value = value.clone();
            let parts = value.as_array_mut().filter(|_| key == "part");
            for part in parts.into_iter().flatten().filter_map(Value::as_object_mut) {
                part.retain(|key, _| key != FROM_LIST);
            }
            digest.add(key);
            digest.add(value.to_string());
        }
        digest.to_string()
    }

    /// Of its parts, and of the settings that this stage or an earlier one depends on.
    pub fn fingerprint_up_to(&self, stage: Stage) -> String {
        let later = Scope::Cut
            .settings()
            .filter(|setting| setting.stage > stage);
        let without: Vec<_> = later
            .map(|setting| setting.name)
            .chain(["format", "out"])
            .collect();
        let plain = self
            .0
            .iter()
            .map(|(key, value)| (key.clone(), as_text(value)));
        let mut plain = Self(plain.collect());
        let rows = plain.0.get_mut("row").and_then(Value::as_array_mut);
        for row in rows.into_iter().flatten().filter_map(Value::as_object_mut) {
            row.retain(|key, _| stage > Stage::Nest || OF_KERF.contains(&key.as_str()));
        }
        for (key, rules) in &mut plain.0 {
            if stage <= Stage::Nest && ["operation", "tool"].contains(&key.as_str()) {
                keep_what_nests(rules);
            }
        }
        plain.fingerprint(&without)
    }

    pub fn files(&self, folder: &Path) -> impl Iterator<Item = PathBuf> {
        let named = self
            .paths()
            .filter(|(key, name)| {
                !["out", "rack-file", "send-to"].contains(key) && names::is_within(name)
            })
            .map(|(_, name)| name);
        named
            .flat_map(move |name| paths::expand(&paths::resolve(folder, name)))
            .flatten()
    }

    /// With the rows of each cut list in place of the list. Their drawings are looked for in `folder` alone.
    pub fn with_rows(mut self, folder: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let mut parts = Vec::new();
        for part in self.parts() {
            let Some(name) = part["file"]
                .as_str()
                .filter(|name| is_list(name) && names::is_within(name))
            else {
                parts.push(part.clone());
                continue;
            };
            let reader = self.row_reader(folder);
            for mut row in reader.rows(&paths::resolve(folder, name), warnings)? {
                let mut own = part.as_object().cloned().unwrap_or_default();
                let times = own
                    .remove("quantity")
                    .and_then(|times| times.as_u64())
                    .unwrap_or(1);
                own.retain(|key, _| key != "file" && key != "name");
                let each = row.get("quantity").and_then(Value::as_u64).unwrap_or(1);
                row.insert("quantity".into(), each.saturating_mul(times).into());
                own.extend(row);
                own.insert(FROM_LIST.into(), name.into());
                parts.push(own.into());
            }
        }
        self.0.insert("part".into(), parts.into());
        Ok(self)
    }

    /// If its machine has another unit than that of `earlier`, reads again the rows of the `lists` in `folder` whose
    /// numbers name none. Each comes with the folder that it was dropped in. Rows that the operator has changed stay as they are.
    pub fn with_rows_for_machine(
        mut self,
        earlier: &Self,
        folder: &Path,
        lists: &[(PathBuf, String)],
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let units = [earlier, &self].map(|document| document.machine_unit(folder));
        let lengths = |row: &Map<String, Value>| {
            ["width", "height", "thickness", "shape"].map(|key| row.get(key).map(as_text))
        };
        for (list, dropped_in) in lists.iter().filter(|_| units[0] != units[1]) {
            let reader = |unit| RowReader {
                unit,
                lists: self.lists(folder),
                folder: dropped_in.clone(),
            };
            let [Ok(before), Ok(after)] =
                units.map(|unit| reader(unit).rows(list, &mut Vec::new()))
            else {
                continue;
            };
            let changes: Vec<_> = before
                .into_iter()
                .zip(after)
                .filter(|(old, new)| old != new)
                .collect();
            let parts = self.0.get_mut("part").and_then(Value::as_array_mut);
            for part in parts.into_iter().flatten().filter_map(Value::as_object_mut) {
                let is_it = |old: &Map<String, Value>| {
                    lengths(old) == lengths(part) && old.get("file") == part.get("file")
                };
                let Some((_, new)) = changes.iter().find(|(old, _)| is_it(old)) else {
                    continue;
                };
                for key in ["width", "height", "thickness", "shape"] {
                    part.extend(new.get(key).map(|value| (key.into(), value.clone())));
                }
                let guess = text!(
                    "its numbers name no unit, and are now read in {}, as this machine has them",
                    units[1].plural()
                );
                warn_once(
                    warnings,
                    Diagnostic::guess(guess).within(names::last(&list.to_string_lossy())),
                );
            }
        }
        self
    }

    /// The job file `name` in `folder`, whose results go where this one's do.
    pub fn replaced_by(
        &self,
        folder: &Path,
        name: &str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let read = Self::read(&folder.join(name))?.without_folders();
        let mut own = read.in_millimetres(folder).with_rows(folder, warnings)?;
        own.0.remove("out");
        own.0
            .extend(self.0.get("out").map(|out| ("out".into(), out.clone())));
        Ok(own)
    }

    fn without_folders(mut self) -> Self {
        let parts = self
            .0
            .get_mut("part")
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten();
        for file in parts.filter_map(|part| part.get_mut("file")) {
            *file = names::plain(names::last(file.as_str().unwrap_or_default())).into();
        }
        self
    }
}

/// Takes feeds and the like out of operations or bits, which are a table by name or texts such as `1=6 feed=900`.
fn keep_what_nests(rules: &mut Value) {
    match rules {
        Value::Object(by_name) => {
            for own in by_name.values_mut() {
                *own = operations::as_nested(own.as_str().unwrap_or_default()).into();
            }
        }
        Value::Array(texts) => texts.iter_mut().for_each(keep_what_nests),
        Value::String(text) => {
            if let Some((name, rest)) = text.split_once('=') {
                *text = format!("{name}={}", operations::as_nested(rest));
            }
        }
        _ => {}
    }
}

/// Gives the bare lengths under a key their unit.
fn add_inches(key: &str, value: &mut Value) {
    let text = match value {
        Value::Array(items) if key != "scribe-offset" => {
            return items.iter_mut().for_each(|item| add_inches(key, item));
        }
        Value::Object(pairs) => return add_inches_to_pairs(key, pairs),
        Value::Array(items) => items
            .iter()
            .map(|item| as_text(item).as_str().unwrap_or_default().to_owned())
            .collect::<Vec<_>>()
            .join(","),
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => return,
    };
    let with_unit = match Scope::Cut.get(key) {
        Some(setting) => setting.with_unit(&text, Unit::Inch),
        None if ["width", "height"].contains(&key) => length_with_unit(&text, Unit::Inch),
        None if key == "shape" => {
            Figure::parse(&text, Unit::Inch).map_or(text.clone(), |own| own.to_string())
        }
        None => return,
    };
    if with_unit != text {
        *value = with_unit.into();
    }
}

/// The same for a table, whose entries stand for `NAME=VALUE`.
fn add_inches_to_pairs(key: &str, pairs: &mut Map<String, Value>) {
    for (name, value) in std::mem::take(pairs) {
        let text = format!("{name}={}", as_text(&value).as_str().unwrap_or_default());
        let with_unit = Scope::Cut
            .find(key)
            .map(|setting| setting.with_unit(&text, Unit::Inch));
        let changed = with_unit.ok().filter(|own| *own != text);
        // Only a line's name, which is a point, can have changed.
        let split = |own: &String| match own.strip_prefix(&format!("{name}=")) {
            Some(rest) => Some((name.clone(), rest.into())),
            None => own
                .split_once('=')
                .map(|(name, rest)| (name.into(), rest.into())),
        };
        let (name, value) = changed.as_ref().and_then(split).unwrap_or((name, value));
        pairs.insert(name, value);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// With any other value, every nest that a shop has kept would turn stale.
    #[test]
    fn fingerprint_is_frozen() {
        let job: Document =
            toml::from_str("time = 5\nkerf = 1.5\n[[part]]\nquantity = 2\nfile = 'a.dxf'").unwrap();
        assert_eq!(job.fingerprint(&["time"]), "1cc51a734583f762");
    }

    #[test]
    fn list_that_a_part_came_from_changes_no_fingerprint() {
        let [bare, listed] = ["", "from-list = 'order.csv'"].map(|more| {
            toml::from_str::<Document>(&format!("[[part]]\nfile = 'a.dxf'\n{more}")).unwrap()
        });
        assert_eq!(bare.fingerprint(&[]), listed.fingerprint(&[]));
        assert_eq!(
            bare.fingerprint_up_to(Stage::Nest),
            listed.fingerprint_up_to(Stage::Nest)
        );
    }

    #[test]
    fn nest_rests_on_the_values_of_its_own_settings() {
        let of = |text: &str| {
            toml::from_str::<Document>(text)
                .unwrap()
                .fingerprint_up_to(Stage::Nest)
        };
        assert_eq!(
            of("gap = 3.0\nmirror = true"),
            of("gap = '3'\nmirror = 'yes'\ntabs = 2\nhourly-rate = 9")
        );
        assert_ne!(of("gap = 3"), of("gap = 4"));
        assert_eq!(of("tool = ['1=8']"), of("tool = ['1=8 feed=4500']"));
        assert_eq!(of("tool.1 = '8 rpm=9000'"), of("tool.1 = '8 feed=4500'"));
        assert_ne!(of("tool = ['1=8']"), of("tool = ['1=6']"));
        let row = of("[[row]]\nkerf = 1\nfeed = 900");
        assert_eq!(row, of("[[row]]\nkerf = 1\nfeed = 800"));
        assert_ne!(row, of("[[row]]\nkerf = 2\nfeed = 900"));
    }
}
