//! Text, cut out of a plate or as loose letters. It is set as a small SVG, and read as any other is.

use kurbo::Size;

use super::Figure;
use super::checks::{require, under};
use super::straight::corner_radius;
use crate::diagnostic::{Text, text};
use crate::drawing::{self, DrawingOptions, Notes};
use crate::error::Result;
use crate::geometry::{Point, Rect};
use crate::model::Part;

/// Whichever such font the PC has.
const USUAL_FONT: &str = "sans-serif";
/// In millimetres: the size at which a font is measured.
const TRIAL_SIZE: f64 = 100.0;
/// The usual margin and bridge, as shares of the height of the capitals.
const MARGIN: f64 = 0.5;
const BRIDGE: f64 = 1.0 / 12.0;

pub fn letters(figure: &Figure, options: &DrawingOptions, notes: &mut Notes) -> Result<Vec<Part>> {
    let setter = Setter::of(figure, options)?;
    let text = setter.text(
        figure.words("text").unwrap_or_default(),
        Point::ZERO,
        "black",
    );
    setter.parts(&text, notes)
}

pub fn sign(figure: &Figure, options: &DrawingOptions, notes: &mut Notes) -> Result<Vec<Part>> {
    let mut setter = Setter::of(figure, options)?;
    let words = figure.words("text").unwrap_or_default();
    let capitals = figure.or_zero("height");
    let ink = setter.ink(words)?;
    let margin = figure.number("margin").unwrap_or(MARGIN * capitals);
    let size = Size::new(
        figure
            .number("length")
            .unwrap_or(ink.width() + 2.0 * margin),
        figure
            .number("width")
            .unwrap_or(ink.height() + 2.0 * margin),
    );
    let bridge = figure
        .number("bridges")
        .or(options.bridges)
        .unwrap_or(BRIDGE * capitals);
    let border = ((size - ink.size()) / 2.0).min_side();
    require(
        border >= bridge,
        text!(
            "the text measures {}, and leaves no border on the plate",
            Text::size(ink.size())
        ),
        "make the plate larger, or the letters lower",
    )?;
    let plate = size.to_rect();
    let radius = corner_radius(figure, plate)?;
    under(
        figure,
        "radius",
        3.0 * border,
        "the corners cut into the text",
    )?;
    let mut body = format!(
        r#"<rect width="{}" height="{}" rx="{radius}" fill="black"/>"#,
        size.width, size.height
    );
    body.push_str(&fixing_holes(
        figure,
        plate,
        (size.width - ink.width()) / 2.0,
    )?);
    body.push_str(&setter.text(words, plate.center() - ink.center().to_vec2(), "white"));
    setter.options.settings.bridges = Some(bridge);
    setter.parts(&body, notes)
}

/// One in the middle of the `border` at each end.
fn fixing_holes(figure: &Figure, plate: Rect, border: f64) -> Result<String> {
    let Some(hole) = figure.number("hole") else {
        return Ok(String::new());
    };
    under(
        figure,
        "hole",
        border.min(plate.height()),
        "the fixing holes do not fit beside the text",
    )?;
    let circle = |x: f64| {
        format!(
            r#"<circle cx="{x}" cy="{}" r="{}" fill="white"/>"#,
            plate.center().y,
            hole / 2.0
        )
    };
    Ok([border / 2.0, plate.width() - border / 2.0]
        .map(circle)
        .concat())
}

struct Setter<'a> {
    font: &'a str,
    /// The font's size that gives its capitals their height.
    size: f64,
    options: DrawingOptions,
}

impl<'a> Setter<'a> {
    /// The job's rules for layers, colours and units are for its drawings, and do not hold here.
    fn of(figure: &'a Figure, job: &DrawingOptions) -> Result<Self> {
        let mut options = DrawingOptions::default();
        options.settings.fonts = job.fonts.clone();
        options.settings.frame = Some(false);
        let mut setter = Self {
            font: figure.words("font").unwrap_or(USUAL_FONT),
            size: TRIAL_SIZE,
            options,
        };
        setter.size *= figure.or_zero("height") / setter.ink("H")?.height();
        Ok(setter)
    }

    fn parts(&self, body: &str, notes: &mut Notes) -> Result<Vec<Part>> {
        let parts = drawing::parse(&svg(body), &self.options, notes)?.parts;
        // That the text is outlined is no news here, and it cannot be left out.
        notes
            .list
            .retain(|note| note.remedies().iter().all(|own| own.setting != "text"));
        Ok(parts)
    }

    /// `start` is on its base line.
    fn text(&self, words: &str, start: Point, fill: &str) -> String {
        let (family, weight) = match self.font {
            USUAL_FONT => (USUAL_FONT.into(), "bold"),
            font => match font.strip_suffix(" Bold").or(font.strip_suffix(" bold")) {
                Some(family) => (format!("'{}'", escaped(family)), "bold"),
                None => (format!("'{}'", escaped(font)), "normal"),
            },
        };
        format!(
            r#"<text x="{}" y="{}" font-family="{family}" font-weight="{weight}" font-size="{}" fill="{fill}">{}</text>"#,
            start.x,
            start.y,
            self.size,
            escaped(words)
        )
    }

    /// The box of the letters when they start at the origin, with y down as in the SVG.
    fn ink(&self, words: &str) -> Result<Rect> {
        let body = self.text(words, Point::ZERO, "black");
        let shapes = drawing::parse_shapes(&svg(&body), &self.options, &mut Notes::default())?;
        let boxes = shapes.iter().map(|shape| shape.bounds());
        let ink = boxes.reduce(|all, own| all.union(own)).unwrap_or_default();
        Ok(Rect::new(ink.x0, PAGE - ink.y1, ink.x1, PAGE - ink.y0))
    }
}

/// In millimetres. What lies outside the page is read too.
const PAGE: f64 = 100.0;

fn svg(body: &str) -> Vec<u8> {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{PAGE}mm" height="{PAGE}mm" viewBox="0 0 {PAGE} {PAGE}">{body}</svg>"#).into()
}

fn escaped(words: &str) -> String {
    let plain = words.replace('&', "&amp;");
    plain
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
