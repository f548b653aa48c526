//! Reads SVG into curves. `usvg` resolves styles, units, transforms and `use`.

mod amend;
mod labels;
mod page;
mod soundness;
mod text;
mod unread;
mod walk;

use kurbo::Affine;
use usvg::ImageHrefResolver;
use usvg::roxmltree::{Document, ParsingOptions};

use super::canvas::Canvas;
use super::fonts::Fonts;
use super::sketch::Sketch;
use super::units::DrawingUnit;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::Result;
use crate::geometry::Rect;
use crate::input::decode;
use soundness::{DEEPEST_GROUP, damaged};
use text::Typesetter;
use walk::GroupWalk;

/// Arrowheads would otherwise turn into little parts, and a shape with a missing filter would vanish.
const NO_EFFECTS: &str = "* { marker-start: none !important; marker-mid: none !important; marker-end: none !important; filter: none !important }";
/// What this shows besides was hidden.
const ALL_SHOWN: &str = "* { display: inline !important }";

pub fn read(
    bytes: &[u8],
    options: &DrawingOptions,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<DrawingUnit> {
    let text = decode(bytes, encoding_rs::WINDOWS_1252);
    soundness::check_text(&text)?;
    let xml = parse(text.trim_start())?;
    let amended = amend::amended(&xml);
    let xml = amended.as_deref().map_or(Ok(xml), parse)?;
    soundness::check_document(&xml)?;
    let resolution = page::resolution(&xml, options);
    let dpi = resolution.dpi;
    let typesetter = &Typesetter::new(Fonts::new(&options.fonts)?);
    let tree = resolve(&xml, dpi, NO_EFFECTS, typesetter).map_err(damaged)?;
    let (unit, per_pixel) = page::unit(xml.root_element(), tree.size(), resolution, options);

    let map = Affine::scale_non_uniform(per_pixel, -per_pixel)
        * Affine::translate((0.0, -f64::from(tree.size().height())));
    let size = tree.size();
    let page = Rect::new(0.0, 0.0, size.width().into(), size.height().into());
    let mut walk = GroupWalk {
        map,
        labels: labels::by_id(&xml),
        canvas: Canvas::new(sketch, map.transform_rect_bbox(page), options),
        typesetter,
        opacity: 1.0,
        text: None,
    };
    walk.group(tree.root(), &["0"], map)?;
    walk.canvas.finish(notes);
    let has_lacked = typesetter.has_lacked();
    let is_any_hidden = text.contains("display");
    let shown = is_any_hidden
        .then(|| resolve(&xml, dpi, &format!("{NO_EFFECTS} {ALL_SHOWN}"), typesetter).ok())
        .flatten();
    unread::tell(&xml, &tree, shown.as_ref(), notes);
    for at in unread::texts(&xml, &tree, has_lacked) {
        sketch.leave_out("text".into(), map * at);
    }
    Ok(unit)
}

fn parse(text: &str) -> Result<Document<'_>> {
    let parsing = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    Document::parse_with_options(text, parsing).map_err(damaged)
}

/// Applies the styles, and `style_sheet` after them.
fn resolve(
    xml: &Document,
    dpi: f64,
    style_sheet: &str,
    font: &Typesetter,
) -> std::result::Result<usvg::Tree, usvg::Error> {
    let settings = usvg::Options {
        dpi: dpi as f32,
        style_sheet: Some(style_sheet.into()),
        max_depth: DEEPEST_GROUP,
        font_family: "sans".into(),
        ..usvg::Options::default()
    };
    // No other file is ever opened.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    usvg::Tree::from_xmltree(xml, &settings, &usvg::Resolvers { image_href, font })
}
