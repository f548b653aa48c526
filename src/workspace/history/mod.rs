//! A job's past: each change as a step that can be undone, and each nest with its programs as a kept run.

mod put_back;
mod runs;
mod snapshot;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::job_folder::{DRAFT, JobFolder};
use super::record::Record;
use crate::error::Result;

pub use runs::Run;
use snapshot::{Snapshot, Store};

/// Within the job's folder.
pub(super) const HISTORY: &str = ".history";
const INDEX: &str = "history.json";
const CONTENTS: &str = "contents";

const MOST_STEPS: usize = 200;
/// Finding what nothing needs means reading every snapshot, so it waits until so many are dropped.
const DROPS_BEFORE_SWEEP: usize = 25;
const OUTSIDE: &str = "Changes outside the app";

/// What `history.json` holds.
#[derive(Default, Serialize, Deserialize)]
struct Index {
    /// The first is where the list begins, and cannot be undone.
    steps: Vec<Step>,
    /// So many at the end are undone.
    undone: usize,
    runs: Vec<Run>,
    /// The files that the app has put into the folder. Undoing removes no others.
    own_files: BTreeSet<String>,
    /// Steps and runs that have gone since the last sweep.
    dropped: usize,
    #[serde(default)]
    sent: Option<Sent>,
}

impl Record for Index {
    const FORMAT: u32 = 1;
}

impl Index {
    fn past(&self) -> Past {
        let done = self.steps.len() - self.undone;
        let name = |place: usize| self.steps.get(place).map(|step| step.name.clone());
        Past {
            undo: (done > 1).then(|| name(done - 1)).flatten(),
            redo: name(done),
            runs: self.runs.len(),
        }
    }
}

/// What the history has to offer.
pub struct Past {
    /// The name of the step that would be undone.
    pub undo: Option<String>,
    /// The same for redoing.
    pub redo: Option<String>,
    /// How many are kept.
    pub runs: usize,
}

/// The programs that last went to the machine. No undo takes them back from there.
#[derive(Serialize, Deserialize)]
struct Sent {
    /// In seconds since 1970.
    when: u64,
    folder: PathBuf,
    digest: String,
}

/// What the machine has of a job.
#[derive(Serialize)]
pub struct AtMachine {
    when: u64,
    /// Whether those are the programs that the job has now.
    pub is_current: bool,
}

#[derive(Serialize, Deserialize)]
struct Step {
    name: String,
    /// Of the job's files after it.
    snapshot: String,
}

/// Tells one state of a job from another. A search saves its nest while pages are open, so the nest has its own.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Revision {
    pub job: String,
    pub nest: String,
}

impl Revision {
    fn of(mut snapshot: Snapshot) -> Self {
        let nest = snapshot.0.remove(DRAFT).unwrap_or_default();
        Self {
            job: snapshot.id(),
            nest,
        }
    }

    /// Any other text is the revision of no job.
    pub fn parse(text: &str) -> Self {
        let (job, nest) = text.split_once('-').unwrap_or_default();
        Self {
            job: job.into(),
            nest: nest.into(),
        }
    }
}

impl fmt::Display for Revision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.job, self.nest)
    }
}

/// The history of one job, with its files as they are now. Whoever opens it holds the app's lock.
pub struct History<'a> {
    folder: &'a JobFolder,
    store: Store,
    index: Index,
    now: Snapshot,
}

impl JobFolder {
    fn store(&self) -> Store {
        Store::new(&self.path, self.path.join(HISTORY).join(CONTENTS))
    }

    /// The names of the files at the top of its folder.
    pub(super) fn own_files(&self) -> Vec<String> {
        self.store().job_files()
    }

    pub(super) fn history_file(&self) -> PathBuf {
        self.path.join(HISTORY).join(INDEX)
    }

    /// A damaged one is no reason to lock the operator out of the job, so its history then begins anew.
    fn index(&self) -> Result<Index> {
        let index = Index::read(&self.history_file())?;
        let sound = index.filter(|index| index.undone < index.steps.len());
        Ok(sound.unwrap_or_default())
    }

    pub fn revision(&self) -> Result<Revision> {
        let store = self.store();
        store.look_at(store.job_files()).map(Revision::of)
    }

    /// `None` if it was never sent.
    pub fn at_machine(&self) -> Result<Option<AtMachine>> {
        let compare = |sent: Sent| {
            Ok(AtMachine {
                when: sent.when,
                is_current: sent.digest == self.digest_of_programs()?,
            })
        };
        self.index()?.sent.map(compare).transpose()
    }

    pub fn past(&self) -> Result<Past> {
        Ok(self.index()?.past())
    }

    /// Whatever has changed since the app last wrote becomes a step of its own.
    pub fn history(&self) -> Result<History<'_>> {
        let store = self.store();
        let mut history = History {
            folder: self,
            now: store.keep(store.job_files())?,
            store,
            index: self.index()?,
        };
        let recorded = history.step().map(|step| &step.snapshot);
        if recorded != Some(&history.now.id()) {
            history.add_step(OUTSIDE);
            history.save()?;
        }
        Ok(history)
    }
}

impl History<'_> {
    pub fn revision(&self) -> Revision {
        Revision::of(self.now.clone())
    }

    pub fn past(&self) -> Past {
        self.index.past()
    }

    /// Does `work`, and notes what it has changed as one step, also if it fails half-way.
    pub fn record<T>(&mut self, name: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let outcome = work();
        if self.catch_up()? {
            self.add_step(name);
            self.save()?;
        }
        outcome
    }

    /// For what follows from the last step by itself, as its programs do. Steps that are undone can still be redone.
    pub fn amend<T>(&mut self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let outcome = work();
        self.catch_up()?;
        let place = self.place();
        self.index.steps[place].snapshot = self.now.id();
        self.save()?;
        outcome
    }

    /// Whether the job's files have changed since it last looked.
    fn catch_up(&mut self) -> Result<bool> {
        let now = self.store.keep(self.store.job_files())?;
        let new = now.0.keys().filter(|name| !self.now.0.contains_key(*name));
        self.index.own_files.extend(new.cloned());
        let has_changed = now != self.now;
        self.now = now;
        Ok(has_changed)
    }

    /// Of the step that the job is at.
    fn place(&self) -> usize {
        self.index.steps.len() - self.index.undone - 1
    }

    fn step(&self) -> Option<&Step> {
        self.index.steps.iter().nth_back(self.index.undone)
    }

    fn add_step(&mut self, name: &str) {
        let index = &mut self.index;
        let undone = std::mem::take(&mut index.undone);
        index.steps.truncate(index.steps.len() - undone);
        index.steps.push(Step {
            name: name.into(),
            snapshot: self.now.id(),
        });
        let surplus = index.steps.len().saturating_sub(MOST_STEPS + 1);
        index.steps.drain(..surplus);
        index.dropped += undone + surplus;
    }

    fn save(&mut self) -> Result<()> {
        let sweeps = self.index.dropped >= DROPS_BEFORE_SWEEP;
        if sweeps {
            self.index.dropped = 0;
        }
        self.index.save(&self.folder.history_file())?;
        if sweeps {
            let of_steps = self.index.steps.iter().map(|step| &step.snapshot);
            let of_runs = self.index.runs.iter().flat_map(Run::snapshots);
            self.store.sweep(of_steps.chain(of_runs));
        }
        Ok(())
    }
}
