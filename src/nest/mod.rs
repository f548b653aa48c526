//! Places parts on sheets.

mod auto;
mod budget;
mod catalogue;
mod field;
mod irregular;
mod overlap;
mod packing;
mod poses;
mod problem;
mod rectangles;
#[cfg(test)]
mod tests;
mod verify;

pub use budget::{Budget, Progress};
pub use problem::{Item, Problem, Rotations, Stock, StockSheet};

use crate::error::Result;
use crate::model::Layout;

/// How to search for a layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Chooses and chains the others, then improves on them.
    #[default]
    Auto,
    /// Puts each part as far left, then as low, as it will go.
    BottomLeft,
}

/// The best layout that `method` finds within the budget, verified on the true geometry.
pub fn nest(problem: &Problem, budget: &Budget, method: Method) -> Result<Layout> {
    let clock = budget.clock();
    let catalogue = catalogue::Catalogue::new(problem, &clock)?;
    let mut record = packing::Record::new(&catalogue, &clock);
    auto::run(method, &catalogue, &clock, &mut record);
    verify::best_valid(record, &catalogue)
}
pub fn tune(i: usize, default: f64) -> f64 {
    static T: std::sync::LazyLock<Vec<Option<f64>>> = std::sync::LazyLock::new(|| {
        (0..100).map(|i| std::env::var(format!("T{i}")).ok().map(|v| v.parse().unwrap())).collect()
    });
    T[i].unwrap_or(default)
}
