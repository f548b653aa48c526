//! What is on the rack, and changes to it by hand.

use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, OptionalExtension, Row, Transaction, TransactionBehavior, params};
use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

use super::labels::Labels;
use super::schema;
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::model::{Form, SAME_THICKNESS, material_name};
use crate::settings::limits;
use crate::words::{Ruler, count};

/// How long to wait for another process's change.
const PATIENCE: Duration = Duration::from_secs(20);
pub(super) const MOST_SHEETS: usize = 1_000_000;

/// For a job that would use the rack, and names no material or no thickness.
pub fn unsorted() -> Error {
    Error::rack(
        "the rack is sorted by material and thickness",
        text!("{pass} {material=} and {thickness=}"),
    )
}

pub struct Rack {
    pub(super) connection: Connection,
}

/// Sheets that are all alike, or one remnant.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct StockEntry {
    /// Empty until the rack gives it one.
    pub label: String,
    pub material: String,
    pub thickness: f64,
    pub width: f64,
    pub height: f64,
    #[serde(flatten)]
    pub form: Form,
    /// `None` is as many as needed.
    pub count: Option<usize>,
    /// Of one.
    pub price: Option<f64>,
    pub remnant: bool,
    /// Of an offcut: its sheet, its job and the day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<String>,
}

impl StockEntry {
    pub fn area(&self) -> f64 {
        self.form
            .shape(Rect::new(0.0, 0.0, self.width, self.height))
            .area()
    }

    pub fn described(&self, ruler: Ruler) -> String {
        let what = match (self.remnant, self.form.is_plain()) {
            (_, false) => ", shaped",
            (true, _) => ", remnant",
            _ => "",
        };
        ruler.size((self.width, self.height).into()) + what
    }

    pub fn is_of(&self, material: &str, thickness: f64) -> bool {
        self.material == material_name(material)
            && (self.thickness / thickness - 1.0).abs() <= SAME_THICKNESS
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        *self
            == Self {
                label: self.label.clone(),
                count: self.count,
                price: self.price,
                origin: self.origin.clone(),
                ..other.clone()
            }
    }

    pub(super) fn check(&self) -> Result<()> {
        let ranges = [
            ("thickness", self.thickness, limits::THICKNESS),
            ("width", self.width, limits::SHEET_SIDE),
            ("height", self.height, limits::SHEET_SIDE),
            ("price", self.price.unwrap_or(0.0), limits::MONEY),
            (
                "count",
                self.count.unwrap_or(1) as f64,
                1.0..=MOST_SHEETS as f64,
            ),
        ];
        let bounds = Rect::new(0.0, 0.0, self.width, self.height);
        let shape = self.form.shape(bounds);
        match ranges
            .into_iter()
            .find(|(_, value, range)| !range.contains(value))
        {
            Some((name, value, range)) => Err(Error::rack(
                format!("the {name} is {value}"),
                format!("give it from {} to {}", range.start(), range.end()),
            )),
            None if self.material.is_empty() => Err(Error::rack(
                "the material is not given",
                "name it, as in mild-steel",
            )),
            None if [&self.label, &self.material]
                .iter()
                .any(|text| text.contains(char::is_control)) =>
            {
                Err(Error::rack(
                    "the label or material has a line break or a hidden character",
                    "type it again",
                ))
            }
            None if shape.flaw(1e-3).is_some()
                || !bounds.inset(1e-3).contains_rect(shape.bounds()) =>
            {
                Err(Error::rack(
                    "the shape crosses itself, or its width and height",
                    "add the remnant from its drawing",
                ))
            }
            None => Ok(()),
        }
    }
}

/// The start of a query whose rows [`entry`] reads.
const ENTRIES: &str = "SELECT sheets.*, 'sheet ' || sheet || ' of ' || name || ', ' || day AS origin FROM sheets LEFT JOIN origins ON stock = id";

fn entry(row: &Row) -> rusqlite::Result<StockEntry> {
    let damaged = |cause: serde_json::Error| rusqlite::Error::ToSqlConversionFailure(cause.into());
    Ok(StockEntry {
        label: row.get("label")?,
        material: row.get::<_, String>("material")?.nfc().collect(),
        thickness: row.get("thickness")?,
        width: row.get("width")?,
        height: row.get("height")?,
        form: serde_json::from_str(&row.get::<_, String>("form")?).map_err(damaged)?,
        count: row
            .get::<_, Option<u32>>("count")?
            .map(|count| count as usize),
        price: row.get("price")?,
        remnant: row.get("is_remnant")?,
        origin: row.get("origin")?,
    })
}

impl Rack {
    /// Makes the file if there is none.
    pub fn open(path: &Path) -> Result<Self> {
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .map_err(|cause| Error::cannot_write(path, &cause))?;
        // SQLite gives some bare names a meaning of their own.
        let file = std::path::absolute(path).map_err(|cause| Error::cannot_read(path, &cause))?;
        Connection::open(file)
            .map_err(Error::from)
            .and_then(Self::on)
            .map_err(|error| error.within(path.display()))
    }

    pub fn in_memory() -> Result<Self> {
        Self::on(Connection::open_in_memory()?)
    }

    fn on(mut connection: Connection) -> Result<Self> {
        connection.busy_timeout(PATIENCE)?;
        schema::migrate(&mut connection)?;
        Ok(Self { connection })
    }

    /// Its own id, and a number that every change raises.
    pub fn state(&self) -> Result<(String, i64)> {
        state(&self.connection)
    }

    /// By material and thickness, whole sheets first.
    pub fn entries(&self) -> Result<Vec<StockEntry>> {
        entries(&self.connection)
    }

    /// Makes all of a change or none of it, while no other process can make any.
    pub(super) fn change<T>(
        &mut self,
        change: impl FnOnce(&Transaction) -> Result<T>,
    ) -> Result<T> {
        let transaction = self
            .connection
            .transaction_with_behavior(TransactionBehavior::Immediate)?;
        let result = change(&transaction)?;
        transaction.execute("UPDATE rack SET revision = revision + 1", [])?;
        transaction.commit()?;
        Ok(result)
    }

    /// Takes off so many, or all. Returns the entry as it is afterwards.
    pub fn remove(&mut self, label: &str, number: Option<usize>) -> Result<StockEntry> {
        self.change(|transaction| {
            let old = held(transaction, label)?;
            let left = match (old.count, number) {
                (Some(0), _) => None,
                (Some(held), Some(number)) => held.checked_sub(number),
                (None, Some(_)) => {
                    return Err(Error::rack(
                        format!("{} is in endless supply", old.label),
                        text!("leave out {@count} to take it off the rack"),
                    ));
                }
                (_, None) => Some(0),
            };
            let too_few = || {
                Error::rack(
                    format!(
                        "the rack holds {} of {}",
                        count(old.count.unwrap_or(0), "sheet"),
                        old.label
                    ),
                    text!("see {cli:`kerfline stock list`}{app:the page Rack}"),
                )
            };
            transaction.execute(
                "UPDATE sheets SET count = ? WHERE label = ?",
                params![left.ok_or_else(too_few)? as i64, old.label],
            )?;
            held(transaction, label)
        })
    }
}

pub(super) fn state(connection: &Connection) -> Result<(String, i64)> {
    Ok(
        connection.query_row("SELECT id, revision FROM rack", [], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })?,
    )
}

pub(super) fn entries(connection: &Connection) -> Result<Vec<StockEntry>> {
    let mut query = connection.prepare(&format!(
        "{ENTRIES} WHERE count IS NOT 0 ORDER BY material, thickness, is_remnant, id"
    ))?;
    Ok(query
        .query_map([], entry)?
        .collect::<rusqlite::Result<_>>()?)
}

/// Even if none of it is left.
pub(super) fn held(connection: &Connection, label: &str) -> Result<StockEntry> {
    let row =
        |label: &str| connection.query_row(&format!("{ENTRIES} WHERE label = ?"), [label], entry);
    if let Some(entry) = row(label).optional()? {
        return Ok(entry);
    }
    let unknown = || {
        Error::rack(
            format!("the rack has nothing labelled {label:?}"),
            text!("see {cli:`kerfline stock list`}{app:the page Rack}"),
        )
    };
    let stored = Labels::of(connection)?
        .find(connection, label)?
        .ok_or_else(unknown)?;
    Ok(row(&stored)?)
}

/// As it is stored.
pub(super) fn form_text(form: &Form) -> Result<String> {
    serde_json::to_string(form).map_err(|cause| Error::failed_check(cause.to_string()))
}

/// Returns its label. One that it brings must be free.
pub(super) fn insert(
    connection: &Connection,
    labels: &mut Labels,
    new: &StockEntry,
) -> Result<String> {
    let form = form_text(&new.form)?;
    connection.execute(
        "INSERT INTO sheets (material, thickness, width, height, form, count, price, is_remnant) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        params![new.material, new.thickness, new.width, new.height, form, new.count.map(|count| count as i64), new.price, new.remnant],
    )?;
    let id = connection.last_insert_rowid();
    let letter = if new.remnant { 'R' } else { 'S' };
    let label = if new.label.is_empty() {
        labels.next(connection, letter, id)?
    } else {
        new.label.clone()
    };
    labels.note(&label);
    connection.execute(
        "UPDATE sheets SET label = ? WHERE id = ?",
        params![label, id],
    )?;
    Ok(label)
}
