//! Makes the moves of a cut plan.
//!
//! Nothing here chooses an order, an entry, a lead or a tab. It adds only what follows from the plan
//! and the technique: feeds, depths, the way round corners, rapids and waits.

mod beam;
mod corners;
mod emitter;
mod fill;
mod head;
mod heat;
mod knife;
mod rapids;
pub mod router;
pub mod saw;
pub mod shared;
mod zones;

pub use head::{Head, separate_cuts, toolpath};
pub use heat::Survey;
