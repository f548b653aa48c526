//! The sizes of paper, and of the borders that are drawn on it.

use crate::geometry::Rect;

/// The sides of ISO A and ANSI paper, in millimetres. Each size has two that follow each other.
const PAPER: [[f64; 6]; 2] = [
    [210.0, 297.0, 420.0, 594.0, 841.0, 1189.0],
    [215.9, 279.4, 431.8, 558.8, 863.6, 1117.6],
];
/// Half of what the usual borders lack of their paper's sides, in millimetres.
const USUAL_MARGINS: [(f64, f64); 5] = [
    (0.0, 0.0),
    (5.0, 5.0),
    (10.0, 10.0),
    (15.0, 10.0),
    (12.5, 5.0),
];
/// Sides within this many millimetres of a paper's are that size.
const PAPER_PLAY: f64 = 1.0;

/// The paper that a drawing may have been made for.
#[derive(Clone, Copy)]
pub struct Paper {
    /// What the drawing's lengths have been multiplied by.
    pub scale: f64,
}

impl Paper {
    /// Whether `bounds` are a sheet of it: as they are read, or as they were before they were scaled.
    pub fn is(self, bounds: Rect) -> bool {
        self.sizes(bounds).into_iter().any(is_paper)
    }

    /// Whether `bounds` are a sheet of it, or a usual border on one.
    pub fn fits(self, bounds: Rect) -> bool {
        self.sizes(bounds).into_iter().any(fits_paper)
    }

    fn sizes(self, bounds: Rect) -> [Rect; 2] {
        [bounds, bounds.scale_from_origin(self.scale.recip())]
    }
}

fn fits_paper(outer: Rect) -> bool {
    USUAL_MARGINS
        .iter()
        .any(|&(x, y)| is_paper(outer.inflate(x, y)) || is_paper(outer.inflate(y, x)))
}

fn is_paper(bounds: Rect) -> bool {
    let is_near = |sides: &[f64]| {
        (bounds.size().min_side() - sides[0])
            .abs()
            .max((bounds.size().max_side() - sides[1]).abs())
            < PAPER_PLAY
    };
    PAPER.iter().any(|series| series.windows(2).any(is_near))
}
