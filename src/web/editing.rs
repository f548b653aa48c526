//! Changes to a nest by hand.

use axum::Json;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::reply::Job;
use crate::error::Result;
use crate::model::Placement;
use crate::pipeline::{Clamp, Edit, Trial};

#[derive(Deserialize)]
pub struct OneMore {
    sheet: usize,
    part: String,
}

/// `null` if the job is not nested.
pub async fn read(job: Job) -> Response {
    job.answer(|Job { folder, .. }| {
        let Some(mut draft) = folder.draft()? else {
            return Ok(None);
        };
        let clashes = draft
            .nests
            .iter()
            .map(|nest| nest.clashes())
            .collect::<Result<Vec<_>>>()?;
        let are_cut = folder.are_cut(&draft);
        let is_stale = folder.is_stale(&draft)?;
        draft.posted = folder.is_posted(&draft)?;
        Ok(Some(json!({
            "is_cut": are_cut.contains(&true),
            "are_cut": are_cut,
            "runs_cut": folder.runs_cut(&draft),
            "is_stale": is_stale,
            "has_hand_work": draft.has_hand_work(),
            "clashes": clashes,
            "draft": draft,
        })))
    })
    .await
}

/// Saves the placements of each sheet, and answers with those that clash.
pub async fn arrange(job: Job, Json(placements): Json<Vec<Vec<Placement>>>) -> Response {
    job.write("Move parts", |job| {
        job.folder.edit_nest(job.nest, |draft| {
            let nest = draft.nest_mut(job.nest)?;
            nest.arrange(placements).and_then(|()| nest.clashes())
        })
    })
    .await
}

pub async fn edit(job: Job, Json(edit): Json<Edit>) -> Response {
    let name = match edit {
        Edit::Send { .. } => "Move parts to another sheet",
        Edit::ToTray { .. } => "Put parts in the tray",
        Edit::FromTray { .. } => "Take parts from the tray",
        Edit::Separate { .. } => "Separate a sheet",
        Edit::RemoveSheet { .. } => "Remove a sheet",
        Edit::AllowAnyAngle { .. } => "Allow any angle",
        Edit::LeaveOut { is_left_out: true } => "Leave the tray out",
        Edit::LeaveOut { is_left_out: false } => "Take the tray back in",
    };
    job.write(name, |Job { folder, nest, .. }| {
        folder.edit_nest(*nest, |draft| draft.nest_mut(*nest)?.edit(edit))
    })
    .await
}

pub async fn set_clamps(job: Job, Json(clamps): Json<Vec<Clamp>>) -> Response {
    job.write("Change the clamps", |job| {
        job.folder.edit_draft(|draft| draft.set_clamps(clamps))
    })
    .await
}

pub async fn follow(job: Job) -> Response {
    job.write("Update the nest", |job| job.folder.follow())
        .await
}

pub async fn add_one_more(job: Job, Json(asked): Json<OneMore>) -> Response {
    job.write("One more part", move |Job { folder, nest, .. }| {
        folder.add_one_more((*nest, asked.sheet), &asked.part)
    })
    .await
}

pub async fn spares(job: Job) -> Response {
    job.answer(|job| job.folder.spares(job.nest)).await
}

pub async fn add_sheet(job: Job, Json(stock): Json<usize>) -> Response {
    job.write("Add a sheet", move |job| {
        job.folder.add_sheet(job.nest, stock)
    })
    .await
}

pub async fn offcuts(job: Job, Json(sheets): Json<Vec<usize>>) -> Response {
    job.answer(move |job| job.folder.offcuts(job.nest, &sheets))
        .await
}

pub async fn probe(job: Job, Json(trial): Json<Trial>) -> Response {
    job.answer(|job| job.folder.nested()?.nest_mut(job.nest)?.probe(trial))
        .await
}

/// Answers with the sheet's new placements, and saves nothing.
pub async fn renest(job: Job, Json(trial): Json<Trial>) -> Response {
    job.answer(|job| job.folder.nested()?.nest_mut(job.nest)?.renest(trial))
        .await
}
