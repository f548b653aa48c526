//! Finds the parts that fit a sheet's box, but not between its obstacles.

use super::irregular::{OpenSheet, Policy};
use crate::error::{Error, Result};
use crate::model::Goal;
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::Bin;

/// Tries each part on each empty sheet that has obstacles. A part that must be placed, and fits none, is an error.
pub fn find_refusals(catalogue: &mut Catalogue) -> Result<()> {
    if !catalogue.has_obstacles() {
        return Ok(());
    }
    let problem = catalogue.problem;
    let store = FieldStore::new(catalogue);
    let mut fields = store.fields();
    let refusals = |blank: usize| {
        let mut sheet = OpenSheet::new(&Bin::empty(blank), catalogue.kinds[0].size, catalogue);
        let kinds = (0..problem.items.len() as u32)
            .filter(|_| !catalogue.blanks[blank].obstacles.is_empty());
        kinds
            .filter(|&kind| {
                sheet
                    .best_place(kind, Policy::Leftmost, &mut fields)
                    .is_none()
            })
            .collect::<Vec<_>>()
    };
    let refusals: Vec<_> = (0..catalogue.blanks.len()).map(refusals).collect();
    drop(fields);
    drop(store);
    catalogue
        .blanks
        .iter_mut()
        .zip(refusals)
        .for_each(|(blank, refuses)| blank.refuses = refuses);
    let is_homeless = |kind: u32| {
        (0..catalogue.blanks.len())
            .all(|blank| catalogue.blanks[blank].quantity == 0 || !catalogue.takes(blank, kind))
    };
    let homeless = (0..)
        .zip(&problem.items)
        .filter(|(kind, _)| is_homeless(*kind))
        .map(|(_, item)| item);
    let is_hopeless = homeless.clone().count() == problem.items.len();
    let stuck =
        homeless.filter(|item| is_hopeless || (problem.goal == Goal::All && item.quantity > 0));
    Error::unless_none(stuck.map(|item| problem.too_large(item).within(&item.source)))
}
