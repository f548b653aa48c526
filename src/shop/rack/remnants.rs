//! Puts the offcuts of confirmed sheets on the rack, under labels that last through an undo.

use rusqlite::{Connection, OptionalExtension, params};

use super::changes::{Change, record};
use super::confirmations::{RackJob, Runs};
use super::database::{StockEntry, entries, form_text, held, insert};
use super::labels::Labels;
use crate::error::{Error, Result};
use crate::geometry::{Shape, Transform};
use crate::model::Form;
use crate::settings::Booking;

/// One piece that a sheet leaves.
#[derive(Clone)]
struct Offcut {
    entry: StockEntry,
    confirmation: i64,
    sheet: u32,
    /// Among the sheet's offcuts.
    place: u32,
    /// 0 where every run leaves one with the same label.
    run: u32,
}

/// Takes off the rack the offcuts of other jobs that these sheets have cut into. `cut` has each confirmation's id.
pub(super) fn spoil(
    connection: &Connection,
    job: &RackJob,
    cut: &[(i64, Runs)],
) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    for &(id, runs) in cut {
        for label in &job.sheet(runs.sheet)?.spoils {
            connection.execute("INSERT INTO spoilt VALUES (?, ?)", params![id, label])?;
            changes.extend(take_if_spoilt(connection, label)?);
        }
    }
    Ok(changes)
}

/// The job that cuts into an offcut may be confirmed before the one that leaves it, or after.
fn take_if_spoilt(connection: &Connection, label: &str) -> Result<Option<Change>> {
    let query = "SELECT confirmation FROM spoilt JOIN sheets USING (label) WHERE label = ? AND count > 0
        AND NOT EXISTS (SELECT * FROM moves WHERE moves.confirmation = spoilt.confirmation AND moves.sheet = sheets.id)";
    let Some(confirmation) = connection
        .query_row(query, [label], |row| row.get(0))
        .optional()?
    else {
        return Ok(None);
    };
    record(connection, confirmation, label, -1)?;
    Ok(Some(Change::Taken(held(connection, label)?, 1)))
}

/// Of the old remnants and the new, the largest stay. A job that books none scraps none.
pub(super) fn book(
    connection: &Connection,
    job: &RackJob,
    cut: &[(i64, Runs)],
) -> Result<Vec<Change>> {
    let booking = job.booking;
    let most = booking.leftovers.most_remnants;
    let mut old = entries(connection)?;
    old.retain(|entry| entry.remnant && entry.is_of(&booking.material, booking.thickness));
    let mut new = offcuts(job, cut)?;
    let larger_first = |entry: &StockEntry| !entry.area().to_bits();
    old.sort_by_cached_key(larger_first);
    new.sort_by_cached_key(|offcut| larger_first(&offcut.entry));
    let mut labels = Labels::of(connection)?;
    let mut changes = Vec::new();
    let mut held_in_all = old.len();
    for offcut in new {
        let is_another = !changes.iter().any(
            |own| matches!(own, Change::Booked(entry, _) if entry.label == offcut.entry.label),
        ) && !old.iter().any(|entry| entry.label == offcut.entry.label);
        if is_another && held_in_all >= most {
            let Some(smallest) = old.pop_if(|entry| entry.area() < offcut.entry.area()) else {
                continue;
            };
            record(
                connection,
                offcut.confirmation,
                &smallest.label,
                -(smallest.count.unwrap_or(0) as i64),
            )?;
            changes.push(Change::Scrapped(smallest));
        } else if is_another {
            held_in_all += 1;
        }
        let label = shelve(connection, &mut labels, job, &offcut)?;
        record(connection, offcut.confirmation, &label, 1)?;
        let spoilt = take_if_spoilt(connection, &label)?;
        changes.push(Change::Booked(
            StockEntry {
                label,
                ..offcut.entry
            },
            offcut.sheet,
        ));
        changes.extend(spoilt);
    }
    Ok(changes)
}

fn offcuts(job: &RackJob, cut: &[(i64, Runs)]) -> Result<Vec<Offcut>> {
    let mut all = Vec::new();
    for &(confirmation, runs) in cut {
        let sheet = job.sheet(runs.sheet)?;
        for (place, shape) in sheet.offcuts.iter().enumerate() {
            let label = sheet.offcut_labels.get(place);
            let entry = StockEntry {
                label: label.cloned().unwrap_or_default(),
                ..remnant(shape, job.booking)
            };
            let each = (runs.first..=runs.last).take(job.booking.leftovers.most_remnants);
            all.extend(each.map(|run| Offcut {
                entry: entry.clone(),
                confirmation,
                sheet: runs.sheet,
                place: place as u32,
                run: if label.is_some() { 0 } else { run },
            }));
        }
    }
    Ok(all)
}

fn remnant(offcut: &Shape, booking: &Booking) -> StockEntry {
    let bounds = offcut.bounds();
    StockEntry {
        material: booking.material.clone(),
        thickness: booking.thickness,
        width: bounds.width(),
        height: bounds.height(),
        form: Form::of(&offcut.transformed(&Transform::shift(-bounds.origin().to_vec2()))),
        count: Some(1),
        remnant: true,
        ..StockEntry::default()
    }
}

/// The label of the offcut's row, which is made if no earlier confirmation has left one.
fn shelve(
    connection: &Connection,
    labels: &mut Labels,
    job: &RackJob,
    offcut: &Offcut,
) -> Result<String> {
    let entry = &offcut.entry;
    entry.check()?;
    let query = "SELECT label FROM origins JOIN sheets ON id = stock WHERE job = ? AND sheet = ? AND place = ? AND run = ? AND ?5 IN ('', label)";
    let origin = params![
        job.booking.job,
        offcut.sheet,
        offcut.place,
        offcut.run,
        entry.label
    ];
    if let Some(label) = connection
        .query_row(query, origin, |row| row.get::<_, String>(0))
        .optional()?
    {
        // The nest may have been changed by hand since.
        connection.execute(
            "UPDATE sheets SET width = ?, height = ?, form = ? WHERE label = ? AND count = 0",
            params![entry.width, entry.height, form_text(&entry.form)?, label],
        )?;
        return Ok(label);
    }
    if labels.find(connection, &entry.label)?.is_some() {
        return Err(Error::rack(
            format!("the label {} of its offcut is taken", entry.label),
            "plan the job again, which gives it another",
        ));
    }
    let empty = StockEntry {
        count: Some(0),
        ..entry.clone()
    };
    let label = insert(connection, labels, &empty)?;
    connection.execute(
        "INSERT INTO origins SELECT id, ?, ?, ?, ?, ?, date('now', 'localtime') FROM sheets WHERE label = ?",
        params![job.booking.job, job.name, offcut.sheet, offcut.place, offcut.run, label],
    )?;
    Ok(label)
}
