//! Reads the rows below a cut list's header, and leaves out those that order nothing.

use super::row::Row;
use super::switches::Blank;
use super::totals::{Adder, Label, Sums};
use super::{List, at};
use crate::diagnostic::{Diagnostic, text};
use crate::error::Error;
use crate::job::Input;
use crate::table::Record;

/// A row that stands for a part, and its cells.
pub struct Line<'a> {
    pub input: Input,
    pub record: &'a Record,
}

#[derive(Default)]
pub struct Body<'a> {
    pub lines: Vec<Line<'a>>,
    /// The rows that are one cell of text, as a heading or a footnote is.
    pub remarks: Vec<&'a Record>,
    /// One for each row that cannot be read.
    pub faults: Vec<Error>,
}

impl List<'_> {
    pub(super) fn body<'a>(
        &self,
        records: &'a [Record],
        warnings: &mut Vec<Diagnostic>,
    ) -> Body<'a> {
        let switches = records
            .iter()
            .filter_map(|record| self.cells(record).get("enabled"));
        let blank = Blank::among(switches);
        let row = |record| self.row(record, blank).unwrap_or_else(Row::Faulty);
        let rows: Vec<_> = records.iter().map(row).collect();
        let mut adder = Adder::new(Sums::of(rows.iter().filter_map(Row::part)));
        let mut body = Body::default();
        for (i, (row, record)) in rows.iter().zip(records).enumerate() {
            let source = self.place(record);
            let mut keep = |input: &Input, source| {
                let input = Input {
                    source: Some(source),
                    ..input.clone()
                };
                body.lines.push(Line { input, record });
            };
            let mut leave_out =
                |reason| warnings.push(Diagnostic::left_out(reason).within(&source));
            let total = || text!("left out, as it is a total or a remark");
            match row {
                Row::Part(input, label) => {
                    let below = match label {
                        Label::Partly => group_at_start(&rows[i + 1..]),
                        _ => Sums::default(),
                    };
                    match adder.is_total(input, *label, below) {
                        Ok(true) => leave_out(total()),
                        Ok(false) => keep(input, source),
                        Err(fault) => body.faults.push(at(record.line)(fault)),
                    }
                }
                Row::SwitchedOff(None) => leave_out(text!("left out, as it is switched off")),
                Row::SwitchedOff(Some(input)) => keep(input, source.holding("switched off".into())),
                Row::TotalOrRemark => {
                    adder.pass_total();
                    let is_text = record.texts().filter(|cell| !cell.is_empty()).count() == 1;
                    body.remarks.extend(is_text.then_some(record));
                    leave_out(total());
                }
                Row::NoPart(reason) => leave_out(reason.clone()),
                Row::Faulty(fault) => body.faults.push(at(record.line)(fault.clone())),
            }
        }
        body
    }
}

impl Row {
    fn part(&self) -> Option<&Input> {
        if let Self::Part(input, _) = self {
            Some(input)
        } else {
            None
        }
    }
}

/// The rows up to the next that looks like a total, as a subtotal may stand above its own.
fn group_at_start(rows: &[Row]) -> Sums {
    let group = rows.iter().take_while(|row| {
        matches!(
            row,
            Row::Part(_, Label::None) | Row::SwitchedOff(_) | Row::NoPart(_)
        )
    });
    Sums::of(group.filter_map(Row::part))
}
