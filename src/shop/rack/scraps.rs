//! Pieces of confirmed sheets that are no good, and so wait to be cut again.

use rusqlite::{Connection, Params, params};
use serde::{Deserialize, Serialize};

use super::changes::Change;
use super::confirmations::{Confirmation, RackJob, Which};
use super::database::Rack;
use super::lines::{Touched, find_line, line_id, stored_part};
use crate::error::{Error, Result};
use crate::model::{OrderLine, Part, Placement, Rotations};

/// All three count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub sheet: u32,
    pub run: u32,
    /// As on its label.
    pub number: u32,
}

impl Rack {
    pub fn scrap(&mut self, job: &RackJob, pieces: &[Piece]) -> Result<Vec<Change>> {
        self.change_pieces(job, pieces, scrap)
    }

    /// Takes that back.
    pub fn keep(&mut self, job: &RackJob, pieces: &[Piece]) -> Result<Vec<Change>> {
        self.change_pieces(job, pieces, keep)
    }

    /// Scraps so many of a line's cut pieces, whichever sheets they are from, or with `undo` takes that back.
    pub fn scrap_of_line(&mut self, line: i64, count: u32, undo: bool) -> Result<()> {
        // Such a piece has the sheet 0, and goes with the latest confirmation that has a good one left.
        let scrap = "INSERT INTO scraps
            SELECT confirmation, 0, 0, (SELECT coalesce(max(rowid), 0) + 1 FROM scraps), ?1, false FROM counted
            WHERE line = ?1 GROUP BY confirmation
            HAVING sum(count) > (SELECT count(*) FROM scraps WHERE line = ?1 AND scraps.confirmation = counted.confirmation)
            ORDER BY confirmation DESC LIMIT 1";
        let keep = "DELETE FROM scraps WHERE rowid = (SELECT max(rowid) FROM scraps WHERE line = ?1 AND sheet = 0)";
        self.change(|connection| {
            let mut statement = connection.prepare(if undo { keep } else { scrap })?;
            for done in 0..count {
                if statement.execute([line])? == 0 {
                    let state = if undo {
                        "were scrapped with no sheet named"
                    } else {
                        "are cut and good"
                    };
                    return Err(Error::rack(
                        format!("only {done} of these pieces {state}"),
                        "nothing was changed",
                    ));
                }
            }
            let mut touched = Touched::default();
            touched.add(line);
            touched.recount(connection)
        })
    }

    fn change_pieces(
        &mut self,
        job: &RackJob,
        pieces: &[Piece],
        change: fn(&Connection, &RackJob, Piece, &mut Touched) -> Result<Change>,
    ) -> Result<Vec<Change>> {
        self.change(|connection| {
            let mut touched = Touched::default();
            let changes = pieces
                .iter()
                .map(|piece| change(connection, job, *piece, &mut touched));
            let changes = changes.collect::<Result<_>>()?;
            touched.recount(connection).map(|()| changes)
        })
    }
}

/// A piece, as its job and the rack have it.
struct Found<'a> {
    confirmation: i64,
    part: &'a Part,
    placement: &'a Placement,
    /// For the operator.
    name: String,
}

fn find<'a>(connection: &Connection, job: &RackJob<'a>, piece: Piece) -> Result<Found<'a>> {
    let sheet = job.sheet(piece.sheet)?;
    let which = Which {
        sheet: Some(piece.sheet),
        run: (sheet.repeat > 1 || piece.run != 1).then_some(piece.run),
    };
    job.check(which)?;
    let place =
        (0..sheet.placements.len()).find(|&i| sheet.piece_number(i) == piece.number as usize);
    let placement = place.map(|place| &sheet.placements[place]);
    let Some((placement, part)) = placement.and_then(|at| Some((at, job.part(&at.part)?))) else {
        return Err(Error::rack(
            format!("sheet {} has no piece {}", piece.sheet, piece.number),
            "its picture has the numbers of its pieces",
        ));
    };
    let has_it = |own: &Confirmation| {
        own.runs.is_none_or(|runs| {
            runs.sheet == piece.sheet && (runs.first..=runs.last).contains(&piece.run)
        })
    };
    let confirmation = job.confirmations(connection)?.into_iter().find(has_it);
    let confirmation = confirmation.ok_or_else(|| {
        Error::rack(
            format!("{} is not confirmed as cut", which.worded()),
            "if it is cut, confirm it first; a piece of an earlier nest is scrapped in its order",
        )
    })?;
    Ok(Found {
        confirmation: confirmation.number,
        part,
        placement,
        name: format!(
            "{}, piece {} of {}",
            part.name(),
            piece.number,
            which.worded()
        ),
    })
}

pub(super) fn scrap(
    connection: &Connection,
    job: &RackJob,
    piece: Piece,
    touched: &mut Touched,
) -> Result<Change> {
    let found = find(connection, job, piece)?;
    let is_extra = !found.part.is_ordered();
    let line = if is_extra {
        order_again(connection, job, &found)?
    } else {
        line_id(connection, job.booking, found.part)?
    };
    let insert = "INSERT OR IGNORE INTO scraps VALUES (?, ?, ?, ?, ?, ?)";
    if connection.execute(
        insert,
        params![
            found.confirmation,
            piece.sheet,
            piece.run,
            piece.number,
            line,
            is_extra
        ],
    )? == 0
    {
        return Err(Error::rack(
            format!("{} is scrapped already", found.name),
            "it is cut again only once",
        ));
    }
    touched.add(line);
    Ok(Change::Waits(found.name))
}

/// A piece of no order gets a line in an order of the job's re-cuts, where it counts as ordered and cut.
fn order_again(connection: &Connection, job: &RackJob, found: &Found) -> Result<i64> {
    let mut line = OrderLine {
        number: format!("re-cuts of {}", job.name),
        name: found.part.name().into(),
        quantity: Some(0),
        ..OrderLine::default()
    };
    for number in 2.. {
        match find_line(connection, job.booking.into(), &line)? {
            Some(id) if !stored_part(connection, id)?.looks_like(found.part) => {
                line.name = format!("{} ({number})", found.part.name());
            }
            _ => break,
        }
    }
    // The first release did not store how a part may turn, and it may have a grain.
    let as_placed = [0.0, 180.0].map(|turn| (found.placement.rotation + turn).rem_euclid(360.0));
    let part = Part {
        line: Some(line),
        rotations: found
            .part
            .rotations
            .clone()
            .or(Some(Rotations::Only(as_placed.into()))),
        ..found.part.clone()
    };
    let id = line_id(connection, job.booking, &part)?;
    connection.execute(
        "UPDATE lines SET quantity = quantity + 1, is_cancelled = 0 WHERE id = ?",
        [id],
    )?;
    connection.execute(
        "INSERT INTO counted VALUES (?, ?, 1)",
        [found.confirmation, id],
    )?;
    Ok(id)
}

fn keep(
    connection: &Connection,
    job: &RackJob,
    piece: Piece,
    touched: &mut Touched,
) -> Result<Change> {
    let found = find(connection, job, piece)?;
    let condition = "confirmation = ? AND sheet = ? AND run = ? AND piece = ?";
    let values = params![found.confirmation, piece.sheet, piece.run, piece.number];
    if forget(connection, condition, values, touched)? == 0 {
        return Err(Error::rack(
            format!("{} is not scrapped", found.name),
            "there is nothing to undo",
        ));
    }
    Ok(Change::IsGood(found.name))
}

pub(super) fn forget_all(
    connection: &Connection,
    confirmation: i64,
    touched: &mut Touched,
) -> Result<()> {
    forget(connection, "confirmation = ?", [confirmation], touched).map(drop)
}

/// Takes back those for which an SQL condition holds, and returns how many they are.
fn forget(
    connection: &Connection,
    condition: &str,
    values: impl Params,
    touched: &mut Touched,
) -> Result<usize> {
    let mut delete = connection.prepare(&format!(
        "DELETE FROM scraps WHERE {condition} RETURNING confirmation, line, is_extra"
    ))?;
    let rows = delete.query_map(values, |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?)))?;
    let rows = rows.collect::<rusqlite::Result<Vec<(i64, i64, bool)>>>()?;
    for &(confirmation, line, is_extra) in &rows {
        touched.add(line);
        if is_extra {
            connection.execute(
                "UPDATE lines SET quantity = quantity - 1 WHERE id = ?",
                [line],
            )?;
            connection.execute(
                "DELETE FROM counted WHERE rowid = (SELECT rowid FROM counted WHERE confirmation = ? AND line = ? LIMIT 1)",
                [confirmation, line],
            )?;
        }
    }
    Ok(rows.len())
}
