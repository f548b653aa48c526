//! Reads SVG into curves. `usvg` resolves styles, units, transforms and `use`.

mod labels;
mod page;
mod path;
mod unread;

use std::rc::Rc;

use kurbo::Affine;
use rustc_hash::{FxHashMap, FxHashSet};
use usvg::roxmltree::{Document, ParsingOptions};
use usvg::{Group, ImageHrefResolver, Node, Paint};

use super::names::Blind;
use super::sketch::Sketch;
use super::units::DrawingUnit;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::rules::true_colour;
use crate::drawing::style::{self, Cause, Style};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::decode;
use crate::model::Role;

const SAVE_AGAIN: &str = "open it in Inkscape, and save it again as plain SVG";

/// Groups within groups. The parsers recurse, so this bounds their stack.
const DEEPEST_GROUP: u32 = 200;
/// Arrowheads would otherwise turn into little parts, and a shape with a missing filter would vanish.
const NO_EFFECTS: &str = "* { marker-start: none !important; marker-mid: none !important; marker-end: none !important; filter: none !important }";
const ALL_SHOWN: &str = "* { display: inline !important }";
/// A colour with this much of each of red, green and blue passes for white.
const PALE: u8 = 0xe0;
const SHAPES: [&str; 8] = [
    "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "use",
];
/// A background covers at least this share of the page's width and height.
const WHOLE_PAGE: f32 = 0.999;
/// A rectangle has at most a move, four lines and a close.
const SEGMENTS_OF_A_BOX: usize = 6;

struct GroupWalk<'a, 'b> {
    /// From the picture's pixels to millimetres, with y upwards.
    map: Affine,
    /// The names that Inkscape shows for the ids of layers and shapes.
    labels: FxHashMap<&'a str, &'a str>,
    page: usvg::Size,
    clipped: Vec<Point>,
    sketch: &'a mut Sketch<'b>,
}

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
    let tree = resolve(&xml, dpi, NO_EFFECTS).map_err(|cause| damaged(&cause))?;
    let (unit, per_pixel) = page::unit(xml.root_element(), tree.size(), resolution, options);

    let map = Affine::scale_non_uniform(per_pixel, -per_pixel)
        * Affine::translate((0.0, -f64::from(tree.size().height())));
    let labels = labels::by_id(&xml);
    let mut walk = GroupWalk {
        map,
        labels,
        page: tree.size(),
        clipped: Vec::new(),
        sketch,
    };
    walk.group(tree.root(), &["0"], map)?;
    notes.tell_of(&walk.clipped, "clipped or masked group", |groups, at| {
        Diagnostic::caution(text!(
            "read the whole of {}, {}; to cut only what shows, intersect it with its clip",
            groups,
            at
        ))
    });
    let is_any_hidden = text.contains("display");
    let shown = is_any_hidden
        .then(|| resolve(&xml, dpi, &format!("{NO_EFFECTS} {ALL_SHOWN}")).ok())
        .flatten();
    unread::tell(&xml, &tree, shown.as_ref(), notes);
    unread::texts(&xml, tree.size()).for_each(|at| sketch.leave_out("text".into(), map * at));
    Ok(unit)
}

fn resolve(
    xml: &Document,
    dpi: f64,
    style_sheet: &str,
) -> std::result::Result<usvg::Tree, usvg::Error> {
    let settings = usvg::Options {
        dpi: dpi as f32,
        style_sheet: Some(style_sheet.into()),
        max_depth: DEEPEST_GROUP,
        ..usvg::Options::default()
    };
    // No other file is ever opened.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    usvg::Tree::from_xmltree(
        xml,
        &settings,
        &usvg::Resolvers {
            image_href,
            ..Default::default()
        },
    )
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

/// Of the styles of the groups around a line, the innermost that a rule names counts, or else the innermost
/// with a usual name. But a rule to cut one group does not cut through a pocket in another.
fn foremost(styles: &[Rc<Style>]) -> Option<&Rc<Style>> {
    let style = styles.iter().max_by_key(|style| style.cause)?;
    let pocket = styles
        .iter()
        .rfind(|own| own.cause == Cause::Blind && style.role == Role::Cut);
    pocket.or(Some(style))
}

impl GroupWalk<'_, '_> {
    /// `layers` name the groups around this one, the outermost first.
    fn group(&mut self, group: &Group, layers: &[&str], outer: Affine) -> Result<()> {
        let usvg::Transform {
            sx,
            ky,
            kx,
            sy,
            tx,
            ty,
        } = group.transform();
        let map = outer * Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from));
        if group.opacity().get() == 0.0 {
            group.abs_bounding_box().into_iter().for_each(|bounds| {
                self.sketch
                    .leave_out("invisible".into(), self.centre(bounds))
            });
            return Ok(());
        }
        // Programs name a group after its tag and a number, where the user has not named it.
        let is_named = |id: &&str| {
            let tag = id.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
            !id.is_empty()
                && (tag == *id
                    || !(SHAPES.contains(&tag) || ["g", "text", "flowRoot"].contains(&tag)))
        };
        let name = self
            .labels
            .get(group.id())
            .copied()
            .or(Some(group.id()).filter(is_named));
        let layers = &[layers, name.as_slice()].concat();
        if group.clip_path().is_some() || group.mask().is_some() {
            self.clipped
                .extend(group.abs_bounding_box().map(|bounds| self.centre(bounds)));
        }
        group.children().iter().try_for_each(|node| match node {
            Node::Group(inner) => self.group(inner, layers, map),
            Node::Path(path) => self.path(path, layers, map),
            _ => Ok(()),
        })
    }

    fn path(&mut self, path: &usvg::Path, layers: &[&str], map: Affine) -> Result<()> {
        let paint = path
            .stroke()
            .map(usvg::Stroke::paint)
            .or(path.fill().map(usvg::Fill::paint));
        let rgb = if let Some(Paint::Color(colour)) = paint {
            [colour.red, colour.green, colour.blue]
        } else {
            [0; 3]
        };
        let bounds = path
            .abs_bounding_box()
            .unwrap_or(self.page.to_non_zero_rect(0.0, 0.0).to_rect());
        let covers_page = bounds.width() >= WHOLE_PAGE * self.page.width()
            && bounds.height() >= WHOLE_PAGE * self.page.height();
        let is_background = covers_page
            && path.stroke().is_none()
            && rgb.iter().all(|&channel| channel >= PALE)
            && path.data().len() <= SEGMENTS_OF_A_BOX;
        let opacities = [
            path.stroke().map(usvg::Stroke::opacity),
            path.fill().map(usvg::Fill::opacity),
        ];
        if !path.is_visible()
            || opacities
                .iter()
                .flatten()
                .all(|opacity| opacity.get() == 0.0)
            || is_background
        {
            self.sketch.leave_out(
                if is_background {
                    "background"
                } else {
                    "invisible"
                }
                .into(),
                self.centre(bounds),
            );
            return Ok(());
        }
        let is_dashed = path
            .stroke()
            .is_some_and(|stroke| stroke.dasharray().is_some());
        let colour = true_colour(rgb);
        let line_type = if is_dashed { "dashed" } else { "" };
        // A shape's own name matters only if it makes a pocket of it.
        let own_name = self.labels.get(path.id()).copied().unwrap_or(path.id());
        let own_name = Some(own_name)
            .filter(|name| Blind::named(name).is_some_and(|blind| !blind.is_only_a_depth()));
        let names = layers.iter().copied().chain(own_name);
        let styles: Vec<_> = names
            .map(|name| self.sketch.styles.get([name, &colour, line_type]))
            .collect();
        let Some(mut style) = foremost(&styles).cloned() else {
            return Ok(());
        };
        if path.stroke().is_none() {
            let is_even_odd = path
                .fill()
                .is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd);
            let is_white = rgb.iter().all(|&channel| channel >= PALE);
            // Each area has a style of its own, by which its subpaths are known to belong together.
            style = Rc::new(Style {
                paint: if is_white {
                    style::Paint::White
                } else {
                    style::Paint::Area { is_even_odd }
                },
                ..Style::clone(&style)
            });
        }
        path::curves(path.data(), map, path.stroke().is_none())?
            .into_iter()
            .try_for_each(|edges| self.sketch.add(edges, style.clone()))
    }

    fn centre(&self, bounds: usvg::Rect) -> Point {
        self.map
            * Point::new(
                (bounds.x() + bounds.width() / 2.0).into(),
                (bounds.y() + bounds.height() / 2.0).into(),
            )
    }
}
