//! The arc in which a kerf's path swings around a sharp outside corner of the part.

use crate::geometry::{Edge, Point, turn_between};

/// The angle in degrees, if `edge` is the swing of a path around a sharp outside corner.
pub fn swing_turn(edge: &Edge, kerf: f64) -> Option<f64> {
    (edge.bulge < 0.0 && edge.radius < 0.51 * kerf + 0.01).then(|| -edge.sweep().to_degrees())
}

/// Where the lines before and after a swing would cross.
pub fn crossing(swing: &Edge) -> Point {
    swing.start + swing.start_direction() * (swing.radius * (swing.sweep().abs() / 2.0).tan())
}

/// From one edge into the next. Positive to the left, in degrees.
pub fn turn(before: &Edge, after: &Edge) -> f64 {
    turn_between(before.end_direction(), after.start_direction()).to_degrees()
}
