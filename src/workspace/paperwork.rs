//! A change to only the customer, the order or the due date of a job keeps its nest.

use super::job_folder::JobFolder;
use super::load;
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::job::Document;
use crate::pipeline::Draft;
use crate::settings::Stage;

const OF_THE_JOB: [&str; 3] = ["customer", "order-number", "due"];
const OF_A_PART: [&str; 3] = ["customer", "order", "due"];

fn fingerprint_without_orders(document: &Document) -> String {
    let mut rows = document.rows();
    for row in &mut rows {
        row.retain(|key, _| !OF_A_PART.contains(&key.as_str()));
    }
    document.clone().with_parts(rows).fingerprint(&OF_THE_JOB)
}

fn differ_only_in_orders(one: &Document, other: &Document) -> bool {
    one.fingerprint_up_to(Stage::Nest) != other.fingerprint_up_to(Stage::Nest)
        && fingerprint_without_orders(one) == fingerprint_without_orders(other)
}

impl JobFolder {
    /// Saves `document`. If it only names other orders than the saved one, the pieces of the nest take those.
    pub fn save_keeping_nest(&self, document: &Document) -> Result<Vec<Diagnostic>> {
        let earlier = self.document()?;
        let is_paperwork = differ_only_in_orders(&earlier, document);
        let draft = is_paperwork.then(|| self.draft().ok().flatten()).flatten();
        let Some(draft) = draft.filter(|draft| self.basis(&earlier).holds_for(draft)) else {
            return self.save(document).map(|()| Vec::new());
        };
        if self.is_begun(&draft)? {
            return Err(Error::stale(
                "sheets of this job are confirmed as cut for the order as it is, so that cannot change",
                "undo their confirmation in the step Cut first, or copy the job for another order",
            ));
        }
        let was_posted = draft.posted;
        let is_in_book = was_posted && draft.book().iter().any(|own| !own.part.is_from_book());
        let kept = self.with_orders_of(draft, &earlier, document);
        self.save(document)?;
        let Some(mut draft) = kept else {
            return Ok(vec![Diagnostic::caution(text!(
                "this order has other pieces to cut than the nest has: nest the job again, or undo the change"
            ))]);
        };
        // Its placements hold, and its programs are to be made again.
        draft.nest_basis = Some(self.basis(&self.document()?).of_nest);
        draft.basis.clear();
        self.save_draft(&draft)?;
        let told = Diagnostic::caution(text!(
            "the nest stays as it is; its programs and papers are made anew for this order in the step Cut"
        ));
        let of_book = Diagnostic::caution(text!(
            "the order book has this job as it was: put it in again for a new date, or cancel the earlier order there"
        ));
        let warnings = [was_posted.then_some(told), is_in_book.then_some(of_book)];
        Ok(warnings.into_iter().flatten().collect())
    }

    fn with_orders_of(&self, draft: Draft, before: &Document, after: &Document) -> Option<Draft> {
        let prepared = |document: &Document| {
            let job = self.job(document).ok()?;
            load::prepared_around(&job, draft.zones(), &mut Vec::new()).ok()
        };
        let before = prepared(before)?;
        let after = prepared(after)?;
        draft.with_orders(&before, &after)
    }
}
