use fastrand::Rng;

use super::*;
use crate::geometry::test_shapes::{disc, holed_blob, rectangle};
use crate::geometry::{Convex, Shape};
use crate::model::{Axis, Breakdown, Goal, Guillotine, Placement, Rotations, StraightCut};
use crate::nest::tests::{problem, sheets};
use crate::nest::{Budget, StockSheet, nest};

fn polygon(corners: &[(f64, f64)]) -> Shape {
    crate::geometry::test_shapes::polygon(corners).into()
}

fn sawn(shapes: Vec<(Shape, usize)>, stock: Stock, cuts: CutAngles) -> Problem {
    Problem {
        guillotine: Some(Guillotine {
            cuts,
            ..Guillotine::default()
        }),
        ..problem(shapes, stock)
    }
}

fn panels(sizes: &[(f64, f64, usize)], width: f64, height: f64) -> Problem {
    let shapes = sizes
        .iter()
        .map(|&(width, height, quantity)| (rectangle(0.0, 0.0, width, height), quantity));
    sawn(shapes.collect(), sheets(width, height), CutAngles::Square)
}

fn run(problem: &Problem, method: Method, effort: f64) -> Layout {
    nest(problem, &Budget::effort(effort).threads(2), method)
        .unwrap_or_else(|error| panic!("{method:?}: {error}\n{problem:?}"))
}

fn breakdowns(problem: &Problem, layout: &Layout) -> Vec<Breakdown> {
    replay(problem, &layout.sheets).unwrap()
}

fn value(problem: &Problem, layout: &Layout) -> f64 {
    let placed = layout.quantities();
    problem
        .items
        .iter()
        .map(|item| item.value * placed.get(item.id.as_str()).copied().unwrap_or(0) as f64)
        .sum()
}

/// Every set of parts has the sizes that it can be built to, from every two sets that make it up.
fn best_value_by_trying_all(parts: &[(u32, u32, f64)], sheet: (u32, u32)) -> f64 {
    let mut sizes = vec![Vec::new(); 1 << parts.len()];
    for set in 1..sizes.len() {
        let (width, height, _) = parts[set.trailing_zeros() as usize];
        let mut found = if set.is_power_of_two() {
            vec![(width, height), (height, width)]
        } else {
            Vec::new()
        };
        for half in (1..set).filter(|half| half & set == *half) {
            for (a, b) in sizes[half].iter().flat_map(|a: &(u32, u32)| {
                sizes[set ^ half].iter().map(move |b: &(u32, u32)| (a, b))
            }) {
                found.extend([(a.0 + b.0, a.1.max(b.1)), (a.0.max(b.0), a.1 + b.1)]);
            }
        }
        found.retain(|size| size.0 <= sheet.0 && size.1 <= sheet.1);
        found.sort_unstable();
        found.dedup_by(|later, first| later.1 >= first.1);
        sizes[set] = found;
    }
    let worth = |set: usize| {
        (0..parts.len())
            .filter(|i| set >> i & 1 == 1)
            .map(|i| parts[i].2)
            .sum::<f64>()
    };
    (1..sizes.len())
        .filter(|&set| !sizes[set].is_empty())
        .map(worth)
        .fold(0.0, f64::max)
}

#[test]
fn one_sheet_gets_the_best_value_that_there_is() {
    let mut random = Rng::with_seed(6);
    let mut by_corners = 0.0;
    for case in 0..40 {
        let kinds: Vec<_> = (0..5)
            .map(|_| {
                (
                    random.u32(3..15),
                    random.u32(3..15),
                    random.usize(1..3),
                    f64::from(random.u32(20..99)),
                )
            })
            .collect();
        // Fractions, which no table can hold exactly.
        let scale = if case % 2 == 0 { 1.0 } else { 97.31 };
        let sizes: Vec<_> = kinds
            .iter()
            .map(|kind| (f64::from(kind.0) * scale, f64::from(kind.1) * scale, kind.2))
            .collect();
        let mut problem = Problem {
            goal: Goal::Value,
            ..panels(&sizes, 23.0 * scale, 17.0 * scale)
        };
        problem
            .items
            .iter_mut()
            .zip(&kinds)
            .for_each(|(item, kind)| item.value = kind.3);
        let parts: Vec<_> = kinds
            .iter()
            .flat_map(|kind| vec![(kind.0, kind.1, kind.3); kind.2])
            .collect();
        let best = best_value_by_trying_all(&parts, (23, 17));
        assert_eq!(
            value(&problem, &run(&problem, Method::Auto, 0.15)),
            best,
            "{kinds:?}"
        );
        by_corners += value(&problem, &run(&problem, Method::BlockCorner, 0.005)) / best;
    }
    assert!((38.0..=40.0).contains(&by_corners), "{by_corners}");
}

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
fn large_order_is_a_few_patterns_many_times() {
    let layout = run(
        &panels(&[(60.0, 50.0, 20_000), (40.0, 25.0, 40_000)], 100.0, 100.0),
        Method::Auto,
        0.2,
    );
    assert!(
        layout.sheet_count() == 10_000 && layout.sheets.len() <= 3,
        "{} {}",
        layout.sheet_count(),
        layout.sheets.len()
    );
}

#[test]
fn last_sheet_leaves_one_offcut_from_edge_to_edge() {
    let problem = panels(&[(30.0, 50.0, 2), (20.0, 25.0, 4)], 200.0, 100.0);
    let offcuts: Vec<_> = breakdowns(&problem, &run(&problem, Method::Auto, 0.02))[0]
        .offcuts()
        .map(Convex::area)
        .collect();
    assert_eq!(offcuts, [15_000.0]);
}

#[test]
fn triangles_pair_up_and_are_mirrored_only_where_they_may_be() {
    let [left, right] = [0.0, 40.0].map(|x| polygon(&[(0.0, 0.0), (40.0, 0.0), (x, 30.0)]));
    for method in [Method::Auto, Method::Forest, Method::Pairs] {
        for (shapes, mirror, expected) in [
            ([&left, &left], false, 1),
            ([&left, &right], false, 2),
            ([&left, &right], true, 1),
        ] {
            let mut problem = sawn(
                shapes.map(|shape| (shape.clone(), 1)).into(),
                sheets(40.0, 30.0),
                CutAngles::Any,
            );
            problem
                .items
                .iter_mut()
                .for_each(|item| (item.rotations, item.mirror) = (Rotations::Free, mirror));
            let layout = run(&problem, method, 0.02);
            assert_eq!(layout.sheet_count(), expected, "{method:?} {mirror}");
            assert!(
                breakdowns(&problem, &layout)
                    .iter()
                    .flat_map(|own| &own.unfinished)
                    .all(Vec::is_empty)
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

fn random_problem(random: &mut Rng) -> Problem {
    let cuts = if random.bool() {
        CutAngles::Any
    } else {
        CutAngles::Square
    };
    let shape = |random: &mut Rng| match random.u8(..4) {
        0 => rectangle(
            0.0,
            0.0,
            5.0 + 45.0 * random.f64(),
            5.0 + 45.0 * random.f64(),
        ),
        1 => rectangle(
            0.0,
            0.0,
            f64::from(random.u8(1..6)) * 10.0,
            f64::from(random.u8(1..6)) * 10.0,
        ),
        2 => holed_blob(random, 15.0),
        _ => polygon(&[
            (0.0, 0.0),
            (10.0 + 40.0 * random.f64(), 0.0),
            (f64::from(random.u8(..4)) * 10.0, 5.0 + 40.0 * random.f64()),
        ]),
    };
    let shapes = (0..random.u8(1..7))
        .map(|_| (shape(random), random.usize(1..9)))
        .collect();
    let size = |(width, height, quantity)| StockSheet {
        width,
        height,
        quantity,
        cost: width * height,
        ..StockSheet::default()
    };
    let stock = match random.u8(..4) {
        0 => Stock::Strip { height: 90.0 },
        1 => Stock::Sheets(
            [
                (150.0, 100.0, Some(1)),
                (90.0, 90.0, None),
                (60.0, 40.0, None),
                (200.0, 200.0, Some(0)),
            ]
            .map(size)
            .into(),
        ),
        _ => sheets(120.0, 80.0),
    };
    let mut problem = sawn(shapes, stock, cuts);
    (problem.kerf, problem.gap) = [(0.0, 0.0), (1.3, 1.3), (1.0, 2.5)][random.usize(..3)];
    problem.margin = [0.0, 0.4, 3.0][random.usize(..3)];
    if matches!(problem.stock, Stock::Sheets(_)) {
        problem.goal = [Goal::All, Goal::All, Goal::Value, Goal::Fill][random.usize(..4)];
    }
    if cuts == CutAngles::Square {
        let first_cut = [None, Some(Axis::X), Some(Axis::Y)][random.usize(..3)];
        problem.guillotine = Some(Guillotine {
            cuts,
            stages: [None, Some(2), Some(3)][random.usize(..3)],
            first_cut,
        });
    }
    for item in &mut problem.items {
        item.mirror = random.bool();
        item.rotations = [
            Rotations::Free,
            Rotations::default(),
            Rotations::Only(vec![0.0, 180.0]),
            Rotations::Only(vec![30.0]),
        ][random.usize(..4)]
        .clone();
    }
    problem
}

#[test]
fn random_problems_give_layouts_that_their_cuts_take_apart() {
    for seed in 0..std::env::var("KERFLINE_FUZZ").map_or(150, |cases| cases.parse().unwrap()) {
        let mut random = Rng::with_seed(seed);
        let problem = random_problem(&mut random);
        let methods = [
            Method::Auto,
            Method::BlockCorner,
            Method::Auto,
            Method::Forest,
            Method::Pairs,
        ];
        let method = methods[random.usize(
            ..if problem.guillotine.unwrap().cuts == CutAngles::Any {
                5
            } else {
                2
            },
        )];
        let effort = [0.0, 0.003, 0.02][random.usize(..3)];
        let layout = nest(&problem, &Budget::effort(effort).threads(2), method)
            .unwrap_or_else(|error| panic!("seed {seed}, {method:?}: {error}"));
        for (sheet, breakdown) in layout.sheets.iter().zip(breakdowns(&problem, &layout)) {
            let left = breakdown
                .pieces
                .iter()
                .filter(|piece| !matches!(piece.fate, crate::model::Fate::Divided(_)));
            let lost = sheet.bounds().area() - left.map(|piece| piece.outline.area()).sum::<f64>();
            let swept = problem.kerf
                * sheet
                    .cuts
                    .iter()
                    .map(|cut| cut.edge().length())
                    .sum::<f64>();
            assert!((-0.01..=swept + 0.01).contains(&lost), "seed {seed}");
        }
        if seed % 10 == 0 {
            assert_eq!(layout, run(&problem, method, effort), "seed {seed}");
        }
    }
}

/// The items from this one on become fillers.
fn with_fillers(mut problem: Problem, first: usize) -> Problem {
    for item in &mut problem.items[first..] {
        item.spare = std::mem::take(&mut item.quantity);
    }
    problem
}

#[test]
fn fillers_of_most_value_take_the_room_that_is_left_and_open_no_sheet() {
    let sizes = [(60.0, 100.0, 3), (40.0, 50.0, 5), (40.0, 30.0, 50)];
    let mut problem = with_fillers(panels(&sizes, 100.0, 100.0), 1);
    problem.items[1].value *= 2.0;
    for method in [Method::Auto, Method::BlockCorner, Method::Pairs] {
        let mut problem = problem.clone();
        if method == Method::Pairs {
            problem.guillotine.as_mut().unwrap().cuts = CutAngles::Any;
        }
        let layout = run(&problem, method, 0.01);
        let placed = layout.quantities();
        let counts: Vec<_> = problem.items.iter().map(|item| placed[&*item.id]).collect();
        // Two sheets take two of the better filler each. The third takes the last, and one other beside it.
        assert_eq!((layout.sheet_count(), &counts[..]), (3, &[3, 5, 1][..]));
    }
}

#[test]
fn one_needed_part_among_many_fillers_leaves_a_full_sheet() {
    let mut random = Rng::with_seed(3);
    let mut side = || f64::from(random.u32(150..900));
    let sizes: Vec<_> = (0..200).map(|_| (side(), side(), 2)).collect();
    let problem = with_fillers(panels(&sizes, 2800.0, 2070.0), 1);
    let layout = run(&problem, Method::Auto, 0.1);
    assert_eq!(layout.sheet_count(), 1);
    let fill = value(&problem, &layout) / layout.stock_area();
    assert!(fill > 0.95, "{fill}");
}

#[test]
fn fillers_keep_to_the_stages_the_first_cut_and_the_end_of_a_strip() {
    let mut random = Rng::with_seed(4);
    for case in 0..60 {
        let mut side = |most: u32| f64::from(random.u32(5..most));
        let sizes = [60, 60, 40, 20, 20].map(|most| (side(most), side(most), side(12) as usize));
        let mut problem = panels(&sizes, 100.0, 80.0);
        problem.gap = [0.0, 1.5][case % 2];
        problem.kerf = problem.gap;
        if case % 5 == 0 {
            problem.stock = Stock::Strip { height: 80.0 };
        }
        problem.guillotine = Some(Guillotine {
            cuts: CutAngles::Square,
            stages: [None, Some(2), Some(3)][random.usize(..3)],
            first_cut: [None, Some(Axis::X), Some(Axis::Y)][case % 3],
        });
        // With no time to search, the needed parts lie alike with fillers and without.
        let mut bare = problem.clone();
        bare.items.truncate(2);
        let stock = run(&bare, Method::Auto, 1e-9).stock_area();
        let filled = with_fillers(problem, 2);
        assert!(run(&filled, Method::Auto, 1e-9).stock_area() <= stock + 1e-3);
        breakdowns(&filled, &run(&filled, Method::Auto, 0.002));
    }
}

#[test]
fn watcher_is_shown_sound_layouts_while_the_search_runs() {
    let boxes = panels(&[(40.0, 30.0, 5), (25.0, 20.0, 4)], 100.0, 70.0);
    let wedge = polygon(&[(0.0, 0.0), (40.0, 0.0), (0.0, 30.0)]);
    let wedges = sawn(vec![(wedge, 5)], sheets(100.0, 70.0), CutAngles::Any);
    for problem in [boxes, wedges] {
        let (sender, shown) = std::sync::mpsc::channel();
        let budget = Budget::effort(0.005).threads(1);
        let budget = budget.on_layout(move |layout| sender.send(layout).unwrap());
        nest(&problem, &budget, Method::Auto).unwrap();
        let shown: Vec<_> = shown.try_iter().collect();
        assert!(!shown.is_empty());
        for layout in shown {
            verify(&problem, &layout).unwrap();
        }
    }
}
