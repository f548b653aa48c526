//! Takes a bit round the rings of a pocket, pass by pass, and keeps it down between them where it can.

use crate::geometry::{Chain, Contour, Edge, EdgeIndex, Point};
use crate::toolpath::craft::Craft;
use crate::toolpath::cut::{Cut, CutKind};
use crate::toolpath::descent::Descent;
use crate::toolpath::dog_bones::dog_boned;
use crate::toolpath::tooling::Tooling;

/// A ramp goes round a small ring at most so many times, and is steeper if that is too short.
const MOST_LAPS: f64 = 4.0;
/// In millimetres. A link starts and ends on rings, so its ends may touch the rim of where the bit may go.
const LINKS_END: f64 = 0.02;

/// What the bit must keep to.
pub struct Room<'a> {
    /// The rim of where its middle may go. `None` for a disc, where every link stays inside.
    pub rim: Option<EdgeIndex>,
    /// For dog-bones.
    pub walls: &'a EdgeIndex,
}

impl Room<'_> {
    fn holds(&self, from: Point, to: Point) -> bool {
        let inner = Edge::line(from, to).stretch(LINKS_END, from.distance(to) - LINKS_END);
        self.rim.as_ref().zip(inner).is_none_or(|(rim, inner)| {
            rim.encloses(inner.midpoint()) && rim.distance_to_edge(&inner, 1e-4) >= 1e-4
        })
    }
}

/// Rings that are cut one after another, with no lift.
struct Run {
    first: Chain,
    rest: Chain,
}

impl Run {
    fn end(&self) -> Point {
        self.rest.0.last().map_or(self.first.end(), |edge| edge.end)
    }
}

pub fn cuts(rings: &[Contour], room: &Room, tooling: &Tooling, craft: &Craft) -> Vec<Cut> {
    let radius = tooling.bit.unwrap_or_default().diameter / 2.0;
    let mut runs: Vec<Run> = Vec::new();
    for ring in rings {
        let from = runs.last().map_or(ring.edges()[0].start, Run::end);
        let mut path = opened_near(ring, from);
        if craft.said.dog_bones {
            // Its first edge again, so that the corner where it starts gets one too.
            path.0.push(path.0[0]);
            path = dog_boned(&path, radius, |point, limit| {
                room.walls.distance_to(point, limit)
            });
            path.0.pop();
        }
        if craft.said.conventional {
            path = path.reversed();
        }
        match runs.last_mut().filter(|_| room.holds(from, path.start())) {
            Some(run) => run
                .rest
                .0
                .extend(link(from, path.start()).0.into_iter().chain(path.0)),
            None => runs.push(Run {
                first: path,
                rest: Chain(Vec::new()),
            }),
        }
    }
    runs.iter()
        .flat_map(|run| passes(run, room, tooling))
        .collect()
}

fn link(from: Point, to: Point) -> Chain {
    Chain(
        (from != to)
            .then(|| Edge::line(from, to))
            .into_iter()
            .collect(),
    )
}

/// Once round, from its point that is nearest to `point`.
fn opened_near(ring: &Contour, point: Point) -> Chain {
    let edges = ring.edges();
    let away = |i: &usize| edges[*i].distance_to(point);
    let nearest = (0..edges.len())
        .min_by(|a, b| away(a).total_cmp(&away(b)))
        .unwrap_or(0);
    let edge = edges[nearest];
    let at = edge.nearest(point);
    let mut path = [&edges[nearest..], &edges[..nearest]].concat();
    if at.distance(edge.end) < LINKS_END {
        path.rotate_left(1);
    } else if at.distance(edge.start) >= LINKS_END {
        path[0] = edge.between(at, edge.end);
        path.push(edge.between(edge.start, at));
    }
    Chain(path)
}

/// Every pass takes the same way, so none cuts deeper than its own step.
fn passes(run: &Run, room: &Room, tooling: &Tooling) -> Vec<Cut> {
    let passes = tooling.passes;
    let mut descent = Descent::new(passes);
    let lap = run.first.length();
    let length = descent.ramp_length().min(MOST_LAPS * lap);
    let laps = (length / lap).ceil();
    // It ends where the first ring starts, which then takes away its wedge.
    let slope =
        Chain(run.first.0.repeat(laps as usize)).stretch(laps * lap - length, f64::INFINITY);
    let slope = if slope.0.is_empty() {
        run.first.clone()
    } else {
        slope
    };
    let stays_down = room.holds(run.end(), slope.start());
    let mut cuts = Vec::new();
    let mut floor = None;
    for depth in passes.depths() {
        match floor.replace(depth) {
            Some(floor) if stays_down => descent.level(&link(run.end(), slope.start()), floor),
            Some(floor) => {
                cuts.push(
                    std::mem::replace(&mut descent, Descent::new(passes)).into_cut(CutKind::Pocket),
                );
                descent.upright(slope.start(), floor, passes.plunge_feed);
            }
            None => {}
        }
        descent.ramp(&slope, depth);
        descent.level(&run.first, depth);
        descent.level(&run.rest, depth);
    }
    cuts.push(descent.into_cut(CutKind::Pocket));
    cuts
}
