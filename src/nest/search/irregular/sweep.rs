//! Finds the leftmost free position of one pose on one sheet, exactly.
//!
//! That position lies on a side of the sheet or on the no-fit polygon of a placed piece. The sweep
//! keeps those edges in a heap by their left ends, and trims the front one until its left end is
//! free. Pieces are only ever added, so what has been trimmed need never be looked at again.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::occupancy::Occupancy;
use crate::geometry::{Contour, Edge, Point, Rect, Vec2, boxes_meet, crossings, norm};
use crate::nest::engine::field::Fields;
use crate::nest::engine::measures::clamp;

/// "Leftmost" is measured along this direction, whose slight tilt sends ties to the bottom.
pub const ALONG: Vec2 = Vec2::new(1.0, 1e-4);

pub struct Sweep {
    pose: u32,
    /// Where the pose's origin keeps the part on the sheet, and that rectangle's sides.
    fit: Rect,
    sides: Contour,
    heap: BinaryHeap<Queued>,
    /// How many of the sheet's pieces the heap knows of.
    seen: usize,
    /// The piece that last covered an edge, which is likely to cover the next.
    suspect: Option<usize>,
}

struct Queued {
    key: f64,
    what: Candidate,
}

enum Candidate {
    /// A piece whose no-fit polygon has not been needed yet.
    Around(usize),
    /// An edge that runs along [`ALONG`].
    Stretch(Edge),
}

impl Sweep {
    pub fn new(pose: u32, fit: Rect) -> Self {
        let mut sweep = Self {
            pose,
            fit,
            sides: Contour::rectangle(fit),
            heap: BinaryHeap::new(),
            seen: 0,
            suspect: None,
        };
        for (from, to) in [
            ((fit.x0, fit.y0), (fit.x0, fit.y1)),
            ((fit.x0, fit.y0), (fit.x1, fit.y0)),
            ((fit.x0, fit.y1), (fit.x1, fit.y1)),
        ] {
            sweep.push(Edge::line(from.into(), to.into()));
        }
        sweep
    }

    /// The leftmost free position, if there is one before `limit` along [`ALONG`].
    pub fn leftmost(
        &mut self,
        sheet: &Occupancy,
        limit: f64,
        fields: &mut Fields,
    ) -> Option<Point> {
        let own = fields.catalogue.pose(self.pose).reach;
        for (i, piece) in sheet.pieces.iter().enumerate().skip(self.seen) {
            let reach = piece.reach(fields.catalogue);
            self.heap.push(Queued {
                key: Vec2::new(reach.x0 - own.x1, reach.y0 - own.y1).dot(ALONG),
                what: Candidate::Around(i),
            });
        }
        self.seen = sheet.pieces.len();
        while self.heap.peek()?.key < limit {
            fields.work += 230;
            match self.heap.pop()?.what {
                Candidate::Around(i) => self.unpack(sheet, i, fields),
                Candidate::Stretch(edge) => {
                    let Some(trimmed) = self.trim(&edge, sheet, fields) else {
                        continue;
                    };
                    self.push(trimmed);
                    if trimmed.start == edge.start {
                        return Some(clamp(edge.start, self.fit));
                    }
                }
            }
        }
        None
    }

    /// The left end of every edge that has a free stretch.
    pub fn corners(&mut self, sheet: &Occupancy, fields: &mut Fields) -> Vec<Point> {
        let mut corners = Vec::new();
        let mut free = Vec::new();
        while let Some(corner) = self.leftmost(sheet, f64::INFINITY, fields) {
            corners.push(corner);
            free.extend(self.heap.pop());
        }
        self.heap.extend(free);
        corners.dedup();
        corners
    }

    fn push(&mut self, edge: Edge) {
        let edge = if edge.chord().dot(ALONG) < 0.0 {
            edge.reversed()
        } else {
            edge
        };
        self.heap.push(Queued {
            key: edge.start.to_vec2().dot(ALONG),
            what: Candidate::Stretch(edge),
        });
    }

    fn unpack(&mut self, sheet: &Occupancy, piece: usize, fields: &mut Fields) {
        let piece = sheet.pieces[piece];
        let slack = fields.catalogue.slack;
        let pair = fields.pair(piece.pose, self.pose);
        let inside = self.fit.inflate(slack, slack);
        let along = ALONG / norm(ALONG);
        for border in pair.field.borders() {
            let edge = pair.frame.edge(&border.edge).translated(piece.at.to_vec2());
            match edge.apex(along).or_else(|| edge.apex(-along)) {
                _ if !boxes_meet(&edge.bounds(), &inside) => {}
                Some(apex) => [edge.between(edge.start, apex), edge.between(apex, edge.end)]
                    .into_iter()
                    .for_each(|half| self.push(half)),
                None => self.push(edge),
            }
        }
    }

    /// `edge` itself if its start is free. Otherwise what is left of it once it leaves one
    /// obstacle, if it does.
    fn trim(&mut self, edge: &Edge, sheet: &Occupancy, fields: &mut Fields) -> Option<Edge> {
        let start = edge.start;
        let slack = fields.catalogue.slack;
        let off_sheet = (self.fit.x0 - start.x)
            .max(start.x - self.fit.x1)
            .max(self.fit.y0 - start.y)
            .max(start.y - self.fit.y1);
        if off_sheet > slack / 2.0 {
            return next_meeting(edge, self.sides.edges().iter(), slack)
                .map(|point| edge.between(point, edge.end));
        }
        let area = fields.catalogue.pose(self.pose).reach + start.to_vec2();
        for i in self.suspect.into_iter().chain(sheet.meeting(area)) {
            let piece = sheet.pieces[i];
            fields.work += 25;
            let pair = fields.pair(piece.pose, self.pose);
            let depth = pair.exit(start - piece.at).map_or(0.0, norm);
            if depth > slack / 2.0 {
                self.suspect = Some(i);
                if depth > norm(edge.chord()) + slack {
                    return None;
                }
                let local = pair
                    .frame
                    .inverse()
                    .edge(&edge.translated(-piece.at.to_vec2()));
                let point = next_meeting(
                    &local,
                    pair.field.borders().iter().map(|border| &border.edge),
                    slack,
                )?;
                let point = edge.nearest(piece.at + pair.frame.vector(point.to_vec2()));
                return (edge.progress(point) > 0.0).then(|| edge.between(point, edge.end));
            }
        }
        Some(*edge)
    }
}

/// The first point after its start where `edge` crosses one of `others` or passes a start of one.
fn next_meeting<'a>(
    edge: &Edge,
    others: impl Iterator<Item = &'a Edge>,
    slack: f64,
) -> Option<Point> {
    let near = slack / 10.0;
    let bounds = edge.bounds().inflate(near, near);
    let mut best: Option<Point> = None;
    for other in others.filter(|other| {
        other.is_arc() || boxes_meet(&Rect::from_points(other.start, other.end), &bounds)
    }) {
        let passed = [edge.nearest(other.start), edge.end]
            .into_iter()
            .filter(|&point| other.distance_to(point) <= near);
        for point in crossings(edge, other)
            .chain(passed)
            .filter(|&point| norm(point - edge.start) > near)
        {
            best = best
                .filter(|&best| edge.progress(best) <= edge.progress(point))
                .or(Some(point));
        }
    }
    best
}

impl Ord for Queued {
    /// Reversed, so that the heap gives the least key first.
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.total_cmp(&self.key)
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Queued {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Queued {}
