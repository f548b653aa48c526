//! What `usvg` drops without a word: images, hidden shapes, and text that is flowed or has no font at all.

use kurbo::Affine;
use usvg::roxmltree::{Document, Node};
use usvg::{Group, Size, Tree};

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

/// Where each element starts whose tag `is_unread`, in the picture's pixels.
pub fn texts<'a>(
    xml: &'a Document,
    page: Size,
    is_unread: impl Fn(&str) -> bool + 'a,
) -> impl Iterator<Item = Point> + 'a {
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
    xml.descendants()
        .filter(move |node| is_unread(node.tag_name().name()))
        .map(move |text| {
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
