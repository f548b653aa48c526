//! The painted paths of a picture, in the order in which they cover each other.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use crate::drawing::curve::{Curve, paths};
use crate::drawing::style::Style;
use crate::geometry::{BoxIndex, Contour, EdgeIndex, FillRule, Point};

/// Each coat is one path, of one or more contours. Both are known by their numbers.
pub struct Coats {
    pub contours: Vec<Contour>,
    /// For each contour, its coat.
    pub owners: Vec<usize>,
    styles: Vec<Rc<Style>>,
    ranges: Vec<Range<usize>>,
    boxes: BoxIndex,
    /// For each contour: its edges, and whether it runs anticlockwise.
    indexes: Vec<OnceCell<(EdgeIndex, bool)>>,
}

impl Coats {
    pub fn new(curves: Vec<Curve>) -> Self {
        let mut contours = Vec::new();
        let mut owners = Vec::new();
        let mut styles = Vec::new();
        let mut ranges = Vec::new();
        for (coat, path) in paths(curves).into_iter().enumerate() {
            ranges.push(contours.len()..contours.len() + path.len());
            styles.push(path[0].style.clone());
            contours.extend(path.iter().map(Curve::contour));
            owners.resize(contours.len(), coat);
        }
        Self {
            boxes: BoxIndex::new(contours.iter().map(Contour::bounds)),
            indexes: contours.iter().map(|_| OnceCell::new()).collect(),
            contours,
            owners,
            styles,
            ranges,
        }
    }

    pub fn len(&self) -> usize {
        self.styles.len()
    }

    pub fn is_empty(&self) -> bool {
        self.styles.is_empty()
    }

    pub fn style(&self, coat: usize) -> &Rc<Style> {
        &self.styles[coat]
    }

    pub fn rule(&self, coat: usize) -> FillRule {
        self.styles[coat].paint.rule()
    }

    /// The numbers of its contours.
    pub fn range(&self, coat: usize) -> Range<usize> {
        self.ranges[coat].clone()
    }

    /// The contour as it was drawn.
    pub fn curve(&self, contour: usize) -> Curve {
        Curve::round(&self.contours[contour], &self.styles[self.owners[contour]])
    }

    pub fn index(&self, contour: usize) -> &EdgeIndex {
        &self.indexed(contour).0
    }

    /// Those that cover `point`, the lowest first.
    pub fn covering(&self, point: Point) -> Vec<usize> {
        let mut turns = BTreeMap::<usize, i32>::new();
        for contour in self.boxes.near(point, 0.0) {
            let (index, is_anticlockwise) = self.indexed(contour);
            if index.encloses(point) {
                *turns.entry(self.owners[contour]).or_default() +=
                    if *is_anticlockwise { 1 } else { -1 };
            }
        }
        turns.retain(|&coat, turns| self.rule(coat).covers(*turns));
        turns.into_keys().collect()
    }

    pub fn topmost_at(&self, point: Point) -> Option<&Style> {
        self.covering(point).last().map(|&coat| &*self.styles[coat])
    }

    fn indexed(&self, contour: usize) -> &(EdgeIndex, bool) {
        self.indexes[contour].get_or_init(|| {
            let own = &self.contours[contour];
            (
                EdgeIndex::new(own.edges().iter().copied()),
                own.signed_area() > 0.0,
            )
        })
    }
}
