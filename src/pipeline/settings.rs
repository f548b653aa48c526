//! Checks a job's settings, and fills in those that follow from the cut chart.

use crate::error::{Error, Result};
use crate::input;
use crate::job::CutJob;
use crate::model::{Charts, CutSettings, Process};
use crate::words::number;

/// Sheet edges are seldom true, nor laid on the table more exactly than this, in millimetres.
const USUAL_MARGIN: f64 = 5.0;

pub fn check(job: &CutJob) -> Result<()> {
    let missing = [
        (job.sheets.is_empty(), "sheet size", "--sheet, as in 2500x1250"),
        (job.post.is_empty(), "post", "--post; `kerfline posts` lists them"),
        (job.out.as_os_str().is_empty(), "folder for the programs", "--out"),
    ];
    if let Some((_, what, flag)) = missing.iter().find(|(is_missing, ..)| *is_missing) {
        return Err(Error::new(format!("the job has no {what}"), format!("pass {flag}")));
    }
    let sides =
        job.sheets.iter().flat_map(|&(width, height)| [width, height]).map(|side| ("sheet", Some(side), 1.0, 1e5));
    Error::unless_in_range(&sides.collect::<Vec<_>>())?;
    Error::unless_in_range(&[
        ("kerf", job.kerf, 0.01, 50.0),
        ("feed", job.feed, 1.0, 1e6),
        ("gap", job.gap, 0.0, 1000.0),
        ("margin", job.margin, 0.0, 1e4),
    ])
}

pub fn charts(job: &CutJob) -> Result<Charts> {
    let Some(path) = &job.chart else { return Ok(Charts::built_in()) };
    Charts::built_in().with_own(&input::read_text(path)?).map_err(|error| error.within(path.display()))
}

/// The chart's row for a process, material and thickness, with the job's overrides.
pub fn cut_settings(
    job: &CutJob,
    charts: &Charts,
    (process, material, thickness): (Process, Option<&str>, Option<f64>),
    warnings: &mut Vec<String>,
) -> Result<CutSettings> {
    Error::unless_in_range(&[("thickness", thickness, 0.001, 1000.0)])?;
    let row = match (material, thickness) {
        (Some(material), Some(thickness)) => charts.settings(process, material, thickness),
        (Some(_), None) => Err(Error::new("the material's thickness is not given", "pass --thickness")),
        (None, _) => Err(Error::new(
            "the kerf and feed are not known",
            "pass --material and --thickness, or both --kerf and --feed",
        )),
    };
    match (row, job.kerf, job.feed) {
        (Ok((row, machine)), kerf, feed) => {
            let caution = |machine| {
                format!(
                    "the built-in cut chart holds starting values for a {machine}: cut a test piece and measure its kerf"
                )
            };
            warnings.extend(machine.map(caution).filter(|caution| !warnings.contains(caution)));
            Ok(CutSettings { kerf: kerf.unwrap_or(row.kerf), feed: feed.unwrap_or(row.feed), ..row })
        }
        (Err(why), Some(kerf), Some(feed)) => {
            if material.is_some() {
                warnings.push(format!("{}, so the program sets no pierce delay or heights", why.message()));
            }
            Ok(CutSettings { thickness, ..CutSettings::plain(process, kerf, feed) })
        }
        (Err(why), ..) => Err(why),
    }
}

pub fn gap_and_margin(job: &CutJob, settings: &CutSettings, warnings: &mut Vec<String>) -> (f64, f64) {
    let asked = job.gap.unwrap_or_else(|| settings.usual_gap());
    let gap = asked.max(settings.least_gap());
    if gap > asked {
        warnings.push(format!("the gap is raised to {} mm, so that no cut eats into the next part", number(gap)));
    }
    if !settings.leaves_a_web(gap) {
        let risk = "parts and scrap can come loose before they are finished, so all holes are cut first";
        warnings.push(format!("a {} mm gap leaves no web between the kerfs: {risk}", number(gap)));
    }
    (gap, job.margin.unwrap_or(settings.usual_gap().max(USUAL_MARGIN)))
}
