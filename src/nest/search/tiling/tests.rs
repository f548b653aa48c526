use fastrand::Rng;

use super::rim::Rim;
use crate::geometry::test_shapes::polygon;
use crate::geometry::{Point, Rect, Shape, Transform, Vec2};
use crate::model::Method;
use crate::nest::tests::{problem, sheets};
use crate::nest::{Budget, nest};

/// A sheet of 100 x 60 in three strips, each cut into three at a slant. The pieces are turned at random.
fn cut_up(random: &mut Rng) -> Vec<Shape> {
    let sides = [
        0.0,
        20.0 + 20.0 * random.f64(),
        55.0 + 20.0 * random.f64(),
        100.0,
    ];
    let mut pieces = Vec::new();
    for pair in sides.windows(2) {
        let mut cut = |middle: f64| [(); 2].map(|()| middle + 16.0 * (random.f64() - 0.5));
        let cuts = [[0.0; 2], cut(20.0), cut(40.0), [60.0; 2]];
        for ends in cuts.windows(2) {
            let corners = [
                (pair[0], ends[0][0]),
                (pair[1], ends[0][1]),
                (pair[1], ends[1][1]),
                (pair[0], ends[1][0]),
            ];
            let turn = Transform::new(false, 90.0 * f64::from(random.u8(..4)), Vec2::ZERO);
            pieces.push(polygon(&corners).transformed(&turn).into());
        }
    }
    pieces
}

#[test]
fn sheets_that_were_cut_up_are_put_together_again() {
    let mut random = Rng::with_seed(5);
    for count in 1..=6 {
        let mut pieces: Vec<_> = (0..count)
            .flat_map(|_| cut_up(&mut random))
            .map(|piece| (piece, 1))
            .collect();
        random.shuffle(&mut pieces);
        let layout = nest(
            &problem(pieces, sheets(100.0, 60.0)),
            &Budget::effort(1.0).threads(2),
            Method::Auto,
        );
        assert_eq!(layout.unwrap().sheet_count(), count);
    }
}

#[test]
fn parts_that_have_a_sheet_s_area_and_cannot_fill_it_take_two() {
    let kite = polygon(&[(0.0, 0.0), (50.0, 10.0), (50.0, 50.0), (0.0, 60.0)]);
    let order = problem(vec![(kite.into(), 2)], sheets(5000.0 / 60.0, 60.0));
    let layout = nest(&order, &Budget::effort(0.1).threads(2), Method::Auto).unwrap();
    assert_eq!(layout.sheet_count(), 2);
}

#[test]
fn piece_that_touches_the_far_side_divides_the_free_room() {
    let rim = Rim::new(Rect::new(0.0, 0.0, 10.0, 4.0), 1e-9);
    let rest = rim.with_piece(&[(3.0, 0.0), (7.0, 0.0), (5.0, 4.0)].map(Point::from));
    let corners = rest.convex_corners();
    let angles: f64 = corners.iter().map(|corner| corner.angle.to_degrees()).sum();
    assert_eq!((corners.len(), angles.round()), (8, 720.0));
}
