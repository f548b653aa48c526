//! What the searches find.

use super::*;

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
