//! Which of a job's nests have sheets that are confirmed as cut. Those stay as they are, while the others may change.

use super::{JobFolder, rack};
use crate::error::{Error, Result};
use crate::pipeline::{Draft, Lie};
use crate::settings::Cutting;
use crate::shop::rack::RackJob;

impl JobFolder {
    /// Its offcuts are on the rack as they were, so it must stay so.
    pub fn check_nest_unconfirmed(&self, cutting: &Cutting) -> Result<()> {
        let Some(booking) = &cutting.booking else {
            return Ok(());
        };
        if rack::open(&self.job(&self.document()?)?.settings())?.is_begun(booking)? {
            return Err(Error::stale(
                "sheets of this nest are confirmed as cut",
                "undo that in the step Cut, or put further parts in a new job",
            ));
        }
        Ok(())
    }

    /// For each nest, whether it must stay as it is. So must one of which the rack cannot tell.
    pub fn are_cut(&self, draft: &Draft) -> Vec<bool> {
        let nests = draft.nests.iter();
        nests
            .map(|nest| self.check_nest_unconfirmed(&nest.cutting).is_err())
            .collect()
    }

    /// How the nests with confirmed sheets lie.
    pub(super) fn as_cut(&self, draft: &Draft) -> Vec<Lie> {
        let lies = draft.lies().into_iter().zip(self.are_cut(draft));
        lies.filter_map(|(lie, is_cut)| is_cut.then_some(lie))
            .collect()
    }

    /// For each nest, how often each of its sheets that are not empty is confirmed. None, where the rack cannot tell.
    pub fn runs_cut(&self, draft: &Draft) -> Vec<Vec<u32>> {
        let runs = |cutting: &Cutting, sheets: &[_]| {
            let planned = RackJob::of(cutting, sheets)?;
            let settings = self.job(&self.document().ok()?).ok()?.settings();
            let progress = rack::open(&settings).ok()?.progress(&planned).ok()?;
            Some(progress.sheets.iter().map(|own| own.runs_cut).collect())
        };
        let nests = draft.nests.iter();
        nests
            .map(|nest| runs(&nest.cutting, &nest.used_sheets()).unwrap_or_default())
            .collect()
    }
}
