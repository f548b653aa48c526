use super::*;
use crate::geometry::test_shapes::blob;
use crate::geometry::{Grid, Transform};

const AREA: Rect = Rect::new(0.0, 0.0, 200.0, 100.0);

fn boxes(boxes: &[Rect], clearance: f64) -> Barriers {
    Barriers::new(
        boxes.iter().copied().map(Contour::rectangle).collect(),
        clearance,
        AREA,
    )
}

#[test]
fn way_round_a_box_has_two_corners() {
    let barriers = boxes(&[Rect::new(80.0, 0.0, 120.0, 40.0)], 10.0);
    let way = barriers
        .way((10.0, 5.0).into(), (190.0, 5.0).into())
        .unwrap();
    assert_eq!(way.len(), 2, "{way:?}");
    assert!(
        way.iter().all(|corner| (50.0..52.0).contains(&corner.y)),
        "{way:?}"
    );
}

#[test]
fn corner_of_the_area_is_no_stop_on_a_way_that_starts_there() {
    let barriers = boxes(
        &[
            Rect::new(30.0, 20.0, 60.0, 50.0),
            Rect::new(100.0, 0.0, 120.0, 60.0),
        ],
        10.0,
    );
    for y in 1..20 {
        let way = barriers
            .way(Point::ZERO, (190.0, 5.0 * f64::from(y)).into())
            .unwrap();
        assert!(
            !way.is_empty() && way.iter().all(|corner| corner.distance(Point::ZERO) > 1.0),
            "{way:?}"
        );
    }
}

#[test]
fn wall_across_the_area_leaves_no_way() {
    let barriers = boxes(&[Rect::new(80.0, 9.0, 120.0, 91.0)], 10.0);
    assert_eq!(
        barriers.way((10.0, 50.0).into(), (190.0, 50.0).into()),
        None
    );
}

#[test]
fn start_in_a_barrier_leaves_it_by_the_near_side() {
    let way = boxes(&[Rect::new(0.0, 0.0, 90.0, 20.0)], 10.0)
        .way(Point::ZERO, (150.0, 5.0).into())
        .unwrap();
    assert!(way[0].distance((0.0, 30.0).into()) < 2.0, "{way:?}");
}

#[test]
fn start_beside_a_barrier_does_not_cross_it() {
    let way = boxes(&[Rect::new(5.0, 5.0, 40.0, 40.0)], 10.0)
        .way(Point::ZERO, (90.0, 90.0).into())
        .unwrap();
    assert!(way[0].x.min(way[0].y) < 5.0, "{way:?}");
}

#[test]
fn random_ways_keep_their_distance_and_exist_wherever_a_flood_gets_through() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut detours = 0;
    for case in 0..40 {
        let anywhere =
            |random: &mut fastrand::Rng| Point::new(200.0 * random.f64(), 100.0 * random.f64());
        let placed = |_| {
            blob(&mut random, 14.0).transformed(&Transform::shift(anywhere(&mut random).to_vec2()))
        };
        let contours: Vec<_> = (0..7).map(placed).collect();
        let room = |point: Point| {
            let own = |contour: &Contour| {
                if contour.encloses(point) {
                    0.0
                } else {
                    contour.distance_to(point)
                }
            };
            contours.iter().map(own).fold(f64::MAX, f64::min)
        };
        let barriers = Barriers::new(contours.clone(), 6.0, AREA);
        let mut free =
            std::iter::repeat_with(|| anywhere(&mut random)).filter(|&point| room(point) > 6.001);
        let from = free.next().unwrap();
        let mut flooded = Grid::new(AREA, 2.0, usize::MAX, false);
        let mut pending = vec![from];
        while let Some(at) = pending.pop() {
            for (cell, centre) in flooded.around(at, 2.0) {
                if !flooded.values[cell] && room(centre) > 9.0 {
                    flooded.values[cell] = true;
                    pending.push(centre);
                }
            }
        }
        for to in free.take(10) {
            let Some(corners) = barriers.way(from, to) else {
                assert!(!flooded.values[flooded.cell_at(to)], "case {case}");
                continue;
            };
            detours += usize::from(!corners.is_empty());
            for leg in [vec![from], corners, vec![to]].concat().windows(2) {
                assert!(
                    (0..=100).all(|i| room(leg[0].lerp(leg[1], f64::from(i) / 100.0)) >= 6.0),
                    "case {case}"
                );
            }
        }
    }
    assert!(detours > 100, "{detours}");
}
