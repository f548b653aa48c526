//! Chooses and chains the methods.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::baselines::{anneal_end, reorder};
use super::budget::Clock;
use super::engine::catalogue::{Catalogue, PosedPart};
use super::engine::field::FieldStore;
use super::engine::packing::{Bin, Packing};
use super::engine::record::{Record, best_valid};
use super::problem::verify::verify;
use super::search::exchange::exchange;
use super::search::irregular::{Policy, jostle, place_in_order};
use super::search::knapsack::add_fillers;
use super::search::overlap::{Aim, Separator, consolidate, restock, shorten};
use super::search::press::{press, press_seconds};
use super::search::rectangles::{best_fit, tighten};
use super::search::slices::{Bed, Slicer, fill_sheets};
use crate::error::{Error, Result};
use crate::model::{Layout, Method, Placement};

/// The share of the time that the first answer may take before the search starts from boxes.
const FIRST_ANSWER_SHARE: f64 = 0.7;
/// No-fit polygons can be afforded if those of all pairs take less than this share of the threads' time.
const FIELDS_SHARE: f64 = 0.25;
/// From so many pieces on, which of them share a sheet matters more than how each sheet is nested.
const LEAST_IN_AN_ORDER: usize = 120;
/// For such an order, shares of the time that is left: for the exact first answer, and then for the exchange.
const EXACT_ANSWER_SHARE: f64 = 0.05;
const EXCHANGING_SHARE: f64 = 0.85;
/// The share of the time for fitting a sheet of rectangles, before the overlap search has it.
const FITTING_SHARE: f64 = 0.35;
/// The most of the time that the press may have.
const PRESS_SHARE: f64 = 0.12;
/// Jostle gives many sheets a better start, in this share of the time. It is left out unless that is
/// enough for the first answer several times over.
const JOSTLE_SHARE: f64 = 0.05;
const LEAST_JOSTLE_PASSES: f64 = 4.0;
/// Shares of the time that is left. Consolidation has the first if the last sheet holds next to nothing, and
/// the second if it holds nearly all the job.
const CONSOLIDATING_SHARES: (f64, f64) = (0.93, 0.33);
const EXPLORING_SHARE: f64 = 0.86;

/// With a choice of sheets: the share of the time that is left for consolidating first.
const BEFORE_RESTOCKING_SHARE: f64 = 0.2;
/// The share of what is then left for changing sheets.
const RESTOCKING_SHARE: f64 = 0.8;
/// The share of the time that is kept for fillers.
const FILLER_SHARE: f64 = 0.15;

pub fn run(method: Method, catalogue: &Catalogue, whole: &Clock) -> Result<Layout> {
    let store = FieldStore::new(catalogue);
    let has_fillers = catalogue.problem.items.iter().any(|item| item.spare > 0);
    let clock =
        &whole.ending_at(whole.total() * if has_fillers { 1.0 - FILLER_SHARE } else { 1.0 });
    let mut record = Record::new(catalogue, clock);
    let total = clock.total();
    if catalogue.has_obstacles() {
        // Boxes know nothing of obstacles, so this answer cannot be cut short.
        let first = place_in_order(
            &catalogue.largest_first(),
            Policy::Leftmost,
            &mut store.fields(),
            |_| false,
        );
        record.offer(
            &first
                .ok_or_else(|| Error::failed_check("a part found no place on an empty remnant"))?,
        );
    } else {
        // Bounding boxes need no set-up, so there is an answer however soon the search is stopped.
        record.offer(&best_fit(catalogue));
    }
    record.report();
    let mut is_to_be_pressed = false;
    match method {
        Method::BestFit => anneal_end(catalogue, total, clock, &mut record),
        Method::BottomLeft => {
            first_answer(&store, total, clock, &mut record);
            reorder(&store, clock, &mut record);
        }
        Method::Jostle => {
            first_answer(&store, total, clock, &mut record);
            jostle(&store, total, clock, &mut record);
        }
        _ => is_to_be_pressed = chain(&store, clock, &mut record),
    }
    if has_fillers {
        record.impose(add_fillers(record.best().clone(), &store, whole));
    }
    let mut layout = best_valid(record, catalogue)?;
    if let Some(last) = layout
        .sheets
        .last_mut()
        .filter(|last| is_to_be_pressed && !has_fillers && last.form.is_plain())
    {
        press(last, catalogue, clock);
    }
    Ok(layout)
}

/// The overlap search alone, from placements on the first sheet. They may overlap, so there may be no valid result.
pub fn resume(placements: &[Placement], catalogue: &Catalogue, clock: &Clock) -> Option<Layout> {
    let pieces = placements
        .iter()
        .map(|placement| PosedPart::like(placement, catalogue))
        .collect::<Option<_>>()?;
    let store = FieldStore::new(catalogue);
    let mut record = Record::new(catalogue, clock);
    record.offer(&Packing {
        bins: vec![Bin { blank: 0, pieces }],
    });
    improve(&store, clock.total(), clock, &mut record);
    let mut layouts = record
        .best_first()
        .map(|(_, packing)| packing.to_layout(catalogue));
    layouts.find(|layout| verify(catalogue.problem, layout).is_ok())
}

/// Returns whether it has left time for the press.
fn chain(store: &FieldStore, clock: &Clock, record: &mut Record) -> bool {
    let catalogue = store.catalogue;
    let total = clock.total();
    let is_approximate = catalogue.kinds.iter().any(|kind| kind.is_approximate);
    let has_choice = catalogue.blanks.len() > 1;
    let mut is_exchanged = false;
    // Boxes say all there is to say of rectangles, unless they have gone to sheets that are not in stock.
    if catalogue.is_all_rectangles() && record.best().score(catalogue).overdrawn == 0 && !has_choice
    {
        let is_one_sheet = record.best().bins.len() == 1;
        if is_one_sheet
            && tighten(catalogue, FITTING_SHARE * total, clock, record)
            && !is_approximate
        {
            return false;
        }
    } else {
        let slicer = Slicer::new(catalogue);
        sliced_answer(&slicer, FIRST_ANSWER_SHARE * total, clock, record);
        let has_fields = catalogue.field_seconds() < FIELDS_SHARE * total * clock.threads() as f64;
        let pieces: usize = catalogue.kinds.iter().map(|kind| kind.quantity).sum();
        let is_order = pieces >= LEAST_IN_AN_ORDER && record.best().bins.len() > 1 && !has_choice;
        // Slices leave a little room unused. Where fields would take most of the time, that is the lesser loss.
        if has_fields || pieces < LEAST_IN_AN_ORDER {
            let share = if is_order {
                EXACT_ANSWER_SHARE
            } else {
                FIRST_ANSWER_SHARE
            };
            first_answer(store, clock.share_until(share, total), clock, record);
        }
        if is_order {
            let mut separators = Separator::for_threads(store, clock);
            exchange(
                &slicer,
                &mut separators,
                has_fields,
                clock.share_until(EXCHANGING_SHARE, total),
                clock,
                record,
            );
            is_exchanged = true;
        } else if has_fields
            && (record.best().bins.len() > 1 || has_choice)
            && JOSTLE_SHARE * total > LEAST_JOSTLE_PASSES * clock.now()
        {
            jostle(store, clock.now() + JOSTLE_SHARE * total, clock, record);
        }
    }
    // The press has nothing to add where the search already sees true outlines at every angle.
    let on_last = record.best().bins.last().map_or(0, |bin| bin.pieces.len());
    let pressing = press_seconds(on_last).filter(|_| is_approximate);
    let until = total - pressing.unwrap_or(0.0).min(PRESS_SHARE * total);
    if is_exchanged {
        let mut separators = Separator::for_threads(store, clock);
        shorten_last(record.best().clone(), &mut separators, until, clock, record);
    } else {
        improve(store, until, clock, record);
    }
    pressing.is_some()
}

/// Bottom-left-fill on slices. Threads differ in what they take for the largest part.
fn sliced_answer(slicer: &Slicer, until: f64, clock: &Clock, record: &mut Record) {
    let catalogue = slicer.catalogue;
    let mut threads: Vec<_> = (0..clock.threads().min(2)).collect();
    let packings = clock.round(&mut threads, until, |&mut thread, meter| {
        let bulk = |&(kind, _): &(u32, usize)| {
            let kind = &catalogue.kinds[kind as usize];
            let longest = catalogue.pose(kind.poses.start).bounds.size().max_side();
            if thread == 0 {
                kind.size
            } else {
                kind.size * longest
            }
        };
        let mut wanted: Vec<_> = (0..)
            .zip(catalogue.kinds.iter().map(|kind| kind.quantity))
            .collect();
        wanted.sort_by(|a, b| bulk(b).total_cmp(&bulk(a)));
        fill_sheets(Packing::default(), wanted, &mut Bed::new(slicer), meter)
    });
    packings
        .iter()
        .flatten()
        .for_each(|packing| record.offer(packing));
    record.report();
}

/// Bottom-left-fill on one thread, while the others build the fields that it is about to need.
fn first_answer(store: &FieldStore, until: f64, clock: &Clock, record: &mut Record) {
    let order = store.catalogue.largest_first();
    let finished = AtomicBool::new(false);
    let mut threads: Vec<_> = (0..clock.threads()).collect();
    let packings = clock.round(&mut threads, until, |&mut thread, meter| {
        if thread > 0 {
            store.build_ahead(&order, thread, &finished);
            return None;
        }
        let packing = place_in_order(&order, Policy::Leftmost, &mut store.fields(), |work| {
            meter.runs_out(work)
        });
        finished.store(true, Relaxed);
        packing
    });
    packings
        .iter()
        .flatten()
        .for_each(|packing| record.offer(packing));
    record.report();
}

/// The overlap search, until the time `until`: fewer sheets first, then a shorter last one.
fn improve(store: &FieldStore, until: f64, clock: &Clock, record: &mut Record) {
    let after = |share: f64| clock.share_until(share, until);
    let mut separators = Separator::for_threads(store, clock);
    let mut packing = record.best().clone();
    if store.catalogue.blanks.len() > 1 {
        packing = consolidate(
            packing,
            &mut separators,
            after(BEFORE_RESTOCKING_SHARE),
            clock,
            record,
        );
        packing = restock(
            packing,
            &mut separators,
            after(RESTOCKING_SHARE),
            clock,
            record,
        );
    }
    if let [_, .., last] = &packing.bins[..] {
        let on_last = last.pieces.len() as f64
            / packing
                .bins
                .iter()
                .map(|bin| bin.pieces.len())
                .sum::<usize>() as f64;
        let (most, least) = CONSOLIDATING_SHARES;
        packing = consolidate(
            packing,
            &mut separators,
            after(most + (least - most) * on_last),
            clock,
            record,
        );
    }
    shorten_last(packing, &mut separators, until, clock, record);
}

fn shorten_last(
    packing: Packing,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) {
    let packing = shorten(
        packing,
        Aim::Explore,
        separators,
        clock.share_until(EXPLORING_SHARE, until),
        clock,
        record,
    );
    shorten(packing, Aim::Squeeze, separators, until, clock, record);
}
