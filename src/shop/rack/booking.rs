//! Confirming that sheets were cut, and taking that back. Each is one transaction.

use rusqlite::{Connection, params};

use super::changes::{Change, record};
use super::confirmations::{Confirmation, RackJob, Runs, Which, confirmations};
use super::database::{Rack, held};
use super::lines::{Touched, line_id};
use super::scraps::{self, Piece};
use super::{plans, remnants, room};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::Sheet;

impl Rack {
    /// Takes sheets off the rack, puts their offcuts on it, and counts their pieces for their orders, but for the `scrapped`.
    pub fn confirm(
        &mut self,
        job: &RackJob,
        which: Which,
        scrapped: &[Piece],
    ) -> Result<Vec<Change>> {
        self.change(|connection| {
            let mut changes = Vec::new();
            let mut touched = Touched::default();
            let mut cut = Vec::new();
            for runs in unconfirmed(connection, job, which)? {
                let id = connection.query_row(
                    "INSERT INTO confirmations (job, name, sheet, first_run, last_run, at) VALUES (?, ?, ?, ?, ?, datetime()) RETURNING id",
                    params![job.booking.job, job.name, runs.sheet, runs.first, runs.last],
                    |row| row.get(0),
                )?;
                let sheet = job.sheet(runs.sheet)?;
                if let Some(obstacle) = room::obstacle(connection, job, sheet)? {
return Err(obstacle);
}
take_sheets(connection, id, sheet, runs.count(), &mut changes)?;
                for (part, each) in job.ordered_on(sheet) {
                    let line = line_id(connection, job.booking, part)?;
                    connection.execute(
                        "INSERT INTO counted VALUES (?, ?, ?)",
                        params![id, line, each as i64 * i64::from(runs.count())],
                    )?;
                    touched.add(line);
                }
                cut.push((id, runs));
            }
            changes.extend(remnants::spoil(connection, job, &cut)?);
            changes.extend(remnants::book(connection, job, &cut)?);
            for piece in scrapped {
                changes.push(scraps::scrap(connection, job, *piece, &mut touched)?);
            }
            plans::follow_confirmations(connection, &job.booking.job, &mut touched)?;
            touched.recount(connection)?;
            Ok(changes)
        })
    }

    /// Puts the rack and the orders back as they would be without these confirmations.
    pub fn undo(&mut self, job: &RackJob, which: Which) -> Result<Vec<Change>> {
        self.change(|connection| {
            job.check_rack(connection)?;
            undo(connection, &job.booking.job, which)
        })
    }

    /// The same for a confirmation of the [history](Self::history), and for the later runs of its sheet.
    pub fn undo_numbered(&mut self, number: i64) -> Result<Vec<Change>> {
        self.change(|connection| {
            let found = confirmations(connection, "id = ?", [number])?.pop();
            let found = found.ok_or_else(|| {
                Error::rack(
                    format!("there is no confirmation {number}"),
                    "it may be undone already",
                )
            })?;
            let which = Which {
                sheet: found.runs.map(|runs| runs.sheet),
                run: found.runs.map(|runs| runs.first),
            };
            undo(connection, &found.job, which)
        })
    }
}

/// Refuses if there are none, so that nothing counts twice.
fn unconfirmed(connection: &Connection, job: &RackJob, which: Which) -> Result<Vec<Runs>> {
    job.check(which)?;
    let made = job.confirmations(connection)?;
    let mut open = Vec::new();
    for (number, sheet) in (1..)
        .zip(job.sheets)
        .filter(|(number, _)| which.has(*number))
    {
        let repeat = sheet.repeat as u32;
        let runs = Runs {
            sheet: number,
            first: Confirmation::runs_cut(&made, number, repeat) + 1,
            last: which.run.unwrap_or(repeat),
        };
        open.extend((runs.first <= runs.last).then_some(runs));
    }
    let is_of_it = |own: &&Confirmation| own.runs.is_none_or(|runs| which.has(runs.sheet));
    match made.iter().find(is_of_it).filter(|_| open.is_empty()) {
        Some(latest) => Err(Error::rack(
            format!("{} was confirmed at {}", which.worded(), latest.at),
            text!("to cut it once more, plan it again{cli: with `kerfline cut`}"),
        )),
        None => Ok(open),
    }
}

fn take_sheets(
    connection: &Connection,
    confirmation: i64,
    sheet: &Sheet,
    count: u32,
    changes: &mut Vec<Change>,
) -> Result<()> {
    let Some(label) = &sheet.label else {
        return Ok(());
    };
    let entry = held(connection, label)?;
    if entry.count.is_some_and(|left| left < count as usize) {
        let help = text!(
            "another job took it, or it was taken off the rack: plan this one again, or put it back {cli:with `kerfline stock add`}{app:on the page Rack}"
        );
        return Err(Error::rack(
            format!("the rack has too few of {label} left"),
            help,
        ));
    }
    record(connection, confirmation, &entry.label, -i64::from(count))?;
    let earlier = changes.iter_mut().find_map(|change| match change {
        Change::Taken(own, taken) if own.label == entry.label => Some(taken),
        _ => None,
    });
    match earlier {
        Some(taken) => *taken += count as usize,
        None => changes.push(Change::Taken(entry, count as usize)),
    }
    Ok(())
}

fn undo(connection: &Connection, job: &str, which: Which) -> Result<Vec<Change>> {
    let mut undone = confirmations(connection, "job = ?", [job])?;
    if which.sheet.is_some() && undone.iter().any(|own| own.runs.is_none()) {
        return Err(Error::rack(
            "this job was confirmed as a whole",
            "undo all of it",
        ));
    }
    let is_meant = |runs: Runs| which.has(runs.sheet) && runs.last >= which.run.unwrap_or(1);
    undone.retain(|own| own.runs.is_none_or(is_meant));
    if undone.is_empty() {
        return Err(Error::rack(
            format!("{} is not confirmed", which.worded()),
            "there is nothing to undo",
        ));
    }
    let ids = serde_json::Value::from_iter(undone.iter().map(|own| own.number)).to_string();
    let mut changes = put_back(connection, &ids)?;
    let mut touched = Touched::default();
    for own in &undone {
        scraps::forget_all(connection, own.number, &mut touched)?;
        touched.add_selected(
            connection,
            "DELETE FROM counted WHERE confirmation = ? RETURNING line",
            [own.number],
        )?;
        for statement in [
            "DELETE FROM moves WHERE confirmation = ?",
            "DELETE FROM spoilt WHERE confirmation = ?",
            "DELETE FROM confirmations WHERE id = ?",
        ] {
            connection.execute(statement, [own.number])?;
        }
    }
    plans::follow_confirmations(connection, job, &mut touched)?;
    touched.recount(connection)?;
    let are_more = |runs: &Runs| which.run.is_some_and(|run| runs.first < run);
    changes.extend(
        undone
            .iter()
            .filter_map(|own| own.runs)
            .filter(are_more)
            .map(Change::Unconfirmed),
    );
    Ok(changes)
}

/// Reverses the moves of the confirmations whose `ids` are in a JSON list.
fn put_back(connection: &Connection, ids: &str) -> Result<Vec<Change>> {
    let mut query = connection.prepare(
        "SELECT label, sum(change) FROM moves JOIN sheets ON id = sheet
         WHERE confirmation IN (SELECT value FROM json_each(?)) GROUP BY id HAVING sum(change) != 0",
    )?;
    let moves = query.query_map([ids], |row| Ok((row.get(0)?, row.get(1)?)))?;
    let mut changes = Vec::new();
    for (label, change) in moves.collect::<rusqlite::Result<Vec<(String, i64)>>>()? {
        let entry = held(connection, &label)?;
        let number = change.unsigned_abs() as usize;
        if change > 0 && entry.count.is_some_and(|count| count < number) {
            return Err(Error::rack(
                format!("its offcut {label} has left the rack since"),
                "undo the job that took it first",
            ));
        }
        connection.execute(
            "UPDATE sheets SET count = count - ? WHERE label = ?",
            params![change, label],
        )?;
        changes.push(if change > 0 {
            Change::Taken(entry, number)
        } else {
            Change::Returned(entry, number)
        });
    }
    Ok(changes)
}
