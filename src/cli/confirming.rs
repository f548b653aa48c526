//! The commands of `kerfline stock` that say what was really cut.

use std::path::PathBuf;

use clap::Args;

use super::output::ruler;
use super::{say, say_json, warn};
use crate::error::Result;
use crate::settings::Settings;
use crate::settings::values::{self, MOST_PARTS, Parsed};
use crate::shop::rack::{Change, Piece, Which};
use crate::workspace::rack;

/// So many confirmations are listed.
const LATEST: u32 = 50;
/// No sheet has more pieces.
const MOST_PIECES: usize = 50_000;

#[derive(Args)]
pub struct Confirm {
    /// The folder or the layout.json of a job that was planned with --rack
    job: PathBuf,
    #[command(flatten)]
    which: Sheets,
    /// The pieces of that sheet which are no good, as in 4,7-9
    #[arg(long, value_name = "PIECES", requires = "sheet", value_parser = numbers)]
    scrap: Option<Numbers>,
}

#[derive(Args)]
pub struct Undo {
    /// The same folder or layout.json
    #[arg(required_unless_present = "number")]
    job: Option<PathBuf>,
    #[command(flatten)]
    which: Sheets,
    /// A confirmation by its number in `kerfline stock history`, in place of the job
    #[arg(long, value_name = "N", conflicts_with_all = ["job", "sheet"])]
    number: Option<i64>,
}

#[derive(Args)]
pub struct Scrap {
    /// The folder or the layout.json of a job that is confirmed
    job: PathBuf,
    /// A sheet and the numbers of its pieces, as in 2:4,7-9
    #[arg(required = true, value_name = "SHEET:PIECES", value_parser = pieces)]
    pieces: Vec<(u32, Numbers)>,
    /// Of a sheet that is cut several times: which one
    #[arg(long, value_name = "N", default_value = "1", value_parser = number)]
    run: u32,
    /// They are good after all
    #[arg(long)]
    undo: bool,
}

#[derive(Args)]
pub struct Status {
    /// The folder or the layout.json of a job that was planned with --rack
    job: PathBuf,
    /// Print it as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
struct Sheets {
    /// Only the sheet with this number
    #[arg(long, value_name = "N", value_parser = number)]
    sheet: Option<u32>,
    /// Of a sheet that is cut several times: confirm up to this run, or undo from it on
    #[arg(long, value_name = "N", requires = "sheet", value_parser = number)]
    run: Option<u32>,
}

#[derive(Clone)]
struct Numbers(Vec<u32>);

impl Sheets {
    fn which(&self) -> Which {
        Which {
            sheet: self.sheet,
            run: self.run,
        }
    }
}

impl Numbers {
    fn pieces(&self, sheet: u32, run: u32) -> impl Iterator<Item = Piece> {
        self.0
            .iter()
            .map(move |&number| Piece { sheet, run, number })
    }
}

fn number(text: &str) -> Parsed<u32> {
    values::whole(text.trim(), 1..=MOST_PARTS as u64).map(|number| number as u32)
}

fn numbers(text: &str) -> Parsed<Numbers> {
    let mut all = Vec::new();
    for range in text.split(',') {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let range = number(first)?..=number(last)?;
        if range.is_empty() || all.len() + range.clone().count() > MOST_PIECES {
            return Err(format!("expected up to {MOST_PIECES} numbers, as in 4,7-9"));
        }
        all.extend(range);
    }
    Ok(Numbers(all))
}

fn pieces(text: &str) -> Parsed<(u32, Numbers)> {
    let (sheet, pieces) = text
        .split_once(':')
        .ok_or("expected a sheet and its pieces, as in 2:4,7-9")?;
    Ok((number(sheet)?, numbers(pieces)?))
}

pub fn confirm(settings: &Settings, asked: &Confirm) -> Result<()> {
    let which = asked.which.which();
    let on_sheet = asked.scrap.iter().zip(which.sheet);
    let scrapped: Vec<_> = on_sheet
        .flat_map(|(own, sheet)| own.pieces(sheet, which.run.unwrap_or(1)))
        .collect();
    let changes = rack::with_job(settings, &asked.job, |rack, job| {
        rack.confirm(job, which, &scrapped)
    })?;
    say_changes(&changes);
    say("confirmed");
    Ok(())
}

pub fn undo(settings: &Settings, asked: &Undo) -> Result<()> {
    let changes = match &asked.job {
        Some(path) => rack::with_job(settings, path, |rack, job| {
            rack.undo(job, asked.which.which())
        })?,
        None => rack::open(settings)?.undo_numbered(asked.number.unwrap_or_default())?,
    };
    say_changes(&changes);
    say("undone");
    Ok(())
}

pub fn scrap(settings: &Settings, asked: &Scrap) -> Result<()> {
    let pieces = asked
        .pieces
        .iter()
        .flat_map(|(sheet, own)| own.pieces(*sheet, asked.run));
    let pieces: Vec<_> = pieces.collect();
    let changes = rack::with_job(settings, &asked.job, |rack, job| {
        if asked.undo {
            rack.keep(job, &pieces)
        } else {
            rack.scrap(job, &pieces)
        }
    })?;
    say_changes(&changes);
    Ok(())
}

pub fn status(settings: &Settings, asked: &Status) -> Result<()> {
    let progress = rack::with_job(settings, &asked.job, |rack, job| rack.progress(job))?;
    if asked.json {
        return say_json(&progress);
    }
    warn(&progress.diagnostics);
    for (number, sheet) in (1..).zip(&progress.sheets) {
        let state = match (sheet.runs_cut, sheet.runs) {
            (0, 1) => "not cut".into(),
            (1, 1) => "cut".into(),
            (cut, runs) => format!("cut {cut} of {runs} times"),
        };
        let named = |piece: &Piece| match sheet.runs {
            1 => format!(", piece {} scrapped", piece.number),
            _ => format!(", piece {} of run {} scrapped", piece.number, piece.run),
        };
        let scrapped = progress
            .scrapped
            .iter()
            .filter(|piece| piece.sheet == number);
        say(&format!(
            "sheet {number}: {state}{}",
            scrapped.map(named).collect::<String>()
        ));
    }
    Ok(())
}

pub fn history(settings: &Settings) -> Result<()> {
    let made = rack::open(settings)?.history(LATEST)?;
    if made.is_empty() {
        say("nothing is confirmed yet");
    }
    for own in made {
        let what = own.runs.map_or("a whole job".into(), |runs| {
            format!("{}, {}", own.name, runs.worded())
        });
        say(&format!("{:>6}  {}  {what}", own.number, own.at));
    }
    Ok(())
}

fn say_changes(changes: &[Change]) {
    Change::all_worded(changes, ruler())
        .iter()
        .for_each(|line| say(line));
}
