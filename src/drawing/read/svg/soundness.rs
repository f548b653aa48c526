//! Finds what the parsers of SVG would pass over in silence, or overflow their stack on.

use std::fmt::Display;

use rustc_hash::FxHashSet;
use usvg::roxmltree::{Document, Node};

use crate::error::{Error, Result};

/// Groups within groups. The parsers recurse, so this bounds their stack.
pub const DEEPEST_GROUP: u32 = 200;
/// The tags of the elements that draw something.
pub const SHAPES: [&str; 8] = [
    "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "use",
];

pub fn damaged(cause: impl Display) -> Error {
    Error::drawing(
        format!("the SVG is damaged: {cause}"),
        "open it in Inkscape, and save it again as plain SVG",
    )
}

/// Refuses text that is not safe to parse.
pub fn check_text(text: &str) -> Result<()> {
    if depth(text) > DEEPEST_GROUP {
        return Err(Error::drawing(
            format!("its groups are nested over {DEEPEST_GROUP} deep"),
            "ungroup them",
        ));
    }
    Ok(())
}

/// Refuses a document that is no SVG, or of which some geometry would be lost.
pub fn check_document(xml: &Document) -> Result<()> {
    if xml.root_element().tag_name().name() != "svg" {
        return Err(Error::drawing(
            "this is XML, but not a DXF or SVG drawing",
            "save the drawing as DXF or SVG",
        ));
    }
    check_attributes(xml)?;
    check_elements(xml)
}

fn check_attributes(xml: &Document) -> Result<()> {
    let is_drawn = |node: &Node| SHAPES.contains(&node.tag_name().name()) || node.has_tag_name("g");
    let mut attributes = xml
        .descendants()
        .filter(is_drawn)
        .flat_map(|node| node.attributes());
    let unsound =
        attributes.find(|own| own.namespace().is_none() && !is_sound(own.name(), own.value()));
    let Some(attribute) = unsound else {
        return Ok(());
    };
    let name = attribute.name();
    let line = xml.text_pos_at(attribute.range().start).row;
    Err(damaged(format!(
        "`{name}` on line {line} cannot be read to its end"
    )))
}

fn check_elements(xml: &Document) -> Result<()> {
    let ids: FxHashSet<_> = xml
        .descendants()
        .filter_map(|node| node.attribute("id"))
        .collect();
    let is_known = |link: &str| link.strip_prefix('#').is_some_and(|id| ids.contains(id));
    let is_lost = |node: &Node| match node.tag_name().name() {
        "use" => !node
            .attributes()
            .any(|own| own.name() == "href" && is_known(own.value())),
        "circle" => !node.has_attribute("r"),
        _ => false,
    };
    let Some(lost) = xml.descendants().find(is_lost) else {
        return Ok(());
    };
    let name = lost.tag_name().name();
    let line = xml.text_pos_at(lost.range().start).row;
    Err(damaged(format!(
        "the `{name}` on line {line} does not say, within this file, what it draws"
    )))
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
    let mut depth = 0_u32;
    let mut deepest = 0;
    for rest in text.split('<').skip(1) {
        match tag(rest.as_bytes()) {
            [b'/', ..] => depth = depth.saturating_sub(1),
            [b'!' | b'?', ..] | [.., b'/'] => {}
            _ => depth += 1,
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// The start of `text`, up to the first `>` that is not within quotes.
fn tag(text: &[u8]) -> &[u8] {
    let mut quote = None;
    for (i, &byte) in text.iter().enumerate() {
        match (quote, byte) {
            (None, b'>') => return &text[..i],
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    text
}
