//! Strokes that are so wide that they show as paint, and not as a line to cut along.

use kurbo::StrokeOpts;

use super::figure::{Figure, Fill, Stroke, is_pale};
use crate::geometry::FillRule;

/// In millimetres. A thinner stroke is a line, whatever is asked.
const THINNEST: f64 = 0.5;
/// From this width a stroke is more likely meant to show than left at its program's default.
const WIDE: f64 = 2.0;
/// And it is at least this share of its figure's length, as a line that is only made easy to see is not.
const WIDE_SHARE: f64 = 0.01;
/// In millimetres: how closely its edges are followed.
const TOLERANCE: f64 = 0.003;

/// What a figure's stroke is taken for.
pub enum Taken {
    Line,
    /// A line, though it may be meant as paint.
    Doubted,
    Paint,
}

/// Unless the user has `said`, a stroke is paint if it is white over paint, or if it is wide and makes a fill of its own colour bolder.
pub fn taken_for(figure: &Figure, said: Option<bool>, is_over_paint: bool) -> Taken {
    let Some(stroke) = figure
        .stroke
        .filter(|own| own.width >= THINNEST && !own.is_dashed)
    else {
        return Taken::Line;
    };
    let length = figure.path.control_box().size().max_side();
    let is_wide = stroke.width >= WIDE.max(WIDE_SHARE * length);
    let is_bold = is_wide && figure.fill.is_some_and(|fill| fill.colour == stroke.colour);
    let is_white = is_pale(stroke.colour) && figure.fill.is_none_or(|fill| is_pale(fill.colour));
    match said {
        Some(true) => Taken::Paint,
        None if is_bold || (is_white && is_over_paint) => Taken::Paint,
        None if is_wide => Taken::Doubted,
        _ => Taken::Line,
    }
}

/// The figure's fill, and then the area that its `stroke` covers.
pub fn as_paint(figure: &Figure, stroke: Stroke) -> Vec<Figure> {
    let pen = kurbo::Stroke::new(stroke.width)
        .with_join(stroke.join)
        .with_caps(stroke.cap);
    let band = Figure {
        path: kurbo::stroke(&figure.path, &pen, &StrokeOpts::default(), TOLERANCE),
        fill: Some(Fill {
            colour: stroke.colour,
            rule: FillRule::NonZero,
            is_faint: false,
        }),
        stroke: None,
        ..figure.clone()
    };
    let inside = figure.fill.map(|_| Figure {
        stroke: None,
        ..figure.clone()
    });
    inside.into_iter().chain([band]).collect()
}
