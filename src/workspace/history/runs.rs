//! The nests that a job has had, each with its programs if it got any.

use std::path::PathBuf;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::snapshot::{Snapshot, Store, lost};
use super::{History, Revision, Sent};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::input;
use crate::job::Document;
use crate::pipeline::{CutReport, Draft, NestFigures};
use crate::workspace::files::seconds_since_1970;
use crate::workspace::job_folder::{DRAFT, JOB, JobFolder, PROGRAMS, RESTART};
use crate::workspace::send::withdraw;

/// The oldest with no programs goes first, and else the oldest.
const MOST_RUNS: usize = 50;
pub(super) const RESULTS: [&str; 2] = [PROGRAMS, RESTART];

#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    /// Counted from 1, and never given twice.
    pub number: usize,
    /// In seconds since 1970.
    made: u64,
    /// The name of the step that led to it.
    #[serde(default)]
    cause: String,
    /// The snapshot of the job's files.
    pub(super) files: String,
    /// The digest of its `nest.json`.
    pub(super) nest: String,
    pub(super) figures: NestFigures,
    pub(super) programs: Option<RunPrograms>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct RunPrograms {
    /// The snapshot of its results.
    pub files: String,
    /// Of the text of its programs, without their papers.
    #[serde(default)]
    digest: String,
    /// Of all its sheets together.
    seconds: f64,
    pierces: usize,
    /// When they were last sent to the machine.
    sent: Option<u64>,
    /// Rises with each set of programs that is made, so the highest is the latest.
    pub posting: usize,
}

impl Run {
    /// Takes the files and the programs of a `later` one. Programs that are the same stay sent.
    fn go_on_as(&mut self, later: Self, mut programs: RunPrograms) {
        let same = self
            .programs
            .as_ref()
            .filter(|own| own.digest == programs.digest);
        programs.sent = same.and_then(|own| own.sent);
        self.files = later.files;
        self.nest = later.nest;
        self.figures = later.figures;
        self.programs = Some(programs);
    }

    pub(super) fn snapshots(&self) -> impl Iterator<Item = &String> {
        let of_programs = self.programs.iter().map(|programs| &programs.files);
        of_programs.chain([&self.files])
    }
}

/// All that the pages compare of a run.
#[derive(Serialize)]
pub struct WholeRun {
    document: Document,
    draft: Draft,
    /// The digest of each of the job's files.
    files: Snapshot,
    /// The paths of its programs and papers.
    results: Vec<String>,
}

impl Store {
    fn file(&self, snapshot: &Snapshot, path: &str) -> Result<Vec<u8>> {
        self.content(snapshot.0.get(path).ok_or_else(lost)?)
    }

    pub(super) fn draft(&self, snapshot: &Snapshot) -> Result<Draft> {
        Draft::read(&input::any_text(&self.file(snapshot, DRAFT)?).0)
    }

    fn results(&self, run: &Run) -> Result<Snapshot> {
        let programs = run.programs.as_ref();
        programs.map_or(Ok(Snapshot::default()), |own| self.snapshot(&own.files))
    }
}

pub(super) fn numbered(runs: &[Run], number: usize) -> Result<&Run> {
    let run = runs.iter().find(|run| run.number == number);
    run.ok_or_else(|| {
        Error::stale(
            format!("the job has no run {number}"),
            "choose one from the list",
        )
    })
}

impl JobFolder {
    /// The oldest first.
    pub fn runs(&self) -> Result<Vec<Run>> {
        Ok(self.index()?.runs)
    }

    /// The run whose nest the job has now.
    pub fn current_run(&self) -> Result<Option<Run>> {
        let nest = self.revision()?.nest;
        Ok(self.runs()?.into_iter().rfind(|run| run.nest == nest))
    }

    pub fn whole_run(&self, number: usize) -> Result<WholeRun> {
        let store = self.store();
        let runs = self.runs()?;
        let run = numbered(&runs, number)?;
        let files = store.snapshot(&run.files)?;
        let document = input::any_text(&store.file(&files, JOB)?).0;
        Ok(WholeRun {
            document: toml::from_str(&document).map_err(|_| lost())?,
            draft: store.draft(&files)?,
            results: store.results(run)?.0.into_keys().collect(),
            files,
        })
    }

    /// One of a run's programs or papers, as it was made.
    pub fn result_of_run(&self, number: usize, path: &str) -> Result<Vec<u8>> {
        let store = self.store();
        let results = store.results(numbered(&self.runs()?, number)?)?;
        store.file(&results, path)
    }
}

impl History<'_> {
    /// Takes the result of a search, and keeps the nest that it replaces.
    pub fn take_nest(&mut self, name: &str, draft: &Draft) -> Result<()> {
        self.keep_run()?;
        let folder = self.folder;
        self.record(name, || folder.save_draft(draft))?;
        self.keep_run()
    }

    /// Makes the job's programs, and keeps them with their nest.
    pub fn post(&mut self) -> Result<CutReport> {
        let folder = self.folder;
        self.keep_earlier_programs()?;
        let unposted = self.now.0.get(DRAFT).cloned();
        let report = self.amend(|| folder.post())?;
        let postings = self
            .index
            .runs
            .iter()
            .filter_map(|run| run.programs.as_ref());
        let programs = RunPrograms {
            seconds: report.nests.iter().map(|nest| nest.seconds).sum(),
            pierces: report.nests.iter().map(|nest| nest.pierces).sum(),
            posting: 1 + postings.map(|own| own.posting).max().unwrap_or(0),
            ..self.keep_programs()?
        };
        let Some(run) = self.new_run() else {
            return Ok(report);
        };
        match self.continued_run(&run, &programs, unposted.as_ref()) {
            Some(place) => self.index.runs[place].go_on_as(run, programs),
            None => self.add_run(Run {
                programs: Some(programs),
                ..run
            }),
        }
        self.save().map(|()| report)
    }

    /// The place of the latest run that `run` with its `programs` only goes on from. That has the same nest, which had the digest
    /// `unposted` until now, or else the same job and programs.
    fn continued_run(
        &self,
        run: &Run,
        programs: &RunPrograms,
        unposted: Option<&String>,
    ) -> Option<usize> {
        let job_of = |run: &Run| Some(Revision::of(self.store.snapshot(&run.files).ok()?).job);
        let is_continued = |earlier: &Run| match &earlier.programs {
            _ if earlier.nest == run.nest => true,
            None => Some(&earlier.nest) == unposted,
            Some(own) => own.digest == programs.digest && job_of(earlier) == job_of(run),
        };
        self.index.runs.iter().rposition(is_continued)
    }

    /// Keeps what has been added to the job's results, such as a restart.
    pub fn keep_added_results(&mut self) -> Result<()> {
        let files = self.keep_results()?;
        self.change_programs(|programs| programs.files = files)
    }

    /// Copies the job's programs to its machine, and returns their folder there.
    pub fn send(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<PathBuf> {
        let folder = self.folder.send(PROGRAMS, warnings)?;
        // Those that went there under an earlier name must not stay ready to run, unless that name is another job's now.
        if let Some(earlier) = &self.index.sent
            && earlier.folder != folder
            && earlier.folder.parent() == folder.parent()
            && let Some(name) = earlier.folder.file_name()
            && !self.folder.path.with_file_name(name).exists()
        {
            withdraw(&earlier.folder, warnings)?;
        }
        let when = seconds_since_1970(SystemTime::now());
        self.index.sent = Some(Sent {
            when,
            folder: folder.clone(),
            digest: self.folder.digest_of_programs()?,
        });
        self.change_programs(|programs| programs.sent = Some(when))?;
        Ok(folder)
    }

    fn change_programs(&mut self, change: impl FnOnce(&mut RunPrograms)) -> Result<()> {
        self.keep_earlier_programs()?;
        let nest = self.now.0.get(DRAFT);
        let mut runs = self.index.runs.iter_mut();
        let current = runs.rfind(|run| Some(&run.nest) == nest);
        if let Some(programs) = current.and_then(|run| run.programs.as_mut()) {
            change(programs);
        }
        self.save()
    }

    /// The first release kept no runs, so programs that it made become one before anything replaces them.
    pub(super) fn keep_earlier_programs(&mut self) -> Result<()> {
        let is_posted = || matches!(self.folder.draft(), Ok(Some(draft)) if draft.posted);
        if self.index.runs.is_empty()
            && is_posted()
            && let Some(mut run) = self.new_run()
        {
            run.programs = Some(self.keep_programs()?);
            self.add_run(run);
        }
        Ok(())
    }

    /// Keeps the job's nest as a run, unless it is one already.
    pub(super) fn keep_run(&mut self) -> Result<()> {
        self.keep_earlier_programs()?;
        let nest = self.now.0.get(DRAFT);
        let is_new = self.index.runs.iter().all(|run| Some(&run.nest) != nest);
        if is_new && let Some(run) = self.new_run() {
            self.add_run(run);
        }
        self.save()
    }

    /// Those that lie in the job's folder, with no figures.
    fn keep_programs(&self) -> Result<RunPrograms> {
        Ok(RunPrograms {
            files: self.keep_results()?,
            digest: self.folder.digest_of_programs()?,
            seconds: 0.0,
            pierces: 0,
            sent: None,
            posting: 0,
        })
    }

    fn keep_results(&self) -> Result<String> {
        Ok(self.store.keep(self.store.files_within(&RESULTS))?.id())
    }

    /// `None` if the job has no nest that can be read.
    fn new_run(&self) -> Option<Run> {
        let draft = self.folder.draft().ok()??;
        let nest = self.now.0.get(DRAFT)?;
        // Where the job has changed since, the run is the job as it was when its nest last held.
        let held = self.index.steps.iter().find(|step| {
            let snapshot = self.store.snapshot(&step.snapshot);
            snapshot.is_ok_and(|snapshot| snapshot.0.get(DRAFT) == Some(nest))
        });
        Some(Run {
            number: self.index.runs.last().map_or(1, |last| last.number + 1),
            made: seconds_since_1970(SystemTime::now()),
            cause: held.map_or_else(String::new, |step| step.name.clone()),
            files: held.map_or(self.now.id(), |step| step.snapshot.clone()),
            nest: nest.clone(),
            figures: draft.figures(),
            programs: None,
        })
    }

    fn add_run(&mut self, run: Run) {
        let runs = &mut self.index.runs;
        if runs.len() >= MOST_RUNS {
            let unposted = runs.iter().position(|run| run.programs.is_none());
            runs.remove(unposted.unwrap_or(0));
            self.index.dropped += 1;
        }
        runs.push(run);
    }
}
