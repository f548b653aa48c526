//! From loose curves to simple closed loops, and the open chains that are left.

mod annotation;
pub mod duplicates;
mod graph;
pub mod join;
pub mod noding;
pub mod smooth;
mod tab_gaps;
mod untangle;

pub use annotation::strip_dimensions;

use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::faults::Fault;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::{Error, Result};
use crate::geometry::welding::HAIRLINE;
use crate::geometry::{Contact, Contacts, Contour, Edge};

/// What the cuts of a drawing make once they are joined.
pub struct Joined {
    pub loops: Vec<Loop>,
    /// Those that do not close.
    pub chains: Vec<Curve>,
    /// The edges that were put across drawn tabs.
    pub tabs: Vec<Edge>,
}

/// Afterwards no loop crosses itself, and none is drawn twice.
pub fn repair(
    cuts: Vec<Curve>,
    clues: &Clues,
    options: &DrawingOptions,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> Joined {
    let mut joined = without_annotation(cuts, clues, options, notes);
    smooth::smooth(&mut joined.loops, options.smooth, notes);
    joined.loops = untangle::untangle(joined.loops, options, &mut joined.chains, faults, notes);
    joined
}

/// The first half of [`repair`], which settles where the parts are. It leaves their contours as they were drawn.
pub fn without_annotation(
    mut cuts: Vec<Curve>,
    clues: &Clues,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Joined {
    let tabs = match options.keep_tabs {
        Some(widest) => tab_gaps::close_tab_gaps(&mut cuts, widest, options),
        None => Vec::new(),
    };
    let (mut loops, mut chains) = join::join(cuts, options, notes);
    annotation::strip(&mut loops, &mut chains, clues, options, notes);
    Joined {
        loops,
        chains,
        tabs,
    }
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
