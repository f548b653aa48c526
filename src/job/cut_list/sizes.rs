//! Sizes as other programs write them: rough beside finished, rounded, or in feet.

use super::List;
use super::titles::{Column, SIDES, Size};
use crate::diagnostic::{Diagnostic, text};
use crate::model::{Thickness, Unit, parse_length};
use crate::settings::limits;
use crate::settings::values::{self, Parsed};
use crate::table::{Record, plain_number, plain_number_under};

impl List<'_> {
    /// Settles what the titles alone leave open, by the rows below them.
    pub(super) fn settle_columns(
        &mut self,
        records: &mut [Record],
        warnings: &mut Vec<Diagnostic>,
    ) {
        let column = |place: usize| records.iter().map(move |record| record.text(place));
        // Without sizes, it is a word such as "round" that only describes a part.
        if let Some(place) = self.columns.place("shape")
            && (self.columns.has("file")
                || self.columns.sides.len() > 1
                || self.names_a_drawing(records))
            && !column(place).any(|cell| cell.contains('='))
        {
            self.columns.replace("shape", None);
        }
        let describes_drawings = self.is_parts_list() || !self.columns.has_loose_names;
        if self.columns.unusual_sides.is_some()
            && describes_drawings
            && self.names_a_drawing(records)
        {
            for side in self.columns.sides.clone() {
                self.columns.replace(side, Some(Column::NOTE));
            }
        } else if self.columns.unusual_sides == Some(Size::Boxed) {
            let doubt = text!(
                "its parts have no drawings, and are cut as plain rectangles of their bounding boxes"
            );
            warnings.push(Diagnostic::caution(doubt).within(&self.source));
        }
        if self.fill_in_rough_sizes(records) {
            let told = text!(
                "it gives rough and finished sizes, and the rough ones are cut; for the others, {pass} {sizes=finished}"
            );
            warnings.push(Diagnostic::guess(told).within(&self.source));
        }
    }

    fn names_a_drawing(&self, records: &[Record]) -> bool {
        let is_drawn = |name: &str| self.drawn.file_of_part(name).is_some();
        records
            .iter()
            .any(|record| self.cells(record).all("name").any(is_drawn))
    }

    /// Gives a row with no rough size its finished one. Returns whether the two differ in some row.
    fn fill_in_rough_sizes(&mut self, records: &mut [Record]) -> bool {
        let mut differ = false;
        for pair in &self.columns.finished {
            let unit = super::titles::unit_in(&self.columns.titles[pair.finished]);
            let has_same_unit = unit == self.columns.keys[pair.rough].and_then(|own| own.unit);
            for record in records.iter_mut() {
                let finished = record.cells.get(pair.finished).cloned().unwrap_or_default();
                if !record.text(pair.rough).is_empty() {
                    differ |= record.text(pair.rough) != finished.text;
                } else if has_same_unit {
                    let width = record.cells.len().max(pair.rough + 1);
                    record.cells.resize_with(width, Default::default);
                    record.cells[pair.rough] = finished;
                    if self.columns.keys[pair.rough].is_some_and(|own| SIDES.contains(&own.key)) {
                        *self.finished_sides.entry(record.line).or_default() += 1;
                    }
                }
            }
        }
        differ
    }
}

/// A part's side in millimetres. `unit` is that of a bare number.
pub fn side(cell: &str, unit: Unit, point_is_decimal: bool) -> Parsed<f64> {
    let cell = unmarked(cell);
    if let Some(length) = in_feet(cell) {
        return length;
    }
    // No part measures thousands of inches.
    let is_in_inches = unit == Unit::Inch || Unit::at_end_of(cell) == Unit::Inch;
    let number = plain_number_under(
        cell,
        point_is_decimal || is_in_inches,
        limits::LONGEST_SHEET,
    )?;
    values::side_in(&number, unit)
}

/// A gauge or a length. `unit` is that of a bare number.
pub fn thickness(cell: &str, unit: Unit) -> Parsed<Thickness> {
    let number = plain_number_under(unmarked(cell), true, *limits::THICKNESS.end())?;
    values::part_thickness(&number, unit)
}

/// The number in a cell, for telling what the cell may be. A bare one stays as it is, and any other is in millimetres.
pub fn rough_number(cell: &str) -> Option<f64> {
    let number = plain_number(cell, true).ok()?;
    parse_length(&number, Unit::Millimetre)
}

/// Without the mark that SketchUp puts before a length that it has rounded.
pub fn unmarked(cell: &str) -> &str {
    cell.trim_start_matches(['~', '≈']).trim_start()
}

/// The length in `2' 6 1/2"` or `2'`, in millimetres. `None` if it is not written in feet.
fn in_feet(cell: &str) -> Option<Parsed<f64>> {
    const INCHES_IN_A_FOOT: f64 = 12.0;
    let (feet, rest) = cell.split_once(['\'', '′'])?;
    let feet = f64::from(feet.trim().parse::<u16>().ok()?);
    let rest = rest.trim_start_matches([' ', '-']);
    // In 1'200 the mark parts thousands, and in 12'' it is half of an inch mark.
    if rest.starts_with('\'') || !(rest.is_empty() || Unit::at_end_of(rest) == Unit::Inch) {
        return None;
    }
    let inches = if rest.is_empty() {
        0.0
    } else {
        parse_length(rest, Unit::Inch)? / Unit::Inch.millimetres()
    };
    (inches < INCHES_IN_A_FOOT)
        .then(|| values::side_in(&(feet * INCHES_IN_A_FOOT + inches).to_string(), Unit::Inch))
}

/// As "2026-03-04", "04.03.2026" and "4-Mar" do, which a spreadsheet makes of a typed 3/4 or 4.3.
pub fn looks_like_a_date(cell: &str) -> bool {
    const MONTHS: &str = "jan feb mar mär mrz apr may mai jun jul aug sep oct okt nov dec dez";
    let pieces: Vec<_> = cell
        .split(['-', '/', '.', ' '])
        .filter(|piece| !piece.is_empty())
        .collect();
    let is_number = |piece: &&str| piece.parse::<u16>().is_ok();
    let is_month = |piece: &&str| crate::spelling::is_in(MONTHS, &piece.to_lowercase());
    let numbers = pieces.iter().filter(|piece| is_number(piece)).count();
    (pieces.len() == 3 && numbers == 3)
        || (numbers + 1 == pieces.len() && pieces.iter().any(is_month))
}
