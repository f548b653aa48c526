//! Which sheets of a job are confirmed as cut.

use rusqlite::{Connection, Params, Row};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::database::{Rack, state};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::{Part, Sheet};
use crate::settings::{Booking, Cutting};
use crate::words::count;

/// A nest that was planned on the rack.
pub struct RackJob<'a> {
    pub booking: &'a Booking,
    pub name: &'a str,
    pub sheets: &'a [Sheet],
    parts: FxHashMap<&'a str, &'a Part>,
}

/// All of a job, or one sheet. Both numbers count from 1.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Which {
    pub sheet: Option<u32>,
    /// Of a sheet that is cut several times: the last run to confirm, or the first to take back.
    pub run: Option<u32>,
}

/// Some of the times that one sheet is cut. All three count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Runs {
    pub sheet: u32,
    pub first: u32,
    pub last: u32,
}

#[derive(Clone, Debug, Serialize)]
pub struct Confirmation {
    pub number: i64,
    #[serde(skip)]
    pub(super) job: String,
    /// Of the job. The first release kept none.
    pub name: String,
    /// `None` is the whole job, as the first release confirmed it.
    pub runs: Option<Runs>,
    /// In this PC's time.
    pub at: String,
}

impl<'a> RackJob<'a> {
    pub fn new(
        booking: &'a Booking,
        name: &'a str,
        sheets: &'a [Sheet],
        parts: &'a [Part],
    ) -> Self {
        Self {
            booking,
            name,
            sheets,
            parts: parts.iter().map(|part| (part.id.as_str(), part)).collect(),
        }
    }

    /// `None` unless the nest was planned on the rack.
    pub fn of(cutting: &'a Cutting, sheets: &'a [Sheet]) -> Option<Self> {
        let name = cutting.naming.job.as_deref().unwrap_or("a job");
        Some(Self::new(
            cutting.booking.as_ref()?,
            name,
            sheets,
            &cutting.parts,
        ))
    }

    /// Whether any of its pieces count for an order.
    pub fn has_orders(&self) -> bool {
        self.parts.values().any(|part| part.is_ordered())
    }

    pub(super) fn sheet(&self, number: u32) -> Result<&'a Sheet> {
        let found = (number as usize)
            .checked_sub(1)
            .and_then(|index| self.sheets.get(index));
        found.ok_or_else(|| {
            Error::rack(
                format!("the job has no sheet {number}"),
                format!("it has {}", count(self.sheets.len(), "sheet")),
            )
        })
    }

    pub(super) fn part(&self, id: &str) -> Option<&'a Part> {
        self.parts.get(id).copied()
    }

    /// The parts on a sheet that count for an order, each with its number of pieces there.
    pub(super) fn ordered_on(&self, sheet: &Sheet) -> Vec<(&'a Part, usize)> {
        let mut counts = std::collections::BTreeMap::<_, usize>::new();
        for at in &sheet.placements {
            *counts.entry(at.part.as_str()).or_default() += 1;
        }
        let parts = counts
            .into_iter()
            .filter_map(|(id, count)| Some((self.part(id)?, count)));
        parts.filter(|(part, _)| part.is_ordered()).collect()
    }

    /// Refuses a sheet or a run that the job does not have.
    pub(super) fn check(&self, which: Which) -> Result<()> {
        let sheet = which.sheet.map(|number| self.sheet(number)).transpose()?;
        match (sheet, which.run) {
            (None, Some(_)) => Err(Error::rack("a run is one of a sheet", "name the sheet too")),
            (Some(sheet), Some(run)) if !(1..=sheet.repeat).contains(&(run as usize)) => {
                Err(Error::rack(
                    format!("that sheet has no run {run}"),
                    format!("it is cut {}", count(sheet.repeat, "time")),
                ))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn check_rack(&self, connection: &Connection) -> Result<()> {
        if state(connection)?.0 != self.booking.rack {
            return Err(Error::rack(
                "the job was planned on another rack",
                text!("name that one with {rack-file=}"),
            ));
        }
        Ok(())
    }

    /// The latest first.
    pub(super) fn confirmations(&self, connection: &Connection) -> Result<Vec<Confirmation>> {
        self.check_rack(connection)?;
        confirmations(connection, "job = ?", [&self.booking.job])
    }
}

impl Which {
    pub(super) fn has(self, sheet: u32) -> bool {
        self.sheet.is_none_or(|own| own == sheet)
    }

    pub(super) fn worded(self) -> String {
        match (self.sheet, self.run) {
            (Some(sheet), Some(run)) => format!("run {run} of sheet {sheet}"),
            (Some(sheet), None) => format!("sheet {sheet}"),
            _ => "this job".into(),
        }
    }
}

impl Runs {
    pub(super) fn count(self) -> u32 {
        self.last + 1 - self.first
    }

    pub fn worded(self) -> String {
        let Self { sheet, first, last } = self;
        match last {
            1 => format!("sheet {sheet}"),
            _ if first == last => format!("sheet {sheet}, run {last}"),
            _ => format!("sheet {sheet}, runs {first} to {last}"),
        }
    }
}

impl Confirmation {
    /// How often a sheet that is to be cut `repeat` times has been. Runs are confirmed in their order.
    pub(super) fn runs_cut(all: &[Self], sheet: u32, repeat: u32) -> u32 {
        let last = |own: &Self| match own.runs {
            Some(runs) => (runs.sheet == sheet).then_some(runs.last),
            None => Some(repeat),
        };
        all.iter().filter_map(last).max().unwrap_or(0)
    }

    fn of(row: &Row) -> rusqlite::Result<Self> {
        let runs = |sheet| {
            Ok::<_, rusqlite::Error>(Runs {
                sheet,
                first: row.get("first_run")?,
                last: row.get("last_run")?,
            })
        };
        Ok(Self {
            number: row.get("id")?,
            job: row.get("job")?,
            name: row.get("name")?,
            runs: row.get::<_, Option<u32>>("sheet")?.map(runs).transpose()?,
            at: row.get("local")?,
        })
    }
}

/// Those for which an SQL condition holds, the latest first.
pub(super) fn confirmations(
    connection: &Connection,
    condition: &str,
    values: impl Params,
) -> Result<Vec<Confirmation>> {
    let mut query = connection.prepare(&format!(
        "SELECT *, datetime(at, 'localtime') AS local FROM confirmations WHERE {condition} ORDER BY id DESC"
    ))?;
    Ok(query
        .query_map(values, Confirmation::of)?
        .collect::<rusqlite::Result<_>>()?)
}

impl Rack {
    /// Whether any of its sheets is confirmed.
    pub fn is_begun(&self, booking: &Booking) -> Result<bool> {
        let job = RackJob::new(booking, "", &[], &[]);
        Ok(!job.confirmations(&self.connection)?.is_empty())
    }

    /// So many of the latest confirmations, the last first.
    pub fn history(&self, most: u32) -> Result<Vec<Confirmation>> {
        let latest = "id IN (SELECT id FROM confirmations ORDER BY id DESC LIMIT ?)";
        confirmations(&self.connection, latest, [most])
    }
}
