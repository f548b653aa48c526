use std::f64::consts::PI;

use fastrand::Rng;

use super::*;
use crate::geometry::test_shapes::{
    blob, disc, frame, holed_blob, notched, pocketed, polygon, rectangle, ring, skyline,
};
use crate::geometry::{IndexedShape, Point, Shape, Vec2};

const SLACK: f64 = 1e-6;
/// How near a result must be to the answer without slack.
const NEAR: f64 = 5.0 * SLACK;

fn no_fit(fixed: &Shape, moving: &Shape) -> NoFit {
    let found = NoFit::new(
        &NoFitOperand::new(fixed, SLACK),
        &NoFitOperand::new(moving, SLACK),
        &Transform::shift(Vec2::ZERO),
    );
    assert!(
        found.exact,
        "{}",
        serde_json::to_string(&(fixed, moving)).unwrap()
    );
    found
}

fn forbids(no_fit: &NoFit, x: f64, y: f64) -> bool {
    no_fit
        .loops
        .iter()
        .filter(|contour| contour.encloses(Point::new(x, y)))
        .count()
        % 2
        == 1
}

#[track_caller]
fn assert_loop_boxes(no_fit: &NoFit, expected: &[[f64; 4]]) {
    let boxes: Vec<_> = no_fit
        .loops
        .iter()
        .map(Contour::bounds)
        .map(|b| [b.x0, b.y0, b.x1, b.y1])
        .collect();
    let matches = |a: &[f64; 4], b: &[f64; 4]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < NEAR);
    assert!(
        boxes.len() == expected.len()
            && expected.iter().all(|e| boxes.iter().any(|b| matches(b, e))),
        "{boxes:?}"
    );
}

fn small_square() -> Shape {
    rectangle(0.0, 0.0, 2.0, 2.0)
}

/// The square [0, 10]² with this notch in its top side, given from right to left.
const AROUND_SQUARE: [f64; 4] = [-2.0, -2.0, 10.0, 10.0];

#[test]
fn parallel_edges_give_one_rectangle() {
    let found = no_fit(&rectangle(0.0, 0.0, 10.0, 10.0), &small_square());
    assert_loop_boxes(&found, &[AROUND_SQUARE]);
    assert_eq!(found.loops[0].edges().len(), 4);
    assert!(forbids(&found, 4.0, 2.0), "a square wholly inside overlaps");
}

#[test]
fn identical_shapes_in_one_place_overlap() {
    assert!(forbids(&no_fit(&frame(), &frame()), 0.0, 0.0));
}

#[test]
fn hole_gives_an_inner_loop_whichever_shape_moves() {
    assert_loop_boxes(
        &no_fit(&frame(), &small_square()),
        &[AROUND_SQUARE, [2.0, 2.0, 6.0, 6.0]],
    );
    assert_loop_boxes(
        &no_fit(&small_square(), &frame()),
        &[[-10.0, -10.0, 2.0, 2.0], [-6.0, -6.0, -2.0, -2.0]],
    );
}

#[test]
fn bar_as_wide_as_the_hole_slides_on_a_segment() {
    assert_loop_boxes(
        &no_fit(&frame(), &rectangle(0.0, 0.0, 6.0, 2.0)),
        &[[-6.0, -2.0, 10.0, 10.0], [2.0, 2.0, 2.0, 6.0]],
    );
}

#[test]
fn plug_as_large_as_the_hole_fits_at_one_point() {
    let found = no_fit(&frame(), &rectangle(0.0, 0.0, 6.0, 6.0));
    assert_loop_boxes(&found, &[[-6.0, -6.0, 10.0, 10.0], [2.0; 4]]);
    assert!(!forbids(&found, 2.0, 2.0));
}

#[test]
fn pocket_behind_a_narrow_mouth_is_found() {
    assert_loop_boxes(
        &no_fit(&pocketed(), &small_square()),
        &[AROUND_SQUARE, [2.0, 2.0, 6.0, 6.0]],
    );
}

#[test]
fn exact_passage_is_a_spur_travelled_both_ways() {
    let found = no_fit(
        &notched(&[(6.0, 10.0), (6.0, 4.0), (4.0, 4.0), (4.0, 10.0)]),
        &small_square(),
    );
    assert_loop_boxes(&found, &[AROUND_SQUARE]);
    assert!((found.loops[0].length() - (48.0 + 12.0)).abs() < 1e-4);
    assert!(!forbids(&found, 4.0, 4.0) && !forbids(&found, 4.0, 7.0));
    assert!(
        forbids(&found, 4.0, 3.999) && forbids(&found, 4.001, 7.0) && forbids(&found, 3.999, 7.0)
    );
}

#[test]
fn crossing_exact_passages_have_every_arm() {
    let right = [
        (6.0, 10.0),
        (6.0, 7.0),
        (9.0, 7.0),
        (9.0, 5.0),
        (6.0, 5.0),
        (6.0, 1.0),
    ];
    let left: Vec<_> = right.iter().rev().map(|&(x, y)| (10.0 - x, y)).collect();
    let found = no_fit(&notched(&[&right[..], &left].concat()), &small_square());
    for (x, y) in [(4.0, 9.0), (4.0, 1.0), (1.0, 5.0), (7.0, 5.0), (4.0, 5.0)] {
        assert!(!forbids(&found, x, y));
    }
    assert!((found.loops[0].length() - (48.0 + 18.0 + 12.0)).abs() < 1e-4);
}

#[test]
fn jigsaw_piece_locks_at_one_point() {
    let key = [
        (6.0, 10.0),
        (6.0, 8.0),
        (7.0, 8.0),
        (7.0, 4.0),
        (3.0, 4.0),
        (3.0, 8.0),
        (4.0, 8.0),
        (4.0, 10.0),
    ];
    assert_loop_boxes(
        &no_fit(&notched(&key), &polygon(&key).into()),
        &[[-7.0, -10.0, 7.0, 6.0], [0.0; 4]],
    );
}

#[test]
fn each_hole_gives_its_own_loop() {
    let holes = [(1.0, 4.0), (5.0, 9.0)]
        .map(|(from, to)| Contour::rectangle(Rect::new(from, from, to, to)));
    let plate = Shape::new(
        rectangle(0.0, 0.0, 10.0, 10.0).outer().clone(),
        holes.to_vec(),
    );
    assert_loop_boxes(
        &no_fit(&plate, &small_square()),
        &[AROUND_SQUARE, [1.0, 1.0, 2.0, 2.0], [5.0, 5.0, 7.0, 7.0]],
    );
}

#[test]
fn disc_around_disc_is_a_circle_of_both_radii() {
    let found = no_fit(&disc(0.0, 0.0, 3.0), &disc(0.0, 0.0, 2.0));
    assert_eq!(found.loops.len(), 1);
    assert_eq!(found.loops[0].edges().len(), 2);
    assert!(
        found.loops[0]
            .edges()
            .iter()
            .all(|edge| (edge.radius - 5.0).abs() < NEAR)
    );
    // Rising from (3, 1), the disc comes free after 3.
    assert!(forbids(&found, 3.0, 3.9999) && !forbids(&found, 3.0, 4.0));
}

#[test]
fn disc_in_a_round_hole_gives_a_circle_a_point_or_nothing() {
    let around = |r: f64| [-r, -r, r, r];
    let roomy = no_fit(&ring(8.0, 5.0), &disc(0.0, 0.0, 2.0));
    assert_loop_boxes(&roomy, &[around(10.0), around(3.0)]);
    // Rising from (1.8, -3), the disc comes free after 0.6.
    assert!(forbids(&roomy, 1.8, -2.4001) && !forbids(&roomy, 1.8, -2.4));
    assert_loop_boxes(
        &no_fit(&ring(8.0, 5.0), &disc(0.0, 0.0, 5.0)),
        &[around(13.0), around(0.0)],
    );
    assert_loop_boxes(
        &no_fit(&ring(8.0, 5.0), &disc(0.0, 0.0, 6.0)),
        &[around(14.0)],
    );
}

#[test]
fn rectangle_and_disc_give_a_rounded_rectangle() {
    let found = no_fit(&rectangle(0.0, 0.0, 4.0, 2.0), &disc(0.0, 0.0, 1.0));
    assert_eq!(found.loops[0].edges().len(), 8);
    assert!((found.loops[0].area() - (20.0 + PI)).abs() < 1e-4);
}

#[test]
fn chord_in_a_concave_arc_rests_on_both_ends() {
    // A bar 6 long sinks in a hole of radius 5 until its lower corners are at (±3, -4).
    let found = no_fit(&ring(8.0, 5.0), &rectangle(-3.0, 0.0, 3.0, 1.0));
    assert!((found.loops[1].bounds().y0 + 4.0).abs() < NEAR);
    assert!(
        found.loops[1]
            .edges()
            .iter()
            .any(|edge| edge.start.distance(Point::new(0.0, -4.0)) < NEAR)
    );
}

#[test]
fn convex_arcs_that_never_face_each_other_do_not_roll() {
    let dome = |radius: f64| {
        Contour::from_vertices([
            (Point::new(radius, 0.0), 1.0),
            (Point::new(-radius, 0.0), 0.0),
        ])
    };
    let found = no_fit(&dome(3.0).into(), &dome(2.0).into());
    let arcs = found.loops[0]
        .edges()
        .iter()
        .filter(|edge| edge.is_arc() && edge.length() > 1e-3);
    let radii: Vec<_> = arcs.map(|edge| edge.radius.round()).collect();
    assert!(radii.contains(&2.0) && radii.contains(&3.0) && !radii.contains(&5.0));
}

/// Compares with the direct test at `positions`, and all along the no-fit polygon itself.
fn assert_agrees_with_direct_overlap(
    fixed: &Shape,
    moving: &Shape,
    positions: impl Iterator<Item = Point>,
) {
    let found = no_fit(fixed, moving);
    let still = IndexedShape::new(fixed);
    let apart = |at: Point, gap: f64| {
        still.keeps_clear_of(
            &IndexedShape::new(&moving.transformed(&Transform::shift(at.to_vec2()))),
            gap,
            NEAR,
        )
    };
    let case = || serde_json::to_string(&(fixed, moving)).unwrap();
    // Two blunted cusps can collide where the true tips would only touch.
    let has_cusp = |shape: &Shape| {
        shape
            .outer()
            .corners()
            .any(|(a, b)| Contour::turn_between(a, b) > 3.1)
    };
    let both_have_cusps = has_cusp(fixed) && has_cusp(moving);
    for at in positions {
        let free = !forbids(&found, at.x, at.y);
        if both_have_cusps && !free {
            assert!(!apart(at, 1e-4), "at {at}: {}", case());
        } else {
            assert_eq!(free, apart(at, 0.0), "at {at}: {}", case());
        }
    }
    for at in found
        .loops
        .iter()
        .flat_map(Contour::edges)
        .map(|edge| edge.midpoint())
    {
        assert!(
            apart(at, 0.0) && !apart(at, 1e-4),
            "no contact at {at}: {}",
            case()
        );
    }
}

#[test]
fn random_shapes_with_arcs_and_holes_agree_with_direct_overlap() {
    let mut random = Rng::with_seed(4);
    let mut with_inner_loops = 0;
    for case in 0..CASES {
        let large = holed_blob(&mut random, 10.0);
        let small = if case % 3 == 0 {
            holed_blob(&mut random, 8.0)
        } else {
            blob(&mut random, 1.2).into()
        };
        let (fixed, moving) = if case % 2 == 0 {
            (&large, &small)
        } else {
            (&small, &large)
        };
        with_inner_loops += usize::from(no_fit(fixed, moving).loops.len() > 1);
        let spread = |i: usize| if i.is_multiple_of(2) { 36.0 } else { 6.0 };
        let positions = (0..40)
            .map(|i| Point::new(random.f64() - 0.5, random.f64() - 0.5).to_vec2() * spread(i));
        assert_agrees_with_direct_overlap(fixed, moving, positions.map(Vec2::to_point));
    }
    assert!(with_inner_loops > CASES / 10, "{with_inner_loops}");
}

#[test]
fn random_shapes_full_of_exact_fits_agree_with_direct_overlap() {
    let mut random = Rng::with_seed(5);
    for _ in 0..CASES {
        let turn = Transform::new(random.bool(), 90.0 * f64::from(random.u8(..4)), Vec2::ZERO);
        let fixed = skyline(&mut random).into();
        let moving = skyline(&mut random).transformed(&turn).into();
        let positions =
            (0..60).map(|_| Point::new(random.i32(-10..16).into(), random.i32(-10..16).into()));
        assert_agrees_with_direct_overlap(&fixed, &moving, positions);
    }
}

#[test]
fn slanted_shapes_full_of_near_ties_agree_with_direct_overlap() {
    let mut random = Rng::with_seed(6);
    for _ in 0..CASES {
        let slant = 360.0 * random.f64();
        let [fixed, moving] = [0.0, 90.0 * f64::from(random.u8(..4))].map(|turn| {
            skyline(&mut random)
                .transformed(&Transform::new(false, slant + turn, Vec2::ZERO))
                .into()
        });
        let grid = Transform::new(false, slant, Vec2::ZERO);
        let positions = (0..30).map(|_| {
            grid.point(Point::new(
                random.i32(-10..16).into(),
                random.i32(-10..16).into(),
            ))
        });
        assert_agrees_with_direct_overlap(&fixed, &moving, positions);
    }
}

const CASES: usize = 600;
