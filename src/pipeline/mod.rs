//! Calls the stages in order: the library's front door.

mod batch;
mod check;
mod cut;
mod files;
mod inspect;
mod instance;
mod read_back;
mod settings;
mod sheets;

pub use check::{Check, check};
pub use cut::{CutReport, CutSummary, cut};
pub use inspect::{Inspection, PartSummary, inspect, inspect_with_picture};
pub use instance::{NestJob, NestSummary, nest};
