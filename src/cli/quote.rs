//! `kerfline quote`: its arguments, and the prices in words.

use std::path::PathBuf;

use clap::Args;

use super::flags::{Flags, HasSettings};
use super::progress::watched;
use super::{say, say_json, warn};
use crate::error::Result;
use crate::job::{CutJob, Input};
use crate::model::{Cents, Quote};
use crate::pipeline::QUOTE_TABLE;
use crate::settings::Scope;
use crate::workspace;

#[derive(Args)]
#[command(
    after_help = "Example:\n  kerfline quote order.csv --sheet 2500x1250@180 --post linuxcnc --material mild-steel \\\n    \
    --thickness 3 --hourly-rate 90 --markup 30 --break 50=10 --out quote-17"
)]
pub struct QuoteArguments {
    /// As for `kerfline cut`
    #[arg(required_unless_present = "owed", value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The folder for a page for each order, and for quote.csv [default: the prices are only printed]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the result, or the error, as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl HasSettings for QuoteArguments {
    const SCOPE: Scope = Scope::Cut;
}

pub fn quote(arguments: &QuoteArguments) -> Result<()> {
    let mut job = CutJob::of_defaults()?;
    job.add_inputs(arguments.inputs.iter().map(|input| Input::parse(input)))?;
    job.change(|settings| arguments.flags.apply_to(settings))?;
    let out = arguments.out.as_deref();
    let made = watched(job.budget(), |budget| workspace::quote(&job, out, budget))?;
    if arguments.json {
        return say_json(&made);
    }
    warn(&made.diagnostics);
    made.quotes.iter().for_each(say_quote);
    if let Some(out) = out {
        say(&format!(
            "wrote {} and {QUOTE_TABLE} in {}",
            made.pages.join(", "),
            out.display()
        ));
    }
    Ok(())
}

fn say_quote(quote: &Quote) {
    let whose = [quote.customer.as_str(), &quote.order].join(" ");
    say(format!("quote {}", whose.trim()).trim_end());
    let sum = |name: &str, amount: Cents| say(&format!("{amount:>31}  {name}"));
    for line in &quote.lines {
        let price = line.price;
        say(&format!(
            "{:>7} x {:>9} {:>11}  {}, {}",
            price.quantity, price.each, line.total, line.part, line.stock
        ));
    }
    for charge in &quote.charges {
        sum(charge.name, charge.amount);
    }
    sum("Total", quote.total);
}
