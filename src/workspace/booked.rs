//! What a job of the app has put into the order book, so that putting it in again corrects that entry.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::job_folder::JobFolder;
use super::{files, orders, rack};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::shop::rack::{BookedLine, BookedOrder};
use crate::{input, pipeline};

/// A hidden file, which the job's undo leaves alone, as it does the book.
const BOOKED: &str = ".booked.json";

#[derive(Default, Serialize, Deserialize)]
struct Booked {
    /// The job's name then.
    job: String,
    lines: Vec<EnteredLine>,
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
    fn entered_lines(&self) -> Vec<EnteredLine> {
        let bytes = input::read(&self.booked_file()).unwrap_or_default();
        let booked: Booked = serde_json::from_slice(&bytes).unwrap_or_default();
        let original = self.path.with_file_name(&booked.job).join(BOOKED);
        let is_copy = booked.job != self.name() && original.exists();
        if is_copy { Vec::new() } else { booked.lines }
    }

    /// The customer and the number of each order that it has entered.
    pub fn booked_orders(&self) -> Vec<[String; 2]> {
        let lines = self.entered_lines().into_iter();
        let mut orders: Vec<_> = lines.map(|own| [own.customer, own.number]).collect();
        orders.dedup();
        orders
    }

    /// Puts its parts into the book, and cancels what it has put there before and has no more.
    pub fn enter_in_book(&self) -> Result<Entry> {
        let job = self.settled_job(&self.document()?)?;
        let mut warnings = Vec::new();
        let (orders, ids) = orders::enter_lines(&job, &mut warnings)?;
        let mut earlier = self.entered_lines();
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
        let booked = Booked {
            job: self.name(),
            lines: lines.collect(),
        };
        files::write_together(&[(self.booked_file(), pipeline::json(&booked)?)])?;
        Ok(Entry {
            orders: rack.orders_with(&ids)?,
            withdrawn,
            warnings,
        })
    }
}
