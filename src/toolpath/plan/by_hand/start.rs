//! Starts a cut where the operator has put its lead-in, or as near to that as is safe.

use super::places::{NEAR_ENOUGH, apart, nearest, outwards};
use super::tabs;
use crate::geometry::Point;
use crate::model::EntryPoint;
use crate::toolpath::circuit::Circuit;
use crate::toolpath::drawn_tabs;
use crate::toolpath::entry::corners;
use crate::toolpath::plan::lead::{Leads, Start};
use crate::toolpath::ring::Ring;
use crate::toolpath::site::EntrySite;

/// In millimetres: a place this near to a corner of the part means that corner.
const AT_THE_CORNER: f64 = 0.5;
/// An entry keeps this far from the ends of its edge, so that no move is shorter than a program can say.
const OFF_THE_ENDS: f64 = 0.05;

/// `None` if the operator has not said, or no lead fits anywhere.
pub fn wished(ring: &Ring, leads: &Leads, is_unsafe: impl Fn(&Start) -> bool) -> Option<Start> {
    let circuit = ring.circuit;
    let place = circuit.wished_start?;
    let wished = drawn_tabs::along(circuit.contour.edges(), place);
    let free = outwards(circuit, wished).filter(|&along| suits_tabs(ring, along));
    let mut entries: Vec<_> = free
        .map(|along| (along, entry_off_the_ends(circuit, along)))
        .collect();
    if ring.craft.is_beam() {
        // A beam that starts where a tab ends needs one pierce less.
        let ends = circuit.fixed_tabs.iter().map(|tab| ring.end_of(tab));
        entries.extend(ends.map(|end| (end.along, end.entry)));
    }
    entries.sort_by(|a, b| apart(circuit, a.0, wished).total_cmp(&apart(circuit, b.0, wished)));
    let corner = corner_at(ring, place).filter(|_| circuit.tab_span.is_none());
    let entries = corner.into_iter().chain(entries.iter().map(|own| own.1));
    leads.first_fitting(entries.map(|entry| ring.site(entry)), is_unsafe)
}

/// How far a cut that starts at `site` is from where the operator has put it, unless that is as good as there.
pub fn miss(ring: &Ring, site: &EntrySite) -> Option<f64> {
    let place = ring.circuit.wished_start?;
    if corner_at(ring, place) == Some(site.entry) {
        return None;
    }
    let wished = nearest(ring.circuit.contour.edges(), place);
    Some(ring.to_sheet.point(wished).distance(site.point)).filter(|&off| off > NEAR_ENOUGH)
}

fn corner_at(ring: &Ring, place: Point) -> Option<EntryPoint> {
    let path = &ring.circuit.contour;
    let is_there =
        |entry: &EntryPoint| path.edges()[entry.edge].centre.distance(place) < AT_THE_CORNER;
    corners(path, ring.craft.kerf).find(is_there)
}

/// Whether a cut that starts so far along keeps clear of the ring's tabs, or leaves a sound one just before it.
fn suits_tabs(ring: &Ring, along: f64) -> bool {
    let circuit = ring.circuit;
    match circuit.tab_span {
        Some(_) if !circuit.fixed_tabs.is_empty() => {
            tabs::is_clear_of(&circuit.fixed_tabs, along, 0.0, ring)
        }
        Some(span) if ring.craft.is_beam() => {
            let back = if ring.to_sheet.mirrors() { -span } else { span };
            let tab = drawn_tabs::tab_at(circuit, along - back / 2.0, span);
            tabs::is_whole(&tab, ring.craft.kerf)
        }
        _ => true,
    }
}

fn entry_off_the_ends(circuit: &Circuit, along: f64) -> EntryPoint {
    let entry = drawn_tabs::entry_at(&circuit.contour, along).entry;
    let least = (OFF_THE_ENDS / circuit.contour.edges()[entry.edge].length()).min(0.5);
    EntryPoint {
        share: entry.share.clamp(least, 1.0 - least),
        ..entry
    }
}
