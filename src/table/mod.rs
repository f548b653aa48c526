//! The rows of a table, as spreadsheets save them.

mod numbers;

pub use numbers::plain_number;

use csv::StringRecord;

pub const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// So many rows of titles may stand above the header.
pub const MOST_TITLES: usize = 50;

/// The rows that are not blank, each after its line. Cells lose their padding, and then go through `unwrap`.
pub fn rows(
    text: &str,
    separator: u8,
    unwrap: fn(&str) -> &str,
) -> impl Iterator<Item = (u64, StringRecord)> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let is_padding = |c: char| c.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&c);
    // The text is in memory and valid, so no row can fail.
    let rows = reader.into_records().flatten().map(move |row| {
        let start = row.position().map_or((0, 0), |position| {
            (position.line(), position.byte() as usize)
        });
        let blank_lines = text[start.1..]
            .bytes()
            .take_while(|&byte| byte == b'\n')
            .count() as u64;
        (
            start.0 + blank_lines,
            row.iter()
                .map(|cell| unwrap(cell.trim_matches(is_padding)))
                .collect::<StringRecord>(),
        )
    });
    rows.filter(|(_, row)| row.iter().any(|cell| !cell.is_empty()))
}
