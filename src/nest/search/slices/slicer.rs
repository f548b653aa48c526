//! How wide the slices of a job are, and each pose's silhouette.

use std::sync::OnceLock;

use super::silhouette::Silhouette;
use crate::geometry::{Transform, Vec2};
use crate::nest::engine::catalogue::Catalogue;

/// A typical part is cut into about so many slices.
const SLICES_IN_A_PART: f64 = 100.0;
/// These bound the memory: the slices of one sheet, and those of all the usual poses together.
const MOST_IN_A_SHEET: f64 = 100_000.0;
const MOST_IN_ALL_POSES: f64 = 2e6;

/// Shared by all threads.
pub struct Slicer<'a> {
    pub catalogue: &'a Catalogue<'a>,
    /// The width of a slice.
    pub pitch: f64,
    /// Where the sheet's first slice starts. A part against the margin has its outline there.
    pub origin: f64,
    /// The size of a part that makes up much of the job's area.
    pub usual_size: f64,
    silhouettes: Vec<OnceLock<Silhouette>>,
}

impl<'a> Slicer<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        let parts = catalogue.parts();
        let total = |of: &dyn Fn(f64) -> f64| {
            parts
                .iter()
                .map(|kind| kind.quantity.max(1) as f64 * of(kind.size))
                .sum::<f64>()
        };
        // What slices cost is their width along each part's side, against the parts' area.
        let usual_size = total(&|size| size * size) / total(&|size| size);
        let poses = catalogue.kinds.iter().flat_map(|kind| &kind.usual_poses);
        let widths: f64 = poses.map(|&pose| catalogue.pose(pose).reach.width()).sum();
        let longest = catalogue
            .blanks
            .iter()
            .map(|blank| blank.size.width)
            .fold(0.0, f64::max);
        let lowest = catalogue
            .blanks
            .iter()
            .map(|blank| blank.size.height)
            .filter(|&height| height > 0.0)
            .fold(f64::INFINITY, f64::min);
        // A strip is far longer than it will be used.
        let used = longest.min(catalogue.longest + 4.0 * total(&|size| size * size) / lowest);
        Self {
            catalogue,
            pitch: (usual_size / SLICES_IN_A_PART)
                .max(used / MOST_IN_A_SHEET)
                .max(widths / MOST_IN_ALL_POSES),
            origin: -catalogue.problem.gap / 2.0,
            usual_size,
            silhouettes: catalogue.poses.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// Lengths that differ by less than this are the same.
    pub fn blur(&self) -> f64 {
        self.catalogue.slack / 8.0
    }

    /// Of the search's outline, so that the no-fit polygons find no overlap where the slices find none.
    pub fn silhouette(&self, pose: u32) -> &Silhouette {
        self.silhouettes[pose as usize].get_or_init(|| {
            let own = self.catalogue.pose(pose);
            let turn = Transform::new(own.mirrored, own.degrees, Vec2::ZERO);
            let outline = self.catalogue.kind_of(pose).outline.transformed(&turn);
            Silhouette::new(&outline, self.pitch, self.blur())
        })
    }
}
