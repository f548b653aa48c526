//! Finds room for further pieces on a sheet, and moves none that lie there.

use rustc_hash::FxHashMap;

use super::{Floor, moved};
use crate::error::Result;
use crate::geometry::{Point, Rect, Shape, Vec2};
use crate::model::{Placement, Rotations};

/// The places that are tried lie on a grid of between so many points, which is finer for a smaller piece.
const FEWEST_POINTS: f64 = 2500.0;
const MOST_POINTS: f64 = 40_000.0;
/// So many of a piece's corners are tested before the whole of it is.
const CORNERS: usize = 8;
/// Besides the one that it has.
const MOST_ANGLES: usize = 8;
/// A piece that has found room slides these ways, to close up.
const SETTLING: [(f64, f64); 4] = [(-1.0, 0.0), (0.0, -1.0), (-1.0, 0.0), (0.0, -1.0)];

pub struct PlaceFinder<'a> {
    floor: Floor<'a>,
    /// By a part, the bits of its angle and whether it is flipped: it has no room left of this x, as the sheet only fills.
    tried: FxHashMap<(String, u64, bool), f64>,
}

impl<'a> PlaceFinder<'a> {
    pub fn new(floor: Floor<'a>) -> Self {
        Self {
            floor,
            tried: FxHashMap::default(),
        }
    }

    /// Lays a piece as far left as room is found, at its own angle if it can. `None` if there is none.
    pub fn place(&mut self, piece: &Placement) -> Result<Option<Placement>> {
        let allowed = match &self.floor.item(piece)?.rotations {
            Rotations::Only(angles) => angles.clone(),
            Rotations::Free => vec![0.0, 90.0, 180.0, 270.0],
        };
        let others = allowed.into_iter().filter(|&own| own != piece.rotation);
        for rotation in std::iter::once(piece.rotation).chain(others.take(MOST_ANGLES)) {
            let turned = Placement {
                rotation,
                ..piece.clone()
            };
            if let Some(by) = self.leftmost(&turned)? {
                return self.lay(moved(&turned, by));
            }
        }
        // The place that it was taken from may be too tight to be found again.
        self.place_near(piece, 0.0)
    }

    /// Lays a piece where it is, or else within `reach` of that.
    pub fn place_near(&mut self, piece: &Placement, reach: f64) -> Result<Option<Placement>> {
        let shape = self.floor.shape(piece)?;
        match self.floor.way_out(&[shape], reach, None) {
            Some(by) => self.lay(moved(piece, by)),
            None => Ok(None),
        }
    }

    fn lay(&mut self, piece: Placement) -> Result<Option<Placement>> {
        self.floor.lay(&piece).map(|()| Some(piece))
    }

    /// The shift that takes it there.
    fn leftmost(&mut self, piece: &Placement) -> Result<Option<Vec2>> {
        let shape = self.floor.shape(piece)?;
        let bounds = shape.bounds();
        let key = (piece.part.clone(), piece.rotation.to_bits(), piece.mirrored);
        let from = self.tried.get(&key).copied().unwrap_or(f64::NEG_INFINITY);
        let edges = shape.outer().edges();
        let corners = edges.iter().step_by(edges.len().div_ceil(CORNERS));
        let has_room = |spot: &Point| {
            let by = *spot - bounds.origin();
            let is_covered = corners
                .clone()
                .any(|edge| self.floor.is_covered(edge.start + by));
            !is_covered && self.floor.has_room(&shape, by)
        };
        let found = self.spots(bounds, from).into_iter().find(has_room);
        let tried = found.map_or(f64::INFINITY, |spot| spot.x - bounds.width());
        self.tried.insert(key, tried);
        let Some(spot) = found else {
            return Ok(None);
        };
        let mut by = spot - bounds.origin();
        for way in SETTLING.map(Vec2::from) {
            let shape: Shape = self.floor.shape(&moved(piece, by))?;
            by += way * self.floor.travel(&[shape], way);
        }
        Ok(Some(by))
    }

    /// Places for the lower left corner of a box like `bounds`, from the left: on a grid, and beside what is in the way.
    fn spots(&self, bounds: Rect, from: f64) -> Vec<Point> {
        let usable = self.floor.usable;
        let right = (usable.x1 - bounds.width()).max(usable.x0);
        let top = (usable.y1 - bounds.height()).max(usable.y0);
        let finest = (usable.area().abs() / MOST_POINTS).sqrt();
        let coarsest = (usable.area().abs() / FEWEST_POINTS).sqrt();
        let step = (bounds.size().min_side() / 4.0).min(coarsest).max(finest);
        let steps = |first: f64, last: f64| {
            let count = ((last - first) / step).ceil().min(MOST_POINTS.sqrt() * 4.0) as u32;
            (0..=count)
                .map(move |i| first + (last - first) * f64::from(i) / f64::from(count.max(1)))
        };
        let columns = steps(usable.x0, right).filter(|&x| x >= from);
        let mut spots: Vec<_> = columns
            .flat_map(|x| steps(usable.y0, top).map(move |y| Point::new(x, y)))
            .collect();
        for (block, room) in self.floor.blocks() {
            let beside = [
                (block.x1 + room, block.y0),
                (block.x1 + room, usable.y0),
                (block.x0, block.y1 + room),
                (usable.x0, block.y1 + room),
            ];
            let ahead = beside.into_iter().filter(|&(x, _)| x >= from);
            spots.extend(ahead.map(Point::from));
        }
        spots.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        spots.dedup();
        spots
    }
}
