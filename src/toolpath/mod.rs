//! Turns a nested sheet into the path of the torch.
//!
//! `plan` decides, and gives a [`CutPlan`](crate::model::CutPlan). `emit` makes the moves from it.
//! The files beside them hold what both need: the parts with their kerf, and where those lie.

mod automatic;
mod circuit;
mod craft;
mod cut;
mod descent;
mod dog_bones;
mod drawn_tabs;
mod edited;
mod emit;
mod entry;
mod fine_detail;
mod kerf;
mod marks;
mod path;
mod path_edit;
mod plan;
mod planner;
mod plate;
mod preview;
mod ring;
mod scene;
mod scrap;
mod seal;
mod site;
mod swing;
#[cfg(test)]
mod tests;
mod tooling;
mod works;

pub use automatic::Automatic;
pub use cut::{Cut, CutKind, Step, bits_of};
pub use edited::PathId;
pub use fine_detail::FineDetail;
pub use kerf::nested_shape;
pub use path::{Skipped, Toolpath};
pub use path_edit::PathEdit;
pub use plan::OffcutPlanner;
pub use plan::by_hand::bars::on_every_sheet as bar_to_editing;
pub use planner::{Planner, Sequence};
pub use plate::Plate;
pub use preview::{PathPreview, Preview};
