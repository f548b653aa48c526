//! The steps of a bit or a knife as it goes down into the sheet.

use super::cut::{Cut, CutKind, Step};
use super::tooling::Passes;
use crate::geometry::{Chain, Edge, Point};
use crate::model::Tab;

/// A ramp is this many times as long as it is deep, where the path is long enough: about 6°.
const RAMP_RUN: f64 = 10.0;
/// As a share of the cutting feed.
const RAMP_FEED: f64 = 0.6;

/// The tip's way so far, from the top face.
pub struct Descent {
    passes: Passes,
    steps: Vec<Step>,
    depth: f64,
}

impl Descent {
    pub fn new(passes: Passes) -> Self {
        Self {
            passes,
            steps: Vec::new(),
            depth: 0.0,
        }
    }

    /// For one pass.
    pub fn ramp_length(&self) -> f64 {
        RAMP_RUN * self.passes.step()
    }

    /// Evenly from the present depth to another.
    pub fn ramp(&mut self, path: &Chain, to: f64) {
        let slope = (to - self.depth) / path.length();
        let feed = if slope * RAMP_RUN > 2.0 {
            self.passes.plunge_feed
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

    /// Straight up or down, at a share of the cutting feed.
    pub fn upright(&mut self, at: Point, depth: f64, feed: f64) {
        if std::mem::replace(&mut self.depth, depth) != depth {
            self.steps.push(Step {
                feed,
                depth,
                ..Step::along(Edge::line(at, at))
            });
        }
    }

    /// At one depth, going straight up or down to it first.
    pub fn level(&mut self, path: &Chain, depth: f64) {
        for &edge in &path.0 {
            self.upright(edge.start, depth, self.passes.plunge_feed);
            self.steps.push(Step {
                depth,
                ..Step::along(edge)
            });
        }
    }

    /// Round and round a closed path, one lap for each depth, lifting over `tabs`.
    pub fn spiral(&mut self, path: &Chain, depths: impl Iterator<Item = f64>, tabs: &[Tab]) {
        let before_tabs = tabs.first().map_or(path.length(), |tab| tab.from);
        let ramp = self.ramp_length().min(before_tabs);
        let slope = path.stretch(0.0, ramp);
        // Each ramp takes away the wedge that the one before it left, and a level stretch the last.
        for depth in depths {
            self.ramp(&slope, depth);
            self.pass(path, ramp, tabs);
        }
        self.level(&slope, self.depth);
    }

    /// From `from` along the path to its end.
    fn pass(&mut self, path: &Chain, mut from: f64, tabs: &[Tab]) {
        let depth = self.depth;
        let top_of_tabs = self.passes.top_of_tabs;
        for tab in tabs.iter().filter(|_| depth > top_of_tabs) {
            self.level(&path.stretch(from, tab.from), depth);
            self.level(&path.stretch(tab.from, tab.to), top_of_tabs);
            from = tab.to;
        }
        self.level(&path.stretch(from, f64::INFINITY), depth);
    }

    /// It must have made a step.
    pub fn into_cut(self, kind: CutKind) -> Cut {
        Cut::new(kind, self.steps)
    }
}
