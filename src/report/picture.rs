//! A nested sheet as SVG.

use std::fmt::Write;

use svg::Document;
use svg::node::element::{Group, Path, Rectangle, Text, Title};

use crate::geometry::{Edge, Point, Shape};
use crate::model::Sheet;
use crate::toolpath::{Cut, Toolpath};
use crate::words::number;

/// The picture's width in pixels.
const WIDTH: f64 = 1400.0;
/// Pale fills, so that the paths stand out on them. They tell parts apart and carry no meaning.
const FILLS: [&str; 8] = ["#a9cce8", "#f3d08e", "#a8dcc8", "#e9bcd6", "#c9c4ea", "#f2ea9e", "#f0bc9c", "#c5d3a4"];
const INK: &str = "#1f2933";
const LEAD: &str = "#c84b00";
const RAPID: &str = "#0067a5";
/// With more parts than this, order numbers would cover the picture.
const MOST_NUMBERS: usize = 300;

/// `shape_of` gives a part's position in the job, which picks its colour, and its shape.
pub fn sheet_picture<'a>(
    sheet: &Sheet,
    shape_of: impl Fn(&str) -> (usize, &'a Shape),
    toolpath: Option<&Toolpath>,
    caption: &str,
) -> String {
    let pixel = sheet.width.max(1.2 * sheet.height) / WIDTH;
    let pen = Pen { height: sheet.height, pixel };
    let (border, heading) = (12.0 * pixel, 30.0 * pixel);
    let view = (-border, -border - heading, sheet.width + 2.0 * border, sheet.height + 2.0 * border + heading);
    let paper = Rectangle::new()
        .set("x", view.0)
        .set("y", view.1)
        .set("width", view.2)
        .set("height", view.3)
        .set("fill", "white");
    let plate = Rectangle::new().set("width", sheet.width).set("height", sheet.height).set("fill", "#eef0f2");

    let mut parts = Group::new()
        .set("stroke", INK)
        .set("stroke-width", 0.8 * pixel)
        .set("fill-rule", "evenodd")
        .set("stroke-linejoin", "round");
    for placement in &sheet.placements {
        let (index, shape) = shape_of(&placement.part);
        let name: String = placement.part.chars().filter(|c| !c.is_control()).collect();
        let outline = Path::new().set("d", pen.path(shape.transformed(&placement.transform()).edges()));
        parts = parts.add(outline.set("fill", FILLS[index % FILLS.len()]).add(Title::new(name)));
    }
    let mut picture = Document::new()
        .set("viewBox", view)
        .set("width", (view.2 / pixel).round())
        .set("height", (view.3 / pixel).round())
        .set("font-family", "sans-serif")
        .add(paper)
        .add(Text::new(caption).set("y", -border).set("font-size", 17.0 * pixel).set("fill", INK))
        .add(plate.set("stroke", "#7b8794").set("stroke-width", pixel))
        .add(parts);
    if let Some(toolpath) = toolpath {
        picture = picture.add(pen.toolpath(&toolpath.cuts));
    }
    format!("{picture}\n")
}

/// Draws in the sheet's coordinates, whose y points up.
struct Pen {
    height: f64,
    pixel: f64,
}

impl Pen {
    fn length(&self, length: f64) -> String {
        // A hundredth of a pixel is fine enough to zoom in on.
        let decimals = (2.0 - self.pixel.log10()).ceil().clamp(0.0, 15.0) as usize;
        format!("{length:.decimals$}")
    }

    fn point(&self, point: Point) -> String {
        format!("{} {}", self.length(point.x), self.length(self.height - point.y))
    }

    fn path<'a>(&self, edges: impl Iterator<Item = &'a Edge>) -> String {
        let (mut data, mut at) = (String::new(), None);
        for edge in edges {
            if at.replace(edge.end).is_none_or(|at: Point| at.distance(edge.start) > 1e-3 * self.pixel) {
                _ = write!(data, "M{}", self.point(edge.start));
            }
            let (radius, sweep) = (self.length(edge.radius), u8::from(edge.bulge < 0.0));
            // Rounding moves the centre of a half circle far, and that of a quarter hardly at all.
            for end in [edge.midpoint(), edge.end].into_iter().skip(usize::from(edge.bulge.abs() < 0.5)) {
                _ = if edge.is_arc() {
                    write!(data, "A{radius} {radius} 0 0 {sweep} {}", self.point(end))
                } else {
                    write!(data, "L{}", self.point(end))
                };
            }
        }
        data
    }

    /// Rapids, leads, pierces, and each part's number in the order of cutting.
    fn toolpath(&self, cuts: &[Cut]) -> Group {
        let stroke = |data: String, colour: &str, pixels: f64| {
            Path::new()
                .set("d", data)
                .set("fill", "none")
                .set("stroke", colour)
                .set("stroke-width", pixels * self.pixel)
                .set("stroke-linecap", "round")
        };
        let ends = std::iter::once(Point::ZERO).chain(cuts.iter().map(Cut::end));
        let rapids: Vec<_> = ends.zip(cuts).map(|(from, cut)| Edge::line(from, cut.pierce())).collect();
        let leads = cuts.iter().flat_map(|cut| cut.lead_in.iter().chain(&cut.lead_out));
        let pierces = cuts.iter().map(|cut| format!("M{}h0", self.point(cut.pierce()))).collect();
        let mut group = Group::new()
            .add(
                stroke(self.path(rapids.iter()), RAPID, 0.6)
                    .set("stroke-opacity", 0.55)
                    .set("stroke-dasharray", number(4.0 * self.pixel)),
            )
            .add(stroke(self.path(leads), LEAD, 1.3))
            .add(stroke(pierces, LEAD, 3.5));
        let outlines: Vec<_> = cuts.iter().filter(|cut| cut.is_outline).collect();
        for (order, cut) in (1..).zip(&outlines).filter(|_| outlines.len() <= MOST_NUMBERS) {
            // Just inside the longest edge, which is on the part whatever its shape.
            let Some(edge) = cut.contour.iter().max_by(|a, b| a.length().total_cmp(&b.length())) else { continue };
            let at = edge.midpoint() - edge.direction_at(edge.midpoint()).turn_90() * (9.0 * self.pixel);
            let label = Text::new(format!("{order}"))
                .set("x", self.length(at.x))
                .set("y", self.length(self.height - at.y + 3.5 * self.pixel));
            group = group.add(label.set("font-size", 10.0 * self.pixel).set("text-anchor", "middle").set("fill", INK));
        }
        group
    }
}
