//! Decides the order of a sheet's cuts, and their entries, leads and tabs.

pub mod by_hand;
mod chain;
mod common_line;
mod contour;
mod drafter;
mod holds;
mod lead;
mod offcuts;
pub mod order;
pub mod saw;
mod skeleton;
mod tabs;

pub use drafter::Drafter;
pub use holds::Holds;
pub use offcuts::OffcutPlanner;
