//! Which pieces of orders are planned, and in which job, so that no other job cuts them too.

use std::collections::BTreeSet;
use std::path::Path;

use rusqlite::{Connection, OptionalExtension, params};
use serde::Serialize;

use super::confirmations::RackJob;
use super::database::Rack;
use super::lines::{Touched, describe, line_id, lower, named_line};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};

#[derive(Clone, Debug, Serialize)]
pub struct Plan {
    pub number: i64,
    /// Of its job.
    pub name: String,
    pub folder: String,
    /// Whether it has been given up.
    pub is_released: bool,
    /// Of one order, and not yet cut.
    pub pieces: i64,
}

impl Rack {
    /// Notes the `jobs`, each with its folder, in place of the `replaced` ones. That holds only if `save` succeeds, and no
    /// other process can plan the same pieces meanwhile. It is given a warning for each line that only the replaced had.
    pub fn plan<T>(
        &mut self,
        jobs: &[(RackJob, &Path)],
        replaced: &[String],
        save: impl FnOnce(Vec<Diagnostic>) -> Result<T>,
    ) -> Result<T> {
        self.change(|connection| {
            let mut touched = Touched::default();
            let mut earlier = BTreeSet::new();
            for job in replaced {
                earlier.extend(uncut_lines(connection, job)?);
                let pieces = "DELETE FROM planned WHERE plan = (SELECT id FROM plans WHERE job = ?) RETURNING line";
                touched.add_selected(connection, pieces, [job])?;
                connection.execute("DELETE FROM plans WHERE job = ?", [job])?;
            }
            for (job, folder) in jobs {
                let is_new = !replaced.contains(&job.booking.job);
note(connection, job, folder, is_new, &mut touched)?;
                earlier = &earlier - &uncut_lines(connection, &job.booking.job)?;
            }
            touched.recount(connection)?;
let new = jobs.iter().filter(|(job, _)| !replaced.contains(&job.booking.job));
for lowered in new.flat_map(|(job, _)| &job.booking.lowered) {
if let Some(line) = lower(connection, lowered)? {
earlier.remove(&line);
}
}
let dropped = |line: i64| {
                let line = named_line(connection, line)?;
                Ok(Diagnostic::caution(text!(
                    "the nest that this replaces had {} for order {}, which waits again: cancel it there if it is not wanted",
                    format!("{:?}", line.name),
                    line.worded_order()
                )))
            };
            save(earlier.into_iter().map(dropped).collect::<Result<_>>()?)
        })
    }

    /// The number of a job's plan.
    pub fn plan_of(&self, job: &RackJob) -> Result<Option<i64>> {
        job.check_rack(&self.connection)?;
        let query = "SELECT id FROM plans WHERE job = ?";
        Ok(self
            .connection
            .query_row(query, [&job.booking.job], |row| row.get(0))
            .optional()?)
    }

    /// Gives a plan up, so that its uncut pieces wait again, or takes that back.
    pub fn release(&mut self, plan: i64, is_released: bool) -> Result<()> {
        self.change(|connection| {
            let update = "UPDATE plans SET is_released = ?1 WHERE id = ?2 AND is_released != ?1";
            if connection.execute(update, params![is_released, plan])? == 0 {
                let state = if is_released { "holds" } else { "is given up" };
                return Err(Error::rack(
                    format!("there is no plan {plan} that {state}"),
                    "each order shows its plans",
                ));
            }
            let mut touched = Touched::default();
            let lines = "SELECT line FROM planned WHERE plan = ?";
            touched.add_selected(connection, lines, [plan])?;
            touched.recount(connection)
        })
    }

    /// Those that have uncut pieces of an order.
    pub fn plans_of(&self, order: i64) -> Result<Vec<Plan>> {
        let mut query = self.connection.prepare(
            "SELECT plans.id, plans.name, folder, is_released, sum(count * runs_left) AS pieces
             FROM lines JOIN planned ON line = lines.id JOIN plans ON plans.id = plan
             WHERE of_order = ? GROUP BY plans.id HAVING pieces > 0",
        )?;
        let plans = query.query_map([order], |row| {
            Ok(Plan {
                number: row.get(0)?,
                name: row.get(1)?,
                folder: row.get(2)?,
                is_released: row.get(3)?,
                pieces: row.get(4)?,
            })
        })?;
        Ok(plans.collect::<rusqlite::Result<_>>()?)
    }
}

/// Those of which a job has pieces planned.
fn uncut_lines(connection: &Connection, job: &str) -> Result<BTreeSet<i64>> {
    let mut query = connection.prepare(
        "SELECT line FROM plans JOIN planned ON plan = id WHERE job = ? AND runs_left > 0 AND NOT is_released",
    )?;
    Ok(query
        .query_map([job], |row| row.get(0))?
        .collect::<rusqlite::Result<_>>()?)
}

/// A nest that is only posted again has nothing new to say of its orders.
fn note(
    connection: &Connection,
    job: &RackJob,
    folder: &Path,
    is_new: bool,
    touched: &mut Touched,
) -> Result<()> {
    job.check_rack(connection)?;
    let folder = std::path::absolute(folder).unwrap_or(folder.into());
    let insert = "INSERT OR IGNORE INTO plans (job, name, folder) VALUES (?, ?, ?)";
    if connection.execute(
        insert,
        params![job.booking.job, job.name, folder.to_string_lossy()],
    )? == 0
    {
        return Err(Error::rack(
            "the very same nest has just been planned elsewhere",
            "cut that one",
        ));
    }
    let plan = connection.last_insert_rowid();
    let mut lines = rustc_hash::FxHashMap::default();
    for (number, sheet) in (1_u32..).zip(job.sheets) {
        for (part, count) in job.ordered_on(sheet) {
            if !lines.contains_key(&part.id) {
                let line = line_id(connection, job.booking, part)?;
                if is_new && !part.is_from_book() {
                    describe(connection, line, part)?;
                }
                lines.insert(&part.id, line);
            }
            connection.execute(
                "INSERT INTO planned VALUES (?1, ?2, ?3, ?4, ?5, ?5)",
                params![
                    plan,
                    number,
                    lines[&part.id],
                    count as i64,
                    sheet.repeat as i64
                ],
            )?;
        }
    }
    follow_confirmations(connection, &job.booking.job, touched)
}

/// Of a job's pieces, those on confirmed sheets are planned no more.
pub(super) fn follow_confirmations(
    connection: &Connection,
    job: &str,
    touched: &mut Touched,
) -> Result<()> {
    let update = "UPDATE planned
        SET runs_left = runs - (SELECT coalesce(max(last_run), 0) FROM confirmations WHERE job = ?1 AND sheet = planned.sheet)
        WHERE plan = (SELECT id FROM plans WHERE job = ?1) RETURNING line";
    touched.add_selected(connection, update, [job])
}

/// The plans that hold uncut pieces of a line, each as in "gates (plan 7, in /jobs/monday)", but for those of some jobs.
pub(super) fn planned_in(
    connection: &Connection,
    line: i64,
    but_for: &[String],
) -> Result<Vec<String>> {
    let mut query = connection.prepare(
        "SELECT DISTINCT job, name || ' (plan ' || id || ', in ' || folder || ')' FROM planned JOIN plans ON id = plan
         WHERE line = ? AND runs_left > 0 AND NOT is_released ORDER BY id",
    )?;
    let plans = query.query_map([line], |row| Ok((row.get(0)?, row.get(1)?)))?;
    let plans = plans.collect::<rusqlite::Result<Vec<(String, String)>>>()?;
    let others = plans.into_iter().filter(|(job, _)| !but_for.contains(job));
    Ok(others.map(|(_, name)| name).collect())
}
