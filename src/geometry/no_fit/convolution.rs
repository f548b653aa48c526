//! The convolution of two contours: the sums of all their points that face the same way.

use crate::geometry::{Contour, Edge, Point, Rect, Vec2};

/// A direction as a place around the full turn. Whole numbers order directions consistently, which
/// is what makes the convolution's curves close.
type Angle = u64;
const QUARTER: Angle = 1 << 60;
const FULL: Angle = 4 * QUARTER;

/// A piece of the convolution. It runs one way in both x and y, so its ends span its box.
pub struct MonotoneEdge {
    pub edge: Edge,
    pub bounds: Rect,
    /// Whether the shapes touch here without overlapping on the spot. Only such pieces can lie
    /// on the no-fit polygon; the others serve to count windings.
    pub contact: bool,
}

/// An outward normal.
#[derive(Clone, Copy)]
struct Facing {
    angle: Angle,
    unit: Vec2,
}

/// A corner or arc, or so much of it as faces into one quadrant: the points
/// `centre + radius * normal` for normals from `low` to `high`.
struct Bend {
    low: Facing,
    high: Facing,
    centre: Point,
    /// Zero at a corner, negative on a concave arc.
    radius: f64,
    convex: bool,
}

/// A contour sorted by the quadrant that each part of it faces.
#[derive(Default)]
struct Profile {
    straights: [Vec<(Facing, Edge)>; 4],
    bends: [Vec<Bend>; 4],
}

/// The pieces come in no order. Together they form closed curves.
pub fn convolve(a: &Contour, b: &Contour) -> Vec<MonotoneEdge> {
    let a = Profile::new(a, 1);
    let b = Profile::new(b, 2);
    let mut pieces = Vec::new();
    let mut add = |edge: Edge, forwards: bool, contact: bool| {
        let edge = if forwards { edge } else { edge.reversed() };
        if edge.start != edge.end {
            pieces.push(MonotoneEdge {
                edge,
                bounds: Rect::from_points(edge.start, edge.end),
                contact,
            });
        }
    };
    for quadrant in 0..4 {
        for (sliding, pivots) in [(&a, &b), (&b, &a)] {
            for (facing, edge) in &sliding.straights[quadrant] {
                let facing_same =
                    |bend: &&Bend| bend.low.angle < facing.angle && facing.angle < bend.high.angle;
                for bend in pivots.bends[quadrant].iter().filter(facing_same) {
                    add(
                        edge.translated(bend.centre.to_vec2() + facing.unit * bend.radius),
                        bend.convex,
                        bend.convex,
                    );
                }
            }
        }
        for (bend, other) in a.bends[quadrant]
            .iter()
            .flat_map(|bend| b.bends[quadrant].iter().map(move |o| (bend, o)))
        {
            let radius = bend.radius + other.radius;
            if radius == 0.0 {
                continue;
            }
            let low = if bend.low.angle > other.low.angle {
                bend.low
            } else {
                other.low
            };
            let high = if bend.high.angle < other.high.angle {
                bend.high
            } else {
                other.high
            };
            if low.angle < high.angle {
                let centre = bend.centre + other.centre.to_vec2();
                let arc = Edge::around(
                    centre,
                    centre + low.unit * radius,
                    centre + high.unit * radius,
                    1.0,
                );
                let contact =
                    (bend.convex && other.convex) || (bend.convex != other.convex && radius < 0.0);
                add(arc, bend.convex == other.convex, contact);
            }
        }
    }
    pieces
}

impl Profile {
    /// `tag` fills the lowest bits of every angle, so that no angle of this contour ties with
    /// one of the other contour, or with an axis.
    fn new(contour: &Contour, tag: Angle) -> Self {
        let facing = |direction: Vec2| {
            let unit = -direction.turn_90();
            Facing {
                angle: (angle_of(unit) % FULL) & !3 | tag,
                unit,
            }
        };
        let ends = contour.edges().iter().map(|edge| {
            let first = facing(edge.start_direction());
            [
                first,
                if edge.is_arc() {
                    facing(edge.end_direction())
                } else {
                    first
                },
            ]
        });
        let ends: Vec<_> = ends.collect();
        let mut profile = Self::default();
        for (i, (edge, next)) in contour.corners().enumerate() {
            let [first, last] = ends[i];
            let [following, _] = ends[(i + 1) % ends.len()];
            if edge.is_arc() {
                profile.add_bend(
                    first,
                    last,
                    edge.centre,
                    edge.radius.copysign(edge.bulge),
                    edge.bulge > 0.0,
                );
            } else {
                profile.straights[(first.angle / QUARTER) as usize].push((first, *edge));
            }
            let leftwards = following.angle.wrapping_sub(last.angle) % FULL;
            let near_cusp = leftwards.abs_diff(2 * QUARTER) < QUARTER / 100;
            let convex = if near_cusp {
                Contour::turn_between(edge, next) > 0.0
            } else {
                leftwards < 2 * QUARTER
            };
            profile.add_bend(last, following, edge.end, 0.0, convex);
        }
        profile
    }

    fn add_bend(&mut self, from: Facing, to: Facing, centre: Point, radius: f64, convex: bool) {
        let (mut low, last) = if convex { (from, to) } else { (to, from) };
        while low.angle != last.angle {
            let quadrant = low.angle / QUARTER;
            let axis = [(0.0, 1.0), (-1.0, 0.0), (0.0, -1.0), (1.0, 0.0)][quadrant as usize];
            let quadrant_end = Facing {
                angle: (quadrant + 1) * QUARTER,
                unit: axis.into(),
            };
            let high = if (low.angle..quadrant_end.angle).contains(&last.angle) {
                last
            } else {
                quadrant_end
            };
            self.bends[quadrant as usize].push(Bend {
                low,
                high,
                centre,
                radius,
                convex,
            });
            low = Facing {
                angle: high.angle % FULL,
                ..high
            };
        }
    }
}

/// Measured along the square |x| + |y| = 1, which keeps the order of angles and needs no `atan2`.
fn angle_of(unit: Vec2) -> Angle {
    let rise = unit.y / (unit.x.abs() + unit.y.abs());
    let quarters = if unit.x < 0.0 {
        2.0 - rise
    } else if rise < 0.0 {
        4.0 + rise
    } else {
        rise
    };
    (quarters * QUARTER as f64) as Angle
}
