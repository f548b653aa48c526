//! Rules for G-code whose controller is not known: those of a torch, a laser or a router, by what its text shows.

use std::collections::BTreeMap;

use super::gcode::signs::Signs;
use super::{DryRun, Move, UNKNOWN_FEED, dry_run};
use crate::model::{Code, Dialect, Process, Provenance};

/// So many lines from its start are looked at.
const LINES_SEEN: usize = 20_000;
/// An S from here on is a spindle's speed. Lasers seldom count past 1000.
const SLOWEST_SPINDLE: f64 = 2000.0;

/// Where Z0 is the bed, a cut through the sheet goes less than this below it, in millimetres.
const INTO_THE_BED: f64 = 1.0;

pub struct Guess {
    pub process: Process,
    pub dialect: Dialect,
}

impl Guess {
    /// The processes whose programs are read differently.
    pub const KINDS: [Process; 3] = [Process::Plasma, Process::Laser, Process::Router];

    /// The rules for `process`, or else for the one that the program seems to be for.
    pub fn new(program: &str, process: Option<Process>) -> Self {
        let end = program
            .match_indices('\n')
            .nth(LINES_SEEN)
            .map_or(program.len(), |(end, _)| end);
        let start = &program[..end];
        let signs = Signs::of(start);
        let torch = torch_rules(start, &signs);
        let run = dry_run(start, &torch, UNKNOWN_FEED);
        let process = process.unwrap_or_else(|| process_of(&signs, &run));
        let dialect = match process {
            Process::Laser => Dialect {
                dark_rapids: signs.most_power > 0.0,
                ..torch
            },
            Process::Router => Dialect {
                on: Dialect::default().on,
                off: Dialect::default().off,
                cuts_below_zero: true,
                surface: surface_of(&run),
                ..torch
            },
            _ => torch,
        };
        Self { process, dialect }
    }
}

fn torch_rules(program: &str, signs: &Signs) -> Dialect {
    let linuxcnc = Dialect {
        provenance: Provenance::Foreign,
        ..Dialect::default()
    };
    if signs.is_for_qtplasmac {
        return linuxcnc;
    }
    let any = Dialect {
        provenance: Provenance::Unknown,
        // A tape that is opened must be closed.
        needs_end: program.trim_start().starts_with('%'),
        longest_line: usize::MAX,
        dwell: [('P', 1.0), ('S', 1.0), ('X', 1.0)].into(),
        ..linuxcnc
    };
    let switched_by = |on: u16, off: u16| Dialect {
        on: vec![Code(vec![('M', on.into())])],
        off: vec![Code(vec![('M', off.into())])],
        ..any.clone()
    };
    if signs.has_m(3) || signs.has_m(4) {
        any
    } else if signs.has_m(106) {
        switched_by(106, 107)
    } else if signs.has_m(7) && signs.has_m(8) {
        // As on Hypertherm's and Fangling's controllers, which have feeds of their own.
        Dialect {
            own_feed: true,
            skips: ["G59 V", "G99 X", "G43 X"].map(String::from).into(),
            ..switched_by(7, 8)
        }
    } else {
        any
    }
}

/// `run` is by the rules of a torch.
fn process_of(signs: &Signs, run: &DryRun) -> Process {
    let has_spindle = signs.most_power >= SLOWEST_SPINDLE && !signs.speaks_of_a_laser;
    let probes_each_pierce = !run.probes.is_empty() && 2 * run.probes.len() >= run.strokes.len();
    let is_deep = run
        .moves
        .iter()
        .any(|step| step.feed.is_some() && step.z[1] < 0.0);
    let changes_height = run
        .moves
        .windows(2)
        .any(|pair| pair[0].z[1] != pair[1].z[1]);
    let stays_on = run.strokes.len() <= 1
        || run
            .moves
            .iter()
            .any(|step| step.feed.is_none() && step.stroke.is_some());
    let is_dimmed =
        signs.has_m(4) || signs.has_m(106) || (signs.varies_power && signs.most_power > 1.0);
    if signs.is_for_qtplasmac || (probes_each_pierce && !has_spindle && !is_deep) {
        Process::Plasma
    } else if signs.drills || (has_spindle && (is_deep || changes_height)) {
        Process::Router
    } else if signs.speaks_of_a_laser || (is_dimmed && !is_deep) {
        Process::Laser
    } else if (is_deep || (signs.speaks_of_a_spindle && changes_height))
        && stays_on
        && !probes_each_pierce
    {
        Process::Router
    } else {
        Process::Plasma
    }
}

/// Z0 is the top face, unless no cut goes well below it or no rapid above it. The face is then put at the lowest
/// rapid, leaving aside the heights at which more is cut than crossed.
fn surface_of(run: &DryRun) -> f64 {
    let level = |z: f64| (1000.0 * z).round() as i64;
    let mut more_cut = BTreeMap::<i64, f64>::new();
    for step in run.moves.iter().filter(|step| step.z[1] != 0.0) {
        let sign = if step.feed.is_some() { 1.0 } else { -1.0 };
        *more_cut.entry(level(step.z[1])).or_default() += sign * step.edge.length();
    }
    let heights = |is_rapid: bool| {
        let is_wanted = move |step: &&Move| step.feed.is_none() == is_rapid && step.z[1] != 0.0;
        run.moves.iter().filter(is_wanted).map(|step| step.z[1])
    };
    let lowest = heights(true)
        .filter(|&z| more_cut[&level(z)] <= 0.0)
        .reduce(f64::min);
    let Some(lowest) = lowest.filter(|_| run.moves.iter().any(|step| step.feed.is_some())) else {
        return 0.0;
    };
    let is_level_cut = |step: &Move| step.feed.is_some() && step.z[0] == step.z[1];
    let cuts_above_zero = run
        .moves
        .iter()
        .any(|step| is_level_cut(step) && (INTO_THE_BED..lowest).contains(&step.z[1]));
    let deepest_bed = if cuts_above_zero { -INTO_THE_BED } else { 0.0 };
    let is_usual = heights(false).any(|z| z < deepest_bed) && heights(true).any(|z| z > 0.0);
    if is_usual { 0.0 } else { lowest }
}
