//! What the searches stand on: the parts as a search sees them, their no-fit polygons, and packings.

pub mod catalogue;
pub mod coarsen;
pub mod descent;
pub mod detail;
pub mod driver;
pub mod field;
mod layouts;
pub mod measures;
pub mod motif;
pub mod normal_sizes;
pub mod obstacles;
pub mod packing;
pub mod poses;
pub mod record;
pub mod tuning;
