//! Tells whether a group of open chains was meant to close.

use super::chain_group::ChainGroup;
use crate::drawing::assemble::containment::Family;
use crate::drawing::curve::Curve;
use crate::drawing::nearby::Gap;
use crate::drawing::style::Cause;
use crate::geometry::{Edge, EdgeIndex, Point, union_of};

/// Lines that would close but for this share of their length are a broken outline or hole.
const GAP_SHARE: f64 = 0.1;
/// On a part, engraving and bend lines are common, so only gaps up to this many millimetres count.
const WIDEST_HOLE_GAP: f64 = 2.0;
/// Lines go round nothing if their hull has no more than this area for each millimetre of its rim.
const THINNEST_HULL: f64 = 0.01;
/// Lines that span fewer millimetres than this are a speck.
const SMALLEST_HULL: f64 = 1.0;
/// Two lines that stay within so many times the gap between their ends are one stroke.
const DOUBLED_IN_GAPS: f64 = 1.5;
/// In millimetres. A wider gap is more likely a break in an engraved line than a tab.
const WIDEST_TAB: f64 = 12.0;
/// Tabs take at most this share of a hole's rim.
const TABS_SHARE: f64 = 0.15;

/// How some lines fail to close.
#[derive(Clone, Copy)]
pub enum Breach {
    /// They close only on another contour, which they meet here.
    Leaning(Point),
    Hole,
    /// With so many contours inside it.
    Outline(usize),
}

impl ChainGroup<'_> {
    /// `None` if they are only stray lines, marks or slits.
    pub fn breach(&self, family: &Family) -> Option<Breach> {
        let hull = self.hull();
        if hull.area() <= THINNEST_HULL * hull.length()
            || hull.bounds().size().max_side() < SMALLEST_HULL
        {
            return None;
        }
        let on_parts = self
            .edges()
            .filter(|edge| family.is_part_at(edge.midpoint()));
        let is_on_a_part = 2 * on_parts.count() > self.edges().count();
        if let Some(at) = self.leaning_at(is_on_a_part, family) {
            return Some(Breach::Leaning(at));
        }
        if is_on_a_part {
            return self.is_broken_hole().then_some(Breach::Hole);
        }
        let holes = family.outlines_within(hull.bounds());
        (holes > 0 || self.nearly_closes()).then_some(Breach::Outline(holes))
    }

    /// Its widest gap, if it goes round on a part with gaps that are too wide for slips, but not for tabs.
    pub fn gap_if_tabbed(&self, family: &Family) -> Option<Gap> {
        let gap = *self.widest()?;
        let is_tabbed = self.is_a_ring()
            && (WIDEST_HOLE_GAP..=WIDEST_TAB).contains(&gap.width)
            && self.missing() <= TABS_SHARE * self.length()
            && self.hull().bounds().size().min_side() > 2.0 * gap.width
            && self.is_all(Cause::Plain)
            && family.is_part_at(self.chains[0].middle());
        is_tabbed.then_some(gap)
    }

    fn is_all(&self, cause: Cause) -> bool {
        self.chains.iter().all(|chain| chain.style.cause == cause)
    }

    fn nearly_closes(&self) -> bool {
        // Two lines side by side, as bend lines are drawn, go round nothing.
        let bends = self.edges().count() > 2 || self.edges().any(Edge::is_arc);
        bends
            && self.is_a_ring()
            && self.widest().is_some()
            && self.missing() / self.length() <= GAP_SHARE
    }

    /// A cut that the user has asked for may be open on purpose, to leave a tab.
    fn is_broken_hole(&self) -> bool {
        !self.is_all(Cause::Chosen)
            && self.nearly_closes()
            && self
                .widest()
                .is_some_and(|gap| gap.width <= WIDEST_HOLE_GAP)
            && !self.is_doubled()
    }

    /// Where it meets a contour that it closes on.
    fn leaning_at(&self, is_on_a_part: bool, family: &Family) -> Option<Point> {
        let leans = |chain: &&Curve| {
            family.is_on_a_contour(chain.start())
                && family.is_on_a_contour(chain.end())
                && family.is_scrap_at(chain.middle())
                && chain.bends()
        };
        let chains = || self.chains.iter().copied();
        if !is_on_a_part && let Some(chain) = chains().find(leans) {
            return Some(chain.start());
        }
        chains().find_map(|chain| leans_round_holes(chain, family))
    }

    /// Whether it is one stroke drawn twice side by side, as an engraved figure is made bold.
    fn is_doubled(&self) -> bool {
        let ([one, other], Some(gap)) = (&self.chains[..], self.widest()) else {
            return false;
        };
        let reach = DOUBLED_IN_GAPS * gap.width;
        let beside = EdgeIndex::new(other.edges.iter().copied());
        let mut points = one
            .edges
            .iter()
            .flat_map(|edge| [edge.start, edge.midpoint()]);
        one.length() > other.length() / 2.0
            && points.all(|at| beside.distance_to(at, reach) < reach)
    }
}

/// Where a stretch of `chain` leaves a contour, goes round others in the scrap, and comes back to one.
fn leans_round_holes(chain: &Curve, family: &Family) -> Option<Point> {
    let pieces: Vec<_> = chain
        .edges
        .iter()
        .flat_map(|edge| family.split(edge))
        .collect();
    let mut stretches = pieces.split(|piece| !family.is_scrap_at(piece.midpoint()));
    let leaning = stretches.find(|stretch| match stretch {
        [first, .., last] => {
            family.is_on_a_contour(first.start)
                && family.is_on_a_contour(last.end)
                && family.outlines_within(union_of(stretch.iter().map(Edge::bounds))) > 0
        }
        _ => false,
    });
    leaning.map(|stretch| stretch[0].start)
}
