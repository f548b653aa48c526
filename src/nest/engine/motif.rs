//! One part, or two that touch, repeated in rows that are each shifted against the one before.

use fastrand::Rng;

use super::catalogue::{Catalogue, PosedPart};
use super::field::Fields;
use crate::geometry::{Edge, Point, Rect, Vec2, union_of};
use crate::nest::problem::limits::MOST_COPIES;

/// So many even shifts of a row are tried.
const SHIFTS: usize = 24;
/// The best is then bettered by so many steps, each half as long as the last.
const HALVINGS: i32 = 7;
/// A piece slides by up to this share of its size.
const FURTHEST_SLIDE: f64 = 0.4;
/// A motif that reaches over more copies of its row than this, or over so many rows, takes too long to check.
const MOST_COPIES_WITHIN_REACH: f64 = 20.0;
const MOST_ROWS_WITHIN_REACH: f64 = 40.0;

/// What repeats, and the way that its rows run.
#[derive(Clone)]
pub struct Motif {
    pub pieces: Vec<PosedPart>,
    along: Vec2,
}

impl Motif {
    /// Of one or two of `kinds`.
    pub fn random(kinds: &[u32], fields: &mut Fields, random: &mut Rng) -> Option<Self> {
        let catalogue = fields.catalogue;
        let kind = *random.choice(kinds)?;
        let pose = |kind: u32, random: &mut Rng| {
            let own = &catalogue.kinds[kind as usize];
            if random.bool() {
                random.choice(&own.usual_poses).copied()
            } else {
                random.choice(own.poses.clone())
            }
        };
        let mut pieces = vec![PosedPart {
            pose: pose(kind, random)?,
            at: Point::ZERO,
        }];
        if random.u8(..5) > 0 {
            let other = if random.u8(..3) == 0 {
                *random.choice(kinds)?
            } else {
                kind
            };
            // A part goes best with itself turned half round.
            let is_opposite = |&pose: &u32| {
                (catalogue.pose(pose).degrees - catalogue.pose(pieces[0].pose).degrees).abs()
                    == 180.0
            };
            let opposite = catalogue.kinds[other as usize]
                .poses
                .clone()
                .find(is_opposite)
                .filter(|_| other == kind && random.bool());
            let pose = opposite.or_else(|| pose(other, random))?;
            let pair = fields.pair(pieces[0].pose, pose);
            let edge = pair.frame.edge(&random.choice(pair.field.borders())?.edge);
            pieces.push(PosedPart {
                pose,
                at: edge.point_at(if random.bool() { 0.0 } else { random.f64() }),
            });
        }
        Some(Self {
            pieces,
            along: if random.bool() {
                Vec2::new(1.0, 0.0)
            } else {
                Vec2::new(0.0, 1.0)
            },
        })
    }

    /// With its second piece slid a little way along the first. `None` if it has only one.
    pub fn varied(&self, fields: &mut Fields, random: &mut Rng) -> Option<Self> {
        let [first, second] = self.pieces[..] else {
            return None;
        };
        let size = fields.catalogue.kind_of(second.pose).size;
        let way = Vec2::from_angle(std::f64::consts::TAU * random.f64());
        let wanted = second.at + way * size * FURTHEST_SLIDE * random.f64().powi(3);
        let pair = fields.pair(first.pose, second.pose);
        let touching = pair
            .field
            .borders()
            .iter()
            .map(|border| pair.frame.edge(&border.edge).nearest(wanted));
        let at = touching.min_by(|a, b| {
            a.distance_squared(wanted)
                .total_cmp(&b.distance_squared(wanted))
        })?;
        Some(Self {
            pieces: vec![first, PosedPart { at, ..second }],
            along: self.along,
        })
    }

    /// The step along a row, and the step to the next row that comes closest.
    pub fn steps(&self, fields: &mut Fields, random: &mut Rng) -> Option<[Vec2; 2]> {
        // The offsets at which a copy of the motif touches it.
        let mut rim = Vec::new();
        for (a, b) in self
            .pieces
            .iter()
            .flat_map(|a| self.pieces.iter().map(move |b| (a, b)))
        {
            let pair = fields.pair(a.pose, b.pose);
            rim.extend(
                pair.field
                    .borders()
                    .iter()
                    .map(|border| pair.frame.edge(&border.edge).translated(a.at - b.at)),
            );
        }
        let bounds = union_of(rim.iter().map(Edge::bounds));
        let across = Vec2::new(self.along.y, self.along.x);
        let size = bounds.size().to_vec2().hypot();
        // How far a copy must go from `from` before it is clear for good.
        let clear = |from: Vec2, way: Vec2| {
            rim.iter()
                .filter_map(|edge| last_crossing(edge, from.to_point(), way, 1e-10 * size))
                .fold(0.0, f64::max)
        };
        let pitch = clear(Vec2::ZERO, self.along);
        let reach = self.along.dot(bounds.size().to_vec2()) / 2.0;
        let copies = (reach / pitch).ceil();
        if pitch <= 0.0 || copies > MOST_COPIES_WITHIN_REACH {
            return None;
        }
        let rise = |shift: f64| {
            (-copies as i32 - 1..=copies as i32)
                .map(|i| {
                    clear(
                        self.along * (shift.rem_euclid(pitch) + f64::from(i) * pitch),
                        across,
                    )
                })
                .fold(0.0, f64::max)
        };
        let corners = (0..SHIFTS / 2)
            .filter_map(|_| Some(self.along.dot(random.choice(&rim)?.start.to_vec2())));
        let shifts = (0..SHIFTS)
            .map(|i| pitch * i as f64 / SHIFTS as f64)
            .chain(corners);
        let (mut least, mut shift) = shifts
            .map(|shift| (rise(shift), shift))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        for halving in 1..=HALVINGS {
            let step = pitch / SHIFTS as f64 * 0.5_f64.powi(halving);
            for tried in [shift - step, shift + step] {
                let height = rise(tried);
                if height < least {
                    least = height;
                    shift = tried;
                }
            }
        }
        fields.work += 35 * (SHIFTS * rim.len()) as u64 * (copies as u64 + 1);
        // Rows that are further apart must clear each other too.
        let rows = (across.dot(bounds.size().to_vec2()) / least).ceil();
        if rows >= MOST_ROWS_WITHIN_REACH {
            return None;
        }
        let rise = (2..=rows as u32)
            .map(|row| rise(f64::from(row) * shift) / f64::from(row))
            .fold(least, f64::max);
        let steps = [
            self.along * pitch,
            self.along * shift.rem_euclid(pitch) + across * rise,
        ];
        self.is_apart(steps, copies as i32 + 1, rows as i32, fields)
            .then_some(steps)
    }

    /// Whether it overlaps none of its copies, within so many along a row and so many rows. Rounding can hide a crossing from
    /// [`steps`](Self::steps), which would then seem very good.
    fn is_apart(
        &self,
        [step, rise]: [Vec2; 2],
        copies: i32,
        rows: i32,
        fields: &mut Fields,
    ) -> bool {
        let slack = fields.catalogue.slack;
        let offset = |row: i32, copy: i32| {
            let start = rise * f64::from(row);
            start + step * (f64::from(copy) - (start.dot(step) / step.hypot2()).floor())
        };
        let offsets =
            (0..=rows).flat_map(|row| (-copies..=copies).map(move |copy| offset(row, copy)));
        let pairs = || {
            self.pieces
                .iter()
                .flat_map(|a| self.pieces.iter().map(move |b| (a, b)))
        };
        offsets.into_iter().all(|offset| {
            pairs()
                .filter(|(a, b)| offset != Vec2::ZERO || a != b)
                .all(|(a, b)| {
                    let at = b.at + offset;
                    fields.are_clear(*a, PosedPart { at, ..*b }, slack / 2.0)
                })
        })
    }

    /// The pieces that lie in `room`, with one of them against its first side and one against its second.
    pub fn laid(
        &self,
        [step, rise]: [Vec2; 2],
        room: Rect,
        catalogue: &Catalogue,
        random: &mut Rng,
    ) -> Vec<PosedPart> {
        let across = Vec2::new(self.along.y, self.along.x);
        let [first, second] = [(); 2].map(|()| {
            -self.pieces[random.usize(..self.pieces.len())]
                .bounds(catalogue)
                .origin()
                .to_vec2()
        });
        let origin = room.origin().to_vec2()
            + self.along * self.along.dot(first - rise * f64::from(random.u8(..3)))
            + across * across.dot(second);
        let mut pieces = Vec::new();
        for piece in &self.pieces {
            let Some(fit) = catalogue
                .inner_fit(piece.pose, room)
                .map(|fit| fit.inset(catalogue.slack / 4.0))
            else {
                continue;
            };
            let range = |from: Point, way: Vec2, by: Vec2| {
                let [low, high] = [fit.origin(), Point::new(fit.x1, fit.y1)]
                    .map(|corner| way.dot(corner - from) / way.dot(by));
                (low.ceil() as i64..=high.floor() as i64).map(move |i| from + by * i as f64)
            };
            let places = range(piece.at + origin, across, rise)
                .flat_map(|start| range(start, self.along, step));
            pieces.extend(
                places
                    .take(MOST_COPIES)
                    .map(|at| PosedPart { at, ..*piece }),
            );
        }
        pieces
    }
}

/// How far along the line from `from` it last crosses `edge`. It errs towards a crossing, by `blur`, since a line
/// through a corner must not slip between the two edges there.
fn last_crossing(edge: &Edge, from: Point, way: Vec2, blur: f64) -> Option<f64> {
    if edge.is_arc() {
        let foot = way.dot(edge.centre - from);
        let aside = way.cross(edge.centre - from);
        let half = Some(edge.radius.powi(2) - aside.powi(2))
            .filter(|&square| square > 0.0)?
            .sqrt();
        return [foot + half, foot - half]
            .into_iter()
            .find(|&along| edge.distance_to(from + way * along) <= blur);
    }
    let [before, after] = [edge.start, edge.end].map(|end| way.cross(end - from));
    (before * after <= 0.0 && before != after)
        .then(|| way.dot(edge.start.lerp(edge.end, before / (before - after)) - from))
}
