//! Chooses and chains the methods.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::baselines::{anneal_end, reorder};
use super::budget::{Clock, Meter};
use super::engine::catalogue::Catalogue;
use super::engine::field::FieldStore;
use super::engine::packing::Packing;
use super::engine::record::{Record, best_valid};
use super::problem::Item;
use super::search::exchange::exchange;
use super::search::irregular::{Policy, jostle, place_in_order};
use super::search::join::join;
use super::search::knapsack::add_fillers;
use super::search::overlap::{Aim, Separator, consolidate, restock, shorten};
use super::search::press::{press, press_seconds};
use super::search::rectangles::{best_fit, tighten};
use super::search::slices::{Bed, Slicer, complete, fill_sheets, on_cheaper_sheets};
use super::search::tiling::tile;
use crate::error::{Error, Result};
use crate::model::{Layout, Method};

/// The share of the time that the first answer may take before the search starts from boxes.
const FIRST_ANSWER_SHARE: f64 = 0.7;
/// With more different parts than this, a careful answer on slices may take long.
const MANY_KINDS: usize = 200;
/// No-fit polygons can be afforded if those of all pairs take less than this share of the threads' time.
const FIELDS_SHARE: f64 = 0.25;
/// The pieces that make an order: on several sheets, and on one, where each part must also be wanted so often on average.
const LEAST_IN_AN_ORDER: usize = 120;
const LEAST_IN_A_CROWD: usize = 200;
const LEAST_OF_A_KIND: usize = 40;
/// For an order, shares of the time that is left: for the exact first answer, and then for the exchange.
const EXACT_ANSWER_SHARE: f64 = 0.05;
const EXCHANGING_SHARE: f64 = 0.93;
const EXCHANGING_WITH_CHOICE: f64 = 0.75;
const EXCHANGING_ON_ONE_SHEET: f64 = 0.2;
/// The share of the time for sheets with no waste, where only those would save a sheet.
const TILING_SHARE: f64 = 0.6;
/// The share of the time for shortening in which parts that may turn freely keep to quarter turns.
const USUAL_POSES_SHARE: f64 = 0.6;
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
const CONSOLIDATING_SHARES: (f64, f64) = (0.6, 0.2);
const EXPLORING_SHARE: f64 = 0.86;

/// With a choice of sheets: the share of the time that is left for consolidating first.
const BEFORE_RESTOCKING_SHARE: f64 = 0.2;
/// The share of what is then left for changing sheets.
const RESTOCKING_SHARE: f64 = 0.8;
/// The least and the most of the time that is kept for fillers.
const FILLER_SHARES: (f64, f64) = (0.15, 0.8);
/// The share of the time for sharing edges, where they can be.
const JOINING_SHARE: f64 = 0.25;

pub fn run(method: Method, catalogue: &Catalogue, whole: &Clock) -> Result<Layout> {
    let store = FieldStore::new(catalogue);
    let has_fillers = catalogue.problem.items.iter().any(|item| item.spare > 0);
    let for_fillers = if has_fillers {
        filler_share(catalogue)
    } else {
        0.0
    };
    let clock = &whole.ending_at(whole.total() * (1.0 - for_fillers));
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
        _ if catalogue.problem.shares_edges => {
            chain(
                &store,
                false,
                &clock.ending_at((1.0 - JOINING_SHARE) * total),
                &mut record,
            );
            join(&store, total, clock, &mut record);
        }
        _ => is_to_be_pressed = chain(&store, !has_fillers, clock, &mut record),
    }
    if has_fillers {
        record.impose(add_fillers(record.best().clone(), &store, whole));
    }
    let mut layout = best_valid(record, catalogue)?;
    if let Some(last) = layout.sheets.last_mut().filter(|_| is_to_be_pressed) {
        press(last, catalogue, clock);
    }
    Ok(layout)
}

/// Of the time: their share of the area that may be placed, of which they get at most half a sheet.
fn filler_share(catalogue: &Catalogue) -> f64 {
    let area = |count: fn(&Item) -> usize| -> f64 {
        let items = catalogue.problem.items.iter();
        items
            .map(|item| count(item) as f64 * item.shape.area())
            .sum()
    };
    let largest = catalogue
        .blanks
        .iter()
        .map(|blank| blank.area)
        .fold(0.0, f64::max);
    let spare = area(|item| item.spare).min(largest / 2.0);
    let (least, most) = FILLER_SHARES;
    (spare / (spare + area(|item| item.quantity))).clamp(least, most)
}

/// Returns whether it has left time for the press.
fn chain(store: &FieldStore, may_press: bool, clock: &Clock, record: &mut Record) -> bool {
    let catalogue = store.catalogue;
    let total = clock.total();
    let is_approximate = catalogue.kinds.iter().any(|kind| kind.is_approximate);
    let has_choice = catalogue.blanks.len() > 1;
    let slicer = Slicer::new(catalogue);
    if !catalogue.problem.start.is_empty() {
        let start = |(): &mut (), meter: &mut Meter| {
            complete(Packing::of_start(catalogue), &mut Bed::new(&slicer), meter)
        };
        clock
            .round(&mut [()], total, start)
            .iter()
            .flatten()
            .for_each(|start| record.offer(start));
    }
    // Boxes say all there is to say of rectangles, unless they have gone to sheets that are not in stock.
    let are_boxes = catalogue.is_all_rectangles()
        && record.best().score(catalogue).overdrawn == 0
        && !has_choice;
    if !are_boxes {
        sliced_answers(&slicer, clock, record);
    } else if record.best().bins.len() == 1
        && tighten(catalogue, FITTING_SHARE * total, clock, record)
        && !is_approximate
    {
        return false;
    }
    if tile(store, clock.share_until(TILING_SHARE, total), clock, record) {
        return false;
    }
    let is_order = !are_boxes && is_order(catalogue, record.best());
    let has_sheets = |record: &Record| record.best().bins.len() > 1 || has_choice;
    if is_order {
        search_order(store, &slicer, clock, record);
    } else if !are_boxes {
        first_answer(
            store,
            clock.share_until(FIRST_ANSWER_SHARE, total),
            clock,
            record,
        );
        if has_sheets(record)
            && has_time_for_fields(catalogue, clock)
            && JOSTLE_SHARE * total > LEAST_JOSTLE_PASSES * clock.now()
        {
            jostle(store, clock.now() + JOSTLE_SHARE * total, clock, record);
        }
    }
    // The press has nothing to add where the search already sees true outlines at every angle.
    let on_last = record.best().bins.last().map_or(0, |bin| bin.pieces.len());
    let pressing = press_seconds(on_last).filter(|_| may_press && is_approximate);
    let until = total - pressing.unwrap_or(0.0).min(PRESS_SHARE * total);
    let mut separators = Separator::for_threads(store, clock);
    let mut packing = record.best().clone();
    if has_choice {
        packing = choose_stock(packing, &mut separators, until, clock, record);
    }
    if !is_order {
        packing = use_fewer_sheets(packing, &mut separators, until, clock, record);
    }
    shorten_last(packing, &mut separators, until, clock, record);
    if has_choice && let Some(cheaper) = on_cheaper_sheets(record.best(), &slicer) {
        record.offer(&cheaper);
    }
    pressing.is_some()
}

/// Whether there are so many pieces that lattices, and which of them share a sheet, matter more than how each sheet is nested.
fn is_order(catalogue: &Catalogue, first: &Packing) -> bool {
    let pieces = catalogue.piece_count();
    if first.bins.len() > 1 || catalogue.blanks.len() > 1 {
        pieces >= LEAST_IN_AN_ORDER
    } else {
        pieces >= LEAST_IN_A_CROWD.max(LEAST_OF_A_KIND * catalogue.problem.items.len())
    }
}

fn has_time_for_fields(catalogue: &Catalogue, clock: &Clock) -> bool {
    catalogue.field_seconds() < FIELDS_SHARE * clock.total() * clock.threads() as f64
}

fn search_order(store: &FieldStore, slicer: &Slicer, clock: &Clock, record: &mut Record) {
    let catalogue = store.catalogue;
    let after = |share: f64| clock.share_until(share, clock.total());
    // Slices leave a little room unused. Where fields would take most of the time, that is the lesser loss.
    if has_time_for_fields(catalogue, clock) {
        first_answer(store, after(EXACT_ANSWER_SHARE), clock, record);
    }
    let share = if catalogue.blanks.len() > 1 {
        EXCHANGING_WITH_CHOICE
    } else if record.best().bins.len() > 1 {
        EXCHANGING_SHARE
    } else {
        EXCHANGING_ON_ONE_SHEET
    };
    exchange(
        slicer,
        &mut Separator::for_threads(store, clock),
        after(share),
        clock,
        record,
    );
}

/// With many different parts a hasty answer comes first, since the careful one may not be done in time.
fn sliced_answers(slicer: &Slicer, clock: &Clock, record: &mut Record) {
    if slicer.catalogue.kinds.len() > MANY_KINDS {
        sliced_answer(slicer, true, clock.total(), clock, record);
    }
    sliced_answer(
        slicer,
        false,
        FIRST_ANSWER_SHARE * clock.total(),
        clock,
        record,
    );
}

/// Bottom-left-fill on slices. Threads differ in what they take for the largest part.
fn sliced_answer(slicer: &Slicer, is_hasty: bool, until: f64, clock: &Clock, record: &mut Record) {
    let catalogue = slicer.catalogue;
    let mut threads: Vec<_> = (0..clock.threads().min(2)).collect();
    let packings = clock.round(&mut threads, until, |&mut thread, meter| {
        let bulk = |&(kind, _): &(u32, usize)| {
            let size = catalogue.kinds[kind as usize].size;
            if thread == 0 {
                size
            } else {
                size * catalogue.length_of(kind)
            }
        };
        let mut wanted: Vec<_> = catalogue.wanted().collect();
        wanted.sort_by(|a, b| bulk(b).total_cmp(&bulk(a)));
        let mut bed = Bed::new(slicer);
        bed.is_hasty = is_hasty;
        fill_sheets(Packing::default(), wanted, &mut bed, meter)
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

/// In a share of the time until `until`, as are the next two.
fn choose_stock(
    packing: Packing,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) -> Packing {
    let after = |share: f64| clock.share_until(share, until);
    let packing = consolidate(
        packing,
        separators,
        after(BEFORE_RESTOCKING_SHARE),
        clock,
        record,
    );
    restock(packing, separators, after(RESTOCKING_SHARE), clock, record)
}

fn use_fewer_sheets(
    packing: Packing,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) -> Packing {
    let [_, .., last] = &packing.bins[..] else {
        return packing;
    };
    let pieces: usize = packing.bins.iter().map(|bin| bin.pieces.len()).sum();
    let (most, least) = CONSOLIDATING_SHARES;
    let share = most + (least - most) * last.pieces.len() as f64 / pieces as f64;
    consolidate(
        packing,
        separators,
        clock.share_until(share, until),
        clock,
        record,
    )
}

fn shorten_last(
    mut packing: Packing,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) {
    let after = |share: f64| clock.share_until(share, until);
    let kinds = &separators[0].catalogue().kinds;
    // Quarter turns find a good arrangement sooner, and the other angles can then only add to it.
    if kinds
        .iter()
        .any(|kind| kind.poses.len() > kind.usual_poses.len())
    {
        separators
            .iter_mut()
            .for_each(|separator| separator.keep_to_usual_poses(true));
        packing = shorten(
            packing,
            Aim::Explore,
            &mut *separators,
            after(USUAL_POSES_SHARE),
            clock,
            record,
        );
        separators
            .iter_mut()
            .for_each(|separator| separator.keep_to_usual_poses(false));
    }
    packing = shorten(
        packing,
        Aim::Explore,
        &mut *separators,
        after(EXPLORING_SHARE),
        clock,
        record,
    );
    shorten(packing, Aim::Squeeze, separators, until, clock, record);
}
