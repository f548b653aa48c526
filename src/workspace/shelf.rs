//! The folder of the app's jobs: listing, copying, renaming, archiving and deleting them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::files;
use super::job_card::Card;
use super::job_folder::{DRAFT, JOB, JobFolder};
use super::record::Record;
use crate::error::{Error, Result};
use crate::job::names;
use crate::shop::rack::RackJob;
use crate::{input, parallel, pipeline};

/// An empty file in the folder of each job that is archived.
const ARCHIVED: &str = ".archived";
/// On the shelf it holds the deleted jobs, and in each of those it says what undoing that takes.
const DELETED: &str = ".deleted";
const DAYS_KEPT: u64 = 30;

/// Where the list shows a job.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Place {
    Current,
    Archived,
    Deleted,
}

#[derive(Serialize)]
pub struct Listed {
    name: String,
    place: Place,
    #[serde(flatten)]
    card: Card,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Deletion {
    name: String,
    /// Those in the order book that were given up with it.
    plans: Vec<i64>,
}

impl Record for Deletion {
    const FORMAT: u32 = 1;
}

pub struct Shelf<'a>(pub &'a Path);

fn unused_in(folder: &Path, wanted: &str) -> PathBuf {
    let is_taken = |name: &str| folder.join(name).exists();
    folder.join(names::unused(&names::plain(wanted), "", is_taken))
}

impl JobFolder {
    fn move_to(&self, path: PathBuf) -> Result<Self> {
        self.keeping_entry(|| {
            std::fs::rename(&self.path, &path).map_err(|cause| {
                Error::file(
                    format!("the job's folder cannot be moved: {cause}"),
                    "close the programs that have its files open, and try again",
                )
            })?;
            Ok(Self { path })
        })
    }

    fn is_archived(&self) -> bool {
        self.path.join(ARCHIVED).exists()
    }

    pub fn archive(&self, is_archived: bool) -> Result<()> {
        let mark = self.path.join(ARCHIVED);
        match (is_archived, self.is_archived()) {
            (true, false) => files::write_together(&[(mark, "")]),
            (false, true) => files::remove(&mark),
            _ => Ok(()),
        }
    }

    /// So that the pieces which it has planned wait for another nest. Returns the plans' numbers.
    fn give_up_plans(&self) -> Result<Vec<i64>> {
        let mut plans = Vec::new();
        for programs in self.programs().unwrap_or_default() {
            let saved = &programs.layout;
            let cutting = saved.cutting.as_ref();
            let planned = cutting.and_then(|own| RackJob::of(own, &saved.layout.sheets));
            if let Some(planned) = planned.filter(RackJob::has_orders) {
                let mut rack = self.rack()?;
                // One that is given up already stays so when the job comes back.
                let plan = rack.plan_of(&planned)?;
                plans.extend(plan.filter(|&plan| rack.release(plan, true).is_ok()));
            }
        }
        Ok(plans)
    }

    /// If another job has planned the pieces meanwhile, a plan stays given up, and the step Cut says so.
    fn take_up_plans(&self, plans: &[i64]) {
        for &plan in plans {
            _ = self.rack().and_then(|mut rack| rack.release(plan, false));
        }
    }
}

impl Shelf<'_> {
    /// The last changed first.
    pub fn list(&self) -> Vec<Listed> {
        let deleted = JobFolder::all(&self.0.join(DELETED));
        let deleted = deleted.into_iter().map(|(job, _)| (job, Place::Deleted));
        let kept = JobFolder::all(self.0).into_iter().map(|(job, _)| {
            let is_archived = job.is_archived();
            let place = if is_archived {
                Place::Archived
            } else {
                Place::Current
            };
            (job, place)
        });
        let jobs: Vec<_> = kept.chain(deleted).collect();
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let mut listed = parallel::map(&jobs, threads, |(job, place)| Listed {
            name: job.name(),
            place: *place,
            card: job.card(),
        });
        listed.sort_by_key(|job| std::cmp::Reverse(job.card.changed));
        listed
    }

    /// With its drawings, settings and nest. A nest on the rack is booked for one job alone, so the copy has none.
    pub fn copy(&self, job: &JobFolder) -> Result<JobFolder> {
        let path = unused_in(self.0, &format!("{} copy", job.name()));
        let mut contents = Vec::new();
        for name in job.own_files().into_iter().filter(|name| name != DRAFT) {
            contents.push((path.join(&name), input::read(&job.path.join(name))?));
        }
        if let Ok(Some(mut draft)) = job.draft()
            && draft.figures().bookings.is_empty()
        {
            draft.posted = false;
            contents.push((path.join(DRAFT), pipeline::json(&draft)?.into()));
        }
        // A folder is a job once it has its job file.
        contents.sort_by_key(|(own, _)| own.ends_with(JOB));
        files::write_together(&contents).map(|()| JobFolder { path })
    }

    pub fn rename(&self, job: &JobFolder, wanted: &str) -> Result<JobFolder> {
        if wanted.trim().is_empty() {
            return Err(Error::job("a job needs a name", "type one"));
        }
        let name = names::plain(wanted);
        let path = self.0.join(&name);
        let is_other = |(other, _): &(JobFolder, _)| {
            other.path != job.path && other.name().to_lowercase() == name.to_lowercase()
        };
        if JobFolder::all(self.0).iter().any(is_other) {
            return Err(Error::job(
                format!("there is a job {name:?} already"),
                "choose another name",
            ));
        }
        self.check_no_guest(job)?;
        job.move_to(path)
    }

    /// Returns its name among the deleted.
    pub fn delete(&self, job: &JobFolder) -> Result<String> {
        self.check_no_guest(job)?;
        self.empty_old();
        let bin = self.0.join(DELETED);
        std::fs::create_dir_all(&bin).map_err(|cause| Error::cannot_write(&bin, &cause))?;
        let deletion = Deletion {
            name: job.name(),
            plans: job.give_up_plans()?,
        };
        let path = unused_in(&bin, &deletion.name);
        let deleted = deletion
            .save(&job.path.join(DELETED))
            .and_then(|()| job.move_to(path))
            .inspect_err(|_| job.take_up_plans(&deletion.plans))?;
        Ok(deleted.name())
    }

    /// Under its own name, unless another job has taken that.
    pub fn bring_back(&self, name: &str) -> Result<JobFolder> {
        let deleted = JobFolder::open(&self.0.join(DELETED), name)?;
        let deletion = Deletion::read(&deleted.path.join(DELETED))?.unwrap_or(Deletion {
            name: name.into(),
            plans: Vec::new(),
        });
        let job = deleted.move_to(unused_in(self.0, &deletion.name))?;
        _ = std::fs::remove_file(job.path.join(DELETED));
        job.take_up_plans(&deletion.plans);
        Ok(job)
    }

    /// One that cannot be removed now is tried again with the next deletion.
    fn empty_old(&self) {
        let age = |path: PathBuf| files::written(&path)?.elapsed().ok();
        let limit = Duration::from_secs(DAYS_KEPT * 24 * 60 * 60);
        for (job, _) in JobFolder::all(&self.0.join(DELETED)) {
            if age(job.path.join(DELETED)).is_some_and(|age| age > limit) {
                _ = std::fs::remove_dir_all(&job.path);
            }
        }
    }

    /// A job that is nested around a sheet of this one finds it by its name.
    fn check_no_guest(&self, host: &JobFolder) -> Result<()> {
        let start = format!("../{}/", host.name());
        let is_guest = |job: &Listed| {
            let around = job.card.around.as_ref();
            job.place == Place::Current && around.is_some_and(|own| own.starts_with(&start))
        };
        match self.list().into_iter().find(is_guest) {
            Some(Listed { name, .. }) => Err(Error::job(
                format!("the job {name:?} uses the room on one of its sheets"),
                "archive or delete that job first",
            )),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::record::frozen;

    #[test]
    fn frozen_deletion_brings_its_job_back_under_its_own_name() {
        let deletion: Deletion = frozen("deleted-1.json");
        assert_eq!(deletion.plans, [3, 4]);
        let folder = tempfile::tempdir().unwrap();
        let deleted = folder.path().join(DELETED).join("gate (2)");
        deletion.save(&deleted.join(DELETED)).unwrap();
        std::fs::write(deleted.join(JOB), "format = 1\nrack-file = \"rack.sqlite\"").unwrap();
        let job = Shelf(folder.path()).bring_back("gate (2)").unwrap();
        assert_eq!(job.name(), "gate");
        assert!(!job.path.join(DELETED).exists());
    }
}
