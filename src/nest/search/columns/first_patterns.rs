//! The patterns that the linear program starts with.

use crate::geometry::Point;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Bin;
use crate::nest::search::knapsack::Wants;
use crate::nest::search::overlap::Separator;

/// The share of a sheet that the parts of a mixed one are expected to cover.
const MIXED_FILL: f64 = 0.85;

/// As many of a kind's boxes as fit in rows, up to `most`.
pub fn grid(blank: usize, kind: u32, most: usize, catalogue: &Catalogue) -> Option<Bin> {
    let room = catalogue.blanks[blank].size;
    let gap = catalogue.problem.gap;
    let counts = |&pose: &u32| {
        let size = catalogue.pose(pose).bounds.size();
        [(room.width, size.width), (room.height, size.height)]
            .map(|(room, side)| ((room + gap + catalogue.slack) / (side + gap)) as usize)
    };
    let pose = catalogue.kinds[kind as usize]
        .poses
        .clone()
        .max_by_key(|pose| counts(pose)[0].saturating_mul(counts(pose)[1]))?;
    let bounds = catalogue.pose(pose).bounds;
    let [across, up] = counts(&pose);
    let at = |i: usize| {
        Point::new(
            (i / up) as f64 * (bounds.width() + gap) - bounds.x0,
            (i % up) as f64 * (bounds.height() + gap) - bounds.y0,
        )
    };
    Some(Bin {
        blank,
        pieces: (0..across.saturating_mul(up).min(most))
            .map(|i| PosedPart { pose, at: at(i) })
            .collect(),
    })
}

/// A sheet with each kind's share of the order, rounded by chance, and then with whatever else fits.
pub fn mixed(blank: usize, wants: &Wants, separator: &mut Separator, meter: &mut Meter) -> Bin {
    let catalogue = wants.catalogue;
    let area = wants.area();
    let share = |&demand: &usize| {
        let exact = demand as f64 * catalogue.blanks[blank].area / area * MIXED_FILL;
        ((exact + separator.random().f64()) as usize).min(demand)
    };
    let shares = wants.most.iter().map(share).collect();
    let fair = Wants::new(catalogue, wants.values.clone(), shares);
    let bin = fair.topped_up(&Bin::empty(blank), separator.fields(), meter);
    wants.topped_up(&bin, separator.fields(), meter)
}
