//! One thread's moves of single pieces to free places, most of them flush with a neighbour.

use fastrand::Rng;

use super::seams::Seams;
use crate::annealing::allowance;
use crate::geometry::{Point, Rect, Vec2, boxes_meet};
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::Fields;
use crate::nest::engine::packing::Bin;

/// The shares of the moves that go flush with a neighbour, and flush with any piece. The rest only make room.
const BESIDE: f64 = 0.3;
const ANYWHERE: f64 = 0.55;
/// A neighbour is within this share of the piece's size.
const NEAR: f64 = 0.5;
/// A piece is pushed out of others at most so often.
const PUSHES: usize = 4;
/// It slides along a seam only if that leads out at least this steeply.
const LEAST_SLOPE: f64 = 0.1;

/// A sheet, as far as it may be used.
#[derive(Clone)]
pub struct Table {
    pub blank: usize,
    room: Rect,
    /// The sheet's obstacles, and after them its pieces. Each has the box of its outline.
    all: Vec<(PosedPart, Rect)>,
    obstacles: usize,
}

pub struct Joiner<'a> {
    pub fields: Fields<'a>,
    pub seams: &'a Seams,
    pub random: Rng,
    pub tables: Vec<Table>,
    pub temperature: f64,
    /// The shared length that this round has won.
    pub gain: f64,
}

/// A place to try, and the way that the piece may slide from there if it must keep to a seam.
struct Try {
    table: usize,
    piece: PosedPart,
    along: Option<Vec2>,
}

impl Table {
    pub fn new(bin: &Bin, room: Rect, catalogue: &Catalogue) -> Self {
        let obstacles = &catalogue.blanks[bin.blank].obstacles;
        let all = obstacles
            .iter()
            .chain(&bin.pieces)
            .map(|&piece| (piece, piece.reach(catalogue)));
        Self {
            blank: bin.blank,
            room,
            all: all.collect(),
            obstacles: obstacles.len(),
        }
    }

    pub fn pieces(&self) -> impl Iterator<Item = PosedPart> {
        self.all[self.obstacles..].iter().map(|&(piece, _)| piece)
    }

    fn any_piece(&self, random: &mut Rng) -> Option<usize> {
        random.choice(self.obstacles..self.all.len())
    }

    fn meeting(&self, area: Rect) -> impl Iterator<Item = PosedPart> {
        self.all
            .iter()
            .filter(move |(_, reach)| boxes_meet(reach, &area))
            .map(|&(piece, _)| piece)
    }
}

impl Joiner<'_> {
    pub fn work(&mut self, meter: &mut Meter) {
        const MOVES_BETWEEN_LOOKS: usize = 16;
        while !meter.runs_out(1000 + self.fields.settle_up()) {
            for _ in 0..MOVES_BETWEEN_LOOKS {
                self.move_one();
            }
        }
    }

    fn move_one(&mut self) {
        let from = self.random.usize(..self.tables.len());
        let Some(index) = self.tables[from].any_piece(&mut self.random) else {
            return;
        };
        let (piece, _) = self.tables[from].all.swap_remove(index);
        let mut stay = (from, piece);
        if let Some(tried) = self.propose(from, piece)
            && let Some(moved) = self.freed(&tried)
        {
            let gain = self.shared(tried.table, moved) - self.shared(from, piece);
            if gain >= -allowance(self.temperature, self.random.f64()) {
                self.gain += gain;
                stay = (tried.table, moved);
            }
        }
        let (table, piece) = stay;
        self.tables[table]
            .all
            .push((piece, piece.reach(self.fields.catalogue)));
    }

    fn propose(&mut self, from: usize, piece: PosedPart) -> Option<Try> {
        let catalogue = self.fields.catalogue;
        let kind = catalogue.kind_of(piece.pose);
        let any_pose = *self.random.choice(&kind.usual_poses)?;
        let any_table = self.random.usize(..self.tables.len());
        let draw = if self.seams.of(piece.pose).is_empty() {
            1.0
        } else {
            self.random.f64()
        };
        self.fields.work += 100 + 2 * self.tables[from].all.len() as u64;
        if draw < BESIDE {
            let near: Vec<_> = self.tables[from]
                .meeting(piece.reach(catalogue).inset(NEAR * kind.size))
                .collect();
            let host = self.random.choice(near)?;
            self.flush(from, piece.pose, host, Some(piece.at))
        } else if draw < BESIDE + ANYWHERE {
            let host = self.tables[any_table].any_piece(&mut self.random)?;
            self.flush(
                any_table,
                any_pose,
                self.tables[any_table].all[host].0,
                None,
            )
        } else if self.random.bool() {
            let way = Vec2::from_angle(std::f64::consts::TAU * self.random.f64());
            let at = piece.at + way * NEAR * kind.size * self.random.f64().powi(2);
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
                piece: PosedPart { pose: any_pose, at },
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

    /// Pushed out of the others and into the room, if a few pushes do it.
    fn freed(&mut self, tried: &Try) -> Option<PosedPart> {
        let catalogue = self.fields.catalogue;
        let table = &self.tables[tried.table];
        let mut piece = tried.piece;
        let fit = catalogue.inner_fit(piece.pose, table.room)?;
        let is_felt = |way: &Vec2| way.hypot2() > (catalogue.slack / 2.0).powi(2);
        for _ in 0..=PUSHES {
            self.fields.work += 150 + 2 * table.all.len() as u64;
            let inside = Point::new(
                piece.at.x.clamp(fit.x0, fit.x1),
                piece.at.y.clamp(fit.y0, fit.y1),
            );
            let way_out = Some(inside - piece.at).filter(is_felt).or_else(|| {
                let mut near = table.meeting(piece.reach(catalogue));
                near.find_map(|other| {
                    self.fields
                        .pair(other.pose, piece.pose)
                        .exit(piece.at - other.at)
                        .filter(is_felt)
                })
            });
            let Some(way_out) = way_out else {
                return Some(piece);
            };
            piece.at += match tried.along {
                Some(along) if along.dot(way_out).abs() < LEAST_SLOPE * way_out.hypot() => {
                    return None;
                }
                Some(along) => along * (way_out.hypot2() / along.dot(way_out)),
                None => way_out,
            };
        }
        None
    }

    fn shared(&mut self, table: usize, piece: PosedPart) -> f64 {
        let catalogue = self.fields.catalogue;
        self.fields.work += 200 + 2 * self.tables[table].all.len() as u64;
        let near = self.tables[table].meeting(piece.reach(catalogue).inset(4.0 * catalogue.slack));
        near.map(|other| self.seams.shared(piece, other)).sum()
    }
}
