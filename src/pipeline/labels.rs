//! Finds room on each part for the text that its pieces are marked with.

use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::geometry::{Contour, Edge, EdgeIndex, Lettering, Point, Rect, Shape, Transform, Vec2};
use crate::model::{Label, OrderLine, Part};
use crate::settings::Cutting;

/// Of capitals, in millimetres. Smaller ones cannot be read on plate.
const USUAL_HEIGHT: f64 = 8.0;
const LEAST_HEIGHT: f64 = 2.5;
/// From one height that is tried to the next.
const SHRINKING: f64 = 0.8;
/// A label keeps the first share of its height from edges, holes and lines. It takes the second sooner than shrink, but
/// keeps at least so many millimetres.
const BORDERS: [f64; 2] = [0.75, 0.25];
const LEAST_BORDER: f64 = 1.5;
/// Along each side of a part's box.
const PLACES: i32 = 25;
/// Of characters. A longer name is cut short.
const LONGEST_FIELD: usize = 60;

/// Gives each part its label, or takes it away if the job has none.
pub fn place(cutting: &mut Cutting, warnings: &mut Vec<Diagnostic>) {
    let template = cutting
        .technique
        .label
        .clone()
        .filter(|_| !cutting.technique.skip_marks);
    let wanted = cutting.technique.label_height.unwrap_or(USUAL_HEIGHT);
    let job = cutting.naming.job.clone().unwrap_or_default();
    let material = cutting.stock_name();
    // Numbers are not known yet, so there is room for those of a job of this size.
    let digits = "8".repeat(
        cutting
            .parts
            .iter()
            .map(|part| part.quantity)
            .sum::<usize>()
            .to_string()
            .len(),
    );
    for part in &mut cutting.parts {
        part.label = None;
        let Some(template) = &template else {
            continue;
        };
        let line = part.line.as_ref();
        let order = line.map(OrderLine::order).filter(|own| !own.is_empty());
        let fields = [
            ("{name}", part.name()),
            ("{order}", order.unwrap_or(&job)),
            ("{job}", &job),
            ("{material}", &material),
        ];
        let text = fields
            .iter()
            .fold(template.clone(), |text, (field, value)| {
                text.replace(field, &plain(value))
            });
        let text = text.trim();
        let lettering = Lettering::new(&Label::numbered(text, &digits, &digits), 1.0);
        if lettering.strokes.is_empty() {
            continue;
        }
        part.label = Room::of(part).find(text, lettering.width, wanted);
        let of_part = |warning: Diagnostic| warning.within(Place::of_part(&part.id));
        warnings.extend(complaint(part.label.as_ref(), wanted).map(of_part));
        if !lettering.lacking.is_empty() {
            let lacking = format!("{:?}", String::from_iter(&lettering.lacking));
            warnings.push(of_part(Diagnostic::caution(text!(
                "the font lacks {}, so its label has a box for each",
                lacking
            ))));
        }
    }
}

/// With nothing that could be taken for a field.
fn plain(value: &str) -> String {
    value
        .chars()
        .take(LONGEST_FIELD)
        .collect::<String>()
        .replace('{', "(")
        .replace('}', ")")
}

fn complaint(label: Option<&Label>, wanted: f64) -> Option<Diagnostic> {
    match label {
        None => Some(Diagnostic::left_out(text!(
            "it has no room for its {@label}, even {} high, and is not marked",
            Text::length(LEAST_HEIGHT.min(wanted))
        ))),
        Some(label) if label.height < wanted => Some(Diagnostic::repaired(text!(
            "its label is shrunk to {}, to fit",
            Text::length(label.height)
        ))),
        Some(_) => None,
    }
}

/// The clear face of a part.
struct Room<'a> {
    part: &'a Part,
    material: EdgeIndex,
    /// Every edge and line.
    obstacles: EdgeIndex,
}

impl<'a> Room<'a> {
    fn of(part: &'a Part) -> Self {
        let lines = part.features.iter().flat_map(|line| &line.path.0);
        let all = part
            .shape
            .edges()
            .chain(lines)
            .chain(part.areas().flat_map(Shape::edges));
        Self {
            part,
            material: EdgeIndex::new(part.shape.edges().copied()),
            obstacles: EdgeIndex::new(all.copied()),
        }
    }

    /// As high as there is room for, and then as near to the middle. `width` is that of the text when it is 1 high.
    fn find(&self, text: &str, width: f64, wanted: f64) -> Option<Label> {
        let places = self.places();
        let least = LEAST_HEIGHT.min(wanted);
        let smaller = |&height: &f64| {
            (height > least).then(|| ((10.0 * SHRINKING * height).round() / 10.0).max(least))
        };
        let heights = std::iter::successors(Some(wanted), smaller);
        for (height, border) in
            heights.flat_map(|height| BORDERS.map(|share| (height, share * height)))
        {
            let extent = Label::extent(width * height, height).inset(border.max(LEAST_BORDER));
            let roomy = places
                .iter()
                .filter(|(_, room)| *room >= extent.size().min_side() / 2.0);
            for angle in self.angles() {
                let is_clear = |centre: &Point| {
                    self.is_clear(extent, &Transform::new(false, angle, centre.to_vec2()))
                };
                if let Some(centre) = roomy.clone().map(|(centre, _)| *centre).find(is_clear) {
                    return Some(Label {
                        text: text.into(),
                        centre: centre.into(),
                        angle,
                        height,
                        width: width * height,
                    });
                }
            }
        }
        None
    }

    /// Points of the face, from its middle outwards, each with its distance from the nearest obstacle.
    fn places(&self) -> Vec<(Point, f64)> {
        let bounds = self.part.shape.bounds();
        let steps = || -PLACES / 2..=PLACES / 2;
        let pitch = bounds.size().to_vec2() / f64::from(PLACES);
        let grid = steps().flat_map(|x| {
            steps().map(move |y| Vec2::new(f64::from(x) * pitch.x, f64::from(y) * pitch.y))
        });
        let mut offsets: Vec<_> = grid.collect();
        offsets.sort_by(|a, b| a.hypot2().total_cmp(&b.hypot2()));
        let points = offsets
            .into_iter()
            .map(|offset| bounds.center() + offset)
            .filter(|&point| self.is_on_face(point));
        points
            .map(|point| {
                (
                    point,
                    self.obstacles.distance_to(point, bounds.size().max_side()),
                )
            })
            .collect()
    }

    fn is_on_face(&self, point: Point) -> bool {
        let is_worked = self.part.areas().any(|shape| shape.encloses(point));
        self.material.encloses(point) && !is_worked
    }

    /// In degrees: level as it is drawn, then along its longest edge, then upright.
    fn angles(&self) -> Vec<f64> {
        let longest = self
            .part
            .shape
            .outer()
            .edges()
            .iter()
            .max_by(|a, b| a.length().total_cmp(&b.length()));
        let along = longest.map_or(0.0, |edge| {
            90.0 - (90.0 - edge.chord().atan2().to_degrees()).rem_euclid(180.0)
        });
        let mut angles = vec![0.0, along.round(), 90.0];
        angles.dedup();
        angles
    }

    /// For a box whose middle is on the face.
    fn is_clear(&self, extent: Rect, to_part: &Transform) -> bool {
        let frame = Contour::rectangle(extent).transformed(to_part);
        let is_crossed = |side: &Edge| self.obstacles.distance_to_edge(side, 1e-6) < 1e-6;
        let to_label = to_part.inverse();
        !frame.edges().iter().any(is_crossed)
            && !self
                .obstacles
                .meeting(frame.bounds())
                .any(|(_, edge)| extent.contains(to_label.point(edge.start)))
    }
}
