//! A job's second step: what it would be cut with, and on which machine.

use axum::Json;
use axum::response::Response;
use serde::Serialize;
use serde_json::json;

use super::reply::Job;
use super::writing::RestsOn;
use crate::error::Result;
use crate::pipeline::Prepared;
use crate::settings::Cutting;
use crate::workspace::JobFolder;
use crate::workspace::setups::{self, Cutter, Kept};

/// What has become of the job's nest.
#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
enum Nest {
    None,
    Valid,
    /// It is stale, and a search can go on from what still holds.
    Updatable,
    /// The same, but a search could undo what the operator has done to it.
    Arranged,
    Stale,
}

fn can_go_on(cutting: &Cutting) -> bool {
    let technique = &cutting.technique;
    cutting.guillotine.is_none() && technique.torch_count() == 1 && !technique.as_drawn
}

fn nest(folder: &JobFolder, prepared: &Prepared) -> Result<Nest> {
    // One that cannot be read is replaced by the next search.
    let Ok(Some(draft)) = folder.draft() else {
        return Ok(Nest::None);
    };
    if !folder.is_stale(&draft)? {
        return Ok(Nest::Valid);
    }
    let earlier = draft.nests.iter().map(|nest| &nest.cutting);
    let mut all = earlier.chain(prepared.batches.iter().map(|batch| &batch.cutting));
    if all.all(can_go_on) && folder.check_unconfirmed(&draft).is_ok() {
        Ok(if draft.has_hand_work() {
            Nest::Arranged
        } else {
            Nest::Updatable
        })
    } else {
        Ok(Nest::Stale)
    }
}

/// What the job would be cut with, or why it cannot be. A part that does not take its kerf or bit is found here too.
pub async fn settings(job: Job) -> Response {
    job.answer(|Job { folder, .. }| {
        let mut warnings = Vec::new();
        let prepared = folder.prepared(&folder.document()?, &mut warnings)?;
        let refusal = prepared.check_kerfs().map(|uncut| warnings.extend(uncut));
        Ok(json!({
            "nests": prepared.in_force(),
            "nest": nest(folder, &prepared)?,
            "warnings": warnings,
            "error": refusal.err(),
        }))
    })
    .await
}

pub async fn switch(job: Job, Json(cutter): Json<Cutter>) -> Response {
    job.write_on(RestsOn::Job, "Change the machine", move |job| {
        setups::switch(&job.folder, &cutter)
    })
    .await
}

pub async fn keep(job: Job, Json(kept): Json<Kept>) -> Response {
    job.write_on(RestsOn::Job, "Hand a value to the machine", move |job| {
        setups::keep(&job.folder, &kept)
    })
    .await
}
