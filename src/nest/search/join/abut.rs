//! Slides the parts of a layout until their straight edges lie exactly the gap apart, so that they can
//! share a cut.

use super::facing::{ABUTTING, Facing};
use super::seams::shareable;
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

/// A part where it lies.
struct Body {
    shape: Shape,
    indexed: IndexedShape,
    /// With the part on their left.
    lines: Vec<Edge>,
}

/// A sheet after sliding, and the length that its parts then share.
struct Slid {
    sheet: Sheet,
    shared: f64,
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

/// The same sheets, verified, with as many edges shared as sliding gives. Pinned pieces stay.
pub fn abut(problem: &Problem, layout: &Layout, budget: &Budget) -> Result<Layout> {
    let items = problem.index();
    let tolerance = problem.tolerance();
    let sheets = crate::parallel::map(&layout.sheets, budget.thread_count(), |sheet: &Sheet| {
        let obstacles = problem.indexed_obstacles(sheet);
        let slid = |pulls: &[f64]| {
            let body = |at: &Placement| Body::new(items[at].shape.transformed(&at.transform()));
            let bodies: Vec<_> = sheet.placements.iter().map(body).collect();
            let bounds = || bodies.iter().map(|body| body.indexed.bounds());
            let mut table = Table {
                problem,
                tolerance,
                boxes: BoxIndex::new(bounds()),
                usable: Rect {
                    x1: union_of(bounds()).x1,
                    ..sheet.bounds().inset(-problem.margin)
                },
                bodies,
                obstacles: &obstacles,
            };
            let mut sheet = sheet.clone();
            for &pull in pulls {
                table.settle(pull, &mut sheet);
            }
            Slid {
                shared: table.shared(),
                sheet,
            }
        };
        // A row that touches cannot move a part at a time, unless the parts first gather in one corner.
        let gathered = slid(&[GATHERING_PULL, SETTLING_PULL]);
        let in_place = slid(&[SETTLING_PULL]);
        if gathered.shared > in_place.shared {
            gathered.sheet
        } else {
            in_place.sheet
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

    /// Whether the start or the middle of one of its lines lies in `other` after a slide.
    fn pokes_into(&self, other: &Self, slide: Vec2) -> bool {
        let mut points = self
            .lines
            .iter()
            .flat_map(|line| [line.start, line.midpoint()]);
        points.any(|point| other.indexed.encloses(point + slide))
    }
}

impl Table<'_> {
    /// Slides the parts until they are at rest. A millimetre towards the origin is worth `pull` of shared edge.
    fn settle(&mut self, pull: f64, sheet: &mut Sheet) {
        for _ in 0..MOST_ROUNDS {
            if !self.round(pull, sheet) {
                break;
            }
        }
    }

    /// Whether any part has moved.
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
        facings.retain(|facing| facing.apart() <= reach);
        facings.sort_by(|a, b| a.apart().total_cmp(&b.apart()));
        facings.truncate(MOST_FACINGS);
        facings
    }

    /// The best slide for which there is room, and the part after it.
    fn best_slide(&self, i: usize, pull: f64) -> Option<(Vec2, Body)> {
        let slides = self.gainful_slides(i, pull).into_iter();
        let likely = slides.filter(|&slide| self.seems_clear(i, slide));
        likely.take(MOST_TRIES).find_map(|slide| {
            let moved = Body::new(self.bodies[i].shape.transformed(&Transform::shift(slide)));
            self.is_clear(i, slide, &moved).then_some((slide, moved))
        })
    }

    /// Those that keep the part on the sheet and are worth more than its present place, the best first.
    fn gainful_slides(&self, i: usize, pull: f64) -> Vec<Vec2> {
        let bounds = self.bodies[i].indexed.bounds();
        let reach = REACH * bounds.size().max_side() + self.problem.gap;
        let facings = self.facings(i, reach);
        let worth = |slide: Vec2| {
            let shared: f64 = facings.iter().map(|facing| facing.shared(slide)).sum();
            shared - pull * (slide.x + slide.y)
        };
        let present = worth(Vec2::ZERO);
        let usable = self.usable.inflate(1e-9, 1e-9);
        let mut slides: Vec<_> = facings
            .iter()
            .flat_map(|facing| facing.slides(&facings))
            .filter(|&slide| norm(slide) <= reach && usable.contains_rect(bounds + slide))
            .map(|slide| (worth(slide), slide))
            .filter(|(worth, _)| *worth > present + 1e-3)
            .collect();
        slides.sort_by(|a, b| b.0.total_cmp(&a.0));
        slides.dedup_by(|a, b| norm(a.1 - b.1) < 1e-9);
        slides.into_iter().map(|(_, slide)| slide).collect()
    }

    /// The other parts whose boxes come within the gap of a part's after a slide.
    fn near(&self, i: usize, slide: Vec2) -> impl Iterator<Item = &Body> {
        let gap = self.problem.gap;
        let area = (self.bodies[i].indexed.bounds() + slide).inflate(gap, gap);
        let others = self.boxes.meeting(area).filter(move |&other| other != i);
        others.map(|other| &self.bodies[other])
    }

    /// A quick test, by which most slides are seen to fail.
    fn seems_clear(&self, i: usize, slide: Vec2) -> bool {
        let body = &self.bodies[i];
        self.near(i, slide)
            .all(|other| !body.pokes_into(other, slide) && !other.pokes_into(body, -slide))
    }

    /// It leaves a little of the tolerance to rounding, as the layout is verified afterwards.
    fn is_clear(&self, i: usize, slide: Vec2, moved: &Body) -> bool {
        let keeps = |room: f64, other: &IndexedShape| {
            moved
                .indexed
                .keeps_clear_of(other, room, 0.9 * self.tolerance)
        };
        self.near(i, slide)
            .all(|other| keeps(self.problem.gap, &other.indexed))
            && self
                .obstacles
                .iter()
                .all(|(obstacle, room)| keeps(*room, obstacle))
    }
}
