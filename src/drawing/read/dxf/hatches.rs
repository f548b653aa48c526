//! What becomes of painted and hatched areas. None is cut unasked, as most are arrowheads, sections or lettering.

use std::rc::Rc;

use kurbo::Affine;

use super::areas::DrawnArea;
use super::entities::{self, plane};
use crate::diagnostic::text;
use crate::drawing::notes::line_remedy;
use crate::drawing::read::sketch::{Sketch, check_distance};
use crate::drawing::style::Style;
use crate::error::Result;
use crate::geometry::{Edge, EdgeIndex, union_of};
use crate::model::Role;
use crate::settings::USUAL_JOIN;

const UNOUTLINED: &str = "hatching with no line round it";

/// An area in the drawing's coordinates.
pub struct PlacedArea {
    /// The entity's name.
    kind: String,
    /// Never empty, and nor is any of them.
    runs: Vec<Vec<Edge>>,
    is_solid: bool,
    style: Rc<Style>,
}

impl PlacedArea {
    /// `None` if its boundary cannot be drawn.
    pub fn new(kind: &str, area: &DrawnArea, map: Affine, style: Rc<Style>) -> Option<Self> {
        let map = map * plane(&area.normal).ok()?;
        let mut runs = Vec::new();
        for piece in &area.boundary {
            let extremes = entities::extremes(piece).into_iter();
            check_distance(extremes.map(|point| map * point)).ok()?;
            let edges = entities::edges(piece, map).ok()?;
            let points = edges.iter().flat_map(|edge| [edge.midpoint(), edge.end]);
            check_distance(points).ok()?;
            runs.extend((!edges.is_empty()).then_some(edges));
        }
        (!runs.is_empty()).then(|| Self {
            kind: kind.into(),
            runs,
            is_solid: area.is_solid,
            style,
        })
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.runs.iter().flatten()
    }
}

/// Leaves the areas out. A hatch with a boundary of its own may be a cut-out, so that stays there to be picked.
pub fn settle(areas: Vec<PlacedArea>, sketch: &mut Sketch) -> Result<()> {
    if areas.is_empty() {
        return Ok(());
    }
    let drawn = sketch.curves.iter().flat_map(|curve| &curve.edges);
    let drawn = EdgeIndex::new(drawn.copied());
    let is_drawn = |edge: &Edge| drawn.distance_to(edge.midpoint(), 2.0 * USUAL_JOIN) < USUAL_JOIN;
    for area in areas {
        let edges: Vec<_> = area.edges().collect();
        let at = edges[0].midpoint();
        if !area.is_solid {
            let bounds = union_of(area.edges().map(Edge::bounds));
            sketch.clues.hatched.push(bounds);
        } else if let [a, b, c] = edges[..] {
            sketch.clues.triangles.push([a.start, b.start, c.start]);
        }
        let may_be_cut = area.kind == "HATCH" && area.style.role != Role::Ignore;
        if !may_be_cut || area.edges().any(is_drawn) {
            sketch.leave_out(area.kind, at);
            continue;
        }
        let advice = text!("to cut one out, {pass} {}", line_remedy(at, "cut"));
        sketch.advise(UNOUTLINED, advice);
        let style = Rc::new(area.style.as_ignored(UNOUTLINED.into()));
        for run in area.runs {
            sketch.add(run, style.clone())?;
        }
    }
    Ok(())
}
