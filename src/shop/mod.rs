//! What a shop has and pays: machines, cut charts, the rack, the sheets that a nest may use, and costs.

pub mod charts;
mod costs;
pub mod machine;
pub mod rack;
mod supplies;

pub use charts::{Charts, Wanted};
pub use costs::costs;
pub use supplies::{Holdings, Stockroom, Supplies};
