use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::engine::{catalogue, field};
use super::problem::verify::verify;
use super::search::irregular;
use super::*;
use crate::geometry::test_shapes::{disc, frame, holed_blob, rectangle, ring, skyline};
use crate::geometry::{IndexedShape, Point, Shape, Transform, Vec2};
use crate::model::Rotations;

pub fn problem(shapes: Vec<(Shape, usize)>, stock: Stock) -> Problem {
    let item = |(i, (shape, quantity)): (usize, _)| Item {
        source: format!("part {i}").into(),
        ..Item::new(i.to_string(), quantity, shape)
    };
    Problem::new(shapes.into_iter().enumerate().map(item).collect(), stock)
}

pub fn with_catalogue(problem: &Problem, test: impl FnOnce(&catalogue::Catalogue, &budget::Clock)) {
    let budget = Budget::effort(9.0).threads(2);
    let clock = budget.clock();
    test(
        &catalogue::Catalogue::new(problem, Method::Auto, &clock).unwrap(),
        &clock,
    );
}

pub fn sheets(width: f64, height: f64) -> Stock {
    Stock::Sheets(vec![StockSheet {
        width,
        height,
        quantity: None,
        cost: 1.0,
        ..StockSheet::default()
    }])
}

fn run(problem: &Problem, method: Method, effort: f64) -> Layout {
    nest(problem, &Budget::effort(effort).threads(2), method).unwrap()
}

#[track_caller]
fn assert_length(layout: &Layout, expected: f64) {
    assert!(
        (layout.sheets[0].width - expected).abs() < 1e-3,
        "{}",
        layout.sheets[0].width
    );
}

#[test]
fn abutting_closes_loose_rows_to_the_gap_exactly() {
    let shape = crate::geometry::test_shapes::rectangle(0.0, 0.0, 50.0, 30.0);
    let item = Item::new("a".into(), 4, shape);
    let stock = Stock::Sheets(vec![StockSheet {
        width: 200.0,
        height: 100.0,
        quantity: None,
        cost: 1.0,
        ..StockSheet::default()
    }]);
    let at = |(x, y): (f64, f64)| crate::model::Placement {
        part: "a".into(),
        x,
        y,
        rotation: 0.0,
        mirrored: false,
        pinned: false,
        piece: None,
    };
    let placements = [(5.0, 6.0), (58.3, 7.7), (9.1, 41.0), (66.0, 44.4)]
        .map(at)
        .to_vec();
    let layout = Layout::new(vec![crate::model::Sheet {
        width: 200.0,
        height: 100.0,
        repeat: 1,
        placements,
        ..Default::default()
    }]);
    let layout = abut(
        &Problem {
            gap: 1.0,
            margin: 5.0,
            ..Problem::new(vec![item], stock)
        },
        &layout,
        &Budget::effort(0.0),
    )
    .unwrap();
    let first = &layout.sheets[0].placements[0];
    for (placed, (x, y)) in
        layout.sheets[0].placements[1..]
            .iter()
            .zip([(51.0, 0.0), (0.0, 31.0), (51.0, 31.0)])
    {
        assert!(
            (placed.x - first.x - x).abs() < 1e-9 && (placed.y - first.y - y).abs() < 1e-9,
            "{placed:?}"
        );
    }
}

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

#[test]
fn gap_and_margin_are_kept_and_no_more() {
    // Three squares of 30 with gaps of 2 and margins of 3 take exactly 100.
    let squares = |side: f64| Problem {
        gap: 2.0,
        margin: 3.0,
        ..problem(
            vec![(rectangle(0.0, 0.0, 30.0, 30.0), 9)],
            sheets(side, 100.0),
        )
    };
    assert_eq!(run(&squares(100.0), Method::Auto, 0.02).sheet_count(), 1);
    assert_eq!(run(&squares(99.99), Method::Auto, 0.02).sheet_count(), 2);
}

#[test]
fn overlap_search_beats_the_first_answer_and_repeats_itself() {
    let mut random = Rng::with_seed(11);
    let problem = problem(
        (0..6).map(|_| (holed_blob(&mut random, 10.0), 3)).collect(),
        Stock::Strip { height: 50.0 },
    );
    let searched = run(&problem, Method::Auto, 0.3);
    assert!(
        searched.sheets[0].width < 0.96 * run(&problem, Method::BottomLeft, 0.02).sheets[0].width
    );
    assert_eq!(searched, run(&problem, Method::Auto, 0.3));
}

#[test]
fn random_problems_give_valid_layouts() {
    let mut random = Rng::with_seed(12);
    for case in 0..40 {
        let shape = |random: &mut Rng| {
            if random.bool() {
                skyline(random).into()
            } else {
                holed_blob(random, [2.0, 5.0, 9.0][case % 3])
            }
        };
        let shapes = (0..random.usize(1..5))
            .map(|_| (shape(&mut random), random.usize(1..6)))
            .collect();
        let mut problem = problem(
            shapes,
            if case % 2 == 0 {
                sheets(40.0, 30.0)
            } else {
                Stock::Strip { height: 30.0 }
            },
        );
        problem.gap = [0.0, 0.0, 0.7][random.usize(..3)];
        problem.margin = random.f64();
        for item in &mut problem.items {
            item.mirror = random.bool();
            item.rotations = [
                Rotations::Free,
                Rotations::default(),
                Rotations::Only(vec![-17.3, 45.0]),
            ][random.usize(..3)]
            .clone();
        }
        for (name, method) in [Method::NAMES[0], Method::NAMES[1 + case % 3]] {
            assert_eq!(
                verify(&problem, &run(&problem, method, 0.04)),
                Ok(()),
                "case {case}, {name}"
            );
        }
    }
}

#[test]
fn stopping_at_once_still_gives_a_layout() {
    let problem = problem(vec![(ring(10.0, 8.0), 30)], sheets(50.0, 50.0));
    let stopped = Budget::effort(1e5).stop_on(Arc::new(AtomicBool::new(true)));
    assert_eq!(
        nest(&problem, &stopped, Method::Auto)
            .unwrap()
            .sheet_count(),
        8
    );
}

#[test]
fn part_that_fits_only_across_the_diagonal_needs_free_rotation() {
    let mut problem = problem(
        vec![(rectangle(0.0, 0.0, 108.0, 2.0), 1)],
        sheets(100.0, 50.0),
    );
    let error = nest(&problem, &Budget::effort(0.01), Method::Auto).unwrap_err();
    assert!(
        error.message().starts_with(
            "part 0: the part \"0\" at (0.00, 0.00) measures 108 x 2 and does not fit a sheet of 100 x 50"
        )
    );
    problem.items[0].rotations = Rotations::Free;
    assert_eq!(run(&problem, Method::Auto, 0.01).sheet_count(), 1);
}

#[test]
fn limited_stock_is_not_overdrawn() {
    let stock = |width: f64, quantity: usize| StockSheet {
        width,
        height: 10.0,
        quantity: Some(quantity),
        cost: width,
        ..StockSheet::default()
    };
    let squares = |count: usize| {
        problem(
            vec![(rectangle(0.0, 0.0, 10.0, 10.0), count)],
            Stock::Sheets(vec![stock(30.0, 1), stock(10.0, 2)]),
        )
    };
    assert_eq!(run(&squares(5), Method::Auto, 0.01).sheet_count(), 3);
    assert!(
        nest(&squares(6), &Budget::effort(0.01), Method::Auto)
            .unwrap_err()
            .message()
            .contains("1 sheet more than the stock has")
    );
}

#[test]
fn verification_finds_each_kind_of_fault() {
    let problem = Problem {
        gap: 1.0,
        margin: 1.0,
        ..problem(vec![(rectangle(0.0, 0.0, 4.0, 3.0), 2)], sheets(20.0, 5.0))
    };
    let fault = |spoil: fn(&mut Vec<crate::model::Placement>)| {
        let mut layout = run(&problem, Method::BottomLeft, 0.01);
        layout.sheets[0]
            .placements
            .sort_by(|a, b| a.x.total_cmp(&b.x));
        spoil(&mut layout.sheets[0].placements);
        verify(&problem, &layout).unwrap_err().worded()
    };
    assert!(fault(|placements| placements[1].x -= 0.001).contains("too near"));
    assert!(fault(|placements| placements[0].x -= 0.001).contains("crosses the margin"));
    assert!(fault(|placements| placements[0].rotation = 1.0).contains("turned or mirrored"));
    assert!(fault(|placements| placements[0].mirrored = true).contains("turned or mirrored"));
    assert!(fault(|placements| placements.truncate(1)).contains("placed 1 times, not 2"));
}

#[test]
fn stock_far_larger_than_the_parts_is_no_trouble() {
    assert_length(
        &run(
            &problem(vec![(frame(), 3)], Stock::Strip { height: 1e9 }),
            Method::Auto,
            0.01,
        ),
        10.0,
    );
}

fn assorted_rectangles(quantity: usize, stock: Stock) -> Problem {
    let sizes = [
        (13, 5),
        (7, 9),
        (4, 8),
        (9, 4),
        (6, 7),
        (10, 4),
        (4, 7),
        (10, 3),
        (10, 4),
        (6, 4),
    ];
    problem(
        sizes
            .map(|(width, height)| (rectangle(0.0, 0.0, width.into(), height.into()), quantity))
            .into(),
        stock,
    )
}

#[test]
fn each_method_improves_on_its_own_first_answer() {
    let problem = assorted_rectangles(2, Stock::Strip { height: 19.0 });
    let first = run(&problem, Method::BestFit, 0.0).sheets[0].width;
    for (name, method) in Method::NAMES.into_iter().take(4) {
        assert!(
            run(&problem, method, 0.3).sheets[0].width < first - 0.5,
            "{name}"
        );
    }
}

#[test]
fn weakest_sheet_is_emptied_into_the_others() {
    // Largest first, the 4s pair up and the 3s need three more sheets. Each sheet can hold 4 + 3 + 3.
    let bars = problem(
        vec![
            (rectangle(0.0, 0.0, 4.0, 10.0), 6),
            (rectangle(0.0, 0.0, 3.0, 10.0), 12),
        ],
        sheets(10.0, 10.0),
    );
    assert_eq!(run(&bars, Method::BestFit, 0.0).sheet_count(), 7);
    assert_eq!(run(&bars, Method::Auto, 0.2).sheet_count(), 6);
}

#[test]
fn finish_wins_back_what_simplifying_cost() {
    // The rough outline of a finely faceted disc is about 0.2% too wide.
    let faceted = crate::geometry::Contour::polygon(disc(0.0, 0.0, 1.0).outer().flattened(1.3e-4));
    let length = run(
        &problem(vec![(faceted.into(), 6)], Stock::Strip { height: 2.0 }),
        Method::Auto,
        1.0,
    )
    .sheets[0]
        .width;
    assert!(length < 12.001, "{length}");
}

#[test]
fn crowded_sheets_are_worked_on_a_stretch_at_a_time() {
    let shapes = || {
        vec![
            (disc(0.0, 0.0, 1.0), 900),
            (rectangle(0.0, 0.0, 1.0, 3.0), 600),
        ]
    };
    for stock in [sheets(100.0, 20.0), Stock::Strip { height: 20.0 }] {
        let problem = problem(shapes(), stock);
        assert_eq!(verify(&problem, &run(&problem, Method::Auto, 0.5)), Ok(()));
    }
}

#[test]
fn no_part_crosses_the_margin_even_by_the_slack() {
    let problem = Problem {
        margin: 1e-9,
        ..problem(vec![(disc(0.3, 0.7, 5.0), 2)], sheets(50.0, 30.0))
    };
    for placement in &run(&problem, Method::Auto, 0.05).sheets[0].placements {
        let bounds = problem.items[0]
            .shape
            .transformed(&placement.transform())
            .bounds();
        assert!(bounds.x0 > 0.0 && bounds.y0 > 0.0, "{bounds}");
    }
}

#[test]
fn rectangle_cut_into_pieces_is_put_together_again() {
    let mut random = Rng::with_seed(13);
    for gap in [0.0, 0.25] {
        let mut sizes = vec![[40_u32, 30]];
        while sizes.len() < 22 {
            sizes.sort_by_key(|[width, height]| width * height);
            let [a, b] = sizes.pop().unwrap();
            let cut = random.u32(2..a.max(b) - 1);
            sizes.extend([[cut, a.min(b)], [a.max(b) - cut, a.min(b)]]);
        }
        let shape = |size: &[u32; 2]| {
            (
                rectangle(0.0, 0.0, f64::from(size[0]) - gap, f64::from(size[1]) - gap),
                1,
            )
        };
        let problem = Problem {
            gap,
            ..problem(
                sizes.iter().map(shape).collect(),
                Stock::Strip { height: 30.0 - gap },
            )
        };
        assert!(run(&problem, Method::BestFit, 0.0).sheets[0].width > 40.5 - gap);
        assert_length(&run(&problem, Method::Auto, 5.0), 40.0 - gap);
    }
}

#[test]
fn only_sheet_that_takes_the_large_part_is_kept_for_it() {
    let stock = |width: f64, height: f64, quantity| StockSheet {
        width,
        height,
        quantity: Some(quantity),
        cost: width * height,
        ..StockSheet::default()
    };
    let shapes = vec![
        (rectangle(0.0, 0.0, 90.0, 90.0), 1),
        (rectangle(0.0, 0.0, 40.0, 95.0), 2),
    ];
    let mut problem = problem(
        shapes,
        Stock::Sheets(vec![stock(100.0, 100.0, 1), stock(96.0, 41.0, 5)]),
    );
    assert_eq!(run(&problem, Method::Auto, 0.05).sheet_count(), 3);
    problem.stock = Stock::Sheets(vec![stock(100.0, 100.0, 0), stock(96.0, 41.0, 5)]);
    let error = nest(&problem, &Budget::effort(0.01), Method::Auto).unwrap_err();
    assert!(
        error.message().contains("does not fit a sheet of 96 x 41"),
        "{error}"
    );
}

#[test]
fn rectangles_that_may_turn_freely_pack_as_well_as_upright_ones() {
    let mut problem = problem(
        vec![(rectangle(0.0, 0.0, 30.0, 20.0), 25)],
        Stock::Strip { height: 100.0 },
    );
    problem.items[0].rotations = Rotations::Free;
    assert_length(&run(&problem, Method::Auto, 0.2), 150.0);
}

#[test]
fn part_as_large_as_the_sheet_lies_exactly_on_it() {
    let problem = Problem {
        margin: 1e-9,
        ..problem(
            vec![(rectangle(0.0, 0.0, 300.0, 200.0), 1)],
            sheets(300.0, 200.0),
        )
    };
    let placement = &run(&problem, Method::Auto, 0.01).sheets[0].placements[0];
    assert_eq!((placement.x, placement.y), (0.0, 0.0));
}

#[test]
fn part_thinner_than_the_tolerance_is_refused() {
    let problem = problem(
        vec![(rectangle(0.0, 0.0, 100.0, 1e-5), 3)],
        sheets(300.0, 200.0),
    );
    assert!(
        nest(&problem, &Budget::effort(0.01), Method::Auto)
            .unwrap_err()
            .message()
            .contains("thinner")
    );
}
