use std::f64::consts::PI;

use super::*;
use crate::geometry::test_shapes::blob;
use crate::geometry::{Rect, Shape, Transform, Vec2};

/// Each contour with whether it takes away.
fn weld(coats: &[(Contour, bool)]) -> Vec<Shape> {
    let coat = |(contour, is_blank): &(Contour, bool)| Coat {
        region: weldable([contour], FillRule::NonZero),
        is_blank: *is_blank,
    };
    let region = after_coats(coats.iter().map(coat).collect());
    let tracing = Tracing::new(coats.iter().map(|(contour, _)| contour));
    let traced = welded(&region, &tracing);
    traced.into_iter().map(|own| own.shape).collect()
}

fn disc(x: f64, radius: f64) -> Contour {
    Contour::circle(Point::new(x, 0.0), radius)
}

#[test]
fn two_discs_become_arcs_of_their_own_circles() {
    let shapes = weld(&[(disc(0.0, 10.0), false), (disc(10.0, 10.0), false)]);
    let lens = 200.0 * PI / 3.0 - 50.0 * 3f64.sqrt();
    assert_eq!(shapes.len(), 1);
    assert!((shapes[0].area() - (200.0 * PI - lens)).abs() < 1e-6);
    assert_eq!(shapes[0].edges().count(), 4);
    assert!(
        shapes[0]
            .edges()
            .all(|edge| (edge.radius - 10.0).abs() < 1e-9)
    );
}

#[test]
fn abutting_boxes_leave_no_seam() {
    let part = |x0: f64, x1: f64| (Contour::rectangle(Rect::new(x0, 0.1, x1, 7.3)), false);
    let shapes = weld(&[part(0.1, 3.3), part(3.3, 9.7), part(9.7, 10.1)]);
    assert_eq!((shapes.len(), shapes[0].edges().count()), (1, 4));
    assert!((shapes[0].area() - 72.0).abs() < 0.01);
}

#[test]
fn hairline_between_shapes_is_filled() {
    let shapes = weld(&[(disc(0.0, 10.0), false), (disc(20.005, 10.0), false)]);
    assert_eq!(shapes.len(), 1);
    assert!((shapes[0].area() - 200.0 * PI).abs() < 0.1);
}

#[test]
fn disc_under_the_same_disc_in_white_leaves_nothing() {
    let turned = disc(0.0, 10.0).transformed(&Transform::new(false, 33.0, Vec2::ZERO));
    assert_eq!(weld(&[(disc(0.0, 10.0), false), (turned, true)]), []);
}

#[test]
fn result_covers_what_the_topmost_coat_says() {
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut coats = Vec::new();
        for _ in 0..random.usize(2..9) {
            let shift = Vec2::new(random.f64(), random.f64()) * 20.0;
            let contour = blob(&mut random, 10.0).transformed(&Transform::shift(shift));
            coats.push((contour, random.u8(..3) == 0));
        }
        let shapes = weld(&coats);
        assert!(shapes.iter().all(|own| own.flaw(0.01).is_none()), "{seed}");
        let drawn: usize = coats.iter().map(|(own, _)| own.edges().len()).sum();
        let kept = shapes.iter().flat_map(Shape::edges).count();
        assert!(kept <= 3 * drawn, "{seed}: {kept} edges of {drawn}");
        for _ in 0..200 {
            let point = Point::new(random.f64() * 40.0 - 10.0, random.f64() * 40.0 - 10.0);
            let top = coats.iter().rfind(|(contour, _)| contour.encloses(point));
            let is_near = coats.iter().any(|(own, _)| own.distance_to(point) < 0.05);
            let is_covered = shapes.iter().any(|shape| shape.encloses(point));
            assert!(
                is_near || is_covered == top.is_some_and(|top| !top.1),
                "{seed}"
            );
        }
    }
}
