//! Chooses and chains the methods.

mod first_answers;
mod separating;

use super::baselines::{anneal_end, reorder};
use super::budget::Clock;
use super::engine::catalogue::Catalogue;
use super::engine::field::FieldStore;
use super::engine::packing::Packing;
use super::engine::record::{Record, best_valid};
use super::problem::Item;
use super::search::exchange::exchange;
use super::search::irregular::jostle;
use super::search::join::join;
use super::search::knapsack::add_fillers;
use super::search::overlap::Separator;
use super::search::press::{press, press_seconds};
use super::search::rectangles::tighten;
use super::search::slices::{Slicer, on_cheaper_sheets};
use super::search::tiling::tile;
use crate::error::Result;
use crate::model::{Layout, Method};
use first_answers::{
    FIRST_ANSWER_SHARE, answer_from_start, exact_answer, sliced_answers, sure_answer,
};
use separating::Separating;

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
/// The share of the time for fitting a sheet of rectangles, before the overlap search has it.
const FITTING_SHARE: f64 = 0.35;
/// The most of the time that the press may have.
const PRESS_SHARE: f64 = 0.12;
/// Jostle gives many sheets a better start, in this share of the time. It is left out unless that is
/// enough for the first answer several times over.
const JOSTLE_SHARE: f64 = 0.05;
const LEAST_JOSTLE_PASSES: f64 = 4.0;
/// The least and the most of the time that is kept for fillers.
const FILLER_SHARES: (f64, f64) = (0.15, 0.8);
/// The share of the time for sharing edges, where they can be.
const JOINING_SHARE: f64 = 0.25;

/// For the goal of placing every part. The layout is verified.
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
    record.offer(&sure_answer(&store)?);
    record.report();
    let mut is_to_be_pressed = false;
    match method {
        Method::BestFit => anneal_end(catalogue, total, clock, &mut record),
        Method::BottomLeft => {
            exact_answer(&store, total, clock, &mut record);
            reorder(&store, clock, &mut record);
        }
        Method::Jostle => {
            exact_answer(&store, total, clock, &mut record);
            jostle(&store, total, clock, &mut record);
        }
        _ if catalogue.problem.shares_edges => {
            let before_joining = clock.ending_at((1.0 - JOINING_SHARE) * total);
            chain(&store, false, &before_joining, &mut record);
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

/// The steps of `auto`, one after another. Returns whether it has left time for the press.
fn chain(store: &FieldStore, may_press: bool, clock: &Clock, record: &mut Record) -> bool {
    let catalogue = store.catalogue;
    let total = clock.total();
    let is_approximate = catalogue.kinds.iter().any(|kind| kind.is_approximate);
    let has_choice = catalogue.blanks.len() > 1;
    let slicer = Slicer::new(catalogue);
    answer_from_start(&slicer, clock, record);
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
    if is_order {
        search_order(store, &slicer, clock, record);
    } else if !are_boxes {
        place_exactly(store, clock, record);
    }
    // The press has nothing to add where the search already sees true outlines at every angle.
    let on_last = record.best().bins.last().map_or(0, |bin| bin.pieces.len());
    let pressing = press_seconds(on_last).filter(|_| may_press && is_approximate);
    let until = total - pressing.unwrap_or(0.0).min(PRESS_SHARE * total);
    let mut separating = Separating {
        separators: Separator::for_threads(store, clock),
        until,
        clock,
        record,
    };
    let mut packing = separating.record.best().clone();
    if has_choice {
        packing = separating.choose_stock(packing);
    }
    if !is_order {
        packing = separating.use_fewer_sheets(packing);
    }
    separating.shorten_last(packing);
    if has_choice && let Some(cheaper) = on_cheaper_sheets(record.best(), &slicer) {
        record.offer(&cheaper);
    }
    pressing.is_some()
}

/// Bottom-left-fill on no-fit polygons, and then jostle if it matters which parts share a sheet.
fn place_exactly(store: &FieldStore, clock: &Clock, record: &mut Record) {
    let catalogue = store.catalogue;
    let total = clock.total();
    exact_answer(
        store,
        clock.share_until(FIRST_ANSWER_SHARE, total),
        clock,
        record,
    );
    let has_sheets = record.best().bins.len() > 1 || catalogue.blanks.len() > 1;
    let has_time = has_time_for_fields(catalogue, clock)
        && JOSTLE_SHARE * total > LEAST_JOSTLE_PASSES * clock.now();
    if has_sheets && has_time {
        jostle(store, clock.now() + JOSTLE_SHARE * total, clock, record);
    }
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
        exact_answer(store, after(EXACT_ANSWER_SHARE), clock, record);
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
