//! Winding numbers of a convolution.

use super::convolution::MonotoneEdge;
use crate::geometry::{Point, union_of};

/// The pieces in horizontal bands, so that a ray meets few of them.
pub struct Windings<'a> {
    pieces: &'a [MonotoneEdge],
    bottom: f64,
    bands_per_unit: f64,
    /// Band `i` holds `members[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    members: Vec<u32>,
}

impl<'a> Windings<'a> {
    pub fn new(pieces: &'a [MonotoneEdge]) -> Self {
        let bounds = union_of(pieces.iter().map(|piece| piece.bounds));
        // Many bands pay only for short pieces, as a piece is listed in each band that it spans.
        let mean_height = pieces
            .iter()
            .map(|piece| piece.bounds.height())
            .sum::<f64>()
            / pieces.len() as f64;
        let most = ((bounds.height() / mean_height) as usize).max(256);
        let count = (pieces.len() / 8).clamp(1, most);
        let bands_per_unit = count as f64 / bounds.height();
        let mut this = Self {
            pieces,
            bottom: bounds.y0,
            bands_per_unit,
            starts: vec![0; count + 1],
            members: Vec::new(),
        };
        let spans: Vec<_> = pieces
            .iter()
            .map(|piece| this.band(piece.bounds.y0)..this.band(piece.bounds.y1) + 1)
            .collect();
        // A counting sort: each start is first the end of its band, and moves down as the band is filled.
        for band in spans.iter().cloned().flatten() {
            this.starts[band] += 1;
        }
        for band in 1..=count {
            this.starts[band] += this.starts[band - 1];
        }
        this.members = vec![0; this.starts[count]];
        for (piece, span) in spans.into_iter().enumerate() {
            for band in span {
                this.starts[band] -= 1;
                this.members[this.starts[band]] = piece as u32;
            }
        }
        this
    }

    fn band(&self, y: f64) -> usize {
        (((y - self.bottom) * self.bands_per_unit) as usize).min(self.starts.len() - 2)
    }

    /// How often the pieces go round `point` anticlockwise, less how often clockwise.
    pub fn at(&self, point: Point) -> i32 {
        let band = self.band(point.y);
        let mut winding = 0;
        for &member in &self.members[self.starts[band]..self.starts[band + 1]] {
            let MonotoneEdge { edge, bounds, .. } = &self.pieces[member as usize];
            let rising = edge.end.y > edge.start.y;
            let level = (bounds.y0 <= point.y) & (point.y < bounds.y1);
            let mut passes_on_the_right = point.x < bounds.x0;
            if level & !passes_on_the_right & (point.x <= bounds.x1) {
                passes_on_the_right = (edge.leftness(point) > 0.0) == rising;
            }
            winding += i32::from(level & passes_on_the_right) * (2 * i32::from(rising) - 1);
        }
        winding
    }
}
