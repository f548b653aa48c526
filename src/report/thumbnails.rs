//! Small pictures of parts, each drawn once in a page however often it is shown.

use std::fmt::Write;

use super::part_picture::part_picture;
use super::pen::Pen;
use crate::geometry::{Point, Transform, Vec2};
use crate::model::Part;

/// The longer side of a picture, in the pixels that lines are measured in.
const PIXELS: f64 = 110.0;

/// What a page must hold for [`thumbnail`] to show these parts, each as it is drawn.
pub fn thumbnails(parts: &[Part]) -> String {
    let mut all = String::from("<svg style=\"display:none\">\n");
    for (index, part) in parts.iter().enumerate() {
        let bounds = part.shape.bounds();
        let pixel = bounds.size().max_side() / PIXELS;
        let frame = bounds.inset(pixel);
        let pen = Pen {
            corner: Point::new(frame.x0, frame.y1),
            pixel,
        };
        _ = writeln!(
            all,
            "<symbol id=\"part-{index}\" viewBox=\"0 0 {} {}\">{}</symbol>",
            pen.length(frame.width()),
            pen.length(frame.height()),
            part_picture(part, index, &Transform::shift(Vec2::ZERO), &pen)
        );
    }
    all + "</svg>\n"
}

/// Of the part with this place among those of [`thumbnails`].
pub fn thumbnail(index: usize) -> String {
    format!("<svg class=\"thumbnail\"><use href=\"#part-{index}\"/></svg>")
}
