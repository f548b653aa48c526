//! The packings that the searches start from.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::{Error, Result};
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::Packing;
use crate::nest::engine::record::Record;
use crate::nest::search::irregular::{Policy, place_in_order};
use crate::nest::search::rectangles::best_fit;
use crate::nest::search::slices::{Bed, Slicer, complete, fill_sheets};

/// The share of the time that the first answer may take before the search starts from boxes.
pub const FIRST_ANSWER_SHARE: f64 = 0.7;
/// With more different parts than this, a careful answer on slices may take long.
const MANY_KINDS: usize = 200;

/// It cannot be cut short, so there is an answer however soon the search is stopped.
pub fn sure_answer(store: &FieldStore) -> Result<Packing> {
    let catalogue = store.catalogue;
    // Bounding boxes need no set-up, but know nothing of obstacles.
    if !catalogue.has_obstacles() {
        return Ok(best_fit(catalogue));
    }
    let order = catalogue.largest_first();
    let packing = place_in_order(&order, Policy::Leftmost, &mut store.fields(), |_| false);
    packing.ok_or_else(|| Error::failed_check("a part found no place on an empty remnant"))
}

/// The earlier nest, if there is one, with the parts that it lacks.
pub fn answer_from_start(slicer: &Slicer, clock: &Clock, record: &mut Record) {
    let catalogue = slicer.catalogue;
    if catalogue.problem.start.is_empty() {
        return;
    }
    let completed =
        |meter: &mut Meter| complete(Packing::of_start(catalogue), &mut Bed::new(slicer), meter);
    if let Some(packing) = clock.alone(clock.total(), completed) {
        record.offer(&packing);
    }
}

/// With many different parts a hasty answer comes first, since the careful one may not be done in time.
pub fn sliced_answers(slicer: &Slicer, clock: &Clock, record: &mut Record) {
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
    for packing in packings.iter().flatten() {
        record.offer(packing);
    }
    record.report();
}

/// Bottom-left-fill on one thread, while the others build the fields that it is about to need.
pub fn exact_answer(store: &FieldStore, until: f64, clock: &Clock, record: &mut Record) {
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
    for packing in packings.iter().flatten() {
        record.offer(packing);
    }
    record.report();
}
