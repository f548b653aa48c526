//! Excel's workbooks since 2007.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxFormulaMetadata};
use rustc_hash::FxHashMap;

use super::grid::{Grid, Looks, Tally, cell_of, unworked};
use super::package::{Package, Step, attribute, walk};
use super::xlsx_styles::Styles;
use super::{LARGEST, Worksheet, check_count, damaged, too_large};
use crate::error::Result;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], package: &Package) -> Result<Vec<Worksheet>> {
    let parts = parts_by_name(package)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    check_count(sheets.len())?;
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let styles = package
        .part("styles.xml")
        .map(Styles::read)
        .transpose()?
        .unwrap_or_default();
    let mut tally = Tally::default();
    let mut bytes_read = 0;
    let mut worksheets = Vec::new();
    for sheet in &sheets {
        let xml = parts.get(&sheet.name);
        let xml = xml.ok_or_else(|| damaged("a worksheet is missing"))?;
        // Many tabs could show one large part.
        bytes_read += xml.len() as u64;
        if bytes_read > LARGEST << 20 {
            return Err(too_large(format!("{LARGEST} MB when unpacked")));
        }
        let looks = Looks {
            hidden_rows: hidden_rows(xml)?,
            shown: styles.shown(xml)?,
            merged: workbook
                .merge_cells_by_sheet_name(&sheet.name)
                .map_err(damaged)?,
        };
        let grid = values(&mut workbook, &sheet.name, &mut tally)?;
        worksheets.push(grid.finish(sheet, looks)?);
    }
    Ok(worksheets)
}

/// Cell by cell, as two cells far apart must not make a table of all between them.
fn values<'a>(workbook: &mut Workbook, name: &str, tally: &'a mut Tally) -> Result<Grid<'a>> {
    let mut grid = Grid::new(tally);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(found) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let cell = match (found.value, found.formula) {
            (DataRef::Empty, Some(XlsxFormulaMetadata::Normal { formula })) => unworked(&formula),
            (DataRef::Empty, Some(_)) => unworked("…"),
            (value, _) => cell_of(&value.into()),
        };
        grid.put(found.pos, cell)?;
    }
    Ok(grid)
}

/// The XML of each worksheet.
fn parts_by_name(package: &Package) -> Result<FxHashMap<String, &[u8]>> {
    let pairs = |part: &str, element: &str, [key, value]: [&str; 2]| {
        let xml = package.part(part);
        let mut pairs = FxHashMap::default();
        walk(
            xml.ok_or_else(|| damaged("it is of another kind"))?,
            |step| {
                if let Step::Open(name, tag) = step
                    && name == element
                {
                    pairs.extend(attribute(tag, key).zip(attribute(tag, value)));
                }
                Ok(())
            },
        )
        .map(|()| pairs)
    };
    let ids = pairs("workbook.xml", "sheet", ["name", "id"])?;
    check_count(ids.len())?;
    let paths = pairs("_rels/workbook.xml.rels", "Relationship", ["Id", "Target"])?;
    let part = |(name, id): (String, String)| Some((name, package.part(paths.get(&id)?)?));
    Ok(ids.into_iter().filter_map(part).collect())
}

fn hidden_rows(xml: &[u8]) -> Result<Vec<std::ops::Range<u32>>> {
    let mut hidden = Vec::new();
    // From 1. A row that does not give its number follows the one before.
    let mut number = 0_u32;
    walk(xml, |step| {
        if let Step::Open("row", tag) = step {
            let stated = attribute(tag, "r").and_then(|own| own.parse().ok());
            number = stated.unwrap_or(number.saturating_add(1));
            if matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true")) {
                hidden.push(number.saturating_sub(1)..number);
            }
        }
        Ok(())
    })?;
    Ok(hidden)
}
