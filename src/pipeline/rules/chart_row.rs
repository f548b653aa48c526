//! The kerf, feed, pierce, gap and margin of a nest, from the cut chart and what the job says in its place.

use super::slips;
use crate::diagnostic::{Diagnostic, Text, text, warn_once};
use crate::error::{Error, Result};
use crate::model::{Bit, BitKind, CutSettings, OperationKind, Pierce, Process, family};
use crate::post::Post;
use crate::settings::{Cutting, Layer, Settings, Technique, limits};
use crate::shop::charts::{Choice, Row};
use crate::shop::{Charts, Wanted};

/// Sheet edges are seldom true, nor laid on the table more exactly than this, in millimetres.
const USUAL_MARGIN: f64 = 5.0;
/// The factory edge of a board or a sheet of glass is chipped about this deep.
const USUAL_TRIM: f64 = 10.0;
/// Kerf and feed, where no chart gives them.
const USUAL_SAW: (f64, f64) = (3.2, 10_000.0);
const USUAL_GLASS: (f64, f64) = (0.0, 30_000.0);

/// The chart's row for a process, material and thickness, or else the job's own kerf and feed.
pub fn chart_row(
    job: &Settings,
    charts: &Charts,
    (process, material, thickness): (Process, Option<&str>, Option<f64>),
    warnings: &mut Vec<Diagnostic>,
) -> Result<CutSettings> {
    slips::question_thickness(job, process)?;
    Error::unless_in_range("thickness", thickness, limits::THICKNESS)?;
    let row = match (material, thickness) {
        (Some(material), Some(thickness)) => {
            let wanted = Wanted {
                process,
                material,
                thickness,
                consumable: job.chart.consumable.as_deref(),
            };
            charts.choose(wanted).map(|choice| {
                question_kind(material, &choice.row.material, warnings);
                match other_bit(job, &choice.row) {
                    Some(diameter) => question_feed(job, &choice.row, diameter, warnings),
                    None => question_choice(job, &choice, warnings),
                }
                question_machine(job, warnings);
                charts.settings(choice.row, wanted)
            })
        }
        (Some(_), None) => Err(Error::setting(
            "the material's thickness is not given",
            text!("{pass} {thickness=}"),
        )),
        (None, _) => Err(Error::setting(
            "the kerf and feed are not known",
            text!("{pass} {material=} and {thickness=}, or both {kerf=} and {feed=}"),
        )),
    };
    let off_the_chart = |kerf: f64, feed: f64| CutSettings {
        thickness,
        material: material.map(|name| charts.material(name)),
        ..CutSettings::plain(process, kerf, feed)
    };
    let bit = main_bit(job, process, None);
    let needs_no_kerf =
        process == Process::Knife || (job.technique.as_drawn && process == Process::Laser);
    let kerf = job
        .chart
        .kerf
        .or(bit.map(|bit| bit.diameter))
        .or(needs_no_kerf.then_some(0.0));
    let feed = own_feed(job, bit);
    match (row, kerf, feed) {
        (Ok(row), ..) => Ok(row),
        (Err(_), ..) if process.is_straight() => {
            let (kerf, feed) = if process == Process::Saw {
                USUAL_SAW
            } else {
                USUAL_GLASS
            };
            let guess = Diagnostic::guess(text!(
                "the blade is taken to be {} wide: {pass} {kerf=}, which is 0 for a shear",
                Text::length(kerf)
            ));
            if job.chart.kerf.is_none() && kerf > 0.0 {
                warn_once(warnings, guess);
            }
            Ok(off_the_chart(kerf, feed))
        }
        (Err(why), Some(kerf), Some(feed)) => {
            if material.is_some() && !process.has_depth() {
                warnings.push(Diagnostic::guess(text!(
                    "{}, so it gives no pierce delay or heights",
                    why.diagnostic().matter()
                )));
            }
            Ok(off_the_chart(kerf, feed))
        }
        (Err(why), ..) => Err(why),
    }
}

/// The bit of a router's table that cuts outlines: the one that the operation `cut` names, one as wide as the `kerf` that
/// is known otherwise, or else the mill T1.
fn main_bit(job: &Settings, process: Process, kerf: Option<f64>) -> Option<Bit> {
    let said = &job.technique;
    let mills = said.bits(BitKind::Mill);
    let named = said
        .usual_operation(OperationKind::Cut)
        .tool
        .and_then(|number| said.bit(number));
    let fitting = job
        .chart
        .kerf
        .or(kerf)
        .and_then(|kerf| mills.iter().copied().find(|bit| bit.is_as_wide_as(kerf)));
    let first = mills
        .first()
        .copied()
        .filter(|bit| bit.number == 1 && job.chart.kerf.is_none());
    named
        .or(fitting)
        .or(first)
        .filter(|_| process == Process::Router)
}

/// `row` with the diameter and the feed of the main bit.
pub fn with_main_bit(row: CutSettings, job: &Settings) -> CutSettings {
    let Some(bit) = main_bit(job, row.process, Some(row.kerf)) else {
        return row;
    };
    CutSettings {
        kerf: bit.diameter,
        feed: bit.feed.unwrap_or(row.feed),
        consumable: row
            .consumable
            .clone()
            .filter(|_| bit.is_as_wide_as(row.kerf)),
        ..row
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

/// A shop's name can send any material to any row, but a metal cuts like no other material.
fn question_kind(material: &str, cut_as: &str, warnings: &mut Vec<Diagnostic>) {
    const METALS: [&str; 4] = ["mild-steel", "stainless", "aluminium", "brass"];
    let kind = |name: &str| match family(name) {
        Some("galvanized") => Some("mild-steel"),
        other => other,
    };
    if let Some((own, other)) = kind(material).zip(kind(cut_as))
        && own != other
        && (METALS.contains(&own) || METALS.contains(&other))
    {
        let caution = text!(
            "{} is cut with the values for {}, which is another kind of material: choose a machine that has it, or add it to the cut chart",
            material,
            cut_as
        );
        warn_once(warnings, Diagnostic::caution(caution));
    }
}

fn question_choice(
    job: &Settings,
    Choice {
        row,
        rivals,
        neighbour,
    }: &Choice,
    warnings: &mut Vec<Diagnostic>,
) {
    if let Some(cutter) = row.starting_for() {
        let whose = if job.named_machine.is_some() {
            "machine's"
        } else {
            "built-in"
        };
        let caution = text!(
            "the {} cut chart holds starting values for a {}: cut a test piece and measure its kerf",
            whose,
            cutter
        );
        warn_once(warnings, Diagnostic::caution(caution));
    }
    if let Some(other) = neighbour {
        let guess = text!(
            "{} is taken, as the shop's own row with {} is for {} and does not reach this thickness",
            &row.consumable,
            &other.consumable,
            Text::length(other.millimetres)
        );
        warn_once(warnings, Diagnostic::guess(guess));
    }
    if !rivals.is_empty() {
        let others = rivals.iter().map(|rival| Text::remedy("consumable", rival));
        let guess = text!(
            "several consumables cut it, and {} is taken: fit that, or {pass} {}",
            &row.consumable,
            Text::joined(others, " or ")
        );
        warn_once(warnings, Diagnostic::guess(guess));
    }
}

/// The diameter of the bit that cuts a router's outlines, if the job has another than the one that `row` is for.
fn other_bit(job: &Settings, row: &Row) -> Option<f64> {
    let charted = row.values.number("kerf")?;
    let of_table = main_bit(job, row.process, Some(charted)).map(|bit| bit.diameter);
    let diameter = job.chart.kerf.or(of_table)?;
    is_other_bit(job, row.process, charted, diameter).then_some(diameter)
}

/// A job that names its row means that bit, and its own kerf is then a measured one.
fn is_other_bit(job: &Settings, process: Process, charted: f64, diameter: f64) -> bool {
    let is_measured = job.chart.consumable.is_some() && job.chart.kerf.is_some();
    process == Process::Router && !is_measured && (diameter - charted).abs() > Bit::SAME_DIAMETER
}

/// For a `row` that is for another bit. A feed that suits one may break a thinner one.
fn question_feed(job: &Settings, row: &Row, diameter: f64, warnings: &mut Vec<Diagnostic>) {
    let caution = if own_feed(job, main_bit(job, row.process, Some(diameter))).is_none() {
        text!(
            "the job has a {} bit, and the cut chart's feed is for the {}: check that it suits, or {pass} {feed=}",
            Text::length(diameter),
            &row.consumable
        )
    } else if row.starting_for().is_some() {
        text!(
            "the job has a {} bit, and the cut chart's row is an untried one for another: cut a test piece and measure its kerf",
            Text::length(diameter)
        )
    } else {
        return;
    };
    warn_once(warnings, Diagnostic::caution(caution));
}

/// The feed that the job gives in place of the chart's: by itself, for its main `bit`, or for the operation `cut`.
fn own_feed(job: &Settings, bit: Option<Bit>) -> Option<f64> {
    let of_bit = bit.and_then(|bit| bit.feed);
    let of_operation = job.technique.usual_operation(OperationKind::Cut).feed;
    job.chart.feed.or(of_bit).or(of_operation)
}

fn question_machine(job: &Settings, warnings: &mut Vec<Diagnostic>) {
    for name in ["kerf", "feed"] {
        if job.layer_of(name) == Some(Layer::Machine) {
            let caution = text!(
                "the machine's setting {} goes before its chart, for every material: unset it",
                Text::setting(name)
            );
            warn_once(warnings, Diagnostic::caution(caution));
        }
    }
}

/// `row` with what the job says in its place, and the pierce that a post needs.
pub fn with_overrides(
    row: CutSettings,
    job: &Settings,
    post: Option<&Post>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<CutSettings> {
    slips::question_settings(job, &row, warnings)?;
    let [delay, height, cut_height] = job.pierce();
    let is_wanted = row.pierce.is_some()
        || post.is_some_and(|post| post.description.pierces)
        || job.pierce().iter().any(Option::is_some);
    let pierce = Some(row.pierce.unwrap_or(Pierce::usual(row.process)))
        .filter(|_| is_wanted)
        .map(|own| Pierce {
            delay: delay.unwrap_or(own.delay),
            height: height
                .or(row.chart.number("pierce-height"))
                .unwrap_or(own.height),
            cut_height: cut_height
                .or(row.chart.number("cut-height"))
                .unwrap_or(own.cut_height),
        });
    if let Some(Pierce { delay, .. }) = pierce.filter(|_| row.pierce.is_none() && delay.is_none()) {
        if let Some(thickness) = row
            .thickness
            .filter(|&thickness| thickness > Pierce::usual_reach(row.process))
        {
            let message = text!(
                "no cut chart says how long it takes to pierce {}",
                Text::length(thickness)
            );
            return Err(Error::setting(
                message,
                text!("{pass} {pierce-delay=}, or add the plate to the shop's cut chart"),
            ));
        }
        warnings.push(Diagnostic::guess(text!("with no row of the cut chart, the pierce delay is a guess of {} s: {pierce-delay=} sets it", &delay)));
    }
    let kerf = job.chart.kerf.unwrap_or(row.kerf);
    let feed = job.chart.feed.unwrap_or(row.feed);
    let constants = row.constants().into_iter().flat_map(|own| own.values());
    Error::unless_in_range("kerf", [kerf], limits::kerf_of(row.process))?;
    Error::unless_in_range("feed", [feed], limits::FEED)?;
    Error::unless_in_range("thickness", row.thickness, limits::THICKNESS)?;
    Error::unless_in_range("material", constants, limits::MATERIAL_CONSTANT)?;
    if let Some(pierce) = pierce {
        Error::unless_in_range("pierce-delay", [pierce.delay], limits::PIERCE_DELAY)?;
        Error::unless_in_range("pierce-height", [pierce.height], limits::TORCH_HEIGHT)?;
        Error::unless_in_range("cut-height", [pierce.cut_height], limits::TORCH_HEIGHT)?;
    }
    // The operator would fit the bit that the papers name, and the paths are not made for that.
    let names_other_bit = is_other_bit(job, row.process, row.kerf, kerf);
    Ok(CutSettings {
        consumable: row.consumable.clone().filter(|_| !names_other_bit),
        kerf,
        feed,
        pierce,
        ..row
    })
}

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
