//! `kerfline orders`: its arguments, and the order book in words.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use serde_json::json;

use super::flags::{Flags, HasSettings};
use super::output::{measure_in, ruler};
use super::{say, say_json, warn};
use crate::error::{Error, Result};
use crate::job::{CutJob, Input};
use crate::model::Date;
use crate::settings::{Scope, Settings};
use crate::shop::rack::{BookedLine, BookedOrder, Counts};
use crate::spelling::folded;
use crate::words::count;
use crate::workspace::{orders, rack};

const COUNT_TITLES: [&str; 6] = ["ordered", "cut", "scrapped", "planned", "waiting", "owed"];

#[derive(Args)]
#[command(
    after_help = "Examples:\n  kerfline orders add acme.csv --material mild-steel --thickness 3\n  \
    kerfline cut --rack --owed all --post linuxcnc --out monday\n  kerfline orders list acme"
)]
pub struct OrdersArguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Put orders into the book, to wait for a nest
    #[command(
        after_help = "Example:\n  kerfline orders add gusset.dxf:40 --customer Acme --order-number PO-17 --material mild-steel --thickness 3"
    )]
    Add(Add),
    /// Show the open orders: what is planned, cut and still owed
    #[command(after_help = "Example:\n  kerfline orders list acme gusset --all")]
    List {
        /// Words of the customer, the number or a part's name
        search: Vec<String>,
        /// Finished orders too
        #[arg(long)]
        all: bool,
        #[command(flatten)]
        book: Book,
    },
    /// Show one order's parts and plans
    #[command(after_help = "Example:\n  kerfline orders show PO-17")]
    Show {
        /// Its number, its customer, or its place in the book as in '#12'
        order: String,
        #[command(flatten)]
        book: Book,
    },
    /// Give up a plan that is not to be cut, so that its pieces wait again
    #[command(after_help = "Example:\n  kerfline orders release job-17")]
    Release {
        /// Its job's folder, or its number as `kerfline orders show` has it
        plan: PathBuf,
        /// Take that back
        #[arg(long)]
        undo: bool,
        #[command(flatten)]
        book: Book,
    },
    /// Say that some cut pieces of a part are no good, when their sheet is not known any more
    #[command(after_help = "Example:\n  kerfline orders scrap PO-17 --part gusset --count 2")]
    Scrap {
        /// As for `show`
        order: String,
        /// Its name in the order
        #[arg(long, value_name = "NAME")]
        part: String,
        /// How many
        #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..=10_000))]
        count: u32,
        /// They are good after all
        #[arg(long)]
        undo: bool,
        #[command(flatten)]
        book: Book,
    },
    /// Say that the pieces of an order which wait are not wanted
    #[command(after_help = "Example:\n  kerfline orders cancel PO-17 --part gusset")]
    Cancel {
        /// As for `show`
        order: String,
        /// Only those of this part
        #[arg(long, value_name = "NAME")]
        part: Option<String>,
        /// Take that back
        #[arg(long)]
        undo: bool,
        #[command(flatten)]
        book: Book,
    },
}

#[derive(Args)]
struct Add {
    /// As for `kerfline cut`
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print the result, or the error, as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags<Self>,
}

#[derive(Args)]
struct Book {
    /// Print the result, or the error, as JSON
    #[arg(long)]
    json: bool,
    /// [default: rack.sqlite in the config folder]
    #[arg(long, value_name = "FILE")]
    rack_file: Option<PathBuf>,
}

impl HasSettings for Add {
    const SCOPE: Scope = Scope::Order;
}

impl OrdersArguments {
    pub fn is_json(&self) -> bool {
        match &self.action {
            Action::Add(Add { json, .. }) => *json,
            Action::List { book, .. }
            | Action::Show { book, .. }
            | Action::Release { book, .. }
            | Action::Scrap { book, .. }
            | Action::Cancel { book, .. } => book.json,
        }
    }
}

impl Book {
    fn settings(&self) -> Result<Settings> {
        let mut settings = CutJob::of_defaults()?.settings();
        measure_in(settings.unit());
        settings.nesting.rack_file = self.rack_file.clone().or(settings.nesting.rack_file);
        Ok(settings)
    }
}

pub fn orders(arguments: OrdersArguments) -> Result<()> {
    match arguments.action {
        Action::Add(own) => add(&own),
        Action::List { search, all, book } => {
            let found = rack::open(&book.settings()?)?.orders(&search.join(" "), all)?;
            if book.json {
                return say_json(&found);
            }
            say_orders(&found);
            Ok(())
        }
        Action::Show { order, book } => show(&order, &book),
        Action::Release { plan, undo, book } => release(&plan, undo, &book),
        Action::Scrap {
            order,
            part,
            count,
            undo,
            book,
        } => {
            let mut rack = rack::open(&book.settings()?)?;
            let [line] = lines_of(&rack.order(&order)?, Some(&part))?[..] else {
                return Err(Error::rack(
                    "the order has that part in several materials",
                    "scrap it on the app's page Orders",
                ));
            };
            rack.scrap_of_line(line, count, undo)?;
            show(&order, &book)
        }
        Action::Cancel {
            order,
            part,
            undo,
            book,
        } => {
            let mut rack = rack::open(&book.settings()?)?;
            let lines = lines_of(&rack.order(&order)?, part.as_deref())?;
            rack.cancel(&lines, !undo)?;
            show(&order, &book)
        }
    }
}

/// The ids of those for one part, or of all.
fn lines_of(order: &BookedOrder, part: Option<&str>) -> Result<Vec<i64>> {
    let is_meant = |line: &&BookedLine| part.is_none_or(|name| folded(name) == folded(&line.name));
    let lines: Vec<_> = order
        .lines
        .iter()
        .filter(is_meant)
        .map(|line| line.id)
        .collect();
    if lines.is_empty() {
        return Err(Error::rack(
            "the order has no such part",
            "see `kerfline orders show`",
        ));
    }
    Ok(lines)
}

fn add(arguments: &Add) -> Result<()> {
    let mut job = CutJob::of_defaults()?;
    job.add_inputs(arguments.inputs.iter().map(|input| Input::parse(input)))?;
    job.change(|settings| arguments.flags.apply_to(settings))?;
    let mut warnings = Vec::new();
    let entered = orders::enter(&job, &mut warnings)?;
    if arguments.json {
        return say_json(&json!({ "orders": entered, "diagnostics": warnings }));
    }
    warn(&warnings);
    say_orders(&entered);
    Ok(())
}

fn release(plan: &Path, is_undone: bool, book: &Book) -> Result<()> {
    let settings = book.settings()?;
    let number = plan.to_str().and_then(|own| own.parse().ok());
    let number = match number.filter(|_| !plan.exists()) {
        Some(number) => number,
        None => rack::plan_of(&settings, plan)?,
    };
    rack::open(&settings)?.release(number, !is_undone)?;
    if book.json {
        return say_json(&json!({ "plan": number, "is_released": !is_undone }));
    }
    say(&if is_undone {
        format!("plan {number} holds again")
    } else {
        format!("plan {number} is given up, and its uncut pieces wait: do not run its programs")
    });
    Ok(())
}

fn show(name: &str, book: &Book) -> Result<()> {
    let rack = rack::open(&book.settings()?)?;
    let order = rack.order(name)?;
    let plans = rack.plans_of(order.id)?;
    if book.json {
        return say_json(&json!({ "order": order, "plans": plans }));
    }
    say(&format!("order {}", order.heading().worded_order()));
    let row = |line: &BookedLine| {
        let state = if line.is_cancelled {
            " (cancelled)"
        } else {
            ""
        };
        let stock = format!("{} {}", line.material, ruler().length(line.thickness));
        (
            [format!("{}{state}", line.name), stock, date(line.due)],
            line.counts,
        )
    };
    say_table(
        ["part", "material", "due"],
        order.lines.iter().map(row).collect(),
    );
    for plan in plans {
        let state = if plan.is_released { ", given up" } else { "" };
        let pieces = count(plan.pieces as usize, "piece");
        say(&format!(
            "plan {}{state}: {pieces} in {}",
            plan.number, plan.folder
        ));
    }
    Ok(())
}

fn say_orders(orders: &[BookedOrder]) {
    if orders.is_empty() {
        return say("no such order is open: --all lists the finished ones too");
    }
    let row = |order: &BookedOrder| {
        (
            [
                format!("#{}", order.id),
                order.customer.clone(),
                order.number.clone(),
                date(order.due),
            ],
            order.counts,
        )
    };
    say_table(
        ["", "customer", "order", "due"],
        orders.iter().map(row).collect(),
    );
}

fn date(due: Option<Date>) -> String {
    due.map(String::from).unwrap_or_default()
}

/// Each row has its texts, and then its counts.
fn say_table<const N: usize>(titles: [&str; N], rows: Vec<([String; N], Counts)>) {
    let width = |column: usize| {
        let lengths = rows.iter().map(|(texts, _)| texts[column].chars().count());
        lengths.fold(titles[column].len(), usize::max)
    };
    let widths: [_; N] = std::array::from_fn(width);
    let line = |texts: [&str; N], counts: [String; 6]| {
        let texts = texts
            .iter()
            .zip(widths)
            .map(|(text, width)| format!("{text:<width$}  "));
        texts
            .chain(counts.map(|count| format!("{count:>9}")))
            .collect::<String>()
    };
    let mut lines = vec![line(titles, COUNT_TITLES.map(String::from))];
    for (texts, own) in &rows {
        let counts = [
            own.ordered,
            own.cut,
            own.scrapped,
            own.planned,
            own.waiting,
            own.owed,
        ];
        lines.push(line(
            texts.each_ref().map(String::as_str),
            counts.map(|count| count.to_string()),
        ));
    }
    say(&lines.join("\n"));
}
