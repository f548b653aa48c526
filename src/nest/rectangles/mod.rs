//! Methods that see each part as its bounding box.

mod best_fit;
mod hybrid;
mod skyline;

pub use best_fit::best_fit;
pub use hybrid::anneal_end;
