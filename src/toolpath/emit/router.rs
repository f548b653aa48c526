//! Takes a router down through the sheet in passes, entering on a ramp and lifting over tabs.

use super::corners::dog_boned;
use super::emitter::Emitter;
use crate::geometry::{Chain, Edge};
use crate::model::{ClosedCut, Tab};
use crate::toolpath::craft::Passes;
use crate::toolpath::cut::{Cut, CutKind, Step};
use crate::toolpath::ring::Ring;
use crate::toolpath::site::EntrySite;

/// A ramp is this many times as long as it is deep, where the path is long enough: about 6°.
const RAMP_RUN: f64 = 10.0;
/// As a share of the cutting feed.
const RAMP_FEED: f64 = 0.6;

/// The bit's way so far.
struct Descent {
    plunge_feed: f64,
    steps: Vec<Step>,
    depth: f64,
}

impl Descent {
    fn new(passes: &Passes) -> Self {
        Self {
            plunge_feed: passes.plunge_feed,
            steps: Vec::new(),
            depth: 0.0,
        }
    }

    /// Evenly from the present depth to another.
    fn ramp(&mut self, path: &Chain, to: f64) {
        let slope = (to - self.depth) / path.length();
        let feed = if slope * RAMP_RUN > 2.0 {
            self.plunge_feed
        } else {
            RAMP_FEED
        };
        for &edge in &path.0 {
            self.depth += slope * edge.length();
            self.steps.push(Step {
                feed,
                depth: self.depth,
                ..Step::along(edge)
            });
        }
        self.depth = to;
    }

    /// At one depth, going straight up or down to it first.
    fn level(&mut self, path: &Chain, depth: f64) {
        for &edge in &path.0 {
            if std::mem::replace(&mut self.depth, depth) != depth {
                self.steps.push(Step {
                    feed: self.plunge_feed,
                    depth,
                    ..Step::along(Edge::line(edge.start, edge.start))
                });
            }
            self.steps.push(Step {
                depth,
                ..Step::along(edge)
            });
        }
    }

    /// From `from` along the path to its end, lifting over `tabs`.
    fn pass(&mut self, path: &Chain, mut from: f64, tabs: &[Tab], passes: &Passes) {
        let depth = self.depth;
        for tab in tabs.iter().filter(|_| depth > passes.top_of_tabs) {
            self.level(&path.stretch(from, tab.from), depth);
            self.level(&path.stretch(tab.from, tab.to), passes.top_of_tabs);
            from = tab.to;
        }
        self.level(&path.stretch(from, f64::INFINITY), depth);
    }
}

impl Passes {
    fn depths(&self) -> impl Iterator<Item = f64> {
        (1..=self.count).map(|pass| self.through * pass as f64 / self.count as f64)
    }

    fn ramp_length(&self) -> f64 {
        RAMP_RUN * self.through / self.count as f64
    }
}

/// The emitter for a router.
pub struct Router<'a> {
    pub passes: &'a Passes,
}

/// The bit's way once round a ring from an entry, along which the tabs are measured.
pub fn course(ring: &Ring, site: &EntrySite) -> Chain {
    // With the part on its right, it is a climb cut.
    let mut path = ring.opened_at(site);
    if ring.craft.said.dog_bones {
        path = Chain(dog_boned(&path.0, ring.craft, ring.scrap));
    }
    if ring.craft.said.conventional {
        path.reversed()
    } else {
        path
    }
}

impl Emitter for Router<'_> {
    fn closed(&self, ring: &Ring, plan: &ClosedCut) -> Vec<Cut> {
        let passes = self.passes;
        let path = course(ring, &ring.site(plan.start.entry));
        let before_tabs = plan.tabs.first().map_or(path.length(), |tab| tab.from);
        let ramp = passes.ramp_length().min(before_tabs);
        let slope = path.stretch(0.0, ramp);
        let mut descent = Descent::new(self.passes);
        // Each ramp takes away the wedge that the one before it left, and a level stretch the last.
        for depth in passes.depths() {
            descent.ramp(&slope, depth);
            descent.pass(&path, ramp, &plan.tabs, passes);
        }
        descent.level(&slope, passes.through);
        vec![Cut::new(ring.kind, descent.steps)]
    }

    /// To and fro.
    fn open(&self, kind: CutKind, mut path: Chain) -> Cut {
        let mut descent = Descent::new(self.passes);
        for depth in self.passes.depths() {
            let out = path.stretch(0.0, self.passes.ramp_length() / 2.0);
            descent.ramp(&Chain([&out.0[..], &out.reversed().0].concat()), depth);
            descent.level(&path, depth);
            path = path.reversed();
        }
        Cut::new(kind, descent.steps)
    }

    /// A whole outline is cut with round corners.
    fn shared_kerf(&self, outline: &Ring) -> Chain {
        Chain(outline.edges())
    }
}
