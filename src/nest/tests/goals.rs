//! The most on one sheet, and large orders.

use super::*;
use crate::geometry::test_shapes::polygon;
use crate::nest::engine::packing;
use crate::nest::problem::verify::Verifier;
use crate::nest::search::overlap;

fn placed(layout: &Layout) -> usize {
    layout.quantities().values().sum()
}

#[test]
fn most_value_is_not_most_area() {
    let shapes = vec![
        (rectangle(0.0, 0.0, 10.0, 10.0), 1),
        (polygon(&[(0.0, 0.0), (9.0, 0.0), (0.0, 9.0)]).into(), 2),
    ];
    let mut problem = Problem {
        goal: Goal::Value,
        ..problem(shapes, sheets(10.0, 10.0))
    };
    problem.items[1].value = 60.0;
    for method in [Method::Auto, Method::Grasp] {
        assert_eq!(run(&problem, method, 0.1).quantities().get("1"), Some(&2));
    }
}

#[test]
fn sheet_is_filled_with_discs_in_staggered_rows() {
    // 23 staggered rows of 20 and 19 fit where a square grid has 400.
    let problem = Problem {
        goal: Goal::Fill,
        ..problem(vec![(disc(0.0, 0.0, 1.0), 1)], sheets(40.0, 40.2))
    };
    assert!(placed(&run(&problem, Method::Auto, 0.5)) >= 449);
}

#[test]
fn modules_pair_triangles_into_rectangles() {
    let wedge = polygon(&[(0.0, 0.0), (10.0, 0.0), (0.0, 6.0)]).into();
    let problem = Problem {
        goal: Goal::Fill,
        ..problem(vec![(wedge, 1)], sheets(50.0, 30.0))
    };
    assert_eq!(placed(&run(&problem, Method::Modules, 0.3)), 50);
}

#[test]
fn columns_find_the_mix_that_wastes_nothing() {
    // Apart they take 250 + 334 sheets. Each sheet can hold 4 + 3 + 3.
    let bars = vec![
        (rectangle(0.0, 0.0, 4.0, 10.0), 500),
        (rectangle(0.0, 0.0, 3.0, 10.0), 1000),
    ];
    let layout = run(&problem(bars, sheets(10.0, 10.0)), Method::Columns, 0.3);
    assert_eq!((layout.sheet_count(), layout.sheets.len()), (500, 1));
}

#[test]
fn lattices_of_parts_that_meet_tip_to_tip_do_not_overlap() {
    let diamond = polygon(&[(5.0, 0.0), (10.0, 5.0), (5.0, 10.0), (0.0, 5.0)]);
    let dart = polygon(&[
        (0.0, 0.0),
        (5.0, 2.0),
        (10.0, 0.0),
        (8.0, 5.0),
        (10.0, 10.0),
        (5.0, 8.0),
        (0.0, 10.0),
        (2.0, 5.0),
    ]);
    let problem = problem(
        vec![(diamond.into(), 99), (dart.into(), 99)],
        sheets(40.0, 70.0),
    );
    with_catalogue(&problem, |catalogue, clock| {
        let store = field::FieldStore::new(catalogue);
        let mut separators = overlap::Separator::for_threads(&store, clock);
        for round in 0..300 {
            let wants =
                knapsack::Wants::new(catalogue, vec![f64::from(round % 3), 1.0], vec![99; 2]);
            let until = clock.now() + 0.001;
            let bins = clock.round(&mut separators, until, |separator, meter| {
                knapsack::lattice(0, &wants, separator, meter)
            });
            for sheet in (packing::Packing { bins }).to_layout(catalogue).sheets {
                assert_eq!(Verifier::new(&problem).check(&sheet), Ok(()));
            }
        }
    });
}
