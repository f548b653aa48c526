//! Writes the lines of orders, and keeps their counts. No line ever has more pieces cut or planned than were ordered.

use std::collections::BTreeSet;

use rusqlite::{Connection, OptionalExtension, Params, params};

use super::plans::planned_in;
use crate::error::{Error, Result};
use crate::model::{OrderLine, Part, SAME_THICKNESS};
use crate::settings::{Booking, LoweredLine};
use crate::spelling::folded;

/// What a line's pieces are cut from.
#[derive(Clone, Copy)]
pub struct Plate<'a> {
    pub material: &'a str,
    pub thickness: f64,
}

impl<'a> From<&'a Booking> for Plate<'a> {
    fn from(booking: &'a Booking) -> Self {
        Self {
            material: &booking.material,
            thickness: booking.thickness,
        }
    }
}

/// The lines whose pieces a change has touched.
#[derive(Default)]
pub(super) struct Touched(BTreeSet<i64>);

impl Touched {
    pub fn add(&mut self, line: i64) {
        self.0.insert(line);
    }

    /// Runs a statement that gives lines.
    pub fn add_selected(
        &mut self,
        connection: &Connection,
        statement: &str,
        values: impl Params,
    ) -> Result<()> {
        let mut query = connection.prepare(statement)?;
        for line in query.query_map(values, |row| row.get(0))? {
            self.add(line?);
        }
        Ok(())
    }

    /// Brings their counts up to date, and refuses the change if a piece would be cut or counted twice. A line that was
    /// only there for a scrapped piece goes with that.
    pub fn recount(self, connection: &Connection) -> Result<()> {
        let mut update = connection.prepare(
            "UPDATE lines SET
                cut = (SELECT coalesce(sum(count), 0) FROM counted WHERE line = ?1) - (SELECT count(*) FROM scraps WHERE line = ?1),
                scrapped = (SELECT count(*) FROM scraps WHERE line = ?1),
                planned = (SELECT coalesce(sum(count * runs_left), 0) FROM planned JOIN plans ON plans.id = plan
                           WHERE line = ?1 AND NOT is_released)
             WHERE id = ?1 RETURNING cut + planned > quantity, cut < 0",
        )?;
        for line in self.0 {
            let (has_too_many, has_too_few): (bool, bool) =
                update.query_row([line], |row| row.try_into())?;
            if has_too_few {
                return Err(Error::rack(
                    "all the cut pieces of that part are scrapped already",
                    "each is cut again only once",
                ));
            }
            if has_too_many {
                return Err(too_many(connection, line)?);
            }
            let order: Option<i64> = connection
                .query_row(
                    "DELETE FROM lines WHERE id = ?1 AND quantity = 0 RETURNING of_order",
                    [line],
                    |row| row.get(0),
                )
                .optional()?;
            if let Some(order) = order {
                connection.execute("DELETE FROM shapes WHERE line = ?", [line])?;
                connection.execute("DELETE FROM planned WHERE line = ?", [line])?;
                connection.execute("DELETE FROM orders WHERE id = ?1 AND NOT EXISTS (SELECT * FROM lines WHERE of_order = ?1)", [order])?;
            }
        }
        Ok(())
    }
}

/// With only its name and its order.
pub(super) fn named_line(connection: &Connection, line: i64) -> Result<OrderLine> {
    let query = "SELECT customer, number, name FROM lines JOIN orders ON orders.id = of_order WHERE lines.id = ?";
    Ok(connection.query_row(query, [line], |row| {
        Ok(OrderLine {
            customer: row.get(0)?,
            number: row.get(1)?,
            name: row.get(2)?,
            ..OrderLine::default()
        })
    })?)
}

fn too_many(connection: &Connection, line: i64) -> Result<Error> {
    let query = "SELECT quantity, cut, planned FROM lines WHERE id = ?";
    let (ordered, cut, planned): (i64, i64, i64) =
        connection.query_row(query, [line], |row| row.try_into())?;
    let named = named_line(connection, line)?;
    let message = format!(
        "order {} wants {ordered} of {:?}, and would then have {cut} cut and {planned} planned",
        named.worded_order(),
        named.name
    );
    let help = match &planned_in(connection, line, &[])?[..] {
        [] => "another job has cut those pieces: nest this one again, or undo the other".into(),
        plans => format!(
            "they are planned in {}: give up a plan that is not to be cut, or nest again",
            plans.join(" and ")
        ),
    };
    Ok(Error::rack(message, help))
}

fn line_of(part: &Part) -> Result<&OrderLine> {
    let line = part.line.as_ref();
    line.ok_or_else(|| Error::failed_check("a part of no order is counted"))
}

pub(super) fn find_line(
    connection: &Connection,
    plate: Plate,
    line: &OrderLine,
) -> Result<Option<i64>> {
    let mut query = connection.prepare(
        "SELECT lines.id FROM orders JOIN lines ON of_order = orders.id
         WHERE key = ? AND name_key = ? AND material = ? AND abs(thickness / ? - 1) <= ?",
    )?;
    let values = params![
        line.order_key(),
        folded(&line.name),
        plate.material,
        plate.thickness,
        SAME_THICKNESS
    ];
    Ok(query.query_row(values, |row| row.get(0)).optional()?)
}

/// That of a part's line, which is made if the book does not have it.
pub(super) fn line_id<'a>(
    connection: &Connection,
    plate: impl Into<Plate<'a>>,
    part: &Part,
) -> Result<i64> {
    let plate = plate.into();
    let line = line_of(part)?;
    if let Some(id) = find_line(connection, plate, line)? {
        return Ok(id);
    }
    let key = line.order_key();
    connection
        .prepare("INSERT INTO orders (key, customer, number) SELECT ?1, ?2, ?3 WHERE NOT EXISTS (SELECT * FROM orders WHERE key = ?1)")?
        .execute(params![key, line.customer, line.number])?;
    connection
        .prepare("INSERT INTO lines (of_order, name, name_key, material, thickness) SELECT id, ?, ?, ?, ? FROM orders WHERE key = ?")?
        .execute(params![line.name, folded(&line.name), plate.material, plate.thickness, key])?;
    let id = connection.last_insert_rowid();
    describe(connection, id, part)?;
    Ok(id)
}

/// Gives a line the quantity, the date and the drawing that the part has. One that was cancelled is wanted again.
pub(super) fn describe(connection: &Connection, id: i64, part: &Part) -> Result<()> {
    let line = line_of(part)?;
    let quantity = line.quantity.unwrap_or(0) as i64;
    connection
        .prepare("UPDATE lines SET quantity = ?, due = ?, is_cancelled = 0 WHERE id = ?")?
        .execute(params![quantity, line.due.map(String::from), id])?;
    let bare = Part {
        label: None,
        line: None,
        ..part.clone()
    };
    let text =
        serde_json::to_string(&bare).map_err(|cause| Error::failed_check(cause.to_string()))?;
    connection
        .prepare("INSERT OR REPLACE INTO shapes VALUES (?, ?)")?
        .execute(params![id, text])?;
    Ok(())
}

/// Gives a line a lower quantity, but none under what it has cut and planned. Returns it, if the book has it.
pub(super) fn lower(connection: &Connection, lowered: &LoweredLine) -> Result<Option<i64>> {
    let plate = Plate {
        material: &lowered.material,
        thickness: lowered.thickness,
    };
    let id = find_line(connection, plate, &lowered.line)?;
    if let Some((id, quantity)) = id.zip(lowered.line.quantity) {
        connection.execute(
            "UPDATE lines SET quantity = min(quantity, max(?, cut + planned)) WHERE id = ?",
            params![quantity as i64, id],
        )?;
    }
    Ok(id)
}

pub(super) fn stored_part(connection: &Connection, line: i64) -> Result<Part> {
    let text: String =
        connection.query_row("SELECT part FROM shapes WHERE line = ?", [line], |row| {
            row.get(0)
        })?;
    serde_json::from_str(&text).map_err(|cause| {
        Error::rack(
            format!("a part in the order book is damaged: {cause}"),
            "cancel it, and order it again",
        )
    })
}
