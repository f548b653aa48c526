//! How finely a search can afford to see the parts in the time that it has.

use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Shape, offset_to_the_right, offset_trouble, simplify_outwards};
use crate::model::Rotations;
use crate::nest::budget::Clock;
use crate::nest::problem::{Item, Problem};

/// The most edges that a contour of the mean part may keep for the search. Best first. Fewer than the last would
/// hardly make a field cheaper.
const EDGES: [usize; 8] = [96, 64, 48, 40, 32, 26, 20, 16];
/// A part gets up to so many times more edges than that, or fewer, by how much of the job it is.
const WIDEST_SPREAD: f64 = 1.6;
/// Even steps around the full turn for a part that may turn freely. Best first.
const STEPS: [u32; 8] = [120, 72, 48, 24, 16, 12, 8, 4];
/// More angles are not worth seeing the parts with fewer edges than this.
const EDGES_BEFORE_ANGLES: usize = 40;
/// The share of the threads' time that may go into fields.
const FIELDS_SHARE: f64 = 0.22;
/// So many fields take about 400 MB.
const MOST_FIELDS: f64 = 50_000.0;

pub struct Detail {
    most_edges: usize,
    /// Of [`claim`] over the parts.
    mean_claim: f64,
    pub steps: u32,
}

/// Roughly how long the field of two outlines takes to build, given the product of their edge
/// counts.
pub fn field_seconds(edge_product: f64) -> f64 {
    1e-6 * (25.0 + 0.15 * edge_product)
}

/// What simplifying loses goes with a part's area over the square of its edges, and what fields cost with the sum of all edges.
/// So the least is lost if the edges go with the cube root of the area.
fn claim(item: &Item) -> f64 {
    (item.shape.outer().area() * (item.quantity + item.spare) as f64).cbrt()
}

impl Detail {
    pub fn affordable(problem: &Problem, clock: &Clock) -> Self {
        let items = &problem.items;
        let seconds = clock.total() * clock.threads() as f64;
        let mean = |of: &dyn Fn(&Item) -> usize| {
            items.iter().map(of).sum::<usize>() as f64 / items.len() as f64
        };
        // Growing a part by the gap adds an arc at each corner.
        let edges = |most: usize| {
            mean(&|item| {
                (item.shape.outer().edges().len() * if problem.gap > 0.0 { 2 } else { 1 }).min(most)
            })
        };
        let fields = |steps: u32| {
            let angles = |item: &Item| {
                if let Rotations::Only(angles) = &item.rotations {
                    angles.len()
                } else {
                    steps as usize
                }
            };
            mean(&|item| angles(item) * if item.mirror { 2 } else { 1 })
                * (items.len() * (items.len() + 1) / 2) as f64
        };
        let cost = |fields: f64, most: usize| fields * field_seconds(edges(most).powi(2));
        let affords = |steps: u32, most: usize| cost(fields(steps), most) <= FIELDS_SHARE * seconds;

        let steps = STEPS
            .into_iter()
            .find(|&steps| fields(steps) <= MOST_FIELDS && affords(steps, EDGES_BEFORE_ANGLES))
            .unwrap_or(4);
        let most_edges = EDGES
            .into_iter()
            .find(|&most| affords(steps, most))
            .unwrap_or(EDGES[EDGES.len() - 1]);
        let mean_claim = items.iter().map(claim).sum::<f64>() / items.len() as f64;
        Self {
            most_edges,
            mean_claim,
            steps,
        }
    }

    /// An obstacle, which has no quantity, is divided until it needs no more than the mean.
    fn most_edges(&self, item: &Item) -> usize {
        let share = if claim(item) > 0.0 {
            claim(item) / self.mean_claim
        } else {
            1.0
        };
        (self.most_edges as f64 * share.clamp(WIDEST_SPREAD.recip(), WIDEST_SPREAD)).round()
            as usize
    }

    /// For an item in this `shape`: the search's outline, and within it the shape grown by half the gap. Both
    /// lack the holes that are too small for a part of area `smallest`.
    pub fn outlines(
        &self,
        item: &Item,
        shape: &Shape,
        gap: f64,
        smallest: f64,
    ) -> Result<[Shape; 2]> {
        let is_useful =
            |contour: &Contour| contour.signed_area() > 0.0 || contour.area() >= 0.999 * smallest;
        let mut grown: Vec<Contour> = Vec::new();
        for contour in shape.contours().filter(|contour| is_useful(contour)) {
            grown.extend(offset_to_the_right(contour, gap / 2.0).ok_or_else(|| {
                let at = Text::point(offset_trouble(contour, gap / 2.0));
                let help = "redraw it there with no spike or sliver, or round that corner";
                Error::drawing(
                    text!("the contour at {} cannot be offset by half the gap", at),
                    help,
                )
            })?);
        }
        grown.sort_by(|a, b| b.signed_area().total_cmp(&a.signed_area()));
        let simplified = |contours: &[Contour], most: usize| -> Vec<Contour> {
            let merged = contours
                .iter()
                .map(|contour| contour.merged(1e-12 * contour.length()));
            merged
                .map(|contour| simplify_outwards(&contour, most))
                .filter(is_useful)
                .collect()
        };
        Ok([self.most_edges(item), usize::MAX]
            .map(|most| simplified(&grown, most))
            .map(|mut contours| Shape::new(contours.remove(0), contours)))
    }
}
