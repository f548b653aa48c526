//! A part's edge bands and grain, in pictures and in words.

use svg::node::element::Path;

use super::paper::{lengths, row, table};
use super::pen::{INK, Pen};
use crate::geometry::{Edge, Point, Rect, Transform, Vec2};
use crate::model::{Axis, BandTotal, PanelEdge, Part};
use crate::words::Ruler;

/// In pixels: how wide a band is drawn, and the longest arrow.
const BAND_WIDTH: f64 = 5.0;
const LONGEST_ARROW: f64 = 70.0;

/// A thick line inside each edge that has a band, and an arrow with two heads along the grain.
pub fn panel_marks(part: &Part, placed: &Transform, pen: &Pen) -> Vec<Path> {
    if part.bands.is_empty() && part.grain.is_none() {
        return Vec::new();
    }
    let stroke = |lines: &[[Point; 2]], pixels: f64| {
        let edge = |[from, to]: &[Point; 2]| Edge::line(placed.point(*from), placed.point(*to));
        let edges: Vec<_> = lines.iter().map(edge).collect();
        (!edges.is_empty()).then(|| pen.stroke(pen.path(edges.iter()), INK, pixels))
    };
    let bounds = part.shape.bounds();
    let width = BAND_WIDTH.min(0.15 * bounds.size().min_side() / pen.pixel);
    let inside = bounds.inset(-width * pen.pixel);
    let bands: Vec<_> = part.bands.iter().map(|own| own.edge.ends(inside)).collect();
    let arrow = part.grain.map(|axis| arrow(part, axis, pen.pixel));
    let bands = stroke(&bands, width).map(|path| path.set("class", "band"));
    let grain = stroke(&arrow.unwrap_or_default(), 1.6).map(|path| path.set("class", "grain"));
    bands.into_iter().chain(grain).collect()
}

/// Its strokes. It lies near a corner, clear of the name in the middle, if the part has material there.
fn arrow(part: &Part, axis: Axis, pixel: f64) -> Vec<[Point; 2]> {
    let bounds = part.shape.bounds();
    let along = match axis {
        Axis::X => Vec2::new(1.0, 0.0),
        Axis::Y => Vec2::new(0.0, 1.0),
    };
    let across = Vec2::new(along.y, along.x);
    let size = bounds.size().to_vec2();
    let half = (0.15 * size.dot(along)).min(LONGEST_ARROW / 2.0 * pixel);
    let head = (0.3 * half).min(0.07 * size.dot(across));
    let ends = |(x, y): (f64, f64)| {
        let Rect { x0, y0, .. } = bounds;
        let middle = Point::new(x0 + x * size.x, y0 + y * size.y);
        [middle - along * half, middle + along * half]
    };
    let is_on_part = |ends: &[Point; 2]| ends.iter().all(|&end| part.shape.outer().encloses(end));
    let spots = [(0.25, 0.25), (0.75, 0.75), (0.25, 0.75), (0.75, 0.25)];
    let found = spots.into_iter().map(ends).find(is_on_part);
    let [from, to] = found.unwrap_or(ends((0.5, 0.5)));
    let mut strokes = vec![[from, to]];
    for (tip, back) in [(from, along), (to, -along)] {
        strokes.extend([across, -across].map(|aside| [tip, tip + (1.5 * back + aside) * head]));
    }
    strokes
}

/// A line for each kind, as in "bottom, left: ABS 2 mm". The edges are those of the part's small picture.
pub fn bands_in_words(part: &Part) -> Vec<String> {
    let mut names: Vec<&str> = Vec::new();
    for band in &part.bands {
        if !names.contains(&band.name.as_str()) {
            names.push(&band.name);
        }
    }
    let line = |name: &str| {
        let alike = part.bands.iter().filter(|band| band.name == name);
        let edges: Vec<_> = alike.map(|band| band.edge.word()).collect();
        if edges.len() == PanelEdge::ALL.len() {
            format!("all edges: {name}")
        } else {
            format!("{}: {name}", edges.join(", "))
        }
    };
    names.into_iter().map(line).collect()
}

/// With its bands on, if they were taken off its size.
pub fn finished_size(part: &Part, ruler: Ruler) -> Option<String> {
    let differs = part.bands.iter().any(|band| band.taken_off > 0.0);
    differs.then(|| format!("finished {}", lengths(&part.finished_sides(), ruler)))
}

/// The length of each kind, as HTML. It is empty if no part has a band.
pub fn band_table(parts: &[Part], ruler: Ruler) -> String {
    let line = |total: BandTotal| {
        let length = ruler.distance(total.length);
        row([total.name, total.edges.to_string(), length])
    };
    let lines: String = BandTotal::of(parts).into_iter().map(line).collect();
    if lines.is_empty() {
        return lines;
    }
    table("bands", &["Edge band", "Edges", "Length"], &lines)
        + "<p class=\"note\">Lengths are those of the edges on all sheets, with nothing added for trimming.</p>\n"
}
