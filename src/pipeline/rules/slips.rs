//! Questions numbers that lie far outside what the process uses. Most are inches that were typed with no unit.

use crate::diagnostic::{Diagnostic, Text, text, warn_once};
use crate::error::{Error, Result};
use crate::model::{CutSettings, Process, Thickness, Unit};
use crate::post::Post;
use crate::settings::{Area, Settings, limits};
use crate::words::number;

/// A feed or a kerf may be this many times the chart's, or that share of it, before it is questioned.
const WIDEST_RATIO: f64 = 6.0;
/// No clamp is smaller than this, and no sheet that is worth a program, in millimetres.
const SMALLEST_ZONE: f64 = 10.0;
const SMALLEST_SHEET: f64 = 125.0;

/// A value of the job, with the least and the most that are usual.
struct Figure {
    flag: &'static str,
    value: Option<f64>,
    usual: (f64, f64),
    /// Whether it is worth a warning even where nothing speaks of inches.
    is_always_questioned: bool,
}

/// Sheet that is thinner than this, in millimetres, is rare for the process.
fn usual_least_thickness(process: Process) -> f64 {
    match process {
        Process::Laser => 0.4,
        Process::Plasma | Process::Waterjet => 0.8,
        Process::Router | Process::Saw | Process::Glass => 1.1,
        Process::OxyFuel => 3.0,
        Process::Knife => 0.04,
    }
}

/// To be asked before the chart is, which would only say that it has no such row.
pub fn question_thickness(job: &Settings, process: Process) -> Result<()> {
    let usual = (usual_least_thickness(process), 300.0);
    let figure = Figure {
        flag: "thickness",
        value: job.chart.thickness.and_then(Thickness::length),
        usual,
        is_always_questioned: false,
    };
    question(job, process, &figure, &mut Vec::new())
}

/// `row` is the chart's, or else holds the job's own kerf and feed.
pub fn question_settings(
    job: &Settings,
    row: &CutSettings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let [feeds, kerfs] = limits::usual_feeds_and_kerfs(row.process);
    let near = |charted: f64| (charted / WIDEST_RATIO, charted * WIDEST_RATIO);
    let feeds = if row.pierce.is_some() || !row.chart.is_empty() {
        near(row.feed)
    } else {
        feeds
    };
    let figure = |flag, value, usual, is_always_questioned| Figure {
        flag,
        value,
        usual,
        is_always_questioned,
    };
    let [_, pierce_height, cut_height] = job.pierce();
    let is_laser = row.process == Process::Laser;
    let figures = [
        figure("feed", job.chart.feed, feeds, true),
        figure("kerf", job.chart.kerf, kerfs, true),
        figure(
            "pierce-height",
            pierce_height,
            limits::USUAL_PIERCE_HEIGHT,
            !is_laser,
        ),
        figure(
            "cut-height",
            cut_height,
            limits::USUAL_CUT_HEIGHT,
            !is_laser,
        ),
        figure(
            "pass-depth",
            job.technique.pass_depth,
            (
                if row.process == Process::Knife {
                    0.05
                } else {
                    0.8
                },
                200.0,
            ),
            false,
        ),
        figure(
            "tabs",
            job.technique.tabs,
            (if is_laser { 0.1 } else { 0.51 }, 100.0),
            false,
        ),
        figure("tab-height", job.technique.tab_height, (0.3, 100.0), false),
        figure(
            "lead-length",
            job.technique.lead_length,
            (0.51, 200.0),
            false,
        ),
        figure(
            "head-radius",
            job.technique.head_radius,
            (2.1, 200.0),
            false,
        ),
        figure("overburn", job.technique.overburn, (0.3, 100.0), false),
        figure("small-hole", job.technique.small_hole, (2.1, 1000.0), false),
        figure(
            "rapid-feed",
            job.machine.rapid_feed,
            (1500.0, 200_000.0),
            false,
        ),
        figure(
            "acceleration",
            job.machine.acceleration,
            (100.0, 50_000.0),
            false,
        ),
    ];
    figures
        .iter()
        .try_for_each(|figure| question(job, row.process, figure, warnings))?;
    question_pass_depth(job, row)?;
    question_areas(job, warnings)
}

/// A depth that is kept among the shop's defaults suits its boards, and would break the bit in metal.
fn question_pass_depth(job: &Settings, row: &CutSettings) -> Result<()> {
    let is_metal =
        row.process == Process::Router && row.constants().is_some_and(|own| own.is_metal());
    let bit = job.chart.kerf.unwrap_or(row.kerf);
    let depth = job
        .technique
        .pass_depth
        .map(|depth| depth.min(row.thickness.unwrap_or(depth)));
    match depth {
        Some(depth) if is_metal && depth > bit => Err(Error::setting(
            text!(
                "a pass of {} in metal would break the {} bit",
                Text::length(depth),
                Text::length(bit)
            ),
            text!(
                "{pass} {}",
                Text::remedy_of_length("pass-depth", 0.15 * bit)
            ),
        )),
        _ => Ok(()),
    }
}

/// Points out an option that may have been typed in inches.
pub fn question_options(job: &Settings, post: &Post, warnings: &mut Vec<Diagnostic>) {
    for (name, text) in &job.machine.options {
        let Some(option) = post.description.options.get(name) else {
            continue;
        };
        let usual = option
            .value
            .as_float()
            .ok()
            .filter(|_| option.length || option.help.contains("in mm"));
        let is_far_below = text
            .parse()
            .ok()
            .zip(usual)
            .is_some_and(|(value, usual): (f64, f64)| value > 0.0 && value < usual / WIDEST_RATIO);
        if is_far_below {
            warnings.push(Diagnostic::caution(text!("the option {} is {}, far below what is usual: with no unit it is in millimetres, also for programs in inches", &name, &text)));
        }
    }
}

/// Whether the programs or the sheets are in inches.
fn is_in_inches(job: &Settings) -> bool {
    job.longest_in_inch_job().is_some()
}

/// A bare number that is only usual in the other unit stops a job in inches.
fn question(
    job: &Settings,
    process: Process,
    figure: &Figure,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let Figure {
        flag,
        usual: (least, most),
        ..
    } = *figure;
    // Nought means the same in either unit.
    let Some(value) = figure
        .value
        .filter(|&value| value > 0.0 && !(least..=most).contains(&value))
    else {
        return Ok(());
    };
    let bare = job.bare_unit(flag);
    let typed = bare.unwrap_or_default().ruler().number(value);
    // A feed in mm/min is a length per minute in any unit.
    let measure = text!(
        "{}{}",
        Text::length(value),
        if flag.ends_with("feed") { "/min" } else { "" }
    );
    let side = if value < least { "below" } else { "above" };
    let message = text!(
        "{} {} is {}, far {} what is usual for this {} job",
        Text::setting(flag),
        &typed,
        measure,
        side,
        process
    );
    let inch = Unit::Inch.millimetres();
    let suits_inches = bare == Some(Unit::Millimetre) && (least..=most).contains(&(value * inch));
    let suits_millimetres = bare == Some(Unit::Inch) && (least..=most).contains(&(value / inch));
    if (suits_inches && is_in_inches(job)) || suits_millimetres {
        return Err(Error::setting(message, either_unit(flag, &typed)));
    }
    let warning = if suits_inches {
        text!(
            "{}: for inches, {pass} {}",
            message,
            Text::remedy(flag, format!("{typed}in"))
        )
    } else {
        message
    };
    if figure.is_always_questioned {
        warn_once(warnings, Diagnostic::caution(warning));
    }
    Ok(())
}

/// The two things that a bare number can mean, as remedies.
fn either_unit(setting: &str, typed: &str) -> Text {
    let [inches, millimetres] =
        ["in", "mm"].map(|unit| Text::remedy(setting, format!("{typed}{unit}")));
    text!(
        "{pass} {} for inches, or {} for millimetres",
        inches,
        millimetres
    )
}

/// Said before the search, since a move past the table refuses the job only after it.
fn question_table(job: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let Some(table) = job.machine.reach() else {
        return Ok(());
    };
    if is_in_inches(job) && job.is_bare("table") && table.size().max_side() < SMALLEST_SHEET {
        let typed = format!("{}x{}", number(table.width()), number(table.height()));
        let message = text!(
            "a table of {} is smaller than any",
            Text::size(table.size())
        );
        return Err(Error::setting(message, either_unit("table", &typed)));
    }
    for supply in &job.nesting.sheets {
        if let Area::Box(sheet) = supply.area
            && !table
                .inflate(1e-3, 1e-3)
                .contains_rect(job.machine.frame(sheet).bounds(sheet))
        {
            let warning = text!(
                "a sheet of {} reaches past the table of {}, and a cut out there is refused: check {@sheet}, {@table} and {@axes}",
                Text::size(sheet.size()),
                Text::size(table.size())
            );
            warn_once(warnings, Diagnostic::caution(warning));
        }
    }
    Ok(())
}

/// A sheet that is too small only costs a second try, but a zone that is too small lets the head into the clamp.
fn question_areas(job: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let small = |flag: &str, area: &Area, limit: f64| match area {
        Area::Box(bounds) if is_in_inches(job) && job.is_bare(flag) => {
            Some(*bounds).filter(|bounds| bounds.size().max_side() < limit)
        }
        _ => None,
    };
    if let Some(zone) = job
        .nesting
        .keep_out
        .iter()
        .find_map(|zone| small("keep-out", zone, SMALLEST_ZONE))
    {
        let [x, y, width, height] = [zone.x0, zone.y0, zone.width(), zone.height()].map(number);
        return Err(Error::setting(
            text!(
                "a keep-out zone of {} is smaller than any clamp",
                Text::size(zone.size())
            ),
            // No remedy, which would stand in place of all the job's zones.
            format!(
                "write {x}in,{y}in,{width}x{height}in for inches, or {x},{y},{width}x{height}mm if it is meant"
            ),
        ));
    }
    let offset = job
        .machine
        .scribe_offset
        .filter(|_| is_in_inches(job) && job.is_bare("scribe-offset"));
    // A scribe cannot stand nearer to the torch than the two are thick.
    if let Some((x, y)) = offset.filter(|(x, y)| x.hypot(*y) > 0.0 && x.hypot(*y) < SMALLEST_ZONE) {
        return Err(Error::setting(
            text!(
                "a scribe {} from the torch would stand inside it",
                Text::length(x.hypot(y))
            ),
            either_unit("scribe-offset", &format!("{},{}", number(x), number(y))),
        ));
    }
    question_table(job, warnings)?;
    if let Some(sheet) = job
        .nesting
        .sheets
        .iter()
        .find_map(|supply| small("sheet", &supply.area, SMALLEST_SHEET))
    {
        let [width, height] = [sheet.width(), sheet.height()].map(number);
        let warning = Diagnostic::caution(text!(
            "the sheet is only {}: for inches, write {}x{}in",
            Text::size(sheet.size()),
            &width,
            &height
        ));
        warn_once(warnings, warning);
    }
    Ok(())
}
