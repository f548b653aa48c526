//! `kerfline chart` and `kerfline calibrate`: their arguments, and their results in words.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::flags::{Flags, HasSettings};
use super::output::{measure_in, ruler};
use super::{say, warn};
use crate::error::{Error, Result};
use crate::input;
use crate::job::CutJob;
use crate::model::{Process, Unit, lineage};
use crate::paths::FileKind;
use crate::pipeline::{Test, TestPiece, kerf_square};
use crate::settings::values::Parsed;
use crate::settings::{CHART_FIELDS, KeyFile, Scope, Settings};
use crate::shop::charts::{Cell, Row, to_csv, to_qtplasmac};
use crate::words::count;
use crate::workspace::machines::{self, chart};
use crate::workspace::{self, calibration, files};

#[derive(Subcommand)]
#[command(after_help = "Example:\n  kerfline chart show --machine plasma --material A36")]
pub enum ChartAction {
    /// Print a machine's cut chart, or the built-in one
    #[command(after_help = "Example:\n  kerfline chart show --machine plasma --material A36")]
    Show(Choice),
    /// Name the fields that a row can have
    #[command(after_help = "Example:\n  kerfline chart fields")]
    Fields,
    /// Change a row, or add one. What is not given stays as such a job is cut now
    #[command(
        after_help = "Example:\n  kerfline chart set --machine plasma --material A36 --thickness 10ga --feed 140 volts=126"
    )]
    Set {
        /// Any that `kerfline chart fields` names, or free.NAME; with no value it is cleared
        #[arg(value_name = "FIELD=VALUE", value_parser = pair)]
        values: Vec<(String, String)>,
        #[command(flatten)]
        choice: Choice,
    },
    /// Take a row out
    #[command(
        after_help = "Example:\n  kerfline chart remove --machine plasma --material A36 --thickness 25mm --consumable 105A"
    )]
    Remove(Choice),
    /// Take the rows of a CSV file, a QtPlasmaC material file or a TOML chart, in place of all for their materials
    #[command(after_help = "Example:\n  kerfline chart import chart.csv --machine plasma")]
    Import(ChartFile),
    /// Write a machine's chart as CSV, or as QtPlasmaC's material file if the name ends in .cfg
    #[command(after_help = "Example:\n  kerfline chart export chart.csv --machine plasma")]
    Export(ChartFile),
}

#[derive(Args)]
pub struct Choice {
    #[command(flatten)]
    flags: Flags<Self>,
}

impl HasSettings for Choice {
    const SCOPE: Scope = Scope::Row;
}

#[derive(Args)]
pub struct ChartFile {
    file: PathBuf,
    /// [default: the one in use]
    #[arg(long, value_name = "NAME|FILE")]
    machine: Option<String>,
}

#[derive(Subcommand)]
#[command(
    after_help = "Example:\n  kerfline calibrate kerf --machine plasma --material A36 --thickness 10ga --out test"
)]
pub enum CalibrateAction {
    /// Write a square to cut; then, with --measured, keep the kerf that its size shows
    #[command(
        after_help = "Examples:\n  kerfline calibrate kerf --machine plasma --material A36 --thickness 10ga --out test\n  \
        kerfline calibrate kerf --machine plasma --material A36 --thickness 10ga --measured 1.94"
    )]
    Kerf {
        /// The folder for the program, its picture and its dry run
        #[arg(long, value_name = "DIR", required_unless_present = "measured")]
        out: Option<PathBuf>,
        /// The side of the piece that came out
        #[arg(long, value_name = "LENGTH", conflicts_with = "out")]
        measured: Option<String>,
        #[command(flatten)]
        choice: Choice,
    },
    /// Write squares at six feeds, and for a laser at three powers, to pick the best from
    #[command(
        after_help = "Example:\n  kerfline calibrate ladder --machine plasma --material A36 --thickness 10ga --out test"
    )]
    Ladder {
        /// The folder for the program, its picture and its dry run
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        #[command(flatten)]
        choice: Choice,
    },
}

fn pair(text: &str) -> Parsed<(String, String)> {
    let pair = text
        .split_once('=')
        .map(|(key, value)| (key.trim().into(), value.into()));
    pair.ok_or_else(|| "expected FIELD=VALUE, as in volts=126".into())
}

impl Choice {
    fn job(&self) -> Result<CutJob> {
        let mut job = CutJob::of_defaults()?;
        job.change(|settings| self.flags.apply_to(settings))?;
        Ok(job)
    }
}

impl ChartFile {
    fn machine(&self) -> Result<PathBuf> {
        match &self.machine {
            Some(machine) => machines::find(machine),
            None => Ok(chart::own_path(&CutJob::of_defaults()?.settings())?.into()),
        }
    }
}

pub fn chart(action: ChartAction) -> Result<()> {
    let mut warnings = Vec::new();
    match action {
        ChartAction::Show(choice) => show(&choice.job()?.settings())?,
        ChartAction::Fields => CHART_FIELDS
            .iter()
            .for_each(|field| say(&format!("{:<17} {}", field.name, field.help))),
        ChartAction::Set { values, choice } => {
            let settings = choice.job()?.settings();
            let cells: Vec<_> = values
                .iter()
                .map(|(key, text)| Cell::new(key, text, settings.unit()))
                .collect();
            say_rows(
                &[chart::keep(&settings, &cells, &mut warnings)?],
                settings.unit(),
            );
        }
        ChartAction::Remove(choice) => {
            let settings = choice.job()?.settings();
            let row = chart::remove(&settings)?;
            say("removed:");
            say_rows(&[row], settings.unit());
        }
        ChartAction::Import(asked) => {
            let machine = asked.machine()?;
            measure_in(machines::open(&machine)?.file.unit);
            let (text, _) = input::read_any_text(&asked.file)?;
            let taken = chart::import(
                &machine,
                &KeyFile {
                    path: &asked.file,
                    text: &text,
                },
                &mut warnings,
            )?;
            say(&format!(
                "took {}, in place of all for the same materials; `kerfline machine undo` takes that back",
                count(taken, "row")
            ));
        }
        ChartAction::Export(asked) => export(&asked)?,
    }
    warn(&warnings);
    Ok(())
}

fn show(settings: &Settings) -> Result<()> {
    let mut rows = match &settings.named_machine {
        Some(machine) => chart::rows(&machines::open(&machine.file)?),
        None => workspace::charts(settings, None, &mut Vec::new())?
            .rows()
            .cloned()
            .collect(),
    };
    let wanted = &settings.chart;
    if let Some(material) = &wanted.material {
        let names = lineage(material, &wanted.aliases);
        let listed = names
            .iter()
            .find(|name| rows.iter().any(|row| row.is_of(name)));
        rows.retain(|row| listed.is_some_and(|name| row.is_of(name)));
    }
    rows.retain(|row| {
        wanted
            .consumable
            .as_ref()
            .is_none_or(|name| row.is_for(name))
    });
    if let Some(thickness) = settings.thickness()? {
        rows = crate::shop::charts::at_thickness(&rows, thickness);
    }
    if rows.is_empty() {
        return Err(Error::chart(
            "the cut chart has no such row",
            "leave out the thickness or the material, to see those that it has",
        ));
    }
    say_rows(&rows, settings.unit());
    Ok(())
}

/// As a table, with the columns that any of them has.
fn say_rows(rows: &[Row], unit: Unit) {
    let lines = crate::shop::charts::table(rows, unit);
    let width = |column: usize| {
        lines
            .iter()
            .map(|line| line[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    for line in &lines {
        let cells: Vec<_> = line
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:<width$}"))
            .collect();
        say(cells.join("  ").trim_end());
    }
}

fn export(asked: &ChartFile) -> Result<()> {
    let machine = machines::open(&asked.machine()?)?;
    let rows = chart::rows(&machine);
    let is_qtplasmac = asked
        .file
        .extension()
        .is_some_and(|own| own.eq_ignore_ascii_case("cfg"));
    let text = match (is_qtplasmac, machine.process()) {
        (true, Process::Plasma) => to_qtplasmac(&rows, machine.unit_of_programs()),
        (false, _) if FileKind::of(&asked.file) == Some(FileKind::List) => {
            to_csv(&rows, machine.file.unit)
        }
        _ => {
            let help = "end its name in .csv, or for a plasma table with QtPlasmaC in .cfg";
            return Err(Error::file("the chart cannot be written as that", help)
                .within(asked.file.display()));
        }
    };
    files::write_new(&[(asked.file.clone(), text)])?;
    say(&format!(
        "wrote {} to {}",
        count(rows.len(), "row"),
        asked.file.display()
    ));
    Ok(())
}

pub fn calibrate(action: CalibrateAction) -> Result<()> {
    let mut warnings = Vec::new();
    let (test, out, choice) = match action {
        CalibrateAction::Kerf {
            measured: Some(side),
            choice,
            ..
        } => {
            let settings = choice.job()?.settings();
            let row = calibration::keep_kerf(&settings, &side, &mut warnings)?;
            warn(&warnings);
            say(&format!(
                "the kerf is {}, and the chart now has:",
                ruler().length(row.values.number("kerf").unwrap_or_default())
            ));
            say_rows(&[row], settings.unit());
            return Ok(());
        }
        CalibrateAction::Kerf { out, choice, .. } => (Test::Kerf, out.unwrap_or_default(), choice),
        CalibrateAction::Ladder { out, choice } => (Test::Ladder, out, choice),
    };
    let job = choice.job()?;
    let unit = job.settings().unit();
    let piece = calibration::test_piece(job, test, &mut warnings)?;
    let written: Vec<_> = piece.files.all().map(|file| file.in_folder(&out)).collect();
    files::write_together(&written)?;
    warn(&warnings);
    say(&format!("program      {}", written[0].0.display()));
    say(&format!("plate        {}", ruler().size(piece.plate)));
    piece
        .consumable
        .iter()
        .for_each(|name| say(&format!("consumable   {name}")));
    match test {
        Test::Kerf => say(&format!(
            "The middle of the kerf follows a square of {}. Let the piece cool, take off any dross, and measure it across,\n\
             halfway up its edge. Then give the same command with --measured and that length in place of --out.",
            ruler().length(kerf_square(unit))
        )),
        Test::Ladder => say_rungs(&piece),
    }
    Ok(())
}

fn say_rungs(piece: &TestPiece) {
    say(
        "The squares are numbered as on the picture. Keep the best with `kerfline chart set` and its values:",
    );
    let unit = if ruler().inches {
        Unit::Inch
    } else {
        Unit::Millimetre
    };
    for (number, rung) in (1..).zip(&piece.rungs) {
        let feed =
            crate::words::fixed(rung.feed / unit.millimetres(), u8::from(unit == Unit::Inch));
        let power = rung.power.map(|power| format!(" power={power}"));
        say(&format!(
            "{number:>4}  feed={feed}{}",
            power.unwrap_or_default()
        ));
    }
}
