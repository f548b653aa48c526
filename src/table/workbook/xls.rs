//! Excel's workbooks up to 2003. The records are those of Microsoft's [MS-XLS].

use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, Xls, XlsOptions};

use super::grid::{Grid, Looks, MOST_CELLS, Tally};
use super::xls_styles::Styles;
use super::{Worksheet, check_count, damaged};
use crate::error::Result;

const BEGIN: u16 = 0x0809;
const END: u16 = 0x000a;
/// It starts with the place of a worksheet's first record.
const BOUND_SHEET: u16 = 0x0085;
/// It starts with the row's number.
const ROW: u16 = 0x0208;
/// It has a count in two bytes, and then eight for each area.
const MERGED_CELLS: u16 = 0x00e5;
/// In a row's record: the byte of its flags, and the flag for no height.
const ROW_FLAGS: usize = 12;
const IS_HIDDEN: u8 = 0x20;

pub fn read(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let all_looks = looks(&stream(bytes)?)?;
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let mut tally = Tally::default();
    let mut worksheets = Vec::new();
    for (sheet, mut looks) in sheets.iter().zip(all_looks) {
        if sheet.typ == SheetType::WorkSheet {
            let values = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
            let merged = workbook.merge_cells_by_sheet_name(&sheet.name);
            looks.merged = merged.map_err(damaged)?;
            worksheets.push(Grid::of(&values, &mut tally)?.finish(sheet, looks)?);
        }
    }
    Ok(worksheets)
}

fn stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(damaged("it has a password"));
    }
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name));
    let name = name.ok_or_else(|| damaged("it is of another kind"))?;
    let stream = file.open_stream(name).map_err(damaged)?;
    // It is not packed, so it is longer than the file only if its sectors run in a circle.
    if stream.len() > bytes.len() as u64 {
        return Err(damaged("it is cut short"));
    }
    let mut records = Vec::new();
    let mut bounded = stream.take(bytes.len() as u64);
    bounded.read_to_end(&mut records).map_err(damaged)?;
    Ok(records)
}

/// The kind and the data of each record, up to the end of the part that `stream` starts with. A chart is a part within it.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let (&[a, b, c, d], rest) = stream.split_first_chunk()?;
        let kind = u16::from_le_bytes([a, b]);
        let (data, rest) = rest.split_at_checked(u16::from_le_bytes([c, d]).into())?;
        stream = rest;
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        (kind != END || depth > 0).then_some((kind, data))
    })
}

/// For each sheet, with no merged cells yet.
fn looks(stream: &[u8]) -> Result<Vec<Looks>> {
    let starts: Vec<_> = records(stream)
        .filter(|(kind, _)| *kind == BOUND_SHEET)
        .filter_map(|(_, data)| Some(u32::from_le_bytes(*data.first_chunk()?) as usize))
        .collect();
    check_count(starts.len())?;
    let styles = Styles::read(records(stream));
    let mut bytes_read = 0;
    let mut all = Vec::new();
    for start in starts {
        let mut looks = Looks::default();
        for (kind, data) in records(stream.get(start..).unwrap_or_default()) {
            bytes_read += 4 + data.len();
            styles.show(kind, data, &mut looks.shown);
            if kind == MERGED_CELLS && !has_its_areas(data) {
                return Err(damaged("its merged cells are cut short"));
            }
            if kind == ROW && data.get(ROW_FLAGS).is_some_and(|own| own & IS_HIDDEN != 0) {
                let row = u32::from(u16::from_le_bytes([data[0], data[1]]));
                looks.hidden_rows.push(row..row + 1);
            }
        }
        if bytes_read > stream.len() {
            return Err(damaged("its worksheets overlap"));
        }
        all.push(looks);
    }
    Ok(all)
}

/// `calamine` panics if it has not.
fn has_its_areas(data: &[u8]) -> bool {
    let counted = data.split_first_chunk();
    counted.is_some_and(|(count, areas)| areas.len() >= 8 * usize::from(u16::from_le_bytes(*count)))
}
