//! Spreads tabs along a closed path, or puts them where they were drawn.

use super::lead::Leads;
use crate::geometry::{Chain, Point};
use crate::model::Tab;
use crate::toolpath::circuit::FixedTab;
use crate::toolpath::drawn_tabs;
use crate::toolpath::ring::Ring;
use crate::toolpath::site::EntrySite;

/// It is worth this many millimetres of travel to have a tab on a straight edge, where it is easily ground off.
const STRAIGHT_TAB: f64 = 60.0;
/// A beam's tab may leave its even place by the distance between tabs over this, to reach an entry.
const GAP_LEEWAY: usize = 3;
/// A router's tab may leave its even place by this share of that distance, to reach a straight edge.
const BRIDGE_LEEWAY: f64 = 0.25;

/// What it costs, in millimetres of travel, to leave a tab of this span just before `site`.
pub fn awkwardness(site: &EntrySite, span: f64) -> f64 {
    let is_bent = site.edge.is_arc() || site.edge.start.distance(site.point) < span;
    if is_bent { STRAIGHT_TAB } else { 0.0 }
}

/// A beam's tabs. Each ends at one of `sites`, where the beam starts again, and the last at `first`.
pub fn gaps(
    ring: &Ring,
    span: f64,
    first: &EntrySite,
    sites: &[EntrySite],
    leads: &Leads,
) -> Vec<Tab> {
    let length = ring.circuit.length;
    let count = ring.circuit.tab_count(ring.craft);
    let along = |site: &EntrySite| after(first, site, ring);
    let mut tabs = Vec::new();
    for i in 1..count {
        let even = length * i as f64 / count as f64;
        let off = |site: &EntrySite| (along(site) - even).abs();
        let near: Vec<_> = sites
            .iter()
            .filter(|site| off(site) < length / (GAP_LEEWAY * count) as f64)
            .map(|site| (off(site) + awkwardness(site, span), *site))
            .collect();
        if near.is_empty() {
            continue;
        }
        let restart = leads.fit(near, |_| 0.0);
        let to = along(&restart.site);
        tabs.push(Tab {
            from: to - span,
            to,
            restart: Some(restart.planned()),
        });
    }
    tabs.push(Tab {
        from: length - span,
        to: length,
        restart: None,
    });
    tabs
}

/// A router's tabs: evenly spaced along its course, but each on a straight edge if there is one near.
pub fn bridges(course: &Chain, span: f64, count: usize) -> Vec<Tab> {
    let pitch = course.length() / count as f64;
    let tab = |i: usize| {
        let even = (i as f64 + 0.5) * pitch;
        let mut walked = 0.0;
        let straight = course.0.iter().filter_map(|edge| {
            let first = walked + span;
            walked += edge.length();
            let last = walked - span;
            (!edge.is_arc() && first <= last).then(|| even.clamp(first, last))
        });
        let nearest = straight.min_by(|a, b| (a - even).abs().total_cmp(&(b - even).abs()));
        let middle = nearest
            .filter(|middle| (middle - even).abs() < BRIDGE_LEEWAY * pitch)
            .unwrap_or(even);
        Tab {
            from: middle - span / 2.0,
            to: middle + span / 2.0,
            restart: None,
        }
    };
    (0..count).map(tab).collect()
}

/// How far a cut that starts at `first` has gone when it gets to `site`.
fn after(first: &EntrySite, site: &EntrySite, ring: &Ring) -> f64 {
    (site.along - first.along).rem_euclid(ring.circuit.length)
}

/// Where a beam starts again after each drawn tab, in their order.
pub fn drawn_ends(ring: &Ring) -> Vec<EntrySite> {
    let tabs = ring.circuit.fixed_tabs.iter();
    tabs.map(|tab| ring.site(ring.end_of(tab).entry)).collect()
}

/// A beam's drawn tabs, which end at `ends`. The cut starts at `first`, which may be one of those.
pub fn drawn_gaps(ring: &Ring, first: &EntrySite, ends: &[EntrySite], leads: &Leads) -> Vec<Tab> {
    let mut tabs = Vec::new();
    for (drawn, end) in ring.circuit.fixed_tabs.iter().zip(ends) {
        let is_last = end.entry == first.entry;
        let to = if is_last {
            ring.circuit.length
        } else {
            after(first, end, ring)
        };
        tabs.push(Tab {
            from: to - drawn.span,
            to,
            restart: (!is_last).then(|| leads.fit(vec![(0.0, *end)], |_| 0.0).planned()),
        });
    }
    tabs.sort_by(|a, b| a.to.total_cmp(&b.to));
    tabs
}

/// What it costs, in millimetres of travel, for a router to start at a point. It needs room to ramp down before a tab.
pub fn crowding(ring: &Ring, at: Point) -> f64 {
    /// For each span by which it is nearer than it should be.
    const CROWDED: f64 = 1e4;
    const ROOM_IN_SPANS: f64 = 3.0;
    let spans = |tab: &FixedTab| ring.to_sheet.point(tab.middle).distance(at) / tab.span;
    let nearest = ring
        .circuit
        .fixed_tabs
        .iter()
        .map(spans)
        .fold(ROOM_IN_SPANS, f64::min);
    CROWDED * (ROOM_IN_SPANS - nearest)
}

/// A router's drawn tabs, along its course.
pub fn drawn_bridges(ring: &Ring, course: &Chain) -> Vec<Tab> {
    let bridge = |tab: &FixedTab| {
        let middle = drawn_tabs::along(&course.0, ring.to_sheet.point(tab.middle));
        Tab {
            from: (middle - tab.span / 2.0).max(0.0),
            to: (middle + tab.span / 2.0).min(course.length()),
            restart: None,
        }
    };
    let mut tabs: Vec<_> = ring.circuit.fixed_tabs.iter().map(bridge).collect();
    tabs.sort_by(|a, b| a.from.total_cmp(&b.from));
    tabs
}
