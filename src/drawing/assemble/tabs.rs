//! Gives drawn tabs to the parts whose contours they lie on.

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::geometry::{BoxIndex, Edge};
use crate::model::{DrawnTab, Part};

/// Each of `gaps` runs across one tab. Since they were closed, the contours may have moved by up to `moved`.
pub fn give_tabs(gaps: &[Edge], moved: f64, parts: &mut [Part], notes: &mut Notes) {
    if gaps.is_empty() {
        return;
    }
    let index = BoxIndex::new(gaps.iter().map(Edge::bounds));
    let mut spots = Vec::new();
    for part in parts {
        let on = |edge: &Edge| {
            let near = index.meeting(edge.bounds().inset(moved));
            near.filter(|&i| edge.distance_to(gaps[i].midpoint()) < moved)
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
