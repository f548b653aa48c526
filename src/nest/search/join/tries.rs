//! Places to try for a piece, most of them flush with a neighbour, and the pushes that free it there.

use super::joiner::Joiner;
use crate::geometry::{Point, Vec2};
use crate::nest::engine::catalogue::PosedPart;
use crate::nest::engine::measures::clamp;

/// The shares of the tries that go flush with a neighbour, and flush with any piece. The rest only make room.
const BESIDE: f64 = 0.3;
const ANYWHERE: f64 = 0.55;
/// The share of those with a neighbour in which the piece turns.
const TURNED_BESIDE: f64 = 0.3;
/// A neighbour is within this share of the piece's size.
const NEAR: f64 = 0.5;
/// A piece is pushed out of others at most so often.
const PUSHES: usize = 4;
/// It slides along a seam only if that leads out at least this steeply.
const LEAST_SLOPE: f64 = 0.1;

/// A place to try, and the way that the piece may slide from there if it must keep to a seam.
pub struct Try {
    pub table: usize,
    pub piece: PosedPart,
    pub along: Option<Vec2>,
}

impl Joiner<'_> {
    /// For a piece that was lifted from the table `from`. If it turns, it takes the pose `pose`.
    pub fn propose(&mut self, from: usize, piece: PosedPart, pose: u32) -> Option<Try> {
        let catalogue = self.fields.catalogue;
        let near = NEAR * catalogue.kind_of(piece.pose).size;
        let any_table = self.random.usize(..self.tables.len());
        let draw = if self.seams.of(piece.pose).is_empty() {
            1.0
        } else {
            self.random.f64()
        };
        self.fields.work += 100 + self.tables[from].scan_work();
        if draw < BESIDE {
            let around = piece.reach(catalogue).inset(near);
            let neighbours: Vec<_> = self.tables[from].meeting(around).collect();
            let host = self.random.choice(neighbours)?;
            let pose = if self.random.f64() < TURNED_BESIDE {
                pose
            } else {
                piece.pose
            };
            self.flush(from, pose, host, Some(piece.at))
        } else if draw < BESIDE + ANYWHERE {
            let host = self.tables[any_table].any_piece(&mut self.random)?;
            self.flush(any_table, pose, host, None)
        } else if self.random.bool() {
            let way = Vec2::from_angle(std::f64::consts::TAU * self.random.f64());
            let at = piece.at + way * near * self.random.f64().powi(2);
            Some(Try {
                table: from,
                piece: PosedPart { at, ..piece },
                along: None,
            })
        } else {
            let room = self.tables[any_table].room;
            let at = Point::new(room.x1 * self.random.f64(), room.y1 * self.random.f64());
            Some(Try {
                table: any_table,
                piece: PosedPart { pose, at },
                along: None,
            })
        }
    }

    /// Against a random seam of `host`: with ends level, or else nearest to `near` or anywhere along it.
    fn flush(
        &mut self,
        table: usize,
        pose: u32,
        host: PosedPart,
        near: Option<Point>,
    ) -> Option<Try> {
        let other = self.random.choice(self.seams.of(host.pose))?;
        let facing = self.seams.of(pose).iter().filter(|own| own.faces(other));
        let own = facing.clone().nth(self.random.choice(0..facing.count())?)?;
        // From here, where the two seams start together, it can go on by the sum of their lengths.
        let first = host.at + (other.start - own.start);
        let along = match (self.random.u8(..4), near) {
            (0, _) => own.length,
            (1, _) => other.length,
            (_, Some(near)) => other.way.dot(near - first),
            (_, None) => (own.length + other.length) * self.random.f64(),
        };
        Some(Try {
            table,
            piece: PosedPart {
                pose,
                at: first + other.way * along,
            },
            along: Some(other.way),
        })
    }

    /// The shift that takes all of `group` out of the others and into the room, if a few pushes find one.
    pub fn way_free(
        &mut self,
        table: usize,
        group: &[PosedPart],
        along: Option<Vec2>,
    ) -> Option<Vec2> {
        let mut shift = Vec2::ZERO;
        for _ in 0..=PUSHES {
            let way_out = group.iter().find_map(|piece| {
                let at = piece.at + shift;
                self.way_out(table, PosedPart { at, ..*piece })
            });
            let Some(way_out) = way_out else {
                return Some(shift);
            };
            shift += match along {
                _ if !way_out.is_finite() => return None,
                Some(along) if along.dot(way_out).abs() < LEAST_SLOPE * way_out.hypot() => {
                    return None;
                }
                Some(along) => along * (way_out.hypot2() / along.dot(way_out)),
                None => way_out,
            };
        }
        None
    }

    /// Into the room, or else out of one thing that it overlaps.
    fn way_out(&mut self, table: usize, piece: PosedPart) -> Option<Vec2> {
        self.fields.work += 150 + self.tables[table].scan_work();
        self.way_into_room(table, piece).or_else(|| {
            let least = self.fields.catalogue.slack / 2.0;
            let mut near = self.tables[table].meeting(piece.reach(self.fields.catalogue));
            near.find_map(|other| {
                let field = self.fields.pair(other.pose, piece.pose);
                field
                    .exit(piece.at - other.at)
                    .filter(|way| way.hypot2() > least * least)
            })
        })
    }

    /// `None` if it is inside. The way is endless if the room is too small.
    fn way_into_room(&self, table: usize, piece: PosedPart) -> Option<Vec2> {
        let catalogue = self.fields.catalogue;
        let Some(fit) = catalogue.inner_fit(piece.pose, self.tables[table].room) else {
            return Some(Vec2::splat(f64::INFINITY));
        };
        let inside = clamp(piece.at, fit);
        Some(inside - piece.at).filter(|way| way.hypot2() > (catalogue.slack / 2.0).powi(2))
    }
}
