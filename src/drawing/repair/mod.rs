//! From loose curves to simple closed loops that do not cross, and the open chains that are left.

mod arrows;
pub mod duplicates;
pub mod frame;
mod graph;
pub mod join;
pub mod nearby;
pub mod noding;
pub mod smooth;
mod untangle;

use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::Result;
use crate::geometry::Point;

/// Returns the loops, and the chains that do not close. `texts` are where there is lettering, which tells a title block.
pub fn repair(
    cuts: Vec<Curve>,
    texts: &[Point],
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<(Vec<Loop>, Vec<Curve>)> {
    let (mut loops, mut chains) = join::join(cuts, options, notes);
    frame::strip(&mut loops, &mut chains, texts, options.frame, notes);
    arrows::strip(&mut loops, &mut chains, notes);
    smooth::smooth(&mut loops, options.smooth, notes);
    let loops = untangle::untangle(loops, options.join, &mut chains, notes)?;
    Ok((loops, chains))
}
