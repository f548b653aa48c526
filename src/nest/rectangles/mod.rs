//! Methods that see each part as its bounding box.

mod best_fit;
mod skyline;

pub use best_fit::best_fit;
