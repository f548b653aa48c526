//! Rows that are pasted from a spreadsheet. They may lack titles, which the operator then gives.

use serde::Serialize;

use super::header::Header;
use super::sizes::rough_number;
use super::tables::Table;
use crate::error::{Error, Result};

use crate::settings::Lists;
use crate::table::{self, Record};

/// Enough to see what a column holds.
const SAMPLES: usize = 3;
/// Of rows with no titles.
const MOST_COLUMNS: usize = 40;

pub struct Pasted<'a> {
    text: &'a str,
    separator: u8,
    records: Vec<Record>,
    has_header: bool,
}

#[derive(Serialize)]
pub struct UntitledColumn {
    /// What it seems to hold, as a title. Empty if that is not plain.
    guess: &'static str,
    samples: Vec<String>,
}

impl<'a> Pasted<'a> {
    pub fn of(text: &'a str, lists: &Lists) -> Self {
        let table = Table::of_text(text, lists);
        // A spreadsheet parts cells with tabs, so that a comma is then a decimal mark.
        let separator = match table.separator {
            Some(found) if !text.contains('\t') => found,
            _ => b'\t',
        };
        let records: Vec<_> = table::records(text, separator).collect();
        Self {
            text,
            separator,
            has_header: Header::find(&records, lists).is_some(),
            records,
        }
    }

    /// Whether the first row is one of titles, though none that are known.
    pub fn has_unknown_titles(&self) -> bool {
        let has_number = |record: &Record| record.texts().any(is_number);
        !self.has_header
            && self.records.len() > 1
            && !has_number(&self.records[0])
            && has_number(&self.records[1])
    }

    fn body(&self) -> &[Record] {
        &self.records[usize::from(self.has_unknown_titles())..]
    }

    /// There are none if the text has titles. `is_part` says whether a cell names a drawing or a part of the job.
    pub fn untitled_columns(&self, is_part: impl Fn(&str) -> bool) -> Result<Vec<UntitledColumn>> {
        if self.has_header {
            return Ok(Vec::new());
        }
        let widths = self.body().iter().map(|record| record.cells.len());
        let width = widths.max().unwrap_or(0);
        if !(1..=MOST_COLUMNS).contains(&width) {
            return Err(Error::job(
                format!("rows with no titles may have from 1 to {MOST_COLUMNS} cells"),
                "copy the rows with their titles, or only the columns that matter",
            ));
        }
        let cells_at = |place: usize| {
            let cells = self.body().iter().map(|record| record.text(place));
            cells.filter(|cell| !cell.is_empty()).collect()
        };
        let columns: Vec<Vec<_>> = (0..width).map(cells_at).collect();
        let described = |(cells, guess): (&Vec<&str>, _)| UntitledColumn {
            guess,
            samples: cells.iter().take(SAMPLES).map(|&own| own.into()).collect(),
        };
        let guessed = columns.iter().zip(guesses(&columns, is_part));
        Ok(guessed.map(described).collect())
    }

    /// As a list. `titles` are only for a text that has none.
    pub fn as_list(&self, titles: &[String]) -> String {
        if self.has_header {
            return self.text.into();
        }
        let header = titles.join(&char::from(self.separator).to_string());
        let first = self.body().first().map_or(1, |record| record.line as usize);
        let rows: Vec<_> = self.text.lines().skip(first.saturating_sub(1)).collect();
        format!("{header}\n{}\n", rows.join("\n"))
    }
}

fn is_number(cell: &str) -> bool {
    rough_number(cell).is_some()
}

/// A title for each column, by the usual order of a cut list: a name, two sides and a quantity.
fn guesses(columns: &[Vec<&str>], is_part: impl Fn(&str) -> bool) -> Vec<&'static str> {
    let mut titles = vec![""; columns.len()];
    let mut numeric = Vec::new();
    for (place, cells) in columns.iter().enumerate() {
        let are_mostly = |is_so: &dyn Fn(&str) -> bool| {
            2 * cells.iter().filter(|cell| is_so(cell)).count() >= cells.len()
        };
        let is_named = titles.contains(&"name");
        if cells.is_empty() {
            titles[place] = "note";
        } else if are_mostly(&is_number) && (is_named || !are_mostly(&is_part)) {
            numeric.push(place);
        } else if !is_named {
            titles[place] = "name";
        }
    }
    let numbers = |place: &usize| columns[*place].iter().filter_map(|cell| rough_number(cell));
    let is_count = |place: &usize| numbers(place).all(|number| number.fract() == 0.0);
    let median = |place: &usize| {
        let mut sorted: Vec<_> = numbers(place).map(|number| number as u64).collect();
        sorted.sort_unstable();
        sorted.get(sorted.len() / 2).copied()
    };
    if [1, 3].contains(&numeric.len()) {
        let counts = numeric.iter().copied().rev().filter(is_count);
        let least = counts.min_by_key(median);
        if let Some(least) = least {
            titles[least] = "quantity";
            numeric.retain(|&place| place != least);
        }
    }
    if let [along, across] = numeric[..] {
        titles[along] = "length";
        titles[across] = "width";
    }
    titles
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guessed(text: &str) -> Vec<&'static str> {
        let pasted = Pasted::of(text, &Lists::default());
        let columns = pasted.untitled_columns(|cell| cell == "4711").unwrap();
        columns.iter().map(|column| column.guess).collect()
    }

    #[test]
    fn plain_columns_are_guessed_and_others_are_asked_for() {
        assert_eq!(
            guessed("door\t716,5\t297,5\t2\nlid\t300\t200\t4"),
            ["name", "length", "width", "quantity"]
        );
        assert_eq!(guessed("2\t600\t400"), ["quantity", "length", "width"]);
        assert_eq!(
            guessed("700\t297\t2\n900\t250\t12\n450\t80\t1500"),
            ["length", "width", "quantity"]
        );
        assert_eq!(guessed("4711\t6"), ["name", "quantity"]);
        assert_eq!(guessed("a\t600\t400\t18\t2"), ["name", "", "", "", ""]);
        assert!(guessed("Name\tQty\nlug\t6").is_empty());
    }

    #[test]
    fn unknown_titles_give_way_to_those_that_are_chosen() {
        let titles = ["name", "quantity"].map(String::from);
        let list = |text| Pasted::of(text, &Lists::default()).as_list(&titles);
        assert_eq!(list("Was\tMal\nlug\t6"), "name\tquantity\nlug\t6\n");
        assert_eq!(list("lug\t6\n"), "name\tquantity\nlug\t6\n");
    }
}
