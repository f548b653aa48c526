//! Layouts keep their gaps and margins, and what cannot be nested is refused.

use super::*;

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
