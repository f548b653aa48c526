//! Lines and arcs for the checks, with none of the program's own geometry.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Rect, Vec2};
use serde::{Deserialize, Serialize};

/// An arc with less bulge than this strays under a nanometre from a chord of a metre.
const FLAT: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: Point,
    pub to: Point,
    pub bulge: f64,
}

impl Edge {
    pub fn line(from: Point, to: Point) -> Self {
        Self {
            from,
            to,
            bulge: 0.0,
        }
    }

    pub fn sweep(&self) -> f64 {
        4.0 * self.bulge.atan()
    }

    /// `None` for a line.
    pub fn centre(&self) -> Option<Point> {
        let aside = (1.0 - self.bulge * self.bulge) / (4.0 * self.bulge);
        let middle = self.from.midpoint(self.to);
        (self.bulge.abs() > FLAT).then(|| middle + (self.to - self.from).turn_90() * aside)
    }

    pub fn length(&self) -> f64 {
        match self.centre() {
            Some(centre) => self.from.distance(centre) * self.sweep().abs(),
            None => self.from.distance(self.to),
        }
    }

    /// The point that lies this share of the way along it.
    pub fn at(&self, share: f64) -> Point {
        match self.centre() {
            Some(centre) => Affine::rotate_about(share * self.sweep(), centre) * self.from,
            None => self.from.lerp(self.to, share),
        }
    }

    /// Its ends, and points between them that are at most `spacing` apart.
    pub fn points(self, spacing: f64) -> impl Iterator<Item = Point> {
        let count = (self.length() / spacing).ceil().max(2.0);
        (0..=count as usize).map(move |i| self.at(i as f64 / count))
    }

    pub fn distance(&self, point: Point) -> f64 {
        let Some(centre) = self.centre() else {
            let along = self.to - self.from;
            let share = (point - self.from).dot(along) / along.hypot2().max(f64::MIN_POSITIVE);
            return point.distance(self.at(share.clamp(0.0, 1.0)));
        };
        let turn = (point - centre).atan2() - (self.from - centre).atan2();
        if (turn * self.bulge.signum()).rem_euclid(TAU) <= self.sweep().abs() {
            (point.distance(centre) - self.from.distance(centre)).abs()
        } else {
            point.distance(self.from).min(point.distance(self.to))
        }
    }

    /// A box that holds it, if it is at most half a turn.
    pub fn bounds(&self) -> Rect {
        let rise = self.bulge.abs() * self.from.distance(self.to) / 2.0;
        Rect::from_points(self.from, self.to).inflate(rise, rise)
    }

    /// Mirroring turns an arc the other way.
    pub fn moved(&self, by: Affine) -> Self {
        Self {
            from: by * self.from,
            to: by * self.to,
            bulge: self.bulge * by.determinant().signum(),
        }
    }

    /// What it adds to the number of times that a contour winds round `point`, as an angle.
    fn angle_from(&self, point: Point) -> f64 {
        let from = self.from - point;
        let to = self.to - point;
        let angle = from.cross(to).atan2(from.dot(to));
        let is_in_circle = |centre: Point| point.distance(centre) < self.from.distance(centre);
        if angle * self.bulge < 0.0 && self.centre().is_some_and(is_in_circle) {
            angle + TAU * self.bulge.signum()
        } else {
            angle
        }
    }
}

/// The `[x, y, bulge]` vertices of a contour, or of an open line.
#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Vertices(pub Vec<[f64; 3]>);

impl Vertices {
    pub fn rectangle(width: f64, height: f64) -> Self {
        let corners = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)];
        Self(corners.map(|(x, y)| [x, y, 0.0]).into())
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        let ends = self.0.iter().cycle().skip(1);
        self.0.iter().zip(ends).map(|(from, to)| Edge {
            from: Point::new(from[0], from[1]),
            to: Point::new(to[0], to[1]),
            bulge: from[2],
        })
    }

    pub fn open_edges(&self) -> impl Iterator<Item = Edge> {
        self.edges().take(self.0.len() - 1)
    }

    pub fn moved(&self, by: Affine) -> Self {
        let moved = self.edges().map(|edge| edge.moved(by));
        Self(
            moved
                .map(|own| [own.from.x, own.from.y, own.bulge])
                .collect(),
        )
    }

    pub fn area(&self) -> f64 {
        let beside = |edge: Edge| {
            let radius = edge.centre().map_or(0.0, |own| own.distance(edge.from));
            let segment = radius * radius * (edge.sweep() - edge.sweep().sin());
            (edge.from.to_vec2().cross(edge.to.to_vec2()) + segment) / 2.0
        };
        self.edges().map(beside).sum::<f64>().abs()
    }

    /// Its centre and diameter, if it is one.
    pub fn circle(&self) -> Option<(Point, f64)> {
        let first = self.edges().next()?;
        let centre = first.centre()?;
        let is_on_it = |edge: Edge| edge.centre().is_some_and(|own| own.distance(centre) < 1e-3);
        let diameter = 2.0 * centre.distance(first.from);
        self.edges().all(is_on_it).then_some((centre, diameter))
    }

    pub fn bounds(&self) -> Rect {
        let boxes = self.edges().map(|edge| edge.bounds());
        boxes.reduce(|a, b| a.union(b)).unwrap()
    }
}

#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Region {
    pub outer: Vertices,
    #[serde(default)]
    pub holes: Vec<Vertices>,
}

impl Region {
    pub fn contours(&self) -> impl Iterator<Item = &Vertices> {
        [&self.outer].into_iter().chain(&self.holes)
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.contours().flat_map(Vertices::edges)
    }

    pub fn moved(&self, by: Affine) -> Self {
        Self {
            outer: self.outer.moved(by),
            holes: self.holes.iter().map(|hole| hole.moved(by)).collect(),
        }
    }

    pub fn area(&self) -> f64 {
        self.outer.area() - self.holes.iter().map(Vertices::area).sum::<f64>()
    }

    /// How far a point lies outside it. Inside, that is negative.
    pub fn clearance(&self, point: Point) -> f64 {
        // The angles are not defined on a chord, where the points of a drawing tend to lie.
        let beside = point + Vec2::new(1.3e-7, 0.7e-7);
        let angle: f64 = self.edges().map(|edge| edge.angle_from(beside)).sum();
        let is_inside = (angle / TAU).round() as i64 % 2 != 0;
        let distances = self.edges().map(|edge| edge.distance(point));
        let distance = distances.fold(f64::INFINITY, f64::min);
        if is_inside { -distance } else { distance }
    }
}

/// Edges with their boxes, so that most need not be measured.
pub struct Strokes(Vec<(Rect, Edge)>);

impl Strokes {
    pub fn new(edges: impl IntoIterator<Item = Edge>) -> Self {
        Self(edges.into_iter().map(|own| (own.bounds(), own)).collect())
    }

    pub fn pass_near(&self, point: Point, within: f64) -> bool {
        let is_near = |(bounds, edge): &(Rect, Edge)| {
            bounds.inflate(within, within).contains(point) && edge.distance(point) <= within
        };
        self.0.iter().any(is_near)
    }
}

#[test]
fn ring_has_its_area_and_its_inside() {
    let circle = |radius: f64| Vertices(vec![[radius, 0.0, 1.0], [-radius, 0.0, 1.0]]);
    let ring = Region {
        outer: circle(10.0),
        holes: vec![circle(4.0).moved(Affine::FLIP_X)],
    };
    assert!((ring.area() - 84.0 * TAU / 2.0).abs() < 1e-9);
    for (x, y, expected) in [
        (0.0, 0.0, 4.0),
        (5.0, 0.0, -1.0),
        (0.0, -8.0, -2.0),
        (9.0, 12.0, 5.0),
    ] {
        assert!((ring.clearance(Point::new(x, y)) - expected).abs() < 1e-9);
    }
}
