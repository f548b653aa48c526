//! What a drawing shows besides its lines, which tells annotation from parts.

use crate::geometry::{Edge, Point, Rect};

#[derive(Default)]
pub struct Clues {
    /// Where there is lettering.
    pub texts: Vec<Point>,
    /// The text of a PDF, a phrase to a line.
    pub words: String,
    /// Whether it is a drawing for people to read: one with dimensions or a frame.
    pub is_annotated: bool,
    /// The corners of painted triangles that have no line round them.
    pub triangles: Vec<[Point; 3]>,
    /// The boxes of the areas that are hatched with lines, as a section is.
    pub hatched: Vec<Rect>,
    /// The lines of title blocks that are left out by their names.
    pub title_lines: Vec<Edge>,
    /// Those of exploded dimensions, once they are found.
    pub dimension_lines: Vec<Edge>,
}
