//! One thread's depth-first search for a sheet with no waste.

use fastrand::Rng;

use super::rim::{Corner, Rim, SAME_ANGLE};
use crate::geometry::{Point, Rect, Transform, Vec2, boxes_meet};
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::Fields;

/// How far chance may reorder the choices, in edges that match.
const NOISE: f64 = 0.5;

/// The corners of all poses.
pub struct Tiles {
    /// For each pose, in anticlockwise order.
    outlines: Vec<Vec<Point>>,
    /// The convex ones, by the direction in which they are left.
    corners: Vec<(f64, u32, Corner)>,
    sharpest: f64,
}

pub struct Tiler<'a> {
    pub fields: Fields<'a>,
    pub tiles: &'a Tiles,
    pub random: Rng,
    pub room: Rect,
    /// For each kind, how many have no place yet.
    pub left: Vec<usize>,
    /// On the sheet that is being filled.
    pub pieces: Vec<PosedPart>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Filled,
    Impossible,
    GivenUp,
}

/// In radians from one that edges are unlikely to have, so that equal directions are neighbours.
fn direction(way: Vec2) -> f64 {
    (way.atan2() + 0.1).rem_euclid(std::f64::consts::TAU)
}

impl Tiles {
    pub fn new(catalogue: &Catalogue) -> Self {
        let mut outlines = Vec::new();
        let mut corners = Vec::new();
        for (index, pose) in (0..).zip(&catalogue.poses) {
            let turn = Transform::new(pose.mirrored, pose.degrees, Vec2::ZERO);
            let kind = catalogue.kind_of(index);
            let outline = kind.outline.outer().transformed(&turn).anticlockwise();
            let own = outline
                .corners()
                .map(|(before, after)| Corner::new(before.start, after.start, after.end));
            let own = own.filter(|corner| corner.is_convex() && kind.usual_poses.contains(&index));
            corners.extend(own.map(|corner| (direction(corner.leaving), index, corner)));
            outlines.push(outline.edges().iter().map(|edge| edge.start).collect());
        }
        corners.sort_by(|a, b| a.0.total_cmp(&b.0));
        let sharpest = corners
            .iter()
            .map(|(.., corner)| corner.angle)
            .fold(f64::INFINITY, f64::min);
        Self {
            outlines,
            corners,
            sharpest,
        }
    }

    fn leaving_like(&self, corner: &Corner) -> &[(f64, u32, Corner)] {
        let wanted = direction(corner.leaving);
        let [from, to] = [-SAME_ANGLE, SAME_ANGLE]
            .map(|off| self.corners.partition_point(|own| own.0 < wanted + off));
        &self.corners[from..to]
    }
}

impl Tiler<'_> {
    /// Tries at most so many `steps`. Unless the sheet is filled, `pieces` and `left` are as before.
    pub fn fill(&mut self, rim: &Rim, steps: &mut usize, meter: &mut Meter) -> Outcome {
        if rim.is_empty() {
            return Outcome::Filled;
        }
        if *steps == 0
            || meter.runs_out(3000 + 40 * rim.size().pow(2) as u64 + self.fields.settle_up())
        {
            return Outcome::GivenUp;
        }
        *steps -= 1;
        for (_, piece) in self.fewest_choices(rim) {
            let kind = self.fields.catalogue.pose(piece.pose).kind as usize;
            let outline = self.tiles.outlines[piece.pose as usize].iter();
            let corners: Vec<_> = outline.map(|&corner| corner + piece.at.to_vec2()).collect();
            self.pieces.push(piece);
            self.left[kind] -= 1;
            let outcome = self.fill(&rim.with_piece(&corners), steps, meter);
            if outcome != Outcome::Filled {
                self.pieces.pop();
                self.left[kind] += 1;
            }
            if outcome != Outcome::Impossible {
                return outcome;
            }
        }
        Outcome::Impossible
    }

    /// For the corner that has fewest, with the most promising first.
    fn fewest_choices(&mut self, rim: &Rim) -> Vec<(f64, PosedPart)> {
        let mut corners = rim.convex_corners();
        corners.sort_by_cached_key(|corner| self.tiles.leaving_like(corner).len());
        let mut fewest: Option<Vec<_>> = None;
        for corner in &corners {
            let limit = fewest.as_ref().map_or(usize::MAX, Vec::len);
            let choices = self.choices(corner, limit);
            if choices.len() < limit {
                fewest = Some(choices);
            }
        }
        let mut fewest = fewest.unwrap_or_default();
        fewest.sort_by(|a, b| b.0.total_cmp(&a.0));
        fewest
    }

    /// Up to `limit` pieces that fit into a corner along the stretch that leaves it. Each has its promise.
    fn choices(&mut self, corner: &Corner, limit: usize) -> Vec<(f64, PosedPart)> {
        let catalogue = self.fields.catalogue;
        let mut choices = Vec::new();
        for &(_, pose, own) in self.tiles.leaving_like(corner) {
            if choices.len() == limit {
                break;
            }
            self.fields.work += 10;
            let wedge = corner.angle - own.angle;
            let is_snug = wedge.abs() < SAME_ANGLE;
            let piece = PosedPart {
                pose,
                at: (corner.at - own.at).to_point(),
            };
            let is_left = self.left[catalogue.pose(pose).kind as usize] > 0;
            if is_left
                && (is_snug || wedge > self.tiles.sharpest - SAME_ANGLE)
                && self.is_free(piece)
            {
                let is_same = |a: f64, b: f64| (a - b).abs() < catalogue.slack;
                let matches = [
                    is_same(own.leaving.hypot(), corner.leaving.hypot()),
                    is_snug && is_same(own.arriving, corner.arriving),
                ];
                // Edges that match count most. A large piece leaves fewer ways to go wrong.
                let size = catalogue.kind_of(pose).size / self.room.area().sqrt();
                let promise = matches.iter().filter(|&&is_match| is_match).count() as f64
                    + size
                    + NOISE * self.random.f64();
                choices.push((promise, piece));
            }
        }
        choices
    }

    fn is_free(&mut self, piece: PosedPart) -> bool {
        let catalogue = self.fields.catalogue;
        let slack = catalogue.slack;
        let bounds = piece.bounds(catalogue);
        self.room.inset(slack).contains_rect(bounds)
            && self.pieces.iter().rev().all(|other| {
                self.fields.work += 20;
                !boxes_meet(&other.bounds(catalogue), &bounds.inset(-slack))
                    || self.fields.are_clear(*other, piece, slack)
            })
    }
}
