//! The rack: sheets, remnants and the order book in one SQLite file, and the offcuts that go back on it.

mod adding;
mod book;
mod booking;
mod changes;
mod confirmations;
mod database;
mod labels;
mod lines;
mod offcuts;
mod owed;
mod plans;
mod progress;
mod remnants;
mod room;
mod schema;
mod scraps;
mod table;
#[cfg(test)]
mod tests;

pub use book::{BookedLine, BookedOrder, Counts, check_same_shape};
pub use changes::Change;
pub use confirmations::{RackJob, Which};
pub use database::{Rack, StockEntry, unsorted};
pub use lines::Plate;
pub use offcuts::{is_worth_keeping, offcuts, swept};
pub use owed::OwedLine;
pub use progress::JobProgress;
pub use scraps::Piece;
pub use table::{from_table, to_table};
