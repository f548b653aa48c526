//! CAM for sheet cutting: DXF, DWG, SVG or PDF drawings in, nested and checked machine programs out.
//!
//! [`cut`], [`repost`], [`nest()`], [`inspect`] and [`check`] do what the commands `cut`, `post`, `nest`, `inspect` and `check`
//! do. A job's `set` takes any of its command's flags by name. The shop's defaults count only after [`CutJob::read_defaults`].
//!
//! To work with no file, give [`Input::from_contours`] and call [`CutJob::nest`], [`Nest::plan`] and [`PlannedNest::post`].
//! An [`Error`] has a [kind](DiagnosticKind), and a [`Diagnostic`] with its place and remedies. `examples/` shows both.
//!
//! ```
//! use kerfline::{Budget, CutJob, Input};
//!
//! # let out = tempfile::tempdir()?;
//! let parts = vec![Input::new("samples/flange.dxf", 6)];
//! let mut job = CutJob::new(parts, (1000.0, 500.0), "linuxcnc-qtplasmac", out.path());
//! job.material = Some("mild-steel".into());
//! job.thickness = Some(3.0);
//! job.set("tabs", "1.5")?;
//!
//! let summary = kerfline::cut(&job, &Budget::effort(0.1))?.nests.remove(0);
//! assert_eq!((summary.parts, summary.sheets), (6, 1));
//! assert!(kerfline::check(&summary.programs[0], None)?.faults.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod annealing;
mod cli;
mod diagnostic;
mod digest;
mod drawing;
mod dry_run;
mod error;
mod geometry;
mod guard;
mod input;
mod job;
mod model;
mod nest;
mod parallel;
mod paths;
mod pipeline;
mod post;
mod report;
mod settings;
mod shop;
mod spelling;
mod table;
mod toolpath;
mod web;
mod words;
mod workspace;

pub use diagnostic::{Diagnostic, DiagnosticKind, Place, Quantity, Remedy, Severity};
pub use dry_run::{Fault, OperationTime};
pub use error::{Error, Result};
pub use job::{CutJob, Input, InspectJob, NestJob, RepostJob};
pub use model::BandTotal;
#[cfg(feature = "trials")]
#[doc(hidden)]
pub use nest::trials;
pub use nest::{Budget, Progress};
pub use pipeline::{
    Check, CutReport, CutSummary, Nest, NestedSheet, OrderFigures, Piece, PlannedNest, Program,
};
pub use workspace::{Inspection, NestSummary, PartSummary, check, cut, inspect, nest, repost};

/// Runs the `kerfline` command on this process's arguments. The status is 0 when done, 1 if the
/// input or job is at fault, and 2 for wrong usage.
pub fn run_command_line() -> std::process::ExitCode {
    cli::run(web::serve)
}
