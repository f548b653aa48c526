//! Counts the parts that were drawn more than once.

use std::collections::BTreeMap;

use crate::drawing::repair::duplicates::{follows, repeats};
use crate::drawing::sifting::take_marked;
use crate::geometry::{Edge, Point, Vec2};
use crate::model::{DrawnAs, Part};

/// Parts that are this near to each other all along, in millimetres, once shifted, are the same.
const SAME_PART: f64 = 0.005;
/// Only parts whose keys, made of their size and area, are this near are compared edge by edge.
const SAME_KEY: f64 = 4.0 * SAME_PART;

/// Counts the shifted copies of a part into its quantity. A turned copy stays a part of its own, since
/// its grain runs another way. `copies` learns which part each was, and how far from that.
///
/// Layers and colours make no difference, unless they give other operations. The part keeps those of its first copy.
pub fn merged_parts(mut parts: Vec<Part>, copies: &mut Vec<(usize, Vec2)>) -> Vec<Part> {
    let bounds: Vec<_> = parts.iter().map(|part| part.shape.bounds()).collect();
    let keys: Vec<_> = (parts.iter().zip(&bounds))
        .map(|(part, bounds)| {
            Point::new(
                bounds.width() + bounds.height() / 2.0,
                part.shape.area().sqrt(),
            )
        })
        .collect();
    let firsts = repeats(
        &keys,
        |_| SAME_KEY,
        |i, j| {
            let shift = bounds[j].origin() - bounds[i].origin();
            let alike = |a: &[Edge], b: &[Edge]| {
                follows(a, b, shift, SAME_PART) && follows(b, a, -shift, SAME_PART)
            };
            let [own, other] = [i, j].map(|part| lines(&parts[part]));
            own.keys().eq(other.keys())
                && own.values().zip(other.values()).all(|(a, b)| alike(a, b))
        },
    );
    let kept: Vec<_> = (0..parts.len()).filter(|&i| firsts[i] == i).collect();
    for (i, &first) in firsts.iter().enumerate().filter(|&(i, &first)| first != i) {
        parts[first].quantity += 1;
        copies.push((
            kept.partition_point(|&earlier| earlier < first),
            bounds[i].origin() - bounds[first].origin(),
        ));
    }
    let is_copy: Vec<_> = (0..parts.len()).map(|i| firsts[i] != i).collect();
    take_marked(&mut parts, &is_copy);
    parts
}

/// What is done along some edges.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Work<'a> {
    /// The sort of feature.
    sort: &'a str,
    operation: Option<String>,
    /// The bits of its depth, which can be put in order.
    depth: u64,
}

/// A part's edges by what is done along them.
fn lines(part: &Part) -> BTreeMap<Work<'_>, Vec<Edge>> {
    let mut lines = BTreeMap::<_, Vec<Edge>>::new();
    let mut add = |sort, drawn_as: Option<&DrawnAs>, depth: f64, edges: &[Edge]| {
        let operation = drawn_as.and_then(|own| own.operation.clone());
        lines
            .entry(Work {
                sort,
                operation,
                depth: depth.to_bits(),
            })
            .or_default()
            .extend(edges);
    };
    for (contour, drawn_as) in part.contours() {
        add("contour", drawn_as, 0.0, contour.edges());
    }
    for tab in &part.tabs {
        let at = Point::from(tab.at);
        add("tab", None, 0.0, &[Edge::line(at, at + (tab.width, 0.0))]);
    }
    for line in &part.features {
        add(line.kind.name(), line.drawn_as.as_ref(), 0.0, &line.path.0);
    }
    for fill in &part.fills {
        for own in fill.shape.contours() {
            add("fill", fill.drawn_as.as_ref(), 0.0, own.edges());
        }
    }
    for pocket in &part.pockets {
        for own in pocket.shape.contours() {
            add(
                "pocket",
                pocket.drawn_as.as_ref(),
                pocket.depth,
                own.edges(),
            );
        }
    }
    lines
}
