//! `kerfline stock`: its arguments, and its results in words.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::flags::{Flags, HasSettings};
use super::output::{measure_in, ruler};
use super::{confirming, say, say_json, warn};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::job::CutJob;
use crate::model::{Thickness, Unit};
use crate::settings::{Scope, SearchLimit, Settings, Supply, lengths_with_unit, values};
use crate::shop::rack::StockEntry;
use crate::words::count;
use crate::workspace::{compare_policies, rack};

#[derive(Args)]
#[command(
    after_help = "Examples:\n  kerfline stock add 2500x1250:10@180 --material mild-steel --thickness 3\n  \
    kerfline cut job.csv --rack --material mild-steel --thickness 3 --post linuxcnc --out job-17\n  kerfline stock confirm job-17"
)]
pub struct StockArguments {
    #[command(subcommand)]
    action: Action,
    /// [default: rack.sqlite in the config folder]
    #[arg(long, global = true, value_name = "FILE")]
    rack_file: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Action {
    /// Put sheets or a remnant on the rack
    #[command(
        after_help = "Example:\n  kerfline stock add 2500x1250:10@180 --material mild-steel --thickness 3"
    )]
    Add(Add),
    /// Show what is on the rack
    #[command(after_help = "Example:\n  kerfline stock list --material mild-steel")]
    List {
        #[command(flatten)]
        stock: Material,
        /// The machine in whose unit it is shown
        #[arg(long, value_name = "NAME|FILE")]
        machine: Option<String>,
        /// Print it as JSON, with the remnants' outlines
        #[arg(long)]
        json: bool,
    },
    /// Take sheets off the rack
    #[command(after_help = "Example:\n  kerfline stock remove RUSTY --count 2")]
    Remove {
        /// As `kerfline stock list` shows it
        label: String,
        /// How many [default: all]
        #[arg(long, value_name = "N")]
        count: Option<usize>,
    },
    /// Add the rows of a CSV file: all of them, or none
    #[command(after_help = "Example:\n  kerfline stock import delivery.csv")]
    Import { file: PathBuf },
    /// Write the rack as CSV
    #[command(after_help = "Example:\n  kerfline stock export rack.csv")]
    Export { file: PathBuf },
    /// Say that a job or one of its sheets was cut: take the sheets, book the offcuts, and count the pieces
    #[command(
        after_help = "Examples:\n  kerfline stock confirm job-17\n  kerfline stock confirm job-17 --sheet 2 --scrap 4,7-9"
    )]
    Confirm(confirming::Confirm),
    /// Take a confirmation back
    #[command(after_help = "Example:\n  kerfline stock undo job-17 --sheet 2")]
    Undo(confirming::Undo),
    /// Say that pieces of a confirmed sheet are no good, so that the next nest of their material cuts them again
    #[command(after_help = "Example:\n  kerfline stock scrap job-17 2:4,7-9")]
    Scrap(confirming::Scrap),
    /// Show which sheets of a job are cut, and whether the rack still has the others
    #[command(after_help = "Example:\n  kerfline stock status job-17")]
    Status(confirming::Status),
    /// List the latest confirmations
    #[command(after_help = "Example:\n  kerfline stock history")]
    History,
    /// Nest a series of orders under each policy for leftovers, to see which pays. The rack is not touched
    Replay(Replay),
}

#[derive(Args)]
struct Material {
    /// As in mild-steel
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// As in 3, 0.125in or 10ga
    #[arg(long, value_name = "LENGTH", value_parser = thickness)]
    thickness: Option<String>,
}

/// It is read once the unit of bare numbers is known.
fn thickness(text: &str) -> values::Parsed<String> {
    values::thickness(text, Unit::Millimetre).map(|_| text.into())
}

impl Material {
    fn apply_to(&self, settings: &mut Settings) -> Result<()> {
        for (name, text) in [("material", &self.material), ("thickness", &self.thickness)] {
            if let Some(text) = text {
                settings.set_named(Scope::Cut, name, &[text])?;
            }
        }
        Ok(())
    }
}

#[derive(Args)]
struct Add {
    /// A size or a remnant's drawing, then :COUNT (or :any) and @PRICE if wanted
    #[arg(value_name = "SHEET", value_parser = |text: &str| supply(text).map(|_| text.to_owned()))]
    sheet: String,
    #[command(flatten)]
    stock: Material,
    /// What is written on it [default: a number]
    #[arg(long)]
    label: Option<String>,
    /// It is a leftover, to be used before whole sheets. A drawing always is
    #[arg(long)]
    remnant: bool,
    #[command(flatten)]
    flags: Flags<Self>,
}

#[derive(Args)]
#[command(
    after_help = "--time holds for each order under each policy, and is 1 by default.\n\n\
    Example:\n  kerfline stock replay monday.csv tuesday.csv --sheet 2500x1250@180 --return-cost 5"
)]
struct Replay {
    /// A cut list, drawing, folder or instance for each order, in turn
    #[arg(required = true, value_name = "ORDER")]
    orders: Vec<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl StockArguments {
    pub fn is_json(&self) -> bool {
        matches!(
            self.action,
            Action::List { json: true, .. }
                | Action::Status(confirming::Status { json: true, .. })
                | Action::Replay(Replay { json: true, .. })
        )
    }
}

impl HasSettings for Add {
    const SCOPE: Scope = Scope::Inspect;
}

impl HasSettings for Replay {
    const SCOPE: Scope = Scope::Replay;
}

/// On the rack, a size with no count is one sheet.
fn supply(text: &str) -> values::Parsed<Supply> {
    Supply::parse(text, Path::new("")).map(|own| Supply {
        count: own.count.or((!text.contains(":any")).then_some(1)),
        ..own
    })
}

pub fn stock(arguments: StockArguments) -> Result<()> {
    let mut settings = CutJob::of_defaults()?.settings();
    measure_in(settings.unit());
    let mut warnings = Vec::new();
    settings.nesting.rack_file = arguments.rack_file.or(settings.nesting.rack_file);
    match arguments.action {
        Action::Add(asked) => say_entries(&add(asked, settings, &mut warnings)?),
        Action::List {
            stock,
            machine,
            json,
        } => {
            if let Some(machine) = machine {
                settings.set_flag(Scope::Cut, "machine", &[machine])?;
                measure_in(settings.unit());
            }
            let entries = entries_of(&stock, settings)?;
            if json {
                say_json(&entries)?
            } else {
                say_entries(&entries)
            }
        }
        Action::Remove { label, count } => {
            say_entries(&[rack::open(&settings)?.remove(&label, count)?])
        }
        Action::Import { file } => say_entries(&rack::import(&settings, &file, &mut warnings)?),
        Action::Export { file } => say(&format!(
            "wrote {} to {}",
            count(rack::export(&settings, &file)?, "row"),
            file.display()
        )),
        Action::Confirm(asked) => confirming::confirm(&settings, &asked)?,
        Action::Undo(asked) => confirming::undo(&settings, &asked)?,
        Action::Scrap(asked) => confirming::scrap(&settings, &asked)?,
        Action::Status(asked) => confirming::status(&settings, &asked)?,
        Action::History => confirming::history(&settings)?,
        Action::Replay(replay) => {
            if let SearchLimit::Seconds(seconds) = &mut settings.search.limit {
                *seconds = 1.0;
            }
            replay.flags.apply_to(&mut settings)?;
            say_replay(&replay, &settings, &mut warnings)?;
        }
    }
    warn(&warnings);
    Ok(())
}

fn add(
    asked: Add,
    mut settings: Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<StockEntry>> {
    asked.flags.apply_to(&mut settings)?;
    asked.stock.apply_to(&mut settings)?;
    let like = StockEntry {
        label: asked.label.unwrap_or_default().trim().into(),
        remnant: asked.remnant,
        ..StockEntry::default()
    };
    let sheet = lengths_with_unit(&asked.sheet, settings.unit());
    let sheet = supply(&sheet).map_err(Error::failed_check)?;
    rack::add(&settings, &sheet, like, warnings)
}

/// What the rack has of a material and thickness, as far as those are given.
fn entries_of(stock: &Material, mut settings: Settings) -> Result<Vec<StockEntry>> {
    let mut entries = rack::open(&settings)?.entries()?;
    stock.apply_to(&mut settings)?;
    let chart = &settings.chart;
    let thickness = chart.thickness.filter(|_| stock.thickness.is_some());
    entries.retain(|entry| {
        let material = stock.material.as_ref().unwrap_or(&entry.material);
        thickness
            .unwrap_or(Thickness::Length(entry.thickness))
            .millimetres(Some(material), &chart.aliases)
            .is_ok_and(|thickness| entry.is_of(material, thickness))
    });
    Ok(entries)
}

fn say_entries(entries: &[StockEntry]) {
    if entries.is_empty() {
        return say("nothing on the rack: `kerfline stock add` puts sheets on it");
    }
    say(&format!(
        "{:<10} {:<22} {:>6} {:>10}  size",
        "label", "material", "count", "price"
    ));
    for entry in entries {
        let stock = format!("{} {}", entry.material, ruler().length(entry.thickness));
        let held = entry
            .count
            .map_or_else(|| "any".into(), |count| count.to_string());
        say(&format!(
            "{:<10} {stock:<22} {held:>6} {:>10}  {}{}",
            entry.label,
            entry
                .price
                .map(|price| format!("{price:.2}"))
                .unwrap_or_default(),
            entry.described(ruler()),
            entry
                .origin
                .as_ref()
                .map(|origin| format!(", from {origin}"))
                .unwrap_or_default()
        ));
    }
}

fn say_replay(replay: &Replay, settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let outcomes = compare_policies(settings, &replay.orders, warnings)?;
    if replay.json {
        return say_json(&outcomes);
    }
    say("policy           sheets bought  remnants used  remnants left  stock used        cost");
    for own in outcomes {
        let used = 100.0 * own.utilisation;
        say(&format!(
            "{:<16} {:>13} {:>14} {:>14} {used:>10.1}% {:>11.2}",
            own.policy, own.sheets_bought, own.remnants_used, own.remnants_left, own.cost
        ));
    }
    Ok(())
}
