//! B-splines, and splines through given points.

use kurbo::{CubicBez, ParamCurve};

use super::fit::fitted;
use crate::geometry::{Edge, Point, Vec2};

/// No CAD program goes past this, and evaluation costs the square of the degree.
const HIGHEST_DEGREE: usize = 25;
/// Sums and differences of larger knots could overflow.
const LARGEST_KNOT: f64 = 1e300;

/// A rational B-spline.
pub struct Nurbs {
    pub degree: usize,
    pub controls: Vec<Point>,
    /// Empty if all are 1.
    pub weights: Vec<f64>,
    pub knots: Vec<f64>,
    pub closed: bool,
}

impl Nurbs {
    /// The error says what is wrong with the spline.
    pub fn edges(mut self) -> Result<Vec<Edge>, String> {
        let degree = self.degree;
        let given = self.controls.len();
        if !(1..=HIGHEST_DEGREE).contains(&degree) || given <= degree {
            return Err(format!("has degree {degree} and {given} control points"));
        }
        if self.weights.is_empty() {
            self.weights = vec![1.0; given];
        }
        if self.weights.len() != given || self.weights.iter().any(|&weight| weight <= 0.0) {
            return Err("needs one positive weight for each control point".into());
        }
        self.complete_knots();
        let count = self.controls.len();
        if self.knots.len() != count + degree + 1 {
            return Err(format!(
                "has {} knots where {} are needed",
                self.knots.len(),
                count + degree + 1
            ));
        }
        if !self.knots.is_sorted() || self.knots[degree] == self.knots[count] {
            return Err("has knots that do not rise".into());
        }
        if self.knots.iter().any(|knot| knot.abs() > LARGEST_KNOT) {
            return Err(format!("has a knot beyond {LARGEST_KNOT:e}"));
        }
        let mut breaks = self.knots[degree..=count].to_vec();
        breaks.dedup();
        Ok(fitted(|t| self.at(t), &breaks))
    }

    /// Supplies what exporters leave out: all the knots, or a periodic spline's wrap-around.
    fn complete_knots(&mut self) {
        let degree = self.degree;
        let count = self.controls.len();
        if self.knots.is_empty() && self.closed {
            self.knots = (0..=count).map(|i| i as f64).collect();
        } else if self.knots.is_empty() {
            self.knots = (0..=count + degree)
                .map(|i| i.clamp(degree, count) as f64)
                .collect();
        }
        if self.closed && self.knots.len() == count + 1 {
            let period = self.knots[count] - self.knots[0];
            let before = self.knots[count - degree..count]
                .iter()
                .map(|knot| knot - period);
            let after = self.knots[1..=degree].iter().map(|knot| knot + period);
            self.knots = before
                .chain(self.knots.iter().copied())
                .chain(after)
                .collect();
        }
        if self.closed && self.knots.len() == count + 2 * degree + 1 {
            self.controls.extend_from_within(..degree);
            self.weights.extend_from_within(..degree);
        }
    }

    /// De Boor's algorithm, on weighted points.
    fn at(&self, t: f64) -> Point {
        let degree = self.degree;
        let knots = &self.knots;
        let last = knots[self.controls.len()];
        let span = knots.partition_point(|&knot| knot <= t && knot < last) - 1;
        let mut column = [(Vec2::ZERO, 0.0); HIGHEST_DEGREE + 1];
        for (entry, i) in column.iter_mut().zip(span - degree..=span) {
            *entry = (
                self.controls[i].to_vec2() * self.weights[i],
                self.weights[i],
            );
        }
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let low = knots[span + j - degree];
                let high = knots[span + j + 1 - round];
                let share = (t - low) / (high - low);
                column[j] = (
                    column[j - 1].0.lerp(column[j].0, share),
                    column[j - 1].1 + share * (column[j].1 - column[j - 1].1),
                );
            }
        }
        (column[degree].0 / column[degree].1).to_point()
    }
}

/// The cubic spline through `points`, with knots spaced by chord length as CAD programs space
/// them. An open end without a tangent has no curvature.
pub fn through(mut points: Vec<Point>, tangents: [Option<Vec2>; 2], closed: bool) -> Vec<Edge> {
    points.dedup();
    if closed && points.len() > 1 && points[0] != points[points.len() - 1] {
        points.push(points[0]);
    }
    if points.len() < 2 {
        return Vec::new();
    }
    let chords: Vec<_> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let slopes = slopes(&chords, tangents, closed);
    let spans = chords.len();
    let curve = |t: f64| {
        let i = (t as usize).min(spans - 1);
        let third = chords[i].hypot() / 3.0;
        CubicBez::new(
            points[i],
            points[i] + slopes[i] * third,
            points[i + 1] - slopes[i + 1] * third,
            points[i + 1],
        )
        .eval(t - i as f64)
    };
    fitted(curve, &(0..=spans).map(|i| i as f64).collect::<Vec<_>>())
}

/// The derivative at each point that makes the curvature continuous.
fn slopes(chords: &[Vec2], tangents: [Option<Vec2>; 2], closed: bool) -> Vec<Vec2> {
    // The system is diagonally dominant, so each sweep at least halves the error.
    const SWEEPS: usize = 50;
    let last = chords.len();
    let mut slopes = vec![Vec2::ZERO; last + 1];
    let between = |before: Vec2, after: Vec2, behind: Vec2, ahead: Vec2| {
        let a = before.hypot();
        let b = after.hypot();
        ((before.normalize() * 3.0 - behind) * b + (after.normalize() * 3.0 - ahead) * a)
            / (2.0 * (a + b))
    };
    let at_end = |given: Option<Vec2>, chord: Vec2, inner: Vec2| {
        given.map_or((chord.normalize() * 3.0 - inner) / 2.0, Vec2::normalize)
    };
    for _ in 0..SWEEPS {
        for i in 1..last {
            slopes[i] = between(chords[i - 1], chords[i], slopes[i - 1], slopes[i + 1]);
        }
        if closed {
            slopes[0] = between(chords[last - 1], chords[0], slopes[last - 1], slopes[1]);
            slopes[last] = slopes[0];
        } else {
            slopes[0] = at_end(tangents[0], chords[0], slopes[1]);
            slopes[last] = at_end(tangents[1], chords[last - 1], slopes[last - 1]);
        }
    }
    slopes
}
