//! Gives the pieces of a nest to another order, and moves none.

use rustc_hash::FxHashMap;

use super::Draft;
use crate::model::Part;
use crate::pipeline::nesting::Prepared;

/// Those of one stock by their ids, but for the ones that the order book has added.
fn own_parts<'a>(prepared: &'a Prepared, stock: &str) -> FxHashMap<&'a str, &'a Part> {
    let batches = prepared.batches.iter().filter(|own| own.stock == stock);
    let parts = batches.flat_map(|batch| &batch.cutting.parts);
    let own = parts.filter(|part| !part.is_from_book());
    own.map(|part| (part.id.as_str(), part)).collect()
}

fn without_order(part: &Part) -> Part {
    Part {
        line: None,
        label: None,
        priority: None,
        ..part.clone()
    }
}

impl Draft {
    /// For a job that has changed from `before` to `after` only in whose parts it has, and when they are due.
    /// None if that changes what is to be cut, as when the book has pieces of the new order in another plan.
    /// It stays the same plan of the rack, as the labels of its offcuts may be on steel already.
    pub fn with_orders(mut self, before: &Prepared, after: &Prepared) -> Option<Self> {
        if before.batches.len() != after.batches.len() {
            return None;
        }
        for nest in &mut self.nests {
            let earlier = own_parts(before, &nest.stock);
            let fresh = own_parts(after, &nest.stock);
            let is_same = |(id, part): (&&str, &&Part)| {
                let other = fresh.get(id);
                other.is_some_and(|other| without_order(other) == without_order(part))
            };
            if earlier.len() != fresh.len() || !earlier.iter().all(is_same) {
                return None;
            }
            let parts = nest.cutting.parts.iter_mut();
            for part in parts.filter(|part| !part.is_from_book()) {
                let own = fresh.get(part.id.as_str())?;
                part.line = own.line.clone();
                part.label = own.label.clone();
            }
        }
        Some(self)
    }
}
