//! Pushes a piece out of its neighbours, into exact contact.

use fearless_simd::dispatch;

use super::arrangement::Spot;
use super::loss;
use super::mover::{Mover, Neighbour};
use crate::geometry::{Point, Rect, Vec2, norm};
use crate::nest::engine::measures::clamp;

/// A piece is pushed at most this often, and this share of its size from where it started.
const PUSHES: usize = 3;
const TRAVEL: f64 = 0.15;

/// A line that the piece must stay in front of.
#[derive(Clone, Copy)]
struct Contact {
    through: Point,
    normal: Vec2,
}

impl Mover<'_> {
    /// Lists the pieces that the moving one can meet within `travel` of `spot`.
    pub fn gather(&mut self, spot: Spot, travel: f64) {
        let catalogue = self.fields.catalogue;
        let own = catalogue.pose(spot.pose).reach;
        dispatch!(self.level, simd => self.board.boxes.meeting(simd, (own + spot.at.to_vec2()).inflate(travel, travel), &mut self.found));
        self.neighbours.clear();
        for &piece in &self.found {
            let fixed = self.board.arrangement.spots[piece as usize];
            let reach = fixed.piece().reach(catalogue);
            self.neighbours.push(Neighbour {
                piece,
                pose: fixed.pose,
                at: fixed.at,
                range: Rect::new(
                    reach.x0 - own.x1,
                    reach.y0 - own.y1,
                    reach.x1 - own.x0,
                    reach.y1 - own.y0,
                ),
                weight: self.weights.get(self.piece, piece as usize),
            });
        }
        self.fields.work += 80 + 20 * self.found.len() as u64;
    }

    /// Fills `self.touching` with the overlaps at `at` among the gathered neighbours. Returns
    /// their weighted loss, and the way out of the heaviest.
    pub fn measure(&mut self, pose: u32, at: Point) -> (f32, Vec2) {
        let slack = self.fields.catalogue.slack;
        let mut total = 0.0;
        let mut heaviest = 0.0;
        let mut way_out = Vec2::ZERO;
        self.touching.clear();
        for neighbour in &self.neighbours {
            let Rect { x0, y0, x1, y1 } = neighbour.range;
            if !((at.x > x0) & (at.x < x1) & (at.y > y0) & (at.y < y1)) {
                continue;
            }
            self.fields.work += 75;
            let pair = self.fields.pair(neighbour.pose, pose);
            if let Some(exit) = pair
                .exit(at - neighbour.at)
                .filter(|exit| exit.hypot2() > slack * slack)
            {
                let loss = loss(norm(exit) as f32, pair.scale);
                self.touching.push((neighbour.piece, loss));
                total += loss * neighbour.weight;
                if loss * neighbour.weight > heaviest {
                    heaviest = loss * neighbour.weight;
                    way_out = exit;
                }
            }
        }
        (total, way_out)
    }

    /// Pushes the piece about from `start`, and keeps any position that beats `self.best`.
    pub fn settle(&mut self, start: Spot, fit: Rect) {
        let travel = TRAVEL * self.fields.catalogue.kind_of(start.pose).size;
        self.gather(start, travel);
        let limits = fit.intersect(Rect::from_points(start.at, start.at).inflate(travel, travel));
        let mut at = start.at;
        let mut last = None;
        for push in 0..=PUSHES {
            let (total, exit) = self.measure(start.pose, at);
            if total < self.best.loss {
                self.best.loss = total;
                self.best.spot = Spot { at, ..start };
                std::mem::swap(&mut self.best.overlaps, &mut self.touching);
            }
            if total == 0.0 || push == PUSHES {
                return;
            }
            let contact = Contact {
                through: at + exit,
                normal: exit / norm(exit),
            };
            let next = clamp(contact.nearest_clear_of(last, fit), limits);
            if (next - at).hypot2() < 1e-6 * exit.hypot2() {
                return;
            }
            at = next;
            last = Some(contact);
        }
    }
}

impl Contact {
    /// The contact point, slid along the contact if it is behind the last contact or off the sheet.
    fn nearest_clear_of(self, last: Option<Self>, fit: Rect) -> Point {
        let point = last
            .and_then(|last| self.corner_with(last, self.through))
            .unwrap_or(self.through);
        let inside = clamp(point, fit);
        let back = inside - point;
        if back == Vec2::ZERO {
            return point;
        }
        let normal = if back.x.abs() > back.y.abs() {
            Vec2::new(back.x.signum(), 0.0)
        } else {
            Vec2::new(0.0, back.y.signum())
        };
        self.corner_with(
            Self {
                through: inside,
                normal,
            },
            point,
        )
        .unwrap_or(point)
    }

    /// Where this line meets the other, if `point` on this one is behind the other.
    fn corner_with(self, other: Self, point: Point) -> Option<Point> {
        let behind = (other.through - point).dot(other.normal);
        let along = self.normal.turn_90();
        let rate = along.dot(other.normal);
        (behind > 0.0 && rate.abs() > 0.02).then(|| point + along * (behind / rate))
    }
}
