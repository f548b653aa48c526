//! Going on from an earlier nest.

use super::*;
use crate::model::{Placement, Sheet};

fn blobs(seed: u64, quantity: usize) -> Problem {
    let mut random = fastrand::Rng::with_seed(seed);
    let shapes = [14.0, 9.0, 5.0].map(|radius| (holed_blob(&mut random, radius), quantity));
    let mut order = Problem {
        gap: 0.5,
        margin: 1.0,
        ..problem(shapes.into(), sheets(110.0, 70.0))
    };
    order.items[1].rotations = Rotations::Free;
    order.items[1].mirror = true;
    order
}

fn searched(problem: &Problem, start: &Layout, effort: f64) -> Result<Layout> {
    let problem = Problem {
        start: start.sheets.clone(),
        ..problem.clone()
    };
    let layout = nest(&problem, &Budget::effort(effort).threads(2), Method::Auto)?;
    assert_eq!(verify(&problem, &layout), Ok(()));
    Ok(layout)
}

fn fresh(problem: &Problem, effort: f64) -> Layout {
    searched(problem, &Layout::new(Vec::new()), effort).unwrap()
}

/// The sheets, and how far the last is used.
fn used(problem: &Problem, layout: &Layout) -> (usize, f64) {
    let end = |at: &Placement| {
        problem
            .index()
            .get(at)
            .unwrap()
            .shape
            .transformed(&at.transform())
            .bounds()
            .x1
    };
    (
        layout.sheet_count(),
        layout
            .sheets
            .last()
            .unwrap()
            .placements
            .iter()
            .map(end)
            .fold(0.0, f64::max),
    )
}

#[test]
fn short_search_keeps_what_a_long_one_has_found_and_a_long_one_betters_a_short_one() {
    for (seed, quantity) in [(1, 3), (2, 12), (3, 45)] {
        let order = blobs(seed, quantity);
        let [poor, good] = [0.001, 0.5].map(|effort| fresh(&order, effort));
        assert!(used(&order, &good) < used(&order, &poor));
        assert!(used(&order, &searched(&order, &good, 0.001).unwrap()) <= used(&order, &good));
        assert!(used(&order, &searched(&order, &poor, 0.3).unwrap()) < used(&order, &poor));
    }
}

#[test]
fn small_part_that_is_added_costs_nothing_of_a_good_nest() {
    let mut order = blobs(4, 12);
    let good = fresh(&order, 0.5);
    order
        .items
        .push(Item::new("tag".into(), 2, rectangle(0.0, 0.0, 1.5, 1.0)));
    let (sheets, length) = used(&order, &searched(&order, &good, 0.01).unwrap());
    assert!((sheets, length - 1e-6) <= used(&order, &good));
}

#[test]
fn pinned_pieces_stay_while_parts_come_and_go() {
    let mut random = fastrand::Rng::with_seed(5);
    for case in 0..8 {
        let mut order = blobs(case, 10);
        let mut start = fresh(&order, 0.02);
        let placements = start
            .sheets
            .iter_mut()
            .flat_map(|sheet| &mut sheet.placements);
        placements
            .filter(|at| at.part != "2")
            .for_each(|at| at.pinned = case == 0 || random.u8(..4) == 0);
        order.items[0].quantity += random.usize(..5);
        order.items[2].quantity = random.usize(1..20);
        let pins = |layout: &Layout| {
            let of_sheet = |sheet: &Sheet| {
                let pinned = sheet.placements.iter().filter(|at| at.pinned);
                pinned.map(|at| format!("{at:?}")).collect::<Vec<_>>()
            };
            layout
                .sheets
                .iter()
                .map(of_sheet)
                .filter(|pins| !pins.is_empty())
                .collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(pins(&searched(&order, &start, 0.1).unwrap()), pins(&start));
    }
}

#[test]
fn large_order_whose_gap_has_grown_is_no_worse_than_a_fresh_nest_in_less_time() {
    let tiles = problem(
        vec![(rectangle(0.0, 0.0, 20.0, 10.0), 3000)],
        sheets(100.0, 40.0),
    );
    let start = fresh(&tiles, 0.02);
    let wider = Problem { gap: 1.0, ..tiles };
    assert!(
        searched(&wider, &start, 0.2).unwrap().sheet_count() <= fresh(&wider, 0.1).sheet_count()
    );
}

#[test]
fn wider_gap_moves_loose_pieces_and_refuses_pinned_ones() {
    let tiles = problem(
        vec![(rectangle(0.0, 0.0, 20.0, 10.0), 9)],
        sheets(100.0, 40.0),
    );
    let mut start = fresh(&tiles, 0.01);
    let wider = Problem {
        gap: 2.0,
        ..tiles.clone()
    };
    searched(&wider, &start, 0.01).unwrap();
    start.sheets[0]
        .placements
        .iter_mut()
        .for_each(|at| at.pinned = true);
    let refusal = |problem: &Problem| {
        searched(problem, &start, 0.01)
            .unwrap_err()
            .message()
            .to_owned()
    };
    assert!(refusal(&wider).contains("is now too near"));
    assert!(
        refusal(&Problem {
            stock: sheets(90.0, 40.0),
            ..tiles.clone()
        })
        .contains("not in stock")
    );
    let mut upright = tiles.clone();
    upright.items[0].rotations = Rotations::Only(vec![45.0]);
    assert!(refusal(&upright).contains("turned or mirrored"));
    let mut fewer = tiles.clone();
    fewer.items[0].quantity = 8;
    assert!(refusal(&fewer).contains("one more than the job has"));
}

#[test]
fn piece_that_is_pinned_against_the_grain_is_the_only_one_that_lies_so() {
    // Upright, they would all fit into less length.
    let mut slats = problem(
        vec![(rectangle(0.0, 0.0, 20.0, 5.0), 4)],
        sheets(100.0, 20.0),
    );
    slats.items[0].rotations = Rotations::Only(vec![0.0]);
    slats.items[0].may_be_pinned_at_any_angle = true;
    let upright = |x: f64, pinned: bool| Placement {
        rotation: 90.0,
        pinned,
        ..Placement::new("0", x, 0.0)
    };
    let start = Layout::new(vec![Sheet {
        width: 100.0,
        height: 20.0,
        repeat: 1,
        placements: vec![upright(5.0, true), upright(10.0, false)],
        ..Sheet::default()
    }]);
    let layout = searched(&slats, &start, 0.003).unwrap();
    let mut turned = layout.sheets[0].placements.clone();
    turned.retain(|at| at.rotation != 0.0);
    assert_eq!(turned, [upright(5.0, true)]);
}

#[test]
fn pin_on_the_last_sheet_stays_when_the_order_shrinks_to_a_fraction() {
    let mut plates = problem(
        vec![(rectangle(0.0, 0.0, 20.0, 10.0), 9)],
        sheets(20.0, 10.0),
    );
    let mut start = fresh(&plates, 0.0);
    start.sheets[8].placements[0].pinned = true;
    plates.items[0].quantity = 1;
    assert_eq!(
        searched(&plates, &start, 0.001).unwrap().sheets,
        start.sheets[8..]
    );
}
