//! What `usvg` drops without a word: images, hidden shapes, and text that is flowed, is HTML, or has no shape for any letter.

use kurbo::Affine;
use rustc_hash::FxHashSet;
use usvg::roxmltree::{Document, Node};
use usvg::{Group, Tree};

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::geometry::Point;
use crate::words::count;

/// `shown` is the tree with nothing hidden.
pub fn tell(xml: &Document, tree: &Tree, shown: Option<&Tree>, notes: &mut Notes) {
    let images = xml
        .descendants()
        .filter(|node| node.has_tag_name("image"))
        .count();
    let hidden = shown.map_or(0, |shown| {
        paths(shown.root()).saturating_sub(paths(tree.root()))
    });
    for (found, noun) in [(images, "image"), (hidden, "hidden shape")] {
        if found > 0 {
            let message = text!("left out {}", count(found, noun)).about(noun);
            notes.tell(Diagnostic::left_out(message));
        }
    }
}

fn paths(group: &Group) -> usize {
    group
        .children()
        .iter()
        .map(|node| {
            if let usvg::Node::Group(inner) = node {
                paths(inner)
            } else {
                1
            }
        })
        .sum()
}

fn without_spaces<'a>(pieces: impl Iterator<Item = &'a str>) -> String {
    pieces.flat_map(str::split_whitespace).collect()
}

/// Adds the letters of each text in `group`.
fn gather_lettering(group: &Group, found: &mut FxHashSet<String>) {
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => gather_lettering(inner, found),
            usvg::Node::Text(text) => {
                found.insert(without_spaces(text.chunks().iter().map(|own| own.text())));
            }
            _ => {}
        }
    }
}

fn lettering_of(text: Node) -> String {
    let is_drawn = |node: &Node| {
        let mut around = node.ancestors().map(|own| own.tag_name().name());
        node.is_text() && !around.any(|tag| matches!(tag, "title" | "desc"))
    };
    let drawn = text.descendants().filter(is_drawn);
    without_spaces(drawn.filter_map(|node| node.text()))
}

/// Where each text starts that `tree` has lost, in the picture's pixels. Plain text is lost only if some letter `has_lacked` a shape.
pub fn texts<'a>(
    xml: &'a Document<'a>,
    tree: &Tree,
    has_lacked: bool,
) -> impl Iterator<Item = Point> + use<'a> {
    let mut kept = FxHashSet::from_iter([String::new()]);
    gather_lettering(tree.root(), &mut kept);
    let is_lost = move |node: &Node| match node.tag_name().name() {
        "flowRoot" => true,
        // In a `switch`, plain text follows for those who cannot show it.
        "foreignObject" => {
            !node.parent().is_some_and(|own| own.has_tag_name("switch"))
                && !lettering_of(*node).is_empty()
        }
        "text" => has_lacked && !kept.contains(&lettering_of(*node)),
        _ => false,
    };
    let page = tree.size();
    let view = xml
        .root_element()
        .attribute("viewBox")
        .and_then(|text| text.parse::<svgtypes::ViewBox>().ok());
    let to_page = view.map_or(Affine::IDENTITY, |view| {
        let page = kurbo::Vec2::new(page.width().into(), page.height().into());
        Affine::translate(page / 2.0)
            * Affine::scale((page.x / view.w).min(page.y / view.h))
            * Affine::translate((-view.x - view.w / 2.0, -view.y - view.h / 2.0))
    });
    let moved = |at: Point, node: Node| match node.attribute("transform").map(str::parse) {
        Some(Ok(svgtypes::Transform { a, b, c, d, e, f })) => Affine::new([a, b, c, d, e, f]) * at,
        _ => at,
    };
    xml.descendants().filter(is_lost).map(move |text| {
        let first = |axis: &str| {
            let lengths = text.descendants().find_map(|node| node.attribute(axis))?;
            Some(
                svgtypes::LengthListParser::from(lengths)
                    .next()?
                    .ok()?
                    .number,
            )
        };
        to_page
            * text.ancestors().fold(
                Point::new(first("x").unwrap_or(0.0), first("y").unwrap_or(0.0)),
                moved,
            )
    })
}
