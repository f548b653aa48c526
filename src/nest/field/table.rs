//! Rough overlap depths, interpolated for sixteen positions at once.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};

use super::Pair;
use crate::geometry::{Point, Vec2};

/// Positions in one batch.
pub const LANES: usize = 16;
/// Nodes along each side, and the steps between them.
pub const NODES: usize = 32;
pub const STEPS: usize = NODES - 1;

/// Signed depths at the nodes, a byte each. Every node is stored beside the one above it, so one
/// four-byte load fetches the corners of a square.
pub struct Table {
    bytes: [u8; 2 * NODES * NODES + 2],
    /// depth = (byte - zero) * unit
    zero: f32,
    unit: f32,
}

impl Table {
    /// `depths` go row by row, and are negative outside but no lower than `-outside`.
    pub fn new(depths: &[f32; NODES * NODES], outside: f32) -> Self {
        let deepest = depths.iter().fold(0.0, |deepest, &depth| if depth > deepest { depth } else { deepest });
        let unit = (deepest + outside) / 254.0;
        let zero = (outside / unit).ceil();
        let nodes = depths.map(|depth| (depth / unit + zero + 0.5) as u8);
        let mut bytes = [0; 2 * NODES * NODES + 2];
        for (pair, node) in bytes.chunks_exact_mut(2).zip(0..NODES * STEPS) {
            pair.copy_from_slice(&[nodes[node], nodes[node + NODES]]);
        }
        Self { bytes, zero, unit }
    }

    /// The depths at positions given in steps from the origin.
    #[inline(always)]
    fn depths<S: Simd>(&self, simd: S, u: f32x16<S>, v: f32x16<S>) -> f32x16<S> {
        const LAST: f32 = STEPS as f32 - 0.001;
        let (u, v) = (u.max(0.0).min(LAST), v.max(0.0).min(LAST));
        let (column, row): (i32x16<S>, i32x16<S>) = (u.to_int(), v.to_int());
        let (across, up) = (u - column.to_float::<f32x16<S>>(), v - row.to_float::<f32x16<S>>());
        let nodes = ((row << 5) + column).to_array();
        let corners = u32x16::from_fn(simd, |lane| {
            let at = 2 * (nodes[lane] as usize % (NODES * NODES));
            u32::from_le_bytes([self.bytes[at], self.bytes[at + 1], self.bytes[at + 2], self.bytes[at + 3]])
        });
        let corner = |shift: u32| ((corners >> shift) & 255).bitcast::<i32x16<S>>().to_float::<f32x16<S>>();
        let (a, b, c, d) = (corner(0), corner(8), corner(16), corner(24));
        let (left, right) = (a + (b - a) * up, c + (d - c) * up);
        (left + (right - left) * across - self.zero) * self.unit
    }
}

impl Pair<'_> {
    /// The rough depths when the moving piece is at `offset + (xs, ys)` from the fixed one.
    /// They are negative where it is free.
    #[inline(always)]
    pub fn rough_depths<S: Simd>(&self, simd: S, offset: Vec2, xs: f32x16<S>, ys: f32x16<S>) -> f32x16<S> {
        let (field, scale) = (self.field, self.field.steps_per_unit);
        let in_steps = |v: Vec2| [(v.x * scale.x) as f32, (v.y * scale.y) as f32];
        let start = in_steps(self.frame.inverse_vector(offset) - (field.origin - Point::ZERO));
        let [per_x, per_y] =
            [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)].map(|axis| in_steps(self.frame.inverse_vector(axis)));
        field.table.depths(simd, xs * per_x[0] + ys * per_y[0] + start[0], xs * per_x[1] + ys * per_y[1] + start[1])
    }
}

#[cfg(test)]
impl super::Field {
    pub fn rough_depth(&self, point: Point) -> f64 {
        let pair = Pair { field: self, frame: &crate::geometry::Transform::shift(Vec2::ZERO) };
        fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
            let none = f32x16::splat(simd, 0.0);
            pair.rough_depths(simd, point.to_vec2(), none, none)[0].into()
        })
    }
}
