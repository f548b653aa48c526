//! Compares sixteen positions of one piece at once, on the fields' rough tables.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};

use super::CONTACT_COST;
use super::arrangement::Spot;
use super::mover::Mover;
use super::scatter::Pattern;
use crate::geometry::{Rect, Vec2};
use crate::nest::engine::field::LANES;
use crate::nest::engine::measures::clamp;

/// Until the full cost of contact is reached, loss grows this many times as fast as depth.
const FADE_IN: f32 = 3.0;

impl Mover<'_> {
    /// The best of the positions `around.at + spread * pattern` within `fit`, with its rough loss,
    /// if that is below `bound`.
    pub fn probe(
        &mut self,
        around: Spot,
        spread: f64,
        pattern: &Pattern,
        fit: Rect,
        bound: f32,
    ) -> Option<(Spot, f32)> {
        dispatch!(self.level, simd => self.probe_with(simd, around, spread, pattern, fit, bound))
    }

    #[inline(always)]
    fn probe_with<S: Simd>(
        &mut self,
        simd: S,
        around: Spot,
        spread: f64,
        pattern: &Pattern,
        fit: Rect,
        bound: f32,
    ) -> Option<(Spot, f32)> {
        let limits = fit - around.at.to_vec2();
        let xs = (f32x16::load_array_ref(simd, &pattern[0]) * spread as f32)
            .max(limits.x0 as f32)
            .min(limits.x1 as f32);
        let ys = (f32x16::load_array_ref(simd, &pattern[1]) * spread as f32)
            .max(limits.y0 as f32)
            .min(limits.y1 as f32);
        let area = around
            .piece()
            .reach(self.fields.catalogue)
            .inflate(spread, spread);
        self.board.boxes.meeting(simd, area, &mut self.found);
        self.fields.work += 100;

        let mut losses = f32x16::splat(simd, 0.0);
        for &other in &self.found {
            let fixed = self.board.arrangement.spots[other as usize];
            let other = other as usize;
            let pair = self.fields.pair(fixed.pose, around.pose);
            let depths = pair
                .rough_depths(simd, around.at - fixed.at, xs, ys)
                .max(0.0);
            let scale = pair.scale;
            // The table cannot tell touching from slight overlap, so the cost of contact fades in.
            losses += ((depths + CONTACT_COST * scale).min(depths * FADE_IN) * scale)
                * self.weights.get(self.piece, other);
            self.fields.work += 40;
            if losses.simd_ge(bound).all_true() {
                return None;
            }
        }
        let least = losses.reduce_min();
        let lane = losses.simd_eq(least).to_bitmask().trailing_zeros() as usize % LANES;
        let at = clamp(around.at + Vec2::new(xs[lane].into(), ys[lane].into()), fit);
        (least < bound).then_some((Spot { at, ..around }, least))
    }
}
