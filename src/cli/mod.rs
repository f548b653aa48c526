//! Arguments in, words out.

mod arguments;
mod chart;
mod commands;
mod confirming;
mod dry_run;
mod flags;
mod machine;
mod manual;
mod mid_sheet;
mod orders;
mod output;
mod progress;
mod quote;
mod sample;
mod stock;
mod summary;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::error::Result;
use arguments::{Arguments, Command, Cut, Inspect, NestArguments, RepostArguments};
use output::{say, say_json, say_json_error, tell, warn};

/// Serves the app from a folder and on a port, or the usual ones, and tells the callback the address and the folder.
pub type Server = fn(Option<PathBuf>, Option<u16>, &dyn Fn(&str, &Path)) -> Result<()>;

pub fn run(server: Server) -> ExitCode {
    let status = match Arguments::try_parse() {
        Ok(arguments) => run_command(arguments.command, server),
        Err(usage) if usage.use_stderr() => usage.exit(),
        Err(help) => {
            output::note_outcome(help.print());
            ExitCode::SUCCESS
        }
    };
    if output::is_lost() {
        ExitCode::FAILURE
    } else {
        status
    }
}

fn run_command(asked: Option<Command>, server: Server) -> ExitCode {
    let is_double_click = cfg!(windows) && asked.is_none() && std::io::stdin().is_terminal();
    let command = asked.unwrap_or_else(|| {
        Command::Serve(arguments::Serve {
            open: true,
            ..Default::default()
        })
    });
    // `check` and `watch` may have printed JSON by the time that they fail.
    let is_json = match &command {
        Command::Cut(Cut { json, .. })
        | Command::Post(RepostArguments { json, .. })
        | Command::Nest(NestArguments { json, .. })
        | Command::Inspect(Inspect { json, .. }) => *json,
        Command::Quote(quote) => quote.json,
        Command::Orders(orders) => orders.is_json(),
        Command::Stock(stock) => stock.is_json(),
        _ => false,
    };
    let outcome = match command {
        Command::Watch(arguments) => commands::watch(&arguments),
        Command::Sample(arguments) => sample::sample(&arguments),
        Command::Manual(arguments) => manual::manual(&arguments),
        Command::Completions { shell } => {
            commands::completions(shell);
            Ok(())
        }
        Command::Cut(arguments) => commands::cut(&arguments),
        Command::Inspect(arguments) => commands::inspect(&arguments),
        Command::Nest(arguments) => commands::nest(arguments),
        Command::Check(arguments) => dry_run::check(&arguments),
        Command::View(arguments) => dry_run::view(&arguments),
        Command::Serve(arguments) => commands::serve(arguments, server),
        Command::Post(arguments) => commands::post(arguments),
        Command::Send(arguments) => commands::send(&arguments),
        Command::Machine(action) => machine::machine(action),
        Command::Material(action) => machine::material(action),
        Command::Chart(action) => chart::chart(action),
        Command::Calibrate(action) => chart::calibrate(action),
        Command::Posts(arguments) => commands::posts(&arguments),
        Command::Quote(arguments) => quote::quote(&arguments),
        Command::Orders(arguments) => orders::orders(arguments),
        Command::Stock(arguments) => stock::stock(arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            if is_json {
                say_json_error(&error);
            }
            tell(&format!("error: {}", output::worded(&error)));
            if is_double_click {
                // The window would close before the error could be read.
                tell("press Enter to close");
                _ = std::io::stdin().read_line(&mut String::new());
            }
            ExitCode::FAILURE
        }
    }
}

fn browse(address: &std::ffi::OsStr) {
    if let Err(cause) = open::that_detached(address) {
        tell(&format!(
            "warning: no browser could be started ({cause}): open {} yourself",
            address.display()
        ));
    }
}
