//! The workbooks of LibreOffice and OpenOffice.

use std::io::Cursor;

use calamine::{Dimensions, Ods, Reader};
use quick_xml::events::BytesStart;

use super::grid::{Grid, Looks, Tally, unworked};
use super::ods_styles::Styles;
use super::package::{Step, attribute, count, walk};
use super::{Worksheet, check_count, damaged};
use crate::error::Result;

/// A cell with one of these has a value or a formula.
const FILLING: [&str; 7] = [
    "value-type",
    "value",
    "string-value",
    "date-value",
    "time-value",
    "boolean-value",
    "formula",
];

pub fn read(bytes: &[u8], content: &[u8]) -> Result<Vec<Worksheet>> {
    let mut survey = Survey::default();
    walk(content, |step| survey.take(&step))?;
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut tally = Tally::default();
    let mut worksheets = Vec::new();
    for (sheet, table) in workbook
        .sheets_metadata()
        .to_vec()
        .iter()
        .zip(survey.tables)
    {
        let values = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
        let formulas = workbook.worksheet_formula(&sheet.name).map_err(damaged)?;
        let mut grid = Grid::of(&values, &mut tally)?;
        let (top, left) = formulas.start().unwrap_or_default();
        for (row, column, formula) in formulas.used_cells() {
            let place = (top + row as u32, left + column as u32);
            // LibreOffice saves a formula whose value is an empty text with no value, but with an empty paragraph.
            if table.unworked.contains(&place) {
                grid.put(place, unworked(formula))?;
            }
        }
        worksheets.push(grid.finish(sheet, table.looks)?);
    }
    Ok(worksheets)
}

#[derive(Default)]
struct Table {
    looks: Looks,
    /// The places of formulas that have neither a value nor a text.
    unworked: rustc_hash::FxHashSet<(u32, u32)>,
}

/// Goes through the tables, and refuses those that are too large once their repeated rows and cells are written out.
#[derive(Default)]
struct Survey {
    tables: Vec<Table>,
    table: Table,
    styles: Styles,
    tally: Tally,
    /// The rows that the open row stands for, and the columns that the open cell stands for.
    rows: std::ops::Range<u32>,
    columns: std::ops::Range<u32>,
    /// Of the table so far, up to its last filled row and column.
    height: usize,
    width: usize,
    /// Whether the open cell has a value or a formula.
    is_filled: bool,
}

impl Survey {
    fn take(&mut self, step: &Step) -> Result<()> {
        self.styles.take(step);
        match *step {
            Step::Open("table-row", tag) => self.open_row(tag),
            Step::Open("table-cell" | "covered-table-cell", tag) => return self.open_cell(tag),
            Step::Open("p", _) => _ = self.table.unworked.remove(&self.place()),
            Step::Open("s", tag) => return self.add_text(count(tag, "c") as usize),
            Step::Text(text) => return self.add_text(text.len()),
            Step::Close("table-cell" | "covered-table-cell") => self.close_cell(),
            Step::Close("table") => {
                self.tables.push(std::mem::take(&mut self.table));
                self.rows = 0..0;
                self.height = 0;
                self.width = 0;
                return check_count(self.tables.len());
            }
            _ => {}
        }
        Ok(())
    }

    fn place(&self) -> (u32, u32) {
        (self.rows.start, self.columns.start)
    }

    fn open_row(&mut self, tag: &BytesStart) {
        let first = self.rows.end;
        self.rows = first..first.saturating_add(count(tag, "number-rows-repeated"));
        self.columns = 0..0;
        if attribute(tag, "visibility").is_some_and(|own| own != "visible") {
            self.table.looks.hidden_rows.push(self.rows.clone());
        }
    }

    fn open_cell(&mut self, tag: &BytesStart) -> Result<()> {
        let first = self.columns.end;
        self.columns = first..first.saturating_add(count(tag, "number-columns-repeated"));
        let has = |name: &str| attribute(tag, name).is_some();
        self.is_filled = FILLING.into_iter().any(has);
        if !self.is_filled {
            return Ok(());
        }
        if self.rows.is_empty() || self.columns.is_empty() {
            return Err(damaged("a cell is in no row or column"));
        }
        let start = self.place();
        if has("formula") && !has("value-type") {
            self.table.unworked.insert(start);
        }
        let spanned = count(tag, "number-rows-spanned");
        if spanned > 1 {
            let end = (start.0.saturating_add(spanned - 1), start.1);
            self.table.looks.merged.push(Dimensions { start, end });
        }
        let before = self.height.saturating_mul(self.width);
        self.height = self.rows.end as usize;
        self.width = self.width.max(self.columns.end as usize);
        let after = self.height.saturating_mul(self.width);
        self.tally.add(after.saturating_sub(before), 0)?;
        let texts = ["string-value", "date-value", "time-value", "formula"];
        let texts = texts.into_iter().filter_map(|name| attribute(tag, name));
        self.add_text(texts.map(|text| text.len()).sum())
    }

    fn close_cell(&mut self) {
        if !std::mem::take(&mut self.is_filled) {
            return;
        }
        for column in self.columns.clone() {
            let style = self.styles.style(column);
            for row in self.rows.clone() {
                self.table.looks.shown.add((row, column), style);
            }
        }
    }

    fn add_text(&mut self, bytes: usize) -> Result<()> {
        if !self.is_filled {
            return Ok(());
        }
        let copies = self.rows.len().saturating_mul(self.columns.len());
        self.tally.add(0, bytes.saturating_mul(copies))
    }
}
