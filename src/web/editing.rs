//! Changes to a nest by hand.

use axum::Json;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::reply::Job;
use crate::error::Result;
use crate::model::Placement;

/// A sheet as the page has it.
#[derive(Deserialize)]
pub struct Trial {
    sheet: usize,
    placements: Vec<Placement>,
    #[serde(default)]
    moving: usize,
    /// How far to look for a free place for it, in millimetres.
    reach: Option<f64>,
    #[serde(default)]
    region: [f64; 4],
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
        let is_cut = folder.check_unconfirmed(&draft).is_err();
        let is_stale = folder.is_stale(&draft)?;
        draft.posted = folder.is_posted(&draft)?;
        Ok(Some(
            json!({ "is_cut": is_cut, "is_stale": is_stale, "clashes": clashes, "draft": draft }),
        ))
    })
    .await
}

/// Saves the placements of each sheet, and answers with those that clash.
pub async fn arrange(job: Job, Json(placements): Json<Vec<Vec<Placement>>>) -> Response {
    job.write("Move parts", |job| {
        let mut draft = job.folder.nested()?;
        job.folder.check_unconfirmed(&draft)?;
        let nest = draft.nest_mut(job.nest)?;
        let clashes = nest.arrange(placements).and_then(|()| nest.clashes())?;
        draft.posted = false;
        job.folder.save_draft(&draft).map(|()| clashes)
    })
    .await
}

pub async fn probe(job: Job, Json(trial): Json<Trial>) -> Response {
    job.answer(move |job| {
        let mut draft = job.folder.nested()?;
        let nest = draft.nest_mut(job.nest)?;
        nest.probe(trial.sheet, trial.placements, trial.moving, trial.reach)
    })
    .await
}

/// Answers with the sheet's new placements, and saves nothing.
pub async fn renest(job: Job, Json(trial): Json<Trial>) -> Response {
    job.answer(move |job| {
        let mut draft = job.folder.nested()?;
        let nest = draft.nest_mut(job.nest)?;
        nest.renest(trial.sheet, trial.placements, trial.region)
    })
    .await
}
