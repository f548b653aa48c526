//! The positions at which one part lies deep within the other.

use crate::geometry::{Contour, NoFit, Point};

/// A bay is deep from this share of the polygon's width on.
const DEEP_BAY: f64 = 0.12;

/// A corner of each enclosed region, where one part is in a hole of the other, and the deepest corner
/// of each deep bay, where it is in a pocket.
pub fn nooks(no_fit: &NoFit) -> Box<[Point]> {
    let Some((outer, enclosed)) = no_fit.loops.split_first() else {
        return Box::default();
    };
    let mut nooks: Vec<_> = enclosed
        .iter()
        .flat_map(|border| [0, border.edges().len() / 2].map(|i| border.edges()[i].start))
        .collect();
    // A bay lies between two corners that are neighbours on the hull.
    let corners: Vec<_> = outer.edges().iter().map(|edge| edge.start).collect();
    let mut on_hull: Vec<_> = Contour::hull_of(corners.iter().copied())
        .edges()
        .iter()
        .filter_map(|edge| corners.iter().position(|&corner| corner == edge.start))
        .collect();
    on_hull.sort_unstable();
    let deep = DEEP_BAY * outer.bounds().size().min_side();
    for (&from, &to) in on_hull.iter().zip(on_hull.iter().cycle().skip(1)) {
        let across = (corners[to] - corners[from]).normalize();
        let depth = |corner: &Point| across.cross(*corner - corners[from]);
        let bay = corners
            .iter()
            .cycle()
            .skip(from)
            .take((to + corners.len() - from) % corners.len());
        nooks.extend(
            bay.filter(|corner| depth(corner) > deep)
                .max_by(|a, b| depth(a).total_cmp(&depth(b))),
        );
    }
    nooks.into()
}
