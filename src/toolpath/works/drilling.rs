//! Straight down into a hole, in pecks.

use crate::geometry::Point;
use crate::toolpath::cut::{Cut, CutKind};
use crate::toolpath::descent::Descent;
use crate::toolpath::tooling::Passes;

/// In millimetres: how far the tip stays in the hole while the chips clear, and how far above the floor it slows again.
const IN_THE_MOUTH: f64 = 0.2;
const ABOVE_THE_FLOOR: f64 = 0.5;

/// With plain moves, since not every controller has cycles, and no two agree on them.
pub fn cut(centre: Point, passes: Passes) -> Cut {
    let quick = passes.plunge_feed.max(1.0);
    let mut descent = Descent::new(passes);
    let mut floor: Option<f64> = None;
    for depth in passes.depths() {
        if let Some(floor) = floor.filter(|&floor| floor > IN_THE_MOUTH) {
            descent.upright(centre, IN_THE_MOUTH, quick);
            descent.upright(centre, (floor - ABOVE_THE_FLOOR).max(IN_THE_MOUTH), quick);
        }
        descent.upright(centre, depth, passes.plunge_feed);
        floor = Some(depth);
    }
    descent.into_cut(CutKind::Drill)
}
