//! Finds strokes that were turned into paths: thin painted bands, which show as lines and would be cut as slivers.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::geometry::{Contour, Point, Shape, offset_to_the_right};

/// A band up to this many millimetres wide is taken for a line unasked. No part is so thin all round.
const SURELY_A_LINE: f64 = 0.5;
/// Up to this width it may be one.
const PERHAPS_A_LINE: f64 = 1.5;
/// A line is at least so many times as long as it is wide.
const LENGTH_IN_WIDTHS: f64 = 25.0;

/// Bands, by a point of each, and the widest of them.
#[derive(Default)]
struct Bands {
    spots: Vec<Point>,
    widest: f64,
}

pub struct Strokes {
    /// Whether the user has said that bands are lines, or that they are not.
    said: Option<bool>,
    taken: Bands,
    doubted: Bands,
}

impl Strokes {
    pub fn new(options: &DrawingOptions) -> Self {
        Self {
            said: options.centre_lines,
            taken: Bands::default(),
            doubted: Bands::default(),
        }
    }

    /// The loops along the middle of `shape`, if it is to be taken for a line.
    pub fn middles(&mut self, shape: &Shape) -> Option<Vec<Contour>> {
        let length = shape.contours().map(Contour::length).sum::<f64>() / 2.0;
        let width = shape.area() / length;
        if shape.holes().is_empty() || length < LENGTH_IN_WIDTHS * width {
            return None;
        }
        let is_line = self.said.unwrap_or(width <= SURELY_A_LINE);
        let middles = is_line.then(|| middles(shape, width)).flatten();
        let bands = match middles {
            Some(_) => &mut self.taken,
            None if self.said.is_none() && width <= PERHAPS_A_LINE => &mut self.doubted,
            None => return None,
        };
        bands.spots.push(shape.outer().edges()[0].start);
        bands.widest = bands.widest.max(width);
        middles
    }

    pub fn tell(self, notes: &mut Notes) {
        let rounded = |bands: &Bands| Text::length((bands.widest * 100.0).round() / 100.0);
        notes.tell_of(&self.taken.spots, "thin band", |bands, at| {
            Diagnostic::guess(text!("took {}, up to {} wide, for strokes that were turned into paths, and followed their middles, {}; to cut both their edges, {pass} {centre-lines=no}", bands, rounded(&self.taken), at))
        });
        notes.tell_of(&self.doubted.spots, "thin band", |bands, at| {
            Diagnostic::caution(text!("found {}, up to {} wide, {}; if they are strokes that were turned into paths, {pass} {centre-lines=yes}", bands, rounded(&self.doubted), at))
        });
    }
}

/// A band that branches goes round several areas, and each of those gets a loop.
fn middles(band: &Shape, width: f64) -> Option<Vec<Contour>> {
    // Going inwards from the outer edge keeps the corners sharp.
    let edges = match band.holes() {
        [_] => std::slice::from_ref(band.outer()),
        holes => holes,
    };
    let moved = edges
        .iter()
        .map(|edge| offset_to_the_right(&edge.reversed(), width / 2.0));
    Some(moved.collect::<Option<Vec<_>>>()?.concat())
}
