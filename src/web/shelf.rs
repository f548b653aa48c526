//! The list of jobs, and what is done to a job as a whole.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::App;
use super::reply::{Job, Named, answer};
use crate::workspace::Shelf;

#[derive(Deserialize)]
pub struct Archiving {
    is_archived: bool,
}

pub async fn list(State(app): State<Arc<App>>) -> Response {
    answer(move || Ok(Shelf(&app.shelf).list())).await
}

/// For a row that has come into sight.
pub async fn card(job: Job) -> Response {
    job.answer(|Job { folder, .. }| {
        let preview = folder.preview().unwrap_or_default();
        Ok(json!({ "card": folder.fresh_card(), "preview": preview }))
    })
    .await
}

pub async fn copy(job: Job) -> Response {
    job.answer(|Job { app, folder, .. }| {
        let _lock = app.lock();
        Ok(Shelf(&app.shelf).copy(folder)?.name())
    })
    .await
}

pub async fn rename(job: Job, Json(wanted): Json<Named>) -> Response {
    job.answer(move |job| {
        let _lock = job.app.lock();
        job.check_not_searching()?;
        let shelf = Shelf(&job.app.shelf);
        Ok(shelf.rename(&job.folder, &wanted.name)?.name())
    })
    .await
}

pub async fn archive(job: Job, Json(wanted): Json<Archiving>) -> Response {
    job.answer(move |Job { app, folder, .. }| {
        let _lock = app.lock();
        folder.archive(wanted.is_archived)
    })
    .await
}

pub async fn delete(job: Job) -> Response {
    job.answer(|job| {
        let _lock = job.app.lock();
        job.check_not_searching()?;
        Shelf(&job.app.shelf).delete(&job.folder)
    })
    .await
}

pub async fn bring_back(State(app): State<Arc<App>>, Json(deleted): Json<Named>) -> Response {
    answer(move || {
        let _lock = app.lock();
        Ok(Shelf(&app.shelf).bring_back(&deleted.name)?.name())
    })
    .await
}
