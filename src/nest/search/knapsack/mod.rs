//! The most value on one sheet, and fillers on sheets that are in use.

mod cluster;
mod enrich;
mod grasp;
mod lattice;
mod modules;
mod raster;
mod stages;
mod wants;

use super::overlap::Separator;
use crate::error::Result;
use crate::model::{Goal, Layout, Method};
use crate::nest::budget::Clock;
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::Packing;
use crate::nest::engine::record::{Record, best_valid};
pub use enrich::enrich;
pub use lattice::lattice;
pub use modules::Modules;
use stages::Stages;
pub use wants::Wants;

/// Fills each kind of sheet that is in stock, and takes the one of most value.
pub fn run(method: Method, catalogue: &Catalogue, clock: &Clock) -> Result<Layout> {
    let problem = catalogue.problem;
    let store = FieldStore::new(catalogue);
    let most = problem.items.iter().map(|item| {
        if problem.goal == Goal::Fill {
            usize::MAX
        } else {
            item.quantity + item.spare
        }
    });
    let wants = Wants::new(
        catalogue,
        problem.items.iter().map(|item| item.value).collect(),
        most.collect(),
    );
    let mut separators = Separator::for_threads(&store, clock);
    let blanks: Vec<_> = (0..catalogue.blanks.len())
        .filter(|&blank| catalogue.blanks[blank].quantity > 0)
        .collect();
    let mut bins = Vec::new();
    for (i, &blank) in blanks.iter().enumerate() {
        let until = clock.share_until(1.0 / (blanks.len() - i) as f64, clock.total());
        let mut stages = Stages {
            blank,
            wants: &wants,
            separators: &mut separators,
            until,
            clock,
        };
        bins.extend(stages.run(method));
    }
    // Among sheets of equal value, the cheaper comes later.
    bins.sort_by(|a, b| {
        catalogue.blanks[b.blank]
            .cost
            .total_cmp(&catalogue.blanks[a.blank].cost)
    });
    bins.sort_by(|a, b| wants.value(a).total_cmp(&wants.value(b)));
    let mut record = Record::new(catalogue, clock);
    bins.into_iter()
        .filter(|bin| !bin.pieces.is_empty())
        .for_each(|bin| record.impose(Packing { bins: vec![bin] }));
    best_valid(record, catalogue)
}

/// Adds parts that may be cut besides those ordered, sheet by sheet, until the clock runs out.
pub fn add_fillers(mut packing: Packing, store: &FieldStore, clock: &Clock) -> Packing {
    let catalogue = store.catalogue;
    let count = packing.bins.len();
    let items = &catalogue.problem.items;
    let mut spare = items.iter().map(|item| item.spare).collect::<Vec<_>>();
    let mut separators = Separator::for_threads(store, clock);
    for (i, bin) in packing.bins.iter_mut().enumerate() {
        let until = clock.share_until(1.0 / (count - i) as f64, clock.total());
        let mut wants = Wants::new(
            catalogue,
            items.iter().map(|item| item.value).collect(),
            spare.clone(),
        );
        wants.keep(bin);
        let filled = clock.round(&mut separators, until, |separator, meter| {
            let mut own = wants.topped_up(bin, separator.fields(), meter);
            enrich(&mut own, &wants, 0.0, separator, meter);
            own
        });
        *bin = filled
            .into_iter()
            .fold(bin.clone(), |best, other| wants.richer(best, other));
        spare = wants.left(bin);
    }
    packing
}
