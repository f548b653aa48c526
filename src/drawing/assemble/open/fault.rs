//! Says what is wrong with a broken outline or hole, and what may get the drawing past it.

use super::breach::Breach;
use super::chain_group::ChainGroup;
use crate::diagnostic::{Text, text};
use crate::drawing::assemble::containment::{Family, Ground};
use crate::drawing::faults::{Fault, WayOut};
use crate::drawing::nearby::Gap;
use crate::drawing::repair::noding::OVERSHOOT;
use crate::geometry::{Edge, Point, crossings};
use crate::settings::USUAL_JOIN;
use crate::words::{count, number};

/// A gap wider than this, in millimetres, is more likely a missing line than a slip.
const WIDEST_JOIN: f64 = 5.0;
/// A narrower gap, in millimetres, would hold nothing, so it was not drawn as a tab.
const NARROWEST_TAB: f64 = 0.15;
/// When `split` is the right way out.
const SHARED_EDGE: &str = "if parts share an edge there";

impl ChainGroup<'_> {
    /// The width of its widest gap, unless that is too wide to be closed.
    pub fn joinable_gap(&self) -> Option<f64> {
        let width = self.widest()?.width;
        (width < WIDEST_JOIN).then_some(width)
    }

    /// `reach` is a little more than the widest gap that could be joined.
    pub fn fault(&self, breach: Breach, reach: f64, family: &Family) -> Fault {
        let layer = format!("{:?}", self.chains[0].style.layer);
        let overshoot = self.overshoot();
        let opening = match overshoot {
            Some(at) => text!("a line runs on past the corner at {}", Text::point(at)),
            None => self.opening(),
        };
        let message = match breach {
            Breach::Leaning(at) => text!(
                "an outline is open, and closes only on another contour, at {}, layer {}",
                Text::point(at),
                layer
            ),
            Breach::Hole => text!("a hole is open: {}, layer {}", opening, layer),
            Breach::Outline(0) => text!("the outline is open: {}, layer {}", opening, layer),
            Breach::Outline(holes) => text!(
                "the outline is open: {}, layer {}; the {} inside would be taken for parts",
                opening,
                layer,
                count(holes, "contour")
            ),
        };
        Fault {
            message,
            advice: if overshoot.is_some() {
                "trim it in the drawing"
            } else {
                "close it in the drawing"
            },
            ways_out: self.ways_out(breach, reach, family),
            spots: self.spots(),
            ground: vec![self.hull()],
        }
    }

    fn opening(&self) -> Text {
        let gaps = self.true_gaps().count();
        match self.widest() {
            Some(&Gap { width, at }) if gaps == 1 => {
                text!("a {} gap at {}", Text::length(width), Text::point(at))
            }
            Some(&Gap { width, at }) => text!(
                "{} gaps, the widest {} at {}",
                gaps,
                Text::length(width),
                Text::point(at)
            ),
            None => text!(
                "it has a loose end at {}",
                Text::point(self.chains[0].start())
            ),
        }
    }

    fn ways_out(&self, breach: Breach, reach: f64, family: &Family) -> Vec<WayOut> {
        let mut ways = Vec::new();
        if matches!(breach, Breach::Leaning(_)) {
            ways.push(WayOut::switch(SHARED_EDGE, "split"));
        } else if let Some(widest) = self.joinable_gap() {
            let length = format!("{}mm", number(reach));
            ways.push(WayOut::new("to close the gaps", "join", length.clone()));
            ways.extend(
                (widest >= NARROWEST_TAB)
                    .then(|| WayOut::new("if they are tabs", "keep-tabs", length)),
            );
        }
        if matches!(breach, Breach::Outline(_)) {
            ways.push(WayOut::switch(SHARED_EDGE, "split"));
        }
        ways.push(WayOut::switch(
            "if these lines are not to be cut",
            "skip-open",
        ));
        if matches!(breach, Breach::Hole)
            && let Ground::Part(outline) = family.ground_at(self.chains[0].middle())
        {
            ways.extend(WayOut::to_spare(
                &self.chains[0].style,
                family.style(outline),
            ));
        }
        ways
    }

    /// Where a loose end's edge crosses that of another, or has it end on it.
    fn overshoot(&self) -> Option<Point> {
        /// Each is compared with every other.
        const MOST_ENDS: usize = 200;
        let ends = self.chains.iter().flat_map(|chain| chain.outward_edges());
        let ends: Vec<_> = ends.take(MOST_ENDS).collect();
        let is_past = |edge: &Edge, at: Point| {
            at.distance(edge.end) > OVERSHOOT && at.distance(edge.start) > at.distance(edge.end)
        };
        let meets = |edge: &Edge, other: &Edge| {
            let touch = (edge.distance_to(other.end) < USUAL_JOIN).then_some(other.end);
            crossings(edge, other)
                .chain(touch)
                .find(|&at| is_past(edge, at))
        };
        ends.iter()
            .find_map(|edge| ends.iter().find_map(|other| meets(edge, other)))
    }
}
