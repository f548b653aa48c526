//! Sorts loops into parts and holes by which lies inside which.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::drawing::curve::{Curve, Loop};
use crate::drawing::sifting::take_marked;
use crate::drawing::style::Style;
use crate::geometry::{BoxIndex, Contour, Edge, EdgeIndex, Point, Rect, Shape};

/// A point this far from a contour, in millimetres, is clearly on one side of it.
pub const CLEAR: f64 = crate::geometry::welding::HAIRLINE;

/// Loops that do not cross, each knowing the one around it. A loop inside an even number of
/// others is an outline, and any other is a hole.
pub struct Family {
    contours: Vec<Contour>,
    styles: Vec<Rc<Style>>,
    areas: Vec<f64>,
    boxes: BoxIndex,
    indexes: Vec<OnceCell<EdgeIndex>>,
    parents: Vec<Option<usize>>,
    roots: Vec<usize>,
    is_hole: Vec<bool>,
}

/// What a point lies on.
pub enum Ground {
    /// In the material of the part with this outline.
    Part(usize),
    Contour,
    Scrap,
}

impl Family {
    pub fn new(loops: Vec<Loop>) -> Self {
        Self::with_crossings(loops, &FxHashSet::default())
    }

    /// For loops that are still to be welded. Of two that cross, the lower number first, neither holds the other.
    pub fn with_crossings(loops: Vec<Loop>, crossing: &FxHashSet<[usize; 2]>) -> Self {
        let (contours, styles): (Vec<_>, _) = loops
            .into_iter()
            .map(|found| (found.contour, found.style))
            .unzip();
        let count = contours.len();
        let mut family = Self {
            areas: contours.iter().map(Contour::area).collect(),
            boxes: BoxIndex::new(contours.iter().map(Contour::bounds)),
            indexes: (0..count).map(|_| OnceCell::new()).collect(),
            parents: vec![None; count],
            roots: (0..count).collect(),
            is_hole: vec![false; count],
            contours,
            styles,
        };
        for child in family.outermost_first() {
            let start = family.contours[child].edges()[0].start;
            let parent = family.smallest_near(start, |i| {
                family.areas[i] > family.areas[child]
                    && !crossing.contains(&[i.min(child), i.max(child)])
                    && family.holds(i, child)
            });
            family.parents[child] = parent;
            family.roots[child] = parent.map_or(child, |parent| family.roots[parent]);
            family.is_hole[child] = parent.is_some_and(|parent| !family.is_hole[parent]);
        }
        family
    }

    /// Moves to `chains` each hole whose sides all cross the part from edge to edge, as the bend lines of
    /// a tray do. Cut out, it would leave the part in pieces.
    pub fn without_folds(self, chains: &mut Vec<Curve>) -> Self {
        let is_fold = |i: usize| {
            let Some(outline) = self.outline_of_hole(i) else {
                return false;
            };
            let is_on = |point: Point| self.index(outline).distance_to(point, CLEAR) < CLEAR;
            self.contours[i]
                .edges()
                .iter()
                .all(|edge| !edge.is_arc() && is_on(edge.start) && !is_on(edge.midpoint()))
        };
        let folds: Vec<_> = (0..self.contours.len()).map(is_fold).collect();
        let (family, folds) = self.part_with(&folds);
        for Loop { contour, style } in folds {
            chains.extend(contour.edges().iter().map(|&edge| Curve {
                edges: vec![edge],
                style: style.clone(),
            }));
        }
        family
    }

    /// The family of the loops that are not `chosen`, and the loops that are.
    pub fn part_with(self, chosen: &[bool]) -> (Self, Vec<Loop>) {
        if !chosen.contains(&true) {
            return (self, Vec::new());
        }
        let loops = self.contours.into_iter().zip(self.styles);
        let mut kept = loops
            .map(|(contour, style)| Loop { contour, style })
            .collect();
        let taken = take_marked(&mut kept, chosen);
        (Self::new(kept), taken)
    }

    /// How many loops there are. Each is known by its number below that.
    pub fn len(&self) -> usize {
        self.contours.len()
    }

    pub fn contour(&self, i: usize) -> &Contour {
        &self.contours[i]
    }

    pub fn style(&self, i: usize) -> &Rc<Style> {
        &self.styles[i]
    }

    /// The smallest loop around this one.
    pub fn parent(&self, i: usize) -> Option<usize> {
        self.parents[i]
    }

    /// The outermost loop around this one, or itself.
    pub fn root(&self, i: usize) -> usize {
        self.roots[i]
    }

    /// The outermost loops whose boxes meet `area`.
    pub fn roots_meeting(&self, area: Rect) -> impl Iterator<Item = usize> {
        self.boxes
            .meeting(area)
            .filter(|&i| self.parents[i].is_none())
    }

    /// For each loop, those that it is the parent of.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.len()];
        for (child, parent) in self.parents.iter().enumerate() {
            if let Some(parent) = *parent {
                children[parent].push(child);
            }
        }
        children
    }

    /// Every loop, each after its parent.
    pub fn outermost_first(&self) -> Vec<usize> {
        let mut loops: Vec<_> = (0..self.len()).collect();
        loops.sort_by(|&a, &b| self.areas[b].total_cmp(&self.areas[a]));
        loops
    }

    pub fn as_loop(&self, i: usize) -> Loop {
        Loop {
            contour: self.contours[i].clone(),
            style: self.styles[i].clone(),
        }
    }

    /// `None` if the loop is an outline itself.
    pub fn outline_of_hole(&self, i: usize) -> Option<usize> {
        self.parents[i].filter(|_| self.is_hole[i])
    }

    /// The loops that pass within `reach` of `point`.
    pub fn contours_near(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> {
        self.boxes
            .near(point, reach)
            .filter(move |&i| self.index(i).distance_to(point, reach) < reach)
    }

    pub fn ground_at(&self, point: Point) -> Ground {
        if self.is_on_a_contour(point) {
            return Ground::Contour;
        }
        let around = self.smallest_near(point, |i| self.index(i).encloses(point));
        around
            .filter(|&i| !self.is_hole[i])
            .map_or(Ground::Scrap, Ground::Part)
    }

    /// Whether `point` lies beside the parts or in a hole, and clear of every contour.
    pub fn is_scrap_at(&self, point: Point) -> bool {
        matches!(self.ground_at(point), Ground::Scrap)
    }

    /// Whether `point` lies in the material, and clear of every contour.
    pub fn is_part_at(&self, point: Point) -> bool {
        matches!(self.ground_at(point), Ground::Part(_))
    }

    /// `edge`, cut wherever it crosses a contour.
    pub fn split(&self, edge: &Edge) -> Vec<Edge> {
        let cut = |pieces: Vec<Edge>, i: usize| {
            pieces
                .iter()
                .flat_map(|piece| self.index(i).split(piece))
                .collect()
        };
        self.boxes.meeting(edge.bounds()).fold(vec![*edge], cut)
    }

    /// Whether `line` points at the centre of a round contour, starts in it or just outside, and is not
    /// much longer than that is wide.
    pub fn is_centre_mark(&self, line: &Edge) -> bool {
        // How far such a line may reach beyond the circle, in millimetres.
        const BEYOND: f64 = 8.0;
        // How far outside the circle it may start, in millimetres.
        const STANDS_OFF: f64 = 2.0;
        // A larger circle has a longer mark: this many radii from the centre, before `BEYOND` is added.
        const REACH_IN_RADII: f64 = 1.5;
        let marks = |contour: &Contour| {
            let Some((centre, radius)) = contour.as_circle_within(CLEAR) else {
                return false;
            };
            line.leftness(centre).abs() < CLEAR
                && line.distance_to(centre) <= radius + radius.min(STANDS_OFF)
                && line.start.distance(centre).max(line.end.distance(centre))
                    <= REACH_IN_RADII * radius + BEYOND
        };
        !line.is_arc()
            && self
                .boxes
                .meeting(line.bounds().inset(STANDS_OFF))
                .any(|i| marks(&self.contours[i]))
    }

    /// Each outline with its holes.
    pub fn members(&self) -> Vec<(usize, Vec<usize>)> {
        self.children()
            .into_iter()
            .enumerate()
            .filter(|&(i, _)| !self.is_hole[i])
            .collect()
    }

    pub fn shape(&self, outline: usize, holes: &[usize]) -> Shape {
        let holes = holes.iter().map(|&hole| self.contours[hole].clone());
        Shape::new(self.contours[outline].clone(), holes.collect())
    }

    pub fn outlines(&self) -> usize {
        self.is_hole.iter().filter(|is_hole| !**is_hole).count()
    }

    /// How many outlines lie wholly within `area`.
    pub fn outlines_within(&self, area: Rect) -> usize {
        self.boxes
            .meeting(area)
            .filter(|&i| !self.is_hole[i] && area.contains_rect(self.contours[i].bounds()))
            .count()
    }

    pub fn is_on_a_contour(&self, point: Point) -> bool {
        self.contours_near(point, CLEAR).next().is_some()
    }

    fn smallest_near(&self, point: Point, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let mut near: Vec<_> = self.boxes.near(point, CLEAR).collect();
        near.sort_by(|&a, &b| self.areas[a].total_cmp(&self.areas[b]));
        near.into_iter().find(|&i| wanted(i))
    }

    pub fn index(&self, i: usize) -> &EdgeIndex {
        self.indexes[i].get_or_init(|| EdgeIndex::new(self.contours[i].edges().iter().copied()))
    }

    /// The loops may touch, so the first point that is clear of the outer one decides.
    fn holds(&self, outer: usize, inner: usize) -> bool {
        let index = self.index(outer);
        let mut points = self.contours[inner]
            .edges()
            .iter()
            .flat_map(|edge| [edge.midpoint(), edge.start]);
        points
            .find(|&point| index.distance_to(point, CLEAR) >= CLEAR)
            .is_some_and(|point| index.encloses(point))
    }
}
