//! Plans the cut of one closed contour: where it starts, its tabs, and how it ends.

use super::by_hand::start::wished;
use super::lead::{Leads, Start};
use super::tabs;
use crate::geometry::Point;
use crate::model::ClosedCut;
use crate::toolpath::cut::CutKind;
use crate::toolpath::emit::router;
use crate::toolpath::ring::Ring;

/// `travel` is what it costs to start and end at a point. See [`Leads::fit`] for `drawback`. The operator's start is
/// taken at any cost, unless it `is_unsafe`.
pub fn closed_cut(
    ring: &Ring,
    travel: impl Fn(Point) -> f64,
    drawback: impl Fn(&Start) -> f64,
    is_unsafe: impl Fn(&Start) -> bool,
) -> ClosedCut {
    let Some(span) = ring.circuit.tab_span else {
        return whole(ring, travel, drawback, is_unsafe);
    };
    if ring.craft.is_beam() {
        return with_gaps(ring, span, travel, drawback, is_unsafe);
    }
    // A router or a knife lifts over its tabs, so only those that are fixed have a bearing on where it starts.
    let travel = |at: Point| travel(at) + tabs::crowding(ring, at);
    let mut cut = whole(ring, travel, drawback, is_unsafe);
    let course = router::course(ring, &ring.site(cut.start.entry));
    cut.tabs = if ring.circuit.fixed_tabs.is_empty() {
        tabs::bridges(&course, span, ring.circuit.tab_count(ring.craft))
    } else {
        tabs::drawn_bridges(ring, &course)
    };
    cut
}

/// Once round with no tabs.
fn whole(
    ring: &Ring,
    travel: impl Fn(Point) -> f64,
    drawback: impl Fn(&Start) -> f64,
    is_unsafe: impl Fn(&Start) -> bool,
) -> ClosedCut {
    let leads = Leads::new(ring, ring.craft.lead);
    let sites = ring.sites().map(|site| (travel(site.point), site));
    let start =
        wished(ring, &leads, is_unsafe).unwrap_or_else(|| leads.fit(sites.collect(), drawback));
    let runs_on = ring.craft.said.overburn.unwrap_or(0.0).max(ring.overcut()) > 0.0;
    let wants_out = !runs_on && (ring.kind == CutKind::Outline || start.site.entry.is_corner);
    ClosedCut {
        start: start.planned(),
        lead_out: wants_out.then(|| leads.lead_out(&start.site)).flatten(),
        tabs: Vec::new(),
    }
}

/// For a beam, which stops short of each start to leave a tab there.
fn with_gaps(
    ring: &Ring,
    span: f64,
    travel: impl Fn(Point) -> f64,
    drawback: impl Fn(&Start) -> f64,
    is_unsafe: impl Fn(&Start) -> bool,
) -> ClosedCut {
    let leads = Leads::beside_tabs(ring);
    let is_drawn = !ring.circuit.fixed_tabs.is_empty();
    let sites: Vec<_> = if is_drawn {
        tabs::drawn_ends(ring)
    } else {
        ring.sites().filter(|site| !site.entry.is_corner).collect()
    };
    let costed = sites
        .iter()
        .map(|site| (travel(site.point) + tabs::awkwardness(site, span), *site));
    let start =
        wished(ring, &leads, is_unsafe).unwrap_or_else(|| leads.fit(costed.collect(), drawback));
    let tabs = if is_drawn {
        tabs::drawn_gaps(ring, &start.site, &sites, &leads)
    } else {
        tabs::gaps(ring, span, &start.site, &sites, &leads)
    };
    ClosedCut {
        start: start.planned(),
        lead_out: None,
        tabs,
    }
}
