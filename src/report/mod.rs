//! Pictures for people, and drawings for other programs.

mod drawing_picture;
mod export;
mod part_picture;
mod pen;
mod picture;

pub use drawing_picture::drawing_picture;
pub use export::{sheet_dxf, sheet_svg};
pub use picture::sheet_picture;
