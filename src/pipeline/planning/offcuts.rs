//! What a planned sheet leaves for the rack.

use rustc_hash::FxHashMap;

use crate::geometry::Shape;
use crate::model::{Fate, Part, Sheet};
use crate::pipeline::nested::Nested;
use crate::settings::Booking;
use crate::shop::rack::{self, is_worth_keeping, swept};
use crate::toolpath::{CutKind, Toolpath};

/// The other torches' leads are like those of the first, and reach no further than this many lead lengths.
const REACH_IN_LEADS: f64 = 3.0;

/// The area of what a rack would take back, for a priced sheet that is planned without one.
pub fn usable_area(
    nest: &Nested,
    parts: &FxHashMap<&str, &Part>,
    index: usize,
    toolpath: &Toolpath,
) -> Option<f64> {
    nest.layout.sheets[index].price?;
    let rules = Booking {
        leftovers: nest.cutting.leftovers.clone()?,
        ..Booking::default()
    };
    let usable = offcuts(nest, parts, index, toolpath, &rules);
    Some(usable.iter().map(Shape::area).sum()).filter(|&area| area > 0.0)
}

/// What a confirmation of `booking` would put back.
pub fn offcuts(
    nest: &Nested,
    parts: &FxHashMap<&str, &Part>,
    index: usize,
    toolpath: &Toolpath,
    booking: &Booking,
) -> Vec<Shape> {
    let sheet: &Sheet = &nest.layout.sheets[index];
    let settings = &nest.cutting.settings;
    if settings.process.is_straight() {
        let pieces = nest.breakdowns[index].pieces.iter();
        let left = pieces.filter(|piece| {
            matches!(piece.fate, Fate::Offcut | Fate::Waste) && !piece.outline.is_empty()
        });
        return left
            .map(|piece| piece.outline.contour().into())
            .filter(|offcut| is_worth_keeping(offcut, booking))
            .collect();
    }
    let mut reach = settings.kerf + nest.cutting.extra_reach();
    if nest.cutting.technique.torch_count() > 1 {
        reach += REACH_IN_LEADS * settings.lead_length();
    }
    let mut taken = Vec::new();
    for at in &sheet.placements {
        let outer = parts[at.part.as_str()]
            .shape
            .outer()
            .transformed(&at.transform());
        taken.push(swept(outer.edges().iter().copied(), reach));
    }
    let in_scrap = toolpath
        .cuts
        .iter()
        .filter(|cut| matches!(cut.kind, CutKind::Outline | CutKind::Scrap));
    taken.extend(in_scrap.map(|cut| swept(cut.lit_edges(), settings.crater_radius())));
    rack::offcuts(sheet, &taken, booking)
}
