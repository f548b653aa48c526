//! What a job of the app has put into the order book, so that putting it in again corrects that entry.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::job_folder::JobFolder;
use super::record::Record;
use super::{orders, rack};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::shop::rack::{BookedLine, BookedOrder};

/// A hidden file, which the job's undo leaves alone, as it does the book.
const BOOKED: &str = ".booked.json";

#[derive(Default, Serialize, Deserialize)]
struct Booked {
    /// The job's name then.
    job: String,
    lines: Vec<EnteredLine>,
}

impl Record for Booked {
    const FORMAT: u32 = 1;
}

/// With its names, as its id could be another's in another book.
#[derive(PartialEq, Serialize, Deserialize)]
struct EnteredLine {
    id: i64,
    customer: String,
    number: String,
    name: String,
}

impl EnteredLine {
    fn of(order: &BookedOrder, line: &BookedLine) -> Self {
        Self {
            id: line.id,
            customer: order.customer.clone(),
            number: order.number.clone(),
            name: line.name.clone(),
        }
    }
}

#[derive(Serialize)]
pub struct Entry {
    pub orders: Vec<BookedOrder>,
    /// The lines that the job had entered and no longer has, in their orders, as they were before they were cancelled.
    pub withdrawn: Vec<BookedOrder>,
    pub warnings: Vec<Diagnostic>,
}

impl JobFolder {
    fn booked_file(&self) -> PathBuf {
        self.path.join(BOOKED)
    }

    /// A copy of a job has entered nothing, and one that was only renamed has.
    fn entered_lines(&self) -> Result<Vec<EnteredLine>> {
        let booked = Booked::read(&self.booked_file())?.unwrap_or_default();
        let original = self.path.with_file_name(&booked.job).join(BOOKED);
        let is_copy = booked.job != self.name() && original.exists();
        Ok(if is_copy { Vec::new() } else { booked.lines })
    }

    fn note_as_entered(&self, lines: Vec<EnteredLine>) -> Result<()> {
        let booked = Booked {
            job: self.name(),
            lines,
        };
        booked.save(&self.booked_file())
    }

    /// Lets `move_it` give the job another name, and notes that. Else it would pass for a copy of the next job to have its old one.
    pub(super) fn keeping_entry(&self, move_it: impl FnOnce() -> Result<Self>) -> Result<Self> {
        let lines = self.entered_lines()?;
        let moved = move_it()?;
        if moved.booked_file().exists() {
            // It has moved by now, and until its old name is taken the note holds as it is.
            _ = moved.note_as_entered(lines);
        }
        Ok(moved)
    }

    /// The customer and the number of each order that it has entered.
    pub fn booked_orders(&self) -> Vec<[String; 2]> {
        let lines = self.entered_lines().unwrap_or_default().into_iter();
        let mut orders: Vec<_> = lines.map(|own| [own.customer, own.number]).collect();
        orders.dedup();
        orders
    }

    /// Puts its parts into the book, and cancels what it has put there before and has no more.
    pub fn enter_in_book(&self) -> Result<Entry> {
        let job = self.settled_job(&self.document()?)?;
        let mut warnings = Vec::new();
        let mut earlier = self.entered_lines()?;
        let (orders, ids) = orders::enter_lines(&job, &mut warnings)?;

        earlier.retain(|line| !ids.contains(&line.id));
        let mut rack = rack::open(&job.settings())?;
        let mut withdrawn = rack.orders_with(&earlier.iter().map(|own| own.id).collect())?;
        for order in &mut withdrawn {
            let mut lines = std::mem::take(&mut order.lines);
            lines.retain(|line| {
                !line.is_cancelled && earlier.contains(&EnteredLine::of(order, line))
            });
            order.lines = lines;
        }
        withdrawn.retain(|order| !order.lines.is_empty());
        let cancelled = withdrawn.iter().flat_map(|order| &order.lines);
        rack.cancel(&cancelled.map(|line| line.id).collect::<Vec<_>>(), true)?;
        let lines = orders.iter().flat_map(|order| {
            let own = order.lines.iter().filter(|line| ids.contains(&line.id));
            own.map(|line| EnteredLine::of(order, line))
        });
        self.note_as_entered(lines.collect())?;
        Ok(Entry {
            orders: rack.orders_with(&ids)?,
            withdrawn,
            warnings,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::workspace::Shelf;
    use crate::workspace::record::frozen;

    /// The job "gate", which has entered a line of one order.
    fn entered(shelf: &Path) -> JobFolder {
        let job = JobFolder {
            path: shelf.join("gate"),
        };
        frozen::<Booked>("booked-1.json")
            .save(&job.booked_file())
            .unwrap();
        job
    }

    #[test]
    fn frozen_entry_names_its_order_and_is_not_that_of_a_copy() {
        let shelf = tempfile::tempdir().unwrap();
        let job = entered(shelf.path());
        assert_eq!(job.booked_orders(), [["Acme", "PO-17"]]);
        let copy = JobFolder {
            path: shelf.path().join("gate - Copy"),
        };
        std::fs::create_dir(&copy.path).unwrap();
        std::fs::copy(job.booked_file(), copy.booked_file()).unwrap();
        assert!(copy.booked_orders().is_empty());
    }

    #[test]
    fn renamed_job_keeps_its_entry_when_another_takes_its_old_name() {
        let shelf = tempfile::tempdir().unwrap();
        let first = entered(shelf.path());
        let renamed = Shelf(shelf.path()).rename(&first, "old gate").unwrap();
        entered(shelf.path());
        assert_eq!(renamed.booked_orders(), [["Acme", "PO-17"]]);
    }
}
