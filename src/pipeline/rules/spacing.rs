//! The gap between a nest's parts, and its margin.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::model::CutSettings;
use crate::settings::{Cutting, Settings, Technique};

/// Sheet edges are seldom true, nor laid on the table more exactly than this, in millimetres.
const USUAL_MARGIN: f64 = 5.0;
/// The factory edge of a board or a sheet of glass is chipped about this deep.
const USUAL_TRIM: f64 = 10.0;

pub fn least_gap(technique: &Technique, settings: &CutSettings) -> f64 {
    if technique.common_line {
        settings.kerf
    } else {
        settings.least_gap()
    }
}

pub fn gap_and_margin(
    job: &Settings,
    settings: &CutSettings,
    warnings: &mut Vec<Diagnostic>,
) -> (f64, f64) {
    let least = least_gap(&job.technique, settings);
    let gap = if job.technique.common_line {
        least
    } else {
        job.nesting
            .gap
            .unwrap_or_else(|| settings.usual_gap())
            .max(least)
    };
    if job.nesting.gap.is_some_and(|asked| asked < gap) {
        warnings.push(Diagnostic::repaired(text!(
            "the gap is raised to {}, so that no cut eats into the next part",
            Text::length(gap)
        )));
    } else if job.nesting.gap.is_some_and(|asked| asked > gap) {
        warnings.push(Diagnostic::repaired(text!(
            "the gap is lowered to the {} kerf, as {@common-line} needs",
            Text::length(gap)
        )));
    }
    warn_of_gap(job, settings, gap, warnings);
    let margin = if settings.process.is_straight() {
        USUAL_TRIM
    } else {
        USUAL_MARGIN
    };
    (
        gap,
        job.nesting
            .margin
            .unwrap_or(settings.usual_gap().max(margin)),
    )
}

pub fn warn_of_gap(
    job: &Settings,
    settings: &CutSettings,
    gap: f64,
    warnings: &mut Vec<Diagnostic>,
) {
    if !settings.leaves_a_web(gap) && !job.technique.common_line && !settings.process.is_straight()
    {
        let risk = "the order keeps each part joined to the sheet until its turn, but pieces of scrap come loose";
        warnings.push(Diagnostic::caution(text!(
            "a {} gap leaves no web between the kerfs: {}",
            Text::length(gap),
            &risk
        )));
    }
}

/// Where some cuts reach further from their part than the job's kerf does.
pub fn widen_gap(cutting: &mut Cutting, job: &Settings, warnings: &mut Vec<Diagnostic>) {
    let more = cutting.extra_reach();
    let least = least_gap(&cutting.technique, &cutting.settings) + more;
    if job.nesting.gap.is_none() {
        cutting.gap += 2.0 * more;
    } else if cutting.gap < least {
        cutting.gap = least;
        let message = text!(
            "the gap is raised to {}, for roughing or a part's own kerf",
            Text::length(least)
        );
        warnings.push(Diagnostic::repaired(message));
    }
}
