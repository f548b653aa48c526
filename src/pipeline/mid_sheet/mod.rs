//! Programs for a sheet that lies on the table already: the rest of it, chosen pieces, a crooked plate, and another job
//! in the room that it has left.

mod contours;
mod crooked;
mod host;
mod numbers;
mod only;
mod restart;
mod room;

pub use contours::{NumberedContour, contours};
pub use host::Host;
pub use only::{check_whole, only};
pub use restart::{own_layout, restart};
