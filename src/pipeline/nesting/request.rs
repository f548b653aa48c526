//! A job, with all that it names read into memory.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, text};
use crate::error::Result;
use crate::geometry::Contour;
use crate::job::Order;
use crate::pipeline::mid_sheet::Host;
use crate::pipeline::rules::abilities;
use crate::post::Post;
use crate::settings::Settings;
use crate::shop::rack::OwedLine;
use crate::shop::{Charts, Stockroom};

pub struct Request {
    pub settings: Settings,
    pub order: Order,
    /// `None` where the cuts are made by hand.
    pub post: Option<Post>,
    pub charts: Charts,
    pub stockroom: Stockroom,
    /// The sheet of another job that it is nested around, whose room is the `stockroom`.
    pub host: Option<Host>,
    /// The lines of the order book that bear on it.
    pub book: Vec<OwedLine>,
    /// For a job whose settings give it none.
    pub name: Option<String>,
    /// The folder that the results are named for.
    pub out: PathBuf,
}

impl Request {
    /// As keep-out zones on every sheet. Cuts from edge to edge cannot go round any, so there they are dropped.
    pub fn add_clamps(
        &mut self,
        clamps: Vec<Contour>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        if clamps.is_empty() {
            return Ok(());
        }
        let usual = abilities::process(self.post.as_ref()).usual_cuts();
        if self.settings.guillotine(usual)?.is_some() {
            warnings.push(Diagnostic::caution(text!(
                "the clamps that were drawn on the nest are gone, as cuts from edge to edge cannot go round them"
            )));
        } else {
            self.stockroom.keep_out.extend(clamps);
        }
        Ok(())
    }
}
