//! Reads cut lists: tables of drawings or plain rectangles with quantities, as spreadsheets save them.

mod bare;
mod body;
mod columns;
mod row;
mod switches;
#[cfg(test)]
mod tests;
mod totals;
mod unused;

use std::path::Path;

use csv::StringRecord;
use rustc_hash::FxHashSet;

use super::inputs::What;
use super::{Input, PartOptions};
use crate::diagnostic::{Diagnostic, Place, text};
use crate::drawing::JobFacts;
use crate::error::{Error, Result};
use crate::input;
use crate::model::Unit;
use crate::paths;
use crate::table::{MOST_TITLES, SEPARATORS, rows};
use columns::Columns;
use row::Row;
use switches::Blank;

const COLUMNS: &str = "give the list a row of `file,quantity`, or of `name,width,height,quantity`";

struct List<'a> {
    path: &'a Path,
    columns: Columns,
    separator: u8,
    /// Of lengths that nothing gives a unit.
    unit: Unit,
    /// The names of the drawings beside it, each folded and with no extension.
    drawn: &'a FxHashSet<String>,
}

/// With nothing known of the job but the `unit` of bare lengths.
pub fn read(path: &Path, unit: Unit, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Input>> {
    let job = JobFacts {
        unit,
        ..JobFacts::default()
    };
    read_for(&job, path, warnings)
}

/// The rows that order parts. One that is switched off has the quantity 0.
pub fn read_for(job: &JobFacts, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Input>> {
    let (text, guessed_at) = input::read_any_text(path)?;
    if let Some(line) = guessed_at {
        let doubt = text!(
            "it is not UTF-8, and is read as Western European; if names look wrong, save it as CSV UTF-8"
        );
        warnings.push(Diagnostic::guess(doubt).within(Place::of_file_line(path, line)));
    }
    parse(&text, path, job, warnings).map_err(|error| error.within(path.display()))
}

/// Without the marks that keep a spreadsheet from taking it for a number.
fn unwrapped(cell: &str) -> &str {
    let quoted = cell
        .trim_start_matches('=')
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    quoted.unwrap_or(cell.trim_start_matches('\''))
}

fn parse(
    text: &str,
    path: &Path,
    job: &JobFacts,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Input>> {
    let drawn = &paths::drawing_names(path.parent().unwrap_or(Path::new("")));
    let header = |separator: u8| {
        let found = |(line, titles)| {
            Some((
                line,
                List {
                    path,
                    columns: Columns::from_header(&titles)?,
                    separator,
                    unit: job.unit,
                    drawn,
                },
                titles,
            ))
        };
        rows(text, separator, unwrapped)
            .take(MOST_TITLES)
            .filter_map(found)
            .collect::<Vec<_>>()
    };
    let named = |list: &List| list.columns.keys.iter().flatten().count();
    let Some((first, list, titles)) = SEPARATORS
        .into_iter()
        .flat_map(header)
        .max_by_key(|(line, list, _)| (named(list), !line))
    else {
        let found: String = text
            .trim_start()
            .lines()
            .next()
            .unwrap_or_default()
            .chars()
            .take(60)
            .collect();
        return Err(Error::job(
            format!("no row names the columns of a cut list: it starts with {found:?}"),
            COLUMNS,
        ));
    };
    list.columns.check(&titles, job.unit).map_err(at(first))?;

    let mut records = Vec::new();
    for (line, record) in
        rows(text, list.separator, unwrapped).filter(|(_, record)| *record != titles)
    {
        list.check_quotes(&record).map_err(at(line))?;
        if line < first {
            list.check_title(&record).map_err(at(line))?;
        } else {
            records.push((line, record));
        }
    }
    let unused = list.columns.unused(&titles);
    if !unused.is_empty() {
        let names: Vec<_> = unused
            .iter()
            .map(|(_, title)| format!("{title:?}"))
            .collect();
        warnings.push(
            Diagnostic::no_effect(text!("these columns are not used: {}", names.join(", ")))
                .within(path.display()),
        );
    }
    let body = list.body(&records, warnings)?;
    let ordered: Vec<_> = body.iter().filter(|line| line.input.quantity > 0).collect();
    for (place, title) in unused {
        let entries: Vec<_> = ordered
            .iter()
            .map(|line| unused::Cell {
                input: &line.input,
                cell: line.record.get(place).unwrap_or_default(),
            })
            .collect();
        unused::check(title, &entries).map_err(at(first))?;
    }
    let cells: Vec<_> = ordered.iter().map(|line| list.cells(line.record)).collect();
    list.check_bare_lengths(&cells, job).map_err(at(first))?;
    let inputs: Vec<_> = body.into_iter().map(|line| line.input).collect();
    if inputs.is_empty() {
        return Err(Error::job(
            "the list has no parts below its header",
            "add a row for each part",
        ));
    }
    warn_of_gaps(&inputs, warnings);
    Ok(inputs)
}

fn at(line: u64) -> impl Fn(Error) -> Error {
    move |error| error.within(Place::of_line(line as usize))
}

/// A spreadsheet saves merged cells as one that is full and others that are empty.
fn warn_of_gaps(inputs: &[Input], warnings: &mut Vec<Diagnostic>) {
    let gaps = |has: fn(&PartOptions) -> bool| {
        inputs
            .iter()
            .find(|input| !has(&input.options))
            .filter(|_| inputs.iter().any(|input| has(&input.options)))
    };
    for (key, row) in [
        ("material", gaps(|row| row.material.is_some())),
        ("thickness", gaps(|row| row.thickness.is_some())),
    ] {
        warnings.extend(row.and_then(|row| row.source.as_ref()).map(|source| {
            Diagnostic::guess(text!(
                "rows with no {} take the job's, not that of the row above",
                &key
            ))
            .within(source)
        }));
    }
}

impl List<'_> {
    /// A quote that is not closed takes the rows below it into its cell.
    fn check_quotes(&self, row: &StringRecord) -> Result<()> {
        let is_row = |line: &str| {
            line.contains(char::from(self.separator)) && line.contains(|c: char| c.is_ascii_digit())
        };
        if row.iter().any(|cell| cell.lines().skip(1).any(is_row)) {
            return Err(Error::job(
                "a \" opens a cell that runs on into the next rows",
                "close it, or remove it",
            ));
        }
        Ok(())
    }

    /// A row above the header must hold no parts, nor a unit that the header lacks.
    fn check_title(&self, row: &StringRecord) -> Result<()> {
        let is_header = Columns::from_header(row).is_some_and(|columns| columns.has("quantity"));
        let is_a_part = match self.row(row, Blank::On) {
            Ok(Row::Part(input, _)) => {
                !matches!(&input.what, What::File(path) if !paths::is_drawing(path))
            }
            _ => false,
        };
        if is_header || is_a_part {
            return Err(Error::job(
                "there are parts above the header",
                "put them all under one header, or in lists of their own",
            ));
        }
        let words = row
            .iter()
            .flat_map(|cell| cell.split(|c: char| !c.is_alphabetic()))
            .filter(|word| word.len() > 2 || ["cm", "mm"].contains(word));
        let is_given = |unit: &Unit| {
            self.columns.sides.is_empty()
                || self.columns.has("units")
                || self
                    .columns
                    .keys
                    .iter()
                    .flatten()
                    .any(|column| column.unit.unwrap_or(self.unit) == *unit)
        };
        match words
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
