//! Places where the cut of a closed path may start.

use crate::geometry::{Contour, Edge, Point};

/// Entries are spread about this many to a path, besides its corners.
const ALONG_A_PATH: usize = 24;
const MOST_CORNERS: usize = 24;
/// Leads can run straight past a corner that turns by this much, in degrees.
const CORNER_TURNS: std::ops::RangeInclusive<f64> = 50.0..=135.0;

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The edge of the path that it lies on.
    pub edge: usize,
    pub point: Point,
    /// Whether that edge is the swing around a sharp outside corner, which the leads replace.
    pub is_corner: bool,
}

/// `path` has the part on its right.
pub fn entries(path: &Contour, kerf: f64) -> Vec<Entry> {
    let is_corner =
        |edge: &Edge| CORNER_TURNS.contains(&-edge.sweep().to_degrees()) && edge.radius < 0.51 * kerf + 0.01;
    let corners: Vec<_> = (0..).zip(path.edges()).filter(|(_, edge)| is_corner(edge)).collect();
    let spread = corners.iter().step_by(corners.len().div_ceil(MOST_CORNERS).max(1));
    let mut entries: Vec<_> =
        spread.map(|&(edge, swing)| Entry { edge, point: swing.midpoint(), is_corner: true }).collect();

    // Each edge gets its share by length, evenly spaced and never at its ends.
    let spacing = path.length() / ALONG_A_PATH as f64;
    let mut owed = 0.5;
    for (edge, along) in path.edges().iter().enumerate() {
        owed += along.length() / spacing;
        let count = f64::floor(owed);
        owed -= count;
        let points = (0..count as usize).map(|i| along.point_at((i as f64 + 0.5) / count));
        entries.extend(points.map(|point| Entry { edge, point, is_corner: false }));
    }
    entries
}
