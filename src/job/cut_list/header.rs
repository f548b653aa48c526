//! Finds the row of a table that names its columns.

use super::columns::Columns;
use super::titles::{Column, Size, unit_in};
use crate::model::Unit;
use crate::settings::Lists;
use crate::spelling::words;
use crate::table::{MOST_TITLES, Record};

/// A row with more cells than this is taken for no header.
const MOST_COLUMNS: usize = 500;

pub struct Header {
    pub columns: Columns,
    /// Its places among the table's rows: one row, or two.
    pub rows: std::ops::Range<usize>,
}

impl Header {
    /// The row with the most known titles. Of two that are as good, the first.
    pub fn find(records: &[Record], lists: &Lists) -> Option<Self> {
        let narrow = |place: usize| records.get(place).filter(|record| could_be_titles(record));
        let at = |rows, titles| {
            let columns = Columns::of(titles, lists);
            columns.is_header().then_some(Self { columns, rows })
        };
        let places = 0..records.len().min(MOST_TITLES);
        let single = places
            .clone()
            .filter_map(|place| at(place..place + 1, titles_of(narrow(place)?)));
        let double = places.filter_map(|place| {
            at(
                place..place + 2,
                stacked(narrow(place)?, narrow(place + 1)?)?,
            )
        });
        single.chain(double).max_by_key(|header| {
            let last = &records[header.rows.end - 1];
            let ends_in_units = header.rows.len() > 1 && are_units(last);
            let is_single = header.rows.len() == 1;
            (
                header.columns.known(),
                ends_in_units,
                is_single,
                !header.rows.start,
            )
        })
    }

    /// For a table whose titles are unknown: the first of its fullest rows.
    pub fn likeliest(records: &[Record], lists: &Lists) -> Option<Self> {
        let first = records.iter().take(MOST_TITLES).enumerate();
        let (place, record) = first
            .filter(|(_, record)| record.cells.len() <= MOST_COLUMNS)
            .max_by_key(|(place, record)| (filled(record).count(), !place))?;
        Some(Self {
            columns: Columns::of(titles_of(record), lists),
            rows: place..place + 1,
        })
    }
}

/// A row of numbers alone need not be looked up.
fn could_be_titles(record: &Record) -> bool {
    let is_number = |cell: &&str| cell.starts_with(|c: char| c.is_ascii_digit());
    let numbers = filled(record).filter(is_number).count();
    record.cells.len() <= MOST_COLUMNS && numbers < filled(record).count()
}

pub fn titles_of(record: &Record) -> Vec<String> {
    record.texts().map(String::from).collect()
}

fn filled(record: &Record) -> impl Iterator<Item = &str> {
    record.texts().filter(|cell| !cell.is_empty())
}

/// As "mm", "[in]" and "pcs" are. A dash stands for none.
fn is_unit(cell: &str) -> bool {
    let bare = cell.trim_matches(['(', ')', '[', ']', '.']);
    Unit::parse(bare).is_some() || bare.eq_ignore_ascii_case("pcs") || bare == "-"
}

fn are_units(record: &Record) -> bool {
    filled(record).all(is_unit)
}

/// The titles of a header in two rows, such as "Size" merged over "Length" and "Width", or titles over their units.
fn stacked(upper: &Record, lower: &Record) -> Option<Vec<String>> {
    if filled(lower).any(|cell| cell.contains(|c: char| c.is_ascii_digit())) {
        return None;
    }
    let mut group = "";
    let title = |place: usize| {
        let above = upper.text(place);
        let below = lower.text(place);
        if !above.is_empty() {
            group = above;
        }
        if below.is_empty() || below == "-" {
            return above.into();
        }
        let both = format!("{group} {below}");
        if is_unit(below) || Column::measuring(&both, Size::Rough).is_some() {
            return both;
        }
        match unit_in(group).filter(|_| unit_in(below).is_none() || words(below).len() == 1) {
            Some(unit) => format!("{below} ({})", unit.symbol()),
            None => below.into(),
        }
    };
    Some(
        (0..upper.cells.len().max(lower.cells.len()))
            .map(title)
            .collect(),
    )
}
