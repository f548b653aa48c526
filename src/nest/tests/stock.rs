//! Which sheets are taken.

use super::*;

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

/// The full sheet is the cheapest for its area, and the long one is too low for the parts.
fn squares_that_fit_the_cheapest_sheet() -> Problem {
    let stock = |(width, height, cost)| StockSheet {
        quantity: Some(1),
        cost,
        ..StockSheet::new(width, height)
    };
    let sizes = [
        (280.0, 207.0, 100.0),
        (280.0, 40.0, 50.0),
        (100.0, 100.0, 30.0),
    ];
    problem(
        vec![(rectangle(0.0, 0.0, 45.0, 45.0), 4)],
        Stock::Sheets(sizes.map(stock).into()),
    )
}

#[test]
fn cheapest_sheet_that_takes_all_is_chosen_even_with_no_time() {
    let layout = run(&squares_that_fit_the_cheapest_sheet(), Method::Auto, 0.0);
    assert_eq!(layout.sheet_count(), 1);
    assert_eq!(layout.sheets[0].stock, 2);
}

#[test]
fn saw_takes_the_cheapest_sheet_though_the_next_cheaper_is_of_no_use() {
    let problem = Problem {
        guillotine: Some(crate::model::Guillotine::default()),
        ..squares_that_fit_the_cheapest_sheet()
    };
    for effort in [0.0, 0.002] {
        let layout = run(&problem, Method::Auto, effort);
        assert_eq!(layout.sheet_count(), 1);
        assert_eq!(layout.sheets[0].stock, 2);
    }
}
