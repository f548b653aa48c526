//! Lengths that name no unit, in a list that may mean the other one.

use super::List;
use super::body::Line;
use super::sizes::rough_number;
use super::titles::Column;
use crate::drawing::JobFacts;
use crate::error::{Error, Result};
use crate::job::inputs::What;
use crate::model::Unit;

/// Sheets up to so many inches thick are usual, and sheets up to so many millimetres thick are too.
const THICKEST_IN_INCHES: f64 = 1.5;
/// Of a side, where the sheet is not known.
const LONGEST_IN_INCHES: f64 = 240.0;

impl List<'_> {
    /// Refuses sides and thicknesses that would be read in one unit, where the other is as likely.
    pub(super) fn check_bare_lengths(&self, lines: &[&Line], job: &JobFacts) -> Result<()> {
        let rows: Vec<_> = lines.iter().map(|line| self.cells(line.record)).collect();
        let rectangles = || {
            rows.iter()
                .filter(|cells| matches!(self.drawing(cells), Ok(None)))
        };
        let sides = || {
            rectangles().flat_map(|cells| {
                self.columns
                    .sides
                    .iter()
                    .filter_map(|side| cells.bare(side))
            })
        };
        let is_fraction = |cell: &str| cell.contains('/');
        let refuse = |key: &str, cell: &str, doubt: &str| {
            let help = format!("put the unit in the title, as in `{key} (in)` or `{key} (mm)`");
            Err(Error::job(
                format!("{cell:?} names no unit, and {doubt}"),
                help,
            ))
        };
        if self.unit == Unit::Inch {
            let fits = |side: f64| {
                job.could_be_inches(side)
                    || (job.longest_in_inch_job.is_none() && side <= LONGEST_IN_INCHES)
            };
            if let Some(cell) =
                sides().find(|cell| rough_number(cell).is_some_and(|side| !fits(side)))
            {
                return refuse(
                    self.columns.sides[0],
                    cell,
                    "in inches it is longer than the sheet",
                );
            }
            let has_millimetres = self
                .columns
                .unit_of_sides
                .is_some_and(|unit| unit != Unit::Inch);
            let is_doubtful = |cell: &&str| {
                has_millimetres || rough_number(cell).is_some_and(|own| own > THICKEST_IN_INCHES)
            };
            let mut thicknesses = rows.iter().filter_map(|cells| cells.bare("thickness"));
            return thicknesses.find(is_doubtful).map_or(Ok(()), |cell| {
                refuse("thickness", cell, "could be a thickness in millimetres")
            });
        }
        if let Some(cell) = sides().find(|cell| is_fraction(cell)) {
            return refuse(
                self.columns.sides[0],
                cell,
                "fractions are usual for inches",
            );
        }
        if let Some(cell) = sides().next().filter(|_| {
            sides()
                .filter_map(rough_number)
                .all(|side| job.could_be_inches(side))
        }) {
            return refuse(self.columns.sides[0], cell, "the job is in inches");
        }
        let bare_shape = |(line, cells): (&&Line, &super::row::Cells)| match &line.input.what {
            What::Figure(figure)
                if !cells.is_given_a_unit("shape") && self.columns.unit_of_sides.is_none() =>
            {
                figure.longest_bare()
            }
            _ => None,
        };
        let longest = lines
            .iter()
            .zip(&rows)
            .filter_map(bare_shape)
            .reduce(f64::max);
        if let Some(longest) = longest.filter(|&longest| job.could_be_inches(longest)) {
            return refuse("shape", &longest.to_string(), "the job is in inches");
        }
        let is_in_inches = |(_, column): (usize, Column)| column.unit == Some(Unit::Inch);
        if let Some(longest) = longest.filter(|_| self.columns.read().any(is_in_inches)) {
            return refuse("shape", &longest.to_string(), "another column is in inches");
        }
        let has_inches = job.longest_in_inch_job.is_some()
            || self.columns.unit_of_sides == Some(Unit::Inch)
            || rows
                .iter()
                .any(|cells| cells.has_inches(&self.columns.sides));
        for cell in rows.iter().filter_map(|cells| cells.bare("thickness")) {
            if is_fraction(cell)
                || (has_inches && rough_number(cell).is_some_and(|own| own <= THICKEST_IN_INCHES))
            {
                return refuse("thickness", cell, "could be a thickness in inches");
            }
        }
        Ok(())
    }
}
