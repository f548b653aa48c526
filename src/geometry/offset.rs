//! Parallel offsets that keep arcs.

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};

use super::{Contour, EdgeIndex, NoFit, NoFitOperand, Point, Shape, Transform, Vec2};

/// The offsetter takes nearer points than 1e-5 for the same, so shorter edges confuse it.
const SHORTEST_EDGE: f64 = 1e-4;
/// How much nearer than the distance a result may come to its source.
const ACCURACY: f64 = 1e-3;

/// The closed contours that run `distance` millimetres to the right of `contour`, in its
/// direction. There are none where a clockwise contour is too small, and several where a neck
/// closes. `None` means that no sound result was found.
pub fn offset_to_the_right(contour: &Contour, distance: f64) -> Option<Vec<Contour>> {
    if distance == 0.0 {
        return Some(vec![contour.clone()]);
    }
    // The offsetter's tolerances are absolute, so it works best near the origin.
    let centre = contour.bounds().center().to_vec2();
    let source = contour.transformed(&Transform::shift(-centre)).without_edges_under(SHORTEST_EDGE);
    let index = EdgeIndex::new(source.edges().iter().copied());
    let grows = source.signed_area() > 0.0;
    let is_sound = |loops: &Vec<Contour>| {
        let mut edges = loops.iter().flat_map(Contour::edges);
        let outlines = loops.iter().filter(|found| found.signed_area() > 0.0).count();
        outlines == usize::from(grows) && edges.all(|edge| index.distance_to_edge(edge, distance) > distance - ACCURACY)
    };
    // The offsetter can lose a loop or leave it open where a feature is about to vanish, so an
    // empty result gets a second opinion too.
    let first = by_slicing(&source, distance).filter(|loops| !loops.is_empty()).filter(is_sound);
    let loops = first.or_else(|| by_convolution(&source, distance).filter(is_sound))?;
    Some(loops.iter().map(|found| found.transformed(&Transform::shift(centre))).collect())
}

fn by_slicing(contour: &Contour, distance: f64) -> Option<Vec<Contour>> {
    let mut polyline = Polyline::new_closed();
    for edge in contour.edges() {
        polyline.add(edge.start.x, edge.start.y, edge.bulge);
    }
    let closed = |found: &Polyline| {
        let vertices = found.iter_vertexes().map(|vertex| (Point::new(vertex.x, vertex.y), vertex.bulge));
        Some(Contour::from_vertices(vertices)).filter(|contour| found.is_closed() && contour.edges().len() > 1)
    };
    polyline.parallel_offset(-distance).iter().map(closed).collect()
}

/// The offset is the no-fit polygon of a disc.
fn by_convolution(contour: &Contour, distance: f64) -> Option<Vec<Contour>> {
    let grows = contour.signed_area() > 0.0;
    let surround = Contour::rectangle(contour.bounds().inflate(distance, distance));
    let shape = if grows { contour.clone().into() } else { Shape::new(surround, vec![contour.clone()]) };
    let slack = (1e-8 * contour.bounds().size().max_side()).max(1e-6);
    // The disc outgrows the slack, so that a slot exactly as wide as it counts as closed.
    let disc = Contour::circle(Point::ZERO, distance + 5.0 * slack).into();
    let [shape, disc] = [shape, disc].map(|shape| NoFitOperand::new(&shape, slack));
    let NoFit { loops, exact } = NoFit::new(&shape, &disc, &Transform::shift(Vec2::ZERO));
    exact.then(|| loops.into_iter().filter(|found| grows || found.signed_area() < 0.0).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::{blob, polygon, rectangle};
    use std::f64::consts::PI;

    #[test]
    fn rectangle_grows_into_a_rounded_rectangle() {
        let grown = offset_to_the_right(rectangle(0.0, 0.0, 4.0, 2.0).outer(), 1.0).unwrap();
        assert_eq!(grown[0].edges().iter().filter(|edge| edge.is_arc()).count(), 4);
        assert!((grown[0].signed_area() - (20.0 + PI)).abs() < 1e-9);
    }

    #[test]
    fn hole_shrinks_and_vanishes_at_its_radius() {
        let hole = Contour::circle(Point::new(5e5, 5e5), 2.0).clockwise();
        assert!((offset_to_the_right(&hole, 0.5).unwrap()[0].signed_area() + 2.25 * PI).abs() < 1e-6);
        assert!(offset_to_the_right(&hole, 2.0).unwrap().is_empty());
        assert!(offset_to_the_right(&hole, 2.5).unwrap().is_empty());
    }

    #[test]
    fn pocket_behind_a_narrow_mouth_becomes_its_own_contour() {
        let mouth = [(5.5, 10.0), (5.5, 8.0), (8.0, 8.0), (8.0, 2.0), (2.0, 2.0), (2.0, 8.0), (4.5, 8.0), (4.5, 10.0)];
        let outline = polygon(&[&[(0.0, 10.0), (0.0, 0.0), (10.0, 0.0), (10.0, 10.0)], &mouth[..]].concat());
        let areas: Vec<_> = offset_to_the_right(&outline, 1.0).unwrap().iter().map(Contour::signed_area).collect();
        assert_eq!(areas.len(), 2);
        assert!(areas.iter().any(|area| (area + 16.0).abs() < 0.2), "{areas:?}");
    }

    #[test]
    fn random_offsets_part_the_near_points_from_the_far() {
        let mut random = fastrand::Rng::with_seed(2);
        for case in 0..300 {
            let contour = if case % 2 == 0 { blob(&mut random, 10.0) } else { blob(&mut random, 10.0).clockwise() };
            let distance = 0.05 + 3.0 * random.f64();
            let method = if case % 4 < 2 { offset_to_the_right } else { by_convolution };
            let loops = method(&contour, distance).unwrap();
            for _ in 0..50 {
                let point = Point::new(30.0 * random.f64() - 15.0, 30.0 * random.f64() - 15.0);
                let away = contour.distance_to(point);
                let (enclosed, far) = (contour.encloses(point), away > distance);
                let expected = if case % 2 == 0 { enclosed || !far } else { enclosed && far };
                let found = loops.iter().filter(|found| found.encloses(point)).count() % 2 == 1;
                assert!((away - distance).abs() < 1e-4 || found == expected, "case {case} at {point}");
            }
        }
    }
}
