//! What one page of a PDF draws, in millimetres from its lower left corner.

use kurbo::BezPath;

use crate::drawing::read::figure::Figure;
use crate::geometry::{FillRule, Point, Rect};

/// A picture that covers this share of its page, with no more than a few lines beside it, is all that the page shows.
const SCANNED_SHARE: f64 = 0.3;
const FEW_SEGMENTS: usize = 12;

pub enum Step {
    Clip(BezPath, FillRule),
    Unclip,
    /// With its layers, the outermost first.
    Draw(Figure, Vec<String>),
    Picture(Rect),
}

#[derive(Default)]
pub struct Recording {
    /// From 1.
    pub number: usize,
    pub bounds: Rect,
    pub steps: Vec<Step>,
    /// Its text, with each word or phrase on a line of its own.
    pub words: String,
    /// Where something is drawn under a soft mask.
    pub masked: Vec<Point>,
    pub has_unread_font: bool,
}

impl Recording {
    pub fn is_blank(&self) -> bool {
        self.steps
            .iter()
            .all(|step| matches!(step, Step::Clip(..) | Step::Unclip))
    }

    /// Text does not count.
    pub fn has_lines(&self) -> bool {
        self.segments() > 0
    }

    /// Whether a picture is all, or nearly all, that it shows.
    pub fn is_a_picture(&self) -> bool {
        let area = |step: &Step| match step {
            Step::Picture(bounds) => bounds.area(),
            _ => 0.0,
        };
        let covered: f64 = self.steps.iter().map(area).sum();
        let is_large = covered >= SCANNED_SHARE * self.bounds.area();
        (covered > 0.0 && !self.has_lines()) || (is_large && self.segments() <= FEW_SEGMENTS)
    }

    /// Of all but text.
    fn segments(&self) -> usize {
        let segments = |step: &Step| match step {
            Step::Draw(figure, _) if figure.text.is_none() => figure.path.elements().len(),
            _ => 0,
        };
        self.steps.iter().map(segments).sum()
    }
}
