//! What a shop has and pays: machines, cut charts, the rack, the sheets that a nest may use, costs and prices.

pub mod charts;
mod costs;
pub mod machine;
mod prices;
pub mod rack;
mod supplies;

pub use charts::{Charts, Wanted};
pub use costs::costs;
pub use prices::{Costed, quotes};
pub use supplies::{Holdings, Stockroom, Supplies, Usable};
