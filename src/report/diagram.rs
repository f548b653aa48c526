//! A sheet with its numbered cuts from edge to edge, as SVG that also prints in black and white.

use svg::node::element::{Circle, Group, Text};

use super::cut_steps::SawJob;
use super::part_picture::part_picture;
use super::pen::{INK, ORANGE, Pen, printable};
use super::picture::sheet_frame;
use super::text_width::ems;
use crate::geometry::{BoxIndex, Convex, Edge, Point, Rect};
use crate::model::{Fate, Sheet};

/// In pixels: the radius of a cut's number, and the least and the most height of a label.
const BADGE: f64 = 13.0;
const LOWEST_LABEL: f64 = 6.0;
const HIGHEST_LABEL: f64 = 22.0;
/// A name that would be lower than this is hard to read in print.
const LEGIBLE: f64 = 10.0;

/// `stored` is that sheet as it is saved.
pub fn diagram(job: &SawJob, index: usize, stored: &Sheet, caption: Option<&str>) -> String {
    let sheet = &job.sheets[index];
    let breakdown = &job.breakdowns[index];
    let names = job.names(index, stored);
    let (mut picture, pen) = sheet_frame(stored, caption, 1.2 * BADGE);
    let mut labels = Group::new();
    let mut taken = BoxIndex::new([]);
    for piece in &breakdown.pieces {
        let lines = match piece.fate {
            Fate::Part(placement) => {
                let at = &sheet.placements[placement];
                let (colour, part) = job.parts[at.part.as_str()];
                picture = picture.add(part_picture(part, colour, &at.transform(), &pen));
                // A part that lies square is given as it lies, like the measures of its cuts.
                let size = if at.rotation % 90.0 == 0.0 {
                    at.transform().bounds(part.shape.bounds())
                } else {
                    part.shape.bounds()
                }
                .size();
                [printable(&names.pieces[placement]), job.size(size)]
            }
            Fate::Offcut => {
                // On the rack, the frame has those that are booked already.
                if job.cutting.booking.is_none() {
                    picture = picture.add(pen.offcut(piece.outline.contour().edges().iter()));
                }
                ["offcut".into(), job.size(piece.outline.bounds().size())]
            }
            _ => continue,
        };
        // A name that is too long for its piece gives way to its first word, which is the piece's number.
        let [name, size] = &lines;
        let short = [name.split(' ').next().unwrap_or(name).into(), size.clone()];
        let fitting = pen.label(&lines, &piece.outline, LEGIBLE);
        let fitting = fitting.or_else(|| pen.label(&short, &piece.outline, LOWEST_LABEL));
        if let Some((label, room)) = fitting {
            labels = labels.add(label);
            taken.insert(0, room);
        }
    }
    let edges: Vec<_> = sheet.cuts.iter().map(|cut| cut.edge()).collect();
    picture = picture.add(pen.stroke(pen.path(edges.iter()), INK, 1.6));
    let by_number = names.by_number.iter();
    let unfinished = by_number.flat_map(|&placement| &breakdown.unfinished[placement]);
    let unfinished = pen.stroke(pen.path(unfinished), ORANGE, 2.5);
    picture = picture
        .add(unfinished.set("stroke-dasharray", pen.length(6.0 * pen.pixel)))
        .add(labels)
        .add(pen.offcut_labels(stored));
    // Where cuts meet, a number could belong to either.
    edges
        .iter()
        .flat_map(|edge| [edge.start, edge.end])
        .for_each(|end| taken.insert(0, Rect::from_points(end, end)));
    for (number, edge) in (1..).zip(&edges) {
        picture = picture.add(pen.badge(number, edge, &mut taken));
    }
    format!("{picture}\n")
}

impl Pen {
    fn text(&self, text: &str, at: Point, height: f64) -> Text {
        let [x, y] = self.coordinates(at - (0.0, 0.35 * height));
        Text::new(text)
            .set("x", x)
            .set("y", y)
            .set("font-size", self.length(height))
            .set("text-anchor", "middle")
            .set("fill", INK)
    }

    /// Two lines in the middle of a piece, as large as they fit, and the room that they take. `None` if
    /// that is under `least` pixels.
    fn label(&self, lines: &[String; 2], piece: &Convex, least: f64) -> Option<(Group, Rect)> {
        let corners = piece.corners();
        let centre = (corners
            .iter()
            .map(|corner| corner.to_vec2())
            .sum::<kurbo::Vec2>()
            / corners.len() as f64)
            .to_point();
        let width = ems(&lines[0]).max(ems(&lines[1]));
        let fitting = |[along_x, along_y]: [f64; 2]| {
            let height = |side: crate::geometry::HalfPlane| {
                -1.8 * side.excess(centre)
                    / (along_x * side.normal.x.abs() + along_y * side.normal.y.abs())
            };
            piece
                .sides()
                .map(height)
                .fold(HIGHEST_LABEL * self.pixel, f64::min)
        };
        let level = fitting([width, 2.3]);
        let upright = fitting([2.3, width]);
        let (height, is_upright) = if upright > 1.25 * level {
            (upright, true)
        } else {
            (level, false)
        };
        let name = self
            .text(&lines[0], centre + (0.0, 0.6 * height), height)
            .set("font-weight", "bold");
        let [x, y] = self.coordinates(centre);
        let group =
            Group::new()
                .add(name)
                .add(self.text(&lines[1], centre - (0.0, 0.6 * height), height));
        let size = if is_upright {
            (2.3 * height, width * height)
        } else {
            (width * height, 2.3 * height)
        };
        let group = if is_upright {
            group.set("transform", format!("rotate(-90 {x} {y})"))
        } else {
            group
        };
        (height >= least * self.pixel).then(|| (group, Rect::from_center_size(centre, size)))
    }

    /// A cut's number, on the cut where it covers least.
    fn badge(&self, number: usize, cut: &Edge, taken: &mut BoxIndex) -> Group {
        let radius = (0.45 * cut.length()).clamp(0.4 * BADGE * self.pixel, BADGE * self.pixel);
        let room =
            |share: f64| Rect::from_center_size(cut.point_at(share), (2.0 * radius, 2.0 * radius));
        let shares = [0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8, 0.1, 0.9];
        let best = shares
            .into_iter()
            .map(room)
            .min_by_key(|room| taken.meeting(*room).count())
            .unwrap_or_default();
        taken.insert(0, best);
        let [x, y] = self.coordinates(best.center());
        let number = number.to_string();
        let disc = Circle::new()
            .set("cx", x)
            .set("cy", y)
            .set("r", self.length(radius))
            .set("fill", "white");
        let height = radius * (2.6 / number.len() as f64).min(1.2);
        Group::new()
            .add(disc.set("stroke", INK).set("stroke-width", self.pixel))
            .add(self.text(&number, best.center(), height))
    }
}
