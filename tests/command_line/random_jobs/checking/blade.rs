//! Where a drag knife's tip goes, as it trails behind its holder.

use kurbo::{Point, Vec2};

use super::super::geometry::Edge;
use super::program::Move;

/// The holder moves in steps of this share of the blade's offset. Their chords stray by 0.1% of that on a swing.
const STEP: f64 = 0.1;
/// In millimetres. The tip's steps are joined into lines that stray no further than this.
const SAG: f64 = 0.002;

/// The blade's heading after its holder has gone straight by `step`. The tip runs along a tractrix.
fn trail(heading: f64, step: Vec2, offset: f64) -> f64 {
    let lag = heading - step.atan2();
    step.atan2() + 2.0 * ((lag / 2.0).tan() * (-step.hypot() / offset).exp()).atan()
}

/// The ends of a path, and as few points between them as keep it within `SAG`.
fn corners(path: &[Point]) -> Vec<Point> {
    let chord = Edge::line(path[0], path[path.len() - 1]);
    let distances = path.iter().map(|&point| chord.distance(point));
    match distances.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((at, distance)) if distance > SAG => {
            [corners(&path[..=at]), corners(&path[at..])[1..].to_vec()].concat()
        }
        _ => vec![chord.from, chord.to],
    }
}

/// The blade points along +X at the start, and keeps its heading while it is out of the sheet.
pub fn tip_of(holder: &[Move], offset: f64) -> Vec<Move> {
    let mut heading = 0.0;
    let mut moves = Vec::new();
    for own in holder.iter().filter(|own| own.cuts || own.marks) {
        let mut path = Vec::new();
        let mut last = own.edge.from;
        for at in own.edge.points(STEP * offset) {
            if at.distance(last) > 1e-9 {
                heading = trail(heading, at - last, offset);
            }
            path.push(at - Vec2::from_angle(heading) * offset);
            last = at;
        }
        let stroke = |ends: &[Point]| Move {
            edge: Edge::line(ends[0], ends[1]),
            ..*own
        };
        moves.extend(corners(&path).windows(2).map(stroke));
    }
    moves
}
