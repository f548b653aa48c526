//! Runs each command and words its result.

use kurbo::Rect;

use super::progress::watched;
use super::{arguments, say, warn};
use crate::error::{Error, Result};
use crate::job::Input;
use crate::pipeline::{self, CutJob, NestJob};
use crate::post::Post;
use crate::words::{count, duration, number, place, size};

pub fn cut(flags: arguments::Cut) -> Result<()> {
    let job = CutJob {
        inputs: flags.inputs.iter().map(|input| Input::parse(input)).collect(),
        out: flags.out,
        sheets: flags.sheet,
        post: flags.post,
        post_options: flags.option,
        material: flags.material,
        thickness: flags.thickness,
        kerf: flags.kerf,
        feed: flags.feed,
        gap: flags.gap,
        margin: flags.margin,
        rotations: flags.rotations,
        mirror: flags.mirror,
        order: flags.order,
        method: flags.search.method,
        drawings: flags.reading.options(),
    };
    let summary = watched(&flags.search, |budget| pipeline::cut(&job, budget))?;
    warn(&summary.warnings);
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
        job.out.display()
    ));
    Ok(())
}

pub fn inspect(flags: &arguments::Inspect) -> Result<()> {
    let found = pipeline::inspect(&flags.drawing, &flags.reading.options())?;
    if flags.json {
        return say_json(&found);
    }
    warn(&found.warnings);
    say(&format!("{}: {}, read in {}", flags.drawing.display(), count(found.parts().count(), "part"), found.units));
    for part in found.parts() {
        let bounds = rectangle(part.extents);
        let (holes, at) = (count(part.holes, "hole"), place(bounds.origin()));
        say(&format!("  {}: {} mm, {holes}, {:.1} mm², at {at}", part.id, size(bounds.size()), part.area));
    }
    Ok(())
}

pub fn nest(flags: arguments::Nest) -> Result<()> {
    let job =
        NestJob { instance: flags.instance, out: flags.out, method: flags.search.method, pictures: flags.pictures };
    let summary = watched(&flags.search, |budget| pipeline::nest(&job, budget))?;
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
