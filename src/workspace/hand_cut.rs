//! Which of a job's nests have sheets that are confirmed as cut. Those stay as they are, while the others may change.

use super::JobFolder;
use crate::error::{Error, Result};
use crate::pipeline::{Draft, Lie};
use crate::settings::Cutting;
use crate::shop::rack::RackJob;

impl JobFolder {
    /// Whether any of a nest's sheets is confirmed as cut.
    fn is_nest_begun(&self, cutting: &Cutting) -> Result<bool> {
        match &cutting.booking {
            Some(booking) => self.rack()?.is_begun(booking),
            None => Ok(false),
        }
    }

    /// The same of all its nests.
    pub(super) fn is_begun(&self, draft: &Draft) -> Result<bool> {
        for nest in &draft.nests {
            if self.is_nest_begun(&nest.cutting)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Refuses a draft of which any nest has confirmed sheets.
    pub fn check_unconfirmed(&self, draft: &Draft) -> Result<()> {
        let mut nests = draft.nests.iter();
        nests.try_for_each(|nest| self.check_nest_unconfirmed(&nest.cutting))
    }

    /// Refuses a nest with confirmed sheets. Its offcuts are on the rack as they were, so it must stay so.
    pub fn check_nest_unconfirmed(&self, cutting: &Cutting) -> Result<()> {
        if self.is_nest_begun(cutting)? {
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
            let progress = self.rack().ok()?.progress(&planned).ok()?;
            Some(progress.sheets.iter().map(|own| own.runs_cut).collect())
        };
        let nests = draft.nests.iter();
        nests
            .map(|nest| runs(&nest.cutting, &nest.used_sheets()).unwrap_or_default())
            .collect()
    }
}
