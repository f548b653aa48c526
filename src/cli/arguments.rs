//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::values;
use crate::drawing::DrawingOptions;
use crate::model::{CutOrder, Unit};
use crate::nest::{Method, Rotations};

/// CAM for sheet cutting: DXF drawings in, nested and checked machine programs out.
#[derive(Parser)]
#[command(version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Turn drawings into machine programs
    Cut(Box<Cut>),
    /// Say which parts a drawing holds, and what was repaired or left out
    Inspect(Inspect),
    /// Run the nesting engine alone on an instance file: no kerf, no gap, any unit
    Nest(Nest),
    /// Dry-run a program: extents, lengths, pierces, time and faults
    Check(Check),
    /// List the built-in posts and their options
    Posts,
}

#[derive(Args)]
#[command(after_help = "Lengths are millimetres, or inches with the suffix `in`.\n\n\
    Example:\n  kerfline cut bracket.dxf:12 flange.dxf:4 --sheet 2500x1250 --post linuxcnc-qtplasmac \\\n    \
    --material mild-steel --thickness 3 --out job-17")]
pub struct Cut {
    /// A drawing, a drawing with a quantity (bracket.dxf:12), or a cut list (.csv)
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// The folder for the programs, pictures and layout.json
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Stock along x and y, as in 2500x1250; repeat it for several sizes
    #[arg(long, required = true, value_name = "SIZE", value_parser = values::sheet)]
    pub sheet: Vec<(f64, f64)>,
    /// The machine: a name from `kerfline posts`, or a script file
    #[arg(long, value_name = "NAME|FILE")]
    pub post: String,
    /// Set an option of the post
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::option)]
    pub option: Vec<(String, String)>,
    /// mild-steel, stainless or aluminium
    #[arg(long)]
    pub material: Option<String>,
    /// With the material, picks a row of the cut chart
    #[arg(long, value_parser = values::length)]
    pub thickness: Option<f64>,
    /// Width of the cut, in place of the chart's
    #[arg(long, value_parser = values::length)]
    pub kerf: Option<f64>,
    /// Cutting speed per minute, in place of the chart's
    #[arg(long, value_parser = values::length)]
    pub feed: Option<f64>,
    /// Least distance between parts [default: room to pierce]
    #[arg(long, value_parser = values::length)]
    pub gap: Option<f64>,
    /// Least distance from a part to the sheet's edge [default: the default gap, and at least 5]
    #[arg(long, value_parser = values::length)]
    pub margin: Option<f64>,
    /// Angles that parts may be turned to, or `free`
    #[arg(long, default_value = "0,90,180,270", allow_hyphen_values = true, value_parser = values::rotations)]
    pub rotations: Rotations,
    /// Let parts be flipped over, where both faces of the sheet are alike
    #[arg(long)]
    pub mirror: bool,
    /// Spread the heat, or keep rapids short
    #[arg(long, default_value = "heat", value_name = "heat|travel", value_parser = values::order)]
    pub order: CutOrder,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub search: Search,
}

#[derive(Args)]
pub struct Inspect {
    /// A DXF file
    pub drawing: PathBuf,
    /// Print the parts with their contours as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Nest {
    /// An instance in JSON
    pub instance: PathBuf,
    /// The layout to write
    #[arg(long, value_name = "LAYOUT.json")]
    pub out: PathBuf,
    /// Also write a picture of each sheet beside the layout
    #[arg(long)]
    pub pictures: bool,
    #[command(flatten)]
    pub search: Search,
}

#[derive(Args)]
pub struct Check {
    /// A G-code file
    pub program: PathBuf,
    /// Read it by the rules of this post's controller [default: LinuxCNC's rules]
    #[arg(long, value_name = "NAME|FILE")]
    pub post: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Drawings")]
pub struct Reading {
    /// The unit of the drawings, whatever they declare
    #[arg(long, value_name = "mm|in", value_parser = values::unit)]
    units: Option<Unit>,
    /// Join loose ends this near to each other
    #[arg(long, default_value_t = DrawingOptions::default().join, value_name = "LENGTH", value_parser = values::length)]
    join: f64,
    /// Leave out open lines that look like a broken outline or hole
    #[arg(long)]
    skip_open: bool,
}

impl Reading {
    pub fn options(&self) -> DrawingOptions {
        DrawingOptions { units: self.units, join: self.join, skip_open: self.skip_open }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// Limit on the search, set-up included; Ctrl-C ends it sooner and keeps the best so far
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = values::seconds)]
    pub time: f64,
    /// A limit on work in place of time, 1 being roughly a second; makes a run repeatable
    #[arg(long, conflicts_with = "time", value_name = "N", value_parser = values::seconds)]
    pub effort: Option<f64>,
    /// Seeds the random choices
    #[arg(long, default_value = "1", value_name = "N")]
    pub seed: u64,
    /// [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub threads: Option<u16>,
    /// auto, bottom-left, best-fit or jostle
    #[arg(long, default_value = "auto", value_name = "NAME", value_parser = values::method)]
    pub method: Method,
    /// What the nest is for: `all` places every part on the least stock
    #[arg(long, default_value = "all", value_parser = ["all"])]
    goal: String,
}
