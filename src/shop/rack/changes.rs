//! What a confirmation does to the rack and the orders.

use rusqlite::{Connection, params};

use super::confirmations::Runs;
use super::database::StockEntry;
use crate::error::Result;
use crate::words::Ruler;

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Taken(StockEntry, usize),
    /// One offcut, with the number of the sheet that it comes from.
    Booked(StockEntry, u32),
    /// To keep to the limit on remnants.
    Scrapped(StockEntry),
    Returned(StockEntry, usize),
    /// A piece is to be cut again. This and the next have its name.
    Waits(String),
    IsGood(String),
    /// They were confirmed together, and so are taken back together.
    Unconfirmed(Runs),
}

impl Change {
    /// Like ones in a row are told once.
    pub fn all_worded(changes: &[Self], ruler: Ruler) -> Vec<String> {
        let told = |like: &[Self]| match like.len() {
            1 => like[0].worded(ruler),
            times => format!("{} ({times} times)", like[0].worded(ruler)),
        };
        changes.chunk_by(|a, b| a == b).map(told).collect()
    }

    fn worded(&self, ruler: Ruler) -> String {
        let what = |entry: &StockEntry| format!("{}: {}", entry.label, entry.described(ruler));
        match self {
            Self::Taken(entry, count) => format!("took      {count} of {}", what(entry)),
            Self::Returned(entry, count) => format!("put back  {count} of {}", what(entry)),
            Self::Booked(entry, sheet) => {
                format!(
                    "booked    {}. The offcut of sheet {sheet} must bear that label",
                    what(entry)
                )
            }
            Self::Scrapped(entry) => {
                format!("scrapped  {}, the smallest on a full rack", what(entry))
            }
            Self::Waits(piece) => format!(
                "scrapped  {piece}. It waits for the next nest of this material on the rack"
            ),
            Self::IsGood(piece) => format!("kept      {piece}"),
            Self::Unconfirmed(runs) => format!(
                "took back all of {}, as that was one confirmation",
                runs.worded()
            ),
        }
    }
}

/// Changes the count of an entry, in a way that can be undone with the confirmation.
pub(super) fn record(
    connection: &Connection,
    confirmation: i64,
    label: &str,
    change: i64,
) -> Result<()> {
    connection.execute(
        "UPDATE sheets SET count = count + ? WHERE label = ?",
        params![change, label],
    )?;
    connection.execute(
        "INSERT INTO moves SELECT ?, id, ? FROM sheets WHERE label = ?",
        params![confirmation, change, label],
    )?;
    Ok(())
}
