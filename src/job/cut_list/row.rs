//! Reads one row of a cut list.

use std::path::Path;

use csv::StringRecord;

use super::List;
use super::columns::Column;
use super::switches::{self, Blank};
use super::totals::Label;
use crate::error::{Error, Result};
use crate::job::inputs::What;
use crate::job::{Input, PartOptions};
use crate::model::Unit;
use crate::paths;
use crate::settings::values;
use crate::spelling::folded;
use crate::table::plain_number;

/// The cells that are filled and have a known title, each after its column.
pub struct Cells<'a>(Vec<(Column, &'a str)>);

impl<'a> Cells<'a> {
    fn all(&self, wanted: &str) -> impl Iterator<Item = &'a str> + Clone {
        self.0
            .iter()
            .filter(move |(column, _)| column.key == wanted)
            .map(|&(_, cell)| cell)
    }

    pub fn get(&self, wanted: &str) -> Option<&'a str> {
        self.all(wanted).next()
    }

    /// The cell, if neither it nor its title nor its row gives a unit.
    pub fn bare(&self, wanted: &str) -> Option<&'a str> {
        let &(column, cell) = self.0.iter().find(|(column, _)| column.key == wanted)?;
        let has_unit = column.unit.is_some() || !cell.ends_with(|c: char| c.is_ascii_digit());
        let row_has_unit =
            self.get("file").is_none() && self.get("units").and_then(Unit::parse).is_some();
        (!has_unit && !row_has_unit).then_some(cell)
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
}

impl List<'_> {
    pub(super) fn cells<'c>(&self, row: &'c StringRecord) -> Cells<'c> {
        let filled = self
            .columns
            .keys
            .iter()
            .zip(row)
            .filter(|(_, cell)| !cell.is_empty());
        Cells(
            filled
                .filter_map(|(column, cell)| Some(((*column)?, cell)))
                .collect(),
        )
    }

    pub(super) fn row(&self, row: &StringRecord, blank: Blank) -> Result<Row> {
        let cells = self.cells(row);
        let file = self.drawing(&cells)?;
        let label = self.label(row, &cells, file);
        if self.is_no_part(row, &cells, file, label) {
            return Ok(Row::TotalOrRemark);
        }
        if row
            .iter()
            .skip(self.columns.keys.len())
            .any(|extra| !extra.is_empty())
        {
            return Err(Error::job(
                "it has more cells than the header",
                "use a point for decimals, and put names with commas in quotes",
            ));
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
        let named = cells
            .all("name")
            .find(|name| self.columns.names_drawings() || paths::is_drawing(Path::new(name)));
        if self.columns.has("file") || named.is_some() {
            return Ok(cells.get("file").or(named));
        }
        match cells
            .all("name")
            .find(|name| self.drawn.contains(&folded(name)))
        {
            Some(name) => Err(Error::job(
                format!("{name:?} could be a plain rectangle, or the drawing of that name"),
                "add a column `file`, and leave it empty for rectangles",
            )),
            None => Ok(None),
        }
    }

    /// A total is labelled where the names are. With no name, its label may stand in any cell.
    fn label(&self, row: &StringRecord, cells: &Cells, file: Option<&str>) -> Label {
        let is_drawn =
            |name: &str| paths::is_drawing(Path::new(name)) || self.drawn.contains(&folded(name));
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
            .any(|side| cells.get(side).is_some());
        let first = row
            .iter()
            .find(|cell| !cell.is_empty())
            .filter(|_| !has_a_size);
        let labels = if names.is_empty() {
            row.iter().collect()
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

    fn is_no_part(
        &self,
        row: &StringRecord,
        cells: &Cells,
        file: Option<&str>,
        label: Label,
    ) -> bool {
        let mut filled = row.iter().filter(|cell| !cell.is_empty());
        let first = filled.next().unwrap_or_default();
        let is_alone = filled.next().is_none();
        let is_length = |side: &&str| {
            cells
                .get(side)
                .is_some_and(|cell| Label::of(cell) == Label::None)
        };
        let has_no_size = !self.columns.sides.iter().any(is_length);
        let is_total = label == Label::Wholly || (label == Label::Partly && has_no_size);
        is_total || (is_alone && (file.is_none() || first.starts_with(['#', '`'])))
    }

    fn part(&self, cells: &Cells, file: Option<&str>) -> Result<Input> {
        let mut options = PartOptions::default();
        let mut quantity = None;
        let mut size = [None; 2];
        let row_unit = cells
            .get("units")
            .and_then(Unit::parse)
            .filter(|_| file.is_none());
        if let Some((own, titled)) = row_unit
            .zip(self.columns.unit_of_sides)
            .filter(|(own, titled)| own != titled)
        {
            let message = format!(
                "the row is in {}, and the header in {}",
                own.plural(),
                titled.plural()
            );
            return Err(Error::job(message, "take the unit out of one of them"));
        }
        for &(column, cell) in &cells.0 {
            let key = column.key;
            // Only where commas part the cells is the point sure to be decimal.
            let number = || plain_number(cell, self.separator == b',' && key != "quantity");
            let unit = row_unit.or(column.unit).unwrap_or(self.unit);
            let length = || values::side_in(&number()?, unit);
            let set = match (key, self.columns.sides.iter().position(|&side| side == key)) {
                (_, Some(_)) if file.is_some() => Ok(()),
                (_, Some(axis)) => length().map(|side| size[axis] = Some(side)),
                ("quantity", _) => number()
                    .and_then(|text| values::quantity(&text))
                    .map(|number| quantity = Some(number)),
                ("thickness", _) => number()
                    .and_then(|text| values::part_thickness(&text, unit))
                    .map(|thickness| options.thickness = Some(thickness)),
                ("name", _) if options.name.is_some() || file == Some(cell) => Ok(()),
                ("file" | "enabled" | "disabled", _) => Ok(()),
                ("units", _) if values::quantity(&format!("1{cell}")) == Ok(1) => Ok(()),
                ("rotations", _) => rotations(cell).and_then(|text| options.set(key, text)),
                ("scale" | "dpi" | "priority" | "value", _) => {
                    number().and_then(|text| options.set(key, &text))
                }
                _ => options.set(key, cell),
            };
            set.map_err(|help| Error::job(format!("the {key} is {cell:?}"), help))?;
        }
        let what = match (file, size) {
            (Some(file), _) => What::File(paths::resolve(
                self.path.parent().unwrap_or(Path::new("")),
                file,
            )),
            (None, [Some(width), Some(height)]) => What::Rectangle(width, height),
            _ => {
                return Err(Error::job(
                    "it has neither a drawing nor two sides",
                    "fill in the row, or delete it",
                ));
            }
        };
        let quantity = quantity.ok_or_else(|| {
            Error::job(
                "the quantity is empty",
                "write a whole number there, or 0 to leave the part out",
            )
        })?;
        Ok(Input {
            what,
            quantity,
            source: None,
            options,
        })
    }
}

/// Spreadsheets often say only whether a part may turn.
fn rotations(cell: &str) -> values::Parsed<&str> {
    match (values::switch(cell), cell.split_once(',')) {
        (Ok(may_turn), _) => Ok(if may_turn { "0 90 180 270" } else { "0" }),
        (_, Some((_, after))) if after.len() == 1 && after != "0" => {
            Err("that can be read in two ways: write decimals with a point, and part angles with spaces".into())
        }
        _ => Ok(cell),
    }
}
