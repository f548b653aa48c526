//! Gathers the cells of worksheets into rows, within limits that hold for the whole workbook.

use std::collections::BTreeMap;
use std::ops::Range;

use calamine::{Data, Dimensions, SheetVisible};

use super::shown::Shown;
use super::{Worksheet, too_large};
use crate::error::Result;
use crate::table::{Cell, CellKind, Record};

/// Up to the last filled one of each row: 100,000 rows of 20 columns.
pub const MOST_CELLS: usize = 2_000_000;
/// In megabytes. One long text may stand in any number of cells.
const MOST_TEXT: usize = 100;

/// How much of the limits a workbook has used.
#[derive(Default)]
pub struct Tally {
    cells: usize,
    bytes: usize,
}

impl Tally {
    pub fn add(&mut self, cells: usize, bytes: usize) -> Result<()> {
        self.cells = self.cells.saturating_add(cells);
        self.bytes = self.bytes.saturating_add(bytes);
        if self.cells > MOST_CELLS {
            Err(too_large(format!("{MOST_CELLS} cells")))
        } else if self.bytes > MOST_TEXT << 20 {
            Err(too_large(format!("{MOST_TEXT} MB of text")))
        } else {
            Ok(())
        }
    }
}

/// How a worksheet is shown. Rows and columns count from 0.
#[derive(Default)]
pub struct Looks {
    pub hidden_rows: Vec<Range<u32>>,
    pub merged: Vec<Dimensions>,
    pub shown: Shown,
}

/// One worksheet. Rows and columns count from 0.
pub struct Grid<'a> {
    rows: BTreeMap<u32, Record>,
    tally: &'a mut Tally,
}

impl<'a> Grid<'a> {
    pub fn new(tally: &'a mut Tally) -> Self {
        Self {
            rows: BTreeMap::new(),
            tally,
        }
    }

    /// With the values of a worksheet that `calamine` has read whole.
    pub fn of(values: &calamine::Range<Data>, tally: &'a mut Tally) -> Result<Self> {
        let mut grid = Self::new(tally);
        let (top, left) = values.start().unwrap_or_default();
        for (row, column, value) in values.used_cells() {
            grid.put((top + row as u32, left + column as u32), cell_of(value))?;
        }
        Ok(grid)
    }

    pub fn put(&mut self, (row, column): (u32, u32), cell: Cell) -> Result<()> {
        if cell.text.is_empty() {
            return Ok(());
        }
        let record = self.rows.entry(row).or_default();
        let width = record.cells.len().max(column as usize + 1);
        self.tally
            .add(width - record.cells.len(), cell.text.len())?;
        record.cells.resize_with(width, Cell::default);
        record.cells[column as usize] = cell;
        Ok(())
    }

    fn filled(&self, (row, column): (u32, u32)) -> Option<&Cell> {
        let cell = self.rows.get(&row)?.cells.get(column as usize)?;
        Some(cell).filter(|cell| !cell.text.is_empty())
    }

    /// Gives the text of a merged cell to the rows that it reaches down into.
    fn fill_down(&mut self, area: &Dimensions) -> Result<()> {
        let (top, column) = area.start;
        let bottom = area.end.0;
        let Some(first) = self.filled(area.start).filter(|_| bottom > top) else {
            return Ok(());
        };
        let below = Cell {
            kind: CellKind::Merged,
            ..first.clone()
        };
        let rows = self.rows.range(top + 1..=bottom).map(|(&row, _)| row);
        for row in rows.collect::<Vec<_>>() {
            // Areas may overlap in a damaged file, so each visit counts.
            self.tally.add(1, 0)?;
            self.put((row, column), below.clone())?;
        }
        Ok(())
    }

    pub fn finish(mut self, sheet: &calamine::Sheet, mut looks: Looks) -> Result<Worksheet> {
        for (&(row, column), unit) in &looks.shown.units {
            let record = self.rows.get_mut(&row);
            let cell = record.and_then(|record| record.cells.get_mut(column as usize));
            if let Some(cell) = cell.filter(|cell| cell.kind == CellKind::Number) {
                cell.text.push_str(unit);
            }
        }
        for area in &looks.merged {
            self.fill_down(area)?;
        }
        looks.hidden_rows.sort_by_key(|rows| rows.start);
        let record = |(row, record): (u32, Record)| {
            let begun = looks.hidden_rows.partition_point(|rows| rows.start <= row);
            let nearest = looks.hidden_rows[..begun].last();
            let is_struck = looks.shown.is_struck.get(&row) == Some(&true);
            Record {
                line: u64::from(row) + 1,
                is_hidden: is_struck || nearest.is_some_and(|rows| rows.contains(&row)),
                ..record
            }
        };
        let records = self.rows.into_iter().map(record);
        Ok(Worksheet {
            name: sheet.name.replace(char::is_control, " ").trim().into(),
            is_hidden: sheet.visible != SheetVisible::Visible,
            records: records.filter(|record| !record.is_blank()).collect(),
        })
    }
}

pub fn cell_of(value: &Data) -> Cell {
    let (kind, text) = match value {
        Data::Empty => return Cell::default(),
        Data::String(text) => return Cell::of_text(text),
        Data::Bool(is_true) => (CellKind::Text, is_true.to_string()),
        Data::Int(number) => (CellKind::Number, number.to_string()),
        Data::Float(number) => (CellKind::Number, shown_number(*number)),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            (CellKind::Date, format!("{year}-{month:02}-{day:02}"))
        }
        Data::DateTimeIso(text) | Data::DurationIso(text) => (CellKind::Date, text.clone()),
        Data::Error(error) => (CellKind::Error, error.to_string()),
    };
    Cell {
        text,
        kind,
        indent: 0,
    }
}

/// For a formula that was saved without its value.
pub fn unworked(formula: &str) -> Cell {
    Cell {
        text: format!(
            "={}",
            formula.trim_start_matches("of:").trim_start_matches('=')
        ),
        kind: CellKind::Formula,
        indent: 0,
    }
}

/// Without the last digits, in which a formula's 3 may be 2.9999999999999996.
fn shown_number(number: f64) -> String {
    let text = format!("{number:.9}");
    text.trim_end_matches('0').trim_end_matches('.').into()
}
