//! Reads SVG into curves. `usvg` resolves styles, units, transforms and `use`.

mod labels;
mod page;
mod text;
mod unread;
mod walk;

use kurbo::Affine;
use rustc_hash::FxHashSet;
use usvg::ImageHrefResolver;
use usvg::roxmltree::{Document, ParsingOptions};

use super::canvas::Canvas;
use super::fonts::{self, Fonts};
use super::sketch::Sketch;
use super::units::DrawingUnit;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::input::decode;
use text::Typesetter;
use walk::GroupWalk;

const SAVE_AGAIN: &str = "open it in Inkscape, and save it again as plain SVG";

/// Groups within groups. The parsers recurse, so this bounds their stack.
const DEEPEST_GROUP: u32 = 200;
/// Arrowheads would otherwise turn into little parts, and a shape with a missing filter would vanish.
const NO_EFFECTS: &str = "* { marker-start: none !important; marker-mid: none !important; marker-end: none !important; filter: none !important }";
const ALL_SHOWN: &str = "* { display: inline !important }";
const SHAPES: [&str; 8] = [
    "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "use",
];

pub fn read(
    bytes: &[u8],
    options: &DrawingOptions,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<DrawingUnit> {
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::drawing(format!("the SVG is damaged: {cause}"), SAVE_AGAIN)
    };
    let text = decode(bytes, encoding_rs::WINDOWS_1252);
    if depth(&text) > DEEPEST_GROUP {
        return Err(Error::drawing(
            format!("its groups are nested over {DEEPEST_GROUP} deep"),
            "ungroup them",
        ));
    }
    let parse = |text| {
        let parsing = ParsingOptions {
            allow_dtd: true,
            ..ParsingOptions::default()
        };
        Document::parse_with_options(text, parsing).map_err(|cause| damaged(&cause))
    };
    let xml = parse(text.trim_start())?;
    let with_ids = labels::with_ids(&xml);
    let xml = with_ids.as_deref().map_or(Ok(xml), parse)?;
    if xml.root_element().tag_name().name() != "svg" {
        return Err(Error::drawing(
            "this is XML, but not a DXF or SVG drawing",
            "save the drawing as DXF or SVG",
        ));
    }
    let shapes = xml
        .descendants()
        .filter(|node| SHAPES.contains(&node.tag_name().name()) || node.has_tag_name("g"));
    if let Some(attribute) = shapes
        .flat_map(|node| node.attributes())
        .find(|own| own.namespace().is_none() && !is_sound(own.name(), own.value()))
    {
        let line = xml.text_pos_at(attribute.range().start).row;
        return Err(damaged(&format!(
            "`{}` on line {line} cannot be read to its end",
            attribute.name()
        )));
    }
    let ids: FxHashSet<_> = xml
        .descendants()
        .filter_map(|node| node.attribute("id"))
        .collect();
    let is_lost = |node: &usvg::roxmltree::Node| match node.tag_name().name() {
        "use" => !node.attributes().any(|own| {
            own.name() == "href"
                && own
                    .value()
                    .strip_prefix('#')
                    .is_some_and(|id| ids.contains(id))
        }),
        "circle" => !node.has_attribute("r"),
        _ => false,
    };
    if let Some(lost) = xml.descendants().find(is_lost) {
        let name = lost.tag_name().name();
        let line = xml.text_pos_at(lost.range().start).row;
        return Err(damaged(&format!(
            "the `{name}` on line {line} does not say, within this file, what it draws"
        )));
    }
    let resolution = page::resolution(&xml, options);
    let dpi = resolution.dpi;
    let typesetter = &Typesetter::new(Fonts::new(&options.fonts)?);
    let tree = resolve(&xml, dpi, NO_EFFECTS, typesetter).map_err(|cause| damaged(&cause))?;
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
    let is_any_hidden = text.contains("display");
    let shown = is_any_hidden
        .then(|| resolve(&xml, dpi, &format!("{NO_EFFECTS} {ALL_SHOWN}"), typesetter).ok())
        .flatten();
    unread::tell(&xml, &tree, shown.as_ref(), notes);
    let has_fonts = || fonts::plain(fonts::Cut::default()).is_some();
    let is_unread = |tag: &str| tag == "flowRoot" || (tag == "text" && !has_fonts());
    for at in unread::texts(&xml, tree.size(), is_unread) {
        sketch.leave_out("text".into(), map * at);
    }
    Ok(unit)
}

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

/// `usvg` passes over geometry that it cannot read, which would cost a hole or move one.
fn is_sound(attribute: &str, value: &str) -> bool {
    match attribute {
        _ if ["", "auto", "none"].contains(&value) => true,
        "d" => {
            svgtypes::PathParser::from(value).all(|segment| segment.is_ok())
                && !has_vast_exponent(value)
        }
        "points" => svgtypes::NumberListParser::from(value.trim()).all(|number| number.is_ok()),
        "transform" => value.parse::<svgtypes::Transform>().is_ok(),
        "x" | "y" | "x1" | "y1" | "x2" | "y2" | "cx" | "cy" | "r" | "rx" | "ry" | "width"
        | "height" => value.parse::<svgtypes::Length>().is_ok(),
        _ => true,
    }
}

/// An arc between such numbers cannot be worked out.
fn has_vast_exponent(numbers: &str) -> bool {
    let digits = |rest: &str| {
        rest.trim_start_matches(['+', '-', '0'])
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count()
    };
    numbers
        .split(['e', 'E'])
        .skip(1)
        .any(|rest| digits(rest) > 2)
}

/// How deep the tags nest, as far as that shows without parsing.
fn depth(text: &str) -> u32 {
    let step = |(depth, deepest): (u32, u32), tag: &str| match tag
        .split('>')
        .next()
        .unwrap_or_default()
        .as_bytes()
    {
        [b'/', ..] => (depth.saturating_sub(1), deepest),
        [b'!' | b'?', ..] | [.., b'/'] => (depth, deepest),
        _ => (depth + 1, deepest.max(depth + 1)),
    };
    text.split('<').skip(1).fold((0, 0), step).1
}
