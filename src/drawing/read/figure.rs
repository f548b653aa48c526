//! One filled or stroked path of a picture, be it SVG or PDF.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Cap, Join};

use crate::drawing::style::TextRun;
use crate::geometry::FillRule;

/// A colour with this much of each of red, green and blue passes for white.
const PALE: u8 = 0xe0;
/// One with less of any still shows on white paper.
const NEARLY_WHITE: u8 = 0xf8;
/// Paint that is less opaque is more likely a shadow than a part.
pub const FAINT: f32 = 0.5;

/// Red, green and blue.
pub type Rgb = [u8; 3];

#[derive(Clone, Copy)]
pub struct Fill {
    pub colour: Rgb,
    pub rule: FillRule,
    pub is_faint: bool,
}

#[derive(Clone, Copy)]
pub struct Stroke {
    pub colour: Rgb,
    pub is_dashed: bool,
    /// In millimetres.
    pub width: f64,
    pub join: Join,
    pub cap: Cap,
}

/// One path. With neither a fill nor a stroke it is invisible.
#[derive(Clone)]
pub struct Figure {
    /// In millimetres, with y upwards.
    pub path: BezPath,
    pub fill: Option<Fill>,
    pub stroke: Option<Stroke>,
    /// Its own, which matters only if it makes a pocket of it.
    pub name: String,
    /// If it is the outline of live text.
    pub text: Option<Arc<TextRun>>,
}

impl Figure {
    /// Its stroke, unless that is only the rim of filled text.
    pub fn line(&self) -> Option<Stroke> {
        self.stroke
            .filter(|_| self.text.is_none() || self.fill.is_none())
    }

    /// `map` must keep its shape.
    pub fn mapped(self, map: Affine) -> Self {
        let moved = |run: Arc<TextRun>| TextRun {
            at: map * run.at,
            size: run.size * enlargement(map),
            typeface: run.typeface.clone(),
        };
        Self {
            path: map * self.path,
            stroke: self.stroke.map(|own| Stroke {
                width: own.width * enlargement(map),
                ..own
            }),
            text: self.text.map(moved).map(Arc::new),
            ..self
        }
    }
}

/// Whether a `pattern` of dashes and gaps has any gap. Some programs draw a solid line as dashes with none.
pub fn has_gaps(pattern: &[f32]) -> bool {
    // In the second round of a pattern of odd length, its dashes are the gaps.
    let two_rounds = pattern.iter().chain(pattern);
    two_rounds.skip(1).step_by(2).any(|&gap| gap > 0.0)
}

/// Whether it passes for white.
pub fn is_pale(colour: Rgb) -> bool {
    colour.iter().all(|&channel| channel >= PALE)
}

/// Whether it shows on white paper, if only just.
pub fn is_tinted(colour: Rgb) -> bool {
    colour.iter().any(|&channel| channel < NEARLY_WHITE)
}

/// What `map` multiplies lengths by, on average.
pub fn enlargement(map: Affine) -> f64 {
    map.determinant().abs().sqrt()
}
