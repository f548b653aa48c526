//! Rows from a spreadsheet. They are kept as a list, and read as any other.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Intake;
use crate::error::{Error, Result};
use crate::job::{Merge, Merger, Pasted, Row, names};
use crate::model::Unit;
use crate::spelling::folded;
use crate::workspace::job_folder::JobFolder;
use crate::workspace::ledger::ListRecord;
use crate::{input, paths};

/// In megabytes. It is ten thousand long rows.
const LONGEST: usize = 4;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Paste {
    pub text: String,
    /// One for each column, if the text has none.
    pub titles: Vec<String>,
    /// Whether each row is a new part, even if the job has one of its name.
    pub are_new: bool,
    pub inches: bool,
}

impl Paste {
    fn plain_text(&self) -> Result<String> {
        if self.text.len() > LONGEST << 20 {
            return Err(Error::job(
                format!("the text has over {LONGEST} MB"),
                "paste fewer rows",
            ));
        }
        let text = self.text.trim_start_matches('\u{feff}');
        Ok(input::with_line_feeds(text))
    }
}

impl JobFolder {
    /// The columns of rows that have no titles, for the operator to name.
    pub fn pasted_columns(&self, paste: &Paste) -> Result<Value> {
        let intake = Intake::begin(self, None)?;
        let text = paste.plain_text()?;
        let pasted = Pasted::of(&text, &intake.reader.lists);
        let named = by_name(&intake.rows);
        let is_part =
            |cell: &str| named.contains_key(&folded(cell)) || intake.files.drawing(cell).is_some();
        Ok(json!({
            "columns": pasted.untitled_columns(is_part)?,
            "has_unknown_titles": pasted.has_unknown_titles(),
        }))
    }

    /// Rows that are refused change nothing.
    pub fn paste(&self, paste: &Paste) -> Result<()> {
        let unit = if paste.inches {
            Unit::Inch
        } else {
            Unit::Millimetre
        };
        let mut intake = Intake::begin(self, Some(unit))?;
        let text = paste.plain_text()?;
        let list = Pasted::of(&text, &intake.reader.lists).as_list(&paste.titles);
        let is_taken = |name: &str| intake.files.get(name).is_some();
        let name = names::unused("Pasted rows", ".txt", is_taken);
        intake.keep([(name.as_str(), list.as_bytes())].into_iter())?;
        let taken = intake.take_pasted(&name, paste);
        let saved = taken.and_then(|()| intake.save());
        if saved.is_err() {
            _ = std::fs::remove_file(self.path.join(&name));
        }
        saved
    }
}

/// The parts that have a name, by its folded form.
fn by_name(rows: &[Row]) -> FxHashMap<String, &Row> {
    let named = rows.iter().rev().filter_map(|row| {
        let name = row.get("name")?.as_str()?;
        Some((folded(name), row))
    });
    named.collect()
}

impl Intake<'_> {
    fn take_pasted(&mut self, name: &str, paste: &Paste) -> Result<()> {
        self.forget_news();
        let mut record = ListRecord {
            name: name.into(),
            is_pasted: true,
            inches: paste.inches,
            ..ListRecord::default()
        };
        let rows = self.rows_of(&mut record)?;
        let named = by_name(&self.rows);
        let known = rows.into_iter().map(|row| self.as_known(row, &named));
        let rows = Error::all_or_faults(known)?;
        let merge = if paste.are_new {
            Merge::Append
        } else {
            Merge::Update
        };
        let merger = Merger::new(&self.rows, &self.files);
        (self.rows, record.changes) = merger.merged(&rows, name, merge);
        self.note_as_taken(record, &rows);
        Ok(())
    }

    /// A list takes a name with no size for that of a drawing. Here it may be that of any part in the table.
    fn as_known(&self, mut row: Row, named: &FxHashMap<String, &Row>) -> Result<Row> {
        let Some(file) = row.get("file").and_then(Value::as_str).map(String::from) else {
            return Ok(row);
        };
        if self.files.drawing(&file).is_some() || paths::is_drawing(file.as_ref()) {
            return Ok(row);
        }
        let part = named.get(&folded(&file)).ok_or_else(|| {
            Error::job(
                format!("the job has no part and no drawing that is called {file:?}"),
                "correct the name, or paste its length and width too",
            )
        })?;
        row.remove("file");
        for key in ["name", "file", "shape", "width", "height"] {
            row.extend(part.get(key).map(|value| (key.into(), value.clone())));
        }
        Ok(row)
    }
}
