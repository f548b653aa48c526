//! Random shapes that have no drawing, with their areas by the schoolbook.

use std::f64::consts::PI;

use fastrand::Rng;

use super::between;

pub struct Shape {
    pub description: String,
    /// Where a formula gives it.
    pub area: Option<f64>,
}

fn disc(diameter: f64) -> f64 {
    PI * diameter * diameter / 4.0
}

pub fn shape(random: &mut Rng) -> Shape {
    let size = between(random, 70.0, 220.0);
    let other = between(random, 0.35 * size, 0.6 * size);
    let hole = between(random, 3.0, 0.1 * size);
    let radius = between(random, 1.0, 0.1 * size);
    let bolts = f64::from(random.u8(3..9));
    let angle = f64::from(random.u16(40..320));
    let bolt_circle = f64::midpoint(size, other);
    let bolt_holes = format!("bolts={bolts} bolt-circle={bolt_circle}mm bolt={hole}mm");
    let sides = format!("length={size}mm width={other}mm radius={radius}mm");
    let rounded = size * other - (4.0 - PI) * radius * radius;
    let ring = disc(size) - disc(other);
    let (description, area) = match random.u8(..9) {
        0 => (format!("disc d={size}mm"), Some(disc(size))),
        1 => (format!("ring od={size}mm id={other}mm"), Some(ring)),
        2 => (
            format!("flange od={size}mm id={other}mm {bolt_holes}"),
            Some(ring - bolts * disc(hole)),
        ),
        3 => (
            format!("segment od={size}mm id={other}mm angle={angle}"),
            Some(ring * angle / 360.0),
        ),
        4 => (format!("rectangle {sides}"), Some(rounded)),
        5 => (
            format!("plate {sides} hole={hole}mm edge={}mm", 0.11 * size),
            Some(rounded - 4.0 * disc(hole)),
        ),
        6 => (
            format!("gusset width={size}mm height={other}mm snip={radius}mm"),
            Some((size * other - radius * radius) / 2.0),
        ),
        7 => (
            format!("lug width={other}mm height={size}mm hole={hole}mm"),
            None,
        ),
        _ => (format!("sign text=O4 height={}mm", size / 3.0), None),
    };
    Shape { description, area }
}
