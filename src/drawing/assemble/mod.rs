//! From loops, open chains and marks to parts.

mod areas;
mod as_drawn;
mod blind_holes;
mod containment;
pub mod copies;
pub mod engraving;
mod false_holes;
mod letters;
mod marks;
mod open;
mod parts;
mod pockets;
mod verdict;

pub use as_drawn::as_drawn;

use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::Lines;
use crate::drawing::read::heights::Level;
use crate::error::Result;
use crate::model::Part;
use containment::Family;

/// A part for each outline, even if it is a copy of another. `loops` and `chains` are made of the cuts, and `lines` has
/// the rest.
pub fn assemble(
    loops: Vec<Loop>,
    mut chains: Vec<Curve>,
    lines: &mut Lines,
    levels: &[Level],
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<Vec<Part>> {
    let family = Family::new(loops).without_folds(&mut chains);
    let family = letters::without_letters(family, &chains, &mut lines.marks);
    let family = false_holes::without_countersinks(family, notes);
    false_holes::refuse_doubted(&family, notes)?;
    blind_holes::refuse_blind_holes(levels, &family, options, notes)?;
    false_holes::warn_of_colours(&family, notes);
    let fills = engraving::fills(lines, options);
    let pockets = pockets::pockets(lines, options, notes)?;
    let marks = marks::clipped(std::mem::take(&mut lines.marks), &family)?;
    let chains = marks::without_traces(chains, &family, notes);
    let chains = open::without_broken(chains, &family, options.skip_open, notes)?;
    let features = marks::assign(chains, marks, &family, notes);
    let mut parts = parts::parts(&family, features, notes)?;
    areas::assign(fills, pockets, &mut parts, notes);
    Ok(parts)
}
