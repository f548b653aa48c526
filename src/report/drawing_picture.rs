//! A drawing as it was read, with each trouble spot ringed.

use svg::Document;
use svg::node::element::{Circle, Group, Rectangle, Text};

use super::part_picture::part_picture;
use super::pen::{INK, ORANGE, Pen, printable};
use crate::diagnostic::Diagnostic;
use crate::drawing::Notes;
use crate::error::Error;
use crate::geometry::{Edge, Point, Rect, Transform, Vec2, union_of};
use crate::model::Part;
use crate::words::Ruler;

/// In pixels.
const WIDTH: f64 = 1400.0;
const MOST_HEIGHT: f64 = 900.0;
const BORDER: f64 = 30.0;
const LINE_HEIGHT: f64 = 21.0;
const LETTERS_IN_A_LINE: usize = 165;
/// Only so many rings of a note are numbered.
const MOST_NUMBERS: usize = 12;
const FAULT: &str = "#b0003a";

/// Parts are filled, and whatever else was drawn is grey. The notes stand below, each with the number
/// of its rings.
pub fn drawing_picture(
    title: &str,
    parts: &[Part],
    notes: &Notes,
    refusal: Option<&Error>,
    ruler: Ruler,
) -> String {
    let drawn = notes.drawn.as_deref().unwrap_or_default();
    let bounds = if drawn.is_empty() {
        Rect::new(0.0, 0.0, 100.0, 1.0)
    } else {
        union_of(drawn.iter().map(Edge::bounds))
    };
    let pixel = (bounds.width() / (WIDTH - 2.0 * BORDER)).max(bounds.height() / MOST_HEIGHT);
    let pen = Pen {
        corner: Point::new(bounds.x0 - BORDER * pixel, bounds.y1 + 2.0 * BORDER * pixel),
        pixel,
    };
    let mut content = Group::new().set("font-size", 14).add(pen.words(
        title,
        Point::new(bounds.x0, bounds.y1 + BORDER * pixel),
        INK,
    ));
    content = content.add(pen.stroke(
        pen.path(drawn.iter()),
        if parts.is_empty() { INK } else { "#9aa5b1" },
        0.8,
    ));
    let copies = (0..parts.len())
        .map(|i| (i, Vec2::ZERO))
        .chain(notes.copies.iter().copied())
        .filter(|&(i, _)| parts[i].quantity > 0);
    let outlines =
        copies.map(|(i, shift)| part_picture(&parts[i], i, &Transform::shift(shift), &pen));
    content = outlines.fold(content, Group::add);

    let shown = bounds.inset(BORDER * pixel);
    let mut line = Point::new(bounds.x0, bounds.y0 - BORDER * pixel);
    for remark in remarks(notes, refusal, ruler) {
        content = remark.with_rings(content, &pen, shown);
        let colour = if remark.is_refusal { FAULT } else { INK };
        for words in wrapped(&format!("{}. {}", remark.label, remark.words)) {
            line.y -= LINE_HEIGHT * pixel;
            content = content.add(pen.words(&words, line, colour));
        }
    }
    let width = WIDTH * pixel;
    let height = pen.corner.y - line.y + BORDER * pixel;
    let picture = Document::new()
        .set("viewBox", (0.0, 0.0, width, height))
        .set("width", WIDTH)
        .set("height", (height / pixel).round());
    let paper = Rectangle::new()
        .set("width", width)
        .set("height", height)
        .set("fill", "white");
    format!(
        "{}\n",
        picture
            .set("font-family", "sans-serif")
            .add(paper)
            .add(content)
    )
}

/// A warning, or why the drawing is refused.
struct Remark {
    /// It stands before the words, and beside each ring.
    label: String,
    words: String,
    spots: Vec<Point>,
    is_refusal: bool,
}

fn remarks(notes: &Notes, refusal: Option<&Error>, ruler: Ruler) -> Vec<Remark> {
    let spots = |own: &Diagnostic| {
        own.place()
            .points()
            .iter()
            .map(|&[x, y]| Point::new(x, y))
            .collect()
    };
    let warnings = notes.list.iter().enumerate().map(|(index, note)| Remark {
        label: (index + 1).to_string(),
        words: note.worded_by(ruler),
        spots: spots(note),
        is_refusal: false,
    });
    let refusal = refusal.map(Error::diagnostic).map(|fault| Remark {
        label: "X".into(),
        words: format!("Refused: {}", fault.worded_by(ruler)).replace("\n  help:", ". To do:"),
        spots: spots(fault),
        is_refusal: true,
    });
    warnings.chain(refusal).collect()
}

impl Remark {
    /// `content` with a ring round each of its spots that lies in `shown`.
    fn with_rings(&self, mut content: Group, pen: &Pen, shown: Rect) -> Group {
        let colour = if self.is_refusal { FAULT } else { ORANGE };
        // In pixels.
        let radius = if self.is_refusal { 13.0 } else { 7.0 };
        let thickness = if self.is_refusal { 2.5 } else { 1.2 };
        for (i, &spot) in self.spots.iter().enumerate() {
            if !shown.contains(spot) {
                continue;
            }
            let [x, y] = pen.coordinates(spot);
            let ring = Circle::new()
                .set("cx", x)
                .set("cy", y)
                .set("r", radius * pen.pixel)
                .set("fill", "none")
                .set("stroke", colour)
                .set("stroke-width", thickness * pen.pixel);
            content = content.add(ring);
            if i < MOST_NUMBERS {
                let beside = spot + Vec2::new(radius, radius) * pen.pixel;
                content = content.add(pen.words(&self.label, beside, colour));
            }
        }
        content
    }
}

impl Pen {
    fn words(&self, words: &str, at: Point, colour: &str) -> Text {
        // Renderers garble letters whose own size is tiny or vast.
        let placing = format!("translate({}) scale({})", self.point(at), self.pixel);
        Text::new(printable(words))
            .set("transform", placing)
            .set("fill", colour)
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines
            .last_mut()
            .filter(|line| line.len() + word.len() < LETTERS_IN_A_LINE)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines
}
