//! The order book, and what was really cut.

use axum::Json;
use axum::extract::{Path, Query};
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::rack::shops_rack;
use super::reply::{Job, answer};
use super::shop::defaults;
use super::writing::RestsOn;
use crate::shop::rack::{Change, Piece, Which};
use crate::workspace::rack;

/// A page shows so many. A search finds the others.
const MOST_ORDERS: usize = 200;
const LATEST_CONFIRMATIONS: u32 = 30;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Search {
    words: String,
    with_finished: bool,
}

/// About sheets or pieces of one nest.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Report {
    /// Of the nest, within the job's folder.
    path: String,
    #[serde(flatten)]
    which: Which,
    pieces: Vec<Piece>,
    undo: bool,
}

/// About lines of orders, a plan or a confirmation.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Chosen {
    lines: Vec<i64>,
    number: i64,
    undo: bool,
}

pub async fn list(Query(search): Query<Search>) -> Response {
    answer(move || {
        let mut found = shops_rack()?.orders(&search.words, search.with_finished)?;
        let count = found.len();
        found.truncate(MOST_ORDERS);
        Ok(json!({ "orders": found, "count": count }))
    })
    .await
}

pub async fn plans(Path(order): Path<i64>) -> Response {
    answer(move || shops_rack()?.plans_of(order)).await
}

pub async fn cancel(Json(chosen): Json<Chosen>) -> Response {
    answer(move || shops_rack()?.cancel(&chosen.lines, !chosen.undo)).await
}

/// One piece of the line with this number.
pub async fn scrap(Json(chosen): Json<Chosen>) -> Response {
    answer(move || shops_rack()?.scrap_of_line(chosen.number, 1, chosen.undo)).await
}

pub async fn release(Json(chosen): Json<Chosen>) -> Response {
    answer(move || shops_rack()?.release(chosen.number, !chosen.undo)).await
}

pub async fn history() -> Response {
    answer(|| shops_rack()?.history(LATEST_CONFIRMATIONS)).await
}

pub async fn undo(Json(chosen): Json<Chosen>) -> Response {
    answer(move || {
        let changes = shops_rack()?.undo_numbered(chosen.number)?;
        Ok(Change::all_worded(&changes, defaults()?.unit().ruler()))
    })
    .await
}

/// The book is no part of the job's undo list.
pub async fn enter(job: Job) -> Response {
    job.with_history(RestsOn::Job, |job, _| job.folder.enter_in_book())
        .await
}

/// Of sheets, or with `pieces` of those alone, which are then scrapped.
pub async fn confirm(job: Job, Json(report): Json<Report>) -> Response {
    job.with_history(RestsOn::JobAndNest, move |Job { folder, .. }, _| {
        let settings = folder.job(&folder.document()?)?.settings();
        let changes = rack::with_job(
            &settings,
            &folder.result(&report.path)?,
            |rack, job| match (&report.pieces[..], report.undo) {
                ([], false) => rack.confirm(job, report.which, &[]),
                ([], true) => rack.undo(job, report.which),
                (pieces, false) => rack.scrap(job, pieces),
                (pieces, true) => rack.keep(job, pieces),
            },
        )?;
        Ok(Change::all_worded(&changes, settings.unit().ruler()))
    })
    .await
}
