//! What the app keeps beside a job's file, and a command that is given that file must heed too.

use super::job_folder::{DRAFT, JOB, JobFolder};
use super::{files, ledger};
use crate::diagnostic::{Diagnostic, text};
use crate::error::Result;
use crate::geometry::Contour;
use crate::input;
use crate::job::CutJob;
use crate::pipeline::Draft;
use crate::words::count;

/// The folders that the job's files lie in, as far as those have the name that the app gives them.
fn folders(job: &CutJob) -> impl Iterator<Item = JobFolder> {
    let job_files = job.read_from.iter().filter(|path| path.ends_with(JOB));
    job_files.map(|path| JobFolder {
        path: files::folder_of(path).into(),
    })
}

/// Refuses a job whose parts are in doubt, as a dropped file still waits for the operator's answer.
pub fn check_settled(job: &CutJob) -> Result<()> {
    for folder in folders(job).filter(|folder| ledger::is_in(&folder.path)) {
        let ledger = folder.ledger(&folder.document()?)?;
        ledger.check_settled_by("open the job in the app, and settle that in the step Parts")?;
    }
    Ok(())
}

/// The clamps that the operator has drawn on the job's nest. They stand on the table, whatever nests the job.
pub fn clamps(job: &CutJob, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Contour>> {
    let mut clamps = Vec::new();
    for folder in folders(job) {
        clamps.extend(folder.drawn_clamps()?);
    }
    if !clamps.is_empty() {
        warnings.push(Diagnostic::caution(text!(
            "the job has {} drawn on its nest in the app",
            count(clamps.len(), "clamp")
        )));
    }
    Ok(clamps)
}

impl JobFolder {
    /// A file that has the name of a draft may be anything, so only one that speaks of clamps must be sound.
    pub(super) fn drawn_clamps(&self) -> Result<Vec<Contour>> {
        let path = self.path.join(DRAFT);
        if !path.is_file() {
            return Ok(Vec::new());
        }
        let (text, _) = input::read_any_text(&path)?;
        if !Draft::may_have_clamps(&text) {
            return Ok(Vec::new());
        }
        let draft = Draft::read(&text).map_err(|error| error.within(path.display()))?;
        Ok(draft.zones())
    }
}
