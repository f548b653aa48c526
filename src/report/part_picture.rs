//! One part, for the pictures of sheets and drawings.

use svg::node::element::{Group, Path, Title};

use super::panel_marks::panel_marks;
use super::pen::{BLUE, FILLS, INK, Pen, printable};
use crate::geometry::{Chain, Region, Shape, Transform};
use crate::model::{Part, Pocket};

/// What lies on its part of a pocket, which may run far off that.
pub fn on_part(pocket: &Pocket, part: &Part) -> Vec<Shape> {
    let is_within = || {
        let outer = part.shape.outer();
        pocket
            .shape
            .outer()
            .edges()
            .iter()
            .all(|edge| outer.encloses(edge.start) && outer.encloses(edge.midpoint()))
    };
    if part.shape.bounds().contains_rect(pocket.shape.bounds()) && is_within() {
        return vec![pocket.shape.clone()];
    }
    Region::exactly(&pocket.shape)
        .within(&Region::exactly(&part.shape.outer().clone().into()))
        .rounded_shapes()
}

/// `index` picks the colour. Marks are dashed, fills blue and pockets grey.
pub fn part_picture(part: &Part, index: usize, placed: &Transform, pen: &Pen) -> Group {
    let body = Path::new()
        .set("d", pen.path(part.shape.transformed(placed).edges()))
        .set("fill", FILLS[index % FILLS.len()]);
    let body = body
        .set("stroke", INK)
        .set("stroke-width", 0.8 * pen.pixel)
        .set("fill-rule", "evenodd")
        .set("stroke-linejoin", "round");
    let mut group = Group::new().add(Title::new(printable(&part.id))).add(body);
    let path = |chains: &mut dyn Iterator<Item = &Chain>| {
        chains
            .map(|chain| pen.path(chain.transformed(placed).0.iter()))
            .collect()
    };
    let shade = |shapes: &[Shape], colour: &str| {
        let data: String = shapes
            .iter()
            .map(|shape| pen.path(shape.transformed(placed).edges()))
            .collect();
        pen.stroke(data, colour, 0.5)
            .set("fill", colour)
            .set("fill-opacity", 0.35)
            .set("fill-rule", "evenodd")
    };
    for pocket in &part.pockets {
        group = group.add(shade(&on_part(pocket, part), INK));
    }
    for fill in &part.fills {
        group = group.add(shade(std::slice::from_ref(&fill.shape), BLUE));
    }
    if part.marks().next().is_some() {
        group = group.add(
            pen.stroke(path(&mut part.marks()), BLUE, 1.0)
                .set("stroke-dasharray", pen.length(3.0 * pen.pixel)),
        );
    }
    if part.slits().next().is_some() {
        group = group.add(pen.stroke(path(&mut part.slits()), INK, 1.2));
    }
    panel_marks(part, placed, pen)
        .into_iter()
        .fold(group, Group::add)
}
