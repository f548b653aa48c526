//! Finds the lines that lead from a text to the part: those of ordinate dimensions, and of notes.

use super::strokes::{Strokes, angle_between};
use crate::drawing::nearby::point_index;
use crate::geometry::{Edge, Point};

/// In millimetres. A text that ends at its leader starts a word's length from it.
const TEXT_REACH: f64 = 15.0;
/// An end with another within so many millimetres is more likely a gap in an outline.
const WIDEST_GAP: f64 = 2.0;
/// A leader has a shoulder, and a jog or two.
const MOST_LEGS: usize = 4;
/// In degrees. A sharper bend is a corner of the part.
const SHARPEST_JOG: f64 = 75.0;

/// Marks the strokes of each leader as gone, and returns a point of each.
pub fn mark(strokes: &Strokes, texts: &[Point], is_gone: &mut [bool]) -> Vec<Point> {
    let texts = point_index(texts);
    let mut spots = Vec::new();
    for own in (0..strokes.edges.len()).filter(|&i| strokes.is_free[i]) {
        let edge = strokes.edges[own];
        for line in [edge, edge.reversed()] {
            // The text lies on past the end. One beside the line may be a bend's note.
            let beyond = line.start - line.start_direction() * (TEXT_REACH / 2.0);
            if is_gone[own] || texts.near(beyond, TEXT_REACH / 2.0).next().is_none() {
                continue;
            }
            let mut near = strokes.near(line.start, WIDEST_GAP).filter(|&i| i != own);
            if near.any(|i| !is_gone[i] && strokes.far_end(i, line.end).is_none()) {
                continue;
            }
            if let Some(legs) = legs(strokes, own, line, is_gone) {
                legs.into_iter().for_each(|i| is_gone[i] = true);
                spots.push(line.midpoint());
            }
        }
    }
    spots
}

/// The strokes from `own`, which runs as `line`, up to a loose end or a branch. `None` if they go on as an outline does.
fn legs(strokes: &Strokes, own: usize, mut line: Edge, is_gone: &[bool]) -> Option<Vec<usize>> {
    let mut legs = vec![own];
    while legs.len() <= MOST_LEGS && !line.is_arc() {
        let others = strokes.through(line.end);
        let others: Vec<_> = others
            .filter(|&i| !is_gone[i] && !legs.contains(&i))
            .collect();
        let [next] = others[..] else {
            return Some(legs);
        };
        let Some(end) = strokes.far_end(next, line.end) else {
            return Some(legs);
        };
        let onward = Edge::new(line.end, end, strokes.edges[next].bulge);
        if !strokes.is_free[next] || angle_between(line.chord(), onward.chord()) > SHARPEST_JOG {
            return None;
        }
        legs.push(next);
        line = onward;
    }
    None
}
