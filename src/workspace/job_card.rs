//! What the list of jobs shows of one.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::about::About;
use super::files::{seconds_since_1970, written};
use super::history::HISTORY;
use super::job_folder::{DRAFT, JOB, JobFolder};
use crate::drawing::DrawingOptions;
use crate::error::Result;
use crate::job::{CutJob, gather_with};
use crate::model::{Date, Part, Sheet};
use crate::pipeline::Draft;

/// Beside the history. It spares the list from reading every job, and is made again whenever it does not hold.
const KEPT_CARD: &str = "card.json";
/// A card of any other version is made again.
const FORMAT: u32 = 1;
/// A job with no nest is pictured by so many of its first items.
const MOST_PICTURED: usize = 3;

/// How far a job has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    #[default]
    Unreadable,
    NotNested,
    /// It has changed since it was nested.
    Changed,
    Nested,
    Posted,
    Sent,
    PartlyCut,
    Cut,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Card {
    /// Its version, its name and when its files were written, which tell whether a kept card still holds.
    stamp: String,
    /// In seconds since 1970.
    pub changed: u64,
    pub state: State,
    about: Option<About>,
    items: usize,
    sheets: usize,
    /// Its customers and their order numbers.
    orders: BTreeSet<String>,
    /// The earliest.
    due: Option<Date>,
    /// The names of its parts and drawings, a line each, for the search.
    names: String,
    uses_rack: bool,
    /// The sheet of another job that it is nested around, as its job file has it.
    pub around: Option<String>,
}

/// Its first sheet, or else its first parts.
#[derive(Default, Serialize)]
pub struct Preview {
    sheet: Option<Sheet>,
    parts: Vec<Part>,
}

impl Card {
    fn describe(&mut self, job: &CutJob) {
        let settings = job.settings();
        let mut names = BTreeSet::new();
        for input in &job.inputs {
            let whose = input.whose(&settings);
            let order: Vec<_> = whose.customer.into_iter().chain(whose.number).collect();
            self.orders
                .extend((!order.is_empty()).then(|| order.join(" ")));
            self.due = self.due.into_iter().chain(whose.due).min();
            names.extend(input.names());
        }
        self.names = Vec::from_iter(names).join("\n");
        self.about = Some(About::of(job));
        self.items = job.inputs.len();
        self.uses_rack = settings.nesting.uses_rack;
    }
}

impl JobFolder {
    /// As it was when the job's files last changed. The machine or the rack may have changed its state since.
    pub fn card(&self) -> Card {
        let bytes = std::fs::read(self.card_file()).unwrap_or_default();
        let kept = serde_json::from_slice::<Card>(&bytes).ok();
        kept.filter(|card| card.stamp == self.stamp())
            .unwrap_or_else(|| self.fresh_card())
    }

    pub fn fresh_card(&self) -> Card {
        let last = [JOB, DRAFT].map(|name| written(&self.path.join(name)));
        let mut card = Card {
            stamp: self.stamp(),
            changed: last
                .into_iter()
                .max()
                .flatten()
                .map_or(0, seconds_since_1970),
            ..Card::default()
        };
        card.state = self.fill_in(&mut card).unwrap_or(State::Unreadable);
        // A card that is torn or missing is only made again, so it needs none of the care that other files get.
        _ = std::fs::create_dir(self.path.join(HISTORY));
        _ = std::fs::write(
            self.card_file(),
            serde_json::to_vec(&card).unwrap_or_default(),
        );
        card
    }

    fn card_file(&self) -> PathBuf {
        self.path.join(HISTORY).join(KEPT_CARD)
    }

    fn stamp(&self) -> String {
        let files = [
            self.path.join(JOB),
            self.path.join(DRAFT),
            self.history_file(),
        ];
        let times = files.map(|path| written(&path));
        format!("{FORMAT} {} {times:?}", self.name())
    }

    fn fill_in(&self, card: &mut Card) -> Result<State> {
        let document = self.document()?;
        card.describe(&self.job(&document)?);
        card.around = document.text("around").map(String::from);
        let Some(draft) = self.draft()? else {
            return Ok(State::NotNested);
        };
        card.sheets = draft.figures().sheets;
        self.state_with(&draft)
    }

    fn state_with(&self, draft: &Draft) -> Result<State> {
        let is_booked = draft.nests.iter().any(|own| own.cutting.booking.is_some());
        if is_booked && self.check_unconfirmed(draft).is_err() {
            let programs = self.programs()?;
            let progress = programs.iter().filter_map(|own| own.progress.as_ref());
            let sheets: Vec<_> = progress.flat_map(|own| &own.sheets).collect();
            if sheets.iter().any(|sheet| sheet.runs_cut > 0) {
                let is_done = sheets.iter().all(|sheet| sheet.runs_cut >= sheet.runs);
                return Ok(if is_done {
                    State::Cut
                } else {
                    State::PartlyCut
                });
            }
        }
        Ok(if self.is_stale(draft)? {
            State::Changed
        } else if !self.is_posted(draft)? {
            State::Nested
        } else if self.at_machine()?.is_some_and(|sent| sent.is_current) {
            State::Sent
        } else {
            State::Posted
        })
    }

    pub fn preview(&self) -> Result<Preview> {
        if let Some(draft) = self.draft()?
            && let Some(sheet) = draft.sheets().into_iter().next()
            && let Some(nest) = draft.nests.into_iter().next()
        {
            let mut parts = nest.cutting.parts;
            parts.retain(|part| sheet.placements.iter().any(|at| at.part == part.id));
            let sheet = Some(sheet);
            return Ok(Preview { sheet, parts });
        }
        let job = self.job(&self.document()?)?;
        let settings = job.settings();
        let options = DrawingOptions::of(&settings);
        let first = job.inputs.chunks(1).take(MOST_PICTURED);
        let read = first.filter_map(|input| gather_with(input, &options, &settings.lists).ok());
        let parts = read.flat_map(|order| order.parts).take(MOST_PICTURED);
        Ok(Preview {
            sheet: None,
            parts: parts.collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kept_card_holds_only_in_its_own_version() {
        let folder = tempfile::tempdir().unwrap();
        let job = JobFolder {
            path: folder.path().into(),
        };
        std::fs::write(job.path.join(JOB), "format = 1").unwrap();
        let own = job.fresh_card().stamp;
        let state_with = |stamp: &str| {
            let kept = serde_json::json!({ "stamp": stamp, "state": "cut" });
            std::fs::write(job.card_file(), kept.to_string()).unwrap();
            job.card().state
        };
        assert_eq!(state_with(&own), State::Cut);
        let later = own.replacen(&FORMAT.to_string(), "99", 1);
        assert_eq!(state_with(&later), State::NotNested);
    }
}
