//! Programs: making, playing, fetching and restarting them.

use std::path::PathBuf;

use axum::Json;
use axum::body::Bytes;
use axum::extract::Query;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::reply::{Job, respond, saved_file};
use super::writing::{RestsOn, changed_elsewhere};
use crate::dry_run::Guess;
use crate::error::Result;
use crate::input;
use crate::post::Post;
use crate::workspace::{MidSheet, Revision, SavedProgram};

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
        let path = job.folder.fresh_result(&wanted.path)?;
        Ok(SavedProgram::read(&path, None)?.play(|playback| playback.json()))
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
        let program = SavedProgram::new(&wanted.path, &bytes, rules.as_deref(), None)?;
        Ok(program.play(|playback| playback.json()))
    })
    .await
}

pub async fn file(job: Job, Query(wanted): Query<Wanted>) -> Response {
    saved_file(wanted.path.clone(), move || {
        let _lock = job.app.lock();
        input::read(&shown_result(&job, &wanted)?)
    })
    .await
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
