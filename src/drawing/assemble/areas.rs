//! Gives fills and pockets to the parts that they lie on.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::fills::Engraved;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::geometry::{BoxIndex, EdgeIndex, Point, Rect, Region, Shape};
use crate::model::{Fill, Part, Pocket};

/// A pocket that runs off its part reaches a neighbour with less than this share of what it has on its own.
const OVERRUN: f64 = 0.2;
/// In square millimetres. Less is a trace of rounding.
const LEAST_AREA: f64 = 1e-3;

/// The parts' material.
struct Bodies<'a> {
    shapes: Vec<&'a Shape>,
    boxes: BoxIndex,
    edges: Vec<OnceCell<EdgeIndex>>,
    regions: Vec<OnceCell<Region>>,
}

impl<'a> Bodies<'a> {
    fn new(parts: &'a [Part]) -> Self {
        Self {
            shapes: parts.iter().map(|part| &part.shape).collect(),
            boxes: BoxIndex::new(parts.iter().map(|part| part.shape.bounds())),
            edges: parts.iter().map(|_| OnceCell::new()).collect(),
            regions: parts.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    /// The part that has material all over `area`, which spares the work of clipping.
    fn under_all_of(&self, area: Rect) -> Option<usize> {
        self.boxes.meeting(area).find(|&i| {
            let edges =
                self.edges[i].get_or_init(|| EdgeIndex::new(self.shapes[i].edges().copied()));
            edges.meeting(area).next().is_none() && edges.encloses(area.center())
        })
    }

    /// What lies on each part.
    fn clipped(&self, region: &Region, bounds: Rect) -> Vec<(usize, Region)> {
        if let Some(part) = self.under_all_of(bounds) {
            return vec![(part, region.clone())];
        }
        let on = |i: usize| {
            (
                i,
                region.within(self.regions[i].get_or_init(|| Region::exactly(self.shapes[i]))),
            )
        };
        self.boxes
            .meeting(bounds)
            .map(on)
            .filter(|(_, own)| own.area() > LEAST_AREA)
            .collect()
    }

    fn owners(&self, pocket: &Shape) -> Vec<usize> {
        let bounds = pocket.bounds();
        if let Some(part) = self.under_all_of(bounds) {
            return vec![part];
        }
        let clipped = self.clipped(&Region::exactly(pocket), bounds);
        let most = clipped
            .iter()
            .map(|(_, own)| own.area())
            .fold(0.0, f64::max);
        clipped
            .into_iter()
            .filter(|(_, own)| own.area() >= OVERRUN * most)
            .map(|(part, _)| part)
            .collect()
    }
}

/// Fills are clipped to their parts. A pocket stays whole, so that the bit can run out of it.
pub fn assign(fills: Vec<Engraved>, pockets: Vec<Pocket>, parts: &mut [Part], notes: &mut Notes) {
    let bodies = Bodies::new(parts);
    let mut beside = Vec::new();
    let mut told = BTreeMap::<String, Vec<Point>>::new();
    let mut on_parts = BTreeMap::<_, Vec<_>>::new();
    for Engraved {
        region,
        bounds,
        style,
    } in fills
    {
        let clipped = bodies.clipped(&region, bounds);
        let spots = if clipped.is_empty() {
            &mut beside
        } else {
            told.entry(style.named_by.clone()).or_default()
        };
        spots.push(bounds.center());
        for (part, region) in clipped {
            on_parts
                .entry((part, style.operation.clone()))
                .or_default()
                .push((region, style.clone()));
        }
    }
    let owners: Vec<_> = pockets
        .iter()
        .map(|pocket| bodies.owners(&pocket.shape))
        .collect();
    for (pocket, owners) in pockets.into_iter().zip(owners) {
        beside.extend(owners.is_empty().then(|| pocket.shape.bounds().center()));
        for part in owners {
            parts[part].pockets.push(pocket.clone());
        }
    }
    for ((part, _), areas) in on_parts {
        let drawn_as = Some(areas[0].1.drawn_as());
        // Where paint overlaps, it is engraved once.
        let shapes = Region::union(areas.into_iter().map(|(region, _)| region)).rounded_shapes();
        let shapes = shapes.into_iter().filter(|shape| shape.area() > LEAST_AREA);
        parts[part].fills.extend(shapes.map(|shape| Fill {
            shape,
            drawn_as: drawn_as.clone(),
        }));
    }
    for (named_by, spots) in told {
        notes.tell_of(&spots, "filled area", |areas, at| {
            Diagnostic::guess(text!(
                "kept {} of {} as engraving, not to be cut through, {}",
                areas,
                named_by,
                at
            ))
        });
    }
    notes.tell_of(&beside, "area", |areas, at| {
        Diagnostic::left_out(text!(
            "left out {} to be engraved or pocketed, which no part lies under, {}",
            areas,
            at
        ))
    });
}
