mod cuts;
mod fillers;
mod random;
mod searches;

use fastrand::Rng;

use super::*;
use crate::geometry::test_shapes::{disc, holed_blob, rectangle};
use crate::geometry::{Convex, Shape};
use crate::model::{Axis, Breakdown, Goal, Guillotine, Placement, Rotations, StraightCut};
use crate::nest::tests::{problem, sheets};
use crate::nest::{Budget, Stock, nest};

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
