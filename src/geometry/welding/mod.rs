//! Unions and differences of areas that keep their arcs.
//!
//! The areas are flattened, and combined as polygons, which is safe whatever touches or coincides. `tracing.rs` then
//! finds the edge that each facet came from, and puts that edge back, so the result has the very arcs that were drawn.

#[cfg(test)]
mod tests;
mod tracing;

use super::region::FINE_SAG;
use super::{Contact, Contacts, Contour, Edge, FillRule, Point, Region};
pub use tracing::{Traced, Tracing};

/// Corners are rounded to this many steps a millimetre. It is a power of two, as is the finer grid of each polygon
/// operation, so edges that coincide in one operation still do in the next.
const STEPS: f64 = 4096.0;
/// Contours that come this near to each other, in millimetres, cannot be cut apart.
pub const HAIRLINE: f64 = 0.02;

/// What paint covers, in the form that a [`Tracing`] of the same contours can give its arcs back to.
pub fn weldable<'a>(contours: impl IntoIterator<Item = &'a Contour>, rule: FillRule) -> Region {
    let on_grid = |point: Point| (point.to_vec2() * STEPS).round() / STEPS;
    let ring = |contour: &Contour| {
        let points = contour.flattened(FINE_SAG).into_iter();
        points.map(|point| on_grid(point).to_point()).collect()
    };
    Region::of_rings(contours.into_iter().map(ring), rule)
}

/// One coat of paint, which covers all that lies under it.
pub struct Coat {
    pub region: Region,
    /// Whether it is the colour of the paper, and so takes away.
    pub is_blank: bool,
}

/// What is left painted after all `coats`, the lowest first.
pub fn after_coats(coats: Vec<Coat>) -> Region {
    let mut runs: Vec<(bool, Vec<Region>)> = Vec::new();
    for Coat { region, is_blank } in coats {
        match runs.last_mut() {
            Some((own, regions)) if *own == is_blank => regions.push(region),
            _ => runs.push((is_blank, vec![region])),
        }
    }
    let merged = |(is_blank, regions)| Coat {
        region: Region::union(regions),
        is_blank,
    };
    painted(&runs.into_iter().map(merged).collect::<Vec<_>>())
}

/// By halves, so that no coat takes part in more than a few operations.
fn painted(coats: &[Coat]) -> Region {
    match coats {
        [] | [Coat { is_blank: true, .. }] => Region::union([]),
        [only] => only.region.clone(),
        [paint, blank] if blank.is_blank => paint.region.without(&blank.region),
        _ => {
            let (lower, upper) = coats.split_at(coats.len() / 2);
            let blanks = upper.iter().filter(|coat| coat.is_blank);
            let wiped = Region::union(blanks.map(|coat| coat.region.clone()));
            Region::union([painted(lower).without(&wiped), painted(upper)])
        }
    }
}

/// The shapes of `region` with their arcs, and with every hairline between two of their contours filled.
pub fn welded(region: &Region, tracing: &Tracing) -> Vec<Traced> {
    /// Where two cusps meet tip to tip, the first round joins the tips, and the second fills what was thin behind them.
    const MOST_ROUNDS: usize = 4;
    let mut traced = tracing.shapes(region);
    let mut patches = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let contours = traced.iter().flat_map(|own| own.shape.contours());
        let before = patches.len();
        patches.extend(
            Contacts::new(contours, HAIRLINE)
                .all()
                .map(|own| patch(&own)),
        );
        if patches.len() == before {
            break;
        }
        traced = tracing.shapes(&Region::union(patches.iter().chain([region]).cloned()));
    }
    traced
}

fn patch(contact: &Contact) -> Region {
    let [one, other] = contact.edges.each_ref().map(band);
    one.within(&other).simplified(HAIRLINE / 2.0)
}

/// All within a few hairlines of `edge`. Where two bands overlap, the fill is still over a hairline thick once it is smoothed.
fn band(edge: &Edge) -> Region {
    const REACH: f64 = 2.0 * HAIRLINE;
    let mut points: Vec<_> = edge.flattened(FINE_SAG).collect();
    points.push(edge.end);
    let boxes = points.windows(2).map(|ends| {
        let along = (ends[1] - ends[0]).normalize() * REACH;
        let across = along.turn_90();
        let from = ends[0] - along;
        let to = ends[1] + along;
        vec![from - across, to - across, to + across, from + across]
    });
    Region::of_rings(boxes, FillRule::NonZero)
}
