//! Methods that place true outlines one after another, on no-fit polygons.

mod bottom_left;
mod occupancy;
mod sweep;

pub use bottom_left::bottom_left;
