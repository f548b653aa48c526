//! A folder that jobs are dropped into, and which of them are due.

mod needs;
mod notes;
mod scan;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::{cut, files};
use crate::error::{Error, Result};
use crate::job::{CutJob, Input, counts_drawings};
use crate::paths::{self, FileKind, with_listings_kept};
use crate::pipeline::CutReport;
use crate::settings::Settings;
use scan::Dropped;

/// Ends the name of the note that a bad job gets beside it.
const ERROR: &str = ".error.txt";
/// In the folder of the results: for each job, the stamp that it had when it was last run.
const STAMPS: &str = ".stamps";

/// A watched folder.
pub struct Inbox {
    folder: PathBuf,
    out: PathBuf,
    /// How long a job's files must stay the same.
    settle: Duration,
    waiting: BTreeMap<PathBuf, Waiting>,
    /// The stamps that could not be saved. Without them, their jobs would be run again and again.
    unsaved: BTreeMap<PathBuf, String>,
}

/// A job that is new or changed, and not yet run.
struct Waiting {
    stamp: Option<String>,
    /// When it was first seen with that stamp.
    since: Instant,
}

/// How a job went.
pub struct Done {
    pub job: PathBuf,
    pub outcome: Result<CutReport>,
    /// Why a note of that could not be written.
    pub trouble: Option<Error>,
}

impl Inbox {
    /// Makes the folder for the results.
    pub fn new(folder: &Path, out: Option<&Path>, settle: Duration) -> Result<Self> {
        folder
            .read_dir()
            .map_err(|cause| Error::cannot_read(folder, &cause))?;
        let out = out.map_or_else(|| folder.join("programs"), Path::to_owned);
        std::fs::create_dir_all(&out).map_err(|cause| Error::cannot_write(&out, &cause))?;
        crate::workspace::check_apart(&out, folder)?;
        Ok(Self {
            folder: folder.into(),
            out,
            settle,
            waiting: BTreeMap::new(),
            unsaved: BTreeMap::new(),
        })
    }

    /// Whether the last round found a job that has not settled.
    pub fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Looks through the folder once, and cuts every job that is due, with the settings that `adjust` puts on top of
    /// its own. Returns how many were due.
    pub fn round(
        &mut self,
        adjust: impl Fn(&mut Settings) -> Result<()>,
        mut report: impl FnMut(Done),
    ) -> usize {
        with_listings_kept(|| {
            let due = self.due();
            for (job, stamp) in &due {
                // It may have changed while the others were cut. The next round then finds it.
                if job.stamp().as_ref() == Some(stamp) {
                    report(self.run(job, stamp, &adjust));
                }
            }
            due.len()
        })
    }

    /// The jobs that are new or changed and have settled, each with its stamp.
    fn due(&mut self) -> Vec<(Dropped, String)> {
        let out = self.out.canonicalize().unwrap_or_default();
        let mut entries = scan::entries(&self.folder);
        entries.retain(|path| {
            !(path.is_dir() && path.canonicalize().is_ok_and(|path| out.starts_with(path)))
        });
        let mut before = std::mem::take(&mut self.waiting);
        let mut due = Vec::new();
        for job in scan::jobs(&entries) {
            let stamp = job.stamp();
            if stamp.is_some() && stamp == self.last_stamp(&job.path) {
                continue;
            }
            let unchanged = before
                .remove(&job.path)
                .filter(|waiting| waiting.stamp == stamp);
            let since = unchanged.map_or_else(Instant::now, |waiting| waiting.since);
            match stamp {
                Some(stamp) if since.elapsed() >= self.settle => due.push((job, stamp)),
                _ => _ = self.waiting.insert(job.path, Waiting { stamp, since }),
            }
        }
        due
    }

    fn stamp_file(&self, job: &Path) -> PathBuf {
        self.out
            .join(STAMPS)
            .join(job.file_name().unwrap_or_default())
    }

    fn last_stamp(&self, job: &Path) -> Option<String> {
        self.unsaved
            .get(job)
            .cloned()
            .or_else(|| crate::input::read_text(&self.stamp_file(job)).ok())
    }

    fn run(
        &mut self,
        dropped: &Dropped,
        stamp: &str,
        adjust: impl Fn(&mut Settings) -> Result<()>,
    ) -> Done {
        let path = &dropped.path;
        let out = self.out.join(path.file_name().unwrap_or_default());
        let work = || {
            let mut job = job_of(path)?;
            job.change(&adjust)?;
            job.out = out.clone();
            notes::check_apart(&job)?;
            cut(&job, &job.budget())
        };
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
            .unwrap_or_else(|_| Err(Error::crashed()));
        let noted = match &outcome {
            Ok(report) => notes::of_success(path, &out, report),
            Err(error) => notes::of_failure(dropped, &out, error),
        };
        let trouble = noted
            .and_then(|()| files::write_together(&[(self.stamp_file(path), stamp)]))
            .err();
        match trouble {
            Some(_) => self.unsaved.insert(path.clone(), stamp.into()),
            None => self.unsaved.remove(path),
        };
        Done {
            job: path.clone(),
            outcome,
            trouble,
        }
    }
}

/// On top of the shop's defaults. A folder is the job of its job file or lists, or else of its drawings.
fn job_of(path: &Path) -> Result<CutJob> {
    let mut inputs: Vec<_> = scan::jobs(&scan::entries(path))
        .into_iter()
        .map(|inner| inner.path)
        .collect();
    let drawn = paths::drawings_in(path);
    let has_drawings =
        paths::expand(path).is_ok_and(|files| files.iter().any(|file| !paths::is_paper(file)));
    let is_text =
        |inner: &PathBuf| matches!(FileKind::of(inner), Some(FileKind::List | FileKind::Job));
    let has_text = inputs.iter().any(is_text);
    // Beside those, a workbook may be a quotation, and a ZIP a copy.
    inputs.retain(|inner| match FileKind::of(inner) {
        Some(FileKind::Workbook) => !has_text && (!has_drawings || counts_drawings(inner, &drawn)),
        Some(FileKind::Archive) => !has_text && !has_drawings,
        _ => is_text(inner),
    });
    if inputs.is_empty() {
        inputs.push(path.into());
    }
    let mut job = CutJob::default();
    job.read_defaults()?;
    job.add_inputs(inputs.into_iter().map(|input| Input::new(input, 1)))?;
    Ok(job)
}
