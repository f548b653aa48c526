//! Parallel lines across an area.

use super::{Edge, Point, Shape, Transform, Vec2, union_of};

/// Arcs are followed to this share of the distance between lines.
const SAG: f64 = 0.05;

/// For each line that meets the shapes, its stretches within them, all running at `degrees` from x. The shapes must not
/// overlap. The outermost lines lie up to half an `interval` inside the shapes.
pub fn hatch(shapes: &[Shape], degrees: f64, interval: f64) -> Vec<Vec<Edge>> {
    let back = Transform::new(false, degrees, Vec2::ZERO);
    let level: Vec<_> = shapes
        .iter()
        .map(|shape| shape.transformed(&back.inverse()))
        .collect();
    let bounds = union_of(level.iter().map(Shape::bounds));
    let count = (bounds.height() / interval - 1e-9).ceil().max(1.0);
    let lowest = bounds.center().y - interval * (count - 1.0) / 2.0;
    let height = |row: usize| lowest + interval * row as f64;
    let first_above = |y: f64| ((y - lowest) / interval).ceil().clamp(0.0, count) as usize;

    let mut crossings = vec![Vec::new(); count as usize];
    for contour in level.iter().flat_map(Shape::contours) {
        let corners = contour.flattened(SAG * interval);
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let rows = first_above(from.y.min(to.y))..first_above(from.y.max(to.y));
            for (row, own) in rows.clone().zip(&mut crossings[rows]) {
                let share = (height(row) - from.y) / (to.y - from.y);
                own.push(from.lerp(*to, share.clamp(0.0, 1.0)).x);
            }
        }
    }
    let spans = |(row, mut own): (usize, Vec<f64>)| {
        own.sort_by(f64::total_cmp);
        let point = |x: f64| back.point(Point::new(x, height(row)));
        let pairs = own.chunks_exact(2).filter(|pair| pair[1] > pair[0]);
        pairs
            .map(|pair| Edge::line(point(pair[0]), point(pair[1])))
            .collect::<Vec<_>>()
    };
    crossings
        .into_iter()
        .enumerate()
        .map(spans)
        .filter(|row| !row.is_empty())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::EdgeIndex;
    use crate::geometry::test_shapes::holed_blob;

    #[test]
    fn lines_stay_inside_and_add_up_to_the_area_at_any_angle() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..40 {
            let shape = holed_blob(&mut random, 30.0);
            let edges = EdgeIndex::new(shape.edges().copied());
            let spans = hatch(std::slice::from_ref(&shape), 360.0 * random.f64(), 0.1).concat();
            let covered = 0.1 * spans.iter().map(Edge::length).sum::<f64>();
            assert!(
                (covered / shape.area() - 1.0).abs() < 0.01,
                "{covered} of {}",
                shape.area()
            );
            let is_inside = |at: Point| edges.encloses(at) || edges.distance_to(at, 1.0) < 0.01;
            assert!(spans.iter().all(|span| is_inside(span.midpoint())));
        }
    }
}
