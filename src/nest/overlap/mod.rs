//! The overlap search: take away some room, let parts overlap, and move them one at a time until
//! none does. Pairs that keep overlapping grow heavier, which drives the search out of dead ends.

mod board;
mod boxes;
mod mover;
mod probe;
mod separator;
mod settle;
mod shorten;
mod weights;

pub use shorten::shorten;

/// Any overlap at all costs as much as this share of the pair's size in extra depth, so that one
/// deep overlap is preferred to many slight ones.
fn contact_cost() -> f32 {
    super::tune(2, 0.02) as f32
}

/// What it costs that two pieces overlap by `depth`. `scale` is the geometric mean of their sizes.
#[inline]
fn loss(depth: f32, scale: f32) -> f32 {
    (depth + contact_cost() * scale) * scale
}
