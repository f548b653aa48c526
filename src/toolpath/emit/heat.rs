//! Follows a toolpath in time, to find how hot the plate gets and how long it must cool.

use crate::diagnostic::{Diagnostic, text};
use crate::geometry::{Chain, Point, Rect, union_of};
use crate::toolpath::craft::Craft;
use crate::toolpath::cut::Cut;
use crate::toolpath::path::Toolpath;
use crate::toolpath::plate::{Plate, Trail};
use crate::words::{count, number};

/// The peak is taken over about this many points of a sheet's cuts,
const MOST_PROBES: f64 = 1200.0;
/// as the mean of the hottest one in so many. The very hottest would rank orders by chance.
const ONE_HOT_IN: usize = 20;
/// A cut heats from points about this many millimetres apart, which is as far as heat spreads in a second.
const SOURCE_SPACING: f64 = 8.0;
/// The least give a small hole a shape, and the most bound the work on a long cut.
const FEWEST_SOURCES: usize = 3;
const MOST_SOURCES: usize = 400;
/// A wait is long enough if the plate is cool at so many points of the cut.
const POINTS_TO_COOL: usize = 8;
/// In seconds. Plate that is still too warm by then cools too slowly to wait for.
const LONGEST_WAIT: f64 = 120.0;

/// What a toolpath costs in time and heat.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    pub seconds: f64,
    /// How much earlier cuts have warmed the plate where the torch arrives, in kelvin, as the mean of the
    /// hottest twentieth of the path.
    pub peak_heat: f64,
}

/// The plate part of the way through a toolpath.
struct Surveyor<'a> {
    plate: &'a Plate,
    craft: &'a Craft,
    /// Of all that the toolpath burns.
    lit_length: f64,
    time: f64,
    trails: Vec<Trail>,
    /// At the points that the peak is taken over.
    rises: Vec<f64>,
    /// How many more of those are due by now.
    owed: f64,
    /// How many cuts no wait was long enough for.
    too_hot: usize,
}

/// Follows a toolpath in time, and adds the cooling waits that the craft asks for.
pub fn survey(toolpath: &mut Toolpath, plate: &Plate, craft: &Craft, home: Point) -> Survey {
    let lit_edges = toolpath.cuts.iter().flat_map(Cut::lit_edges);
    let mut surveyor = Surveyor {
        plate,
        craft,
        lit_length: lit_edges.map(|edge| edge.length()).sum(),
        time: 0.0,
        trails: Vec::new(),
        rises: Vec::new(),
        owed: 0.5,
        too_hot: 0,
    };
    let mut torch = home;
    for cut in &mut toolpath.cuts {
        surveyor.follow(torch, cut);
        torch = cut.end();
    }
    toolpath.warnings.extend(surveyor.warning());
    surveyor.finish()
}

impl Surveyor<'_> {
    /// From where the `torch` is, to the end of a cut.
    fn follow(&mut self, torch: Point, cut: &mut Cut) {
        let craft = self.craft;
        let rapids: f64 = cut.rapids(torch).map(|rapid| rapid.length()).sum();
        self.time += rapids / craft.rapid_speed + craft.pierce_time;
        let at_full_feed = cut.steps.iter().map(|step| step.edge.length() / step.feed);
        let seconds = at_full_feed.sum::<f64>() / craft.speed;
        let length: f64 = cut.lit_edges().map(|edge| edge.length()).sum();
        if !cut.kind.is_surface() && length > 0.0 {
            self.burn(cut, length, seconds);
        }
        self.time += seconds;
    }

    /// Gives a cut its wait, notes how warm it finds the plate, and leaves its heat there.
    fn burn(&mut self, cut: &mut Cut, length: f64, seconds: f64) {
        let count = ((length / SOURCE_SPACING) as usize).clamp(FEWEST_SOURCES, MOST_SOURCES);
        let points = Chain::spaced(cut.lit_edges(), count);
        let after = |i: usize| seconds * (i as f64 + 0.5) / count as f64;
        let rise = |i: usize, wait: f64| {
            self.plate
                .rise_after(&self.trails, points[i], self.time + wait + after(i))
        };
        if let Some(limit) = self.craft.said.cool_above {
            let is_cool = |wait: &f64| {
                let mut tried = (0..count).step_by(count.div_ceil(POINTS_TO_COOL));
                tried.all(|i| rise(i, *wait) <= limit)
            };
            let enough = waits().find(is_cool);
            cut.wait = enough.unwrap_or(LONGEST_WAIT);
            self.too_hot += usize::from(enough.is_none());
        }
        for i in 0..count {
            self.owed += MOST_PROBES * length / (self.lit_length * count as f64);
            if self.owed >= 1.0 {
                let due = std::iter::repeat_n(rise(i, cut.wait), self.owed as usize);
                self.rises.extend(due);
                self.owed = self.owed.fract();
            }
        }
        self.time += cut.wait;
        let source = |(i, &point): (usize, &Point)| (point, self.time + after(i));
        self.trails.push(Trail {
            sources: points.iter().enumerate().map(source).collect(),
            spacing: length / count as f64,
            bounds: union_of(points.iter().map(|&point| Rect::from_points(point, point))),
        });
    }

    fn warning(&self) -> Option<Diagnostic> {
        let limit = self.craft.said.cool_above.filter(|_| self.too_hot > 0)?;
        Some(Diagnostic::caution(text!(
            "for {} the plate is still over {} K warmer after a wait of {} s",
            count(self.too_hot, "cut"),
            number(limit),
            LONGEST_WAIT
        )))
    }

    fn finish(self) -> Survey {
        let mut rises = self.rises;
        rises.sort_by(|a, b| b.total_cmp(a));
        rises.truncate(rises.len().div_ceil(ONE_HOT_IN));
        Survey {
            seconds: self.time,
            peak_heat: rises.iter().sum::<f64>() / rises.len().max(1) as f64,
        }
    }
}

/// Those to try, in whole seconds. Each is about a third longer than the one before.
fn waits() -> impl Iterator<Item = f64> {
    let longer = |wait: &f64| Some(f64::ceil(1.3 * wait + 1.0));
    std::iter::successors(Some(0.0), longer).take_while(|&wait| wait < LONGEST_WAIT)
}
