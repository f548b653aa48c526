//! Makes loops simple and distinct: mends slips of the pen, and finds fault with a loop that really crosses itself.

use super::duplicates::repeated_loops;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::faults::{Fault, WayOut};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::sifting::take_marked;
use crate::drawing::style::Style;
use crate::geometry::welding::{self, Traced, Tracing};
use crate::geometry::{Contour, Edge, EdgeIndex, FillRule, Point};
use crate::settings::USUAL_JOIN;

/// Edges under this length, and bends under this height, are rounding noise. In millimetres.
const NOISE: f64 = 1e-4;
/// A stray lobe is a slip only if it is shorter than this.
const LONGEST_SLIP: f64 = 3.0;
/// A contour is at least so many times as long as a slip in it.
const CONTOUR_IN_SLIPS: f64 = 10.0;
/// An edge retraces another if it keeps this near to it.
const RETRACING: f64 = Contour::HAIR / 5.0;
/// The cosine of 120°. A contour that turns by less does not come back on itself.
const TURNING_BACK: f64 = -0.5;

/// A small loop that a contour makes between two of its edges, which cross at `point`.
struct Slip {
    from: usize,
    /// It counts on past the last edge, if the loop holds the contour's start.
    to: usize,
    point: Point,
}

/// A loop that only retraces its own way is an open line, and is added to `chains`.
pub fn untangle(
    loops: Vec<Loop>,
    options: &DrawingOptions,
    chains: &mut Vec<Curve>,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> Vec<Loop> {
    let mut kept = Vec::new();
    let mut slips = Vec::new();
    let mut welded = Vec::new();
    let largest = loops.iter().max_by(|a, b| {
        a.contour
            .bounds()
            .area()
            .total_cmp(&b.contour.bounds().area())
    });
    let outline = largest.map(|own| own.style.clone());
    for Loop { contour, style } in loops {
        let drawn = Curve::round(&contour, &style);
        let smoothed = without_spikes(&contour.without_edges_under(NOISE), &mut slips);
        let contour = match without_slips(smoothed, &mut slips) {
            Ok(contour) => contour,
            Err(at) if options.weld.unwrap_or(style.is_solid()) => {
                welded.push(at);
                kept.extend(filled(&contour).into_iter().map(|contour| Loop {
                    contour,
                    style: style.clone(),
                }));
                continue;
            }
            Err(at) => {
                faults.push(crossing_fault(
                    &contour,
                    at,
                    &style,
                    outline.as_ref().unwrap_or(&style),
                ));
                continue;
            }
        };
        if contour.is_hair() {
            chains.extend(Some(drawn).filter(|drawn| !drawn.edges.is_empty()));
        } else {
            kept.push(Loop {
                contour: contour.merged(NOISE),
                style,
            });
        }
    }
    let is_twin = repeated_loops(&kept, options.join.clamp(NOISE, USUAL_JOIN));
    let twins = take_marked(&mut kept, &is_twin);
    let twins: Vec<_> = twins
        .iter()
        .map(|twin| twin.contour.edges()[0].start)
        .collect();
    notes.tell_of(&slips, "slip", |slips, at| {
        Diagnostic::repaired(text!(
            "removed {} of the pen (a spike or a tiny loop), {}",
            slips,
            at
        ))
    });
    notes.tell_of(&twins, "contour", |contours, at| {
        let message = text!("dropped {} drawn twice, {}", contours, at);
        Diagnostic::repaired(message.about("contours drawn twice"))
    });
    notes.tell_of(&welded, "contour", |contours, at| {
        Diagnostic::repaired(text!(
            "took the outer edge of {} with a crossing, {}",
            contours,
            at
        ))
    });
    kept
}

/// The contours round all that `contour` encloses.
fn filled(contour: &Contour) -> Vec<Contour> {
    let region = welding::weldable([contour], FillRule::NonZero);
    Traced::contours_of(&welding::welded(&region, &Tracing::new([contour])))
}

/// `outline` is the style of the drawing's largest loop.
fn crossing_fault(contour: &Contour, at: Point, style: &Style, outline: &Style) -> Fault {
    /// In millimetres.
    const HULL_TOLERANCE: f64 = 0.05;
    let mut ways_out = WayOut::to_spare(style, outline);
    ways_out.push(WayOut::switch("to cut round all that it encloses", "weld"));
    Fault {
        message: text!(
            "a contour crosses itself at {}, layer {}",
            Text::point(at),
            format!("{:?}", style.layer)
        ),
        advice: "redraw it so that it goes round once without crossing",
        ways_out,
        spots: vec![at],
        ground: vec![contour.hull(HULL_TOLERANCE)],
    }
}

/// Removes places where the contour goes out and comes straight back.
fn without_spikes(contour: &Contour, slips: &mut Vec<Point>) -> Contour {
    let mut edges: Vec<Edge> = Vec::with_capacity(contour.edges().len());
    // What is left of two edges if the second retraces the first.
    let folded = |out: &Edge, back: &Edge| {
        let lies_on = |short: &Edge, long: &Edge| {
            [short.start, short.midpoint(), short.end]
                .iter()
                .all(|&p| long.distance_to(p) <= RETRACING)
        };
        if out.end_direction().dot(back.start_direction()) > TURNING_BACK {
            None
        } else if lies_on(back, out) {
            Some(out.between(out.start, back.end))
        } else {
            lies_on(out, back).then(|| back.between(out.start, back.end))
        }
    };
    let mut push = |edges: &mut Vec<Edge>, mut edge: Edge| {
        while let Some(rest) = edges.last().and_then(|last| folded(last, &edge)) {
            slips.push(edge.start);
            edges.pop();
            if rest.start.distance(rest.end) < NOISE {
                return;
            }
            edge = rest;
        }
        edges.push(edge);
    };
    contour
        .edges()
        .iter()
        .for_each(|edge| push(&mut edges, *edge));
    while edges.len() > 2 && folded(&edges[edges.len() - 1], &edges[0]).is_some() {
        let first = edges.remove(0);
        push(&mut edges, first);
    }
    Contour::from_edges(&edges)
}

/// Cuts off the small lobes where a contour crosses itself. The error is a crossing that is no slip.
fn without_slips(contour: Contour, slips: &mut Vec<Point>) -> Result<Contour, Point> {
    let edges = contour.edges();
    let mut cuts = find_slips(&contour)?;
    if cuts.is_empty() {
        return Ok(contour);
    }
    // The widest lobes go first, and take with them the crossings that they hold.
    cuts.sort_by_key(|slip| std::cmp::Reverse(slip.to - slip.from));
    let mut left: Vec<_> = edges.iter().copied().map(Some).collect();
    for Slip { from, to, point } in cuts {
        if let (Some(first), Some(last)) = (left[from], left[to % edges.len()])
            && first.distance_to(point).max(last.distance_to(point)) < NOISE
        {
            slips.push(point);
            (from + 1..to).for_each(|between| left[between % edges.len()] = None);
            left[from] = Some(first.between(first.start, point));
            left[to % edges.len()] = Some(last.between(point, last.end));
        }
    }
    Ok(
        Contour::from_edges(&left.into_iter().flatten().collect::<Vec<_>>())
            .without_edges_under(NOISE),
    )
}

/// The smaller lobe at each place where a contour crosses itself. The error is a crossing that is no slip.
fn find_slips(contour: &Contour) -> Result<Vec<Slip>, Point> {
    let edges = contour.edges();
    let index = EdgeIndex::new(edges.iter().copied());
    // How far along the contour each edge starts. By that the larger lobe need never be made, or even measured.
    let mut starts = Vec::with_capacity(edges.len());
    let mut length = 0.0;
    for edge in edges {
        starts.push(length);
        length += edge.length();
    }
    let along =
        |i: usize, point: Point| starts[i] + edges[i].between(edges[i].start, point).length();
    let longest = LONGEST_SLIP.min(length / CONTOUR_IN_SLIPS);
    let mut slips = Vec::new();
    for (i, edge) in edges.iter().enumerate() {
        for (j, _) in index.meeting(edge.bounds()).filter(|&(j, _)| j > i) {
            for point in contour.own_crossings(i, j) {
                let slip = if along(j, point) - along(i, point) < length / 2.0 {
                    Slip {
                        from: i,
                        to: j,
                        point,
                    }
                } else {
                    Slip {
                        from: j,
                        to: i + edges.len(),
                        point,
                    }
                };
                let lobe = slip.lobe(edges);
                if lobe.length() > longest && !lobe.is_hair() {
                    return Err(point);
                }
                slips.push(slip);
            }
        }
    }
    Ok(slips)
}

impl Slip {
    /// `edges` are those of the whole contour.
    fn lobe(&self, edges: &[Edge]) -> Contour {
        let first = edges[self.from];
        let last = edges[self.to % edges.len()];
        let mut own = vec![first.between(self.point, first.end)];
        own.extend((self.from + 1..self.to).map(|i| edges[i % edges.len()]));
        own.push(last.between(last.start, self.point));
        Contour::from_edges(&own)
    }
}
