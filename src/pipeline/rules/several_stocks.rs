//! Values that suit one material and thickness, in a job of several.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::model::Process;
use crate::settings::{Layer, Settings};

/// The chart has these for each material and thickness.
const OF_A_ROW: [&str; 6] = [
    "feed",
    "kerf",
    "consumable",
    "pierce-delay",
    "pierce-height",
    "cut-height",
];

/// `stocks` names each material and thickness of the job.
pub fn cautions(job: &Settings, process: Process, stocks: &[String]) -> Vec<Diagnostic> {
    if stocks.len() < 2 {
        return Vec::new();
    }
    let all = stocks.join(", ");
    // A machine's own are told with its chart.
    let is_own = |name: &&str| job.layer_of(name).is_some_and(|own| own != Layer::Machine);
    // A bit or a blade is as wide in any material.
    let differs = |name: &&str| !process.is_straight() && (*name == "feed" || !process.has_depth());
    let caution = |name: &str| {
        Diagnostic::caution(text!(
            "the job's own {} holds for all of {}: clear it to cut each by its chart, or give each a job of its own",
            Text::setting(name),
            &all
        ))
    };
    let names = OF_A_ROW.into_iter().filter(is_own).filter(differs);
    let mut found: Vec<_> = names.map(caution).collect();
    if job.nesting.sheets.iter().any(|sheet| sheet.price.is_some()) {
        found.push(Diagnostic::caution(text!(
            "a sheet has the same price in all of {}: for a price of each, put its sheets on the rack, or give it a job of its own",
            &all
        )));
    }
    found
}
