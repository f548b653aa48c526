//! Moves the pieces of a sheet to a cheaper one that takes them all.
//!
//! First answers open the sheets that are cheapest for their area, however little is left to place. The search for other
//! stock puts that right, but it may get no time. This step needs next to none, and so is never left out.

use super::bed::Bed;
use super::first_fit::next_place;
use super::slicer::Slicer;
use crate::nest::engine::packing::{Bin, Packing};

/// About a twentieth of a second. It is not on the clock, which may have run out.
const MOST_WORK: u64 = 50_000_000;

/// The last sheets are tried first, as they hold least. `None` if no sheet has changed.
pub fn on_cheaper_sheets(packing: &Packing, slicer: &Slicer) -> Option<Packing> {
    let catalogue = slicer.catalogue;
    let blanks = &catalogue.blanks;
    let mut cheapest_first: Vec<_> = (0..blanks.len()).collect();
    cheapest_first.sort_by(|&a, &b| blanks[a].cost.total_cmp(&blanks[b].cost));
    let mut uses = packing.all_uses(catalogue);
    let mut bed = Bed::new(slicer);
    let mut changed = packing.clone();
    for bin in changed.bins.iter_mut().rev() {
        let area = bin.area(catalogue);
        let is_likely = |&&blank: &&usize| {
            blanks[blank].cost < blanks[bin.blank].cost
                && blanks[blank].area >= area
                && uses[blank] < blanks[blank].quantity
        };
        let mut likely = cheapest_first.iter().filter(is_likely);
        if let Some(cheaper) = likely.find_map(|&blank| repacked(bin, blank, &mut bed)) {
            uses[bin.blank] -= 1;
            uses[cheaper.blank] += 1;
            *bin = cheaper;
        }
    }
    if changed == *packing {
        return None;
    }
    changed.tidy(catalogue);
    Some(changed)
}

/// The pieces of `bin` on another blank, the largest first. `None` if they do not all fit, or if the work is used up.
fn repacked(bin: &Bin, blank: usize, bed: &mut Bed) -> Option<Bin> {
    if bed.work > MOST_WORK {
        return None;
    }
    let catalogue = bed.slicer.catalogue;
    let mut kinds: Vec<_> = bin.kinds(catalogue).collect();
    catalogue.sort_largest_first(&mut kinds);
    bed.work += 100 * kinds.len() as u64;
    let mut other = Bin::empty(blank);
    bed.open(&other, other.room(catalogue), false);
    for kind in kinds {
        let piece = next_place(&other, kind, bed).filter(|_| bed.work <= MOST_WORK)?;
        other.pieces.push(piece);
    }
    Some(other)
}
