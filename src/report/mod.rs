//! Pictures for people, and drawings for other programs.

mod cut_page;
mod cut_steps;
mod cut_table;
mod diagram;
mod drawing_picture;
mod export;
mod export_layers;
mod label_page;
mod panel_marks;
pub mod paper;
mod part_picture;
mod pen;
mod picture;
mod pieces;
mod qr_code;
mod quote;
mod setup_page;
mod shop_words;
mod sorting_page;
mod text_width;
mod thumbnails;
mod viewer;

pub use cut_page::cut_page;
pub use cut_steps::SawJob;
pub use cut_table::cut_table;
pub use diagram::diagram;
pub use drawing_picture::drawing_picture;
pub use export::{sheet_dxf, sheet_svg};
pub use export_layers::export_layers;
pub use label_page::label_page;
pub use picture::sheet_picture;
pub use quote::{QUOTE_TITLES, quote_page, quote_table};
pub use setup_page::{Setup, SetupSheet};
pub use shop_words::ShopWords;
pub use sorting_page::sorting_page;
pub use viewer::{Playback, VIEWER_FILES};
