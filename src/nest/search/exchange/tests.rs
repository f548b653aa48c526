use crate::geometry::test_shapes::{disc, holed_blob, polygon, ring};
use crate::geometry::{Contour, Point, Shape};
use crate::model::Method;
use crate::nest::tests::problem;
use crate::nest::{Budget, Problem, Stock, StockSheet, nest};

fn on_sheets(shapes: Vec<(Shape, usize)>, width: f64, height: f64) -> Problem {
    problem(shapes, Stock::Sheets(vec![StockSheet::new(width, height)]))
}

/// In square rows a sheet takes 9 x 8 = 72 discs. In staggered rows it takes 9 rows of 9, which is 81.
#[test]
fn discs_in_hundreds_get_staggered_rows() {
    let disc = Contour::circle(Point::ZERO, 5.0).into();
    let order = on_sheets(vec![(disc, 243)], 95.5, 80.0);
    let layout = nest(&order, &Budget::effort(0.3).threads(2), Method::Auto).unwrap();
    assert_eq!(layout.sheet_count(), 3);
}

/// The no-fit polygons of these would take half a minute, and their boxes need three sheets.
#[test]
fn hundreds_of_different_parts_get_a_true_shape_answer_with_little_effort() {
    let wedge = |i: u32| {
        let side = 20.0 + f64::from(i) / 100.0;
        let corners = [(0.0, 0.0), (side, 0.0), (0.0, side - 1.0)];
        (Contour::polygon(corners.map(Point::from)).into(), 1)
    };
    let order = on_sheets((0..400).map(wedge).collect(), 300.0, 220.0);
    let layout = nest(&order, &Budget::effort(0.3).threads(2), Method::Auto).unwrap();
    assert_eq!(layout.sheet_count(), 2);
}

/// In a test build, a search that loses a part or leaves an overlap panics.
#[test]
fn random_orders_keep_their_parts_and_repeat_exactly() {
    let mut random = fastrand::Rng::with_seed(9);
    for threads in 1..=3 {
        let shapes = [14.0, 9.0, 6.0, 4.0, 3.0].map(|radius| (holed_blob(&mut random, radius), 26));
        let mut order = Problem {
            gap: 0.5,
            margin: 1.0,
            ..on_sheets(shapes.into(), 110.0, 70.0)
        };
        if let Stock::Sheets(sheets) = &mut order.stock {
            sheets[0].form.keep_out =
                vec![Contour::circle(Point::new(40.0, 2.0), 6.0); threads - 1];
        }
        let budget = Budget::effort(0.4).threads(threads);
        let layout = nest(&order, &budget, Method::Auto).unwrap();
        assert!(layout.sheet_count() > 1);
        assert!(layout.quantities().values().all(|&placed| placed == 26));
        assert_eq!(nest(&order, &budget, Method::Auto).unwrap(), layout);
    }
}

/// The guests are dearer for their area than thin rings, but any that lies outside a ring wastes a ring's hole.
#[test]
fn guests_are_kept_for_the_holes_of_the_last_sheets() {
    let shapes = vec![(ring(10.0, 9.0), 72), (disc(0.0, 0.0, 8.5), 72)];
    let layout = nest(
        &on_sheets(shapes, 120.5, 40.5),
        &Budget::effort(0.5).threads(2),
        Method::Auto,
    )
    .unwrap();
    assert_eq!(layout.sheet_count(), 6);
}

#[test]
fn cheap_remnants_save_an_order_a_whole_sheet() {
    let mut random = fastrand::Rng::with_seed(10);
    let shapes = [9.0, 6.0, 4.0].map(|radius| (holed_blob(&mut random, radius), 50));
    let mut remnant = StockSheet {
        quantity: Some(2),
        cost: 100.0,
        ..StockSheet::new(70.0, 50.0)
    };
    remnant.form.outer = Some(polygon(&[
        (0.0, 0.0),
        (70.0, 0.0),
        (70.0, 20.0),
        (30.0, 50.0),
        (0.0, 50.0),
    ]));
    let order = problem(
        shapes.clone().into(),
        Stock::Sheets(vec![StockSheet::new(110.0, 70.0), remnant]),
    );
    let layout = nest(&order, &Budget::effort(0.4).threads(2), Method::Auto).unwrap();
    let remnants = layout
        .sheets
        .iter()
        .filter(|sheet| sheet.stock == 1)
        .count();
    let alone = nest(
        &on_sheets(shapes.into(), 110.0, 70.0),
        &Budget::effort(0.4).threads(2),
        Method::Auto,
    )
    .unwrap();
    assert!((1..=2).contains(&remnants) && layout.sheet_count() - remnants < alone.sheet_count());
    assert!(layout.quantities().values().all(|&placed| placed == 50));
}
