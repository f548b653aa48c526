//! The room that a piece of a cut tree has, and could have.

use crate::nest::guillotine::order::Sides;

#[derive(Clone, Copy, Default)]
pub struct Space {
    /// With the cuts where they are.
    pub tight: Sides,
    /// With the cuts around it moved as far as they go.
    pub most: Sides,
    /// The length of the cut that moves, for growth along each axis.
    pub breadth: Sides,
}

impl Space {
    /// How much less the squared areas of the free pieces are, once a box lies at the start of it along `axis`.
    #[inline]
    pub fn loss(&self, size: Sides, axis: usize) -> f64 {
        let growth = |axis: usize| {
            let [spare, taken] = [self.most[axis], size[axis]]
                .map(|side| (side - self.tight[axis]).max(0.0) * self.breadth[axis]);
            taken * (2.0 * spare - taken)
        };
        let [length, breadth] = [axis, 1 - axis].map(|axis| self.tight[axis].max(size[axis]));
        let after = (length - size[axis]) * breadth;
        let beside = size[axis] * (breadth - size[1 - axis]);
        (self.tight[0] * self.tight[1]).powi(2) - after * after - beside * beside
            + growth(0)
            + growth(1)
    }

    /// What is left of it after a box at its start along `axis`.
    #[inline]
    pub fn beside(mut self, size: Sides, axis: usize) -> Self {
        self.tight[axis] -= size[axis];
        self.most[axis] -= size[axis];
        self
    }
}
