//! The order book: what each order has planned, cut and still owed.

use std::collections::BTreeSet;

use rusqlite::{Connection, Params, Row, params, params_from_iter};
use serde::Serialize;

use super::database::Rack;
use super::lines::{Plate, Touched, describe, line_id, stored_part};
use crate::error::{Error, Result};
use crate::model::{Date, OrderLine, Part};
use crate::spelling::folded;

/// In SQL, whether a line has pieces that are planned or wait.
pub(super) const IS_OPEN: &str = "(planned > 0 OR (cut < quantity AND NOT is_cancelled))";
/// A search has at most so many words.
const MOST_WORDS: usize = 20;

#[derive(Clone, Debug, Serialize)]
pub struct BookedOrder {
    /// Its place in the book, which is never given twice.
    pub id: i64,
    pub customer: String,
    pub number: String,
    /// The earliest of the lines that are still owed, or else of all.
    pub due: Option<Date>,
    #[serde(flatten)]
    pub counts: Counts,
    pub lines: Vec<BookedLine>,
}

#[derive(Clone, Debug, Serialize)]
pub struct BookedLine {
    pub id: i64,
    pub name: String,
    pub material: String,
    pub thickness: f64,
    pub due: Option<Date>,
    pub is_cancelled: bool,
    #[serde(flatten)]
    pub counts: Counts,
}

/// Of pieces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Counts {
    pub ordered: usize,
    /// Without the scrapped ones.
    pub cut: usize,
    pub scrapped: usize,
    /// On sheets that are not confirmed yet.
    pub planned: usize,
    /// Neither cut nor planned.
    pub waiting: usize,
    /// Planned or waiting.
    pub owed: usize,
}

impl Counts {
    fn add(&mut self, other: Self) {
        self.ordered += other.ordered;
        self.cut += other.cut;
        self.scrapped += other.scrapped;
        self.planned += other.planned;
        self.waiting += other.waiting;
        self.owed += other.owed;
    }
}

impl BookedOrder {
    /// With no line's own values.
    pub fn heading(&self) -> OrderLine {
        OrderLine {
            customer: self.customer.clone(),
            number: self.number.clone(),
            ..OrderLine::default()
        }
    }
}

impl Rack {
    /// Those that have each word of `search` in their customer, their number or a part's name. The most urgent come first.
    pub fn orders(&self, search: &str, with_finished: bool) -> Result<Vec<BookedOrder>> {
        let search = folded(search);
        let words: Vec<_> = search.split_whitespace().take(MOST_WORDS).collect();
        let has_line = |condition: &str| {
            format!("EXISTS (SELECT * FROM lines WHERE of_order = orders.id AND {condition})")
        };
        let has_word = |number| {
            format!(
                "(instr(key, ?{number}) OR {})",
                has_line(&format!("instr(name_key, ?{number})"))
            )
        };
        let mut conditions: Vec<_> = (1..=words.len()).map(has_word).collect();
        conditions.push(if with_finished {
            "true".into()
        } else {
            has_line(IS_OPEN)
        });
        let mut orders = orders_where(
            &self.connection,
            &conditions.join(" AND "),
            params_from_iter(words),
        )?;
        orders.sort_by_cached_key(|order| match order.counts.owed {
            0 => (true, false, None, -order.id),
            _ => (false, order.due.is_none(), order.due, order.id),
        });
        Ok(orders)
    }

    /// By its number, its customer, or its place in the book as in `#12`.
    pub fn order(&self, name: &str) -> Result<BookedOrder> {
        let mut found = orders_named(&self.connection, name)?;
        if found.len() > 1 {
            let each = found.iter().take(MOST_WORDS);
            let each: Vec<_> = each
                .map(|own| format!("#{} for {}", own.id, own.heading().worded_order()))
                .collect();
            return Err(Error::rack(
                format!("{name:?} could be any of {} orders", found.len()),
                format!("name one by its place in the book: {}", each.join(", ")),
            ));
        }
        Ok(found.remove(0))
    }

    /// Puts parts into the book, where they wait for a nest, and returns their lines. A line that it has gets the part's
    /// quantity and date.
    pub fn enter(&mut self, parts: &[(Plate, &Part)]) -> Result<BTreeSet<i64>> {
        self.change(|connection| {
            let mut touched = Touched::default();
            let mut lines = BTreeSet::new();
            for &(plate, part) in parts {
                let line = line_id(connection, plate, part)?;
                let query = "SELECT cut + planned > 0 FROM lines WHERE id = ?";
                let is_begun = connection.query_row(query, [line], |row| row.get(0))?;
                if is_begun {
                    check_same_shape(&stored_part(connection, line)?, part)?;
                }
                describe(connection, line, part)?;
                lines.insert(line);
                touched.add(line);
            }
            touched.recount(connection)?;
            Ok(lines)
        })
    }

    /// Those that these lines are of.
    pub fn orders_with(&self, lines: &BTreeSet<i64>) -> Result<Vec<BookedOrder>> {
        orders_where(
            &self.connection,
            "orders.id IN (SELECT of_order FROM lines WHERE lines.id IN (SELECT value FROM json_each(?)))",
            [serde_json::Value::from_iter(lines.iter().copied()).to_string()],
        )
    }

    /// The pieces of these lines that wait are no more wanted, or are so again. Planned pieces stay planned.
    pub fn cancel(&mut self, lines: &[i64], is_cancelled: bool) -> Result<()> {
        self.change(|connection| {
            let mut update =
                connection.prepare("UPDATE lines SET is_cancelled = ? WHERE id = ?")?;
            for line in lines {
                update.execute(params![is_cancelled, line])?;
            }
            Ok(())
        })
    }
}

/// Refuses a `part` whose line has pieces of another shape cut or planned.
pub fn check_same_shape(booked: &Part, part: &Part) -> Result<()> {
    if booked.looks_like(part) {
        return Ok(());
    }
    let order = part
        .line
        .as_ref()
        .map(OrderLine::worded_order)
        .unwrap_or_default();
    Err(Error::rack(
        format!(
            "order {order} has pieces of {:?} cut or planned, and those have another shape",
            part.name()
        ),
        "give the new part another name, and cancel the old one if it is not wanted",
    ))
}

/// At least one.
pub(super) fn orders_named(connection: &Connection, name: &str) -> Result<Vec<BookedOrder>> {
    let place = name
        .strip_prefix('#')
        .and_then(|number| number.parse::<i64>().ok());
    let by_place = orders_where(connection, "orders.id = ?", [place])?;
    if !by_place.is_empty() {
        return Ok(by_place);
    }
    // A key has the customer, a line break and the number.
    for condition in [
        "instr(key || char(10), char(10) || ?1 || char(10))",
        "instr(key, ?1 || char(10)) = 1",
    ] {
        let found = orders_where(connection, condition, [folded(name.trim())])?;
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Err(Error::rack(
        format!("the book has no order {name:?}"),
        "give its number or its customer, as the list of orders has them",
    ))
}

/// Those for which an SQL condition holds, each with all its lines.
pub(super) fn orders_where(
    connection: &Connection,
    condition: &str,
    values: impl Params,
) -> Result<Vec<BookedOrder>> {
    let mut query = connection.prepare(&format!(
        "WITH chosen AS MATERIALIZED (SELECT id, customer, number FROM orders WHERE {condition} ORDER BY id)
         SELECT chosen.*, lines.id, name, material, thickness, due, is_cancelled, quantity, cut, scrapped, planned
         FROM chosen CROSS JOIN lines ON of_order = chosen.id"
    ))?;
    let mut rows = query.query(values)?;
    let mut orders: Vec<BookedOrder> = Vec::new();
    while let Some(row) = rows.next()? {
        let id = row.get(0)?;
        let line = line(row)?;
        match orders.last_mut().filter(|last| last.id == id) {
            Some(order) => order.lines.push(line),
            None => orders.push(BookedOrder {
                id,
                customer: row.get(1)?,
                number: row.get(2)?,
                due: None,
                counts: Counts::default(),
                lines: vec![line],
            }),
        }
    }
    for order in &mut orders {
        order.lines.sort_by_key(|line| line.id);
        order
            .lines
            .iter()
            .for_each(|line| order.counts.add(line.counts));
        let owed = order
            .lines
            .iter()
            .filter(|line| line.counts.owed > 0 || order.counts.owed == 0);
        order.due = owed.filter_map(|line| line.due).min();
    }
    Ok(orders)
}

/// From the columns of [`orders_where`].
fn line(row: &Row) -> rusqlite::Result<BookedLine> {
    let count = |column: usize| row.get::<_, u32>(column).map(|count| count as usize);
    let is_cancelled = row.get(8)?;
    let [ordered, cut, scrapped, planned] = [count(9)?, count(10)?, count(11)?, count(12)?];
    let waiting = if is_cancelled {
        0
    } else {
        ordered.saturating_sub(cut + planned)
    };
    Ok(BookedLine {
        id: row.get(3)?,
        name: row.get(4)?,
        material: row.get(5)?,
        thickness: row.get(6)?,
        due: row
            .get_ref(7)?
            .as_str()
            .ok()
            .and_then(|due| due.parse().ok()),
        is_cancelled,
        counts: Counts {
            ordered,
            cut,
            scrapped,
            planned,
            waiting,
            owed: planned + waiting,
        },
    })
}
