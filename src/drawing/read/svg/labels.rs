//! The names that Inkscape shows for an SVG's layers and shapes, in place of their ids.

use rustc_hash::FxHashMap;
use usvg::roxmltree::{Document, Node};

/// The XML namespace of Inkscape's own attributes.
pub const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

pub fn label<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute((INKSCAPE, "label"))
}

pub fn by_id<'a>(xml: &'a Document) -> FxHashMap<&'a str, &'a str> {
    xml.descendants()
        .filter_map(|node| node.attribute("id").zip(label(node)))
        .collect()
}
