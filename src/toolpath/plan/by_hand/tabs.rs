//! Finds room for the tabs that the operator has placed.

use super::places::{apart, outwards};
use crate::geometry::Point;
use crate::toolpath::circuit::FixedTab;
use crate::toolpath::craft::Craft;
use crate::toolpath::drawn_tabs;
use crate::toolpath::edited::PathId;
use crate::toolpath::plan::lead::Leads;
use crate::toolpath::ring::Ring;

/// In millimetres. Where a job has no tabs, one is as wide as the kerf, and no thinner than this.
const THINNEST_USUAL: f64 = 0.5;
/// The kerfs on either side of a corner take more of a tab than on a straight edge. This share of it must be left.
const LEAST_LEFT: f64 = 0.75;
/// In kerfs from the path: where a tab has left the kerf behind, and must have reached plate.
const ROOT: f64 = 0.6;

/// The width of a tab that has none of its own.
pub fn usual_width(craft: &Craft, path: PathId) -> f64 {
    let is_slug = craft.is_beam() && path != PathId::Outline;
    let of_slugs = craft.said.slug_tabs.filter(|_| is_slug);
    let mut widths = of_slugs.into_iter().chain(craft.said.tabs);
    let given = widths.find(|&width| width > 0.0);
    given.unwrap_or(craft.kerf.max(THINNEST_USUAL))
}

/// The tab of this width that fits nearest to a place, beside the `others`.
pub fn fit(ring: &Ring, place: Point, width: f64, others: &[FixedTab]) -> Option<FixedTab> {
    let circuit = ring.circuit;
    let kerf = ring.craft.kerf;
    let span = width + kerf;
    let spans = others.iter().map(|tab| tab.span).chain([span]);
    if !circuit.has_room_for(&spans.collect::<Vec<_>>()) {
        return None;
    }
    let leads = Leads::beside_tabs(ring);
    let can_start_after = |tab: &FixedTab| {
        let end = ring.site(ring.end_of(tab).entry);
        leads.first_fitting([end], |_| false).is_some()
    };
    let wished = drawn_tabs::along(circuit.contour.edges(), place);
    outwards(circuit, wished)
        .filter(|&along| is_clear_of(others, along, span / 2.0, ring))
        .map(|along| drawn_tabs::tab_at(circuit, along, span))
        .find(|tab| is_whole(tab, kerf) && is_rooted(tab, ring) && can_start_after(tab))
}

/// Whether what reaches so far both ways from a distance along the ring leaves a stretch to cut before each of `tabs`.
pub fn is_clear_of(tabs: &[FixedTab], along: f64, reach: f64, ring: &Ring) -> bool {
    // Enough to keep a pierce off the next tab, or for a router's ramp.
    let stretch = 2.0 * ring.craft.kerf + THINNEST_USUAL;
    let is_clear = |tab: &FixedTab| {
        apart(ring.circuit, along, middle(tab)) >= reach + tab.span / 2.0 + stretch
    };
    tabs.iter().all(is_clear)
}

/// Whether the kerfs at its ends leave enough of it.
pub fn is_whole(tab: &FixedTab, kerf: f64) -> bool {
    let [from, to] = tab.ends;
    from.point.distance(to.point) - kerf >= LEAST_LEFT * (tab.span - kerf)
}

/// How far along its circuit it lies, perhaps in a second lap.
fn middle(tab: &FixedTab) -> f64 {
    tab.ends[0].along + tab.span / 2.0
}

/// Whether it joins plate that no other cut takes away.
fn is_rooted(tab: &FixedTab, ring: &Ring) -> bool {
    let kerf = ring.craft.kerf;
    let circuit = ring.circuit;
    let located = drawn_tabs::entry_at(&circuit.contour, middle(tab).rem_euclid(circuit.length));
    let site = ring.site(located.entry);
    let root = site.point + site.towards_scrap() * (ROOT * kerf);
    ring.scrap.has_plate_at(root) && ring.scrap.clears(root, kerf)
}
