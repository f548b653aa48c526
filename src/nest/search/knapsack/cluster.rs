//! A few parts that touch, and the box around them.

use super::wants::Wants;
use crate::geometry::{Point, Rect, Vec2, union_of};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::Fields;

#[derive(Clone)]
pub struct Cluster {
    pub pieces: Vec<PosedPart>,
    /// With half the gap around it.
    pub bounds: Rect,
}

impl Cluster {
    pub fn new(pieces: Vec<PosedPart>, catalogue: &Catalogue) -> Self {
        Self {
            bounds: union_of(pieces.iter().map(|piece| piece.bounds(catalogue)))
                .inset(catalogue.problem.gap / 2.0),
            pieces,
        }
    }

    pub fn value(&self, wants: &Wants) -> f64 {
        self.pieces
            .iter()
            .map(|piece| wants.values[wants.kind(piece)])
            .sum()
    }

    pub fn density(&self, wants: &Wants) -> f64 {
        self.value(wants) / self.bounds.area()
    }

    /// How many copies of another its box could hold.
    pub fn room_for(&self, other: &Self) -> f64 {
        let across = (self.bounds.width() / other.bounds.width() + 1e-9).floor();
        let up = (self.bounds.height() / other.bounds.height() + 1e-9).floor();
        across * up
    }

    /// Its pieces, with the corner of its box at `corner` of a room that has half the gap around it too.
    pub fn laid(&self, corner: Point, gap: f64) -> impl Iterator<Item = PosedPart> {
        let by = corner - self.bounds.origin() - Vec2::new(gap, gap) / 2.0;
        self.pieces.iter().map(move |piece| PosedPart {
            at: piece.at + by,
            ..*piece
        })
    }

    /// With a part in the place that leaves the smallest box: at a corner of a no-fit polygon, or where the two boxes
    /// are flush.
    pub fn with(&self, pose: u32, fields: &mut Fields) -> Option<Self> {
        let catalogue = fields.catalogue;
        let own = catalogue
            .pose(pose)
            .bounds
            .inset(catalogue.problem.gap / 2.0);
        let flush = [
            (0, self.bounds.x0 - own.x0),
            (0, self.bounds.x1 - own.x1),
            (1, self.bounds.y0 - own.y0),
            (1, self.bounds.y1 - own.y1),
        ];
        let mut places = Vec::new();
        for member in &self.pieces {
            let pair = fields.pair(member.pose, pose);
            for edge in pair.field.borders().iter().map(|border| {
                pair.frame
                    .edge(&border.edge)
                    .translated(member.at.to_vec2())
            }) {
                let [from, to] = [edge.start, edge.end].map(|point| [point.x, point.y]);
                let shares = flush
                    .iter()
                    .map(|&(axis, level)| (level - from[axis]) / (to[axis] - from[axis]));
                places.extend(
                    shares
                        .filter(|share| (0.0..1.0).contains(share))
                        .chain([0.0])
                        .map(|share| edge.point_at(share)),
                );
            }
        }
        fields.work += 150 * places.len() as u64;
        // Among equal boxes, the place that is furthest in leaves the most room for the next part.
        let rank = |at: &Point| {
            (
                (self.bounds.union(own + at.to_vec2()).area() as f32).to_bits(),
                !(at.distance_squared(self.bounds.center()) as f32).to_bits(),
            )
        };
        places.sort_by_cached_key(rank);
        let is_free = |&at: &Point| {
            let piece = PosedPart { pose, at };
            self.pieces
                .iter()
                .all(|&member| fields.are_clear(member, piece, catalogue.slack / 2.0))
        };
        let at = places.into_iter().find(is_free)?;
        Some(Self::new(
            self.pieces
                .iter()
                .copied()
                .chain([PosedPart { pose, at }])
                .collect(),
            catalogue,
        ))
    }
}
