//! How finely a search can afford to see the parts in the time that it has.

use super::Method;
use super::budget::Clock;
use super::problem::{Item, Problem, Rotations};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Shape, offset_to_the_right, simplify_outwards};

/// The most edges that a contour may keep for the search, and for the finish. Best first.
const ROUGH_EDGES: [usize; 9] = [64, 48, 40, 32, 26, 20, 16, 12, 8];
const FINE_EDGES: [usize; 8] = [400, 280, 200, 140, 100, 70, 48, 0];
/// Even steps around the full turn for a part that may turn freely. Best first.
const STEPS: [u32; 8] = [120, 72, 48, 24, 16, 12, 8, 4];
/// More angles are not worth seeing the parts with fewer edges than this.
const EDGES_BEFORE_ANGLES: usize = 40;
/// The shares of the threads' time that may go into fields for the search and for the finish.
const ROUGH_SHARE: f64 = 0.15;
const FINE_SHARE: f64 = 0.03;
/// So many fields take about 400 MB.
const MOST_FIELDS: f64 = 50_000.0;
/// The pieces that one piece comes near in the course of the finish.
const NEIGHBOURS: f64 = 8.0;

pub struct Detail {
    rough_edges: usize,
    fine_edges: usize,
    pub steps: u32,
}

/// Roughly how long the field of two outlines takes to build, given the product of their edge
/// counts.
pub fn field_seconds(edge_product: f64) -> f64 {
    1e-6 * (25.0 + 0.12 * edge_product + 2e-6 * edge_product * edge_product)
}

impl Detail {
    pub fn affordable(problem: &Problem, method: Method, clock: &Clock) -> Self {
        let (items, seconds) = (&problem.items, clock.total() * clock.threads() as f64);
        let mean = |of: &dyn Fn(&Item) -> usize| items.iter().map(of).sum::<usize>() as f64 / items.len() as f64;
        // Growing a part by the gap adds an arc at each corner.
        let edges = |most: usize| {
            mean(&|item| (item.shape.outer().edges().len() * if problem.gap > 0.0 { 2 } else { 1 }).min(most))
        };
        let fields = |steps: u32| {
            let angles =
                |item: &Item| if let Rotations::Only(angles) = &item.rotations { angles.len() } else { steps as usize };
            mean(&|item| angles(item) * if item.mirror { 2 } else { 1 }) * (items.len() * (items.len() + 1) / 2) as f64
        };
        let cost = |fields: f64, most: usize| fields * field_seconds(edges(most).powi(2));
        let affords = |steps: u32, most: usize| cost(fields(steps), most) <= ROUGH_SHARE * seconds;

        // The overlap search samples poses, but the other methods try every one for every piece.
        let most_steps = if method == Method::Auto { STEPS[0] } else { 8 };
        let steps = STEPS
            .into_iter()
            .find(|&steps| steps <= most_steps && fields(steps) <= MOST_FIELDS && affords(steps, EDGES_BEFORE_ANGLES))
            .unwrap_or(4);
        let rough_edges = ROUGH_EDGES.into_iter().find(|&most| affords(steps, most)).unwrap_or(8);
        let near = fields(steps).min(NEIGHBOURS * items.iter().map(|item| item.quantity).sum::<usize>() as f64);
        let fine_edges = FINE_EDGES.into_iter().find(|&most| cost(near, most) <= FINE_SHARE * seconds).unwrap_or(0);
        Self { rough_edges, fine_edges: fine_edges.max(rough_edges), steps }
    }

    /// The rough outline and the fine one within it. Both cover the shape grown by half the gap,
    /// and lack the holes that are too small for a part of area `smallest`.
    pub fn outlines(&self, shape: &Shape, gap: f64, smallest: f64) -> Result<[Shape; 2]> {
        let is_useful = |contour: &Contour| contour.signed_area() > 0.0 || contour.area() >= 0.999 * smallest;
        let mut grown: Vec<Contour> = Vec::new();
        for contour in shape.contours().filter(|contour| is_useful(contour)) {
            grown.extend(offset_to_the_right(contour, gap / 2.0).ok_or_else(|| {
                let help = "look for lines that cross or double back, or change --gap a little";
                Error::new("the contour cannot be offset by half the gap", help)
            })?);
        }
        grown.sort_by(|a, b| b.signed_area().total_cmp(&a.signed_area()));
        let simplified = |contours: &[Contour], most: usize| -> Vec<Contour> {
            let merged = contours.iter().map(|contour| contour.merged(1e-12 * contour.length()));
            merged.map(|contour| simplify_outwards(&contour, most)).filter(is_useful).collect()
        };
        let fine = simplified(&grown, self.fine_edges);
        Ok([simplified(&fine, self.rough_edges), fine].map(|mut contours| Shape::new(contours.remove(0), contours)))
    }
}
