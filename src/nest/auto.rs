//! Chooses and chains the methods.

use super::Method;
use super::budget::Clock;
use super::catalogue::Catalogue;
use super::field::FieldStore;
use super::irregular::bottom_left;
use super::overlap;
use super::packing::Record;
use super::rectangles::best_fit;

pub fn run(method: Method, catalogue: &Catalogue, clock: &Clock, record: &mut Record) {
    // Bounding boxes need no set-up, so there is an answer however soon the search is stopped.
    record.offer(&best_fit(catalogue));
    record.report();
    let store = FieldStore::new(catalogue);
    let order = catalogue.largest_first();
    for packing in clock
        .round(&mut [store.fields()], clock.total(), |fields, meter| bottom_left(&order, fields, meter))
        .iter()
        .flatten()
    {
        record.offer(packing);
    }
    if method == Method::Auto {
        overlap::shorten(&store, clock, record);
    }
}
