//! What is in the way on a sheet, and how far pieces can move among that.

use std::cell::OnceCell;

use super::unsound;
use crate::diagnostic::text;
use crate::error::Result;
use crate::geometry::{BoxIndex, IndexedShape, Point, Rect, Shape, Transform, Vec2};
use crate::model::{Placement, Sheet};
use crate::nest::problem::ItemIndex;
use crate::nest::{Item, Problem};

/// A way out is looked for on so many rings, in so many directions on each.
const RINGS: u32 = 10;
const DIRECTIONS: u32 = 24;
/// The same along a line, where there are only two directions.
const STOPS: u32 = 60;
/// In millimetres. A slide is tested at steps of the room to keep, which nothing can slip through, but no finer than this.
const FINEST_STEP: f64 = 0.5;
/// A slide ends within this share of the tolerance of the room to keep.
const FINE: f64 = 1e-3;
const HALVINGS: u32 = 36;

/// A piece, a zone, or where a remnant has no plate.
struct Obstacle {
    shape: Shape,
    /// With the room round it.
    reach: Rect,
    room: f64,
    indexed: OnceCell<IndexedShape>,
}

impl Obstacle {
    fn indexed(&self) -> &IndexedShape {
        self.indexed.get_or_init(|| IndexedShape::new(&self.shape))
    }

    fn admits(&self, shape: &IndexedShape, tolerance: f64) -> bool {
        shape.keeps_clear_of(self.indexed(), self.room, tolerance)
    }
}

/// A sheet with the pieces that lie still on it.
pub struct Floor<'a> {
    items: ItemIndex<'a>,
    obstacles: Vec<Obstacle>,
    boxes: BoxIndex,
    /// Inside the margin.
    pub(super) usable: Rect,
    gap: f64,
    tolerance: f64,
}

fn shifted(shape: &Shape, by: Vec2) -> IndexedShape {
    IndexedShape::new(&shape.transformed(&Transform::shift(by)))
}

/// From where to where a box lies along `way`.
fn span(bounds: Rect, way: Vec2) -> [f64; 2] {
    let middle = way.dot(bounds.center().to_vec2());
    let half = f64::midpoint(way.x.abs() * bounds.width(), way.y.abs() * bounds.height());
    [middle - half, middle + half]
}

impl<'a> Floor<'a> {
    pub fn new(problem: &'a Problem, sheet: &Sheet) -> Result<Self> {
        let mut floor = Self {
            items: problem.index(),
            obstacles: Vec::new(),
            boxes: BoxIndex::new([]),
            usable: sheet.bounds().inset(-problem.margin),
            gap: problem.gap,
            tolerance: problem.tolerance(),
        };
        for shape in problem.obstacles(&sheet.form, sheet.bounds()) {
            floor.block(shape, problem.margin);
        }
        sheet.placements.iter().try_for_each(|at| floor.lay(at))?;
        Ok(floor)
    }

    pub(super) fn item(&self, at: &Placement) -> Result<&'a Item> {
        let item = self.items.get(at);
        item.ok_or_else(|| unsound(text!("{} is not a part of the job", &at.part)))
    }

    /// Where it lies.
    pub fn shape(&self, at: &Placement) -> Result<Shape> {
        Ok(self.item(at)?.shape.transformed(&at.transform()))
    }

    /// From now on, this piece is in the way.
    pub fn lay(&mut self, at: &Placement) -> Result<()> {
        self.shape(at).map(|shape| self.block(shape, self.gap))
    }

    fn block(&mut self, shape: Shape, room: f64) {
        let reach = shape.bounds().inset(room);
        self.boxes.insert(self.obstacles.len(), reach);
        self.obstacles.push(Obstacle {
            shape,
            reach,
            room,
            indexed: OnceCell::new(),
        });
    }

    fn near(&self, area: Rect) -> impl Iterator<Item = &Obstacle> {
        self.boxes.meeting(area).map(|index| &self.obstacles[index])
    }

    /// The box round each obstacle, and the room to keep from it.
    pub(super) fn blocks(&self) -> impl Iterator<Item = (Rect, f64)> {
        let block = |own: &Obstacle| (own.reach.inset(-own.room), own.room);
        self.obstacles.iter().map(block)
    }

    /// A quick test that rules out most places.
    pub(super) fn is_covered(&self, point: Point) -> bool {
        let mut near = self.near(Rect::from_points(point, point));
        near.any(|own| own.room > self.tolerance && own.indexed().encloses(point))
    }

    pub(super) fn has_room(&self, shape: &Shape, by: Vec2) -> bool {
        let bounds = shape.bounds() + by;
        if !self.usable.inset(self.tolerance).contains_rect(bounds) {
            return false;
        }
        let shape = shifted(shape, by);
        self.near(bounds)
            .all(|own| own.admits(&shape, self.tolerance))
    }

    /// About the shortest shift within `reach` that frees all the shapes. It may have to be `along` a line.
    pub fn way_out(&self, shapes: &[Shape], reach: f64, along: Option<Vec2>) -> Option<Vec2> {
        let is_free = |by: &Vec2| shapes.iter().all(|shape| self.has_room(shape, *by));
        let around = (0..DIRECTIONS).map(|i| {
            Vec2::from_angle(std::f64::consts::TAU * f64::from(i) / f64::from(DIRECTIONS))
        });
        let ways = along.map_or_else(|| around.collect(), |way| vec![way, -way]);
        let rings = along.map_or(RINGS, |_| STOPS);
        let ring = |ring: u32| {
            let radius = reach * f64::from(ring) / f64::from(rings);
            ways.iter().map(move |&way| way * radius)
        };
        let found = std::iter::once(Vec2::ZERO)
            .chain((1..=rings).flat_map(ring))
            .find(is_free)?;
        let closer = |by: Vec2, halvings: i32| {
            Some(by * (1.0 - 0.5_f64.powi(halvings)))
                .filter(is_free)
                .unwrap_or(by)
        };
        let halvings = if found == Vec2::ZERO { 0 } else { 12 };
        Some((1..halvings).fold(found, closer))
    }

    /// How far free shapes can slide together, until one just keeps its gap or the margin. `way` is a unit vector along an axis.
    pub fn travel(&self, shapes: &[Shape], way: Vec2) -> f64 {
        let front = |shape: &Shape| span(shape.bounds(), way)[1];
        let mut leading_first: Vec<_> = shapes.iter().collect();
        leading_first.sort_by(|a, b| front(b).total_cmp(&front(a)));
        let to_margin = leading_first
            .first()
            .map_or(0.0, |first| span(self.usable, way)[1] - front(first));
        let mut most = to_margin.max(0.0);
        for shape in leading_first {
            let bounds = shape.bounds();
            let mut ahead: Vec<_> = self.near(bounds.union(bounds + way * most)).collect();
            ahead.sort_by(|a, b| span(a.reach, way)[0].total_cmp(&span(b.reach, way)[0]));
            for obstacle in ahead {
                most = self.travel_to(obstacle, shape, way, most);
            }
        }
        most
    }

    /// The same for one shape and one obstacle, and no further than `most`.
    fn travel_to(&self, obstacle: &Obstacle, shape: &Shape, way: Vec2, most: f64) -> f64 {
        let [back, front] = span(shape.bounds(), way);
        let [near_side, far_side] = span(obstacle.reach, way);
        let is_clear = |at: f64, tolerance| obstacle.admits(&shifted(shape, way * at), tolerance);
        let end = most.min(far_side - back);
        let mut free = (near_side - front).max(0.0);
        let mut blocked = loop {
            if free >= end {
                return most;
            }
            let next = end.min(free + obstacle.room.max(FINEST_STEP));
            if !is_clear(next, self.tolerance) {
                break next;
            }
            free = next;
        };
        // A piece that has used up the tolerance already stays where it is.
        let fine = FINE * self.tolerance;
        if !is_clear(free, fine) {
            return free;
        }
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(free, blocked);
            if is_clear(middle, fine) {
                free = middle;
            } else {
                blocked = middle;
            }
        }
        (free - fine).max(0.0)
    }
}
