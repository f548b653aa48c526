//! Reads one row of a cut list.

use std::path::Path;

use super::List;
use super::sizes;
use super::switches::{self, Blank};
use super::titles::Column;
use super::totals::Label;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::job::inputs::What;
use crate::job::shapes::Figure;
use crate::job::{Input, PartOptions};
use crate::model::Unit;
use crate::paths;
use crate::settings::values;
use crate::table::{Cell, CellKind, Record, narrowed, plain_number};

/// A cell that is merged down over several rows holds for each of them, unless it is under one of these.
const OF_ONE_ROW: [&str; 6] = ["file", "shape", "quantity", "length", "width", "height"];

/// What CutList Optimizer writes for a part that was given none.
const NO_MATERIAL: &str = "DEFAULT_MATERIAL";

/// The cells that are filled and have a known title, each after its column.
pub struct Cells<'a>(Vec<(Column, &'a Cell)>);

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

    fn part(&self, cells: &Cells, file: Option<&str>) -> Result<Input> {
        let mut options = PartOptions::default();
        let mut quantity = (!self.columns.has("quantity")).then_some(1);
        let mut figure = None;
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
        for &(column, written) in &cells.0 {
            let key = column.key;
            let cell = written.text.as_str();
            let unit = row_unit.or(column.unit).unwrap_or(self.unit);
            // Of text, the point is sure to be decimal where commas part the cells.
            let point_is_decimal = written.kind == CellKind::Number
                || (self.separator == Some(b',') && key != "quantity");
            let number = || plain_number(sizes::unmarked(cell), point_is_decimal);
            let set = match (key, self.columns.sides.iter().position(|&side| side == key)) {
                (_, Some(_)) if file.is_some() => Ok(()),
                // It is read with those of the other rows.
                ("due", _) => Ok(()),
                _ if matches!(written.kind, CellKind::Error | CellKind::Formula) => {
                    Err(String::new())
                }
                ("shape", _) if !cell.contains('=') && is_plain_rectangle(cell) => Ok(()),
                ("shape", _) => Figure::parse(
                    cell,
                    row_unit
                        .or(column.unit)
                        .or(self.columns.unit_of_sides)
                        .unwrap_or(self.unit),
                )
                .map(|own| figure = Some(own)),
                (_, Some(axis)) => {
                    sizes::side(cell, unit, point_is_decimal).map(|side| size[axis] = Some(side))
                }
                ("quantity", _) => number()
                    .and_then(|text| values::quantity(&text))
                    .map(|number| quantity = Some(number)),
                ("thickness", _) => sizes::thickness(cell, unit)
                    .map(|thickness| options.thickness = Some(thickness)),
                ("name", _) if options.name.is_some() || file == Some(cell) => Ok(()),
                ("file" | "enabled" | "disabled", _) => Ok(()),
                ("units", _) if values::quantity(&format!("1{cell}")) == Ok(1) => Ok(()),
                ("rotations", _) => rotations(cell).and_then(|text| options.set(key, text)),
                ("material", _) if cell == NO_MATERIAL => Ok(()),
                ("material", _) => options.set(key, &narrowed(cell)),
                ("grain", _) => options.set(key, grain(cell)),
                ("scale" | "dpi" | "priority" | "value", _) => {
                    number().and_then(|text| options.set(key, &text))
                }
                _ => options.set(key, cell),
            };
            set.map_err(|help| {
                Error::job(format!("the {key} is {cell:?}"), better_help(written, help))
            })?;
        }
        let what = match (file, figure, size) {
            (Some(file), None, _) => What::File(paths::resolve(
                self.path.parent().unwrap_or(Path::new("")),
                file,
            )),
            (None, Some(figure), sides) => What::Figure(with_sides(figure, sides)?),
            (Some(_), Some(_), _) => {
                return Err(Error::job(
                    "it has both a drawing and a shape",
                    "empty one of those cells",
                ));
            }
            (None, None, [Some(width), Some(height)]) => What::Rectangle(width, height),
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
            is_counted: self.columns.has("quantity"),
            source: None,
            options,
        })
    }
}

/// Refuses a shape that the row's sides contradict.
fn with_sides(figure: Figure, sides: [Option<f64>; 2]) -> Result<Figure> {
    match sides
        .into_iter()
        .flatten()
        .find(|&side| !figure.has_side(side))
    {
        Some(side) => Err(Error::job(
            text!(
                "it gives a side of {}, which its shape does not have",
                Text::length(side)
            ),
            "correct the shape, or empty the row's sides",
        )),
        None => Ok(figure),
    }
}

/// Spreadsheets often say only whether a part may turn.
pub(super) fn rotations(cell: &str) -> values::Parsed<&str> {
    match (values::switch(cell), cell.split_once(',')) {
        (Ok(may_turn), _) => Ok(if may_turn { "0 90 180 270" } else { "0" }),
        (_, Some((_, after))) if after.len() == 1 && after != "0" => {
            Err("that can be read in two ways: write decimals with a point, and part angles with spaces".into())
        }
        _ => Ok(cell),
    }
}

/// For a cell that is refused. What a spreadsheet has done to it says more than what was expected.
fn better_help(cell: &Cell, help: String) -> String {
    let better = match cell.kind {
        CellKind::Error => "its formula has failed: mend that in the spreadsheet",
        CellKind::Formula => {
            "the formula was saved without its value: open the workbook in a spreadsheet, and save it again"
        }
        kind if kind == CellKind::Date || sizes::looks_like_a_date(&cell.text) => {
            "a spreadsheet has made a date of it, as it does of 3/4: write it with decimals, as in 0.75, in a cell that is formatted as a number"
        }
        _ => return help,
    };
    better.into()
}

/// As a shape, these words say only that the row's sides hold.
fn is_plain_rectangle(cell: &str) -> bool {
    crate::spelling::is_in("rectangle rect square", &cell.to_lowercase())
}

/// CutList Optimizer has only the first letters of horizontal and vertical.
fn grain(cell: &str) -> &str {
    match cell {
        "h" | "H" => "horizontal",
        "v" | "V" => "vertical",
        _ => cell,
    }
}
