//! Ruin and recreate: takes some parts off their sheets and puts them back where they do least harm, again and
//! again. It serves for any kind of sheet that keeps itself cuttable.
//!
//! On cut trees this follows the goal-driven ruin and recreate of Gardeyn and Wauters (2022), with annealing in place
//! of their late acceptance.

mod annealer;
mod draft;
mod schedule;
mod top_up;

use fastrand::Rng;

use super::order::Sides;
use crate::nest::budget::Clock;
pub use draft::Draft;
pub use schedule::mend;
pub use top_up::{Reopen, TopUp};

/// Of 256 best places, so many are overlooked.
const BLINKS: u8 = 5;

/// One sheet and the parts on it, which cuts from edge to edge can separate.
pub trait Board: Clone + Send + Sync {
    /// The shapes of the kinds, and the machine's limits.
    type Kit: Sync;
    /// A place for a part.
    type Spot;

    fn empty(kit: &Self::Kit, room: Sides, random: &mut Rng) -> Self;

    /// Its best place for a part, if that loses less of [`offcuts`](Self::offcuts) than `rival`.
    fn spot(
        &self,
        kit: &Self::Kit,
        kind: u32,
        rival: f64,
        effort: &mut Effort,
    ) -> Option<(f64, Self::Spot)>;

    fn put(&mut self, kit: &Self::Kit, kind: u32, spot: Self::Spot, effort: &mut Effort);

    /// Takes off some parts.
    fn ruin(&mut self, kit: &Self::Kit, taken: &mut Vec<u32>, effort: &mut Effort);

    /// Takes off the parts that the new room cannot hold.
    fn resize(&mut self, kit: &Self::Kit, room: Sides, taken: &mut Vec<u32>, effort: &mut Effort);

    fn kinds(&self) -> impl Iterator<Item = u32>;

    fn room(&self) -> Sides;

    /// How far its parts reach.
    fn extent(&self) -> Sides;

    /// The sum of the squared areas of its free pieces, which is the greater the fewer they are.
    fn offcuts(&self) -> f64;

    /// Shows sheets, each after its room, to whoever watches the search.
    fn show(sheets: &[(usize, Self)], kit: &Self::Kit, clock: &Clock);
}

/// A thread's random choices, and the work that it has not yet told its meter of.
pub struct Effort {
    pub random: Rng,
    pub work: u64,
    /// Whether a place is overlooked now and then, so that the same parts can come to lie differently.
    pub blinks: bool,
}

impl Effort {
    pub fn new(random: Rng) -> Self {
        Self {
            random,
            work: 0,
            blinks: false,
        }
    }

    #[inline]
    pub fn overlooks(&mut self) -> bool {
        self.blinks && self.random.u8(..) < BLINKS
    }
}
