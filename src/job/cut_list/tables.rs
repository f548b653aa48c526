//! Finds the tables in a file: one in a text file, and one on each worksheet of a workbook.

use std::path::Path;

use super::header::Header;
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::{Error, Result};
use crate::input;
use crate::settings::Lists;
use crate::spelling::folded;
use crate::table::{self, MOST_TITLES, Record, SEPARATORS, Worksheet};

/// As the name of a worksheet, it stands for each that holds a list and is not hidden.
const ALL: &str = "all";

pub struct Table {
    /// If the workbook has several.
    pub worksheet: Option<String>,
    pub is_hidden: bool,
    /// `None` in a workbook.
    pub separator: Option<u8>,
    pub records: Vec<Record>,
    pub header: Option<Header>,
}

/// Those that are not empty. Errors name the file.
pub fn read(path: &Path, lists: &Lists, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Table>> {
    let bytes = input::read(path)?;
    if table::is_workbook(&bytes) {
        let mut sheets = table::worksheets(&bytes).map_err(|error| error.within(path.display()))?;
        sheets.retain(|sheet| !sheet.records.is_empty());
        let are_several = sheets.len() > 1;
        let of_sheet = |sheet| Table::of_worksheet(sheet, are_several, lists);
        return Ok(sheets.into_iter().map(of_sheet).collect());
    }
    let (text, guessed_at) = input::any_text(&bytes);
    let start: String = text.trim_start().chars().take(6).collect();
    if ["<?xml", "<html", "<!doct", "<table"]
        .iter()
        .any(|tag| folded(&start).starts_with(tag))
    {
        let help = "open it in a spreadsheet, and save it as xlsx or CSV";
        return Err(
            Error::file("it is a web page or XML, and no list", help).within(path.display())
        );
    }
    if let Some(line) = guessed_at {
        let doubt = text!(
            "it is not UTF-8, and is read as Western European; if names look wrong, save it as CSV UTF-8"
        );
        warnings.push(Diagnostic::guess(doubt).within(Place::of_file_line(path, line)));
    }
    Ok(vec![Table::of_text(&text, lists)])
}

impl Table {
    /// With the separator that gives the best header, or else the most cells.
    pub fn of_text(text: &str, lists: &Lists) -> Self {
        let merit = |separator: &u8| {
            // A header may have a second row.
            let start: Vec<_> = table::records(text, *separator)
                .take(MOST_TITLES + 1)
                .collect();
            let header = Header::find(&start, lists);
            let merit = header.map(|own| (own.columns.known(), !start[own.rows.start].line));
            let cells: usize = start.iter().map(|record| record.cells.len()).sum();
            (merit, merit.is_none().then_some(cells))
        };
        let separator = SEPARATORS.into_iter().max_by_key(merit).unwrap_or(b',');
        let records: Vec<_> = table::records(text, separator).collect();
        Self {
            worksheet: None,
            is_hidden: false,
            separator: Some(separator),
            header: Header::find(&records, lists),
            records,
        }
    }

    fn of_worksheet(sheet: Worksheet, is_named: bool, lists: &Lists) -> Self {
        Self {
            worksheet: is_named.then_some(sheet.name),
            is_hidden: sheet.is_hidden,
            separator: None,
            header: Header::find(&sheet.records, lists),
            records: sheet.records,
        }
    }

    /// Within its file.
    pub fn place(&self) -> Place {
        let named = self
            .worksheet
            .as_ref()
            .map(|name| format!("worksheet {name:?}"));
        named.map(Place::from).unwrap_or_default()
    }

    fn is_called(&self, names: &[String]) -> bool {
        let own = self.worksheet.as_deref().map(folded);
        names.iter().any(|name| Some(folded(name)) == own)
    }

    /// Whether it is cut unless worksheets are named.
    pub fn is_shown_list(&self) -> bool {
        self.header.is_some() && !self.is_hidden
    }
}

/// The tables to cut. Several lists may be an order and its stock, or two revisions, so they are only cut on request.
pub fn chosen(
    mut tables: Vec<Table>,
    path: &Path,
    lists: &Lists,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Table>> {
    let asked = &lists.worksheets;
    let wants_all = asked.iter().any(|name| name.eq_ignore_ascii_case(ALL));
    if !wants_all && tables.iter().any(|table| table.is_called(asked)) {
        let is_missing = |name: &&String| {
            !tables
                .iter()
                .any(|table| table.is_called(std::slice::from_ref(name)))
        };
        warnings.extend(asked.iter().filter(is_missing).map(|name| {
            let message = text!("it has no worksheet {}", format!("{name:?}"));
            Diagnostic::no_effect(message).within(path.display())
        }));
        tables.retain(|table| table.is_called(asked));
        return Ok(tables);
    }
    let shown: Vec<_> = tables
        .iter()
        .filter(|table| table.is_shown_list())
        .collect();
    if shown.len() > 1 && !wants_all {
        return Err(several(&shown).within(path.display()));
    }
    if shown.is_empty() {
        // Reading the likeliest says what it lacks.
        let likeliest = tables
            .into_iter()
            .rev()
            .max_by_key(|own| (!own.is_hidden, own.records.len()));
        let empty = Error::job("the workbook is empty", "check that it is the right file");
        return likeliest
            .map(|own| vec![own])
            .ok_or(empty.within(path.display()));
    }
    for table in tables.extract_if(.., |table| !table.is_shown_list()) {
        let message = match (&table.header, &table.worksheet) {
            (Some(_), Some(name)) => text!(
                "left out, as it is hidden; to cut it instead, {pass} {}",
                Text::remedy("worksheet", name)
            ),
            _ => text!("left out, as no row of it names the columns of a cut list"),
        };
        let warning = Diagnostic::left_out(message).within(table.place());
        warnings.push(warning.within(path.display()));
    }
    Ok(tables)
}

fn several(tables: &[&Table]) -> Error {
    let names = || tables.iter().filter_map(|table| table.worksheet.as_ref());
    let listed = Text::joined(names().map(|name| format!("{name:?}").into()), ", ");
    let remedies = Text::joined(names().map(|name| Text::remedy("worksheet", name)), " or ");
    Error::job(
        text!("{} worksheets hold lists: {}", tables.len(), listed),
        text!("{pass} {}, or {worksheet=all} to cut them all", remedies),
    )
}
