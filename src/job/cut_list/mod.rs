//! Reads cut lists: tables of drawings, shapes or plain rectangles with quantities, as spreadsheets and other programs save
//! them.

mod bare;
mod body;
mod cell;
mod columns;
mod dates;
mod edges;
#[cfg(test)]
mod export_tests;
mod header;
mod no_parts;
mod part;
mod parts_list;
mod pasted;
mod preview;
mod remarks;
mod row;
mod sizes;
mod strays;
mod switches;
mod tables;
#[cfg(test)]
mod tests;
mod titles;
mod totals;
mod unused;

use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Input, PartOptions};
use crate::diagnostic::{Diagnostic, Place, text};
use crate::drawing::JobFacts;
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::paths::{self, Drawings};
use crate::settings::{Lists, values};
use crate::table::Record;
pub use cell::cell_values;
use columns::Columns;
use header::Header;
pub use pasted::Pasted;
pub use preview::{TitledColumn, preview};
use tables::Table;

/// How to read a list.
#[derive(Clone, Copy)]
pub struct ListOptions<'a> {
    pub job: JobFacts,
    pub lists: &'a Lists,
    /// The drawings that it may name, if they are not those beside it.
    pub drawn: Option<&'a Drawings>,
}

impl<'a> ListOptions<'a> {
    /// With nothing known of the job but the `unit` of bare lengths.
    pub fn in_unit(unit: Unit, lists: &'a Lists) -> Self {
        let job = JobFacts {
            unit,
            ..JobFacts::default()
        };
        Self {
            job,
            lists,
            drawn: None,
        }
    }
}

/// What a list orders.
#[derive(Default)]
pub struct Listed {
    /// The sound rows. One that is switched off has the quantity 0.
    pub inputs: Vec<Input>,
    /// What is wrong with the others.
    pub faults: Vec<Error>,
}

impl Listed {
    pub fn unless_faulty(self) -> Result<Vec<Input>> {
        Error::unless_none(self.faults).map(|()| self.inputs)
    }
}

struct List<'a> {
    path: &'a Path,
    /// Its file, and its worksheet if there are several.
    source: Place,
    columns: Columns,
    /// `None` in a workbook.
    separator: Option<u8>,
    /// Of lengths that nothing gives a unit.
    unit: Unit,
    drawn: &'a Drawings,
    /// The place of the column that says what kind of thing a row is.
    kinds: Option<usize>,
    /// The place of the column that names a CAD program's own files.
    models: Option<usize>,
    /// By line: how many of its sides have no rough size, and were given the finished one.
    finished_sides: FxHashMap<u64, usize>,
}

/// Errors name the file.
pub fn read(path: &Path, options: ListOptions, warnings: &mut Vec<Diagnostic>) -> Result<Listed> {
    let all = tables::read(path, options.lists, warnings)?;
    let mut listed = Listed::default();
    for table in tables::chosen(all, path, options.lists, warnings)? {
        let own = paths::with_listings_kept(|| parse(table, path, options, warnings));
        listed.inputs.extend(own.inputs);
        listed.faults.extend(own.faults);
    }
    Ok(listed)
}

/// Whether a file that came with some drawings is meant as their list, even if it cannot be read as one. A read-me is not.
pub fn is_meant_as_list(path: &Path, drawn: &Drawings, lists: &Lists) -> bool {
    let is_list = |table: &Table| {
        table
            .header
            .as_ref()
            .is_some_and(|own| own.columns.known() > 1)
    };
    tables::read(path, lists, &mut Vec::new())
        .is_ok_and(|tables| tables.iter().any(is_list) || count_drawings(&tables, drawn))
}

/// Whether some row of a file gives a count beside the name of one of these drawings.
pub fn counts_drawings(path: &Path, drawn: &Drawings) -> bool {
    tables::read(path, &Lists::default(), &mut Vec::new())
        .is_ok_and(|tables| count_drawings(&tables, drawn))
}

fn count_drawings(tables: &[Table], drawn: &Drawings) -> bool {
    let counts = |record: &Record| {
        let is_drawn = |cell: &str| drawn.has(super::names::last(cell));
        let is_count = |cell: &str| !is_drawn(cell) && values::quantity(cell).is_ok();
        record.texts().any(is_drawn) && record.texts().any(is_count)
    };
    tables.iter().flat_map(|table| &table.records).any(counts)
}

fn parse(
    table: Table,
    path: &Path,
    options: ListOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Listed {
    let source = Place::from(path.display()).holding(table.place());
    let beside = paths::drawings_in(path.parent().unwrap_or(Path::new("")));
    let listed = match table.header {
        Some(Header { columns, rows }) => {
            let mut list = List {
                path,
                source: source.clone(),
                columns,
                separator: table.separator,
                unit: options.job.unit,
                drawn: options.drawn.unwrap_or(&beside),
                kinds: None,
                models: None,
                finished_sides: FxHashMap::default(),
            };
            let of_its_name = table
                .worksheet
                .as_deref()
                .and_then(|name| list.unheeded(name));
            warnings.extend(of_its_name.map(|warning| warning.within(&source)));
            list.read(table.records, rows, options, warnings)
        }
        None => Err(no_header(&table)),
    };
    let Listed { inputs, faults } = listed.unwrap_or_else(|error| Listed {
        inputs: Vec::new(),
        faults: vec![error],
    });
    let faults = faults
        .into_iter()
        .map(|fault| fault.within(&source))
        .collect();
    Listed { inputs, faults }
}

fn no_header(table: &Table) -> Error {
    /// In characters.
    const QUOTED: usize = 60;
    let separator = char::from(table.separator.unwrap_or(b',')).to_string();
    let first = table
        .records
        .first()
        .map(header::titles_of)
        .unwrap_or_default();
    let found: String = first.join(&separator).chars().take(QUOTED).collect();
    Error::job(
        format!("no row names the columns of a cut list: it starts with {found:?}"),
        text!(
            "give the list a row of `file,quantity`, or of `name,width,height,quantity`; or say what its own titles mean with {column=}"
        ),
    )
}

impl List<'_> {
    /// `header` has the places of the header's rows among `records`.
    fn read(
        &mut self,
        mut records: Vec<Record>,
        header: std::ops::Range<usize>,
        options: ListOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Listed> {
        let at_header = at(records[header.start].line);
        let mut body = records.split_off(header.end);
        let header = records.split_off(header.start);
        // A printed list has its header on each page.
        let is_other = |record: &Record| header.iter().all(|own| !own.texts().eq(record.texts()));
        body.retain(is_other);
        self.settle_columns(&mut body, warnings);
        for record in records.iter().chain(&body) {
            self.check_quotes(record).map_err(at(record.line))?;
        }
        self.columns.check(self.unit).map_err(&at_header)?;
        self.check_quantities(&body, warnings).map_err(&at_header)?;
        for record in records.iter().filter(|record| is_other(record)) {
            self.check_title(record, options.lists)
                .map_err(at(record.line))?;
        }
        if self.is_parts_list() {
            self.flatten(&mut body, warnings)?;
        }
        self.find_kinds();
        self.settle_hidden_rows(&mut body, options.lists.cuts_hidden_rows, warnings)?;
        self.warn_of_unused(warnings);
        let body::Body {
            mut lines,
            remarks,
            mut faults,
        } = self.body(&body, warnings);
        self.read_dates(&mut lines, options.lists.is_day_first, warnings);
        faults.extend(self.settle_bands(&mut lines, options.lists, warnings));
        for remark in &remarks {
            faults.extend(self.check_unit_words(remark).map_err(at(remark.line)).err());
        }
        self.warn_of_remarks(records.iter().chain(remarks), warnings);
        let ordered: Vec<_> = lines
            .iter()
            .filter(|line| line.input.quantity > 0)
            .collect();
        self.warn_of_descriptions(&ordered, warnings);
        let doubts = self.unused_faults(&ordered).into_iter();
        let doubts = doubts.chain(self.check_bare_lengths(&ordered, &options.job).err());
        faults.extend(doubts.map(at_header));
        let inputs: Vec<_> = lines.into_iter().map(|line| line.input).collect();
        if inputs.is_empty() && faults.is_empty() {
            return Err(Error::job(
                "the list has no parts below its header",
                "add a row for each part",
            ));
        }
        warn_of_gaps(&inputs, warnings);
        Ok(Listed { inputs, faults })
    }

    fn place(&self, record: &Record) -> Place {
        self.source.clone().holding(record.place())
    }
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
