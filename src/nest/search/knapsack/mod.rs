//! The most value on one sheet, and fillers on sheets that are in use.

mod enrich;
mod grasp;
mod lattice;
mod modules;
mod raster;
mod wants;

use super::overlap::Separator;
use crate::error::Result;
use crate::model::{Goal, Layout, Method};
use crate::nest::budget::Clock;
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::{Record, best_valid};
pub use enrich::enrich;
pub use lattice::lattice;
pub use modules::Modules;
pub use wants::Wants;

/// Shares of the time that is left: for GRASP, then for modules, and then for lattices.
const GRASP_SHARE: f64 = 0.04;
const MODULES_SHARE: f64 = 0.15;
const LATTICE_SHARE: f64 = 0.08;
/// Threads compare notes this often. For the first half, each goes on from a start of its own.
const ROUNDS: usize = 8;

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
        bins.extend(fill(
            Bin::empty(blank),
            &wants,
            method,
            &mut separators,
            until,
            clock,
        ));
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

/// The best sheet of each stage.
fn fill(
    empty: Bin,
    wants: &Wants,
    method: Method,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
) -> Vec<Bin> {
    let catalogue = separators[0].catalogue();
    let blank = empty.blank;
    let share = |share: f64| clock.share_until(share, until);
    let best = |bins: Vec<Bin>| {
        bins.into_iter().reduce(|best, other| {
            if wants.value(&other) > wants.value(&best) {
                other
            } else {
                best
            }
        })
    };
    let mut found = clock.round(&mut separators[..1], until, |separator, meter| {
        wants.topped_up(&empty, separator.fields(), meter)
    });
    if method != Method::Modules {
        let end = if method == Method::Grasp {
            until
        } else {
            share(GRASP_SHARE)
        };
        found.extend(best(clock.round(separators, end, |separator, meter| {
            grasp::grasp(&empty, wants, separator, meter)
        })));
    }
    let is_plentiful = wants.area() > 1.5 * catalogue.blanks[blank].area
        && catalogue.blanks[blank].obstacles.is_empty();
    if method == Method::Modules || (method == Method::Auto && is_plentiful) {
        let end = share(if method == Method::Modules {
            0.8
        } else {
            MODULES_SHARE
        });
        found.extend(best(clock.round(separators, end, |separator, meter| {
            Modules::new(catalogue).best_sheet(blank, wants, separator, meter)
        })));
        let end = share(if method == Method::Modules {
            1.0
        } else {
            LATTICE_SHARE
        });
        found.extend(best(clock.round(separators, end, |separator, meter| {
            lattice(blank, wants, separator, meter)
        })));
    }
    found.sort_by(|a, b| wants.value(b).total_cmp(&wants.value(a)));
    if method == Method::Auto && !wants.is_met(&found[0]) {
        let mut workers: Vec<_> = separators
            .iter_mut()
            .zip(found.iter().cycle().cloned())
            .collect();
        for round in 0..ROUNDS {
            let end = share(1.0 / (ROUNDS - round) as f64);
            clock.round(&mut workers, end, |(separator, bin), meter| {
                enrich(
                    bin,
                    wants,
                    1.0 - round as f64 / ROUNDS as f64,
                    separator,
                    meter,
                )
            });
            let Some(leader) = best(workers.iter().map(|(_, bin)| bin.clone()).collect()) else {
                break;
            };
            clock.report(1, leader.fill(catalogue));
            clock.show(|| {
                Packing {
                    bins: vec![leader.clone()],
                }
                .to_layout(catalogue)
            });
            if 2 * round + 2 >= ROUNDS {
                workers
                    .iter_mut()
                    .for_each(|(_, bin)| bin.clone_from(&leader));
            }
            let is_done = wants.is_met(&leader) || clock.is_past(until);
            found.push(leader);
            if is_done {
                break;
            }
        }
    }
    found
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
        *bin = filled.into_iter().fold(bin.clone(), |best, other| {
            if wants.value(&other) > wants.value(&best) {
                other
            } else {
                best
            }
        });
        spare = wants.left(bin);
    }
    packing
}
