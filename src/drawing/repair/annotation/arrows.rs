//! Takes away outlined arrowheads that point at no line, which would else be cut as tiny parts.

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::{Notes, line_remedy};
use crate::drawing::sifting::take_marked;
use crate::drawing::style::Cause;
use crate::geometry::{BoxIndex, Contour, Edge, Point};

/// An arrowhead's base is at most this share of its sides: an angle of 35° at the tip.
const WIDEST_BASE: f64 = 0.6;
/// In millimetres.
const ON_LINE: f64 = 0.02;
/// A dimension line is more than so many times as long as its arrowhead.
const SHAFT_IN_HEADS: f64 = 1.5;
/// At this share of its length, no side of an arrowhead meets the shaft.
const OFF_THE_SHAFT: f64 = 0.25;

/// Removes each narrow triangle that has an open line along its axis and beyond, and that line. Returns whether there
/// are any.
pub fn strip(loops: &mut Vec<Loop>, chains: &mut Vec<Curve>, notes: &mut Notes) -> bool {
    let guessed =
        |found: &Loop| axis(&found.contour).filter(|_| found.style.cause != Cause::Chosen);
    let arrows: Vec<_> = loops.iter().map(guessed).collect();
    if arrows.iter().all(Option::is_none) {
        return false;
    }
    let lines: Vec<_> = chains
        .iter()
        .enumerate()
        .flat_map(|(i, chain)| chain.edges.iter().map(move |edge| (i, edge)))
        .collect();
    let index = BoxIndex::new(lines.iter().map(|(_, line)| line.bounds()));
    let shaft = |axis: &Edge| {
        let runs_through = |line: &Edge| {
            line.length() > SHAFT_IN_HEADS * axis.length()
                && [axis.start, axis.end]
                    .iter()
                    .all(|&at| line.distance_to(at) < ON_LINE)
        };
        index
            .near(axis.start, ON_LINE)
            .map(|i| lines[i])
            .find(|(_, line)| runs_through(line))
            .map(|(chain, _)| chain)
    };
    let shafts: Vec<_> = arrows.iter().map(|axis| shaft(axis.as_ref()?)).collect();
    let spots: Vec<Point> = loops
        .iter()
        .zip(&shafts)
        .filter(|(_, shaft)| shaft.is_some())
        .map(|(found, _)| found.contour.edges()[0].point_at(OFF_THE_SHAFT))
        .collect();
    let mut is_shaft = vec![false; chains.len()];
    for &chain in shafts.iter().flatten() {
        is_shaft[chain] = true;
    }
    let is_head: Vec<_> = shafts.iter().map(Option::is_some).collect();
    take_marked(loops, &is_head);
    take_marked(chains, &is_shaft);
    notes.tell_of(&spots, "arrowhead", |heads, at| {
        let remedy = line_remedy(spots[0], "cut");
        Diagnostic::left_out(text!(
            "left out {} with the dimension lines, {}; to cut one, {pass} {}",
            heads,
            at,
            remedy
        ))
    });
    !spots.is_empty()
}

/// From the tip of a narrow, even-sided triangle to the middle of its base.
fn axis(contour: &Contour) -> Option<Edge> {
    let &[a, b, c] = contour.edges() else {
        return None;
    };
    let is_head = |[base, out, back]: &[Edge; 3]| {
        base.length() <= WIDEST_BASE * out.length()
            && (out.length() - back.length()).abs() < ON_LINE
    };
    let [base, out, _] = [[a, b, c], [b, c, a], [c, a, b]]
        .into_iter()
        .find(is_head)?;
    [a, b, c]
        .iter()
        .all(|side| !side.is_arc())
        .then(|| Edge::line(out.end, base.midpoint()))
}
