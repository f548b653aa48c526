//! The app's programs for a sheet that lies on the table already.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::job_folder::{JobFolder, PROGRAMS, RESTART};
use super::repost::{contours, repost};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::job::{MeasuredPlate, PieceOfSheet, RepostJob};
use crate::pipeline::{LAYOUT, NumberedContour};

/// Within the folder of restarts. Chosen pieces have a layout, so they need a folder to themselves.
const CHOSEN: &str = "chosen pieces";

/// What the operator asks for one sheet.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct MidSheet {
    /// The folder of its nest's programs, within the job's.
    path: String,
    sheet: usize,
    /// Where to restart.
    part: Option<usize>,
    contour: Option<usize>,
    /// The pieces to cut alone.
    only: Vec<usize>,
    /// The two points of a crooked plate.
    corner: Option<String>,
    edge: Option<String>,
}

/// What was made for it.
#[derive(Serialize)]
pub struct Made {
    /// The places of the programs among the job's results, in the order of running.
    paths: Vec<String>,
    /// The first of those.
    path: String,
    warnings: Vec<Diagnostic>,
}

impl JobFolder {
    fn layout_of(&self, asked: &MidSheet) -> Result<PathBuf> {
        Ok(self.fresh_result(&asked.path)?.join(LAYOUT))
    }

    /// The places at which a sheet can be restarted.
    pub fn contours(&self, asked: &MidSheet) -> Result<Vec<NumberedContour>> {
        contours(
            &RepostJob::new(self.layout_of(asked)?, PathBuf::new()),
            asked.sheet,
        )
    }

    /// Makes the programs for the rest of a sheet, for chosen pieces of it, or for a crooked plate.
    pub fn restart(&self, asked: MidSheet) -> Result<Made> {
        let out = if asked.only.is_empty() {
            // Each material has its own folder here too.
            asked.path.replacen(PROGRAMS, RESTART, 1)
        } else {
            format!("{RESTART}/{CHOSEN}")
        };
        let mut job = RepostJob::new(self.layout_of(&asked)?, self.path.join(&out));
        let sheet = Some(asked.sheet);
        job.from = asked.part.map(|part| (sheet, part));
        job.contour = asked.contour;
        job.only = asked
            .only
            .iter()
            .map(|&piece| PieceOfSheet { sheet, piece })
            .collect();
        job.measured = (asked.corner.is_some() || asked.edge.is_some()).then(|| MeasuredPlate {
            sheet,
            corner: asked.corner.unwrap_or_default(),
            edge: asked.edge.unwrap_or_default(),
        });
        if !job.is_mid_sheet() || (job.from.is_some() && !job.only.is_empty()) {
            return Err(Error::setting(
                "it is not said what is to be cut",
                "tap where to go on, or the pieces to cut again",
            ));
        }
        let report = repost(&job)?;
        let programs = report.nests.iter().flat_map(|nest| &nest.programs);
        let names = programs.filter_map(|path| path.file_name());
        let paths: Vec<_> = names
            .map(|name| format!("{out}/{}", name.to_string_lossy()))
            .collect();
        Ok(Made {
            path: paths.first().cloned().unwrap_or_default(),
            paths,
            warnings: report.diagnostics,
        })
    }
}
