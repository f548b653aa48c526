//! Runs each command and words its result.

use std::path::Path;

use kurbo::Rect;

use super::progress::watched;
use super::{arguments, say, warn};
use crate::error::{Error, Result};
use crate::job::{CutJob, Input};
use crate::pipeline::{self, CutSummary, NestJob};
use crate::post::Post;
use crate::words::{count, duration, number, place, size};

pub fn cut(flags: &arguments::Cut) -> Result<()> {
    let mut job = CutJob::default();
    let defaults = job.read_defaults()?;
    let mut job_files = 0;
    for input in flags.inputs.iter().map(|input| Input::parse(input)) {
        match input.as_job_file() {
            Some((path, _)) if job_files > 0 => {
                return Err(Error::new("it is a second job file", "cut one job at a time").within(path.display()));
            }
            Some((path, times)) => job.read_file(path, times).map(|()| job_files += 1)?,
            None => job.inputs.push(input),
        }
    }
    job.out = flags.out.clone().unwrap_or(job.out);
    let job = with_flags(job, flags.given())?;
    let report = watched(job.budget(), |budget| pipeline::cut(&job, budget))?;
    warn(&report.warnings);
    defaults.iter().for_each(|path| say(&format!("defaults     {}", path.display())));
    report.nests.iter().for_each(say_nest);
    Ok(())
}

fn with_flags(mut job: CutJob, given: arguments::Given) -> Result<CutJob> {
    for (key, texts) in given {
        job.set(key, &texts, Path::new("")).map_err(|help| Error::new(format!("--{key} is not sound"), help))?;
    }
    Ok(job)
}

fn say_nest(summary: &CutSummary) {
    if !summary.stock.is_empty() {
        say(&format!("material     {}", summary.stock));
    }
    let last = if summary.sheets > 1 { "the last " } else { "" };
    say(&format!("parts        {}", summary.parts));
    say(&format!("sheets       {}, {last}used to x = {:.0} mm", summary.sheets, summary.last_sheet_length.ceil()));
    say(&format!("utilisation  {:.1}%", 100.0 * summary.utilisation));
    say(&format!(
        "cut length   {:.2} m, with a {} mm kerf at {:.0} mm/min",
        summary.cut_length / 1000.0,
        number(summary.kerf),
        summary.feed
    ));
    say(&format!("pierces      {}", summary.pierces));
    say(&format!("time         {}", duration(summary.seconds)));
    say(&format!(
        "wrote        {} with pictures, and layout.json, in {}",
        count(summary.programs.len(), "program"),
        summary.folder.display()
    ));
}

pub fn inspect(flags: &arguments::Inspect) -> Result<()> {
    let mut job = CutJob::default();
    job.read_defaults()?;
    let options = with_flags(job, flags.reading.given())?.drawings;
    let found = match &flags.picture {
        Some(picture) => pipeline::inspect_with_picture(&flags.drawing, &options, picture)?,
        None => pipeline::inspect(&flags.drawing, &options)?,
    };
    if flags.json {
        return say_json(&found);
    }
    warn(&found.warnings);
    say(&format!(
        "{}: {}, read in {}",
        flags.drawing.display(),
        count(found.parts().map(|part| part.quantity).sum(), "part"),
        found.units
    ));
    for part in found.parts() {
        let bounds = rectangle(part.extents);
        let (holes, at) = (count(part.holes, "hole"), place(bounds.origin()));
        let lines = if part.lines > 0 { format!(", {}", count(part.lines, "open line")) } else { String::new() };
        let copies = if part.quantity > 1 { format!(", drawn {} times", part.quantity) } else { String::new() };
        say(&format!(
            "  {}: {} mm, {holes}{lines}, {:.1} mm², at {at}{copies}",
            part.id,
            size(bounds.size()),
            part.area
        ));
    }
    Ok(())
}

pub fn nest(flags: arguments::Nest) -> Result<()> {
    let search = with_flags(CutJob::default(), flags.search.given())?;
    let job = NestJob { instance: flags.instance, out: flags.out, method: search.method, pictures: flags.pictures };
    let summary = watched(search.budget(), |budget| pipeline::nest(&job, budget))?;
    let stock =
        summary.length.map_or_else(|| count(summary.sheets, "sheet"), |length| format!("length {}", number(length)));
    say(&format!("{stock}, density {:.3}%", 100.0 * summary.density));
    Ok(())
}

pub fn check(flags: &arguments::Check) -> Result<()> {
    const FAULTS_SHOWN: usize = 20;
    let found = pipeline::check(&flags.program, flags.post.as_deref())?;
    if flags.json {
        say_json(&found)?;
    } else {
        let bounds = rectangle(found.extents);
        say(&format!(
            "extents      {} mm, from {} to {}",
            size(bounds.size()),
            place(bounds.origin()),
            place((bounds.x1, bounds.y1).into())
        ));
        say(&format!("cut length   {:.2} m", found.cut_length / 1000.0));
        say(&format!("rapids       {:.2} m", found.rapid_length / 1000.0));
        say(&format!("pierces      {}", found.pierces));
        say(&format!("time         {}", duration(found.seconds)));
        say(&format!("faults       {}", found.faults.len()));
        found
            .faults
            .iter()
            .take(FAULTS_SHOWN)
            .for_each(|fault| say(&format!("  line {}: {}", fault.line, fault.message)));
        if found.faults.len() > FAULTS_SHOWN {
            say("  --json lists the rest");
        }
    }
    found.faults.first().map_or(Ok(()), |first| {
        let message = format!("{}, the first at line {}", count(found.faults.len(), "fault"), first.line);
        Err(Error::new(message, "do not run it as it is; if it is for another controller, pass --post")
            .within(flags.program.display()))
    })
}

pub fn posts() -> Result<()> {
    for name in Post::built_in_names() {
        let post = Post::load(name)?.description;
        say(&format!("{name}: {} ({}, .{})\n  verified: {}", post.title, post.process, post.extension, post.verified));
        post.options
            .iter()
            .for_each(|(name, option)| say(&format!("  --option {name}={}: {}", option.value, option.help)));
    }
    Ok(())
}

fn rectangle([x0, y0, x1, y1]: [f64; 4]) -> Rect {
    Rect::new(x0, y0, x1, y1)
}

fn say_json(value: &impl serde::Serialize) -> Result<()> {
    serde_json::to_string(value).map(|text| say(&text)).map_err(|cause| Error::failed_check(cause.to_string()))
}
