//! Gives marks and open lines to the parts that they lie on.

use std::collections::BTreeMap;

use super::containment::{Family, Ground};
use super::verdict::Verdict;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::curve::{Curve, bounds_of};
use crate::drawing::notes::Notes;
use crate::drawing::repair::noding::OVERSHOOT;
use crate::drawing::style::Cause;
use crate::error::{Error, Result};
use crate::geometry::{Chain, Edge, Point};
use crate::model::Feature;

/// A line may stick out of its part by this many millimetres and still lie on it.
const OVERHANG: f64 = 0.1;

/// A line whose ends are within this share of its length may be meant as a hole.
const NEARLY_CLOSED: f64 = 0.2;
/// Lines shorter than this share of their box's perimeter go round nothing.
const GOES_ROUND: f64 = 0.7;

/// A curve, its stretches that lie on parts, each with its outline, and the length that does not.
pub struct Clipped {
    curve: Curve,
    stretches: Vec<(usize, Chain)>,
    lost: f64,
}

/// The chains that are left without those that only retrace a contour, stubs and centre marks.
pub fn without_traces(mut chains: Vec<Curve>, family: &Family, notes: &mut Notes) -> Vec<Curve> {
    let mut remove = |is_one: &dyn Fn(&Curve) -> bool| -> Vec<Point> {
        let removed = chains.extract_if(.., |chain| is_one(chain));
        removed.map(|chain| chain.middle()).collect()
    };
    let is_plain = |chain: &Curve| chain.style.cause != Cause::Chosen;
    let points = |edge: &Edge| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| edge.point_at(share));
    let traces = remove(&|chain| {
        chain
            .edges
            .iter()
            .flat_map(points)
            .all(|at| family.is_on_a_contour(at))
    });
    notes.tell_of(&traces, "line", |lines, at| {
        Diagnostic::repaired(text!("dropped {} drawn over a contour, {}", lines, at))
    });

    let centre_marks = remove(&|chain| {
        is_plain(chain) && matches!(chain.edges[..], [line] if family.is_centre_mark(&line))
    });
    notes.tell_of(&centre_marks, "centre mark", |marks, at| {
        Diagnostic::left_out(text!("left out {}, {}", marks, at).about("centre marks"))
    });

    let is_stub = |chain: &Curve| {
        chain.length() <= OVERSHOOT
            && family.is_on_a_contour(chain.start()) != family.is_on_a_contour(chain.end())
    };
    let stubs = remove(&|chain| is_plain(chain) && is_stub(chain));
    notes.tell_of(&stubs, "stub", |stubs, at| {
        Diagnostic::repaired(text!("removed {}, {}", stubs, at))
    });
    chains
}

/// The features of each part, by the index of its outline. An open line is cut only if the user has said
/// so, since it is as likely a bend line or a letter.
pub fn assign(
    chains: Vec<Curve>,
    marks: Vec<Clipped>,
    family: &Family,
    notes: &mut Notes,
) -> BTreeMap<usize, Vec<Feature>> {
    let chains = chains.into_iter().map(|chain| {
        let line = clip(chain, family);
        (line.verdict_as_open_line(family), line)
    });
    let marks = marks.into_iter().map(|mark| (mark.verdict_as_mark(), mark));
    let mut features = BTreeMap::<usize, Vec<Feature>>::new();
    let mut told = BTreeMap::<Verdict, Vec<Point>>::new();
    for (verdict, line) in chains.chain(marks) {
        if let Some(kind) = verdict.kind() {
            for (outline, path) in line.stretches {
                let drawn_as = Some(line.curve.style.drawn_as());
                features.entry(outline).or_default().push(Feature {
                    kind,
                    path,
                    drawn_as,
                });
            }
        }
        told.entry(verdict).or_default().push(line.curve.middle());
    }
    for (verdict, spots) in told {
        verdict.tell(&spots, notes);
    }
    features
}

impl Clipped {
    fn verdict_as_mark(&self) -> Verdict {
        if self.stretches.is_empty() {
            Verdict::MarkBeside
        } else {
            Verdict::Mark {
                named_by: self.curve.style.named_by.clone(),
            }
        }
    }

    fn verdict_as_open_line(&self, family: &Family) -> Verdict {
        let curve = &self.curve;
        let lies_on_parts = self.lost <= OVERHANG;
        let nearly_closes = curve.start().distance(curve.end()) < NEARLY_CLOSED * curve.length();
        if self.stretches.is_empty() {
            Verdict::LineBeside
        } else if curve.style.cause == Cause::Chosen {
            Verdict::Slit {
                named_by: curve.style.named_by.clone(),
            }
        } else if nearly_closes && lies_on_parts {
            Verdict::NearlyClosed
        } else if family.is_on_a_contour(curve.start()) && family.is_on_a_contour(curve.end()) {
            Verdict::BendLine
        } else if lies_on_parts {
            Verdict::OnAPart {
                layer: curve.style.layer.clone(),
            }
        } else {
            Verdict::PartlyOff
        }
    }
}

/// Clips marks to the parts. Refuses marks that go round all the parts, where only a name has made them
/// marks: they are more likely the outline, and the parts its holes.
pub fn clipped(marks: Vec<Curve>, family: &Family) -> Result<Vec<Clipped>> {
    let marks: Vec<_> = marks.into_iter().map(|mark| clip(mark, family)).collect();
    let is_beside =
        |mark: &&Clipped| mark.curve.style.cause == Cause::Guessed && mark.stretches.is_empty();
    let beside: Vec<_> = marks
        .iter()
        .filter(is_beside)
        .map(|mark| &mark.curve)
        .collect();
    let Some(first) = beside.first() else {
        return Ok(marks);
    };
    let bounds = bounds_of(beside.iter().copied());
    let goes_round = beside.iter().map(|mark| mark.length()).sum::<f64>()
        > GOES_ROUND * 2.0 * (bounds.width() + bounds.height());
    if !goes_round || family.outlines_within(bounds) < family.outlines().max(1) {
        return Ok(marks);
    }
    let message = text!(
        "lines of {} go round all the parts, and may be their outline",
        &first.style.named_by
    );
    let help = text!(
        "say what they are, as with {layer=} {cli:NAME=cut}{app:to cut} or {line-type=} {cli:NAME=ignore}{app:to leave out}"
    );
    Err(Error::drawing(message, help).at([first.middle()]))
}

fn clip(curve: Curve, family: &Family) -> Clipped {
    let mut stretches = Vec::<(usize, Chain)>::new();
    let mut lost = 0.0;
    for piece in curve
        .edges
        .iter()
        .flat_map(|edge| family.split(edge))
        .filter(|piece| piece.start != piece.end)
    {
        match (family.ground_at(piece.midpoint()), stretches.last_mut()) {
            (Ground::Part(outline), Some((last, Chain(edges))))
                if *last == outline && edges[edges.len() - 1].end == piece.start =>
            {
                edges.push(piece)
            }
            (Ground::Part(outline), _) => stretches.push((outline, Chain(vec![piece]))),
            (Ground::Contour, _) => {}
            (Ground::Scrap, _) => lost += piece.length(),
        }
    }
    Clipped {
        curve,
        stretches,
        lost,
    }
}
