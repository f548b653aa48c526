//! Calls the stages in order: the library's front door.

mod check;
mod cut;
mod cut_job;
mod files;
mod inspect;
mod instance;
mod read_back;

pub use check::{Check, check};
pub use cut::{CutSummary, cut};
pub use cut_job::CutJob;
pub use inspect::{Inspection, PartSummary, inspect};
pub use instance::{NestJob, NestSummary, nest};
