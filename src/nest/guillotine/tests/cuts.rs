//! The cuts that take a sheet apart, and the check on them.

use super::*;

#[test]
fn pinwheel_needs_a_second_sheet() {
    let problem = panels(&[(2.0, 3.0, 4)], 5.0, 5.0);
    assert_eq!(run(&problem, Method::Auto, 0.02).sheet_count(), 2);
    let at = |(x, y, rotation): (f64, f64, f64)| Placement {
        rotation,
        ..Placement::new("0", x, y)
    };
    let placements = [
        (0.0, 0.0, 0.0),
        (5.0, 0.0, 90.0),
        (3.0, 2.0, 0.0),
        (3.0, 3.0, 90.0),
    ]
    .map(at)
    .to_vec();
    let layout = Layout::new(vec![Sheet {
        width: 5.0,
        height: 5.0,
        repeat: 1,
        placements,
        ..Sheet::default()
    }]);
    assert_eq!(verify(&problem, &layout), Ok(()));
    assert!(
        sequence(&problem, &layout)
            .unwrap_err()
            .contains("cannot separate")
    );
}

#[test]
fn kerf_and_trim_are_counted_to_the_last_fraction() {
    let job = |width: f64| Problem {
        gap: 3.2,
        kerf: 3.2,
        margin: 10.0,
        ..panels(&[(600.1, 400.0, 3)], width, 420.0)
    };
    let exact = 20.0 + 3.0 * 600.1 + 2.0 * 3.2;
    assert_eq!(
        [exact, exact - 0.01].map(|width| run(&job(width), Method::Auto, 0.01).sheet_count()),
        [1, 2]
    );
    let layout = run(&job(exact), Method::Auto, 0.01);
    let mut across: Vec<_> = layout.sheets[0]
        .cuts
        .iter()
        .filter(|cut| cut.from[0] == cut.to[0])
        .map(|cut| (cut.from[0] * 1e3).round() / 1e3)
        .collect();
    across.sort_by(f64::total_cmp);
    assert_eq!(
        (across, layout.sheets[0].cuts.len()),
        (vec![8.4, 611.7, 1215.0, 1818.3], 6)
    );
}

#[test]
fn stages_and_the_first_cut_limit_what_fits() {
    // One strip along x, which holds a square and, in a third stage, two halves that may not turn.
    let mut problem = panels(&[(4.0, 4.0, 1), (6.0, 2.0, 2), (10.0, 3.0, 1)], 10.0, 7.0);
    problem
        .items
        .iter_mut()
        .for_each(|item| item.rotations = Rotations::Only(vec![0.0]));
    for (stages, first_cut, expected) in [
        (3, Some(Axis::X), 1),
        (2, None, 2),
        (3, Some(Axis::Y), 2),
        (3, None, 1),
    ] {
        problem.guillotine = Some(Guillotine {
            stages: Some(stages),
            first_cut,
            ..Guillotine::default()
        });
        for method in [Method::Auto, Method::BlockCorner] {
            assert_eq!(
                run(&problem, method, 0.02).sheet_count(),
                expected,
                "{stages} {first_cut:?} {method:?}"
            );
        }
    }
}

#[test]
fn edges_that_no_straight_cut_makes_are_told() {
    let notched = polygon(&[
        (0.0, 0.0),
        (30.0, 0.0),
        (30.0, 10.0),
        (10.0, 10.0),
        (10.0, 20.0),
        (0.0, 20.0),
    ]);
    for cuts in [CutAngles::Square, CutAngles::Any] {
        let problem = sawn(
            vec![(notched.clone(), 1), (disc(0.0, 0.0, 8.0), 1)],
            sheets(90.0, 50.0),
            cuts,
        );
        let unfinished = &breakdowns(&problem, &run(&problem, Method::Auto, 0.01))[0].unfinished;
        let length: f64 = unfinished.iter().flatten().map(|edge| edge.length()).sum();
        assert!((length - 30.0 - 16.0 * std::f64::consts::PI).abs() < 1e-6);
    }
}

#[test]
fn replay_finds_each_kind_of_bad_cut() {
    let limits = Guillotine {
        stages: Some(2),
        first_cut: Some(Axis::X),
        ..Guillotine::default()
    };
    let problem = Problem {
        gap: 2.0,
        kerf: 2.0,
        guillotine: Some(limits),
        ..panels(&[(9.0, 9.0, 4)], 20.0, 20.0)
    };
    let at = |(x, y): (f64, f64)| Placement::new("0", x, y);
    let placements = [(0.0, 0.0), (11.0, 0.0), (0.0, 11.0), (11.0, 11.0)]
        .map(at)
        .to_vec();
    let fault = |cuts: &[(usize, [f64; 4])]| {
        let cuts = cuts
            .iter()
            .map(|&(piece, [a, b, c, d])| StraightCut {
                piece,
                from: [a, b],
                to: [c, d],
            })
            .collect();
        replay(
            &problem,
            &[Sheet {
                width: 20.0,
                height: 20.0,
                placements: placements.clone(),
                cuts,
                ..Sheet::default()
            }],
        )
        .err()
        .unwrap_or_default()
        .worded()
    };
    let rip = (0, [20.0, 10.0, 0.0, 10.0]);
    let lower = (1, [10.0, 0.0, 10.0, 9.0]);
    let upper = (2, [10.0, 11.0, 10.0, 20.0]);
    assert_eq!(fault(&[rip, lower, upper]), "");
    for (cuts, expected) in [
        (vec![rip, lower], "no cut separates"),
        (vec![rip, lower, lower], "does not exist"),
        (vec![rip, (7, lower.1)], "does not exist"),
        (vec![(0, [20.0, 10.0, 1.0, 10.0])], "edge to edge"),
        (vec![(0, [25.0, 10.0, 0.0, 10.0])], "edge to edge"),
        (vec![rip, (1, [10.0, 0.0, 10.0, 20.0])], "edge to edge"),
        (vec![(0, [20.0, 9.9, 0.0, 9.9])], "goes into"),
        (vec![(0, [20.0, 10.0, 0.0, 10.01])], "not parallel"),
        (vec![(0, [3.0; 4])], "no length"),
        (
            vec![(0, [10.0, 0.0, 10.0, 20.0]), (1, [9.0, 10.0, 0.0, 10.0])],
            "stage 3",
        ),
    ] {
        assert!(
            fault(&cuts).contains(expected),
            "{cuts:?}: {}",
            fault(&cuts)
        );
    }
}
