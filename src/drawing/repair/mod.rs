//! From loose curves to simple closed loops that do not cross, and the open chains that are left.

mod annotation;
pub mod duplicates;
pub mod frame;
mod graph;
pub mod join;
pub mod nearby;
pub mod noding;
pub mod smooth;
mod untangle;

pub use annotation::strip_dimensions;

use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::Result;

/// Returns the loops, and the chains that do not close.
pub fn repair(
    cuts: Vec<Curve>,
    clues: &Clues,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<(Vec<Loop>, Vec<Curve>)> {
    let (mut loops, mut chains) = join::join(cuts, options, notes);
    annotation::strip(&mut loops, &mut chains, clues, options.frame, notes);
    smooth::smooth(&mut loops, options.smooth, notes);
    let loops = untangle::untangle(loops, options.join, &mut chains, notes)?;
    Ok((loops, chains))
}
