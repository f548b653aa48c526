//! Open and closed runs of lines and arcs, each with how it was drawn.

use std::rc::Rc;

use super::style::Style;
use crate::geometry::{Contour, Edge, Point, Rect, union_of};

/// A chain of edges.
#[derive(Clone, Debug)]
pub struct Curve {
    pub edges: Vec<Edge>,
    pub style: Rc<Style>,
}

impl Curve {
    /// Once round `contour`.
    pub fn round(contour: &Contour, style: &Rc<Style>) -> Self {
        Self {
            edges: contour.edges().to_vec(),
            style: style.clone(),
        }
    }

    pub fn in_style(self, style: &Rc<Style>) -> Self {
        Self {
            style: style.clone(),
            ..self
        }
    }

    pub fn start(&self) -> Point {
        self.edges[0].start
    }

    pub fn end(&self) -> Point {
        self.edges[self.edges.len() - 1].end
    }

    /// Its first edge turned round, and its last. Each runs out to one of its ends.
    pub fn outward_edges(&self) -> [Edge; 2] {
        [self.edges[0].reversed(), self.edges[self.edges.len() - 1]]
    }

    /// Whether it is more than one straight line.
    pub fn bends(&self) -> bool {
        self.edges.len() > 1 || self.edges[0].is_arc()
    }

    /// With its end moved onto its start.
    pub fn contour(&self) -> Contour {
        Contour::from_edges(&self.edges)
    }

    /// A point to know it by.
    pub fn middle(&self) -> Point {
        self.edges[self.edges.len() / 2].midpoint()
    }

    pub fn bounds(&self) -> Rect {
        union_of(self.edges.iter().map(Edge::bounds))
    }

    pub fn length(&self) -> f64 {
        self.edges.iter().map(Edge::length).sum()
    }
}

/// The starts and ends of `curves`. Those of curve `i` are at `2 * i` and `2 * i + 1`.
pub fn ends_of(curves: &[Curve]) -> Vec<Point> {
    let ends = |curve: &Curve| [curve.start(), curve.end()];
    curves.iter().flat_map(ends).collect()
}

/// The box around all of `curves`.
pub fn bounds_of<'a>(curves: impl IntoIterator<Item = &'a Curve>) -> Rect {
    union_of(curves.into_iter().map(Curve::bounds))
}

/// The subpaths of each painted area, and each run of lines in one style.
pub fn paths(curves: Vec<Curve>) -> Vec<Vec<Curve>> {
    let mut paths: Vec<Vec<Curve>> = Vec::new();
    for curve in curves {
        match paths.last_mut() {
            Some(path) if Rc::ptr_eq(&path[0].style, &curve.style) => path.push(curve),
            _ => paths.push(vec![curve]),
        }
    }
    paths
}

/// A closed contour and how it was drawn.
pub struct Loop {
    pub contour: Contour,
    pub style: Rc<Style>,
}

impl From<Loop> for Curve {
    fn from(Loop { contour, style }: Loop) -> Self {
        Self::round(&contour, &style)
    }
}
