//! The commands and their arguments.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::flags::{Flags, HasSettings};
use crate::settings::Scope;
use crate::settings::values;

/// CAM for sheet cutting: DXF, DWG, SVG or PDF drawings in, nested and checked machine programs out.
#[derive(Parser)]
#[command(
    version,
    after_help = "With no command, it opens the app.\n\n\
    Example:\n  kerfline sample first-job\n  kerfline cut first-job/job.toml --out first-job/out"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Turn drawings into machine programs
    Cut(Cut),
    /// Say which parts a drawing holds, and what was repaired or left out
    Inspect(Inspect),
    /// Run the nesting engine alone on an instance file: no kerf, no gap, any unit
    Nest(NestArguments),
    /// Make programs from a saved nest: for another machine, in another order, or to restart
    Post(RepostArguments),
    /// Dry-run a program: extents, lengths, pierces, time and faults
    Check(CheckArguments),
    /// Watch a program run, on a page that needs nothing else
    View(View),
    /// Serve the operator's app to the browser on this machine
    Serve(Serve),
    /// List the built-in posts and their options, or print one to edit
    Posts(Posts),
    /// The shop's machines: set up, change and copy them
    #[command(subcommand)]
    Machine(super::machine::MachineAction),
    /// A machine's cut chart: show, change, import and export it
    #[command(subcommand)]
    Chart(super::chart::ChartAction),
    /// Test pieces for a machine's kerf, feed and power
    #[command(subcommand)]
    Calibrate(super::chart::CalibrateAction),
    /// The names that the shop has for its materials
    #[command(subcommand)]
    Material(super::machine::MaterialAction),
    /// Sheets and remnants on the rack
    Stock(super::stock::StockArguments),
    /// Price each line and each order from a real nest
    Quote(super::quote::QuoteArguments),
    /// The order book: what is planned, cut and still owed
    Orders(super::orders::OrdersArguments),
    /// Copy a job's programs to the machine's folder or stick
    Send(Send),
    /// Turn the jobs that are dropped into a folder into programs
    Watch(Watch),
    /// Write a sample job, and a post to edit
    Sample(super::sample::SampleArguments),
    /// Open the manual in the browser; it needs no network
    Manual(super::manual::ManualArguments),
    /// Print a script that completes commands and flags
    #[command(
        after_help = "Examples:\n  kerfline completions bash > ~/.local/share/bash-completion/completions/kerfline\n  \
        kerfline completions powershell >> $PROFILE"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(
    after_help = "A length with no `mm` or `in` after it is in the machine's unit, or else in millimetres.\n\n\
    Example:\n  kerfline cut bracket.dxf:12 flange.dxf:4 --sheet 2500x1250 --post linuxcnc-qtplasmac \\\n    \
    --material mild-steel --thickness 3 --out job-17"
)]
pub struct Cut {
    /// A drawing, a drawing with a quantity (bracket.dxf:12), a folder or wildcard, a cut list (.csv)
    /// or a job file (.toml)
    #[arg(required_unless_present = "owed", value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// The folder for the programs, pictures and layout.json
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Copy the programs to the machine's folder or stick too
    #[arg(long)]
    pub send: bool,
    /// Go on from the nest in this folder or layout.json: to search longer, or to add parts
    #[arg(long, value_name = "EARLIER")]
    pub resume: Option<PathBuf>,
    /// Print the result, or the error, as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub flags: Flags<Self>,
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  kerfline inspect bracket.dxf --layer BEND=mark --picture bracket.svg"
)]
pub struct Inspect {
    /// A DXF, DWG, SVG, PDF or AI file
    pub drawing: PathBuf,
    /// Print the parts with their contours, or the error, as JSON
    #[arg(long)]
    pub json: bool,
    /// Draw what was read, with each trouble spot ringed
    #[arg(long, value_name = "PICTURE.svg")]
    pub picture: Option<PathBuf>,
    #[command(flatten)]
    pub flags: Flags<Self>,
}

#[derive(Args)]
#[command(after_help = "Example:\n  kerfline nest instance.json --time 20 --out layout.json")]
pub struct NestArguments {
    /// An instance in JSON
    pub instance: PathBuf,
    /// The layout to write
    #[arg(long, value_name = "LAYOUT.json")]
    pub out: PathBuf,
    /// Go on from this layout
    #[arg(long, value_name = "EARLIER.json")]
    pub resume: Option<PathBuf>,
    /// Also write a picture of each sheet beside the layout
    #[arg(long)]
    pub pictures: bool,
    /// Print the result, or the error, as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub flags: Flags<Self>,
}

#[derive(Args)]
#[command(after_help = "What is not given stays as the layout has it.\n\n\
    Examples:\n  kerfline post job-17/layout.json --post hypertherm --out job-17-edge\n  \
    kerfline post job-17/layout.json --from 2:31 --out job-17-rest")]
pub struct RepostArguments {
    /// The layout.json that `kerfline cut` wrote
    pub layout: PathBuf,
    /// The folder for the new programs
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    #[command(flatten)]
    pub mid_sheet: super::mid_sheet::MidSheet,
    /// Print the result, or the error, as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub flags: Flags<Self>,
}

#[derive(Args)]
#[command(after_help = "Example:\n  kerfline check sheet-01.nc --post grbl-laser --table 900x600")]
pub struct CheckArguments {
    /// A program
    pub program: PathBuf,
    /// Read it by the rules of this post, or of `plasma`, `laser` or `router` [default: the post that wrote it, or by its text]
    #[arg(long, value_name = "NAME|FILE")]
    pub post: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// With --json: list every move too
    #[arg(long, requires = "json")]
    pub moves: bool,
    /// Write a version that only moves along X and Y, with the torch off
    #[arg(long, value_name = "FILE")]
    pub torch_off: Option<PathBuf>,
    /// Write a program that goes round the cuts' extents, to line up the plate
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    #[command(flatten)]
    pub flags: Flags<Self>,
}

#[derive(Args)]
#[command(after_help = "Example:\n  kerfline posts --copy grbl-laser --out mine.rhai")]
pub struct Posts {
    /// Write this post's script, to edit
    #[arg(long, value_name = "NAME", requires = "out", value_parser = crate::post::Post::built_in_names().collect::<Vec<_>>())]
    pub copy: Option<String>,
    /// Where to write it
    #[arg(long, value_name = "FILE.rhai", requires = "copy")]
    pub out: Option<PathBuf>,
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  kerfline view sheet-01.nc --post grbl-laser --out dry-run.html"
)]
pub struct View {
    /// A program, from kerfline or from other CAM
    pub program: PathBuf,
    /// The page to write [default: a temporary one, which is opened]
    #[arg(long, value_name = "PAGE.html")]
    pub out: Option<PathBuf>,
    /// Read it by the rules of this post, or of `plasma`, `laser` or `router` [default: the post that wrote it, or by its text]
    #[arg(long, value_name = "NAME|FILE")]
    pub post: Option<String>,
    #[command(flatten)]
    pub flags: Flags<Self>,
}

#[derive(Args, Default)]
#[command(after_help = "Example:\n  kerfline serve --open")]
pub struct Serve {
    /// 0 is any that is free [default: 7341, if that is free]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Open it in the browser
    #[arg(long)]
    pub open: bool,
    /// Where the jobs are kept [default: kerfline in your documents]
    #[arg(long, value_name = "DIR")]
    pub folder: Option<PathBuf>,
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  kerfline watch inbox --sheet 2500x1250 --post linuxcnc --material mild-steel --thickness 3"
)]
pub struct Watch {
    /// Takes job files, cut lists, drawings, and folders of them
    pub folder: PathBuf,
    /// Gets a folder for each job [default: programs, in the watched folder]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// How long a job's files must stay the same before they are read
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = values::seconds)]
    pub settle: f64,
    /// End once no job is waiting
    #[arg(long)]
    pub once: bool,
    /// Print a line of JSON for each job
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub flags: Flags<Self>,
}

#[derive(Args)]
#[command(after_help = "Example:\n  kerfline send job-17 --to /media/stick")]
pub struct Send {
    /// The folder that `kerfline cut` or `kerfline post` wrote
    pub job: PathBuf,
    /// It gets a folder with the job's name [default: the machine's send-to]
    #[arg(long, value_name = "DIR")]
    pub to: Option<PathBuf>,
}

impl HasSettings for Watch {
    const SCOPE: Scope = Scope::Cut;
}

impl HasSettings for View {
    const SCOPE: Scope = Scope::Check;
}

impl HasSettings for Cut {
    const SCOPE: Scope = Scope::Cut;
}

impl HasSettings for Inspect {
    const SCOPE: Scope = Scope::Inspect;
}

impl HasSettings for NestArguments {
    const SCOPE: Scope = Scope::Nest;
}

impl HasSettings for RepostArguments {
    const SCOPE: Scope = Scope::Post;
}

impl HasSettings for CheckArguments {
    const SCOPE: Scope = Scope::Check;
}
