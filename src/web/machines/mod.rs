//! The shop's machines, and its names for materials.

pub mod changes;
pub mod trials;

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
use super::reply::{Named, answer, unit_of};
use crate::diagnostic::Diagnostic;
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::input;
use crate::job::{CutJob, names};
use crate::model::Unit;
use crate::paths::FileKind;
use crate::pipeline::kerf_square;
use crate::settings::{Scope, machine_names};
use crate::shop::charts::{offers, to_csv, to_qtplasmac};
use crate::shop::machine::{Profile, SavedMachine};
use crate::workspace::machines::{self, bundle, chart};
use crate::workspace::materials;

type Name = extract::Path<String>;
type Texts = BTreeMap<String, String>;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct NewMachine {
    name: String,
    profile: String,
    inches: bool,
    size: String,
    /// The machine to copy, in place of a profile.
    like: String,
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

/// What a job needs to know of it.
fn outline(machine: &SavedMachine) -> Value {
    let settings: BTreeMap<_, _> = machine
        .stated()
        .into_iter()
        .map(|(setting, texts)| (setting.name, texts))
        .collect();
    json!({
        "name": machine.file.name,
        "inches": machine.file.unit == Unit::Inch,
        "settings": settings,
        "process": machine.process(),
        "about": machine.post.as_ref().map(super::shop::about),
        "offers": offers(&chart::rows(machine)),
    })
}

/// With its chart. One that is unsound has only its error.
fn whole(path: &Path, warnings: &[Diagnostic]) -> Result<Value> {
    let mut state = json!({
        "revision": revision(path)?,
        "can_undo": machines::has_earlier(path),
        "warnings": warnings,
    });
    match machines::open(path) {
        Ok(machine) => {
            let unit = machine.file.unit;
            let rows: Vec<_> = chart::rows(&machine)
                .iter()
                .map(|row| Texts::from_iter(row.cells(unit)))
                .collect();
            state["machine"] = outline(&machine);
            state["rows"] = json!(rows);
            state["square"] = kerf_square(unit).into();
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
        Ok(json!({
            "machines": all,
            "usual_machine": machines::usual(),
            "aliases": materials::remembered()?,
        }))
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

pub async fn add(State(app): State<Arc<App>>, Json(asked): Json<NewMachine>) -> Response {
    answer(move || {
        let _lock = app.lock();
        if !asked.like.is_empty() {
            let path = free_path(&asked.name, &asked.like)?;
            machines::copy(&listed(&asked.like)?, &path)?;
            return Ok(machines::open(&path)?.file.name);
        }
        let edit = match &*asked.profile {
            "defaults" => machines::from_defaults(Some(unit_of(asked.inches)))?,
            name => Profile::named(name)?.machine(unit_of(asked.inches), Some(&asked.size))?,
        };
        let path = free_path(&asked.name, &asked.profile)?;
        Ok(machines::add(&path, edit.text())?.file.name)
    })
    .await
}

pub async fn add_file(
    State(app): State<Arc<App>>,
    Query(asked): Query<Named>,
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

/// A job on the machine, with the settings that choose a row of its chart.
fn job_on(name: &str, row: &Texts) -> Result<CutJob> {
    let mut job = CutJob::of_defaults()?;
    job.set("machine", name)?;
    for (key, text) in row.iter().filter(|(_, text)| !text.is_empty()) {
        job.change(|settings| settings.set_named(Scope::Row, key, &[text]))?;
    }
    Ok(job)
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
        Ok(json!({
            "toml": machine.text,
            "csv": to_csv(&rows, machine.file.unit),
            "cfg": to_qtplasmac(&rows, machine.unit_of_programs()),
        }))
    })
    .await
}

/// The machine with the files that it names, as a ZIP in Base64. `null` if it names none.
pub async fn bundle(extract::Path(name): Name) -> Response {
    answer(move || Ok(bundle::packed(&listed(&name)?)?.map(|zip| BASE64_STANDARD.encode(zip))))
        .await
}

/// The names of the machines whose charts have the material that is named.
pub async fn for_material(Query(asked): Query<Named>) -> Response {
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
