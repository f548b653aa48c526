//! Follows the operator's [`HandEdits`](crate::model::HandEdits) as far as that is safe.
//!
//! An edit is a wish. One that would spoil a part gives way to the nearest that does not, and a warning says so. The edits
//! themselves stay as they are, so they come back into force once the piece has room again.

pub mod bars;
pub mod order;
mod pieces;
pub mod places;
pub mod remarks;
pub mod start;
pub mod tabs;

pub use pieces::edited_pieces;
