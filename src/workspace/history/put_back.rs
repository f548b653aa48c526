//! Brings an earlier state of a job back: by undoing, by redoing, or from a run.

use super::History;
use super::runs::{RESULTS, numbered};
use super::snapshot::Snapshot;
use crate::error::{Error, Result};
use crate::pipeline::{Draft, NestFigures};
use crate::workspace::files;
use crate::workspace::job_folder::DRAFT;

impl History<'_> {
    /// Returns the name of the step.
    pub fn undo(&mut self) -> Result<String> {
        let place = self.place();
        if place == 0 {
            return Err(Error::stale("there is nothing to undo", "carry on"));
        }
        self.go_to(place - 1)?;
        Ok(self.index.steps[place].name.clone())
    }

    /// Returns the name of the step.
    pub fn redo(&mut self) -> Result<String> {
        if self.index.undone == 0 {
            return Err(Error::stale("there is nothing to redo", "carry on"));
        }
        let place = self.place() + 1;
        self.go_to(place)?;
        Ok(self.index.steps[place].name.clone())
    }

    /// With its parts and settings. That is a step too, and the nest that it replaces is kept.
    pub fn restore(&mut self, number: usize) -> Result<()> {
        let files = &numbered(&self.index.runs, number)?.files;
        let wanted = self.store.snapshot(files)?;
        self.keep_run()?;
        self.put_back(&wanted)?;
        self.record(&format!("Restore run {number}"), || Ok(()))
    }

    fn go_to(&mut self, place: usize) -> Result<()> {
        let wanted = self.store.snapshot(&self.index.steps[place].snapshot)?;
        self.keep_earlier_programs()?;
        self.put_back(&wanted)?;
        self.index.undone = self.index.steps.len() - place - 1;
        self.amend(|| Ok(()))
    }

    /// The job has no nest while its programs are swapped, so a crash cannot leave one with another's programs.
    fn put_back(&self, wanted: &Snapshot) -> Result<()> {
        let mut changed = self.store.differences(&self.now, wanted)?;
        if self.now.0.get(DRAFT) != wanted.0.get(DRAFT) {
            let current = self.folder.draft().ok().flatten();
            let has_draft = wanted.0.contains_key(DRAFT);
            let draft = has_draft.then(|| self.store.draft(wanted)).transpose()?;
            self.check_uncut(current.as_ref(), draft.as_ref())?;
            let path = self.folder.path.join(DRAFT);
            if let Some(mut draft) = draft.filter(|draft| draft.posted)
                && !self.bring_programs(wanted, &draft)?
            {
                draft.posted = false;
                changed.retain(|(own, _)| *own != path);
                self.folder.save_draft(&draft)?;
            }
        }
        files::write_together(&changed)?;
        let is_surplus =
            |name: &&String| !wanted.0.contains_key(*name) && self.index.own_files.contains(*name);
        let mut surplus = self.now.0.keys().filter(is_surplus);
        surplus.try_for_each(|name| files::remove(&self.folder.path.join(name)))
    }

    /// Whether the job's folder now has the programs of `draft`. Where the order book must hear of them, they are made anew.
    fn bring_programs(&self, wanted: &Snapshot, draft: &Draft) -> Result<bool> {
        let runs = self.index.runs.iter();
        let mut of_nest = runs.filter(|run| Some(&run.nest) == wanted.0.get(DRAFT));
        let Some(programs) = of_nest.find_map(|run| run.programs.as_ref()) else {
            return Ok(false);
        };
        let now = self.store.keep(self.store.files_within(&RESULTS))?;
        if now.id() == programs.files {
            return Ok(true);
        }
        // Results that someone has changed or added to are left to `post`, which puts those aside.
        let mut kept = self.index.runs.iter().filter(|run| {
            let programs = run.programs.as_ref();
            programs.is_some_and(|own| own.files == now.id())
        });
        let is_off_rack = |figures: &NestFigures| figures.bookings.is_empty();
        if !is_off_rack(&draft.figures()) || !kept.any(|run| is_off_rack(&run.figures)) {
            return Ok(false);
        }
        let results = self.store.snapshot(&programs.files)?;
        let changed = self.store.differences(&now, &results)?;
        if self.now.0.contains_key(DRAFT) {
            files::remove(&self.folder.path.join(DRAFT))?;
        }
        for path in now.0.keys().filter(|path| !results.0.contains_key(*path)) {
            files::remove(&self.folder.path.join(path))?;
        }
        files::write_together(&changed).map(|()| true)
    }

    /// What is confirmed as cut is on the rack and in the book, so its pieces must stay where they were cut.
    fn check_uncut(&self, current: Option<&Draft>, wanted: Option<&Draft>) -> Result<()> {
        let is_cut = |draft: &&Draft| self.folder.check_unconfirmed(draft).is_err();
        if let (Some(current), Some(wanted)) = (current.filter(is_cut), wanted)
            && self.folder.as_cut(current) == self.folder.as_cut(wanted)
        {
            return Ok(());
        }
        let figures = wanted.map(Draft::figures);
        let is_wanted = |own: &NestFigures| {
            let same = |wanted: &NestFigures| {
                wanted.places == own.places && wanted.bookings == own.bookings
            };
            figures.as_ref().is_some_and(same)
        };
        let as_cut = match current.filter(is_cut) {
            Some(current) => Some(current.figures()),
            None => wanted.filter(is_cut).and_then(|own| self.last_posted(own)),
        };
        if as_cut.is_none_or(|as_cut| is_wanted(&as_cut)) {
            return Ok(());
        }
        Err(Error::stale(
            "that would change a nest whose sheets are confirmed as cut",
            "take the confirmation back first, in the step Cut or on the page Rack",
        ))
    }

    /// Of the nests that are booked as this one is, the one whose programs were made last.
    fn last_posted(&self, draft: &Draft) -> Option<NestFigures> {
        let bookings = draft.figures().bookings;
        let runs = self.index.runs.iter();
        let booked = runs.filter(|run| run.figures.bookings == bookings);
        let posted = booked.filter_map(|run| Some((run.programs.as_ref()?.posting, run)));
        let (_, last) = posted.max_by_key(|&(posting, _)| posting)?;
        Some(last.figures.clone())
    }
}
