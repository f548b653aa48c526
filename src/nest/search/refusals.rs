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
    for (blank, refuses) in refusals(catalogue).into_iter().enumerate() {
        catalogue.blanks[blank].refuses = refuses;
    }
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

/// For each blank.
fn refusals(catalogue: &Catalogue) -> Vec<Vec<u32>> {
    let store = FieldStore::new(catalogue);
    let mut fields = store.fields();
    let refused_by = |blank: usize| {
        if catalogue.blanks[blank].obstacles.is_empty() {
            return Vec::new();
        }
        let mut sheet = OpenSheet::new(&Bin::empty(blank), catalogue.kinds[0].size, catalogue);
        let is_refused = |&kind: &u32| {
            sheet
                .best_place(kind, Policy::Leftmost, &mut fields)
                .is_none()
        };
        (0..catalogue.parts().len() as u32)
            .filter(is_refused)
            .collect()
    };
    (0..catalogue.blanks.len()).map(refused_by).collect()
}
