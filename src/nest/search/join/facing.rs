//! Two straight edges that could be brought to share a cut.

use super::seams::PARALLEL;
use crate::geometry::{Edge, Vec2, norm};

/// Edges are the gap apart to within this.
pub const ABUTTING: f64 = 1e-5;

/// A line of the part that is being moved, and one of a neighbour or the margin that faces it.
#[derive(Clone, Copy)]
pub struct Facing {
    /// Out of the part.
    normal: Vec2,
    /// How far the part must move that way.
    distance: f64,
    /// Where each lies along the lines.
    own: [f64; 2],
    other: [f64; 2],
    is_margin: bool,
}

impl Facing {
    /// `None` unless the lines run opposite ways.
    pub fn new(own: &Edge, other: &Edge, gap: f64, is_margin: bool) -> Option<Self> {
        let way = own.start_direction();
        let back = other.start_direction();
        let along = |edge: &Edge| [edge.start, edge.end].map(|end| end.to_vec2().dot(way));
        let normal = -way.turn_90();
        (norm(way + back) < PARALLEL).then(|| Self {
            normal,
            distance: normal.dot(other.start - own.start) - gap,
            own: along(own),
            other: along(&other.reversed()),
            is_margin,
        })
    }

    /// How far the part must move for the lines to meet: across them, and along them to their nearest ends.
    pub fn apart(&self) -> f64 {
        let along = (self.other[0] - self.own[1]).max(self.own[0] - self.other[1]);
        self.distance.abs() + along.max(0.0)
    }

    /// The length that they share after a slide.
    pub fn shared(&self, slide: Vec2) -> f64 {
        let along = slide.dot(self.normal.turn_90());
        let overlap =
            (self.own[1] + along).min(self.other[1]) - (self.own[0] + along).max(self.other[0]);
        if self.is_margin || (slide.dot(self.normal) - self.distance).abs() > ABUTTING {
            0.0
        } else {
            overlap.max(0.0)
        }
    }

    /// Those that close it: straight across, with either pair of ends level, and with each of `others` closed too.
    pub fn slides(&self, others: &[Self]) -> impl Iterator<Item = Vec2> {
        let across = self.normal * self.distance;
        let way = self.normal.turn_90();
        let corners = others
            .iter()
            .filter(move |other| other.normal.dot(way).abs() > 0.1);
        let corners = corners
            .map(move |other| (other.distance - other.normal.dot(across)) / other.normal.dot(way));
        [
            0.0,
            self.other[0] - self.own[0],
            self.other[1] - self.own[1],
        ]
        .into_iter()
        .chain(corners)
        .map(move |along| across + way * along)
    }
}
