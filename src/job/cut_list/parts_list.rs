//! The parts lists of SolidWorks and Inventor, which hold bolts and assemblies beside the parts to cut.

use std::path::Path;

use super::titles::Column;
use super::{List, at};
use crate::diagnostic::{Diagnostic, text, warn_once};
use crate::error::{Error, Result};
use crate::settings::values;
use crate::spelling::{folded, is_in};
use crate::table::{Cell, Record};

/// The titles of the column that numbers the rows, as in 1, 2, 2.1.
const ITEMS: &str = "itemno item posnr objekt";
/// Each of these sets of titles marks a parts list.
const MARKS: [&[&str]; 5] = [
    &["bomstructure stucklistenstruktur"],
    &["itemno", "partnumber swfilenamefilename"],
    &["item", "partnumber", "description"],
    &["posnr", "benennung"],
    &["objekt", "bauteilnummer"],
];
/// The extensions of those programs' own files.
const MODELS: &str = "ipt iam sldprt sldasm";
/// What they write for a part that was given no material.
const NO_MATERIAL: [&str; 4] = [
    "generic",
    "generisch",
    "material <not specified>",
    "material <nicht festgelegt>",
];

/// An assembly whose rows are being read.
struct Parent {
    level: Level,
    /// How many of it the whole order holds.
    times: usize,
}

/// How deep a row stands.
#[derive(Clone)]
enum Level {
    /// As in "2.1".
    Numbered(String),
    /// By so many spaces before its name.
    Indented(usize),
}

impl Level {
    fn holds(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Numbered(own), Self::Numbered(other)) => other
                .strip_prefix(own)
                .is_some_and(|rest| rest.starts_with('.')),
            (Self::Indented(own), Self::Indented(other)) => other > own,
            _ => false,
        }
    }
}

impl List<'_> {
    pub(super) fn is_parts_list(&self) -> bool {
        let has = |titles: &&str| self.columns.place_of(titles).is_some();
        MARKS.iter().any(|mark| mark.iter().all(has))
    }

    /// Makes a plain list of it: with whole quantities, a column of drawings, and only the rows that can be cut.
    pub(super) fn flatten(
        &mut self,
        records: &mut Vec<Record>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let assemblies = self.multiply(records, warnings)?;
        self.forget_models(records);
        let drawings: Vec<_> = records
            .iter()
            .map(|record| self.drawing_of(record))
            .collect();
        let has_drawings = drawings.iter().any(Option::is_some);
        let gains_files = has_drawings && !self.columns.has("file");
        let mut kept = Vec::new();
        for ((mut record, drawing), is_assembly) in records.drain(..).zip(drawings).zip(assemblies)
        {
            let cells = self.cells(&record);
            let has_size = cells.get("shape").is_some()
                || (self.columns.sides.len() > 1
                    && self
                        .columns
                        .sides
                        .iter()
                        .all(|side| cells.get(side).is_some()));
            let reason = match drawing {
                None if is_assembly => {
                    Some(text!("left out {}, as it is an assembly", cells.called()))
                }
                None if has_drawings && !has_size => Some(text!(
                    "left out {}, as there is no drawing of that name",
                    cells.called()
                )),
                _ => None,
            };
            if let Some(reason) = reason {
                warnings.push(Diagnostic::left_out(reason).within(self.place(&record)));
                continue;
            }
            let material = self.columns.place("material");
            if let Some(cell) = material.and_then(|place| record.cells.get_mut(place))
                && NO_MATERIAL.contains(&&*folded(&cell.text))
            {
                cell.text.clear();
            }
            if gains_files {
                record.cells.insert(
                    0,
                    Cell {
                        text: drawing.unwrap_or_default(),
                        ..Cell::default()
                    },
                );
            }
            kept.push(record);
        }
        if gains_files {
            self.columns.titles.insert(0, "file".into());
            self.columns.keys.insert(0, Column::usual("file"));
        }
        *records = kept;
        Ok(())
    }

    /// A column of files that names models names the parts.
    fn forget_models(&mut self, records: &[Record]) {
        let Some(place) = self.columns.place("file") else {
            return;
        };
        if records
            .iter()
            .any(|record| model_name(record.text(place)).is_some())
        {
            self.columns.replace("file", Some(Column::NOTE));
            self.models = Some(place);
            if !self.columns.has("name") {
                self.columns.keys[place] = Column::usual("name");
            }
        }
    }

    /// The name of the row's drawing, if it gives one or there is one.
    fn drawing_of(&self, record: &Record) -> Option<String> {
        let cells = self.cells(record);
        if self.columns.has("file") {
            return cells.get("file").map(String::from);
        }
        let model = self.models.and_then(|place| model_name(record.text(place)));
        let found = |name: &str| {
            if crate::paths::is_drawing(Path::new(name)) {
                return Some(name.into());
            }
            self.drawn.file_of_part(name)
        };
        cells.all("name").chain(model).find_map(found)
    }

    /// Multiplies each row's quantity by those of the assemblies that hold it. Returns which rows are assemblies.
    fn multiply(
        &self,
        records: &mut [Record],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<bool>> {
        let levels = self.levels(records);
        let mut assemblies = vec![false; records.len()];
        let Some(place) = self.columns.place("quantity") else {
            return Ok(assemblies);
        };
        let mut parents: Vec<Parent> = Vec::new();
        for (i, record) in records.iter_mut().enumerate() {
            let level = levels[i].clone();
            while parents
                .pop_if(|parent| !parent.level.holds(&level))
                .is_some()
            {}
            let times = parents.last().map_or(1, |parent| parent.times);
            // SolidWorks writes a dash for a part that this configuration lacks.
            let written = record.text(place);
            let own = if written == "-" {
                Ok(0)
            } else {
                values::quantity(written)
            };
            let whole = own.map(|own| own.saturating_mul(times));
            if let Ok(whole) = whole {
                record.cells[place].text = whole.to_string();
            }
            if times > 1 {
                let told = text!(
                    "the quantities of rows within an assembly are multiplied by the assembly's own"
                );
                warn_once(warnings, Diagnostic::guess(told).within(&self.source));
            }
            assemblies[i] = levels.get(i + 1).is_some_and(|next| level.holds(next));
            if assemblies[i] {
                let unread = |help| {
                    Error::job(
                        format!("the assembly's quantity is {:?}", record.text(place)),
                        help,
                    )
                };
                let times = whole.map_err(unread).map_err(at(record.line))?;
                parents.push(Parent { level, times });
            }
        }
        Ok(assemblies)
    }

    /// By the rows' numbers if some are like 2.1, and else by how far their names are indented.
    fn levels(&self, records: &[Record]) -> Vec<Level> {
        let is_nested = |item: &str| {
            item.split_once('.')
                .is_some_and(|(_, rest)| !rest.is_empty())
        };
        let items = self.columns.place_of(ITEMS);
        let numbered =
            items.filter(|&place| records.iter().any(|record| is_nested(record.text(place))));
        let name = self.columns.place("name");
        let level = |record: &Record| match numbered {
            Some(place) => Level::Numbered(record.text(place).trim_end_matches('.').into()),
            None => {
                let cell = name.and_then(|place| record.cells.get(place));
                Level::Indented(cell.map_or(0, |cell| cell.indent))
            }
        };
        records.iter().map(level).collect()
    }
}

/// "bracket", of `C:\work\bracket.ipt`.
fn model_name(cell: &str) -> Option<&str> {
    let (stem, extension) = crate::job::names::last(cell).rsplit_once('.')?;
    is_in(MODELS, &extension.to_lowercase()).then_some(stem)
}
