//! Where the middle of a bit may go to clear an area, and the rings that cover that.

use crate::geometry::{Contour, EdgeIndex, Point, Region, Shape};

/// In radii of the bit. Up to one leaves nothing standing in any corner.
pub const STEP_OVER: f64 = 0.9;
/// A wall is cut this many millimetres too far, so that a slot just as wide as the bit has room for a path.
pub const SLACK: f64 = 0.005;
/// A pocket that ends within this many millimetres of its part's edge is open there.
const FLUSH: f64 = 0.01;
/// In millimetres, for the facets of arcs.
const SPARE: f64 = 0.02;

/// An area to be cleared.
pub struct Clearing {
    area: Region,
    /// Where it reaches an edge of its part: the part nearby, and what stays of that.
    open: Option<(Region, Region)>,
    /// The scrap round a part that is its own, as the cut of its outline takes it.
    kerf: f64,
}

impl Clearing {
    /// With a wall all round.
    pub fn closed(area: &Shape) -> Self {
        Self {
            area: Region::exactly(area),
            open: None,
            kerf: 0.0,
        }
    }

    /// `edges` are those of the `part`, and `widest` is the diameter of the widest bit.
    pub fn on_part(area: &Shape, part: &Shape, edges: &EdgeIndex, kerf: f64, widest: f64) -> Self {
        let bounds = area.bounds();
        if edges.meeting(bounds.inset(FLUSH)).next().is_none() && edges.encloses(bounds.center()) {
            return Self::closed(area);
        }
        let window = bounds.intersect(part.bounds()).inset(2.0 * widest);
        let holes = part
            .holes()
            .iter()
            .filter(|hole| hole.bounds().overlaps(window));
        let near = Shape::new(part.outer().clone(), holes.cloned().collect());
        let body = Region::exactly(&near).within(&Region::rectangle(window));
        let area = Region::exactly(area).within(&Region::rectangle(window));
        let kept = body.offset(-FLUSH).without(&area);
        Self {
            area,
            open: Some((body, kept)),
            kerf,
        }
    }

    /// The material that is to go.
    pub fn wanted(&self) -> Region {
        match &self.open {
            Some((body, _)) => self.area.within(body),
            None => self.area.clone(),
        }
    }

    /// At an open edge the bit runs out of the part, but no further than the kerf, so it cannot reach a neighbour.
    pub fn centres(&self, radius: f64) -> Region {
        let Some((body, kept)) = &self.open else {
            return self.area.offset(SLACK - radius);
        };
        let out = radius.min(self.kerf - radius) - SPARE;
        body.offset(out)
            .within(&self.area.offset(out.max(0.0)))
            .without(&kept.offset(radius - SLACK))
    }
}

/// From the middle outwards, each with what is still to be cut on its right.
pub fn rings(centres: &Region, radius: f64) -> Vec<Contour> {
    let mut rings = Vec::new();
    // Each with whether those within it are done.
    let mut pending: Vec<_> = centres.pieces().map(|piece| (piece, false)).collect();
    while let Some((piece, is_hollow)) = pending.pop() {
        if is_hollow {
            for shape in piece.rounded_shapes() {
                rings.extend(shape.holes().iter().chain([shape.outer()]).cloned());
            }
        } else {
            let inner = piece.offset(-STEP_OVER * radius);
            pending.push((piece, true));
            pending.extend(inner.pieces().map(|piece| (piece, false)));
        }
    }
    rings
}

/// The same for a disc, exactly. The bit must be narrower than that.
pub fn circles(centre: Point, disc_radius: f64, radius: f64) -> Vec<Contour> {
    let outermost = disc_radius - radius;
    let count = (outermost / (STEP_OVER * radius)).ceil();
    (1..=count as usize)
        .map(|i| Contour::circle(centre, outermost * i as f64 / count))
        .collect()
}
