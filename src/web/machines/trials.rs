//! A machine's test pieces, and what their measures would change.

use axum::Json;
use axum::extract;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::{Name, Texts, job_on, listed};
use crate::error::Error;
use crate::pipeline::Test;
use crate::web::reply::answer;
use crate::workspace::{self, calibration, files};

#[derive(Deserialize)]
pub struct Trial {
    test: Test,
    row: Texts,
    #[serde(default)]
    sends: bool,
}

#[derive(Deserialize)]
pub struct Square {
    row: Texts,
    measured: String,
}

pub async fn test(extract::Path(name): Name, Json(trial): Json<Trial>) -> Response {
    answer(move || {
        listed(&name)?;
        let job = job_on(&name, &trial.row)?;
        let send_to = job.settings().output.send_to;
        let mut warnings = Vec::new();
        let piece = calibration::test_piece(job, trial.test, &mut warnings)?;
        let Some(program) = piece.files.programs.first() else {
            return Err(Error::failed_check("the test has no program"));
        };
        if trial.sends {
            let folder = workspace::destination(send_to.as_deref())?;
            files::write_together(&[program.in_folder(folder)])?;
        }
        Ok(json!({
            "name": program.name,
            "program": program.text,
            "picture": piece.files.picture.text,
            "rungs": piece.rungs,
            "plate": [piece.plate.width, piece.plate.height],
            "consumable": piece.consumable,
            "warnings": warnings,
        }))
    })
    .await
}

/// What keeping the kerf of a square would do. It changes nothing.
pub async fn kerf(extract::Path(name): Name, Json(square): Json<Square>) -> Response {
    answer(move || {
        listed(&name)?;
        calibration::kerf_change(&job_on(&name, &square.row)?.settings(), &square.measured)
    })
    .await
}
