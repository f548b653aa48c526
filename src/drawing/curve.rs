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
