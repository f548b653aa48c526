//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::job::values::{self, Parsed};

/// CAM for sheet cutting: DXF or SVG drawings in, nested and checked machine programs out.
#[derive(Parser)]
#[command(version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

/// The flags that were given, each by the key that a job file has for it.
pub type Given = Vec<(&'static str, Vec<String>)>;

/// Keeps a flag's text, once `parse` has found it sound.
fn sound<T: 'static>(parse: fn(&str) -> Parsed<T>) -> impl Fn(&str) -> Parsed<String> + Clone + Send + Sync {
    move |text| parse(text).map(|_| text.into())
}

fn rule(text: &str) -> Parsed<String> {
    values::rule(text).map(|_| text.into())
}

fn given<const N: usize>(flags: [(&'static str, &[String]); N], switches: &[(&'static str, bool)]) -> Given {
    let switches = switches.iter().filter(|(_, is_on)| *is_on).map(|&(key, _)| (key, vec!["yes".into()]));
    flags
        .into_iter()
        .filter(|(_, texts)| !texts.is_empty())
        .map(|(key, texts)| (key, texts.to_vec()))
        .chain(switches)
        .collect()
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
    /// A drawing, a drawing with a quantity (bracket.dxf:12), a folder or wildcard, a cut list (.csv)
    /// or a job file (.toml)
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// The folder for the programs, pictures and layout.json
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Stock along x and y, as in 2500x1250; repeat it for several sizes
    #[arg(long, value_name = "SIZE", value_parser = sound(values::sheet))]
    sheet: Vec<String>,
    /// The machine: a name from `kerfline posts`, or a script file
    #[arg(long, value_name = "NAME|FILE")]
    post: Option<String>,
    /// Set an option of the post
    #[arg(long, value_name = "NAME=VALUE", value_parser = sound(values::option))]
    option: Vec<String>,
    /// The shop's own cut chart [default: charts.toml in the config folder]
    #[arg(long, value_name = "FILE")]
    chart: Option<String>,
    /// mild-steel, stainless, aluminium, or one of the shop's chart
    #[arg(long)]
    material: Option<String>,
    /// With the material, picks a row of the cut chart
    #[arg(long, value_parser = sound(values::length))]
    thickness: Option<String>,
    /// Width of the cut, in place of the chart's
    #[arg(long, value_parser = sound(values::length))]
    kerf: Option<String>,
    /// Cutting speed per minute, in place of the chart's
    #[arg(long, value_parser = sound(values::length))]
    feed: Option<String>,
    /// Least distance between parts [default: room to pierce]
    #[arg(long, value_parser = sound(values::length))]
    gap: Option<String>,
    /// Least distance from a part to the sheet's edge [default: the default gap, and at least 5]
    #[arg(long, value_parser = sound(values::length))]
    margin: Option<String>,
    /// Angles that parts may be turned to, or `free` [default: 0,90,180,270]
    #[arg(long, allow_hyphen_values = true, value_parser = sound(values::rotations))]
    rotations: Option<String>,
    /// Let parts without marks be flipped over, where both faces of the sheet are alike
    #[arg(long)]
    mirror: bool,
    /// Spread the heat, or keep rapids short [default: heat]
    #[arg(long, value_name = "heat|travel", value_parser = sound(values::order))]
    order: Option<String>,
    /// Also write each sheet's parts as a drawing at true scale
    #[arg(long, value_name = "dxf,svg", value_delimiter = ',', value_parser = sound(values::export))]
    export: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    search: Search,
}

impl Cut {
    pub fn given(&self) -> Given {
        let own = [
            ("sheet", &self.sheet[..]),
            ("post", self.post.as_slice()),
            ("option", &self.option),
            ("chart", self.chart.as_slice()),
            ("material", self.material.as_slice()),
            ("thickness", self.thickness.as_slice()),
            ("kerf", self.kerf.as_slice()),
            ("feed", self.feed.as_slice()),
            ("gap", self.gap.as_slice()),
            ("margin", self.margin.as_slice()),
            ("rotations", self.rotations.as_slice()),
            ("order", self.order.as_slice()),
            ("export", &self.export),
        ];
        [given(own, &[("mirror", self.mirror)]), self.reading.given(), self.search.given()].concat()
    }
}

#[derive(Args)]
pub struct Inspect {
    /// A DXF or SVG file
    pub drawing: PathBuf,
    /// Print the parts with their contours as JSON
    #[arg(long)]
    pub json: bool,
    /// Draw what was read, with each trouble spot ringed
    #[arg(long, value_name = "PICTURE.svg")]
    pub picture: Option<PathBuf>,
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
    #[arg(long, value_name = "mm|in|cm|m", value_parser = sound(values::unit))]
    units: Option<String>,
    /// Multiply every length: 2 for a drawing at 1:2
    #[arg(long, value_name = "FACTOR", value_parser = sound(values::scale))]
    scale: Option<String>,
    /// Pixels to an inch in an SVG that gives no real size
    #[arg(long, value_name = "N", value_parser = sound(values::scale))]
    dpi: Option<String>,
    /// Cut, mark or ignore a layer, as in BEND=ignore; * in a name stands for anything
    #[arg(long, value_name = "NAME=ROLE", value_parser = rule)]
    layer: Vec<String>,
    /// The same for a colour: a name, a DXF number or #rrggbb
    #[arg(long, alias = "color", value_name = "COLOUR=ROLE", value_parser = rule)]
    colour: Vec<String>,
    /// The same for a line type
    #[arg(long, value_name = "NAME=ROLE", value_parser = rule)]
    line_type: Vec<String>,
    /// Join loose ends this near to each other [default: 0.05]
    #[arg(long, value_name = "LENGTH", value_parser = sound(values::length))]
    join: Option<String>,
    /// Turn runs of short lines into arcs this near to them; 0 keeps every line [default: 0.01]
    #[arg(long, value_name = "LENGTH", value_parser = sound(values::length))]
    smooth: Option<String>,
    /// Lines across an outline divide it into parts
    #[arg(long)]
    split: bool,
    /// Whether the outermost contour is the drawing's frame [default: by its looks]
    #[arg(long, value_name = "yes|no", num_args = 0..=1, require_equals = true, default_missing_value = "yes", value_parser = sound(values::switch))]
    frame: Option<String>,
    /// Leave out open lines that look like a broken outline or hole
    #[arg(long)]
    skip_open: bool,
}

impl Reading {
    pub fn given(&self) -> Given {
        let flags = [
            ("units", self.units.as_slice()),
            ("scale", self.scale.as_slice()),
            ("dpi", self.dpi.as_slice()),
            ("layer", &self.layer),
            ("colour", &self.colour),
            ("line-type", &self.line_type),
            ("join", self.join.as_slice()),
            ("smooth", self.smooth.as_slice()),
            ("frame", self.frame.as_slice()),
        ];
        given(flags, &[("split", self.split), ("skip-open", self.skip_open)])
    }
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// Limit on the search, set-up included; Ctrl-C ends it sooner and keeps the best so far [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = sound(values::seconds))]
    time: Option<String>,
    /// A limit on work in place of time, 1 being roughly a second; makes a run repeatable
    #[arg(long, conflicts_with = "time", value_name = "N", value_parser = sound(values::seconds))]
    effort: Option<String>,
    /// Seeds the random choices [default: 1]
    #[arg(long, value_name = "N", value_parser = sound(values::seed))]
    seed: Option<String>,
    /// [default: one for each core]
    #[arg(long, value_name = "N", value_parser = sound(values::threads))]
    threads: Option<String>,
    /// auto, bottom-left, best-fit or jostle [default: auto]
    #[arg(long, value_name = "NAME", value_parser = sound(values::method))]
    method: Option<String>,
    /// What the nest is for: `all` places every part on the least stock [default: all]
    #[arg(long, value_parser = sound(values::goal))]
    goal: Option<String>,
}

impl Search {
    pub fn given(&self) -> Given {
        let flags = [
            ("time", &self.time),
            ("effort", &self.effort),
            ("seed", &self.seed),
            ("threads", &self.threads),
            ("method", &self.method),
            ("goal", &self.goal),
        ];
        given(flags.map(|(key, text)| (key, text.as_slice())), &[])
    }
}
