//! Keeps each part joined to the sheet until its turn, where no web of skeleton does.
//!
//! A part is held along a line from its rightmost point towards +x. Whatever that line meets or grazes is
//! cut later, and is held the same way. So a strip of uncut plate leads from every uncut part to the
//! sheet's edge. A holder reaches further along x than what it holds, so there is always such an order.

use crate::geometry::{BoxIndex, Edge, Point, Vec2, distance_between};
use crate::toolpath::craft::Craft;
use crate::toolpath::kerf::Placed;
use crate::toolpath::scene::Scene;
use crate::toolpath::scrap::Scrap;

/// A line starts this many millimetres off its part.
const CLEAR: f64 = 0.005;

pub struct Holds {
    /// One for each part.
    lines: Vec<Edge>,
    boxes: BoxIndex,
    /// For each part, those that must be cut after it.
    pub holders: Vec<Vec<usize>>,
    /// The cuts around a part that is nearer to a line than this may sever it.
    reach: f64,
}

impl Holds {
    /// `None` where a web of skeleton holds the parts, and no link between outlines severs it.
    pub fn where_needed(scene: &Scene) -> Option<Self> {
        let craft = scene.craft;
        Self::are_needed(craft)
            .then(|| Self::new(&scene.placed[..scene.pieces], &scene.scrap, craft))
    }

    /// Whether the order and the entries must see to it that parts stay held.
    pub fn are_needed(craft: &Craft) -> bool {
        !craft.has_web || craft.said.chain
    }

    fn new(placed: &[Placed], scrap: &Scrap, craft: &Craft) -> Self {
        let way = Vec2::new(1.0, 0.0);
        let reach = 1.5 * craft.kerf;
        let anchors: Vec<_> = placed.iter().map(rightmost).collect();
        let lines: Vec<_> = anchors
            .iter()
            .map(|&anchor| scrap.ray(anchor + way * CLEAR, way))
            .collect();
        let holders = |(line, own): (&Edge, &Point)| {
            scrap
                .parts_near(*line, reach)
                .filter(|&other| {
                    anchors
                        .get(other)
                        .is_some_and(|anchor| anchor.x > own.x + CLEAR)
                })
                .collect()
        };
        let holders = lines.iter().zip(&anchors).map(holders).collect();
        Self {
            boxes: BoxIndex::new(lines.iter().map(Edge::bounds)),
            lines,
            holders,
            reach,
        }
    }

    /// Whether a cut through scrap would sever the line of a part that is still to be cut.
    pub fn is_severed_by(&self, cut: &Edge, is_uncut: impl Fn(usize) -> bool) -> bool {
        let clearance = self.reach / 2.0;
        let mut near = self
            .boxes
            .meeting(cut.bounds().inflate(clearance, clearance));
        near.any(|part| is_uncut(part) && distance_between(cut, &self.lines[part]) < clearance)
    }

    /// Whether the plate beyond a point on the path around `part` is joined to the sheet, so that the
    /// part is held if its cut ends there.
    pub fn is_firm(
        &self,
        part: usize,
        at: Point,
        outwards: Vec2,
        scrap: &Scrap,
        is_uncut: impl Fn(usize) -> bool,
    ) -> bool {
        let line = scrap.ray(at, outwards);
        let meets_itself = scrap
            .parts_near(Edge::line(line.end, line.end), 2.0 * CLEAR)
            .any(|other| other == part);
        !meets_itself
            && scrap
                .parts_near(line, self.reach)
                .all(|other| other == part || is_uncut(other))
    }
}

/// The middle of the part's rightmost edge if that is upright.
fn rightmost(Placed { part, to_sheet }: &Placed) -> Point {
    let edges = part
        .drawn
        .shape
        .outer()
        .edges()
        .iter()
        .map(|edge| to_sheet.edge(edge));
    let points = edges.flat_map(|edge| {
        let middle = edge.apex(Vec2::new(1.0, 0.0)).unwrap_or(edge.midpoint());
        [(edge.start.x, edge.start), (middle.x + CLEAR / 2.0, middle)]
    });
    points
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(Point::ZERO, |(_, point)| point)
}
