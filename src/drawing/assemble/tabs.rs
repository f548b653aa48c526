//! Gives drawn tabs to the parts whose contours they lie on.

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::geometry::{BoxIndex, Edge};
use crate::model::{DrawnTab, Part};

/// In millimetres. Smoothing may have moved a contour a little since its gaps were closed.
const ON_A_CONTOUR: f64 = 0.1;

/// Each of `gaps` runs across one tab.
pub fn give_tabs(gaps: &[Edge], parts: &mut [Part], notes: &mut Notes) {
    let index = BoxIndex::new(gaps.iter().map(Edge::bounds));
    let mut spots = Vec::new();
    for part in parts.iter_mut().filter(|_| !gaps.is_empty()) {
        let on = |edge: &Edge| {
            let near = index.meeting(edge.bounds().inset(ON_A_CONTOUR));
            near.filter(|&i| edge.distance_to(gaps[i].midpoint()) < ON_A_CONTOUR)
                .collect::<Vec<_>>()
        };
        let mut own: Vec<_> = part.shape.edges().flat_map(on).collect();
        own.sort_unstable();
        own.dedup();
        for gap in own.into_iter().map(|i| gaps[i]) {
            spots.push(gap.midpoint());
            part.tabs.push(DrawnTab {
                at: gap.midpoint().into(),
                width: gap.length(),
            });
        }
    }
    notes.tell_of(&spots, "gap", |gaps, at| {
        Diagnostic::repaired(text!("kept {} as tabs, {}", gaps, at))
    });
}
