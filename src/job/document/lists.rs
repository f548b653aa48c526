//! Puts the rows of lists into a job of the app, and reads them again when the way of reading changes.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::{Document, Row, RowReader, as_text, quantity_of};
use crate::diagnostic::{Diagnostic, text, warn_once};
use crate::error::Result;
use crate::job::names;
use crate::job::part_keys::FROM_LIST;
use crate::model::Unit;
use crate::paths::{self, FileKind};
use crate::spelling::folded;

/// The keys of a part that hold lengths from a list.
const LENGTHS: [&str; 4] = ["width", "height", "thickness", "shape"];
/// The keys of a part that the name of its drawing can give.
const OF_NAMES: [&str; 4] = ["name", "material", "thickness", "quantity"];

impl Document {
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
        if let Some(out) = self.0.get("out") {
            own.0.insert("out".into(), out.clone());
        }
        Ok(own)
    }

    /// With the rows of each cut list in place of the list. Their drawings are looked for in `folder` alone.
    pub fn with_rows(mut self, folder: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let mut parts = Vec::new();
        for part in self.parts() {
            let is_list = |name: &&str| FileKind::has_rows(name) && names::is_within(name);
            let list = part["file"].as_str().filter(is_list);
            let Some((list, outer)) = list.zip(part.as_object()) else {
                parts.push(part.clone());
                continue;
            };
            let reader = self.row_reader(folder);
            for row in reader.rows(&paths::resolve(folder, list), warnings)? {
                parts.push(within(outer, list, row)?.into());
            }
        }
        self.0.insert("part".into(), parts.into());
        Ok(self)
    }

    /// If its patterns for the names of drawings are not those of `earlier`, reads the names again. What the operator or
    /// a list has set stays as it is.
    pub fn with_names_read(mut self, earlier: &Self, folder: &Path) -> Self {
        let old = earlier.row_reader(folder);
        let new = self.row_reader(folder);
        if old.lists.name_patterns == new.lists.name_patterns {
            return self;
        }
        for part in self.parts_mut() {
            let Some(file) = part.get("file").and_then(Value::as_str) else {
                continue;
            };
            let read = |reader: &RowReader| reader.drawing(file, &mut Vec::new()).ok();
            let Some((before, after)) = read(&old).zip(read(&new)) else {
                continue;
            };
            for key in OF_NAMES {
                if part.get(key).map(as_text) == before.get(key).map(as_text) {
                    part.remove(key);
                    copy(key, &after, part);
                }
            }
        }
        self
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
        let old_unit = earlier.machine_unit(folder);
        let new = self.row_reader(folder);
        if old_unit != new.unit {
            self.read_again(lists, old_unit, &new, warnings);
        }
        self
    }

    /// Gives the parts from `lists`, which were read in `old_unit`, the lengths that the `new` reader finds there.
    fn read_again(
        &mut self,
        lists: &[(PathBuf, String)],
        old_unit: Unit,
        new: &RowReader,
        warnings: &mut Vec<Diagnostic>,
    ) {
        // A part that one list has changed may then have the measures of a row of the next.
        let mut done = FxHashSet::default();
        for (list, dropped_in) in lists {
            let reader = RowReader {
                folder: dropped_in.clone(),
                ..new.clone()
            };
            let changed = rows_that_change(list, old_unit, &reader);
            let name = list.file_name().unwrap_or_default().to_string_lossy();
            for (place, part) in self.parts_mut().enumerate() {
                let source = part.get(FROM_LIST).and_then(Value::as_str);
                let Some(row) = changed.get(&measures(part)) else {
                    continue;
                };
                if source.is_some_and(|own| folded(own) != folded(&name)) || !done.insert(place) {
                    continue;
                }
                for key in LENGTHS {
                    copy(key, row, part);
                }
                let guess = text!(
                    "its numbers name no unit, and are now read in {}, as this machine has them",
                    new.unit.plural()
                );
                warn_once(warnings, Diagnostic::guess(guess).within(&*name));
            }
        }
    }
}

/// A row of the `list` that the part `outer` names. That multiplies its quantity, and fills in what it leaves unsaid.
fn within(outer: &Row, list: &str, row: Row) -> Result<Row> {
    let quantity = quantity_of(&row)?.saturating_mul(quantity_of(outer)?);
    let mut own = outer.clone();
    own.retain(|key, _| !["file", "name", "quantity"].contains(&key.as_str()));
    own.extend(row);
    own.insert("quantity".into(), quantity.into());
    own.insert(FROM_LIST.into(), list.into());
    Ok(own)
}

/// The rows that `reader` reads otherwise than in `old_unit`, by the [`measures`] that they had there.
fn rows_that_change(list: &Path, old_unit: Unit, reader: &RowReader) -> FxHashMap<Measures, Row> {
    let old_reader = RowReader {
        unit: old_unit,
        ..reader.clone()
    };
    let read = |reader: &RowReader| reader.rows(list, &mut Vec::new()).unwrap_or_default();
    let mut changed = FxHashMap::default();
    for (before, after) in read(&old_reader).into_iter().zip(read(reader)) {
        if before != after {
            changed.entry(measures(&before)).or_insert(after);
        }
    }
    changed
}

/// A part's drawing and its lengths, by which its row of a list is found again.
#[derive(PartialEq, Eq, Hash)]
struct Measures {
    file: Option<Value>,
    lengths: [Option<Value>; 4],
}

fn measures(part: &Row) -> Measures {
    Measures {
        file: part.get("file").cloned(),
        lengths: LENGTHS.map(|key| part.get(key).map(as_text)),
    }
}

fn copy(key: &str, from: &Row, to: &mut Row) {
    if let Some(value) = from.get(key) {
        to.insert(key.into(), value.clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(text: &str) -> Row {
        toml::from_str(text).unwrap()
    }

    #[test]
    fn list_is_multiplied_however_its_quantity_is_written() {
        let times = |written: &str| {
            let outer = row(&format!("quantity = {written}"));
            within(&outer, "a.csv", row("quantity = 2")).map(|own| own["quantity"].clone())
        };
        for written in ["3", "3.0", "'3'", "'3 pcs'"] {
            assert_eq!(times(written).unwrap(), 6, "{written}");
        }
        assert!(times("'three'").is_err());
    }

    #[test]
    fn rows_of_another_list_keep_their_sizes_on_a_machine_of_another_unit() {
        let folder = tempfile::tempdir().unwrap();
        let bare = folder.path().join("bare.csv");
        std::fs::write(&bare, "width,height,quantity\n10,5,1\n").unwrap();
        let part = |list| row(&format!("width = 10\nheight = 5\nfrom-list = '{list}'"));
        let mut job = Document::default().with_parts(vec![part("bare.csv"), part("metric.csv")]);
        let reader = RowReader {
            unit: Unit::Inch,
            lists: Default::default(),
            folder: String::new(),
        };
        job.read_again(
            &[(bare, String::new())],
            Unit::Millimetre,
            &reader,
            &mut Vec::new(),
        );
        let parts = job.rows();
        assert_eq!([&parts[0]["width"], &parts[1]["width"]], [254.0, 10.0]);
    }
}
