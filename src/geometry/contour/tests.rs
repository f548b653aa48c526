use super::*;
use crate::geometry::test_shapes::{blob, polygon};

#[test]
fn circle_has_its_area_and_encloses_points_on_its_chord() {
    let circle = Contour::circle(Point::new(3.0, 4.0), 2.0);
    assert!((circle.signed_area() - 4.0 * PI).abs() < 1e-12);
    assert!(
        circle.encloses(Point::new(3.0, 4.0)) && circle.reversed().encloses(Point::new(4.5, 4.0))
    );
    assert!(!circle.encloses(Point::new(0.5, 4.0)) && !circle.encloses(Point::new(4.9, 5.9)));
}

#[test]
fn upright_chords_do_not_confuse_enclosure() {
    let circle = Contour::circle(Point::ZERO, 2.0).transformed(&Transform::new(
        false,
        90.0,
        (0.0, 0.0).into(),
    ));
    assert!(circle.encloses(Point::new(0.0, 1.0)) && !circle.encloses(Point::new(0.0, 3.0)));
}

#[test]
fn enclosure_agrees_with_the_flattened_polygon() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let contour = blob(&mut random, 10.0);
        let flat = Contour::polygon(contour.flattened(1e-4));
        for _ in 0..30 {
            let point = Point::new(24.0 * random.f64() - 12.0, 24.0 * random.f64() - 12.0);
            assert!(
                contour.distance_to(point) < 1e-3
                    || contour.encloses(point) == flat.encloses(point)
            );
        }
    }
}

#[test]
fn merging_removes_vertices_inside_straight_sides() {
    let square = polygon(&[
        (1.0, 0.0),
        (2.0, 0.0),
        (2.0, 1.0),
        (2.0, 2.0),
        (0.0, 2.0),
        (0.0, 0.0),
    ]);
    assert_eq!(square.merged(1e-9).edges().len(), 4);
}

#[test]
fn cusp_between_two_concave_arcs_turns_left() {
    let bulge = -(PI / 8.0).tan();
    let before = Edge::new(Point::new(-1.0, -1.0), Point::ZERO, bulge);
    let after = Edge::new(Point::ZERO, Point::new(-1.0, 1.0), bulge);
    assert!((Contour::turn_between(&before, &after) - PI).abs() < 1e-9);
}
