//! Confirming that a job was cut, and taking that back. Each is one transaction.

use rusqlite::{Connection, OptionalExtension, params};

use super::database::{Rack, StockEntry, entries, held, insert, state};
use super::labels::Labels;
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::geometry::{Shape, Transform};
use crate::model::{Form, Sheet};
use crate::settings::Booking;
use crate::words::Ruler;

/// What happened to one entry.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Taken(StockEntry, usize),
    /// With the number of the sheet that it comes from.
    Booked(StockEntry, usize),
    /// To keep to the limit on remnants.
    Scrapped(StockEntry),
    Returned(StockEntry, usize),
}

impl Change {
    pub fn worded(&self, ruler: Ruler) -> String {
        let (Self::Taken(entry, _)
        | Self::Returned(entry, _)
        | Self::Booked(entry, _)
        | Self::Scrapped(entry)) = self;
        let what = format!("{}: {}", entry.label, entry.described(ruler));
        match self {
            Self::Taken(_, count) => format!("took      {count} of {what}"),
            Self::Returned(_, count) => format!("put back  {count} of {what}"),
            Self::Booked(_, sheet) => {
                format!("booked    {what}. Write that label on the offcut of sheet {sheet}")
            }
            Self::Scrapped(_) => format!("scrapped  {what}, the smallest on a full rack"),
        }
    }
}

impl Rack {
    pub fn is_confirmed(&self, booking: &Booking) -> Result<bool> {
        confirmed(&self.connection, booking).map(|when| when.is_some())
    }

    /// Takes a job's sheets off the rack, and puts their offcuts on it.
    pub fn confirm(&mut self, booking: &Booking, sheets: &[Sheet]) -> Result<Vec<Change>> {
        self.change(|connection| {
            if let Some(when) = confirmed(connection, booking)? {
                return Err(Error::rack(
                    format!("this job was confirmed at {when} UTC"),
                    "to cut it once more, plan it again with `kerfline cut`",
                ));
            }
            connection.execute("INSERT INTO jobs VALUES (?, datetime())", [&booking.job])?;
            let mut changes = Vec::new();
            for (sheet, label) in sheets.iter().filter_map(|sheet| Some((sheet, sheet.label.as_ref()?))) {
                let entry = held(connection, label)?;
                if entry.count.is_some_and(|count| count < sheet.repeat) {
                    let help =
                        text!("another job took it: plan this one again, or put it back with `kerfline stock add {@label}`");
                    return Err(Error::rack(format!("the rack has too few of {label} left"), help));
                }
                record(connection, booking, &entry.label, -(sheet.repeat as i64))?;
                changes.push(Change::Taken(entry, sheet.repeat));
            }
            changes.extend(book_offcuts(connection, booking, sheets)?);
            Ok(changes)
        })
    }

    /// Puts the rack back as it would be without a confirmation.
    pub fn undo(&mut self, booking: &Booking) -> Result<Vec<Change>> {
        self.change(|connection| {
            if confirmed(connection, booking)?.is_none() {
                return Err(Error::rack("this job is not confirmed", "there is nothing to undo"));
            }
            let mut query = connection
                .prepare("SELECT label, sum(change) FROM moves JOIN sheets ON id = sheet WHERE job = ? GROUP BY id")?;
            let moves = query
                .query_map([&booking.job], |row| Ok((row.get(0)?, row.get(1)?)))?
                .collect::<rusqlite::Result<Vec<(String, i64)>>>()?;
            let mut changes = Vec::new();
            for (label, change) in moves {
let entry = held(connection, &label)?;
let number = change.unsigned_abs() as usize;
                if change > 0 && entry.count.is_some_and(|count| count < number) {
                    return Err(Error::rack(
                        format!("its offcut {label} has left the rack since"),
                        "undo the job that took it first",
                    ));
                }
                connection.execute("UPDATE sheets SET count = count - ? WHERE label = ?", params![change, label])?;
                changes.push(if change > 0 { Change::Taken(entry, number) } else { Change::Returned(entry, number) });
            }
            for table in ["moves", "jobs"] {
                connection.execute(&format!("DELETE FROM {table} WHERE job = ?"), [&booking.job])?;
            }
            Ok(changes)
        })
    }
}

/// When, if it is.
fn confirmed(connection: &Connection, booking: &Booking) -> Result<Option<String>> {
    if state(connection)?.0 != booking.rack {
        return Err(Error::rack(
            "the job was planned on another rack",
            text!("name that one with {rack-file=}"),
        ));
    }
    Ok(connection
        .query_row(
            "SELECT confirmed FROM jobs WHERE job = ?",
            [&booking.job],
            |row| row.get(0),
        )
        .optional()?)
}

fn record(connection: &Connection, booking: &Booking, label: &str, change: i64) -> Result<()> {
    connection.execute(
        "UPDATE sheets SET count = count + ? WHERE label = ?",
        params![change, label],
    )?;
    connection.execute(
        "INSERT INTO moves SELECT ?, id, ? FROM sheets WHERE label = ?",
        params![booking.job, change, label],
    )?;
    Ok(())
}

/// Of the old remnants and the new, the largest stay. A job that books none scraps none.
fn book_offcuts(
    connection: &Connection,
    booking: &Booking,
    sheets: &[Sheet],
) -> Result<Vec<Change>> {
    let most = booking.leftovers.most_remnants;
    let remnant = |offcut: &Shape| {
        let bounds = offcut.bounds();
        let form = Form::of(&offcut.transformed(&Transform::shift(-bounds.origin().to_vec2())));
        StockEntry {
            material: booking.material.clone(),
            thickness: booking.thickness,
            width: bounds.width(),
            height: bounds.height(),
            form,
            count: Some(1),
            remnant: true,
            ..StockEntry::default()
        }
    };
    let new = (1..).zip(sheets).flat_map(|(number, sheet)| {
        sheet.offcuts.iter().flat_map(move |offcut| {
            std::iter::repeat_n((remnant(offcut), Some(number)), sheet.repeat.min(most))
        })
    });
    let old = entries(connection)?
        .into_iter()
        .filter(|entry| entry.remnant && entry.is_of(&booking.material, booking.thickness));
    let mut all: Vec<_> = old.map(|entry| (entry, None)).chain(new).collect();
    all.sort_by_cached_key(|(entry, _)| !entry.area().to_bits());
    let surplus = all.split_off(most.min(all.len()));
    let mut changes = Vec::new();
    let mut labels = Labels::of(connection)?;
    for (entry, number) in all
        .into_iter()
        .filter_map(|(entry, number)| Some((entry, number?)))
    {
        entry.check()?;
        let label = insert(
            connection,
            &mut labels,
            &StockEntry {
                count: Some(0),
                ..entry.clone()
            },
        )?;
        record(connection, booking, &label, 1)?;
        changes.push(Change::Booked(StockEntry { label, ..entry }, number));
    }
    for (entry, _) in surplus
        .into_iter()
        .filter(|(_, number)| number.is_none())
        .rev()
        .take(changes.len())
    {
        record(
            connection,
            booking,
            &entry.label,
            -(entry.count.unwrap_or(0) as i64),
        )?;
        changes.push(Change::Scrapped(entry));
    }
    Ok(changes)
}
