//! Reads the part that a row of a cut list orders.

use std::path::Path;

use super::row::Cells;
use super::titles::Column;
use super::{List, sizes};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::job::inputs::What;
use crate::job::shapes::Figure;
use crate::job::{Input, PartOptions};
use crate::model::Unit;
use crate::paths;
use crate::settings::values::{self, Parsed};
use crate::table::{Cell, CellKind, narrowed, plain_number};

/// What CutList Optimizer writes for a part that was given none.
const NO_MATERIAL: &str = "DEFAULT_MATERIAL";

/// What the cells of a row have said so far.
#[derive(Default)]
struct Said<'a> {
    /// The drawing that the row names.
    file: Option<&'a str>,
    /// That of its lengths, if the row has no drawing and gives one.
    unit: Option<Unit>,
    quantity: Option<usize>,
    figure: Option<Figure>,
    sides: [Option<f64>; 2],
    options: PartOptions,
}

impl List<'_> {
    /// `file` is the drawing that the row names.
    pub(super) fn part(&self, cells: &Cells, file: Option<&str>) -> Result<Input> {
        let is_counted = self.columns.has("quantity");
        let mut said = Said {
            file,
            unit: self.unit_of_row(cells, file)?,
            quantity: (!is_counted).then_some(1),
            ..Said::default()
        };
        for &(column, cell) in &cells.0 {
            self.take(column, cell, &mut said).map_err(|help| {
                let message = format!("the {} is {:?}", column.key, cell.text);
                Error::job(message, better_help(cell, help))
            })?;
        }
        let what = self.what(&said)?;
        let quantity = said.quantity.ok_or_else(|| {
            Error::job(
                "the quantity is empty",
                "write a whole number there, or 0 to leave the part out",
            )
        })?;
        Ok(Input {
            what,
            quantity,
            is_counted,
            source: None,
            options: said.options,
        })
    }

    /// Refuses one that the header contradicts. Beside a drawing, the cell is for reading that.
    fn unit_of_row(&self, cells: &Cells, file: Option<&str>) -> Result<Option<Unit>> {
        let unit = cells
            .get("units")
            .and_then(Unit::parse)
            .filter(|_| file.is_none());
        match unit.zip(self.columns.unit_of_sides) {
            Some((own, titled)) if own != titled => {
                let message = format!(
                    "the row is in {}, and the header in {}",
                    own.plural(),
                    titled.plural()
                );
                Err(Error::job(message, "take the unit out of one of them"))
            }
            _ => Ok(unit),
        }
    }

    /// Reads one cell into `said`.
    fn take(&self, column: Column, cell: &Cell, said: &mut Said) -> Parsed<()> {
        let key = column.key;
        let text = cell.text.as_str();
        let own_unit = said.unit.or(column.unit);
        let unit = own_unit.unwrap_or(self.unit);
        // Of text, the point is sure to be decimal where commas part the cells.
        let point_is_decimal =
            cell.kind == CellKind::Number || (self.separator == Some(b',') && key != "quantity");
        let number = || plain_number(sizes::unmarked(text), point_is_decimal);
        let axis = self.columns.sides.iter().position(|&side| side == key);
        let options = &mut said.options;
        match (key, axis) {
            // Beside a drawing, sides only describe it.
            (_, Some(_)) if said.file.is_some() => {}
            // It is read with those of the other rows.
            ("due", _) => {}
            _ if matches!(cell.kind, CellKind::Error | CellKind::Formula) => {
                return Err("expected a value".into());
            }
            ("shape", _) if is_plain_rectangle(text) => {}
            ("shape", _) => {
                let unit = own_unit.or(self.columns.unit_of_sides).unwrap_or(self.unit);
                said.figure = Some(Figure::parse(text, unit)?);
            }
            (_, Some(axis)) => said.sides[axis] = Some(sizes::side(text, unit, point_is_decimal)?),
            ("quantity", _) => said.quantity = Some(values::quantity(&number()?)?),
            ("thickness", _) => options.thickness = Some(sizes::thickness(text, unit)?),
            ("name", _) if options.name.is_some() || said.file == Some(text) => {}
            ("file" | "enabled" | "disabled", _) => {}
            // The unit of the quantity, such as "pcs".
            ("units", _) if values::quantity(&format!("1{text}")) == Ok(1) => {}
            ("rotations", _) => options.set(key, rotations(text)?)?,
            ("material", _) if text == NO_MATERIAL => {}
            ("material", _) => options.set(key, &narrowed(text))?,
            ("grain", _) => options.set(key, grain(text))?,
            ("scale" | "dpi" | "priority" | "value", _) => options.set(key, &number()?)?,
            _ => options.set(key, text)?,
        }
        Ok(())
    }

    fn what(&self, said: &Said) -> Result<What> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        match (said.file, said.figure.clone(), said.sides) {
            (Some(file), None, _) => Ok(What::File(paths::resolve(folder, file))),
            (None, Some(figure), sides) => with_sides(figure, sides).map(What::Figure),
            (Some(_), Some(_), _) => Err(Error::job(
                "it has both a drawing and a shape",
                "empty one of those cells",
            )),
            (None, None, [Some(width), Some(height)]) => Ok(What::Rectangle(width, height)),
            (None, None, _) => Err(Error::job(
                "it has neither a drawing nor two sides",
                "fill in the row, or delete it",
            )),
        }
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
pub(super) fn rotations(cell: &str) -> Parsed<&str> {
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
