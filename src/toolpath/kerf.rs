//! The paths of the torch's centre around one part: half a kerf outside the material.

use super::entry::{Entry, entries};
use crate::error::{Error, Result};
use crate::geometry::{Chain, Contour, EdgeIndex, Point, Rect, Shape, offset_to_the_right};
use crate::model::CutSettings;
use crate::words::{count, number, place, places};

/// A round kerf cannot reach into a corner. More than this many kerfs left standing there is a
/// slot or notch that was not cut.
const DEEPEST_CORNER: f64 = 1.0;

/// A closed path with the part on its right, and the places where a cut of it may start.
pub struct Circuit {
    pub contour: Contour,
    pub entries: Vec<Entry>,
}

pub struct KerfedPart {
    pub outline: Circuit,
    /// Holes, and pockets whose mouths are narrower than the kerf.
    pub holes: Vec<Circuit>,
    /// They are cut along their middle.
    pub open_cuts: Vec<Chain>,
    /// What the outline's cut goes around: the part, and pockets whose mouths the cut severs.
    pub envelope: Contour,
    /// The part's own edges and box.
    pub edges: EdgeIndex,
    pub bounds: Rect,
    pub warnings: Vec<String>,
}

impl KerfedPart {
    pub fn new(shape: &Shape, settings: &CutSettings) -> Result<Self> {
        let kerf = settings.kerf;
        let (mut circuits, mut small_holes, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        for contour in shape.contours() {
            let paths = offset_to_the_right(contour, kerf / 2.0).ok_or_else(|| {
                let message =
                    format!("the contour at {} cannot be offset by half the kerf", place(contour.edges()[0].start));
                Error::new(message, "look there for lines that cross or double back, or change --kerf by 0.05")
            })?;
            if paths.is_empty() {
                small_holes.push(contour.bounds().center());
            } else {
                slots.extend(out_of_reach(contour, &paths, kerf));
            }
            circuits.extend(
                paths.iter().map(|path| Circuit { entries: entries(&path.reversed(), kerf), contour: path.reversed() }),
            );
        }
        let mut warnings = Vec::new();
        for (at, noun) in [(small_holes, "hole"), (slots, "slot")] {
            if !at.is_empty() {
                warnings.push(format!(
                    "{} too narrow for the {} mm kerf, left uncut {}",
                    count(at.len(), noun),
                    number(kerf),
                    places(&at)
                ));
            }
        }
        let outline = circuits.iter().position(|circuit| circuit.contour.signed_area() < 0.0);
        let outline = circuits.remove(outline.ok_or_else(|| Error::failed_check("the outline has no kerf path"))?);
        // Just short of a whole kerf, so that a neighbour at the least gap is still outside.
        let swept = offset_to_the_right(shape.outer(), 0.99 * kerf)
            .into_iter()
            .flatten()
            .find(|found| found.signed_area() > 0.0);
        let envelope = swept.unwrap_or_else(|| outline.contour.reversed());
        Ok(Self {
            open_cuts: Vec::new(),
            envelope,
            outline,
            holes: circuits,
            edges: EdgeIndex::new(shape.edges().copied()),
            bounds: shape.bounds(),
            warnings,
        })
    }
}

/// The deepest point of each stretch of `contour` that the kerf along `paths` stays well away from.
fn out_of_reach(contour: &Contour, paths: &[Contour], kerf: f64) -> Vec<Point> {
    let index = EdgeIndex::new(paths.iter().flat_map(Contour::edges).copied());
    let limit = kerf * (0.5 + DEEPEST_CORNER);
    let points = contour.edges().iter().flat_map(|edge| [edge.start, edge.midpoint()]);
    let mut points: Vec<_> = points.map(|point| (point, index.distance_to(point, limit) >= limit)).collect();
    let first_reached = points.iter().position(|(_, missed)| !missed).unwrap_or(0);
    points.rotate_left(first_reached);
    points.split(|(_, missed)| !missed).filter_map(|run| run.get(run.len() / 2)).map(|(point, _)| *point).collect()
}
