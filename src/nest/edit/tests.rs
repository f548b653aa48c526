//! Sliding pieces, and finding room for them. Sheets are 200 x 100, with a gap of 4 and a margin of 5.

use super::*;
use crate::geometry::test_shapes::{disc, rectangle};
use crate::geometry::{Contour, Rect, Shape, Vec2};
use crate::nest::tests::{problem, sheets};

const SQUARE: &str = "0";
const DISC: &str = "1";
const FRAME: &str = "2";
const LEFT: Vec2 = Vec2::new(-1.0, 0.0);

fn shop() -> Problem {
    let hole = Contour::rectangle(Rect::new(10.0, 10.0, 80.0, 80.0));
    let frame = Shape::new(
        Contour::rectangle(Rect::new(0.0, 0.0, 90.0, 90.0)),
        vec![hole],
    );
    let shapes = [rectangle(0.0, 0.0, 20.0, 20.0), disc(0.0, 0.0, 8.0), frame];
    Problem {
        gap: 4.0,
        margin: 5.0,
        ..problem(shapes.map(|shape| (shape, 1)).into(), sheets(200.0, 100.0))
    }
}

fn sheet(placements: &[Placement]) -> Sheet {
    Sheet {
        width: 200.0,
        height: 100.0,
        repeat: 1,
        placements: placements.into(),
        ..Sheet::default()
    }
}

#[track_caller]
fn assert_travels(lying: &Sheet, moving: &[Placement], way: Vec2, expected: f64) {
    let problem = shop();
    let floor = Floor::new(&problem, lying).unwrap();
    let shapes: Vec<_> = moving.iter().map(|at| floor.shape(at).unwrap()).collect();
    let travel = floor.travel(&shapes, way);
    assert!((travel - expected).abs() < 1e-6, "{travel}");
}

#[test]
fn lone_piece_slides_to_the_margin_each_way() {
    let ways = [(-1.0, 0.0), (1.0, 0.0), (0.0, -1.0), (0.0, 1.0)];
    for (way, travel) in ways.into_iter().zip([45.0, 125.0, 25.0, 45.0]) {
        assert_travels(
            &sheet(&[]),
            &[Placement::new(SQUARE, 50.0, 30.0)],
            way.into(),
            travel,
        );
    }
}

#[test]
fn disc_stops_where_the_centres_are_both_radii_and_the_gap_apart() {
    // 12, 16 and 20 are the sides of a right triangle.
    let lying = sheet(&[Placement::new(DISC, 50.0, 50.0)]);
    assert_travels(&lying, &[Placement::new(DISC, 150.0, 62.0)], LEFT, 84.0);
}

#[test]
fn piece_slides_along_a_neighbour_that_is_just_the_gap_away() {
    let lying = sheet(&[
        Placement::new(SQUARE, 80.0, 5.0),
        Placement::new(SQUARE, 20.0, 29.0),
    ]);
    assert_travels(&lying, &[Placement::new(SQUARE, 150.0, 29.0)], LEFT, 106.0);
}

#[test]
fn piece_in_a_hole_stops_at_its_wall() {
    let lying = sheet(&[Placement::new(FRAME, 100.0, 5.0)]);
    assert_travels(&lying, &[Placement::new(SQUARE, 150.0, 40.0)], LEFT, 36.0);
}

#[test]
fn group_stops_when_any_of_it_does() {
    let lying = sheet(&[Placement::new(SQUARE, 110.0, 60.0)]);
    let group = [
        Placement::new(SQUARE, 100.0, 10.0),
        Placement::new(SQUARE, 150.0, 60.0),
    ];
    assert_travels(&lying, &group, LEFT, 16.0);
}

#[test]
fn piece_stops_the_margin_short_of_a_clamp() {
    let mut lying = sheet(&[]);
    lying.form.keep_out = vec![Contour::rectangle(Rect::new(40.0, 0.0, 60.0, 50.0))];
    assert_travels(&lying, &[Placement::new(SQUARE, 150.0, 10.0)], LEFT, 85.0);
}

#[test]
fn way_out_along_a_line_keeps_to_it() {
    let problem = shop();
    let floor = Floor::new(&problem, &sheet(&[Placement::new(SQUARE, 50.0, 40.0)])).unwrap();
    let shape = floor.shape(&Placement::new(SQUARE, 55.0, 62.0)).unwrap();
    let by = floor.way_out(&[shape], 60.0, Some(LEFT)).unwrap();
    assert_eq!(by.y, 0.0);
    assert!((by.x - 15.0 - 12_f64.sqrt()).abs() < 0.05, "{by:?}");
}

#[test]
fn sheet_takes_as_many_squares_as_fit_and_none_clash() {
    let problem = shop();
    let mut finder = PlaceFinder::new(Floor::new(&problem, &sheet(&[])).unwrap());
    let place = || finder.place(&Placement::new(SQUARE, 500.0, 500.0)).unwrap();
    let placed: Vec<_> = std::iter::from_fn(place).collect();
    // (190 + 4) / 24 columns, and (90 + 4) / 24 rows.
    assert_eq!(placed.len(), 8 * 3);
    assert!(clashes(&problem, &sheet(&placed), None).unwrap().is_empty());
}

#[test]
fn free_place_may_be_in_a_hole() {
    let problem = shop();
    let lying = sheet(&[
        Placement::new(FRAME, 5.0, 5.0),
        Placement::new(FRAME, 99.0, 5.0),
    ]);
    let mut finder = PlaceFinder::new(Floor::new(&problem, &lying).unwrap());
    let found = finder
        .place(&Placement::new(SQUARE, 0.0, 0.0))
        .unwrap()
        .unwrap();
    assert!((found.x - 19.0).hypot(found.y - 19.0) < 1e-4, "{found:?}");
    assert_eq!(
        finder.place(&Placement::new(FRAME, 0.0, 0.0)).unwrap(),
        None
    );
}
