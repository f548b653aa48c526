//! Places where the cut of a closed path may start.

use super::swing::swing_turn;
use crate::geometry::{Contour, Edge, Point};
use crate::model::EntryPoint;

/// Entries are spread about this many to a path, besides its corners.
const ALONG_A_PATH: usize = 24;
const MOST_CORNERS: usize = 24;
/// Leads can run straight past a corner that turns by this much, in degrees.
const CORNER_TURNS: std::ops::RangeInclusive<f64> = 50.0..=135.0;

/// An entry point, with where it lies on its path as drawn.
#[derive(Clone, Copy, Debug)]
pub struct LocatedEntry {
    pub entry: EntryPoint,
    pub point: Point,
    /// How far it is along the path.
    pub along: f64,
}

impl LocatedEntry {
    /// `entry` must be one of this path.
    pub fn new(path: &Contour, entry: EntryPoint) -> Self {
        let edge = &path.edges()[entry.edge];
        let before: f64 = path.edges()[..entry.edge].iter().map(Edge::length).sum();
        Self {
            entry,
            point: edge.point_at(entry.share),
            along: before + entry.share * edge.length(),
        }
    }
}

/// The entries at which leads can run straight past a corner. `path` has the part on its right.
pub fn corners(path: &Contour, kerf: f64) -> impl Iterator<Item = EntryPoint> {
    let corner = move |(edge, swing): (usize, &Edge)| {
        let turn = swing_turn(swing, kerf)?;
        CORNER_TURNS.contains(&turn).then_some(EntryPoint {
            edge,
            share: 0.5,
            is_corner: true,
        })
    };
    path.edges().iter().enumerate().filter_map(corner)
}

/// Those that planning chooses from. `path` has the part on its right.
pub fn entries(path: &Contour, kerf: f64) -> Vec<LocatedEntry> {
    let on_edge = |edge: usize, share: f64| {
        let entry = EntryPoint {
            edge,
            share,
            is_corner: false,
        };
        LocatedEntry::new(path, entry)
    };
    let corners: Vec<_> = corners(path, kerf).collect();
    let spread = corners
        .iter()
        .step_by(corners.len().div_ceil(MOST_CORNERS).max(1));
    let mut entries: Vec<_> = spread.map(|&own| LocatedEntry::new(path, own)).collect();

    // Each edge gets its share by length, evenly spaced and never at its ends.
    let spacing = path.length() / ALONG_A_PATH as f64;
    let mut owed = 0.5;
    for (edge, along) in path.edges().iter().enumerate() {
        owed += along.length() / spacing;
        let count = f64::floor(owed);
        owed -= count;
        entries.extend((0..count as usize).map(|i| on_edge(edge, (i as f64 + 0.5) / count)));
    }
    entries
}
