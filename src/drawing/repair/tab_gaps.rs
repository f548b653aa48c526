//! Gaps that were drawn in outlines and holes on purpose, as tabs.

use super::join::join;
use crate::drawing::curve::Curve;
use crate::drawing::nearby::pair_nearest;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::geometry::{Edge, EdgeIndex, turn_between};

/// In radians. A gap whose ends leave it at angles this alike is a stretch of one arc.
const SAME_ANGLE: f64 = 0.02;
/// In millimetres.
const ON_A_LOOP: f64 = 0.05;

/// Adds to `cuts` an edge across each gap of up to `widest` that keeps a contour from closing, and returns those edges.
pub fn close_tab_gaps(cuts: &mut Vec<Curve>, widest: f64, options: &DrawingOptions) -> Vec<Edge> {
    let unheard = &mut Notes::default();
    let (_, chains) = join(cuts.clone(), options, unheard);
    let ends: Vec<_> = chains.iter().flat_map(Curve::outward_edges).collect();
    let points: Vec<_> = ends.iter().map(|edge| edge.end).collect();
    // The two ends of a short dash are no gap, and nor are ends that lie behind each other.
    let is_ahead =
        |from: usize, to: usize| ends[from].end_direction().dot(points[to] - points[from]) >= 0.0;
    let pairs = pair_nearest(&points, widest, |i, j, gap| {
        gap > 0.0 && gap <= widest && is_ahead(i, j) && is_ahead(j, i)
    });
    let mut fillers: Vec<_> = pairs
        .iter()
        .map(|pair| Curve {
            edges: vec![across(&ends[pair.first], &ends[pair.second])],
            style: chains[pair.first / 2].style.clone(),
        })
        .collect();
    // The gaps of a dashed line that stays open are left as they are.
    let (loops, _) = join([chains, fillers.clone()].concat(), options, unheard);
    let closed = EdgeIndex::new(loops.iter().flat_map(|own| own.contour.edges()).copied());
    fillers.retain(|filler| closed.distance_to(filler.middle(), ON_A_LOOP) < ON_A_LOOP);
    let tabs = fillers.iter().map(|filler| filler.edges[0]).collect();
    cuts.extend(fillers);
    tabs
}

/// From the end of one edge to that of the other.
fn across(one: &Edge, other: &Edge) -> Edge {
    let chord = other.end - one.end;
    let leaving = turn_between(one.end_direction(), chord);
    let arriving = turn_between(chord, -other.end_direction());
    if one.is_arc() && other.is_arc() && (leaving - arriving).abs() < SAME_ANGLE {
        Edge::new(one.end, other.end, ((leaving + arriving) / 4.0).tan())
    } else {
        Edge::line(one.end, other.end)
    }
}
