//! Programs: making, playing, fetching and restarting them.

use std::path::PathBuf;

use axum::Json;
use axum::body::Bytes;
use axum::extract::Query;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use serde_json::json;

use super::reply::{Job, refusal, respond};
use super::writing::{RestsOn, changed_elsewhere};
use crate::dry_run::Guess;
use crate::error::{Error, Result};
use crate::post::Post;
use crate::workspace::{MidSheet, Revision, SavedProgram};

/// A saved page can run its own script, but cannot reach the app.
const PAGE_POLICY: &str = "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Wanted {
    /// Within the job's folder; or the name of an upload.
    path: String,
    post: String,
    /// That of the page with the link.
    revision: String,
}

pub async fn list(job: Job) -> Response {
    job.answer(|job| {
        job.folder.check_settled()?;
        job.folder.programs()
    })
    .await
}

pub async fn post(job: Job) -> Response {
    job.with_history(RestsOn::JobAndNest, |_, history| {
        history.post().map(|report| report.diagnostics)
    })
    .await
}

/// One of the job's results, if they are still those that the page shows.
fn shown_result(job: &Job, wanted: &Wanted) -> Result<PathBuf> {
    if job.folder.revision()? != Revision::parse(&wanted.revision) {
        return Err(changed_elsewhere());
    }
    job.folder.fresh_result(&wanted.path)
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
    let read = move || {
        let _lock = job.app.lock();
        saved_file(&wanted.path, shown_result(&job, &wanted))
    };
    let read = tokio::task::spawn_blocking(read).await;
    read.unwrap_or_else(|_| refusal(&Error::crashed(), ""))
}

pub fn saved_file(name: &str, path: Result<PathBuf>) -> Response {
    saved_bytes(name, path.and_then(|path| crate::input::read(&path)))
}

/// A page is shown, and any other file saved.
pub fn saved_bytes(name: &str, bytes: Result<Vec<u8>>) -> Response {
    let kind = if name.ends_with(".html") {
        "text/html; charset=utf-8"
    } else {
        "application/octet-stream"
    };
    match bytes {
        Ok(bytes) => (
            [
                (header::CONTENT_TYPE, kind),
                (header::CONTENT_SECURITY_POLICY, PAGE_POLICY),
            ],
            bytes,
        )
            .into_response(),
        // A page opens in a tab of its own, where no script words a refusal.
        Err(error) if name.ends_with(".html") => {
            let words = format!("This page cannot be shown: {}.", error.message());
            (StatusCode::BAD_REQUEST, words).into_response()
        }
        Err(error) => refusal(&error, ""),
    }
}

pub async fn restart(job: Job, Json(asked): Json<MidSheet>) -> Response {
    job.with_history(RestsOn::JobAndNest, move |job, history| {
        let made = job.folder.restart(asked)?;
        history.keep_added_results().map(|()| made)
    })
    .await
}

pub async fn contours(job: Job, Json(asked): Json<MidSheet>) -> Response {
    job.answer(move |job| job.folder.contours(&asked)).await
}

/// The job's programs, or else those of a restart's folder.
pub async fn send(job: Job, Query(wanted): Query<Wanted>) -> Response {
    job.with_history(RestsOn::JobAndNest, move |job, history| {
        let mut warnings = Vec::new();
        let folder = if wanted.path.is_empty() {
            history.send(&mut warnings)?
        } else {
            job.folder.send(&wanted.path, &mut warnings)?
        };
        Ok(json!({ "folder": folder.to_string_lossy(), "warnings": warnings }))
    })
    .await
}

pub async fn sent(job: Job) -> Response {
    job.answer(|job| job.folder.at_machine()).await
}
