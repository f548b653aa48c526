//! Tells what one row of a cut list is: a part, a total, a remark or something else.

use std::path::Path;

use super::List;
use super::sizes;
use super::switches::{self, Blank};
use super::titles::Column;
use super::totals::Label;
use crate::diagnostic::Text;
use crate::error::{Error, Result};
use crate::job::Input;
use crate::model::Unit;
use crate::paths;
use crate::table::{Cell, CellKind, Record};

/// A cell that is merged down over several rows holds for each of them, unless it is under one of these.
const OF_ONE_ROW: [&str; 6] = ["file", "shape", "quantity", "length", "width", "height"];

/// The cells that are filled and have a known title, each after its column.
pub struct Cells<'a>(pub Vec<(Column, &'a Cell)>);

impl<'a> Cells<'a> {
    pub fn all(&self, wanted: &str) -> impl Iterator<Item = &'a str> + Clone {
        self.0
            .iter()
            .filter(move |(column, _)| column.key == wanted)
            .map(|&(_, cell)| cell.text.as_str())
    }

    /// For a message.
    pub fn called(&self) -> String {
        self.get("name")
            .map_or("the row".into(), |name| format!("{name:?}"))
    }

    pub fn get(&self, wanted: &str) -> Option<&'a str> {
        self.all(wanted).next()
    }

    /// The cell, if neither it nor its title nor its row gives a unit.
    pub fn bare(&self, wanted: &str) -> Option<&'a str> {
        let cell = sizes::unmarked(self.get(wanted)?);
        (cell.ends_with(|c: char| c.is_ascii_digit()) && !self.is_given_a_unit(wanted))
            .then_some(cell)
    }

    /// Whether a cell's title or its row gives a unit.
    pub fn is_given_a_unit(&self, key: &str) -> bool {
        let has_unit = |(column, _): &(Column, _)| column.key == key && column.unit.is_some();
        let row_unit = self.get("units").and_then(Unit::parse);
        self.0.iter().any(has_unit) || (self.get("file").is_none() && row_unit.is_some())
    }

    /// Whether the row's unit is the inch, or that of a cell under one of `keys`.
    pub fn has_inches(&self, keys: &[&str]) -> bool {
        let mut cells = keys.iter().filter_map(|key| self.get(key));
        self.get("units").and_then(Unit::parse) == Some(Unit::Inch)
            || cells.any(|cell| Unit::at_end_of(cell) == Unit::Inch)
    }
}

/// What a row is, as far as that shows without the others.
pub enum Row {
    /// It may still be a total, by its figures.
    Part(Box<Input>, Label),
    /// With no quantity, if it can be read at all.
    SwitchedOff(Option<Box<Input>>),
    TotalOrRemark,
    /// Such as screws, with the reason.
    NoPart(Text),
    Faulty(Error),
}

impl List<'_> {
    pub(super) fn cells<'c>(&self, row: &'c Record) -> Cells<'c> {
        let filled = |(place, column): (usize, Column)| {
            let cell = row.cells.get(place).filter(|cell| !cell.text.is_empty())?;
            let is_of_row_above = cell.kind == CellKind::Merged && OF_ONE_ROW.contains(&column.key);
            (!is_of_row_above).then_some((column, cell))
        };
        Cells(self.columns.read().filter_map(filled).collect())
    }

    pub(super) fn row(&self, row: &Record, blank: Blank) -> Result<Row> {
        let cells = self.cells(row);
        let file = self.drawing(&cells)?;
        let label = self.label(row, &cells, file);
        if self.is_no_part(row, &cells, file, label) {
            return Ok(Row::TotalOrRemark);
        }
        // Only in a text file can one cell have been split in two.
        let mut extras = row.texts().skip(self.columns.keys.len());
        if self.separator.is_some() && extras.any(|extra| !extra.is_empty()) {
            return Err(Error::job(
                "it has more cells than the header",
                "use a point for decimals, and put names with commas in quotes",
            ));
        }
        if let Some(reason) = self.no_part(row, &cells, file.is_some()) {
            return Ok(Row::NoPart(reason));
        }
        let part = self.part(&cells, file);
        if switches::is_on(cells.get("enabled"), cells.get("disabled"), blank)? {
            Ok(Row::Part(Box::new(part?), label))
        } else {
            Ok(Row::SwitchedOff(part.ok().map(|part| {
                Box::new(Input {
                    quantity: 0,
                    ..part
                })
            })))
        }
    }

    /// The drawing that a row names, if any.
    pub(super) fn drawing<'c>(&self, cells: &Cells<'c>) -> Result<Option<&'c str>> {
        let has_size = cells.get("shape").is_some()
            || self
                .columns
                .sides
                .iter()
                .any(|side| cells.get(side).is_some());
        let is_drawing = |name: &&str| {
            let path = Path::new(name);
            // Beside a size, the name of a PDF or DWG only says where the part is shown.
            let is_cut = paths::is_plain_drawing(path) || (paths::is_drawing(path) && !has_size);
            self.columns.names_drawings() || (is_cut && !self.columns.has_loose_names)
        };
        let named = cells.all("name").find(is_drawing);
        if self.columns.has("file") || named.is_some() {
            return Ok(cells.get("file").or(named));
        }
        if cells.get("shape").is_some() || self.columns.has_loose_names {
            return Ok(None);
        }
        match cells.all("name").find(|name| self.drawn.has_plain(name)) {
            Some(name) => Err(Error::job(
                format!("{name:?} could be a plain rectangle, or the drawing of that name"),
                "add a column `file`, and leave it empty for rectangles",
            )),
            None => Ok(None),
        }
    }

    /// A total is labelled where the names are. With no name, its label may stand in any cell.
    fn label(&self, row: &Record, cells: &Cells, file: Option<&str>) -> Label {
        let is_drawn =
            |name: &str| paths::is_drawing(Path::new(name)) || self.drawn.has_plain(name);
        if file.is_some_and(is_drawn) {
            return Label::None;
        }
        let names: Vec<_> = cells
            .all("name")
            .chain(file)
            .filter(|name| name.contains(char::is_alphabetic))
            .collect();
        let has_a_size = self
            .columns
            .sides
            .iter()
            .chain(&["shape"])
            .any(|side| cells.get(side).is_some());
        let first = row
            .texts()
            .find(|cell| !cell.is_empty())
            .filter(|_| !has_a_size);
        let labels = if names.is_empty() {
            row.texts().collect()
        } else {
            names
        };
        labels
            .into_iter()
            .chain(first)
            .map(Label::of)
            .max()
            .unwrap_or(Label::None)
    }

    fn is_no_part(&self, row: &Record, cells: &Cells, file: Option<&str>, label: Label) -> bool {
        let mut filled = row.texts().filter(|cell| !cell.is_empty());
        let first = filled.next().unwrap_or_default();
        let is_alone = filled.next().is_none();
        let is_length = |side: &&str| {
            cells
                .get(side)
                .is_some_and(|cell| Label::of(cell) == Label::None)
        };
        let has_shape = cells.get("shape").is_some_and(|cell| cell.contains('='));
        let has_no_size = !has_shape && !self.columns.sides.iter().any(is_length);
        let is_total = label == Label::Wholly || (label == Label::Partly && has_no_size);
        let is_remark =
            is_alone && ((file.is_none() && !has_shape) || first.starts_with(['#', '`']));
        // A form has its rows numbered in advance, and formulas that give 0.
        let is_unfilled = cells.0.iter().all(|(_, cell)| cell.text == "0");
        is_total || is_remark || is_unfilled
    }
}
