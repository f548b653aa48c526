//! The area that a clip or a mask lets show, and what is left of shapes and lines within it.

use crate::geometry::welding::{Coat, HAIRLINE, Traced, Tracing, after_coats, weldable};
use crate::geometry::{Contour, Edge, EdgeIndex, FillRule, Rect, Region};

/// One of the shapes that a clip is made of.
pub struct Stencil {
    pub contours: Vec<Contour>,
    pub rule: FillRule,
    /// Whether it hides again what earlier ones let show.
    pub hides: bool,
}

pub struct Clip {
    region: Region,
    contours: Vec<Contour>,
    index: EdgeIndex,
}

/// How much of something shows.
#[derive(PartialEq, Eq)]
pub enum Showing {
    All,
    Nothing,
    /// Its box is crossed by the clip's edge.
    PerhapsSome,
}

impl Clip {
    pub fn new(stencils: &[Stencil]) -> Self {
        let coat = |stencil: &Stencil| Coat {
            region: weldable(&stencil.contours, stencil.rule),
            is_blank: stencil.hides,
        };
        let region = after_coats(stencils.iter().map(coat).collect());
        let tracing = Tracing::new(stencils.iter().flat_map(|own| &own.contours));
        let contours = contours_of(&region, &tracing);
        let edges = contours.iter().flat_map(Contour::edges);
        Self {
            index: EdgeIndex::new(edges.copied()),
            region,
            contours,
        }
    }

    pub fn edge_count(&self) -> usize {
        self.index.edges().len()
    }

    /// What only touches the clip's edge from within shows whole.
    pub fn showing(&self, bounds: Rect) -> Showing {
        let inset = |side: f64| -HAIRLINE.min(side / 2.0);
        let core = bounds.inflate(inset(bounds.width()), inset(bounds.height()));
        if self.index.meeting(core).next().is_some() {
            Showing::PerhapsSome
        } else if self.index.encloses(core.center()) {
            Showing::All
        } else {
            Showing::Nothing
        }
    }

    /// The contours of what shows of an area, to be filled by either rule. `None` if all of it does.
    pub fn area(&self, contours: &[Contour], rule: FillRule) -> Option<Vec<Contour>> {
        /// In square millimetres. Less is lost by rounding alone.
        const SPECK: f64 = 1e-3;
        let whole = weldable(contours, rule);
        if whole.without(&self.region).area() <= SPECK {
            return None;
        }
        let tracing = Tracing::new(contours.iter().chain(&self.contours));
        Some(contours_of(&whole.within(&self.region), &tracing))
    }

    /// The stretches of lines that show. `None` if all of them do.
    pub fn lines(&self, lines: &[Vec<Edge>]) -> Option<Vec<Vec<Edge>>> {
        let shows = |piece: &Edge| {
            let middle = piece.midpoint();
            self.index.encloses(middle) || self.index.distance_to(middle, HAIRLINE) < HAIRLINE
        };
        let mut stretches: Vec<Vec<Edge>> = Vec::new();
        let mut is_whole = true;
        let pieces = lines
            .iter()
            .flatten()
            .flat_map(|edge| self.index.split(edge));
        for piece in pieces.filter(|piece| piece.start != piece.end) {
            match stretches.last_mut() {
                _ if !shows(&piece) => is_whole = false,
                Some(edges) if edges[edges.len() - 1].end == piece.start => edges.push(piece),
                _ => stretches.push(vec![piece]),
            }
        }
        (!is_whole).then_some(stretches)
    }
}

fn contours_of(region: &Region, tracing: &Tracing) -> Vec<Contour> {
    Traced::contours_of(&tracing.shapes(region))
}
