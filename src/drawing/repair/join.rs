//! Joins loose curves into closed loops and open chains.

use super::duplicates::first_copies;
use super::graph::Graph;
use super::noding::{Noded, OVERSHOOT, StyledEdge, node};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::{Curve, Loop, ends_of};
use crate::drawing::nearby::{Gap, SAME_POINT, pair_nearest, point_index};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::geometry::Point;
use crate::settings::USUAL_JOIN;

/// Gaps under this are not worth a warning: no machine resolves them.
const WORTH_TELLING: f64 = 1e-3;

/// The stubs on a mended loop may come to this share of its length. Those of a letter are longer.
const MOST_STUBS: f64 = 0.2;

/// Where joining has had to change the drawing.
#[derive(Default)]
struct Mends {
    doubled: Vec<Point>,
    gaps: Vec<Gap>,
    shared: Vec<Point>,
}

/// Returns the loops, and the chains that do not close.
pub fn join(
    curves: Vec<Curve>,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> (Vec<Loop>, Vec<Curve>) {
    let is_closed = |curve: &Curve| {
        !options.split && curve.edges.len() > 1 && curve.start().distance(curve.end()) <= SAME_POINT
    };
    let (closed, loose): (Vec<_>, Vec<_>) = curves.into_iter().partition(is_closed);
    let as_loop = |curve: Curve| Loop {
        contour: curve.contour(),
        style: curve.style,
    };
    let mut loops: Vec<_> = closed.into_iter().map(as_loop).collect();

    let mut mends = Mends::default();
    let loose = if options.split {
        node(strokes(&loose), options.join, true).strokes
    } else {
        strokes(&loose)
    };
    let (joined, mut chains) = connect(loose, options, &mut mends);
    loops.extend(joined);
    notes.tell_of(&mends.doubled, "line", |lines, at| {
        Diagnostic::repaired(text!("dropped {} drawn twice, {}", lines, at))
    });

    loops.extend(close_by_mending(&mut chains, options, &mut mends, notes));
    mends.gaps.sort_by(|a, b| b.width.total_cmp(&a.width));
    let widest = Text::length(mends.gaps.first().map_or(0.0, |gap| gap.width));
    let spots: Vec<_> = mends.gaps.iter().map(|gap| gap.at).collect();
    notes.tell_of(&spots, "gap", |gaps, at| {
        Diagnostic::repaired(text!("closed {} of up to {}, {}", gaps, widest, at))
    });
    notes.tell_of(&mends.shared, "shared edge", |edges, at| {
        Diagnostic::repaired(text!("parted outlines along {}, {}", edges, at))
    });
    (loops, chains)
}

/// The loops that `chains` make once they are cut where they meet. If there are any, `chains` become what is left.
///
/// Only what did not close by itself is cut up, so that no stray line can add to a sound part.
fn close_by_mending(
    chains: &mut Vec<Curve>,
    options: &DrawingOptions,
    mends: &mut Mends,
    notes: &mut Notes,
) -> Vec<Loop> {
    let Noded {
        strokes,
        mut junctions,
    } = node(strokes(chains), options.join, false);
    let may_close = !junctions.is_empty()
        || chains.iter().any(|chain| chain.start() == chain.end())
        || !mends.shared.is_empty();
    if !may_close {
        return Vec::new();
    }
    let mut more = Mends::default();
    let (mended, rest) = connect(strokes, options, &mut more);
    let (mended, rest) = without_tangles(mended, rest);
    if mended.is_empty() {
        return mended;
    }
    let edges = mended.iter().flat_map(|found| found.contour.edges());
    let corners: Vec<_> = edges.map(|edge| edge.start).collect();
    let corners = point_index(&corners);
    junctions.retain(|&at| corners.near(at, SAME_POINT).next().is_some());
    junctions.dedup();
    notes.tell_of(&junctions, "joint", |joints, at| {
        Diagnostic::repaired(text!(
            "mended {} where lines overlap, overshoot or end on each other, {}",
            joints,
            at
        ))
    });
    mends.gaps.extend(more.gaps);
    mends.shared.extend(more.shared);
    *chains = rest;
    mended
}

fn strokes(curves: &[Curve]) -> Vec<StyledEdge> {
    let mut strokes = Vec::new();
    for Curve { edges, style } in curves {
        strokes.extend(edges.iter().map(|&edge| StyledEdge {
            edge,
            style: style.clone(),
        }));
    }
    strokes
}

/// Joins strokes at their ends alone, into loops and open chains.
fn connect(
    strokes: Vec<StyledEdge>,
    options: &DrawingOptions,
    mends: &mut Mends,
) -> (Vec<Loop>, Vec<Curve>) {
    let edges: Vec<_> = strokes.iter().map(|stroke| stroke.edge).collect();
    let firsts = first_copies(&edges, options.join.clamp(SAME_POINT, USUAL_JOIN));
    let mut is_doubled = vec![false; edges.len()];
    for (copy, &first) in firsts.iter().enumerate().filter(|&(i, &first)| first != i) {
        is_doubled[first] = true;
        mends.doubled.push(edges[copy].midpoint());
    }
    let kept: Vec<_> = (0..edges.len()).filter(|&i| firsts[i] == i).collect();
    let ends: Vec<_> = kept
        .iter()
        .flat_map(|&i| [edges[i].start, edges[i].end])
        .collect();
    let index = point_index(&ends);
    let mut graph = Graph::default();
    let mut node_of = vec![usize::MAX; ends.len()];
    for (end, &point) in ends.iter().enumerate() {
        if node_of[end] == usize::MAX {
            let node = graph.add_node(point);
            index
                .near(point, SAME_POINT)
                .for_each(|near| node_of[near] = node_of[near].min(node));
        }
    }
    for (&i, nodes) in kept.iter().zip(node_of.chunks(2)) {
        graph.add_link(
            nodes[0],
            nodes[1],
            edges[i].bulge,
            strokes[i].style.clone(),
            is_doubled[i],
        );
    }
    close_gaps(&mut graph, options.join, &mut mends.gaps);
    mends.doubled.extend(graph.sort_branches());
    graph.into_loops_and_chains(options.split, &mut mends.shared)
}

/// Joins the loose ends that are within `tolerance` of each other, and adds those gaps to `closed`.
fn close_gaps(graph: &mut Graph, tolerance: f64, closed: &mut Vec<Gap>) {
    let loose = graph.loose_ends();
    let points: Vec<_> = loose.iter().map(|&node| graph.point(node)).collect();
    let pairs = pair_nearest(&points, tolerance, |i, j, gap| {
        gap <= tolerance && !graph.are_linked(loose[i], loose[j])
    });
    for pair in pairs {
        let from = loose[pair.first];
        let to = loose[pair.second];
        // Moving the ends across a wide gap would skew whole edges.
        if pair.distance <= USUAL_JOIN {
            graph.merge(from, to)
        } else {
            graph.bridge(from, to)
        }
        if pair.distance >= WORTH_TELLING {
            closed.push(Gap {
                width: pair.distance,
                at: points[pair.first],
            });
        }
    }
}

/// Moves to the chains each loop that is only a mesh in a tangle, as in a stroked letter or between
/// dimension lines: one with more than stubs on its outside.
fn without_tangles(mut loops: Vec<Loop>, mut chains: Vec<Curve>) -> (Vec<Loop>, Vec<Curve>) {
    let ends = point_index(&ends_of(&chains));
    let is_tangled = |Loop { contour, .. }: &mut Loop| {
        let attached = contour
            .edges()
            .iter()
            .flat_map(|edge| ends.near(edge.start, SAME_POINT))
            .map(|end| &chains[end / 2]);
        let outside: Vec<_> = attached
            .filter(|chain| !contour.encloses(chain.middle()))
            .map(Curve::length)
            .collect();
        outside.iter().any(|&length| length > OVERSHOOT)
            || outside.iter().sum::<f64>() > MOST_STUBS * contour.length()
    };
    let tangled: Vec<_> = loops.extract_if(.., is_tangled).collect();
    chains.extend(tangled.into_iter().map(Curve::from));
    (loops, chains)
}
