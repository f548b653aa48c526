//! The changes to a job's nest by hand that need its files: its stock, its parts and its programs.

use super::job_folder::PROGRAMS;
use super::{JobFolder, files, load};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::pipeline::{Draft, LAYOUT, Offcuts, Outcome, Prepared, Spare};

impl JobFolder {
    /// Changes all the saved nests, unless one is confirmed as cut. The programs are then to be made again.
    pub fn edit_draft<T>(&self, edit: impl FnOnce(&mut Draft) -> Result<T>) -> Result<T> {
        let mut draft = self.nested()?;
        self.check_unconfirmed(&draft)?;
        let outcome = edit(&mut draft)?;
        draft.posted = false;
        self.save_draft(&draft).map(|()| outcome)
    }

    /// Changes one of them by hand, unless that one is confirmed as cut.
    pub fn edit_nest<T>(
        &self,
        nest: usize,
        edit: impl FnOnce(&mut Draft) -> Result<T>,
    ) -> Result<T> {
        let mut draft = self.nested()?;
        self.check_nest_unconfirmed(&draft.nest_mut(nest)?.cutting)?;
        let as_cut = self.as_cut(&draft);
        let outcome = edit(&mut draft)?;
        if !as_cut.is_empty() && self.as_cut(&draft) != as_cut {
            return Err(Error::stale(
                "that would give other numbers to sheets that are already cut, and to their pieces",
                "keep parts on as many sheets of this material as now, or undo the confirmation in the step Cut",
            ));
        }
        draft.posted = false;
        draft.is_arranged = true;
        self.save_draft(&draft).map(|()| outcome)
    }

    /// For a nest that is not stale.
    fn prepared_as_nested(&self, draft: &Draft) -> Result<Prepared> {
        self.check_fresh(draft)?;
        self.prepared_for(draft, &self.document()?, &mut Vec::new())
    }

    /// The sheets that one of its nests could still take.
    pub fn spares(&self, nest: usize) -> Result<Vec<Spare>> {
        let draft = self.nested()?;
        draft.spares(nest, &self.prepared_as_nested(&draft)?)
    }

    pub fn add_sheet(&self, nest: usize, stock: usize) -> Result<Outcome> {
        self.edit_nest(nest, |draft| {
            draft.add_sheet(nest, stock, &self.prepared_as_nested(draft)?)
        })
    }

    /// Makes a stale nest that of the job again, with no search.
    pub fn follow(&self) -> Result<()> {
        self.edit_draft(|draft| {
            let document = self.document()?;
            let mut warnings = Vec::new();
            let prepared = self.prepared_for(draft, &document, &mut warnings)?;
            self.basis(&document).give_to(draft);
            draft.follow(&prepared, warnings)
        })
    }

    /// Raises the quantity of the job's row that `part` is from, and lays the new piece on a sheet of a nest.
    pub fn add_one_more(&self, sheet: (usize, usize), part: &str) -> Result<Outcome> {
        self.edit_draft(|draft| {
            self.check_fresh(draft)?;
            let document = self.document()?;
            let order = load::request(&self.job(&document)?, &mut Vec::new())?.order;
            let place = order.parts.iter().position(|own| own.id == part);
            let document =
                place.and_then(|place| document.with_one_more(order.origins[place].input));
            let document = document.ok_or_else(|| {
                Error::job(
                    text!("{} is from the order book, and no part of this job", part),
                    "raise its quantity in its order",
                )
            })?;
            let mut warnings = Vec::new();
            let prepared = self.prepared_for(draft, &document, &mut warnings)?;
            let outcome = draft.follow_with_one_more(sheet, part, &prepared, warnings)?;
            self.save(&document)?;
            self.basis(&self.document()?).give_to(draft);
            Ok(outcome)
        })
    }

    /// For each of these sheets of a nest.
    pub fn offcuts(&self, nest: usize, sheets: &[usize]) -> Result<Vec<Offcuts>> {
        let mut draft = self.nested()?;
        let is_posted = self.is_posted(&draft)?;
        let nest = draft.nest_mut(nest)?;
        let leftovers = self.saved_job()?.settings().leftovers;
        let path = self.path.join(PROGRAMS).join(&nest.folder).join(LAYOUT);
        let posted = is_posted.then(|| files::stored(&path)).flatten();
        let posted = posted.map(|saved| saved.layout);
        let offcuts = |&sheet: &usize| nest.offcuts(sheet, &leftovers, posted.as_ref());
        sheets.iter().map(offcuts).collect()
    }
}

#[cfg(test)]
mod tests;
