//! What is on disk: it reads what a job names, has `pipeline` do the work, and saves the results.

mod basis;
pub mod calibration;
pub mod columns;
mod cut;
mod detail;
pub mod files;
mod inbox;
mod inspect;
mod instance;
mod job_folder;
mod load;
mod look;
pub mod machines;
pub mod materials;
pub mod orders;
mod policies;
mod quote;
pub mod rack;
mod repost;
mod results;
mod resume;
mod saved_program;
mod send;

pub use cut::cut;
pub use inbox::{Done, Inbox};
pub use inspect::{Inspection, PartSummary, inspect};
pub use instance::{NestSummary, nest};
pub use job_folder::JobFolder;
pub use load::charts;
pub use look::look;
pub use policies::compare_policies;
pub use quote::quote;
pub use repost::repost;
pub use results::{ResultKind, check_apart};
pub use saved_program::{SavedProgram, check};
pub use send::{destination, send};
