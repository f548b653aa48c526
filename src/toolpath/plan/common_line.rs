//! Leaves out of an outline or a hole what its neighbours' cuts have done already.

use crate::geometry::{BoxIndex, Chain, Edge, Point, Vec2};
use crate::model::OutlineRun;
use crate::toolpath::emit::shared::path_of;

/// Cuts that are this near to each other, in millimetres, are the same.
const SAME_LINE: f64 = 0.004;
/// What is left of an edge is not worth a pierce if it is shorter than this, in millimetres.
const SHORTEST_RUN: f64 = 0.015;

/// The straight cuts so far.
pub struct Kerfs {
    lines: Vec<Edge>,
    boxes: BoxIndex,
    width: f64,
}

impl Kerfs {
    pub fn new(width: f64) -> Self {
        Self {
            lines: Vec::new(),
            boxes: BoxIndex::new([]),
            width,
        }
    }

    pub fn add(&mut self, edges: impl Iterator<Item = Edge>) {
        for line in edges.filter(|edge| !edge.is_arc() && edge.length() > SAME_LINE) {
            self.boxes.insert(self.lines.len(), line.bounds());
            self.lines.push(line);
        }
    }

    /// The stretches of a closed path that are still to be cut, or `None` if that is all of it. Each starts
    /// and ends in a kerf.
    pub fn runs(&self, ring: &Chain) -> Option<Vec<OutlineRun>> {
        let mut covered: Vec<(f64, f64)> = Vec::new();
        let mut walked = 0.0;
        for edge in &ring.0 {
            covered.extend(
                self.cover_of(edge)
                    .map(|(from, to)| (walked + from, walked + to)),
            );
            walked += edge.length();
        }
        covered.sort_by(|a, b| a.0.total_cmp(&b.0));
        covered.dedup_by(|next, last| {
            let joins = next.0 < last.1 + SHORTEST_RUN;
            last.1 = if joins { last.1.max(next.1) } else { last.1 };
            joins
        });
        // It is better to pass through a short stretch again than to pierce after it.
        covered.retain(|&(from, to)| to - from > 2.0 * self.width);
        let first = covered.first()?.0;
        let ends = covered
            .iter()
            .skip(1)
            .map(|next| next.0)
            .chain([first + walked]);
        let gaps = covered.iter().zip(ends).map(|(cover, end)| (cover.1, end));
        Some(
            gaps.filter(|(from, to)| to - from >= SHORTEST_RUN)
                .map(|(from, to)| OutlineRun {
                    from,
                    to,
                    backwards: false,
                })
                .collect(),
        )
    }

    /// From where to where along a straight edge earlier cuts have run.
    fn cover_of(&self, edge: &Edge) -> impl Iterator<Item = (f64, f64)> {
        let length = edge.length();
        let area = edge.bounds().inflate(SAME_LINE, SAME_LINE);
        self.boxes
            .meeting(area)
            .filter(|_| !edge.is_arc())
            .filter_map(move |i| {
                let line = &self.lines[i];
                let [a, b] = [line.start, line.end]
                    .map(|end| (edge.progress(end) / length).clamp(0.0, length));
                let is_on =
                    |along: f64| line.distance_to(edge.point_at(along / length)) < SAME_LINE;
                (a != b && is_on(a) && is_on(b)).then_some((a.min(b), a.max(b)))
            })
    }
}

/// Orders the runs of `ring` so that the last one ends where the plate beyond it `is_firm`. If none does,
/// one is cut from both ends, to meet at such a place.
pub fn ending_firmly(
    mut runs: Vec<OutlineRun>,
    ring: &Chain,
    kerf: f64,
    is_firm: impl Fn(Point, Vec2) -> bool,
) -> Vec<OutlineRun> {
    let paths: Vec<_> = runs.iter().map(|run| path_of(run, ring)).collect();
    // The turns at corners are shorter than a kerf, and do not count.
    let counts = |edge: &Edge| edge.length() > kerf;
    let holds_at =
        |edge: &Edge, at: Point| counts(edge) && is_firm(at, edge.direction_at(at).turn_90());
    // The plate is tried a little before the end, clear of the kerfs that meet at the corner.
    let short_of_end = 4.0 * kerf + 2.0;
    let holds_near_end = |edge: &Edge| {
        holds_at(
            edge,
            edge.point_at(1.0 - (short_of_end / edge.length()).min(0.5)),
        )
    };
    let ends_firmly = |path: &Chain| {
        path.0
            .iter()
            .rfind(|edge| counts(edge))
            .is_some_and(holds_near_end)
    };
    if let Some(last) = paths.iter().rposition(ends_firmly) {
        runs.rotate_left(last + 1);
        return runs;
    }
    let meeting = |Chain(edges): &Chain| {
        let at_corner = edges.iter().rposition(holds_near_end).map(|i| (i, 1.0));
        let in_middle = || {
            edges
                .iter()
                .rposition(|edge| holds_at(edge, edge.midpoint()))
        };
        let (i, share) = at_corner.or_else(|| Some((in_middle()?, 0.5)))?;
        Some(edges[..i].iter().map(Edge::length).sum::<f64>() + share * edges[i].length())
    };
    let mut meetings = paths
        .iter()
        .enumerate()
        .filter_map(|(i, path)| Some((i, meeting(path)?)));
    if let Some((last, along)) = meetings.next() {
        let run = runs.remove(last);
        let middle = run.from + along;
        runs.push(OutlineRun {
            from: middle,
            backwards: true,
            ..run
        });
        runs.push(OutlineRun { to: middle, ..run });
        runs.retain(|run| !path_of(run, ring).0.is_empty());
    }
    runs
}
