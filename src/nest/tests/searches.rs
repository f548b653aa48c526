//! Searching improves on the first answer.

use super::*;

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
    let at = |(x, y): (f64, f64)| crate::model::Placement::new("a", x, y);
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
fn rectangles_that_may_turn_freely_pack_as_well_as_upright_ones() {
    let mut problem = problem(
        vec![(rectangle(0.0, 0.0, 30.0, 20.0), 25)],
        Stock::Strip { height: 100.0 },
    );
    problem.items[0].rotations = Rotations::Free;
    assert_length(&run(&problem, Method::Auto, 0.2), 150.0);
}
