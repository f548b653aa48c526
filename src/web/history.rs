//! Undoing and redoing, and a job's kept runs.

use axum::extract::Query;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::reply::{Job, saved_file};
use super::writing::RestsOn;

#[derive(Deserialize)]
pub struct OfRun {
    number: usize,
    /// Of one of its results.
    #[serde(default)]
    path: String,
}

pub async fn undo(job: Job) -> Response {
    job.with_history(RestsOn::JobAndNest, |_, history| history.undo())
        .await
}

pub async fn redo(job: Job) -> Response {
    job.with_history(RestsOn::JobAndNest, |_, history| history.redo())
        .await
}

pub async fn runs(job: Job) -> Response {
    job.answer(|Job { folder, .. }| {
        let current = folder.current_run()?.map(|run| run.number);
        Ok(json!({ "runs": folder.runs()?, "current": current }))
    })
    .await
}

pub async fn run(job: Job, Query(run): Query<OfRun>) -> Response {
    job.answer(move |job| job.folder.whole_run(run.number))
        .await
}

pub async fn restore(job: Job, Query(run): Query<OfRun>) -> Response {
    job.with_history(RestsOn::JobAndNest, move |_, history| {
        history.restore(run.number)
    })
    .await
}

pub async fn result(job: Job, Query(run): Query<OfRun>) -> Response {
    saved_file(run.path.clone(), move || {
        job.folder.result_of_run(run.number, &run.path)
    })
    .await
}
