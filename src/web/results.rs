//! Programs: making, playing, fetching and restarting them.

use std::path::PathBuf;

use axum::Json;
use axum::body::Bytes;
use axum::extract::Query;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use serde_json::json;

use super::reply::{Job, refusal, respond};
use crate::dry_run::Guess;
use crate::error::Result;
use crate::post::Post;
use crate::workspace::{MidSheet, SavedProgram};

/// A saved page can run its own script, but cannot reach the app.
const PAGE_POLICY: &str = "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Wanted {
    /// Within the job's folder; or the name of an upload.
    path: String,
    post: String,
}

pub async fn list(job: Job) -> Response {
    job.answer(|job| job.folder.programs()).await
}

pub async fn post(job: Job) -> Response {
    job.answer(|job| {
        let _lock = job.app.lock();
        job.folder.post().map(|report| report.diagnostics)
    })
    .await
}

pub async fn play(job: Job, Query(wanted): Query<Wanted>) -> Response {
    respond(String::new(), move || {
        Ok(
            SavedProgram::read(&job.folder.fresh_result(&wanted.path)?, None)?
                .play(|playback| playback.json()),
        )
    })
    .await
}

/// A program from elsewhere, which is not kept.
pub async fn play_upload(Query(wanted): Query<Wanted>, bytes: Bytes) -> Response {
    let mut known = Post::built_in_names()
        .map(String::from)
        .chain(Guess::KINDS.map(|kind| kind.to_string()));
    let rules = known.find(|name| *name == wanted.post);
    respond(String::new(), move || {
        Ok(
            SavedProgram::new(&wanted.path, &bytes, rules.as_deref(), None)?
                .play(|playback| playback.json()),
        )
    })
    .await
}

pub async fn file(job: Job, Query(wanted): Query<Wanted>) -> Response {
    saved_file(job.folder.fresh_result(&wanted.path))
}

/// A page is shown, and any other file saved.
pub fn saved_file(path: Result<PathBuf>) -> Response {
    let kind = match path.as_ref().ok().and_then(|path| path.extension()) {
        Some(extension) if extension == "html" => "text/html; charset=utf-8",
        _ => "application/octet-stream",
    };
    match path.and_then(|path| crate::input::read(&path)) {
        Ok(bytes) => (
            [
                (header::CONTENT_TYPE, kind),
                (header::CONTENT_SECURITY_POLICY, PAGE_POLICY),
            ],
            bytes,
        )
            .into_response(),
        Err(error) => refusal(&error, ""),
    }
}

pub async fn restart(job: Job, Json(asked): Json<MidSheet>) -> Response {
    job.answer(move |job| {
        let _lock = job.app.lock();
        job.folder.restart(asked)
    })
    .await
}

pub async fn contours(job: Job, Json(asked): Json<MidSheet>) -> Response {
    job.answer(move |job| job.folder.contours(&asked)).await
}

pub async fn send(job: Job) -> Response {
    job.answer(|job| {
        let _lock = job.app.lock();
        let mut warnings = Vec::new();
        let folder = job.folder.send(&mut warnings)?;
        Ok(json!({ "folder": folder.to_string_lossy(), "warnings": warnings }))
    })
    .await
}
