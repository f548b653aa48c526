//! Pictures for people.

mod picture;

pub use picture::sheet_picture;
