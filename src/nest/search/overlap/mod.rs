//! The overlap search: take away some room, let parts overlap, and move them one at a time until
//! none does. Pairs that keep overlapping grow heavier, which drives the search out of dead ends.
//!
//! The method is sparrow's: Gardeyn, Vanden Berghe and Wauters (2025), "An open-source heuristic to reboot 2D nesting
//! research". From it come the sampled moves, the weights, and the phases of exploring and squeezing. Overlap is measured
//! here as depth in a no-fit polygon, as by Umetani (2009), and looked up in grids, as kestrel does.
//!
//! The constants here were fitted by regression over runs with random values, on public strips and
//! sheets. Most have broad optima; how fast weights grow and fade matters most.

mod arrangement;
mod bargain;
mod board;
mod boxes;
mod consolidate;
mod cut;
mod insertion;
mod mover;
mod oracles;
mod probe;
mod relax;
mod relocate;
mod restock;
mod scatter;
mod separator;
mod settle;
mod shorten;
mod shortener;
#[cfg(test)]
mod tests;
mod weights;

pub use consolidate::consolidate;
pub use insertion::Insertion;
pub use restock::restock;
pub use separator::Separator;
pub use shorten::shorten;
pub use shortener::Aim;
#[cfg(feature = "trials")]
pub use {arrangement::Arrangement, separator::Patience};

/// Any overlap at all costs as much as this share of the pair's size in extra depth, so that one
/// deep overlap is preferred to many slight ones.
const CONTACT_COST: f32 = 0.07;

/// What it costs that two pieces overlap by `depth`. `scale` is a mean of their sizes.
#[inline]
fn loss(depth: f32, scale: f32) -> f32 {
    (depth + CONTACT_COST * scale) * scale
}
