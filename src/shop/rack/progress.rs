//! How far a job on the rack has got, and what stands in the way of its other sheets.

use rusqlite::OptionalExtension;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::confirmations::{Confirmation, RackJob};
use super::database::{Rack, held};
use super::room;
use super::scraps::Piece;
use crate::diagnostic::{Diagnostic, Place, text};
use crate::error::Result;

#[derive(Debug, Serialize)]
pub struct JobProgress {
    /// For each sheet.
    pub sheets: Vec<SheetProgress>,
    pub scrapped: Vec<Piece>,
    /// To be heeded before any more of it is cut.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug, Serialize)]
pub struct SheetProgress {
    pub runs: u32,
    pub runs_cut: u32,
}

impl Rack {
    pub fn progress(&self, job: &RackJob) -> Result<JobProgress> {
        let made = job.confirmations(&self.connection)?;
        let mut progress = JobProgress {
            sheets: Vec::new(),
            scrapped: self.scrapped(job)?,
            diagnostics: Vec::new(),
        };
        let mut needed = FxHashMap::<_, usize>::default();
        for (number, sheet) in (1..).zip(job.sheets) {
            let runs = sheet.repeat as u32;
            let runs_cut = Confirmation::runs_cut(&made, number, runs);
            progress.sheets.push(SheetProgress { runs, runs_cut });
            if runs_cut >= runs {
                continue;
            }
            let on_sheet = Place::of_sheet(number as usize);
            if let Some(obstacle) = room::obstacle(&self.connection, job, sheet)? {
                let told = text!(
                    "{}: nest again before you cut",
                    obstacle.diagnostic().matter()
                );
                progress
                    .diagnostics
                    .push(Diagnostic::caution(told).within(&on_sheet));
            }
            let Some(label) = &sheet.label else {
                continue;
            };
            let needed = needed.entry(label).or_default();
            *needed += (runs - runs_cut) as usize;
            let told = match held(&self.connection, label)?.count {
                Some(0) => text!(
                    "{} has left the rack since this was nested: nest again before you cut",
                    label
                ),
                Some(left) if left < *needed => text!(
                    "the rack has only {} of {} left, which is too few for this sheet too",
                    left,
                    label
                ),
                _ => continue,
            };
            progress
                .diagnostics
                .push(Diagnostic::caution(told).within(on_sheet));
        }
        let is_finished = progress.sheets.iter().all(|own| own.runs_cut >= own.runs);
        if !is_finished && job.has_orders() && !self.holds_plan(job)? {
            progress.diagnostics.push(Diagnostic::caution(text!(
                "this plan was given up or replaced, so another job may cut its pieces: nest again before you cut"
            )));
        }
        Ok(progress)
    }

    fn holds_plan(&self, job: &RackJob) -> Result<bool> {
        let query = "SELECT NOT is_released FROM plans WHERE job = ?";
        let holds = self
            .connection
            .query_row(query, [&job.booking.job], |row| row.get(0));
        Ok(holds.optional()?.unwrap_or(false))
    }

    fn scrapped(&self, job: &RackJob) -> Result<Vec<Piece>> {
        let mut query = self.connection.prepare(
            "SELECT scraps.sheet, run, piece FROM confirmations JOIN scraps ON confirmation = id WHERE job = ? AND scraps.sheet > 0 ORDER BY 1, 2, 3",
        )?;
        let pieces = query.query_map([&job.booking.job], |row| {
            Ok(Piece {
                sheet: row.get(0)?,
                run: row.get(1)?,
                number: row.get(2)?,
            })
        })?;
        Ok(pieces.collect::<rusqlite::Result<_>>()?)
    }
}
