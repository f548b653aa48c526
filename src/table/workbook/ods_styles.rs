//! The styles of an ods. Each cell holds its text as it is shown, so its unit is read from that.

use quick_xml::events::BytesStart;
use rustc_hash::FxHashSet;

use super::package::{Step, attribute, count};
use super::shown::{Style, unit_of_text};

/// In bytes. A longer text is no number with its unit.
const LONGEST_NUMBER: usize = 100;

/// Follows a walk through `content.xml`, whose styles come before its tables.
#[derive(Default)]
pub struct Styles {
    /// The names of those that strike through.
    struck: FxHashSet<String>,
    /// The name of the latest.
    latest: Option<String>,
    /// For each run of the open table's columns, the column after it, and whether its cells are struck through by default.
    columns: Vec<(u32, bool)>,
    /// Whether the open row, and the open cell, are struck through. `None` if they name no style.
    row: Option<bool>,
    cell: Option<bool>,
    /// Of the open cell.
    text: String,
}

impl Styles {
    pub fn take(&mut self, step: &Step) {
        match *step {
            Step::Open("style", tag) => self.latest = attribute(tag, "name"),
            Step::Open("text-properties", tag)
                if attribute(tag, "text-line-through-style").is_some_and(|own| own != "none") =>
            {
                self.struck.extend(self.latest.take());
            }
            Step::Close("style") => self.latest = None,
            Step::Open("table", _) => self.columns.clear(),
            Step::Open("table-column", tag) => {
                let first = self.columns.last().map_or(0, |run| run.0);
                let end = first.saturating_add(count(tag, "number-columns-repeated"));
                let is_struck = self.strikes(tag, "default-cell-style-name");
                self.columns.push((end, is_struck == Some(true)));
            }
            Step::Open("table-row", tag) => self.row = self.strikes(tag, "default-cell-style-name"),
            Step::Open("table-cell" | "covered-table-cell", tag) => {
                self.cell = self.strikes(tag, "style-name");
                self.text.clear();
            }
            Step::Text(text) if self.text.len() < LONGEST_NUMBER => self.text.push_str(text),
            // A comment comes before the cell's own text.
            Step::Close("annotation") => self.text.clear(),
            _ => {}
        }
    }

    fn strikes(&self, tag: &BytesStart, key: &str) -> Option<bool> {
        attribute(tag, key).map(|name| self.struck.contains(&name))
    }

    /// Of the cell that has just ended.
    pub fn style(&self, column: u32) -> Style {
        let run = self.columns.partition_point(|run| run.0 <= column);
        let of_column = self.columns.get(run).map(|run| run.1);
        Style {
            unit: unit_of_text(self.text.trim()),
            is_struck: self.cell.or(self.row).or(of_column) == Some(true),
        }
    }
}
