//! `kerfline check` and `kerfline view`.

use std::path::Path;

use serde_json::{Value, json};

use super::commands::rectangle;
use super::flags::{Flags, HasSettings};
use super::output::{ruler, say_fact};
use super::{arguments, browse, say, say_json, say_json_error};
use crate::dry_run::{DryRun, Fault, Move};
use crate::error::{Error, Result};
use crate::job::CutJob;
use crate::pipeline::Check;
use crate::post::Post;
use crate::report::ShopWords;
use crate::settings::Settings;
use crate::words::{count, duration};
use crate::workspace::{ResultKind, SavedProgram, check_apart};

fn read<T: HasSettings>(
    program: &Path,
    post: Option<&str>,
    flags: &Flags<T>,
) -> Result<SavedProgram> {
    let mut settings = Settings::default();
    flags.apply_to(&mut settings)?;
    let of_machine = settings.output.post.as_ref().map(Post::name_or_path);
    let mut saved = SavedProgram::read(program, post.or(of_machine.as_deref()))?;
    if settings.named_machine.is_none() {
        // Bare numbers and the report are in the unit of the program's own machine, or else of the shop's usual one.
        settings = Settings::default();
        settings.named_machine = match saved.program().nest {
            Some((cutting, _)) => cutting.naming.named_machine(),
            None => CutJob::of_defaults()
                .ok()
                .and_then(|job| job.settings().named_machine),
        };
        settings.machine = saved.machine.clone();
        flags.apply_to(&mut settings)?;
    }
    saved.set_table(settings)?;
    Ok(saved)
}

pub fn check(arguments: &arguments::CheckArguments) -> Result<()> {
    let saved = read(
        &arguments.program,
        arguments.post.as_deref(),
        &arguments.flags,
    )
    .inspect_err(|error| {
        if arguments.json {
            say_json_error(error);
        }
    })?;
    let mut run = saved.program().run();
    let found = saved.program().check(&mut run);
    match (arguments.json, arguments.moves) {
        (true, true) => {
            let mut all = json!(found);
            all["moves"] = run.moves.iter().map(|step| listed(step, &run)).collect();
            say_json(&all)?;
        }
        (true, false) => say_json(&found)?,
        _ => say_check(&found, ShopWords::of(saved.program().process())),
    }
    if let Some(first) = found.faults.first() {
        let message = format!(
            "{}, the first at line {}",
            count(found.faults.len(), "fault"),
            first.line
        );
        return Err(Error::program(
            message,
            "do not run it as it is; if it is for another controller, pass --post",
        )
        .within(arguments.program.display()));
    }
    let wanted = [&arguments.torch_off, &arguments.trace].map(Option::as_deref);
    wanted
        .iter()
        .flatten()
        .try_for_each(|path| check_apart(path, &arguments.program))?;
    saved.rehearse(&run, wanted[0], wanted[1])?;
    wanted
        .iter()
        .flatten()
        .filter(|_| !arguments.json)
        .for_each(|path| say(&format!("wrote {}", path.display())));
    Ok(())
}

fn listed(step: &Move, run: &DryRun) -> Value {
    let from = step.edge.start;
    let to = step.edge.end;
    json!({
        "line": step.line, "from": [from.x, from.y, step.z[0]], "to": [to.x, to.y, step.z[1]], "bulge": step.edge.bulge,
        "feed": step.feed, "cuts": run.is_cutting(step),
    })
}

fn say_check(found: &Check, words: ShopWords) {
    const SHOWN: usize = 20;
    let bounds = rectangle(found.extents);
    let ruler = ruler();
    say(&format!("read as      {}", found.rules));
    say(&format!(
        "extents      {}, from {} to {}",
        ruler.size(bounds.size()),
        ruler.place(bounds.origin()),
        ruler.place((bounds.x1, bounds.y1).into())
    ));
    say(&format!(
        "cut length   {}",
        ruler.distance(found.cut_length)
    ));
    say(&format!(
        "rapids       {}",
        ruler.distance(found.rapid_length)
    ));
    say_fact(words.starts, found.pierces);
    say(&format!("time         {}", duration(found.seconds)));
    super::summary::say_operations(&found.operations);
    let list = |title: &str, faults: &[Fault]| {
        say(&format!("{title:<13}{}", faults.len()));
        faults.iter().take(SHOWN).for_each(|fault| {
            say(&format!(
                "  line {}: {}",
                fault.line,
                fault.wording.worded_by(ruler)
            ))
        });
        if faults.len() > SHOWN {
            say("  --json lists the rest");
        }
    };
    list("cautions", &found.cautions);
    list("faults", &found.faults);
}

/// A program's faults are on the page, and are no failure here.
pub fn view(arguments: &arguments::View) -> Result<()> {
    let page = read(
        &arguments.program,
        arguments.post.as_deref(),
        &arguments.flags,
    )?
    .page();
    // The browser reads it after this process has ended, so it is left for the system to clear away.
    let temporary = || {
        tempfile::Builder::new()
            .prefix("kerfline-")
            .tempdir()
            .map(|folder| folder.keep().join("dry-run.html"))
    };
    let path = arguments
        .out
        .clone()
        .map_or_else(temporary, Ok)
        .map_err(|cause| Error::cannot_write(&std::env::temp_dir(), &cause))?;
    check_apart(&path, &arguments.program)?;
    ResultKind::DryRun.write(&path, &page)?;
    say(&format!("wrote {}", path.display()));
    if arguments.out.is_none() {
        browse(path.as_os_str());
    }
    Ok(())
}
