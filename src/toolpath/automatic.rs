//! What the planner takes for the settings that follow from the process and the plate.

use super::craft::Craft;
use crate::error::Result;
use crate::model::{Abilities, OperationKind};
use crate::settings::Cutting;

/// Lengths are in millimetres, and feeds are shares of the cutting feed.
pub struct Automatic {
    pub lead_length: f64,
    pub small_hole: f64,
    pub small_hole_feed: f64,
    pub overcut: f64,
    pub corner_feed: f64,
    pub tab_count: usize,
    /// For a router or a knife: what each pass round an outline takes, and how high its tabs are.
    pub pass_depth: f64,
    pub tab_height: f64,
}

impl Automatic {
    /// Where the job gives a value, that is the one here too.
    pub fn of(cutting: &Cutting, can: Abilities) -> Result<Self> {
        let craft = Craft::new(cutting, can)?;
        let outlines = craft.said.usual_operation(OperationKind::Cut);
        let passes = craft.toolbox.cutting(outlines)?.passes;
        Ok(Self {
            lead_length: craft.lead_length,
            small_hole: craft.small_hole,
            small_hole_feed: craft.small_hole_feed,
            overcut: craft.overcut,
            corner_feed: craft.corner_feed,
            tab_count: craft.tab_count,
            pass_depth: passes.step(),
            tab_height: craft.toolbox.thickness - passes.top_of_tabs,
        })
    }
}
