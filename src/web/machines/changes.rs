//! Changes to one machine and its chart. Each is refused unless its page shows the machine as it is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use axum::Json;
use axum::body::Bytes;
use axum::extract::{self, Query, State};
use axum::response::Response;
use serde::Deserialize;

use super::{Name, Texts, job_on, listed, revision, whole};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::input;
use crate::job::names;
use crate::settings::{KeyFile, Scope};
use crate::shop::charts::Cell;
use crate::web::App;
use crate::web::reply::{answer, unit_of};
use crate::workspace::calibration;
use crate::workspace::machines::{self, chart};

#[derive(Deserialize)]
pub struct Changed {
    /// Of the machine as the page has it.
    revision: String,
    change: Change,
}

/// `row` has the settings that choose a row of the chart.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Change {
    Setting {
        name: String,
        texts: Vec<String>,
    },
    /// The options of the earlier one go with it.
    Post(String),
    Inches(bool),
    IsUsual(bool),
    Row {
        index: Option<usize>,
        cells: Texts,
    },
    Values {
        row: Texts,
        cells: Texts,
    },
    Kerf {
        row: Texts,
        measured: String,
    },
    Undo,
}

#[derive(Deserialize)]
pub struct Upload {
    /// Of the file.
    name: String,
    revision: String,
}

fn unchanged(name: &str, known: &str) -> Result<PathBuf> {
    let path = listed(name)?;
    if revision(&path)? != known {
        return Err(Error::stale(
            "the machine has been changed somewhere else",
            "load this page again",
        ));
    }
    Ok(path)
}

/// Bare lengths are in the machine's unit.
fn cells_of(texts: &Texts, path: &Path) -> Result<Vec<Cell>> {
    let unit = machines::open(path)?.file.unit;
    let cells = texts.iter().map(|(key, text)| Cell::new(key, text, unit));
    Ok(cells.collect())
}

fn apply(change: Change, name: &str, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let setting = |key: &str| Scope::Machine.find(key).map_err(Error::failed_check);
    match change {
        Change::Setting { name, texts } => {
            machines::set(path, &[(setting(&name)?, texts)], false).map(drop)
        }
        Change::Post(name) => {
            let post = (setting("post")?, vec![name]);
            let no_options = (setting("option")?, Vec::new());
            machines::set(path, &[post, no_options], false).map(drop)
        }
        Change::Inches(inches) => machines::set_unit(path, unit_of(inches)).map(drop),
        Change::IsUsual(is_usual) => machines::set_usual(is_usual.then_some(name)),
        Change::Row { index, cells } => chart::put(path, index, &cells_of(&cells, path)?).map(drop),
        Change::Values { row, cells } => {
            let settings = job_on(name, &row)?.settings();
            chart::keep(&settings, &cells_of(&cells, path)?, warnings).map(drop)
        }
        Change::Kerf { row, measured } => {
            let settings = job_on(name, &row)?.settings();
            calibration::keep_kerf(&settings, &measured, warnings).map(drop)
        }
        Change::Undo => machines::undo(path),
    }
}

pub async fn change(
    State(app): State<Arc<App>>,
    extract::Path(name): Name,
    Json(changed): Json<Changed>,
) -> Response {
    answer(move || {
        let _lock = app.lock();
        let path = unchanged(&name, &changed.revision)?;
        let mut warnings = Vec::new();
        apply(changed.change, &name, &path, &mut warnings)?;
        whole(&path, &warnings)
    })
    .await
}

pub async fn import_chart(
    State(app): State<Arc<App>>,
    extract::Path(name): Name,
    Query(asked): Query<Upload>,
    bytes: Bytes,
) -> Response {
    answer(move || {
        let _lock = app.lock();
        let path = unchanged(&name, &asked.revision)?;
        let (text, _) = input::any_text(&bytes);
        let file = KeyFile {
            path: Path::new(names::last(&asked.name)),
            text: &text,
        };
        let mut warnings = Vec::new();
        let taken = chart::import(&path, &file, &mut warnings)?;
        let mut state = whole(&path, &warnings)?;
        state["taken"] = taken.into();
        Ok(state)
    })
    .await
}
