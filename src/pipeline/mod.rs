//! Calls the stages in order, in memory. It reads and writes no file: `workspace` does that.
//!
//! A [`Request`] is [`Prepared`] and nested. Each [`Nested`] is planned sheet by sheet, and posted into [`Results`].

mod draft;
mod in_force;
mod kept_edits;
mod labels;
mod library;
mod mid_sheet;
mod nested;
mod nesting;
mod planning;
mod posting;
mod problem;
mod quote;
mod repost;
mod rules;
mod stored;
mod test_piece;
#[cfg(test)]
mod tests;

pub use draft::{
    Clamp, Draft, Edit, Lie, NestFigures, Offcuts, Outcome, SheetToolpath, Spare, Start,
    ToolpathEdit, Trial,
};
pub use library::{Nest, NestedSheet, Piece, PlannedNest, Program};
pub use mid_sheet::{Host, NumberedContour, check_whole, contours, only, own_layout, restart};
pub use nested::Nested;
pub use nesting::{Entered, Prepared, Request, items, order_keys, to_enter};
pub use posting::{
    Check, CutReport, CutSummary, LAYOUT, OrderFigures, PAPERS, ProgramText, Results, SAW_FILES,
    SETUP, Zones, deliver, deliver_with, is_export,
};
pub use quote::{QUOTE_TABLE, Quotes, quote};
pub use repost::Repost;
pub use rules::chart_row::{RowKey, chart_row};
pub use rules::check_complete;
pub use stored::{check_format, json, read_engine_layout, read_layout};
pub use test_piece::{Test, TestPiece, kerf_square, measured_kerf, test_piece};
