//! Where each contour of a sheet lies, for the operator to point at.

use serde::Serialize;

use super::numbers::sheet_index;
use super::restart::as_posted;
use crate::diagnostic::text;
use crate::error::Result;
use crate::geometry::Point;
use crate::pipeline::nested::Nested;
use crate::pipeline::planning;
use crate::post::Post;
use crate::toolpath::{Cut, CutKind};

/// In millimetres: close enough for a finger on a screen.
const SAG: f64 = 0.1;
/// The start of a fill or a pocket is enough to point at.
const MOST_EDGES: usize = 2000;

/// One place at which a sheet can be restarted.
#[derive(Serialize)]
pub struct NumberedContour {
    /// 0 for what belongs to none.
    piece: usize,
    contour: usize,
    kind: &'static str,
    /// The points of each stroke of each torch, in the sheet's coordinates.
    lines: Vec<Vec<(f32, f32)>>,
}

/// In the order of cutting. A saw has none.
pub fn contours(nest: &Nested, number: usize, post: Option<&Post>) -> Result<Vec<NumberedContour>> {
    let index = sheet_index(&nest.layout, Some(number), text!("choose one of those"))?;
    if nest.cutting.settings.process.is_straight() {
        return Ok(Vec::new());
    }
    let sheet = &nest.layout.sheets[index];
    let planner = planning::planner(&nest.cutting, post)?;
    let plan = as_posted(nest, &planner, index).toolpath.plan;
    let mut cuts = planner.separate_cuts((number, sheet), &plan);
    cuts.retain(|cut| cut.kind != CutKind::Pierce);
    let technique = &nest.cutting.technique;
    let pitch = technique.lane_height(sheet.height);
    let numbered = |cuts: &[Cut]| {
        let of_torch = |torch: usize| cuts.iter().map(move |cut| line(cut, torch as f64 * pitch));
        NumberedContour {
            piece: sheet.owner_number(cuts[0].placement),
            contour: cuts[0].contour,
            kind: cuts[0].kind.name(),
            lines: (0..technique.torch_count()).flat_map(of_torch).collect(),
        }
    };
    let each = cuts.chunk_by(|a, b| (a.placement, a.contour) == (b.placement, b.contour));
    Ok(each.map(numbered).collect())
}

fn line(cut: &Cut, rise: f64) -> Vec<(f32, f32)> {
    let edges = cut.lit_edges().take(MOST_EDGES);
    let points = edges.flat_map(|edge| edge.flattened(SAG).chain([edge.end]));
    let raised = |point: Point| (point.x as f32, (point.y + rise) as f32);
    let mut line: Vec<_> = [cut.pierce].into_iter().chain(points).map(raised).collect();
    line.dedup();
    line
}
