//! The methods that `auto` chains where cuts may follow any outline.

pub mod columns;
pub mod exchange;
pub mod irregular;
pub mod join;
pub mod knapsack;
pub mod overlap;
pub mod press;
pub mod rectangles;
pub mod refusals;
pub mod slices;
pub mod tiling;
