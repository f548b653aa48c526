use super::*;
use crate::geometry::test_shapes::{blob, pocketed, polygon, rectangle};
use std::f64::consts::PI;

#[test]
fn rectangle_grows_into_a_rounded_rectangle() {
    let grown = offset_to_the_right(rectangle(0.0, 0.0, 4.0, 2.0).outer(), 1.0).unwrap();
    assert_eq!(
        grown[0].edges().iter().filter(|edge| edge.is_arc()).count(),
        4
    );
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
    let areas: Vec<_> = offset_to_the_right(pocketed().outer(), 1.0)
        .unwrap()
        .iter()
        .map(Contour::signed_area)
        .collect();
    assert_eq!(areas.len(), 2);
    assert!(
        areas.iter().any(|area| (area + 16.0).abs() < 0.2),
        "{areas:?}"
    );
}

#[test]
fn random_offsets_part_the_near_points_from_the_far() {
    let mut random = fastrand::Rng::with_seed(2);
    for case in 0..300 {
        let contour = if case % 2 == 0 {
            blob(&mut random, 10.0)
        } else {
            blob(&mut random, 10.0).clockwise()
        };
        let distance = 0.05 + 3.0 * random.f64();
        let method = if case % 4 < 2 {
            offset_to_the_right
        } else {
            by_convolution
        };
        let loops = method(&contour, distance).unwrap();
        for _ in 0..50 {
            let point = Point::new(30.0 * random.f64() - 15.0, 30.0 * random.f64() - 15.0);
            let away = contour.distance_to(point);
            let enclosed = contour.encloses(point);
            let far = away > distance;
            let expected = if case % 2 == 0 {
                enclosed || !far
            } else {
                enclosed && far
            };
            let found = loops.iter().filter(|found| found.encloses(point)).count() % 2 == 1;
            assert!(
                (away - distance).abs() < 1e-4 || found == expected,
                "case {case} at {point}"
            );
        }
    }
}

/// A square with a hair on one side, between two arcs that meet at its tip with next to no angle.
fn square_with_a_hair(random: &mut fastrand::Rng, distance: f64) -> Contour {
    let tip = Point::new(10.0, 0.0);
    let heading = PI / 2.0 + (random.f64() - 0.5);
    let flank = |heading: f64, radius: f64, sweep: f64| {
        Edge::sweeping(
            tip + Vec2::from_angle(heading).turn_90() * radius,
            tip,
            -sweep,
        )
        .next()
        .unwrap()
    };
    let tight = if random.bool() {
        distance
    } else {
        distance * (0.3 + 3.0 * random.f64())
    };
    let long = flank(
        heading,
        tight * (2.0 + 8.0 * random.f64()),
        0.4 + 0.4 * random.f64(),
    );
    let short = flank(
        heading + 0.006 * (random.f64() - 0.5),
        tight,
        0.3 + 0.4 * random.f64(),
    );
    let foot = short.end - (0.5 * tight, 0.0);
    let corners = [(-90.0, 90.0), (-90.0, -200.0), (long.end.x, -200.0)].map(Point::from);
    let hair = [
        (long.end, -long.bulge),
        (tip, short.bulge),
        (short.end, 0.0),
        (foot, 0.0),
    ];
    Contour::from_vertices(corners.map(|corner| (corner, 0.0)).into_iter().chain(hair))
}

#[test]
fn path_goes_round_a_hairline_cusp_and_over_a_hairline_crack() {
    let mut random = fastrand::Rng::with_seed(4);
    for case in 0..2000 {
        let distance = [0.05, 0.1, 0.75, 3.0][case % 4];
        let contour = square_with_a_hair(&mut random, distance);
        let contour = if case % 8 < 4 {
            contour
        } else {
            contour.reversed()
        };
        let loops = offset_to_the_right(&contour, distance).unwrap_or_default();
        assert!(!loops.is_empty(), "case {case}");
        for point in loops.iter().flat_map(|path| path.flattened(1e-3)) {
            assert!(
                (-0.0011..0.011).contains(&(contour.distance_to(point) - distance)),
                "case {case} at {point}"
            );
        }
    }
}

#[test]
fn traced_outline_loses_its_dents_and_keeps_its_offset() {
    let mut random = fastrand::Rng::with_seed(5);
    let vertex =
        |i: u32| Vec2::from_angle(f64::from(i) * PI / 2000.0) * (10.0 + 0.05 * random.f64());
    let traced = Contour::polygon((0..4000).map(vertex).map(Vec2::to_point));
    for contour in [traced.reversed(), traced] {
        // The circle is 63 mm round, and a 6 mm bit cannot tell points 0.3 mm apart from a line.
        assert!(with_dents_filled(&contour, 3.0).edges().len() < 2 * 210);
        let loops = offset_to_the_right(&contour, 3.0).unwrap();
        assert_eq!(loops.len(), 1);
        for point in loops[0]
            .edges()
            .iter()
            .flat_map(|edge| [edge.start, edge.midpoint()])
        {
            assert!(
                (2.999..3.006).contains(&contour.distance_to(point)),
                "at {point}"
            );
        }
    }
}

#[test]
fn trouble_is_placed_at_the_spike_and_not_where_the_contour_starts() {
    let spiked = polygon(&[
        (0.0, 0.0),
        (50.0, 0.0),
        (50.0, 20.0),
        (58.0, 20.0),
        (50.0, 20.001),
        (50.0, 40.0),
    ]);
    assert_eq!(offset_trouble(&spiked, 0.1), Point::new(58.0, 20.0));
}
