//! Runs each command and words its result.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use clap::CommandFactory;
use kurbo::Rect;
use serde_json::json;

use super::output::{measure_in, ruler, worded};
use super::progress::watched;
use super::summary::say_nest;
use super::{Server, arguments, say, say_json, tell, warn};
use crate::error::Result;
use crate::job::{CutJob, Input, InspectJob, NestJob, RepostJob};
use crate::model::{Goal, Unit};
use crate::pipeline::CutReport;
use crate::post::Post;
use crate::settings::{Layer, Settings};
use crate::words::{count, number};
use crate::workspace::{self, Done, Inbox, PartSummary};

pub fn cut(arguments: &arguments::Cut) -> Result<()> {
    let mut job = CutJob::default();
    let defaults = job.read_defaults()?;
    job.add_inputs(arguments.inputs.iter().map(|input| Input::parse(input)))?;
    job.out = arguments.out.clone().unwrap_or(job.out);
    job.resume = arguments.resume.clone();
    job.change(|settings| arguments.flags.apply_to(settings))?;
    let settings = job.settings();
    let sends = arguments.send || settings.layer_of("send-to") == Some(Layer::Caller);
    let to = sends
        .then(|| workspace::destination(settings.output.send_to.as_deref()))
        .transpose()?;
    let mut report = watched(job.budget(), |budget| workspace::cut(&job, budget))?;
    let sent = to
        .map(|to| workspace::send(&job.out, Some(to), &mut report.diagnostics))
        .transpose()?;
    let report = CutReport::new(report.nests, report.diagnostics);
    defaults
        .iter()
        .filter(|_| !arguments.json)
        .for_each(|path| say(&format!("defaults     {}", path.display())));
    say_report(&report, arguments.json)?;
    if let Some(folder) = sent.filter(|_| !arguments.json) {
        say_sent(&folder);
    }
    Ok(())
}

fn say_sent(folder: &Path) {
    say(&format!("sent to      {}", folder.display()));
}

pub fn send(arguments: &arguments::Send) -> Result<()> {
    let mut warnings =
        workspace::rack::cautions(&CutJob::of_defaults()?.settings(), &arguments.job);
    let folder = workspace::send(&arguments.job, arguments.to.as_deref(), &mut warnings)?;
    warn(&warnings);
    say_sent(&folder);
    Ok(())
}

pub fn post(arguments: arguments::RepostArguments) -> Result<()> {
    let mut job = RepostJob::new(arguments.layout, arguments.out);
    job.defaults.read_defaults()?;
    arguments.mid_sheet.apply_to(&mut job);
    job.changes = arguments.flags.given;
    // A report brings its own unit, and an error does not.
    let report = workspace::repost(&job)
        .inspect_err(|_| measure_in(workspace::unit_of_repost(&job).unwrap_or_default()))?;
    say_report(&report, arguments.json)
}

fn say_report(report: &CutReport, is_json: bool) -> Result<()> {
    if is_json {
        return say_json(report);
    }
    if report.nests.iter().any(|nest| nest.ruler.inches) {
        measure_in(Unit::Inch);
    }
    warn(&report.diagnostics);
    report.nests.iter().for_each(say_nest);
    Ok(())
}

pub fn watch(arguments: &arguments::Watch) -> Result<()> {
    let settle = Duration::from_secs_f64(arguments.settle);
    let mut inbox = Inbox::new(&arguments.folder, arguments.out.as_deref(), settle)?;
    tell(&format!("watching {}", arguments.folder.display()));
    loop {
        let due = inbox.round(
            |settings| arguments.flags.apply_to(settings),
            |done| say_done(&done, arguments.json),
        );
        if due > 0 {
            continue;
        }
        if arguments.once && !inbox.is_waiting() {
            return Ok(());
        }
        std::thread::sleep((settle / 4).clamp(Duration::from_millis(20), Duration::from_secs(1)));
    }
}

fn say_done(done: &Done, is_json: bool) {
    let name = done.job.to_string_lossy();
    let said = match &done.outcome {
        Ok(report) if is_json => say_json(
            &json!({ "job": name, "nests": report.nests, "warnings": report.warnings, "diagnostics": report.diagnostics }),
        ),
        Err(error) if is_json => say_json(&json!({ "job": name, "error": error })),
        Ok(report) => {
            say(&format!("job          {name}"));
            say_report(report, false)
        }
        Err(error) => Err(error.clone()),
    };
    for error in said.err().iter().chain(&done.trouble) {
        tell(&format!("error: {name}: {}", worded(error)));
    }
}

pub fn completions(shell: clap_complete::Shell) {
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut arguments::Arguments::command(),
        "kerfline",
        &mut script,
    );
    super::output::note_outcome(std::io::stdout().write_all(&script));
}

pub fn inspect(arguments: &arguments::Inspect) -> Result<()> {
    let mut job = InspectJob {
        picture: arguments.picture.clone(),
        ..InspectJob::new(&arguments.drawing)
    };
    job.settings = CutJob::of_defaults()?.settings();
    arguments.flags.apply_to(&mut job.settings)?;
    let found = workspace::inspect(&job)?;
    if arguments.json {
        return say_json(&found);
    }
    warn(&found.diagnostics);
    say(&format!(
        "{}: {}, read in {}",
        arguments.drawing.display(),
        count(found.parts().map(|part| part.quantity).sum(), "part"),
        found.units
    ));
    let has_own_quantities = !job.settings.reading.part_quantities.is_empty();
    found
        .parts()
        .for_each(|part| say_part(&part, has_own_quantities));
    Ok(())
}

fn say_part(part: &PartSummary, has_own_quantities: bool) {
    let bounds = rectangle(part.extents);
    let holes = count(part.holes, "hole");
    let at = ruler().place(bounds.origin());
    let more = [
        (part.lines, "open line"),
        (part.fills, "fill"),
        (part.pockets.len(), "pocket"),
    ];
    let more = more.iter().filter(|(number, _)| *number > 0);
    let lines: String = more
        .map(|(number, noun)| format!(", {}", count(*number, noun)))
        .collect();
    let copies = match part.quantity {
        0 => ", left out".into(),
        1 => String::new(),
        more if has_own_quantities => format!(", {more} times"),
        more => format!(", drawn {more} times"),
    };
    say(&format!(
        "  {}: {}, {holes}{lines}, {}, at {at}{copies}",
        part.id,
        ruler().size(bounds.size()),
        ruler().area(part.area)
    ));
}

pub fn nest(arguments: arguments::NestArguments) -> Result<()> {
    let mut settings = Settings::default();
    arguments.flags.apply_to(&mut settings)?;
    let job = NestJob {
        instance: arguments.instance,
        out: arguments.out,
        pictures: arguments.pictures,
        resume: arguments.resume,
        settings,
    };
    let summary = watched(job.budget(), |budget| workspace::nest(&job, budget))?;
    if arguments.json {
        return say_json(&summary);
    }
    let stock = summary.length.map_or_else(
        || count(summary.sheets, "sheet"),
        |length| format!("length {}", number(length)),
    );
    let value = if job.settings.search.goal == Goal::All {
        String::new()
    } else {
        format!(", value {}", number(summary.value))
    };
    say(&format!(
        "{stock}, density {:.3}%{value}",
        100.0 * summary.density
    ));
    Ok(())
}

pub fn serve(arguments: arguments::Serve, server: Server) -> Result<()> {
    server(arguments.folder, arguments.port, &|address, shelf| {
        say(&format!(
            "kerfline is at {address}\njobs are in {}\nleave its window open while you work; Ctrl-C there ends it",
            shelf.display()
        ));
        if arguments.open {
            super::browse(address.as_ref());
        }
    })
}

pub fn posts(arguments: &arguments::Posts) -> Result<()> {
    if let Some((name, path)) = arguments.copy.as_ref().zip(arguments.out.as_ref()) {
        let source = Post::built_in_source(name).unwrap_or_default();
        workspace::files::write_new(&[(path.clone(), source)])?;
        say(&format!(
            "wrote {}: edit it, and pass it to --post",
            path.display()
        ));
        return Ok(());
    }
    for name in Post::built_in_names() {
        let (can, post) = Post::load(name).map(|post| (post.abilities(), post.description))?;
        say(&format!(
            "{name}: {} ({}, .{})\n  verified: {}",
            post.title, post.process, post.extension, post.verified
        ));
        let more = [
            (post.inches, "inches"),
            (can.marks, "marks"),
            (can.spots, "spots"),
            (can.slows, "slowing down"),
            (can.holds_height, "height holds"),
            (can.waits, "waits"),
            (post.lanes, "several torches"),
        ];
        say(&format!(
            "  can write: {}",
            more.iter()
                .filter(|(has, _)| *has)
                .map(|(_, what)| *what)
                .collect::<Vec<_>>()
                .join(", ")
        ));
        post.options.iter().for_each(|(name, option)| {
            let unit = if option.length { "mm" } else { "" };
            say(&format!(
                "  --option {name}={}{unit}: {}",
                option.value, option.help
            ))
        });
    }
    say("None of them has run on a real machine: run a first program with the torch off.");
    Ok(())
}

pub fn rectangle([x0, y0, x1, y1]: [f64; 4]) -> Rect {
    Rect::new(x0, y0, x1, y1)
}
