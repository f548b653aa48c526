//! The rows of a table, as spreadsheets save them.

mod numbers;
mod record;
mod titled;
mod workbook;

pub use numbers::{narrowed, plain_number, plain_number_under};
pub use record::{Cell, CellKind, Record};
pub use titled::Titled;
pub use workbook::{Worksheet, is_workbook, worksheets};

use csv::StringRecord;

pub const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// So many rows of titles may stand above the header.
pub const MOST_TITLES: usize = 50;

/// The rows that are not blank, in the form that a worksheet has them.
pub fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let record = |(line, row): (u64, StringRecord)| Record {
        line,
        cells: row.iter().map(Cell::of_text).collect(),
        is_hidden: false,
    };
    written_rows(text, separator)
        .map(record)
        .filter(|record| !record.is_blank())
}

fn written_rows(text: &str, separator: u8) -> impl Iterator<Item = (u64, StringRecord)> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    // The text is in memory and valid, so no row can fail.
    reader.into_records().flatten().map(move |row| {
        let (line, start) = row.position().map_or((0, 0), |position| {
            (position.line(), position.byte() as usize)
        });
        let rest = text.as_bytes().iter().skip(start);
        let blank_lines = rest.take_while(|&&byte| byte == b'\n').count() as u64;
        (line + blank_lines, row)
    })
}

fn unpadded(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || ['\0', '\u{feff}', '\u{200b}'].contains(&c))
}
