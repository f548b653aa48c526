//! The inner steps of the engine, set up for the benchmarks in `benches/`.

use std::hint::black_box;

use super::engine::catalogue::Catalogue;
use super::engine::field::{Field, FieldStore};
use super::search::overlap::{Arrangement, Patience, Separator};
use super::{Budget, Item, Problem, Stock};
use crate::geometry::{Contour, NoFit, NoFitOperand, Point, Shape, Transform, Vec2};

/// A lumpy outline whose every third edge is an arc.
fn shape(edges: u32, lobes: f64) -> Shape {
    let vertex = |i: u32| {
        let angle = std::f64::consts::TAU * f64::from(i) / f64::from(edges);
        let radius = 50.0 + 14.0 * (lobes * angle).sin() + 9.0 * (2.0 * angle + lobes).cos();
        (
            (Vec2::from_angle(angle) * radius).to_point(),
            if i.is_multiple_of(3) { 0.08 } else { 0.0 },
        )
    };
    Contour::from_vertices((0..edges).map(vertex)).into()
}

fn no_fit_of(edges: u32) -> impl Fn() -> NoFit {
    let [fixed, moving] = [3.0, 5.0].map(|lobes| NoFitOperand::new(&shape(edges, lobes), 1e-4));
    move || NoFit::new(&fixed, &moving, &Transform::shift(Vec2::ZERO))
}

/// Each call builds the no-fit polygon of two outlines with this many edges.
pub fn no_fit(edges: u32) -> impl FnMut() {
    let build = no_fit_of(edges);
    move || _ = black_box(build())
}

/// Each call lays the grids over such a polygon.
pub fn field(edges: u32) -> impl FnMut() {
    let no_fit = no_fit_of(edges)();
    move || _ = black_box(Field::new(&no_fit))
}

/// Each call finds the exact depth at a random point of such a field.
pub fn lookup(edges: u32) -> impl FnMut() {
    let field = Field::new(&no_fit_of(edges)());
    let mut random = fastrand::Rng::with_seed(1);
    move || {
        _ = black_box(field.exit(Point::new(
            260.0 * random.f64() - 130.0,
            260.0 * random.f64() - 130.0,
        )))
    }
}

/// Hands `measure` a function that moves one piece of forty on a strip too short for them.
///
/// # Panics
/// If the built-in problem is unsound.
pub fn search_move(measure: impl FnOnce(&mut dyn FnMut())) {
    let item = |lobes: u8| Item::new(lobes.to_string(), 10, shape(16, lobes.into()));
    let problem = Problem::new((2..6).map(item).collect(), Stock::Strip { height: 500.0 });
    let budget = Budget::effort(1e3);
    let clock = budget.clock();
    let catalogue =
        Catalogue::new(&problem, super::Method::Auto, &clock).expect("the parts fit the strip");
    let store = FieldStore::new(&catalogue);
    let mut separator = Separator::new(store.fields(), clock.random(0));
    let mut start = Arrangement::default();
    start.add_room(
        &super::engine::packing::Bin::empty(0),
        kurbo::Rect::new(0.0, 0.0, 780.0, 500.0),
        &catalogue,
    );
    start.spots = catalogue
        .largest_first()
        .iter()
        .filter_map(|&kind| start.anywhere(kind, &catalogue, separator.random()))
        .collect();
    let endless = Patience {
        passes: u32::MAX,
        strikes: 1,
    };
    clock.round(&mut [&mut separator], 1e3, |separator, meter| {
        separator.begin(start.clone(), meter);
        (0..200).for_each(|_| _ = separator.step(endless, meter))
    });
    measure(&mut || separator.move_one());
}
