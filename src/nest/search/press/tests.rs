use super::*;
use crate::geometry::test_shapes::{holed_blob, rectangle};
use crate::model::{Placement, Rotations};
use crate::nest::search::rectangles::best_fit;
use crate::nest::tests::{problem, with_catalogue};
use crate::nest::{Problem, Stock};

/// The length and angles of four bars of 2 x 10, pressed from a loose and leaning row.
fn pressed_bars(rotations: Rotations, gap: f64) -> (f64, Vec<f64>) {
    let mut problem = Problem {
        gap,
        ..problem(
            vec![(rectangle(-1.0, -5.0, 1.0, 5.0), 4)],
            Stock::Strip { height: 11.0 },
        )
    };
    problem.items[0].rotations = rotations;
    let bar = |(x, rotation)| Placement {
        rotation,
        ..Placement::new("0", x, 5.5)
    };
    let placements = [(1.5, 3.0), (5.0, 357.0), (8.5, 3.0), (12.0, 357.0)]
        .map(bar)
        .into();
    let mut sheet = Sheet {
        stock: 0,
        width: 14.0,
        height: 11.0,
        repeat: 1,
        placements,
        ..Sheet::default()
    };
    with_catalogue(&problem, |catalogue, clock| {
        press(&mut sheet, catalogue, clock)
    });
    (
        sheet.width,
        sheet
            .placements
            .iter()
            .map(|placement| placement.rotation)
            .collect(),
    )
}

#[test]
fn leaning_bars_turn_flush_and_keep_their_gap() {
    for gap in [0.0, 0.5] {
        let (length, _) = pressed_bars(Rotations::Free, gap);
        assert!(
            (0.0..0.005).contains(&(length - 8.0 - 3.0 * gap)),
            "{length}"
        );
    }
}

#[test]
fn parts_with_set_angles_close_up_without_turning() {
    let (length, angles) = pressed_bars(Rotations::Only(vec![3.0, 357.0]), 0.0);
    assert!((9.0..10.1).contains(&length), "{length}");
    assert_eq!(angles, [3.0, 357.0, 3.0, 357.0]);
}

#[test]
fn random_shapes_close_up_from_their_boxes() {
    let mut random = fastrand::Rng::with_seed(22);
    for case in 0..6 {
        let shapes = (0..4).map(|_| (holed_blob(&mut random, 10.0), 3)).collect();
        let mut problem = Problem {
            gap: f64::from(case % 2),
            margin: 0.5,
            ..problem(shapes, Stock::Strip { height: 50.0 })
        };
        problem
            .items
            .iter_mut()
            .for_each(|item| (item.rotations, item.mirror) = (Rotations::Free, true));
        with_catalogue(&problem, |catalogue, clock| {
            let boxed = best_fit(catalogue).to_layout(catalogue).sheets.remove(0);
            let mut sheet = boxed.clone();
            press(&mut sheet, catalogue, clock);
            assert!(
                sheet.width < 0.95 * boxed.width,
                "case {case}: {} from {}",
                sheet.width,
                boxed.width
            );
            assert_eq!(Verifier::new(&problem).check(&sheet), Ok(()));
        });
    }
}

#[test]
fn bars_close_up_against_a_clamp_and_not_into_it() {
    let mut stock = crate::nest::StockSheet::new(60.0, 11.0);
    stock.form.keep_out = vec![rectangle(-1.0, -1.0, 20.0, 12.0).outer().clone()];
    let problem = problem(
        vec![(rectangle(-1.0, -5.0, 1.0, 5.0), 3)],
        Stock::Sheets(vec![stock.clone()]),
    );
    let bar = |x| Placement::new("0", x, 5.5);
    let mut sheet = Sheet {
        width: 60.0,
        height: 11.0,
        repeat: 1,
        form: stock.form,
        placements: [22.0, 25.0, 28.0].map(bar).into(),
        ..Sheet::default()
    };
    with_catalogue(&problem, |catalogue, clock| {
        press(&mut sheet, catalogue, clock)
    });
    for (at, wanted) in sheet.placements.iter().zip([21.0, 23.0, 25.0]) {
        assert!((-1e-5..0.005).contains(&(at.x - wanted)), "{}", at.x);
    }
}
