//! A nested sheet as SVG.

use svg::Document;
use svg::node::element::{Group, Path, Rectangle, Text, Title};

use super::part_picture::part_picture;
use super::pen::{BLUE, INK, ORANGE, Pen, printable};
use super::text_width::ems;
use crate::geometry::{Contour, Edge, Point};
use crate::model::{Part, Sheet};
use crate::toolpath::{Cut, CutKind, Toolpath};
use crate::words::number;

/// The picture's width in pixels.
const WIDTH: f64 = 1400.0;
/// With more parts than this, numbers would be too small to print, and the labels have none either.
const MOST_NUMBERS: usize = 1000;

/// `part_of` gives a part's position in the job, which picks its colour, and the part.
pub fn sheet_picture<'a>(
    (sheet_number, sheet): (usize, &Sheet),
    part_of: impl Fn(&str) -> (usize, &'a Part),
    toolpath: Option<&Toolpath>,
    caption: &str,
) -> String {
    let (frame, pen) = sheet_frame(sheet, Some(caption), 12.0);
    let parts = sheet
        .placements
        .iter()
        .fold(Group::new(), |parts, placement| {
            let (index, part) = part_of(&placement.part);
            parts.add(part_picture(part, index, &placement.transform(), &pen))
        });
    let mut picture = frame.add(parts).add(pen.offcut_labels(sheet));
    for (i, placement) in sheet.placements.iter().enumerate() {
        let (_, part) = part_of(&placement.part);
        let Some(label) = &part.label else { continue };
        let piece = sheet.piece_number(i).to_string();
        let strokes = label.strokes(&sheet_number.to_string(), &piece, placement.mirrored);
        let placed = placement.transform();
        let paths = strokes
            .iter()
            .map(|stroke| pen.path(stroke.transformed(&placed).0.iter()));
        picture = picture.add(pen.stroke(paths.collect(), BLUE, 0.8));
    }
    let cuts: Vec<_> = sheet.cuts.iter().map(|cut| cut.edge()).collect();
    if toolpath.is_none() && !cuts.is_empty() {
        picture = picture.add(pen.stroke(pen.path(cuts.iter()), ORANGE, 1.0));
    }
    if let Some(toolpath) = toolpath {
        picture = picture.add(pen.toolpath(&toolpath.cuts));
        // As large as the parts leave room for, so that they can be read in print.
        let pieces = sheet.placements.len();
        let size = (240.0 / (pieces as f64).sqrt()).clamp(8.0, 24.0);
        for i in (0..pieces).filter(|_| pieces <= MOST_NUMBERS) {
            let placement = &sheet.placements[i];
            let (_, part) = part_of(&placement.part);
            let outline = part.shape.outer().transformed(&placement.transform());
            picture = picture.add(pen.number(sheet.piece_number(i), size, &outline));
        }
    }
    format!("{picture}\n")
}

/// An empty sheet with a border of so many pixels, and the pen to draw on it.
pub(super) fn sheet_frame(sheet: &Sheet, caption: Option<&str>, border: f64) -> (Document, Pen) {
    let pixel = sheet.width.max(1.2 * sheet.height) / WIDTH;
    let border = border * pixel;
    let heading = if caption.is_some() { 30.0 * pixel } else { 0.0 };
    let view = (
        -border,
        -border - heading,
        sheet.width + 2.0 * border,
        sheet.height + 2.0 * border + heading,
    );
    let paper = Rectangle::new()
        .set("x", view.0)
        .set("y", view.1)
        .set("width", view.2)
        .set("height", view.3)
        .set("fill", "white");
    let pen = Pen {
        corner: Point::new(0.0, sheet.height),
        pixel,
    };
    let area = |edges: &mut dyn Iterator<Item = &Edge>, colour: &str, fill: &str| {
        pen.stroke(pen.path(edges), colour, 1.0)
            .set("fill", fill)
            .set("fill-rule", "evenodd")
    };
    let mut plate = Group::new().add(area(&mut sheet.shape().edges(), "#7b8794", "#eef0f2"));
    for offcut in &sheet.offcuts {
        plate = plate.add(pen.offcut(offcut.edges()));
    }
    for zone in &sheet.form.keep_out {
        plate =
            plate.add(area(&mut zone.edges().iter(), INK, "#9aa5b1").add(Title::new("keep out")));
    }
    let mut picture = Document::new()
        .set("viewBox", view)
        .set("width", (view.2 / pixel).round())
        .set("height", (view.3 / pixel).round())
        .set("font-family", "sans-serif")
        .add(paper);
    if let Some(caption) = caption {
        let fitting = sheet.width / ems(caption);
        picture = picture.add(
            Text::new(printable(caption))
                .set("y", -border)
                .set("font-size", fitting.min(17.0 * pixel))
                .set("fill", INK),
        );
    }
    (picture.add(plate), pen)
}

impl Pen {
    /// Rapids, leads, pierces, and the cuts that follow no contour.
    fn toolpath(&self, cuts: &[Cut]) -> Group {
        let rapids = |lifted: bool| -> Vec<_> {
            cuts.windows(2)
                .filter(|pair| {
                    pair[1].lifts == lifted
                        && !(pair[0].kind.is_surface()
                            && pair[1].kind.is_surface()
                            && pair[0].placement == pair[1].placement)
                })
                .flat_map(|pair| pair[1].rapids(pair[0].end()))
                .collect()
        };
        let dashed = |edges: Vec<Edge>, colour: &str| {
            self.stroke(self.path(edges.iter()), colour, 0.7)
                .set("stroke-opacity", 0.6)
                .set("stroke-dasharray", number(4.0 * self.pixel))
        };
        let leads = cuts.iter().flat_map(|cut| {
            cut.steps
                .iter()
                .filter(|step| step.is_lead || cut.kind == CutKind::Scrap)
        });
        let pierces = cuts
            .iter()
            .filter(|cut| !cut.kind.is_surface())
            .map(|cut| format!("M{}h0", self.point(cut.pierce)));
        Group::new()
            .add(dashed(rapids(false), BLUE))
            .add(dashed(rapids(true), ORANGE))
            .add(self.stroke(self.path(leads.map(|step| &step.edge)), ORANGE, 1.3))
            .add(self.stroke(pierces.collect(), ORANGE, 3.5))
    }

    pub(super) fn offcut<'a>(&self, edges: impl Iterator<Item = &'a Edge>) -> Path {
        self.stroke(self.path(edges), BLUE, 1.0)
            .set("fill", "#dfeaf3")
            .set("fill-rule", "evenodd")
            .add(Title::new("offcut to keep"))
    }

    /// Each stands above its offcut's middle, where a saw's diagram has the size.
    pub(super) fn offcut_labels(&self, sheet: &Sheet) -> Group {
        let labelled = sheet.offcuts.iter().zip(&sheet.offcut_labels);
        let texts = labelled.filter_map(|(offcut, label)| {
            let middle = *offcut.inner_points().first()?;
            let text = Text::new(printable(label))
                .set("x", self.length(middle.x))
                .set(
                    "y",
                    self.length(self.corner.y - middle.y - 28.0 * self.pixel),
                )
                .set("font-size", 20.0 * self.pixel)
                .set("text-anchor", "middle")
                .set("fill", BLUE);
            Some(text)
        });
        texts.fold(Group::new(), Group::add)
    }

    /// Just inside the longest edge, which is on the part whatever its shape.
    fn number(&self, number: usize, pixels: f64, outline: &Contour) -> Text {
        let longest = outline
            .edges()
            .iter()
            .max_by(|a, b| a.length().total_cmp(&b.length()));
        let at = longest.map_or(Point::ZERO, |edge| {
            edge.midpoint()
                + edge.direction_at(edge.midpoint()).turn_90() * (0.7 * pixels * self.pixel)
        });
        Text::new(number.to_string())
            .set("x", self.length(at.x))
            .set(
                "y",
                self.length(self.corner.y - at.y + 0.35 * pixels * self.pixel),
            )
            .set("font-size", pixels * self.pixel)
            .set("text-anchor", "middle")
            .set("fill", INK)
    }
}
