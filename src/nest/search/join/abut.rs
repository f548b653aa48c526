//! Slides the parts of a layout until their straight edges lie exactly the gap apart, so that they can
//! share a cut.

use super::seams::{PARALLEL, shareable};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::geometry::{
    BoxIndex, Contour, Edge, IndexedShape, Rect, Shape, Transform, Vec2, norm, union_of,
};
use crate::model::{Layout, Placement, Sheet};
use crate::nest::budget::Budget;
use crate::nest::problem::Problem;
use crate::nest::problem::verify::verify;

/// A part slides at most this share of its own length.
const REACH: f64 = 0.5;
/// How many slides of a part are tested for room, and how often each part is visited.
const MOST_TRIES: usize = 24;
const MOST_ROUNDS: usize = 8;
/// A millimetre towards the origin is worth this much shared edge while the parts gather, and this much afterwards.
const GATHERING_PULL: f64 = 100.0;
const SETTLING_PULL: f64 = 0.01;
/// Edges are the gap apart to within this.
const ABUTTING: f64 = 1e-5;

/// A part where it lies.
struct Body {
    shape: Shape,
    indexed: IndexedShape,
    /// With the part on their left.
    lines: Vec<Edge>,
}

/// A line of the part that is being moved, and one of a neighbour or the margin that faces it.
#[derive(Clone, Copy)]
struct Facing {
    /// Out of the part.
    normal: Vec2,
    /// How far the part must move that way.
    distance: f64,
    /// Where each lies along the lines.
    own: [f64; 2],
    other: [f64; 2],
    is_margin: bool,
}

struct Table<'a> {
    problem: &'a Problem,
    tolerance: f64,
    bodies: Vec<Body>,
    boxes: BoxIndex,
    /// Each with the room to keep from it.
    obstacles: &'a [(IndexedShape, f64)],
    /// Inside the margin, and no longer than the nest is.
    usable: Rect,
}

pub fn abut(problem: &Problem, layout: &Layout, budget: &Budget) -> Result<Layout> {
    let items = problem.index();
    let tolerance = problem.tolerance();
    let sheets = crate::parallel::map(&layout.sheets, budget.thread_count(), |sheet: &Sheet| {
        let obstacles = problem.indexed_obstacles(sheet);
        let slid = |pulls: &[f64]| {
            let body = |at: &Placement| Body::new(items[at].shape.transformed(&at.transform()));
            let bodies: Vec<_> = sheet.placements.iter().map(body).collect();
            let bounds = || bodies.iter().map(|body| body.indexed.bounds());
            let usable = Rect {
                x1: union_of(bounds()).x1,
                ..sheet.bounds().inset(-problem.margin)
            };
            let mut table = Table {
                problem,
                tolerance,
                boxes: BoxIndex::new(bounds()),
                bodies,
                obstacles: &obstacles,
                usable,
            };
            let mut sheet = sheet.clone();
            for &pull in pulls {
                (0..MOST_ROUNDS).any(|_| !table.round(pull, &mut sheet));
            }
            (table.shared(), sheet)
        };
        // A row that touches cannot move a part at a time, unless the parts first gather in one corner.
        let gathered = slid(&[GATHERING_PULL, SETTLING_PULL]);
        let in_place = slid(&[SETTLING_PULL]);
        if gathered.0 > in_place.0 {
            gathered.1
        } else {
            in_place.1
        }
    });
    let abutted = Layout::new(sheets);
    verify(problem, &abutted)
        .map_err(|fault| Error::failed_check(text!("bringing edges together failed: {}", fault)))?;
    Ok(abutted)
}

impl Body {
    fn new(shape: Shape) -> Self {
        Self {
            indexed: IndexedShape::new(&shape),
            lines: shareable(&shape),
            shape,
        }
    }
}

impl Facing {
    fn new(own: &Edge, other: &Edge, gap: f64, is_margin: bool) -> Option<Self> {
        let way = own.start_direction();
        let back = other.start_direction();
        let along = |edge: &Edge| [edge.start, edge.end].map(|end| end.to_vec2().dot(way));
        let normal = -way.turn_90();
        (norm(way + back) < PARALLEL).then(|| Self {
            normal,
            distance: normal.dot(other.start - own.start) - gap,
            own: along(own),
            other: along(&other.reversed()),
            is_margin,
        })
    }

    /// The length that they share after a slide.
    fn shared(&self, slide: Vec2) -> f64 {
        let along = slide.dot(self.normal.turn_90());
        let overlap =
            (self.own[1] + along).min(self.other[1]) - (self.own[0] + along).max(self.other[0]);
        if self.is_margin || (slide.dot(self.normal) - self.distance).abs() > ABUTTING {
            0.0
        } else {
            overlap.max(0.0)
        }
    }

    /// Those that close it: straight across, with either pair of ends level, and with each of `others` closed too.
    fn slides(&self, others: &[Self]) -> impl Iterator<Item = Vec2> {
        let across = self.normal * self.distance;
        let way = self.normal.turn_90();
        let corners = others
            .iter()
            .filter(move |other| other.normal.dot(way).abs() > 0.1);
        let corners = corners
            .map(move |other| (other.distance - other.normal.dot(across)) / other.normal.dot(way));
        [
            0.0,
            self.other[0] - self.own[0],
            self.other[1] - self.own[1],
        ]
        .into_iter()
        .chain(corners)
        .map(move |along| across + way * along)
    }
}

impl Table<'_> {
    /// Whether any part has moved. A millimetre towards the origin is worth `pull` of shared edge.
    fn round(&mut self, pull: f64, sheet: &mut Sheet) -> bool {
        let mut order: Vec<_> = (0..self.bodies.len()).collect();
        let from_origin = |i: usize| {
            self.bodies[i]
                .indexed
                .bounds()
                .origin()
                .to_vec2()
                .dot(Vec2::new(1.0, 1.0))
        };
        order.sort_by(|&a, &b| from_origin(a).total_cmp(&from_origin(b)));
        let mut has_moved = false;
        order.retain(|&i| !sheet.placements[i].pinned);
        for i in order {
            let Some((slide, body)) = self.best_slide(i, pull) else {
                continue;
            };
            self.boxes.remove(i, self.bodies[i].indexed.bounds());
            self.boxes.insert(i, body.indexed.bounds());
            self.bodies[i] = body;
            sheet.placements[i].x += slide.x;
            sheet.placements[i].y += slide.y;
            has_moved = true;
        }
        has_moved
    }

    /// Each length counts for both its parts.
    fn shared(&self) -> f64 {
        let facings =
            (0..self.bodies.len()).flat_map(|i| self.facings(i, 2.0 * self.problem.gap + ABUTTING));
        facings.map(|facing| facing.shared(Vec2::ZERO)).sum()
    }

    fn facings(&self, i: usize, reach: f64) -> Vec<Facing> {
        const MOST_FACINGS: usize = 24;
        let body = &self.bodies[i];
        let walls = Contour::rectangle(self.usable).reversed();
        let neighbours = self
            .boxes
            .meeting(body.indexed.bounds().inflate(reach, reach))
            .filter(|&other| other != i);
        let lines = neighbours
            .flat_map(|other| &self.bodies[other].lines)
            .map(|line| (line, self.problem.gap, false));
        let lines = lines.chain(walls.edges().iter().map(|wall| (wall, 0.0, true)));
        let mut facings: Vec<_> = lines
            .flat_map(|(other, gap, is_margin)| {
                body.lines
                    .iter()
                    .filter_map(move |own| Facing::new(own, other, gap, is_margin))
            })
            .collect();
        let apart = |facing: &Facing| {
            facing.distance.abs()
                + (facing.other[0] - facing.own[1])
                    .max(facing.own[0] - facing.other[1])
                    .max(0.0)
        };
        facings.retain(|facing| apart(facing) <= reach);
        facings.sort_by(|a, b| apart(a).total_cmp(&apart(b)));
        facings.truncate(MOST_FACINGS);
        facings
    }

    fn best_slide(&self, i: usize, pull: f64) -> Option<(Vec2, Body)> {
        let body = &self.bodies[i];
        let bounds = body.indexed.bounds();
        let gap = self.problem.gap;
        let reach = REACH * bounds.size().max_side() + gap;
        let facings = self.facings(i, reach);
        let worth = |slide: Vec2| {
            facings
                .iter()
                .map(|facing| facing.shared(slide))
                .sum::<f64>()
                - pull * (slide.x + slide.y)
        };
        let present = worth(Vec2::ZERO);
        let usable = self.usable.inflate(1e-9, 1e-9);
        let slides = facings.iter().flat_map(|facing| facing.slides(&facings));
        let slides =
            slides.filter(|&slide| norm(slide) <= reach && usable.contains_rect(bounds + slide));
        let mut slides: Vec<_> = slides
            .map(|slide| (worth(slide), slide))
            .filter(|(worth, _)| *worth > present + 1e-3)
            .collect();
        slides.sort_by(|a, b| b.0.total_cmp(&a.0));
        slides.dedup_by(|a, b| norm(a.1 - b.1) < 1e-9);
        let near = |slide: Vec2| {
            self.boxes
                .meeting((bounds + slide).inflate(gap, gap))
                .filter(|&other| other != i)
        };
        // Most slides are seen to fail by the ends of the lines alone.
        let seems_clear = |&slide: &Vec2| {
            near(slide).all(|other| {
                let own = &body.indexed;
                let other = &self.bodies[other];
                let ends = |lines: &'_ [Edge], shift: Vec2| -> Vec<_> {
                    lines
                        .iter()
                        .flat_map(|line| [line.start + shift, line.midpoint() + shift])
                        .collect()
                };
                !ends(&body.lines, slide)
                    .into_iter()
                    .any(|end| other.indexed.encloses(end))
                    && !ends(&other.lines, -slide)
                        .into_iter()
                        .any(|end| own.encloses(end))
            })
        };
        slides
            .into_iter()
            .map(|(_, slide)| slide)
            .filter(seems_clear)
            .take(MOST_TRIES)
            .find_map(|slide| {
                let moved = Body::new(body.shape.transformed(&Transform::shift(slide)));
                let is_clear = near(slide).all(|other| {
                    moved.indexed.keeps_clear_of(
                        &self.bodies[other].indexed,
                        gap,
                        0.9 * self.tolerance,
                    )
                });
                let is_on_sheet = || {
                    self.obstacles.iter().all(|(obstacle, room)| {
                        moved
                            .indexed
                            .keeps_clear_of(obstacle, *room, 0.9 * self.tolerance)
                    })
                };
                (is_clear && is_on_sheet()).then_some((slide, moved))
            })
    }
}
