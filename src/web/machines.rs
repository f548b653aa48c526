//! The shop's machines, their charts and their test pieces, and its names for materials.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use axum::Json;
use axum::body::Bytes;
use axum::extract::{self, Query, State};
use axum::response::Response;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;
use serde_json::{Value, json};

use super::App;
use super::reply::answer;
use crate::diagnostic::Diagnostic;
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::input;
use crate::job::{CutJob, names};
use crate::model::Unit;
use crate::paths::FileKind;
use crate::pipeline::{Test, kerf_square};
use crate::settings::{KeyFile, Scope, machine_names};
use crate::shop::charts::{Cell, offers, to_csv, to_qtplasmac};
use crate::shop::machine::{Profile, SavedMachine};
use crate::workspace::machines::{self, bundle, chart};
use crate::workspace::{self, calibration, files, materials};

type Name = extract::Path<String>;
type Texts = BTreeMap<String, String>;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Asked {
    /// Of a new machine, of a file that is sent, or of a material.
    name: String,
    profile: String,
    inches: bool,
    size: String,
    /// The machine to copy, in place of a profile.
    like: String,
    revision: String,
}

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
pub struct Trial {
    test: Test,
    row: Texts,
    #[serde(default)]
    sends: bool,
}

#[derive(Deserialize)]
pub struct Alias {
    name: String,
    material: Option<String>,
}

/// Only one on the shop's list, and never any other file.
fn listed(name: &str) -> Result<PathBuf> {
    if machine_names().iter().all(|own| own != name) {
        return Err(Error::stale(
            format!("there is no machine {name:?}"),
            "choose one from the list",
        ));
    }
    machines::find(name)
}

fn revision(path: &Path) -> Result<String> {
    input::read_any_text(path).map(|(text, _)| Digest::of(&text))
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

fn unit(inches: bool) -> Unit {
    if inches { Unit::Inch } else { Unit::Millimetre }
}

/// What a job needs to know of it.
fn outline(machine: &SavedMachine) -> Value {
    let settings: BTreeMap<_, _> = machine
        .stated()
        .into_iter()
        .map(|(setting, texts)| (setting.name, texts))
        .collect();
    json!({
        "name": machine.file.name, "inches": machine.file.unit == Unit::Inch, "settings": settings, "process": machine.process(),
        "about": machine.post.as_ref().map(super::shop::about), "offers": offers(&chart::rows(machine)),
    })
}

/// With its chart. One that is unsound has only its error.
fn whole(path: &Path, warnings: &[Diagnostic]) -> Result<Value> {
    let mut state = json!({
        "revision": revision(path)?, "can_undo": machines::has_earlier(path), "warnings": warnings,
    });
    match machines::open(path) {
        Ok(machine) => {
            let cells =
                |row: &crate::shop::charts::Row| Texts::from_iter(row.cells(machine.file.unit));
            state["machine"] = outline(&machine);
            state["rows"] = json!(chart::rows(&machine).iter().map(cells).collect::<Vec<_>>());
            state["square"] = kerf_square(machine.file.unit).into();
        }
        Err(error) => state["error"] = json!(error),
    }
    Ok(state)
}

pub async fn list() -> Response {
    answer(|| {
        let entry = |name: &String| match listed(name).and_then(|path| machines::open(&path)) {
            Ok(machine) => outline(&machine),
            Err(error) => json!({ "name": name, "error": error, "settings": {}, "offers": [] }),
        };
        let all: Vec<_> = machine_names().iter().map(entry).collect();
        Ok(json!({ "machines": all, "usual_machine": machines::usual(), "aliases": materials::remembered()? }))
    })
    .await
}

/// One that is given no name gets its profile's, or its file's.
fn free_path(given: &str, usual: &str) -> Result<PathBuf> {
    let is_taken = |name: &str| {
        machine_names()
            .iter()
            .any(|taken| taken.eq_ignore_ascii_case(name))
    };
    match given.trim() {
        "" => machines::new_path(&names::unused(usual, "", is_taken)),
        name => machines::new_path(name),
    }
}

pub async fn add(State(app): State<Arc<App>>, Json(asked): Json<Asked>) -> Response {
    answer(move || {
        let _lock = app.lock();
        if !asked.like.is_empty() {
            let path = free_path(&asked.name, &asked.like)?;
            machines::copy(&listed(&asked.like)?, &path)?;
            return Ok(machines::open(&path)?.file.name);
        }
        let edit = match &*asked.profile {
            "defaults" => machines::from_defaults(Some(unit(asked.inches)))?,
            name => Profile::named(name)?.machine(unit(asked.inches), Some(&asked.size))?,
        };
        Ok(
            machines::add(&free_path(&asked.name, &asked.profile)?, edit.text())?
                .file
                .name,
        )
    })
    .await
}

pub async fn add_file(
    State(app): State<Arc<App>>,
    Query(asked): Query<Asked>,
    bytes: Bytes,
) -> Response {
    answer(move || {
        let _lock = app.lock();
        let stem = Path::new(&asked.name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let path = free_path("", &names::plain(&stem))?;
        let added = if FileKind::of(&asked.name) == Some(FileKind::Archive) {
            bundle::unpack(&bytes, &path).and_then(|()| machines::open(&path))
        } else {
            machines::add(&path, input::any_text(&bytes).0)
        };
        Ok(added.map_err(|error| error.within(&*asked.name))?.file.name)
    })
    .await
}

pub async fn read(extract::Path(name): Name) -> Response {
    answer(move || whole(&listed(&name)?, &[])).await
}

/// One with the machine, and with the settings that choose a row of its chart.
fn job(name: &str, row: &Texts) -> Result<CutJob> {
    let mut job = CutJob::of_defaults()?;
    job.set("machine", name)?;
    for (key, text) in row.iter().filter(|(_, text)| !text.is_empty()) {
        job.change(|settings| settings.set_named(Scope::Row, key, &[text]))?;
    }
    Ok(job)
}

fn apply(change: Change, name: &str, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let cells = |texts: Texts| {
        let unit = machines::open(path)?.file.unit;
        Ok::<Vec<_>, Error>(
            texts
                .iter()
                .map(|(key, text)| Cell::new(key, text, unit))
                .collect(),
        )
    };
    match change {
        Change::Setting { name, texts } => {
            let setting = Scope::Machine.find(&name).map_err(Error::failed_check)?;
            machines::set(path, &[(setting, texts)], false).map(drop)
        }
        Change::Post(name) => {
            let [post, option] =
                ["post", "option"].map(|key| Scope::Machine.find(key).map_err(Error::failed_check));
            machines::set(path, &[(post?, vec![name]), (option?, Vec::new())], false).map(drop)
        }
        Change::Inches(inches) => machines::set_unit(path, unit(inches)).map(drop),
        Change::IsUsual(is_usual) => machines::set_usual(is_usual.then_some(name)),
        Change::Row {
            index,
            cells: texts,
        } => chart::put(path, index, &cells(texts)?).map(drop),
        Change::Values { row, cells: texts } => {
            chart::keep(&job(name, &row)?.settings(), &cells(texts)?, warnings).map(drop)
        }
        Change::Kerf { row, measured } => {
            calibration::keep_kerf(&job(name, &row)?.settings(), &measured, warnings).map(drop)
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

pub async fn remove(State(app): State<Arc<App>>, extract::Path(name): Name) -> Response {
    answer(move || {
        let _lock = app.lock();
        machines::remove(&listed(&name)?)
    })
    .await
}

/// Its own, its chart as CSV, and that as QtPlasmaC's.
pub async fn files(extract::Path(name): Name) -> Response {
    answer(move || {
        let machine = machines::open(&listed(&name)?)?;
        let rows = chart::rows(&machine);
        let qtplasmac = to_qtplasmac(&rows, machine.unit_of_programs());
        Ok(json!({ "toml": machine.text, "csv": to_csv(&rows, machine.file.unit), "cfg": qtplasmac }))
    })
    .await
}

/// The machine with the files that it names, as a ZIP in Base64. `null` if it names none.
pub async fn bundle(extract::Path(name): Name) -> Response {
    answer(move || Ok(bundle::packed(&listed(&name)?)?.map(|zip| BASE64_STANDARD.encode(zip))))
        .await
}

pub async fn import_chart(
    State(app): State<Arc<App>>,
    extract::Path(name): Name,
    Query(asked): Query<Asked>,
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

pub async fn test(extract::Path(name): Name, Json(trial): Json<Trial>) -> Response {
    answer(move || {
        listed(&name)?;
        let job = job(&name, &trial.row)?;
        let send_to = job.settings().output.send_to;
        let mut warnings = Vec::new();
        let piece = calibration::test_piece(job, trial.test, &mut warnings)?;
        let program = piece.files.programs.first().ok_or_else(|| Error::failed_check("the test has no program"))?;
        if trial.sends {
            files::write_together(&[program.in_folder(workspace::destination(send_to.as_deref())?)])?;
        }
        Ok(json!({
            "name": program.name, "program": program.text, "picture": piece.files.picture.text, "rungs": piece.rungs,
            "plate": [piece.plate.width, piece.plate.height], "consumable": piece.consumable, "warnings": warnings,
        }))
    })
    .await
}

#[derive(Deserialize)]
pub struct Square {
    row: Texts,
    measured: String,
}

/// What keeping the kerf of a square would do. It changes nothing.
pub async fn kerf(extract::Path(name): Name, Json(square): Json<Square>) -> Response {
    answer(move || {
        listed(&name)?;
        calibration::kerf_change(&job(&name, &square.row)?.settings(), &square.measured)
    })
    .await
}

/// The names of the machines whose charts have the material that is named.
pub async fn for_material(Query(asked): Query<Asked>) -> Response {
    answer(move || {
        let mut names = machine_names();
        names.retain(|name| {
            let machine = listed(name).and_then(|path| machines::open(&path));
            machine.is_ok_and(|machine| chart::has_material(&machine, &asked.name))
        });
        Ok(names)
    })
    .await
}

pub async fn alias(State(app): State<Arc<App>>, Json(alias): Json<Alias>) -> Response {
    answer(move || {
        let _lock = app.lock();
        materials::remember(&alias.name, alias.material.as_deref())?;
        materials::remembered()
    })
    .await
}
