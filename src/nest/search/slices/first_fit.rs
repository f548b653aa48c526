//! Fills one sheet after another, each with the first parts of a list that fit.

use super::bed::Bed;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::{Bin, Packing};

/// With the parts that `packing` lacks: on its own sheets where they fit, and then on new ones. `None` as for [`fill_sheets`].
pub fn complete(mut packing: Packing, bed: &mut Bed, meter: &mut Meter) -> Option<Packing> {
    let catalogue = bed.slicer.catalogue;
    let mut wanted: Vec<_> = catalogue.wanted().collect();
    for piece in packing.bins.iter().flat_map(|bin| &bin.pieces) {
        wanted[catalogue.pose(piece.pose).kind as usize].1 -= 1;
    }
    wanted.retain(|&(_, count)| count > 0);
    if wanted.is_empty() {
        return Some(packing);
    }
    sort_largest_first(&mut wanted, catalogue);
    for bin in &mut packing.bins {
        bed.open(bin, bin.room(catalogue), false);
        for (kind, count) in &mut wanted {
            while *count > 0
                && let Some(piece) = bed.place(*kind, |_| true)
            {
                bin.pieces.push(piece);
                *count -= 1;
            }
        }
    }
    fill_sheets(packing, wanted, bed, meter)
}

pub fn sort_largest_first(wanted: &mut [(u32, usize)], catalogue: &Catalogue) {
    let size = |&(kind, _): &(u32, usize)| catalogue.kinds[kind as usize].size;
    wanted.sort_by(|a, b| size(b).total_cmp(&size(a)));
}

/// Adds new sheets to `packing` for the `wanted` kinds, each with how many. `None` if the meter runs out first, or if
/// slices find no place on an empty remnant for a part that only just fits it.
pub fn fill_sheets(
    mut packing: Packing,
    mut wanted: Vec<(u32, usize)>,
    bed: &mut Bed,
    meter: &mut Meter,
) -> Option<Packing> {
    let catalogue = bed.slicer.catalogue;
    loop {
        wanted.retain(|&(_, count)| count > 0);
        let Some(&(first, _)) = wanted.first() else {
            packing.tidy(catalogue);
            return Some(packing);
        };
        packing.open_bin(catalogue, first);
        let bin = packing.bins.last_mut()?;
        bed.open(bin, bin.room(catalogue), false);
        for (kind, count) in &mut wanted {
            while *count > 0 {
                if meter.runs_out(std::mem::take(&mut bed.work)) {
                    return None;
                }
                match next_place(bin, *kind, bed) {
                    Some(piece) => bin.pieces.push(piece),
                    None if bin.pieces.is_empty() => return None,
                    None => break,
                }
                *count -= 1;
            }
        }
    }
}

/// Puts one of a kind on the bed, which has `bin` open.
pub(super) fn next_place(bin: &Bin, kind: u32, bed: &mut Bed) -> Option<PosedPart> {
    let catalogue = bed.slicer.catalogue;
    let found = bed.place(kind, |_| true);
    let is_bare = bin.pieces.is_empty() && catalogue.blanks[bin.blank].obstacles.is_empty();
    if found.is_some() || !is_bare {
        return found;
    }
    // It may fit the sheet by less than a slice, or only at an odd angle.
    let in_corner = |pose| {
        let at = catalogue.inner_fit(pose, bin.room(catalogue))?.origin();
        Some(PosedPart { pose, at })
    };
    let piece = catalogue.kinds[kind as usize]
        .poses
        .clone()
        .find_map(in_corner)?;
    bed.add(piece);
    Some(piece)
}
