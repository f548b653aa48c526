//! Reads xlsx, xls and ods workbooks.
//!
//! `calamine` gives the values. It does not tell which rows are hidden, and it trusts the sizes that a file states, so each
//! format is first looked through here.

mod grid;
mod ods;
mod ods_styles;
mod package;
mod shown;
mod xls;
mod xls_styles;
mod xlsx;
mod xlsx_styles;

use super::Record;
use crate::error::{Error, Result};
use crate::guard::Guard;
use package::Package;

/// In megabytes, both as saved and unpacked. A list of 100,000 rows unpacks to about 40.
const LARGEST: u64 = 100;
const MOST_WORKSHEETS: usize = 200;

const GUARD: Guard = Guard {
    format: "workbook",
    help: "open it in a spreadsheet, and save it again as xlsx or CSV, with no password",
    error: Error::file,
};

const ZIP_START: &[u8] = b"PK\x03\x04";
/// Of an xls, and of any workbook that has a password.
const COMPOUND_START: &[u8] = b"\xd0\xcf\x11\xe0";

pub struct Worksheet {
    pub name: String,
    pub is_hidden: bool,
    /// Those that are not blank.
    pub records: Vec<Record>,
}

/// By its first bytes, since programs save text under the name of a workbook, and the reverse.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_START) || bytes.starts_with(COMPOUND_START)
}

/// In the order of their tabs.
pub fn worksheets(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    if bytes.len() as u64 > LARGEST << 20 {
        return Err(too_large(format!("{LARGEST} MB")));
    }
    let bytes = bytes.to_vec();
    GUARD.run(bytes.len(), move || read(&bytes))
}

fn read(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    if bytes.starts_with(COMPOUND_START) {
        return xls::read(bytes);
    }
    let package = Package::open(bytes)?;
    match package.part("content.xml") {
        Some(content) => ods::read(bytes, content),
        None => xlsx::read(bytes, &package),
    }
}

fn check_count(worksheets: usize) -> Result<()> {
    if worksheets > MOST_WORKSHEETS {
        return Err(too_large(format!("{MOST_WORKSHEETS} worksheets")));
    }
    Ok(())
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    /// In characters. A library's message may quote much of the file.
    const LONGEST: usize = 120;
    let cause: String = cause.to_string().chars().take(LONGEST).collect();
    Error::file(
        format!("it cannot be read as a workbook: {cause}"),
        GUARD.help,
    )
}

fn too_large(limit: String) -> Error {
    Error::file(
        format!("the workbook is over the limit of {limit}"),
        "copy the list into a workbook of its own, or save it as CSV",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shown_units_and_struck_rows_are_read_in_every_format() {
        let formats: [&[u8]; 3] = [
            include_bytes!("../../../tests/lists/styled.xlsx"),
            include_bytes!("../../../tests/lists/styled.xls"),
            include_bytes!("../../../tests/lists/styled.ods"),
        ];
        for bytes in formats {
            let records = worksheets(bytes).unwrap().remove(0).records;
            let told = |row: &Record| (row.texts().collect::<Vec<_>>().join(" "), row.is_hidden);
            assert_eq!(
                records[1..].iter().map(told).collect::<Vec<_>>(),
                [
                    ("lid 24in 12.5in 2".into(), false),
                    ("base 30cm 20 1".into(), false),
                    ("cancelled 100 50 3".into(), true)
                ]
            );
        }
    }
}
