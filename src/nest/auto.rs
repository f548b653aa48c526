//! Chooses and chains the methods.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Method;
use super::budget::Clock;
use super::catalogue::{Catalogue, Level};
use super::field::FieldStore;
use super::irregular::{Policy, jostle, place_in_order, reorder};
use super::overlap::{Aim, Separator, consolidate, shorten};
use super::packing::{Packing, Record};
use super::rectangles::{anneal_end, best_fit};

/// The share of the time that the first answer may take before the search starts from boxes.
const FIRST_ANSWER_SHARE: f64 = 0.7;
/// The share of the time for annealing a job of rectangles.
const ANNEALING_SHARE: f64 = 0.5;
/// Shares of the time that is left: for exploring, then for squeezing before the fine outlines.
const EXPLORING_SHARE: f64 = 0.86;
const ROUGH_SQUEEZE_SHARE: f64 = 0.2;

pub fn run(method: Method, catalogue: &Catalogue, clock: &Clock, record: &mut Record) {
    // Bounding boxes need no set-up, so there is an answer however soon the search is stopped.
    record.offer(&best_fit(catalogue));
    record.report();
    if method == Method::BestFit {
        return anneal_end(catalogue, clock.total(), clock, record);
    }
    let rough = FieldStore::new(catalogue, Level::Rough);
    let (share, total) = (if method == Method::Auto { FIRST_ANSWER_SHARE } else { 1.0 }, clock.total());
    if method == Method::Auto && catalogue.is_all_rectangles() {
        if record.best().bins.len() == 1 {
            anneal_end(catalogue, ANNEALING_SHARE * total, clock, record);
        }
    } else if let Some(packing) = first_answer(&rough, share * total, clock) {
        record.offer(&packing);
    }
    match method {
        Method::BottomLeft => reorder(&rough, clock, record),
        Method::Jostle => jostle(&rough, clock, record),
        _ => improve(&rough, clock, record),
    }
}

/// Bottom-left-fill on one thread, while the others build the fields that it is about to need.
fn first_answer(store: &FieldStore, until: f64, clock: &Clock) -> Option<Packing> {
    let (order, finished) = (store.catalogue.largest_first(), AtomicBool::new(false));
    let mut threads: Vec<_> = (0..clock.threads()).collect();
    let packings = clock.round(&mut threads, until, |&mut thread, meter| {
        if thread > 0 {
            store.build_ahead(&order, thread, &finished);
            return None;
        }
        let packing = place_in_order(&order, Policy::Leftmost, &mut store.fields(), |work| meter.runs_out(work));
        finished.store(true, Relaxed);
        packing
    });
    packings.into_iter().flatten().next()
}

/// Fewer sheets first, then a shorter last one: on rough outlines, and at the end on fine ones.
fn improve(rough: &FieldStore, clock: &Clock, record: &mut Record) {
    let catalogue = rough.catalogue;
    let after = |share: f64| clock.now() + share * (clock.total() - clock.now());
    let mut searchers = separators(rough, clock);
    let mut packing = record.best().clone();
    if packing.bins.len() > 1 {
        let on_last = packing.bins[packing.bins.len() - 1].pieces.len() as f64
            / packing.bins.iter().map(|bin| bin.pieces.len()).sum::<usize>() as f64;
        // The more of the job lies on the last sheet, the more time goes into shortening it.
        packing = consolidate(packing, &mut searchers, after(0.93 - 0.6 * on_last), clock, record);
    }
    let has_slack = catalogue.kinds.iter().any(|kind| kind.is_simplified);
    packing = shorten(packing, Aim::Explore, &mut searchers, after(EXPLORING_SHARE), clock, record);
    if has_slack {
        packing = shorten(packing, Aim::Squeeze, &mut searchers, after(ROUGH_SQUEEZE_SHARE), clock, record);
        let fine = FieldStore::new(catalogue, Level::Fine);
        let mut finishers = separators(&fine, clock);
        finishers.iter_mut().for_each(Separator::keep_local);
        shorten(packing, Aim::Squeeze, &mut finishers, clock.total(), clock, record);
    } else {
        shorten(packing, Aim::Squeeze, &mut searchers, clock.total(), clock, record);
    }
}

fn separators<'a>(store: &'a FieldStore, clock: &Clock) -> Vec<Separator<'a>> {
    (0..clock.threads()).map(|thread| Separator::new(store.fields(), clock.random(thread as u64))).collect()
}
