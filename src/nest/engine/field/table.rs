//! Rough overlap depths, interpolated for sixteen positions at once.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};

use super::{Field, Pair};
use crate::geometry::{Transform, Vec2};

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
    /// `depths` go row by row, in units of `scale`. They are negative outside, but no lower than -1.
    pub fn new(depths: &[f32; NODES * NODES], scale: f32) -> Self {
        // The bits of numbers that are not negative have their order, and whole numbers compare faster.
        let deepest = depths
            .iter()
            .fold(0, |most, depth| most.max(depth.to_bits().cast_signed()));
        let unit = (f32::from_bits(deepest.cast_unsigned()) + 1.0) / 254.0;
        let zero = unit.recip().ceil();
        // Adding 2²³ rounds a number, and leaves it in the lowest bits.
        const ROUNDING: f32 = 8_388_608.0;
        let nodes = depths.map(|depth| (depth * unit.recip() + zero + ROUNDING).to_bits() as u8);
        let mut bytes = [0; 2 * NODES * NODES + 2];
        for (pair, node) in bytes.chunks_exact_mut(2).zip(0..NODES * STEPS) {
            pair.copy_from_slice(&[nodes[node], nodes[node + NODES]]);
        }
        Self {
            bytes,
            zero,
            unit: unit * scale,
        }
    }

    /// The interpolated bytes at positions given in steps from the origin.
    #[inline(always)]
    fn sample<S: Simd>(&self, simd: S, u: f32x16<S>, v: f32x16<S>) -> f32x16<S> {
        const LAST: f32 = STEPS as f32 - 0.001;
        let u = u.max(0.0).min(LAST);
        let v = v.max(0.0).min(LAST);
        let (column, row): (i32x16<S>, i32x16<S>) = (u.to_int(), v.to_int());
        let across = u - column.to_float::<f32x16<S>>();
        let up = v - row.to_float::<f32x16<S>>();
        let nodes = ((row << 5) + column).to_array();
        let corners = u32x16::from_fn(simd, |lane| {
            let at = 2 * (nodes[lane] as usize % (NODES * NODES));
            u32::from_le_bytes([
                self.bytes[at],
                self.bytes[at + 1],
                self.bytes[at + 2],
                self.bytes[at + 3],
            ])
        });
        let corner = |shift: u32| {
            ((corners >> shift) & 255)
                .bitcast::<i32x16<S>>()
                .to_float::<f32x16<S>>()
        };
        let a = corner(0);
        let b = corner(8);
        let c = corner(16);
        let d = corner(24);
        let left = a + (b - a) * up;
        let right = c + (d - c) * up;
        left + (right - left) * across
    }
}

/// From offsets on the sheet to a table's steps, and from its bytes to depths.
#[derive(Clone)]
pub struct View {
    /// For each of the table's axes: steps for a unit of x and of y, and the step at no offset.
    axes: [[f32; 3]; 2],
    zero: f32,
    unit: f32,
}

impl View {
    pub fn new(field: &Field, frame: &Transform) -> Self {
        let axis = |direction: Vec2, steps: f64, origin: f64| {
            let along = frame.vector(direction) * steps;
            [along.x as f32, along.y as f32, (-origin * steps) as f32]
        };
        let Field {
            steps_per_unit: steps,
            origin,
            table,
            ..
        } = field;
        let axes = [
            axis(Vec2::new(1.0, 0.0), steps.x, origin.x),
            axis(Vec2::new(0.0, 1.0), steps.y, origin.y),
        ];
        Self {
            axes,
            zero: table.zero,
            unit: table.unit,
        }
    }
}

impl Pair<'_> {
    /// The rough depths when the moving piece is at `offset + (xs, ys)` from the fixed one.
    /// They are negative where it is free.
    #[inline(always)]
    pub fn rough_depths<S: Simd>(
        &self,
        simd: S,
        offset: Vec2,
        xs: f32x16<S>,
        ys: f32x16<S>,
    ) -> f32x16<S> {
        let View {
            axes: [u, v],
            zero,
            unit,
        } = *self.view;
        let xs = xs + offset.x as f32;
        let ys = ys + offset.y as f32;
        (self.field.table.sample(
            simd,
            xs * u[0] + (ys * u[1] + u[2]),
            xs * v[0] + (ys * v[1] + v[2]),
        ) - zero)
            * unit
    }
}

#[cfg(test)]
impl Field {
    pub fn rough_depth(&self, point: crate::geometry::Point) -> f64 {
        let frame = &Transform::shift(Vec2::ZERO);
        let pair = Pair {
            field: self,
            frame,
            scale: 1.0,
            view: &View::new(self, frame),
        };
        fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
            let none = f32x16::splat(simd, 0.0);
            pair.rough_depths(simd, point.to_vec2(), none, none)[0].into()
        })
    }
}
