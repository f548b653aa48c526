//! The first answer, by no-fit polygons.

use super::*;

#[test]
fn bottom_left_nests_rings_within_rings() {
    let rings = vec![
        (ring(10.0, 8.0), 1),
        (ring(7.5, 5.0), 1),
        (disc(0.0, 0.0, 4.0), 1),
    ];
    assert_length(
        &run(
            &problem(rings, Stock::Strip { height: 20.0 }),
            Method::BottomLeft,
            0.05,
        ),
        20.0,
    );
}

#[test]
fn bottom_left_finds_exact_fits() {
    let plugged = vec![
        (frame(), 2),
        (rectangle(0.0, 0.0, 6.0, 6.0), 1),
        (rectangle(0.0, 0.0, 6.0, 3.0), 2),
    ];
    assert_length(
        &run(
            &problem(plugged, Stock::Strip { height: 10.0 }),
            Method::BottomLeft,
            0.05,
        ),
        20.0,
    );
}

#[test]
fn discs_touch_on_their_true_arcs() {
    // Staggered in a strip three radii high, their centres are √3 radii apart along it.
    let layout = run(
        &problem(vec![(disc(0.0, 0.0, 1.0), 5)], Stock::Strip { height: 3.0 }),
        Method::BottomLeft,
        0.05,
    );
    assert_length(&layout, 2.0 + 4.0 * 3_f64.sqrt());
}

#[test]
fn bottom_left_misses_no_free_position_further_left() {
    let mut random = Rng::with_seed(10);
    for _ in 0..15 {
        let shapes: Vec<_> = [9.0, 8.0, 7.0, 6.0, 1.5]
            .map(|radius| (holed_blob(&mut random, radius), 1))
            .into();
        let mut problem = problem(shapes, Stock::Strip { height: 25.0 });
        problem
            .items
            .iter_mut()
            .for_each(|item| item.rotations = Rotations::Only(vec![0.0]));
        let budget = Budget::effort(9.0);
        let clock = budget.clock();
        let catalogue = catalogue::Catalogue::new(&problem, Method::Auto, &clock).unwrap();
        let store = field::FieldStore::new(&catalogue);
        let packing = irregular::place_in_order(
            &[0, 1, 2, 3, 4],
            irregular::Policy::Leftmost,
            &mut store.fields(),
            |_| false,
        );
        let placements = packing
            .unwrap()
            .to_layout(&catalogue)
            .sheets
            .remove(0)
            .placements;
        let moved = |i: usize, by: Vec2| {
            IndexedShape::new(&problem.items[i].shape.transformed(&Transform::shift(by)))
        };
        let placed: Vec<_> = placements
            .iter()
            .enumerate()
            .map(|(i, p)| moved(i, Vec2::new(p.x, p.y)))
            .collect();
        for _ in 0..400 {
            let i = random.usize(1..5);
            let at = Point::new(
                placements[i].x - 0.01 - 12.0 * random.f64().powi(2),
                25.0 * random.f64(),
            );
            let tried = moved(i, at.to_vec2());
            let on_strip =
                tried.bounds().x0 >= 0.0 && tried.bounds().y0 >= 0.0 && tried.bounds().y1 <= 25.0;
            assert!(
                !on_strip
                    || placed[..i]
                        .iter()
                        .any(|other| !other.keeps_clear_of(&tried, 0.0, 1e-6)),
                "{i} fits at {at}"
            );
        }
    }
}
