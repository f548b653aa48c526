//! A job's parts: the files that are dropped on it, its table, and what each part looks like.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Query};
use axum::response::Response;
use axum::routing::{get, post, put};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use super::reply::{Job, Named, unit_of};
use super::writing::RestsOn;
use super::{App, LARGEST_UPLOAD};
use crate::error::{Error, Result};
use crate::job::{Document, TypedCell};
use crate::workspace::{self, Answer, DroppedFile, JobFolder, Paste, files};

/// In bytes: all the files of one drop together, as for a ZIP.
const LARGEST_DROP: usize = 500 << 20;

/// The first line of a drop. The bytes of its files follow, one after another.
#[derive(Deserialize)]
struct Manifest {
    /// Each with its size in bytes.
    files: Vec<(String, usize)>,
    inches: Option<bool>,
}

#[derive(Deserialize)]
struct Cells {
    cells: Vec<TypedCell>,
    inches: bool,
}

/// Within those of a job.
pub fn routes() -> Router<Arc<App>> {
    let larger = DefaultBodyLimit::max(LARGEST_DROP);
    Router::new()
        .route("/parts", get(read))
        .route("/files", post(add_file))
        .route("/drop", post(add_files).layer(larger))
        .route("/answer", post(settle))
        .route("/cells", put(set_cells))
        .route("/pasted-columns", post(pasted_columns))
        .route("/paste", post(paste))
        .route("/look", post(look))
        .route("/glances", post(glances))
}

/// What the step Parts shows. A file's stamp changes whenever the file does.
fn state(folder: &JobFolder) -> Result<Value> {
    let stamp = |path: std::path::PathBuf| {
        let about = path.metadata().ok()?;
        let name = path.file_name()?.to_string_lossy().into_owned();
        Some((name, format!("{} {:?}", about.len(), about.modified().ok())))
    };
    let entries = files::entries(&folder.path).into_iter();
    let drawings = entries.filter(|path| !crate::paths::FileKind::has_rows(path));
    let stamps: BTreeMap<_, _> = drawings.filter_map(stamp).collect();
    let document = folder.document()?;
    Ok(json!({
        "ledger": folder.ledger(&document)?,
        "document": document,
        "stamps": stamps,
        "booked": folder.booked_orders(),
    }))
}

/// One step of the undo list, which the query names.
async fn change(
    job: Job,
    step: Named,
    work: impl FnOnce(&JobFolder) -> Result<()> + Send + 'static,
) -> Response {
    job.write_on(RestsOn::Job, step.name, |Job { folder, .. }| {
        work(folder).and_then(|()| state(folder))
    })
    .await
}

async fn read(job: Job) -> Response {
    job.answer(|job| state(&job.folder)).await
}

/// One file, which the query names.
async fn add_file(job: Job, Query(mut file): Query<Named>, bytes: Bytes) -> Response {
    let path = crate::job::names::plain(&file.name);
    file.name = format!("Add {path}");
    change(job, file, move |folder| {
        let only = DroppedFile {
            path: &path,
            bytes: &bytes,
        };
        folder.add_files(&[only], None)
    })
    .await
}

async fn add_files(job: Job, Query(step): Query<Named>, body: Bytes) -> Response {
    change(job, step, move |folder| {
        let broken = || Error::file("the files did not arrive whole", "drop them again");
        let end = body.iter().position(|&byte| byte == b'\n');
        let (line, mut rest) = body.split_at(end.ok_or_else(broken)? + 1);
        let manifest: Manifest = serde_json::from_slice(line).map_err(|_| broken())?;
        let mut dropped = Vec::new();
        for (path, size) in &manifest.files {
            if *size > LARGEST_UPLOAD {
                let message = format!("it has over {} MB", LARGEST_UPLOAD >> 20);
                let help = "save its parts in several files";
                return Err(Error::file(message, help).within(path.as_str()));
            }
            let bytes = rest.split_off(..*size).ok_or_else(broken)?;
            dropped.push(DroppedFile { path, bytes });
        }
        folder.add_files(&dropped, manifest.inches.map(unit_of))
    })
    .await
}

async fn settle(job: Job, Query(step): Query<Named>, Json(answer): Json<Answer>) -> Response {
    change(job, step, |folder| folder.settle(answer)).await
}

async fn set_cells(job: Job, Query(step): Query<Named>, Json(typed): Json<Cells>) -> Response {
    change(job, step, move |folder| {
        let document = folder.document()?;
        let document = document.with_cells(&typed.cells, unit_of(typed.inches))?;
        folder.save_keeping_nest(&document).map(drop)
    })
    .await
}

async fn pasted_columns(job: Job, Json(paste): Json<Paste>) -> Response {
    job.answer(move |job| job.folder.pasted_columns(&paste))
        .await
}

async fn paste(job: Job, Query(step): Query<Named>, Json(paste): Json<Paste>) -> Response {
    change(job, step, move |folder| folder.paste(&paste)).await
}

/// The document has the one part to look at.
async fn look(job: Job, Json(document): Json<Document>) -> Response {
    job.answer(move |job| workspace::look(&job.folder.job(&document)?))
        .await
}

/// At each part of the document, for the table.
async fn glances(job: Job, Json(document): Json<Document>) -> Response {
    job.answer(move |job| workspace::glances(&job.folder.job(&document)?))
        .await
}
