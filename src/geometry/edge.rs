//! One line or circular arc.

use super::{Point, Rect, Vec2, norm};

/// Below this bulge an arc is a line. Its sagitta is then no more than the rounding error that
/// so distant a centre would bring.
const FLAT_BULGE: f64 = 1e-8;

/// A line, or an arc of at most half a turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub start: Point,
    pub end: Point,
    /// tan(sweep / 4): 0 for a line, positive for an anticlockwise arc.
    pub bulge: f64,
    /// Meaningful for arcs only, as is `radius`.
    pub centre: Point,
    pub radius: f64,
}

impl Edge {
    /// The bulge of half a turn, with room for rounding.
    pub(super) const HALF_TURN: f64 = 1.0 + 1e-9;

    pub fn line(start: Point, end: Point) -> Self {
        Self {
            start,
            end,
            bulge: 0.0,
            centre: start,
            radius: 0.0,
        }
    }

    /// The edge with this bulge, which must lie within ±1: see [`Edge::from_bulge`] otherwise.
    pub fn new(start: Point, end: Point, bulge: f64) -> Self {
        if bulge.abs() < FLAT_BULGE || start == end {
            return Self::line(start, end);
        }
        let chord = end - start;
        let centre =
            start.midpoint(end) + chord.turn_90() * ((1.0 - bulge * bulge) / (4.0 * bulge));
        let radius = norm(chord) * (1.0 + bulge * bulge) / (4.0 * bulge.abs());
        Self {
            start,
            end,
            bulge,
            centre,
            radius,
        }
    }

    /// One edge, or two where the bulge stands for more than half a turn.
    pub fn from_bulge(start: Point, end: Point, bulge: f64) -> impl Iterator<Item = Self> {
        let (first, second) = if bulge.abs() <= Self::HALF_TURN {
            (Self::new(start, end, bulge.clamp(-1.0, 1.0)), None)
        } else {
            let middle = start.midpoint(end) - (end - start).turn_90() * (bulge / 2.0);
            let half = bulge / (1.0 + bulge.hypot(1.0));
            (
                Self::new(start, middle, half),
                Some(Self::new(middle, end, half)),
            )
        };
        [Some(first), second].into_iter().flatten()
    }

    /// The arc of at most half a turn around `centre`. `turn` is positive for anticlockwise.
    pub fn around(centre: Point, start: Point, end: Point, turn: f64) -> Self {
        let radius = norm(start - centre);
        let apothem = norm(start.midpoint(end) - centre);
        let bulge = (norm(end - start) / 2.0 / (radius + apothem)).min(1.0);
        if bulge >= FLAT_BULGE {
            Self {
                start,
                end,
                bulge: bulge.copysign(turn),
                centre,
                radius,
            }
        } else {
            Self::line(start, end)
        }
    }

    /// The arc from `start` through `sweep` radians around `centre`, in edges of at most half a
    /// turn.
    pub fn sweeping(centre: Point, start: Point, sweep: f64) -> impl Iterator<Item = Self> {
        let count = (sweep.abs() / std::f64::consts::PI - 1e-9).ceil().max(1.0);
        let at = move |i: usize| centre + rotated(start - centre, sweep * i as f64 / count);
        (0..count as usize).map(move |i| {
            Self::around(centre, if i == 0 { start } else { at(i) }, at(i + 1), sweep)
        })
    }

    /// The bulge of the arc that runs from `start` through `middle` to `end`.
    pub fn bulge_through(start: Point, middle: Point, end: Point) -> f64 {
        let first = middle - start;
        let second = end - middle;
        let below = norm(first) * norm(second) + first.dot(second);
        if below > 0.0 {
            first.cross(second) / below
        } else {
            f64::INFINITY
        }
    }

    #[inline]
    pub fn is_arc(&self) -> bool {
        self.bulge != 0.0
    }

    #[inline]
    pub fn chord(&self) -> Vec2 {
        self.end - self.start
    }

    /// The signed angle that the edge turns through, in radians.
    pub fn sweep(&self) -> f64 {
        4.0 * self.bulge.atan()
    }

    pub fn length(&self) -> f64 {
        if self.is_arc() {
            self.radius * self.sweep().abs()
        } else {
            norm(self.chord())
        }
    }

    /// The greatest distance between the edge and its chord.
    pub fn sagitta(&self) -> f64 {
        self.bulge.abs() * norm(self.chord()) / 2.0
    }

    pub fn reversed(&self) -> Self {
        Self {
            start: self.end,
            end: self.start,
            bulge: -self.bulge,
            ..*self
        }
    }

    pub fn translated(&self, by: Vec2) -> Self {
        Self {
            start: self.start + by,
            end: self.end + by,
            centre: self.centre + by,
            ..*self
        }
    }

    /// The point half way along the edge itself, not along its chord.
    pub fn midpoint(&self) -> Point {
        self.start.midpoint(self.end) - self.chord().turn_90() * (self.bulge / 2.0)
    }

    /// The point at this share of the edge's length.
    pub fn point_at(&self, share: f64) -> Point {
        if self.is_arc() {
            self.centre + rotated(self.start - self.centre, share * self.sweep())
        } else {
            self.start.lerp(self.end, share)
        }
    }

    /// The unit direction of travel at a point of the edge.
    #[inline]
    pub fn direction_at(&self, point: Point) -> Vec2 {
        let along = if self.is_arc() {
            (point - self.centre).turn_90() * self.bulge.signum()
        } else {
            self.chord()
        };
        along / norm(along)
    }

    pub fn start_direction(&self) -> Vec2 {
        self.direction_at(self.start)
    }

    pub fn end_direction(&self) -> Vec2 {
        self.direction_at(self.end)
    }

    /// The stretch between two points of the edge, given in its direction.
    #[inline]
    pub fn between(&self, from: Point, to: Point) -> Self {
        if self.is_arc() {
            Self::around(self.centre, from, to, self.bulge)
        } else {
            Self::line(from, to)
        }
    }

    /// What lies between two distances along the edge, unless that is next to nothing.
    pub fn stretch(&self, from: f64, to: f64) -> Option<Self> {
        /// In millimetres. Less is rounding.
        const NOTHING: f64 = 1e-9;
        let length = self.length();
        (to.min(length) - from.max(0.0) > NOTHING).then(|| {
            let start = if from <= NOTHING {
                self.start
            } else {
                self.point_at(from / length)
            };
            let end = if to >= length - NOTHING {
                self.end
            } else {
                self.point_at(to / length)
            };
            if (start, end) == (self.start, self.end) {
                *self
            } else {
                self.between(start, end)
            }
        })
    }

    /// A number that grows along the edge: a cheap way to order points that lie on it.
    #[inline]
    pub fn progress(&self, point: Point) -> f64 {
        (point - self.start).dot(self.chord())
    }

    /// Whether the perpendicular from `point` lands on the edge rather than past an end.
    #[inline]
    pub fn is_abreast(&self, point: Point) -> bool {
        if self.is_arc() {
            let out = (point - self.centre) * self.bulge.signum();
            (self.start - self.centre).cross(out) >= 0.0 && out.cross(self.end - self.centre) >= 0.0
        } else {
            (0.0..=self.chord().hypot2()).contains(&self.progress(point))
        }
    }

    /// How far `point` lies to the left of the edge's whole line or circle.
    #[inline]
    pub fn leftness(&self, point: Point) -> f64 {
        if self.is_arc() {
            (self.radius - norm(point - self.centre)) * self.bulge.signum()
        } else {
            self.chord().cross(point - self.start) / norm(self.chord())
        }
    }

    /// The point of the edge nearest to `point`. Past an end it is exactly that end.
    #[inline]
    pub fn nearest(&self, point: Point) -> Point {
        if !self.is_arc() {
            let along = self.progress(point);
            let whole = self.chord().hypot2();
            return if along <= 0.0 {
                self.start
            } else if along >= whole {
                self.end
            } else {
                self.start + self.chord() * (along / whole)
            };
        }
        let out = point - self.centre;
        if self.is_abreast(point) && out != Vec2::ZERO {
            self.centre + out * (self.radius / norm(out))
        } else if (point - self.start).hypot2() <= (point - self.end).hypot2() {
            self.start
        } else {
            self.end
        }
    }

    #[inline]
    pub fn distance_to(&self, point: Point) -> f64 {
        norm(point - self.nearest(point))
    }

    /// The point inside an arc that reaches furthest along the unit vector `direction`.
    #[inline]
    pub fn apex(&self, direction: Vec2) -> Option<Point> {
        let apex = self.centre + direction * self.radius;
        (self.is_arc() && self.is_abreast(apex)).then_some(apex)
    }

    pub fn bounds(&self) -> Rect {
        let ends = Rect::from_points(self.start, self.end);
        if !self.is_arc() {
            return ends;
        }
        let axes = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
        axes.into_iter()
            .filter_map(|axis| self.apex(axis.into()))
            .fold(ends, |bounds, apex| bounds.union_pt(apex))
    }

    /// The signed area between the arc and its chord.
    pub fn area_beyond_chord(&self) -> f64 {
        let sweep = self.sweep();
        // The series avoids cancellation on nearly flat arcs.
        let excess = if sweep.abs() < 1e-3 {
            sweep.powi(3) / 6.0
        } else {
            sweep - sweep.sin()
        };
        self.radius * self.radius * excess / 2.0
    }

    /// How many equal chords stay within `sag` of the edge.
    pub fn chords_within(&self, sag: f64) -> usize {
        if !self.is_arc() {
            return 1;
        }
        /// Bounds the work on a vast arc, which is then followed less closely.
        const MOST_CHORDS: f64 = 10_000.0;
        let step = (8.0 * sag / self.radius)
            .sqrt()
            .min(std::f64::consts::FRAC_PI_4);
        (self.sweep().abs() / step).ceil().clamp(1.0, MOST_CHORDS) as usize
    }

    /// Points along the edge, `end` left out, whose chords stay within `sag` of it.
    pub fn flattened(&self, sag: f64) -> impl Iterator<Item = Point> + use<> {
        let edge = *self;
        let count = self.chords_within(sag);
        (0..count).map(move |i| {
            if i == 0 {
                edge.start
            } else {
                edge.point_at(i as f64 / count as f64)
            }
        })
    }
}

fn rotated(v: Vec2, angle: f64) -> Vec2 {
    let (sin, cos) = angle.sin_cos();
    v * cos + v.turn_90() * sin
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    fn lower_half_circle() -> Edge {
        Edge::new(Point::new(-2.0, 0.0), Point::new(2.0, 0.0), 1.0)
    }

    #[test]
    fn positive_bulge_turns_anticlockwise() {
        let arc = lower_half_circle();
        assert_eq!(arc.midpoint(), Point::new(0.0, -2.0));
        assert_eq!(arc.bounds(), Rect::new(-2.0, -2.0, 2.0, 0.0));
        assert!((arc.length() - 2.0 * PI).abs() < 1e-12);
        assert!(arc.leftness(Point::ZERO) > 0.0);
    }

    #[test]
    fn nearest_point_past_an_arc_is_its_end() {
        assert_eq!(
            lower_half_circle().nearest(Point::new(1.0, 5.0)),
            Point::new(2.0, 0.0)
        );
        assert_eq!(
            lower_half_circle().nearest(Point::new(0.0, -5.0)),
            Point::new(0.0, -2.0)
        );
    }

    #[test]
    fn three_quarter_turn_is_split_on_its_circle() {
        let bulge = (3.0 * PI / 8.0).tan();
        let edges: Vec<_> =
            Edge::from_bulge(Point::new(1.0, 0.0), Point::new(0.0, -1.0), bulge).collect();
        assert_eq!(edges.len(), 2);
        for edge in edges {
            assert!(
                edge.centre.distance(Point::ZERO) < 1e-12
                    && (edge.sweep() - 0.75 * PI).abs() < 1e-12
            );
        }
    }
}
