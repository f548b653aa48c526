//! Jobs and their settings.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::Json;
use axum::extract::{Query, State};
use axum::response::Response;
use serde::Deserialize;
use serde_json::{Value, json};

use super::App;
use super::reply::{Job, Named, answer};
use super::writing::{self, RestsOn};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::job::{Document, Figure, KINDS, Sample};
use crate::model::Unit;
use crate::workspace::{self, DroppedFile, JobFolder};

#[derive(Deserialize)]
pub struct NewJob {
    name: String,
    /// The name of a sample whose files it starts with.
    sample: Option<String>,
    /// The operator's choice of unit, which a new job with no machine takes.
    inches: Option<bool>,
}

#[derive(Deserialize)]
pub struct Change {
    document: Document,
    /// What the undo list calls it.
    name: String,
}

pub async fn create(State(app): State<Arc<App>>, Json(asked): Json<NewJob>) -> Response {
    answer(move || {
        let _lock = app.lock();
        let job = JobFolder::create(&app.shelf, &asked.name)?;
        if let Some(inches) = asked.inches {
            job.take_unit(inches)?;
        }
        if let Some(sample) = asked.sample.as_deref().and_then(Sample::named) {
            let dropped = |&(path, bytes)| DroppedFile { path, bytes };
            let files: Vec<_> = sample.order.iter().map(dropped).collect();
            job.add_files(&files, None)?;
        }
        Ok(job.name())
    })
    .await
}

fn state(folder: &JobFolder, warnings: &[Diagnostic]) -> Result<Value> {
    Ok(json!({ "document": folder.document()?, "warnings": warnings }))
}

pub async fn read(job: Job) -> Response {
    job.answer(|Job { app, folder, .. }| {
        let _lock = app.lock();
        let mut state = state(folder, &[])?;
        state["standing"] = writing::standing(folder, folder.revision()?)?;
        Ok(state)
    })
    .await
}

/// For a page that wants to know whether it is stale.
pub async fn standing(job: Job) -> Response {
    job.answer(|Job { app, folder, .. }| {
        let _lock = app.lock();
        writing::standing(folder, folder.revision()?)
    })
    .await
}

pub async fn save(job: Job, Json(Change { document, name }): Json<Change>) -> Response {
    job.write_on(RestsOn::Job, name, |Job { folder, .. }| {
        state(folder, &folder.change(document)?)
    })
    .await
}

pub async fn columns(job: Job, Query(file): Query<Named>) -> Response {
    job.answer(move |job| job.folder.columns(&file.name)).await
}

pub async fn remember_columns(
    State(app): State<Arc<App>>,
    Json(meanings): Json<BTreeMap<String, String>>,
) -> Response {
    answer(move || {
        let _lock = app.lock();
        workspace::columns::remember(&meanings)
    })
    .await
}

/// The kinds of shape, and the values of the one that is asked for.
pub async fn shapes(Query(asked): Query<BTreeMap<String, String>>) -> Response {
    let shape = asked
        .get("shape")
        .and_then(|text| Figure::parse(text, Unit::Millimetre).ok());
    answer(move || Ok(json!({ "kinds": KINDS, "shape": shape }))).await
}
