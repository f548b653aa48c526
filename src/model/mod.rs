//! The plain types that the stages hand to each other.

mod chart;
mod dialect;
mod layout;
mod part;
mod process;
mod unit;

pub use chart::{Charts, material_name};
pub use dialect::Dialect;
pub use layout::{Cutting, Layout, Placement, Sheet};
pub use part::Part;
pub use process::{CutOrder, CutSettings, Material, Pierce, Process};
pub use unit::{Unit, parse_length};
