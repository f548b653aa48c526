//! What the user asks for: drawings with quantities, cut lists, job files and nesting instances.

mod archive;
mod banding;
mod contours;
mod cut_job;
mod cut_list;
mod document;
mod file_names;
mod folder_names;
#[cfg(test)]
mod hostile_tests;
mod inputs;
mod inspect_job;
mod instance;
mod job_file;
mod merging;
mod named_files;
pub mod names;
mod nest_job;
mod part_keys;
mod parts;
mod repost_job;
mod sample;
mod several;
mod shapes;
mod supply;

use crate::error::{Error, Result};
use crate::settings::MOST_PARTS;
pub use archive::{Archive, is_litter};
pub use banding::with_bands_of_job;
pub use cut_job::CutJob;
pub use cut_list::{Pasted, TitledColumn, counts_drawings, is_meant_as_list, preview};
pub use document::{Document, Row, RowReader, TypedCell};
pub use folder_names::FolderNames;
pub use inputs::{Input, PartOptions, Whose};
pub use inspect_job::InspectJob;
pub use instance::read_instance;
pub use job_file::{COLUMNS, DEFAULTS, MATERIALS};
pub use merging::{Changes, Merge, Merger, list_of};
pub use named_files::{listed_files, mentioned_files};
pub use nest_job::NestJob;
pub use part_keys::FROM_LIST;
pub use parts::{Order, Origin, gather, gather_with};
pub use repost_job::{MeasuredPlate, PieceOfSheet, RepostJob};
pub use sample::{SAMPLES, Sample};
pub use shapes::{Figure, KINDS};
pub use supply::{FURTHEST, MOST_ZONES};

pub fn check_part_count(quantities: impl Iterator<Item = usize>) -> Result<()> {
    match quantities.fold(0, usize::saturating_add) {
        0 => Err(Error::job(
            "there is nothing to cut: no part has a quantity",
            "give at least one part a quantity",
        )),
        1..=MOST_PARTS => Ok(()),
        total => Err(Error::job(
            format!("the job has {total} parts, and the limit is {MOST_PARTS}"),
            "split it, or nest one sheet and run it many times",
        )),
    }
}
