//! Areas of any number of polygons, with unions, differences and growth. Arcs are flattened on the way in.

use geo::algorithm::bool_ops;
use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Area, BooleanOps, BoundingRect, Buffer, LineString, MultiPolygon, Polygon, Simplify};

use super::{Contour, FillRule, Point, Rect, Shape, fit_arcs};

/// Polygons with holes, none of which overlaps another.
#[derive(Clone, Debug)]
pub struct Region(MultiPolygon);

/// In millimetres: how closely facets follow an arc. It leaves room to fit arcs again within 0.01 mm.
pub(super) const FINE_SAG: f64 = 0.002;

fn ring(contour: &Contour, sag: f64) -> LineString {
    let points = contour.flattened(sag).into_iter();
    points.map(|point| (point.x, point.y)).collect()
}

impl Region {
    /// With facets that stay within `sag` of its arcs.
    pub fn of(shape: &Shape, sag: f64) -> Self {
        let holes = shape.holes().iter().map(|hole| ring(hole, sag));
        let polygon = Polygon::new(ring(shape.outer(), sag), holes.collect());
        Self(MultiPolygon(vec![polygon]))
    }

    /// As finely as a tool must follow it.
    pub fn exactly(shape: &Shape) -> Self {
        Self::of(shape, FINE_SAG)
    }

    /// What paint covers within contours that may cross.
    pub fn painted(contours: &[Contour], rule: FillRule) -> Self {
        let rings = contours.iter().map(|contour| contour.flattened(FINE_SAG));
        Self::of_rings(rings, rule)
    }

    /// The same within polygons.
    pub(super) fn of_rings(rings: impl Iterator<Item = Vec<Point>>, rule: FillRule) -> Self {
        let polygon = |points: Vec<Point>| {
            let ring = points.into_iter().map(|point| (point.x, point.y));
            Polygon::new(ring.collect(), Vec::new())
        };
        let rule = match rule {
            FillRule::EvenOdd => bool_ops::FillRule::EvenOdd,
            FillRule::NonZero => bool_ops::FillRule::NonZero,
        };
        let all = MultiPolygon(rings.map(polygon).collect());
        Self(all.union_with_fill_rule(&MultiPolygon(Vec::new()), rule))
    }

    pub fn is_empty(&self) -> bool {
        self.0.0.is_empty()
    }

    pub fn area(&self) -> f64 {
        self.0.unsigned_area()
    }

    /// Those that do not touch each other.
    pub fn pieces(&self) -> impl Iterator<Item = Self> {
        self.0
            .iter()
            .map(|polygon| Self(MultiPolygon(vec![polygon.clone()])))
    }

    /// By `distance` all round, to a few microns, or shrunk if that is negative.
    pub fn offset(&self, distance: f64) -> Self {
        if distance.abs() < FINE_SAG || self.is_empty() {
            return self.clone();
        }
        // A facet may come out half as wide again as it is asked for.
        let facet = 2.0 * (1.0 - FINE_SAG / distance.abs()).acos() / 1.5;
        let style = BufferStyle::new(distance).line_join(LineJoin::Round(facet.min(0.5)));
        Self(self.outlasting(distance).buffer_with_style(style)).simplified(FINE_SAG / 4.0)
    }

    /// Without the holes that an offset by `distance` closes, or the pieces that it wears away, as far as their boxes
    /// tell. Each facet of such a ring would cross every other, which takes seconds for one small circle.
    fn outlasting(&self, distance: f64) -> MultiPolygon {
        let is_wider = |ring: &LineString, width: f64| {
            let bounds = ring.bounding_rect();
            bounds.is_some_and(|own| own.width().min(own.height()) > width)
        };
        let pieces = self.0.iter();
        let pieces = pieces.filter(|piece| is_wider(piece.exterior(), -2.0 * distance));
        let with_lasting_holes = |piece: &Polygon| {
            let holes = piece.interiors().iter();
            let holes = holes.filter(|hole| is_wider(hole, 2.0 * distance));
            Polygon::new(piece.exterior().clone(), holes.cloned().collect())
        };
        pieces.map(with_lasting_holes).collect()
    }

    /// With arcs in place of the facets that [`exactly`](Self::exactly) and [`offset`](Self::offset) make.
    pub fn rounded_shapes(&self) -> Vec<Shape> {
        let round = |shape: &Shape| {
            let holes = shape.holes().iter().map(rounded);
            Shape::new(rounded(shape.outer()), holes.collect())
        };
        let shapes = self.shapes();
        shapes
            .iter()
            .filter(|shape| shape.area() > 0.0)
            .map(round)
            .collect()
    }

    pub fn rectangle(bounds: Rect) -> Self {
        Self::of(&Contour::rectangle(bounds).into(), 1.0)
    }

    pub fn union(regions: impl IntoIterator<Item = Self>) -> Self {
        let polygons: Vec<_> = regions.into_iter().flat_map(|region| region.0).collect();
        Self(geo::unary_union(&polygons))
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(self.0.difference(&other.0))
    }

    /// What it shares with `other`.
    pub fn within(&self, other: &Self) -> Self {
        Self(self.0.intersection(&other.0))
    }

    /// By at least `distance` all round, or shrunk if that is negative.
    pub fn grown(&self, distance: f64) -> Self {
        /// In radians: the turn from one facet of a rounded corner to the next.
        const FACET: f64 = 0.4;
        if distance == 0.0 {
            return self.clone();
        }
        Self(self.0.buffer_with_style(
            BufferStyle::new(distance / (0.75 * FACET).cos()).line_join(LineJoin::Round(FACET)),
        ))
    }

    /// Without whatever is narrower than `width`.
    pub fn opened(&self, width: f64) -> Self {
        /// In radians. A sharper corner is blunted.
        const SHARPEST: f64 = 1.0;
        let by = |region: &MultiPolygon, distance: f64| {
            region
                .buffer_with_style(BufferStyle::new(distance).line_join(LineJoin::Miter(SHARPEST)))
        };
        Self(by(&by(&self.0, -width / 2.0), width / 2.0)).within(self)
    }

    /// Without corners that stand out less than `tolerance`.
    pub fn simplified(&self, tolerance: f64) -> Self {
        Self(self.0.simplify(tolerance))
    }

    /// Each polygon with its holes, in straight edges.
    pub fn shapes(&self) -> Vec<Shape> {
        let contour = |ring: &LineString| {
            (ring.0.len() > 3)
                .then(|| Contour::polygon(ring.coords().skip(1).map(|at| Point::new(at.x, at.y))))
        };
        let shape = |polygon: &Polygon| {
            Some(Shape::new(
                contour(polygon.exterior())?,
                polygon.interiors().iter().filter_map(contour).collect(),
            ))
        };
        self.0.iter().filter_map(shape).collect()
    }
}

/// `polygon` with arcs in place of its facets.
fn rounded(polygon: &Contour) -> Contour {
    // From a sharp corner, if there is one, so that no line or arc is left in two.
    let turn = |(before, after)| Contour::turn_between(before, after).abs();
    let turns = polygon.corners().map(turn).enumerate();
    let sharpest = turns.max_by(|a, b| a.1.total_cmp(&b.1));
    let mut points: Vec<_> = polygon.edges().iter().map(|edge| edge.end).collect();
    points.rotate_left(sharpest.map_or(0, |(i, _)| i));
    points.extend(points.first().copied());
    let fitted = Contour::from_edges(&fit_arcs(&points, 2.5 * FINE_SAG));
    // A sliver can collapse into a line.
    if fitted.signed_area() * polygon.signed_area() > 0.0 {
        fitted
    } else {
        polygon.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offset_closes_a_hole_and_wears_away_a_piece_only_from_half_their_width_on() {
        let slot = Region::rectangle(Rect::new(10.0, 10.0, 30.0, 14.0));
        let plate = Region::rectangle(Rect::new(0.0, 0.0, 40.0, 24.0)).without(&slot);
        let holes = |distance: f64| plate.offset(distance).shapes()[0].holes().len();
        assert_eq!([-3.0, 1.9, 2.1].map(holes), [1, 1, 0]);
        assert!((slot.offset(-1.9).area() - 16.2 * 0.2).abs() < 1e-3);
        assert!(slot.offset(-2.1).is_empty());
    }
}
