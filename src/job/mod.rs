//! What the user asks for: drawings with quantities, cut lists, and nesting instances.

mod cut_list;
mod instance;
mod parts;

pub use instance::read_instance;
pub use parts::{Input, Order, Origin, gather};

/// The most parts, all quantities added up, that one job may hold.
const MOST_PARTS: usize = 1_000_000;

fn check_part_count(quantities: impl Iterator<Item = usize>) -> crate::Result<()> {
    match quantities.fold(0, usize::saturating_add) {
        0 => {
            Err(crate::Error::new("there is nothing to cut: every quantity is 0", "give at least one part a quantity"))
        }
        1..=MOST_PARTS => Ok(()),
        total => Err(crate::Error::new(
            format!("the job has {total} parts, and the limit is {MOST_PARTS}"),
            "split it, or nest one sheet and run it many times",
        )),
    }
}
