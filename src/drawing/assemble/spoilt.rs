//! Leaves out all that an unsound shape casts doubt on.
//!
//! Without the shape alone, its holes would be cut as parts, and the part that it lies on would lack a hole.

use super::containment::{CLEAR, Family};
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::faults::Fault;
use crate::drawing::notes::Notes;
use crate::geometry::EdgeIndex;

/// The family without every outermost loop that a fault lies in, crosses or holds, and without all within those.
pub fn without_spoilt(family: Family, faults: Vec<Fault>, notes: &mut Notes) -> Family {
    let mut is_spoilt = vec![false; family.len()];
    let mut lost_parts = Vec::new();
    for ground in faults.iter().flat_map(|fault| &fault.ground) {
        let index = EdgeIndex::new(ground.edges().iter().copied());
        for root in family.roots_meeting(ground.bounds()) {
            if is_spoilt[root] {
                continue;
            }
            let holds_it = family.index(root).sides_of(ground, CLEAR);
            // It is neither inside nor outside if it is the fault's own outline.
            if holds_it.inside || !holds_it.outside {
                lost_parts.push(family.contour(root).bounds().center());
                is_spoilt[root] = true;
            } else {
                is_spoilt[root] = index.sides_of(family.contour(root), CLEAR).inside;
            }
        }
    }
    faults
        .into_iter()
        .for_each(|fault| notes.tell(fault.skipped()));
    notes.tell_of(&lost_parts, "part", |parts, at| {
        Diagnostic::left_out(text!(
            "left out {} that an unsound shape lies on, {}",
            parts,
            at
        ))
    });
    let chosen: Vec<_> = (0..family.len())
        .map(|own| is_spoilt[family.root(own)])
        .collect();
    family.part_with(&chosen).0
}
