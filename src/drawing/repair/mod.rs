//! From loose curves to simple closed loops, and the open chains that are left.

mod annotation;
pub mod duplicates;
pub mod frame;
mod graph;
pub mod join;
pub mod nearby;
pub mod noding;
pub mod smooth;
mod tab_gaps;
mod untangle;

pub use annotation::strip_dimensions;
pub use tab_gaps::close_tab_gaps;

use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::faults::Fault;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::{Error, Result};
use crate::geometry::welding::HAIRLINE;
use crate::geometry::{Contact, Contacts, Contour};

/// Returns the loops, and the chains that do not close.
pub fn repair(
    cuts: Vec<Curve>,
    clues: &Clues,
    options: &DrawingOptions,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> (Vec<Loop>, Vec<Curve>) {
    let (mut loops, mut chains) = join::join(cuts, options, notes);
    annotation::strip(&mut loops, &mut chains, clues, options.frame, notes);
    smooth::smooth(&mut loops, options.smooth, notes);
    let loops = untangle::untangle(loops, options, &mut chains, faults, notes);
    (loops, chains)
}

/// For each pair of contours that cross or touch, one place where they do. A contour may be both of a pair.
pub fn contacts<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> Result<Vec<Contact>> {
    /// Pairs of edges. Each costs time and memory, and a few thousand shapes on one spot would make millions.
    const MOST_CONTACTS: usize = 2_000_000;
    let found = Contacts::new(contours, HAIRLINE).one_for_each_pair(MOST_CONTACTS);
    found.ok_or_else(|| {
        Error::drawing(
            format!("its shapes cross or touch in more than {MOST_CONTACTS} places"),
            "delete the copies that lie on each other, or save the parts in separate files",
        )
    })
}
