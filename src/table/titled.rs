//! A table in a text file, whose columns are named by one row of titles.

use super::{MOST_TITLES, Record, SEPARATORS, records};
use crate::diagnostic::{Diagnostic, Place, text};
use crate::spelling::{folded, is_in};

/// What a spreadsheet calls the row under the others.
const TOTALS: &str = "total totals subtotal sum summe gesamt average";

pub struct Titled {
    separator: u8,
    /// The rows above the header.
    pub above: Vec<Record>,
    pub header: Record,
    /// The rows below it, without those that repeat it.
    pub rows: Vec<Record>,
}

impl Titled {
    /// The header is the first of the rows with the most titles that are known, by any separator. It needs `least` of them.
    pub fn find(text: &str, least: usize, is_known: impl Fn(&str) -> bool) -> Option<Self> {
        let known = |row: &Record| row.texts().filter(|title| is_known(title)).count();
        let first_rows = |separator| {
            let rows = records(text, separator).take(MOST_TITLES);
            rows.map(move |row| (separator, row))
        };
        let (separator, header) = SEPARATORS
            .into_iter()
            .flat_map(first_rows)
            .filter(|(_, row)| known(row) >= least)
            .max_by_key(|(_, row)| (known(row), std::cmp::Reverse(row.line)))?;
        let (above, rows) = records(text, separator)
            .filter(|row| !row.texts().eq(header.texts()))
            .partition(|row| row.line < header.line);
        Some(Self {
            separator,
            above,
            header,
            rows,
        })
    }

    /// Where commas part the cells, a point cannot be for thousands.
    pub fn is_point_decimal(&self) -> bool {
        self.separator == b','
    }
}

impl Record {
    /// Its line.
    pub fn place(&self) -> Place {
        Place::of_line(self.line as usize)
    }

    /// Whether it is called a total: in the column that names what a row is for, or, if that is empty, in any other.
    pub fn is_total(&self, column: usize) -> bool {
        let says_total = |cell: &str| is_in(TOTALS, &folded(cell.trim_end_matches(':')));
        match self.text(column) {
            "" => self.texts().any(says_total),
            name => says_total(name),
        }
    }

    /// For a row that is not read.
    pub fn left_out_above_header(&self) -> Diagnostic {
        Diagnostic::left_out(text!("left out, as it stands above the header")).within(self.place())
    }

    /// For a row that [is a total](Self::is_total).
    pub fn left_out_as_total(&self) -> Diagnostic {
        Diagnostic::left_out(text!("it is a total, and no material")).within(self.place())
    }
}
