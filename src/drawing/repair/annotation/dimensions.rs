//! Takes exploded dimensions away before lines are joined, as their extension lines would close into false loops.

use rustc_hash::FxHashMap;

use super::heads::{self, Head};
use super::leaders;
use super::strokes::{ON_LINE, Strokes, angle_of_lines};
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::clues::Clues;
use crate::drawing::curve::Curve;
use crate::drawing::notes::{Notes, line_remedy};
use crate::geometry::{Edge, Point};
use crate::settings::USUAL_JOIN;

/// An extension line runs on past its arrow by at most so many lengths of the head.
const OVERRUN_IN_HEADS: f64 = 2.5;
/// In degrees. A line that meets a dimension line more steeply than this is across it.
const ACROSS: f64 = 70.0;
/// In degrees. Lines within this are in line.
const IN_LINE: f64 = 0.5;

/// Removes each dimension line with its heads and its extension lines, and the leaders of a drawing that has any. An
/// arrow that points at no line stays, as it may be meant to be marked.
pub fn strip_dimensions(cuts: &mut Vec<Curve>, clues: &mut Clues, notes: &mut Notes) {
    let strokes = Strokes::new(cuts);
    let heads = in_dimensions(heads::find(&strokes, &clues.triangles), &strokes);
    let mut is_gone = vec![false; strokes.edges.len()];
    let shafts = mark_dimensions(&heads, &strokes, &mut is_gone);
    clues.is_annotated |= !shafts.is_empty();
    if !clues.is_annotated {
        return;
    }
    clues.dimension_lines = shafts.iter().map(|&i| strokes.edges[i]).collect();
    let spots: Vec<_> = clues.dimension_lines.iter().map(Edge::midpoint).collect();
    notes.tell_of(&spots, "dimension line", |lines, at| {
        Diagnostic::left_out(text!(
            "left out {} with the arrowheads and extension lines, {}; to keep one, {pass} {}",
            lines,
            at,
            line_remedy(spots[0], "mark")
        ))
    });
    let spots = leaders::mark(&strokes, &clues.texts, &mut is_gone);
    notes.tell_of(&spots, "leader", |lines, at| {
        let remedy = line_remedy(spots[0], "mark");
        Diagnostic::left_out(text!(
            "left out {} from texts, {}; to keep one, {pass} {}",
            lines,
            at,
            remedy
        ))
    });
    *cuts = without(std::mem::take(cuts), &is_gone);
}

/// Marks all their strokes as gone, and returns the places of the dimension lines among them.
fn mark_dimensions(heads: &[Head], strokes: &Strokes, is_gone: &mut [bool]) -> Vec<usize> {
    let mut shafts: Vec<_> = heads.iter().flat_map(|head| head.shafts.clone()).collect();
    shafts.sort_unstable();
    shafts.dedup();
    for &i in heads.iter().flat_map(|head| &head.lines).chain(&shafts) {
        is_gone[i] = true;
    }
    mark_lines_between_arrows(heads, strokes, is_gone);
    mark_extension_lines(heads, strokes, is_gone);
    // A dimension may be drawn right on an edge of the part.
    for &shaft in &shafts {
        is_gone[shaft] = !is_in_an_outline(shaft, strokes, is_gone);
    }
    shafts.retain(|&shaft| is_gone[shaft]);
    if shafts.is_empty() {
        is_gone.fill(false);
    }
    shafts
}

/// An arrow must point at another line. Ticks must stand at both ends of theirs, and one of them on a line across it.
fn in_dimensions(mut heads: Vec<Head>, strokes: &Strokes) -> Vec<Head> {
    let points_at_a_line = |head: &Head| {
        let mut others = strokes.near(head.tip, USUAL_JOIN);
        if head.is_tick {
            others.any(|i| is_across(i, head, strokes))
        } else {
            others.any(|i| !head.lines.contains(&i) && !head.shafts.contains(&i))
        }
    };
    let mut ticks = FxHashMap::<usize, Vec<(Point, bool)>>::default();
    for head in heads.iter().filter(|head| head.is_tick) {
        for &shaft in &head.shafts {
            let tick = (head.tip, points_at_a_line(head));
            ticks.entry(shaft).or_default().push(tick);
        }
    }
    heads.retain_mut(|head| {
        if !head.is_tick {
            return points_at_a_line(head);
        }
        head.shafts.retain(|shaft| {
            let own = &ticks[shaft];
            let half = strokes.edges[*shaft].length() / 2.0;
            own.iter().any(|(other, _)| other.distance(head.tip) > half)
                && own.iter().any(|&(_, is_on_a_line)| is_on_a_line)
        });
        !head.shafts.is_empty()
    });
    heads
}

fn is_across(own: usize, head: &Head, strokes: &Strokes) -> bool {
    let direction = |i: usize| strokes.edges[i].direction_at(head.tip);
    let is_steep = |&shaft: &usize| angle_of_lines(direction(own), direction(shaft)) >= ACROSS;
    head.shafts.iter().any(is_steep)
}

/// A short dimension has its arrows outside, and a line of its own between their tips.
fn mark_lines_between_arrows(heads: &[Head], strokes: &Strokes, is_gone: &mut [bool]) {
    let mut tips = FxHashMap::<usize, Point>::default();
    for head in heads {
        let direction = |i: usize| strokes.edges[i].direction_at(head.tip);
        for i in strokes.through(head.tip).filter(|&i| strokes.is_free[i]) {
            let is_in_line = angle_of_lines(direction(i), direction(head.shafts[0])) < IN_LINE;
            let Some(far) = strokes.far_end(i, head.tip).filter(|_| is_in_line) else {
                continue;
            };
            let other = tips.insert(i, head.tip);
            is_gone[i] |= other.is_some_and(|other| other.distance(far) <= ON_LINE);
        }
    }
}

/// An extension line ends in the open just past its arrow. An edge of the part, which an arrow may point at too, does not.
fn mark_extension_lines(heads: &[Head], strokes: &Strokes, is_gone: &mut [bool]) {
    let mut found = Vec::new();
    for head in heads {
        let could_be = |&i: &usize| {
            strokes.is_free[i] && !strokes.edges[i].is_arc() && is_across(i, head, strokes)
        };
        for own in strokes.through(head.tip).filter(could_be) {
            let edge = strokes.edges[own];
            let ends_in_the_open = |line: Edge| {
                line.end.distance(head.tip) <= OVERRUN_IN_HEADS * head.length
                    && !goes_on(own, line, strokes, is_gone)
            };
            if ends_in_the_open(edge) || ends_in_the_open(edge.reversed()) {
                found.push(own);
            }
        }
    }
    found.into_iter().for_each(|i| is_gone[i] = true);
}

/// Whether the end of `line`, which is the stroke `own` one way round, meets a stroke that stays. One that runs along
/// it does not count, as the extension lines of stacked dimensions lie on each other.
fn goes_on(own: usize, line: Edge, strokes: &Strokes, is_gone: &[bool]) -> bool {
    let just_before = line.end - line.end_direction() * (4.0 * USUAL_JOIN);
    let runs_along = |i: usize| strokes.edges[i].distance_to(just_before) < ON_LINE;
    let mut others = strokes.near(line.end, USUAL_JOIN);
    others.any(|i| i != own && !is_gone[i] && !runs_along(i))
}

/// Whether strokes that stay join it end to end, at both its ends.
fn is_in_an_outline(own: usize, strokes: &Strokes, is_gone: &[bool]) -> bool {
    let Edge { start, end, .. } = strokes.edges[own];
    [start, end].into_iter().all(|point| {
        let mut others = strokes.through(point).filter(|&i| i != own && !is_gone[i]);
        others.any(|i| strokes.is_free[i] && strokes.far_end(i, point).is_some())
    })
}

/// The curves, broken where their edges have gone.
fn without(curves: Vec<Curve>, is_gone: &[bool]) -> Vec<Curve> {
    let mut is_gone = is_gone.iter();
    let mut kept = Vec::new();
    for Curve { edges, style } in curves {
        let marked: Vec<_> = edges.into_iter().zip(&mut is_gone).collect();
        let runs = marked.split(|(_, is_gone)| **is_gone);
        kept.extend(runs.filter(|run| !run.is_empty()).map(|run| Curve {
            edges: run.iter().map(|&(edge, _)| edge).collect(),
            style: style.clone(),
        }));
    }
    kept
}
