//! Refuses parts and units that stand where they would not be read: above the header, in a remark or in an open quote.

use super::columns::Columns;
use super::row::Row;
use super::switches::Blank;
use super::{List, header};
use crate::error::{Error, Result};
use crate::job::inputs::What;
use crate::model::Unit;
use crate::paths;
use crate::settings::Lists;
use crate::table::Record;

impl List<'_> {
    /// A quote that is not closed takes the rows below it into its cell.
    pub(super) fn check_quotes(&self, row: &Record) -> Result<()> {
        let is_row = |line: &str| {
            self.separator
                .is_some_and(|separator| line.contains(char::from(separator)))
                && line.contains(|c: char| c.is_ascii_digit())
        };
        if row.texts().any(|cell| cell.lines().skip(1).any(is_row)) {
            return Err(Error::job(
                "a \" opens a cell that runs on into the next rows",
                "close it, or remove it",
            ));
        }
        Ok(())
    }

    /// A row above the header must hold no parts, nor a unit that the header lacks.
    pub(super) fn check_title(&self, row: &Record, lists: &Lists) -> Result<()> {
        let own = Columns::of(header::titles_of(row), lists);
        let is_header = own.is_header() && own.has("quantity");
        let is_a_part = match self.row(row, Blank::On) {
            Ok(Row::Part(input, _)) => {
                !matches!(&input.what, What::File(path) if !paths::is_plain_drawing(path))
            }
            _ => false,
        };
        if is_header || is_a_part {
            return Err(Error::job(
                "there are parts above the header",
                "put them all under one header, or in lists of their own",
            ));
        }
        self.check_unit_words(row)
    }

    /// A title or a remark must not speak of a unit that the header lacks.
    pub(super) fn check_unit_words(&self, row: &Record) -> Result<()> {
        let words = row
            .texts()
            .flat_map(|cell| cell.split(|c: char| !c.is_alphabetic()))
            .filter(|word| word.len() > 2 || ["cm", "mm"].contains(word));
        let bracketed = row
            .texts()
            .filter(|cell| cell.contains("(in)"))
            .map(|_| "in");
        let is_given = |unit: &Unit| {
            self.columns.sides.is_empty()
                || self.columns.has("units")
                || self
                    .columns
                    .read()
                    .any(|(_, column)| column.unit.unwrap_or(self.unit) == *unit)
        };
        match words
            .chain(bracketed)
            .filter_map(Unit::parse)
            .find(|unit| ![Unit::Metre, self.unit].contains(unit) && !is_given(unit))
        {
            Some(unit) => {
                let help = format!(
                    "put the unit in the titles of the sides, as in `width ({})`, or delete the word",
                    unit.symbol()
                );
                Err(Error::job(
                    format!("it speaks of {}, and the header does not", unit.plural()),
                    help,
                ))
            }
            None => Ok(()),
        }
    }
}
