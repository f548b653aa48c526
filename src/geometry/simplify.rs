//! Simplifies a contour by only ever adding material.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{BoxIndex, Contour, Edge, Point, Rect, boxes_meet, crossings};

/// Arcs are first replaced by chords and tangents this near, as a share of the contour's size.
const FLATTENING: f64 = 1e-4;
/// Up to so many edges, looking at each is quicker than keeping an index of them.
const FEW_EDGES: usize = 1000;

/// A contour with few edges whose left side covers the left side of `contour`.
///
/// Edges go, cheapest first, while there are more than `most_edges`. A contour that has few enough
/// keeps its arcs.
pub fn simplify_outwards(contour: &Contour, most_edges: usize) -> Contour {
    if contour.edges().len() <= most_edges {
        return contour.clone();
    }
    let mut ring = Ring::new(covering_polygon(contour));
    let mut queue: BinaryHeap<_> = (0..ring.count).filter_map(|at| ring.queued(at)).collect();
    while let Some(Reverse((bits, at))) = queue.pop() {
        let Some(step) = ring
            .cheapest_step(at)
            .filter(|step| step.area.to_bits() == bits)
        else {
            continue;
        };
        if ring.count <= most_edges.max(4) {
            break;
        }
        if ring.is_clear(&step) {
            let changed = ring.apply(&step);
            queue.extend(changed.into_iter().filter_map(|near| ring.queued(near)));
        }
    }
    ring.contour()
}

/// The corners of a polygon whose left side covers that of `contour`. Convex arcs become tangents and concave arcs chords.
pub fn covering_polygon(contour: &Contour) -> Vec<Point> {
    let sag = FLATTENING * contour.bounds().size().max_side();
    let mut points = Vec::new();
    for edge in contour.edges() {
        if edge.bulge <= 0.0 {
            points.extend(edge.flattened(sag));
            continue;
        }
        let count = edge.chords_within(sag) as f64;
        let stretch = (edge.sweep() / count / 2.0).cos().recip();
        points.push(edge.start);
        points.extend((0..count as usize).map(|i| {
            edge.centre
                .lerp(edge.point_at((i as f64 + 0.5) / count), stretch)
        }));
    }
    points
}

/// Removes one vertex, and may move the one before it.
struct Step {
    removed: usize,
    /// The new place of the vertex before.
    corner: Point,
    /// The triangle that becomes material.
    cover: [Point; 3],
    area: f64,
}

/// A polygon as a doubly linked list.
struct Ring {
    points: Vec<Point>,
    previous: Vec<usize>,
    next: Vec<usize>,
    alive: Vec<bool>,
    count: usize,
    /// The box of the edge that leaves each vertex, while there are many.
    boxes: Option<BoxIndex>,
}

impl Ring {
    fn new(points: Vec<Point>) -> Self {
        let count = points.len();
        let shifted = |by: usize| (0..count).map(|i| (i + by) % count).collect();
        let mut ring = Self {
            points,
            previous: shifted(count - 1),
            next: shifted(1),
            alive: vec![true; count],
            count,
            boxes: None,
        };
        ring.boxes = (count > FEW_EDGES)
            .then(|| BoxIndex::new((0..count).map(|at| ring.edge_from(at).bounds())));
        ring
    }

    fn edge_from(&self, at: usize) -> Edge {
        Edge::line(self.points[at], self.points[self.next[at]])
    }

    /// Areas are not negative, so their bits sort as they do.
    fn queued(&self, at: usize) -> Option<Reverse<(u64, usize)>> {
        self.cheapest_step(at)
            .map(|step| Reverse((step.area.to_bits(), at)))
    }

    /// The cheapest way to lose the edge that arrives at a vertex.
    fn cheapest_step(&self, at: usize) -> Option<Step> {
        if !self.alive[at] {
            return None;
        }
        let before = self.previous[at];
        let [a, b, c, d] =
            [self.previous[before], before, at, self.next[at]].map(|i| self.points[i]);
        let step = |corner: Point, cover: [Point; 3]| {
            let area = (cover[1] - cover[0]).cross(cover[2] - cover[0]).abs() / 2.0;
            Step {
                removed: at,
                corner,
                cover,
                area,
            }
        };
        // Where the lines ab and cd meet, as multiples of b - a past b and of c - d past c.
        let spread = (b - a).cross(d - c);
        let past_b = (c - b).cross(d - c) / spread;
        let past_c = (b - a).cross(c - b) / spread;
        let meeting = b + (b - a) * past_b;
        let convex_b = (b - a).cross(c - b) > 0.0;
        let convex_c = (c - b).cross(d - c) > 0.0;
        let lines_help = match (convex_b, convex_c) {
            (true, true) => spread > 0.0,
            (true, false) => past_b > 0.0 && (-1.0..0.0).contains(&past_c),
            (false, true) => past_c > 0.0 && (-1.0..0.0).contains(&past_b),
            (false, false) => false,
        };
        // A long needle adds little area, yet gets in the way.
        let stubby = meeting.distance(b.midpoint(c)) <= 2.0 * b.distance(c);
        let by_meeting = (lines_help && stubby).then(|| step(meeting, [b, meeting, c]));
        let by_bridging = (!convex_c).then(|| step(b, [b, d, c]));
        by_meeting
            .into_iter()
            .chain(by_bridging)
            .min_by(|x, y| x.area.total_cmp(&y.area))
    }

    /// Whether the rest of the ring keeps out of the triangle that a step covers.
    fn is_clear(&self, step: &Step) -> bool {
        let [a, b, c] = step.cover;
        let bounds = Rect::from_points(a, b).union_pt(c);
        if step.area <= 1e-9 * bounds.size().max_side().powi(2) {
            return true;
        }
        let sides = [Edge::line(a, b), Edge::line(b, c), Edge::line(c, a)];
        let inside = |point: Point| {
            sides
                .iter()
                .all(|side| side.chord().cross(point - side.start) > 0.0)
        };
        let off_corner = |point: Point| {
            step.cover
                .iter()
                .all(|corner| corner.distance(point) > 1e-9 * a.distance(c))
        };
        let intrudes = |at: usize| {
            let edge = self.edge_from(at);
            boxes_meet(&Rect::from_points(edge.start, edge.end), &bounds)
                && (inside(edge.midpoint())
                    || sides
                        .iter()
                        .any(|side| crossings(side, &edge).any(off_corner)))
        };
        let own = self.changed_by(step);
        if let Some(boxes) = &self.boxes {
            return !boxes
                .meeting(bounds)
                .filter(|at| !own.contains(at))
                .any(intrudes);
        }
        let onwards =
            std::iter::successors(Some(self.next[step.removed]), |&at| Some(self.next[at]));
        !onwards.take_while(|&at| at != own[0]).any(intrudes)
    }

    /// The vertices whose leaving edges a step moves or removes, in their order.
    fn changed_by(&self, step: &Step) -> [usize; 3] {
        let before = self.previous[step.removed];
        [self.previous[before], before, step.removed]
    }

    /// Returns the vertices whose steps have changed.
    fn apply(&mut self, step: &Step) -> [usize; 4] {
        let [first, before, removed] = self.changed_by(step);
        let after = self.next[removed];
        let mut boxes = self.boxes.take().filter(|_| self.count > FEW_EDGES);
        if let Some(boxes) = &mut boxes {
            for at in [first, before, removed] {
                boxes.remove(at, self.edge_from(at).bounds());
            }
        }
        self.points[before] = step.corner;
        self.next[before] = after;
        self.previous[after] = before;
        self.alive[removed] = false;
        self.count -= 1;
        if let Some(boxes) = &mut boxes {
            for at in [first, before] {
                boxes.insert(at, self.edge_from(at).bounds());
            }
        }
        self.boxes = boxes;
        [first, before, after, self.next[after]]
    }

    fn contour(&self) -> Contour {
        Contour::polygon(
            self.points
                .iter()
                .zip(&self.alive)
                .filter(|(_, alive)| **alive)
                .map(|(point, _)| *point),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::{blob, skyline};

    #[test]
    fn simplified_contour_covers_the_original() {
        let mut random = fastrand::Rng::with_seed(3);
        for case in 0..400 {
            let source = if case % 4 < 2 {
                blob(&mut random, 10.0)
            } else {
                skyline(&mut random)
            };
            let source = Contour::polygon(source.flattened(1e-3));
            let source = if case % 2 == 0 {
                source
            } else {
                source.clockwise()
            };
            let simple = simplify_outwards(&source, 12);
            assert!(
                simple.edges().len() <= 14,
                "case {case}: {}",
                simple.edges().len()
            );
            for point in source
                .edges()
                .iter()
                .flat_map(|edge| [edge.start, edge.midpoint()])
            {
                let covered = simple.encloses(point) == (case % 2 == 0);
                assert!(
                    covered || simple.distance_to(point) < 1e-7,
                    "case {case} at {point}"
                );
            }
        }
    }

    #[test]
    fn contour_of_thousands_of_edges_is_covered_and_does_not_cross_itself() {
        let mut random = fastrand::Rng::with_seed(6);
        let vertex =
            |i: u32| kurbo::Vec2::from_angle(f64::from(i) * 0.002) * (100.0 + 20.0 * random.f64());
        let source = Contour::polygon((0..3141).map(vertex).map(kurbo::Vec2::to_point));
        let simple = simplify_outwards(&source, 1200);
        let edges = simple.edges();
        assert_eq!(edges.len(), 1200);
        assert!(
            source
                .edges()
                .iter()
                .all(|edge| simple.encloses(edge.start) || simple.distance_to(edge.start) < 1e-7)
        );
        for (i, edge) in edges.iter().enumerate().skip(1) {
            assert!(
                edges
                    .iter()
                    .skip(i + 2)
                    .all(|other| crossings(edge, other).next().is_none()),
                "edge {i}"
            );
        }
    }

    #[test]
    fn faceted_disc_costs_about_what_a_regular_polygon_would() {
        let disc = Contour::polygon(Contour::circle(Point::ZERO, 10.0).flattened(1e-4));
        let regular = 100.0 * 24.0 * (std::f64::consts::PI / 24.0).tan();
        assert!(simplify_outwards(&disc, 24).area() < 1.003 * regular);
    }
}
