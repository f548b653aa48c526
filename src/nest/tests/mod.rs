mod bottom_left;
mod goals;
mod remnants;
mod searches;
mod start;
mod stock;
mod turns;
mod validity;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::engine::{catalogue, field};
use super::problem::verify::verify;
use super::search::irregular;
use super::*;
use crate::geometry::test_shapes::{disc, frame, holed_blob, rectangle, ring, skyline};
use crate::geometry::{IndexedShape, Point, Shape, Transform, Vec2};
use crate::model::Rotations;

pub fn problem(shapes: Vec<(Shape, usize)>, stock: Stock) -> Problem {
    let item = |(i, (shape, quantity)): (usize, _)| Item {
        source: format!("part {i}").into(),
        ..Item::new(i.to_string(), quantity, shape)
    };
    Problem::new(shapes.into_iter().enumerate().map(item).collect(), stock)
}

pub fn with_catalogue(problem: &Problem, test: impl FnOnce(&catalogue::Catalogue, &budget::Clock)) {
    let budget = Budget::effort(9.0).threads(2);
    let clock = budget.clock();
    test(
        &catalogue::Catalogue::new(problem, Method::Auto, &clock).unwrap(),
        &clock,
    );
}

pub fn sheets(width: f64, height: f64) -> Stock {
    Stock::Sheets(vec![StockSheet {
        width,
        height,
        quantity: None,
        cost: 1.0,
        ..StockSheet::default()
    }])
}

fn run(problem: &Problem, method: Method, effort: f64) -> Layout {
    nest(problem, &Budget::effort(effort).threads(2), method).unwrap()
}

#[track_caller]
fn assert_length(layout: &Layout, expected: f64) {
    assert!(
        (layout.sheets[0].width - expected).abs() < 1e-3,
        "{}",
        layout.sheets[0].width
    );
}
