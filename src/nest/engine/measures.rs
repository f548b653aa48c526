//! Small sums with points and lengths that several searches need.

use crate::geometry::{Point, Rect};

/// The point of a box that is nearest to `point`.
#[inline]
pub fn clamp(point: Point, within: Rect) -> Point {
    // Plain comparisons, which compile to one instruction each.
    let clamp = |value: f64, low: f64, high: f64| {
        let value = if value < low { low } else { value };
        if value > high { high } else { value }
    };
    Point::new(
        clamp(point.x, within.x0, within.x1),
        clamp(point.y, within.y0, within.y1),
    )
}

/// The longest step of which both lengths are multiples, where one under `tolerance` counts as none.
pub fn common_step(mut a: f64, mut b: f64, tolerance: f64) -> f64 {
    while b > tolerance {
        let rest = (a - b * (a / b).round()).abs();
        a = b;
        b = rest;
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_step_of_decimals_is_found_despite_rounding() {
        assert!((common_step(0.9, 2.1, 1e-9) - 0.3).abs() < 1e-9);
    }
}
