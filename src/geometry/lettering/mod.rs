//! A line of text as single strokes of lines and arcs.

mod glyphs;

use std::f64::consts::FRAC_PI_8;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Chain, Edge, Point, Vec2};
use glyphs::{BOX, DOTLESS_I, accent, glyph};

/// In steps of the font's grid.
const CAPITAL_HEIGHT: f64 = 8.0;
const SMALL_HEIGHT: f64 = 5.0;
const GLYPH_WIDTH: f64 = 4.0;
const ADVANCE: f64 = 6.0;

/// It starts at the origin, and stands on the x axis.
pub struct Lettering {
    pub strokes: Vec<Chain>,
    pub width: f64,
    /// The characters that the font lacks, each of which is drawn as a box.
    pub lacking: Vec<char>,
}

impl Lettering {
    /// From one character to the next.
    pub fn advance(height: f64) -> f64 {
        ADVANCE * height / CAPITAL_HEIGHT
    }

    /// `height` is that of a capital.
    pub fn new(text: &str, height: f64) -> Self {
        let step = height / CAPITAL_HEIGHT;
        let characters: Vec<_> = text.nfd().collect();
        let mut strokes = Vec::new();
        let mut lacking = Vec::new();
        let mut x = 0.0;
        for letter in characters.chunk_by(|_, &next| is_combining_mark(next)) {
            let base = letter[0];
            let accents = &letter[1..];
            let own = match base {
                'i' if !accents.is_empty() => Some(DOTLESS_I),
                _ => glyph(base),
            };
            lacking.extend(own.is_none().then_some(base));
            strokes.extend(drawn(own.unwrap_or(BOX), Vec2::new(x, 0.0), step));
            for shape in accents.iter().copied().filter_map(accent) {
                let is_below = shape.contains('a');
                let is_raised = base.is_uppercase() && !is_below;
                let rise = if is_raised {
                    CAPITAL_HEIGHT - SMALL_HEIGHT
                } else {
                    0.0
                };
                strokes.extend(drawn(shape, Vec2::new(x, rise), step));
            }
            x += ADVANCE;
        }
        lacking.sort_unstable();
        lacking.dedup();
        Self {
            strokes,
            width: (x - ADVANCE + GLYPH_WIDTH).max(0.0) * step,
            lacking,
        }
    }
}

/// The strokes of a glyph whose grid starts at `origin`, and has steps of this length.
fn drawn(shape: &'static str, origin: Vec2, step: f64) -> impl Iterator<Item = Chain> {
    let coordinate = |digit: u8| match digit {
        b'a'.. => -f64::from(digit - b'a' + 1),
        _ => f64::from(digit - b'0'),
    };
    let point = move |x: u8, y: u8| {
        let on_grid = Point::new(coordinate(x), coordinate(y)) + origin;
        Point::new(on_grid.x * step, on_grid.y * step)
    };
    shape.split_whitespace().map(move |stroke| {
        let mut edges = Vec::new();
        let (first, mut rest) = stroke.as_bytes().split_at(2);
        let mut at = point(first[0], first[1]);
        while let Some(&sign) = rest.first() {
            let turn = match sign {
                b'(' => 1.0,
                b')' => -1.0,
                _ => 0.0,
            };
            rest = &rest[usize::from(turn != 0.0)..];
            let to = point(rest[0], rest[1]);
            edges.push(Edge::new(at, to, turn * FRAC_PI_8.tan()));
            at = to;
            rest = &rest[2..];
        }
        Chain(edges)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::union_of;

    #[test]
    fn every_glyph_is_its_own_and_keeps_to_its_place() {
        let mut seen = Vec::new();
        for character in ('!'..='~').chain("°±×µ€ØøßÆæŁłĐđÄéñçŠ".chars()) {
            let lettering = Lettering::new(&character.to_string(), 8.0);
            assert!(lettering.lacking.is_empty(), "{character}");
            let edges = || lettering.strokes.iter().flat_map(|stroke| &stroke.0);
            let bounds = union_of(edges().map(Edge::bounds)).inset(-1e-9);
            assert!(bounds.x0 >= 0.0 && bounds.x1 <= 4.0, "{character}");
            assert!(bounds.y0 >= -3.0 && bounds.y1 <= 11.0, "{character}");
            assert!(edges().all(|edge| edge.length() >= 1.0), "{character}");
            assert!(!seen.contains(&lettering.strokes), "{character}");
            seen.push(lettering.strokes);
        }
    }

    #[test]
    fn accent_takes_no_room_and_an_unknown_letter_is_told() {
        let lettering = Lettering::new("Ö1漢", 16.0);
        assert_eq!(lettering.width, 32.0);
        assert_eq!(lettering.lacking, ['漢']);
    }
}
