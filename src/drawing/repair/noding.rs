//! Cuts edges where others end on them or overshoot them, so that they can be joined there.

use std::rc::Rc;

use crate::drawing::nearby::{SAME_POINT, point_index};
use crate::drawing::style::Style;
use crate::geometry::{BoxIndex, Edge, Point, crossings};

/// A line that runs on past a corner by at most this many millimetres has overshot it.
pub const OVERSHOOT: f64 = 3.0;
/// An end that already joins another counts as lying on an edge this near, in millimetres.
const ON_EDGE: f64 = 1e-3;
/// Bounds the work at one end amid thousands of long lines, as in an exploded hatch.
const MOST_NEIGHBOURS: usize = 200;
/// An edge is at least so many times as long as its end is moved or trimmed.
const EDGE_IN_MENDS: f64 = 3.0;

/// An edge that has been taken out of its curve.
#[derive(Clone)]
pub struct StyledEdge {
    pub edge: Edge,
    pub style: Rc<Style>,
}

/// Edges that have been cut up.
pub struct Noded {
    pub strokes: Vec<StyledEdge>,
    /// Where that was done, or where an end was moved onto an edge.
    pub junctions: Vec<Point>,
}

/// A point on the stroke with this number.
#[derive(Clone, Copy)]
struct Cut {
    stroke: usize,
    at: Point,
}

/// Finds where strokes are to be cut.
struct Survey<'a> {
    strokes: &'a [StyledEdge],
    boxes: BoxIndex,
    tolerance: f64,
}

/// Loose ends within `tolerance` of another edge are moved onto it. With `all_crossings`, edges are cut wherever they cross.
pub fn node(mut strokes: Vec<StyledEdge>, tolerance: f64, all_crossings: bool) -> Noded {
    let survey = Survey {
        strokes: &strokes,
        boxes: BoxIndex::new(strokes.iter().map(|own| own.edge.bounds())),
        tolerance,
    };
    let mut ends: Vec<_> = strokes
        .iter()
        .flat_map(|own| [own.edge.start, own.edge.end])
        .collect();
    let points = point_index(&ends);
    let mut cuts = Vec::new();
    let mut junctions = Vec::new();
    for (i, end) in ends.iter_mut().enumerate() {
        let own = i / 2;
        let is_joined = points.near(*end, SAME_POINT).nth(1).is_some();
        if is_joined {
            let touched = survey.touched(own, *end, ON_EDGE);
            cuts.extend(touched.map(|cut| Cut { at: *end, ..cut }));
        } else if let Some(landing) = survey.landing(own, *end) {
            *end = landing.at;
            cuts.push(landing);
            junctions.push(landing.at);
        } else if let Some(corner) = survey.overshot(own, *end) {
            cuts.extend([
                corner,
                Cut {
                    stroke: own,
                    ..corner
                },
            ]);
        }
    }
    if all_crossings {
        cuts.extend(survey.all_crossings());
    }
    for (stroke, ends) in strokes.iter_mut().zip(ends.chunks(2)) {
        stroke.edge = Edge::new(ends[0], ends[1], stroke.edge.bulge);
    }
    junctions.extend(cut_up(&mut strokes, cuts));
    Noded { strokes, junctions }
}

impl Survey<'_> {
    /// The strokes besides `own` whose boxes are within `reach` of `point`.
    fn others_near(&self, own: usize, point: Point, reach: f64) -> impl Iterator<Item = usize> {
        let near = self.boxes.near(point, reach).take(MOST_NEIGHBOURS);
        near.filter(move |&other| other != own)
    }

    /// The nearest point of each other stroke that is within `reach` of an `end` of `own`.
    fn touched(&self, own: usize, end: Point, reach: f64) -> impl Iterator<Item = Cut> {
        let nearest = move |stroke: usize| Cut {
            stroke,
            at: self.strokes[stroke].edge.nearest(end),
        };
        let cuts = self.others_near(own, end, reach).map(nearest);
        cuts.filter(move |cut| cut.at.distance(end) <= reach)
    }

    /// Where a loose `end` of `own` was meant to lie on another stroke.
    fn landing(&self, own: usize, end: Point) -> Option<Cut> {
        let most = self.strokes[own].edge.length() / EDGE_IN_MENDS;
        let reach = self.tolerance.min(most).max(ON_EDGE);
        nearest(self.touched(own, end, reach), end)
    }

    /// Where `own` has crossed another stroke just before its loose `end`.
    fn overshot(&self, own: usize, end: Point) -> Option<Cut> {
        let edge = &self.strokes[own].edge;
        let reach = OVERSHOOT.min(edge.length() / EDGE_IN_MENDS);
        let cuts = |stroke: usize| {
            crossings(edge, &self.strokes[stroke].edge).map(move |at| Cut { stroke, at })
        };
        let cuts = self.others_near(own, end, reach).flat_map(cuts);
        nearest(cuts.filter(|cut| cut.at.distance(end) <= reach), end)
    }

    /// A cut in both strokes wherever two cross, away from their ends.
    fn all_crossings(&self) -> Vec<Cut> {
        let clear = self.tolerance.max(ON_EDGE);
        let mut cuts = Vec::new();
        for (i, StyledEdge { edge, .. }) in self.strokes.iter().enumerate() {
            let near = self.boxes.meeting(edge.bounds()).take(MOST_NEIGHBOURS);
            for j in near.filter(|&j| j > i) {
                let other = &self.strokes[j].edge;
                let ends = [edge.start, edge.end, other.start, other.end];
                for at in crossings(edge, other) {
                    if ends.iter().all(|end| end.distance(at) > clear) {
                        cuts.extend([i, j].map(|stroke| Cut { stroke, at }));
                    }
                }
            }
        }
        cuts
    }
}

fn nearest(cuts: impl Iterator<Item = Cut>, to: Point) -> Option<Cut> {
    cuts.min_by(|a, b| a.at.distance(to).total_cmp(&b.at.distance(to)))
}

/// The last piece of a stroke keeps its place, and the others are added. Returns where cuts were made.
fn cut_up(strokes: &mut Vec<StyledEdge>, mut cuts: Vec<Cut>) -> Vec<Point> {
    let progress = |cut: &Cut| strokes[cut.stroke].edge.progress(cut.at);
    cuts.sort_by(|a, b| {
        a.stroke
            .cmp(&b.stroke)
            .then(progress(a).total_cmp(&progress(b)))
    });
    let mut made = Vec::new();
    for Cut { stroke, at } in cuts {
        let StyledEdge { edge, style } = strokes[stroke].clone();
        if at.distance(edge.start).min(at.distance(edge.end)) > SAME_POINT && edge.is_abreast(at) {
            strokes[stroke].edge = edge.between(at, edge.end);
            strokes.push(StyledEdge {
                edge: edge.between(edge.start, at),
                style,
            });
            made.push(at);
        }
    }
    made
}
