//! From loops, open chains and marks to parts.

mod areas;
pub mod art;
mod as_drawn;
mod blind_holes;
mod containment;
pub mod copies;
mod engraving;
mod false_holes;
mod fills;
mod islands;
mod letters;
mod marks;
mod open;
mod overlaps;
mod parts;
mod pockets;
mod spoilt;
mod tabs;
mod verdict;

pub use as_drawn::as_drawn;

use crate::drawing::faults::Fault;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::Lines;
use crate::drawing::read::heights::Level;
use crate::drawing::repair::Joined;
use crate::drawing::repair::smooth::most_moved;
use crate::error::Result;
use crate::model::Part;

/// A part for each outline, even if it is a copy of another. `joined` is made of the cuts, and `lines` has the
/// rest. If `faults` are left afterwards, there are no parts.
pub fn assemble(
    joined: Joined,
    lines: &mut Lines,
    levels: &[Level],
    options: &DrawingOptions,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> Result<Vec<Part>> {
    let Joined {
        loops,
        mut chains,
        tabs,
    } = joined;
    let family = overlaps::uncrossed(loops, options, faults, notes)?;
    let family = family.without_folds(&mut chains);
    let family = letters::without_letters(family, &chains, &mut lines.marks);
    let family = false_holes::without_countersinks(family, notes);
    false_holes::refuse_doubted(&family, notes)?;
    blind_holes::refuse_blind_holes(levels, &family, options, notes)?;
    let family = overlaps::untouched(family, options, faults, notes)?;
    let chains = marks::without_traces(chains, &family, notes);
    let chains = open::without_broken(chains, &family, options, faults, notes);
    if !faults.is_empty() && !options.skip_bad {
        return Ok(Vec::new());
    }
    let family = spoilt::without_spoilt(family, std::mem::take(faults), notes);
    false_holes::warn_of_colours(&family, notes);
    let family = islands::tied(family, options.bridges, notes);
    let fills = fills::fills(lines, options);
    let pockets = pockets::pockets(lines, options, notes)?;
    let marks = marks::clipped(std::mem::take(&mut lines.marks), &family)?;
    let features = marks::assign(chains, marks, &family, notes);
    let mut parts = parts::parts(&family, features);
    areas::assign(fills, pockets, &mut parts, notes);
    tabs::give_tabs(&tabs, most_moved(options.smooth), &mut parts, notes);
    Ok(parts)
}
