//! The kerf, feed and pierce of a nest, from the cut chart and what the job says in its place.

use super::main_bit::{is_other_bit, main_bit, other_bit, own_feed, question_feed};
use super::slips;
use crate::diagnostic::{Diagnostic, Text, text, warn_once};
use crate::error::{Error, Result};
use crate::model::{CutSettings, Pierce, Process, family};
use crate::post::Post;
use crate::settings::{Layer, Settings, limits};
use crate::shop::charts::Choice;
use crate::shop::{Charts, Wanted};

/// Kerf and feed, where no chart gives them.
const USUAL_SAW: (f64, f64) = (3.2, 10_000.0);
const USUAL_GLASS: (f64, f64) = (0.0, 30_000.0);

/// What picks a row, as far as the job names it.
#[derive(Clone, Copy)]
pub struct RowKey<'a> {
    pub process: Process,
    pub material: Option<&'a str>,
    pub thickness: Option<f64>,
}

impl<'a> RowKey<'a> {
    /// For the job's own material and thickness.
    pub fn of(job: &'a Settings, process: Process) -> Result<Self> {
        Ok(Self {
            process,
            material: job.chart.material.as_deref(),
            thickness: job.thickness()?,
        })
    }
}

/// The chart's row for `key`, or else the job's own kerf and feed.
pub fn chart_row(
    job: &Settings,
    charts: &Charts,
    key: RowKey,
    warnings: &mut Vec<Diagnostic>,
) -> Result<CutSettings> {
    let RowKey {
        process,
        material,
        thickness,
    } = key;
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
