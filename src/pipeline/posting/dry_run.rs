//! A program's text with what is known of its machine and its sheet, and all that a dry run tells of it.

use serde::Serialize;

use crate::dry_run::{DryRun, Fault, Guess, OperationTime, UNKNOWN_FEED, dry_run, rehearsal};
use crate::geometry::{Barriers, Contour, Transform, Vec2, union_of};
use crate::model::{CutSettings, Dialect, Process, Provenance, Sheet};
use crate::post::Description;
use crate::report::Playback;
use crate::settings::{Cutting, Machine};
use crate::toolpath::Plate;

/// A page holds the torch-off version and the trace of a program of up to this many bytes.
const MOST_REHEARSED: usize = 3 << 20;
/// In millimetres: stands in for an unknown kerf in the heat map.
const USUAL_KERF: f64 = 1.5;
/// In millimetres. Even a head of no size must not touch a zone.
const LEAST_HEAD_ROOM: f64 = 0.01;

/// What a program would do. Lengths are in millimetres.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The controller, or the kind of machine, by whose rules it was read.
    pub rules: String,
    /// The least x and y, then the greatest, of everything that burns.
    pub extents: [f64; 4],
    /// Travel with the torch on.
    pub cut_length: f64,
    /// Travel with the torch off.
    pub rapid_length: f64,
    /// How often the torch is lit.
    pub pierces: usize,
    /// An estimate that allows for acceleration, corners, dwells and probing.
    pub seconds: f64,
    /// That time, for each operation and bit.
    pub operations: Vec<OperationTime>,
    /// Empty if the program is sound.
    pub faults: Vec<Fault>,
    /// What to watch for, such as rapids over parts that are loose by then.
    pub cautions: Vec<Fault>,
}

/// A program's text, with what is known of its machine and its sheet.
pub struct ProgramText<'a> {
    pub name: &'a str,
    pub text: &'a str,
    /// With neither a post nor a guess, it is read as LinuxCNC reads it.
    pub post: Option<&'a Description>,
    pub guess: Option<&'a Guess>,
    pub machine: &'a Machine,
    pub nest: Option<(&'a Cutting, &'a Sheet)>,
    /// Besides those of the nest.
    pub zones: &'a Zones,
}

/// Keep-out zones that are given with a program, in its own coordinates.
#[derive(Default)]
pub struct Zones {
    pub contours: Vec<Contour>,
    /// In place of the nest's, or the one that is usual for the process.
    pub head_radius: Option<f64>,
    /// Whether a layout beside the program, damaged or not known to be its own, may hold more.
    pub are_incomplete: bool,
}

impl ProgramText<'_> {
    fn dialect(&self) -> Dialect {
        if let Some(guess) = self.guess {
            return guess.dialect.clone();
        }
        let own = self
            .post
            .map_or_else(Dialect::default, |post| post.reads.clone());
        let is_ours = self.nest.is_some();
        // Ours must not rely on the controller being in laser mode. In another's, a weaker beam may well cut.
        Dialect {
            provenance: if is_ours {
                Provenance::Ours
            } else {
                Provenance::Foreign
            },
            dark_rapids: own.dark_rapids && !is_ours,
            marks_by_power: own.marks_by_power && is_ours,
            weakest_cut: self
                .nest
                .map_or(1.0, |(cutting, _)| cutting.settings.chart.weakest_cut()),
            marks_by_label: self
                .nest
                .is_some_and(|(cutting, _)| cutting.technique.has_own_powers()),
            first_bit: self.nest.and_then(|(_, sheet)| {
                let own = sheet
                    .tool_programs
                    .iter()
                    .find(|own| own.name == self.name)?;
                Some(own.tool)
            }),
            ..own
        }
    }

    /// By the text alone.
    pub fn run(&self) -> DryRun {
        dry_run(
            self.text,
            &self.dialect(),
            self.nest
                .map_or(UNKNOWN_FEED, |(cutting, _)| cutting.settings.feed),
        )
    }

    pub fn process(&self) -> Process {
        let guessed = self.guess.map_or(Process::Plasma, |guess| guess.process);
        self.post.map_or(guessed, |post| post.process)
    }

    fn rules(&self) -> String {
        match self.post {
            Some(post) => post.title.clone(),
            None => format!("plain G-code for a {} machine", self.process()),
        }
    }

    /// All keep-out zones, in the program's coordinates. Ways round them stay over the sheet, or else within the run's box.
    fn barriers(&self, run: &DryRun) -> Barriers {
        let mut contours = self.zones.contours.clone();
        let (area, room) = match self.nest {
            Some((cutting, sheet)) => {
                let frame = cutting.frame(sheet);
                contours.extend(
                    cutting
                        .head_zones(sheet)
                        .iter()
                        .map(|zone| zone.transformed(&frame)),
                );
                (frame.bounds(cutting.reach(sheet)), cutting.head_room())
            }
            None => (
                union_of(run.moves.iter().map(|step| step.edge.bounds())),
                self.process().head_radius(),
            ),
        };
        Barriers::new(
            contours,
            self.zones.head_radius.unwrap_or(room).max(LEAST_HEAD_ROOM),
            area,
        )
    }

    /// Holds a run against the table, the keep-out zones and the parts too.
    pub fn check(&self, run: &mut DryRun) -> Check {
        self.machine
            .reach()
            .into_iter()
            .for_each(|table| run.keep_to(table));
        run.keep_out_of(&self.barriers(run));
        if self.zones.are_incomplete {
            run.doubt_all(
                "the layout.json beside it cannot be read or does not list it, so its post, parts and keep-out zones are not known",
            );
        }
        if let Some(((cutting, sheet), post)) = self.nest.zip(self.post) {
            let straying = post.resolution(cutting.machine.inches).straying();
            run.keep_clear_of(sheet, cutting, straying);
            let plate = sheet
                .form
                .shape(cutting.reach(sheet))
                .transformed(&cutting.frame(sheet));
            // A plasma arc needs plate to strike, whether or not the machine probes.
            let needs_plate = post.process == Process::Plasma || post.reads.probing_time > 0.0;
            run.keep_probes_on(&plate, cutting.pierce_margin() - straying, needs_plate);
        }
        // A router, a knife or a saw travels well above the sheet.
        let is_low = !self.process().has_depth() && !self.process().is_straight();
        let extents = run.extents();
        Check {
            rules: self.rules(),
            extents: [extents.x0, extents.y0, extents.x1, extents.y1],
            cut_length: run.cut_length(),
            rapid_length: run.rapid_length(),
            pierces: run.pierces(),
            seconds: run.seconds(self.machine),
            operations: run.operations(&run.durations(self.machine)).0,
            faults: run.faults.clone(),
            cautions: [
                run.doubts(),
                if is_low {
                    run.rapids_over_parts(&run.loops())
                } else {
                    Vec::new()
                },
            ]
            .concat(),
        }
    }

    pub fn torch_off(&self, run: &DryRun) -> Result<String, String> {
        rehearsal::torch_off(self.text, &self.dialect(), run, &self.barriers(run))
    }

    pub fn trace(&self, run: &DryRun) -> Result<String, String> {
        rehearsal::trace(self.text, &self.dialect(), run, &self.barriers(run))
    }

    pub fn playback<'b>(&'b self, run: &DryRun, check: &'b Check) -> Playback<'b> {
        let guess = CutSettings::plain(self.process(), USUAL_KERF, UNKNOWN_FEED);
        let settings = self.nest.map_or(&guess, |(cutting, _)| &cutting.settings);
        let placed: rustc_hash::FxHashSet<_> = self
            .nest
            .iter()
            .flat_map(|(_, sheet)| &sheet.placements)
            .map(|at| &at.part)
            .collect();
        let if_short = |make: fn(&Self, &DryRun) -> Result<String, String>| match self.text.len() {
            _ if !check.faults.is_empty() => Err("the program has faults".into()),
            ..MOST_REHEARSED => make(self, run),
            _ => Err("the program is too long to hold it here; `kerfline check` writes it".into()),
        };
        let mut playback = Playback {
            name: self.name,
            text: self.text,
            rules: &check.rules,
            alternatives: Vec::new(),
            inches: self
                .nest
                .map_or(self.machine.inches, |(cutting, _)| cutting.ruler().inches),
            kerf: self.nest.map(|_| settings.kerf),
            heat: settings.process.is_thermal().then(|| Plate::new(settings)),
            table: self
                .machine
                .reach()
                .map(|table| [table.x0, table.y0, table.x1, table.y1]),
            sheet: self.nest.map(|(_, sheet)| sheet),
            parts: self
                .nest
                .iter()
                .flat_map(|(cutting, _)| &cutting.parts)
                .filter(|part| placed.contains(&part.id))
                .collect(),
            frame: self
                .nest
                .map_or(Transform::shift(Vec2::ZERO), |(cutting, sheet)| {
                    cutting.frame(sheet)
                })
                .matrix(),
            moves: String::new(),
            strokes: Vec::new(),
            operations: &check.operations,
            bits: check
                .operations
                .iter()
                .map(|own| Some(self.nest?.0.bit(own.tool?)?.diameter))
                .collect(),
            process: self.process(),
            has_depth: self.dialect().cuts_below_zero,
            thickness: settings.thickness,
            seconds: check.seconds,
            faults: &check.faults,
            cautions: &check.cautions,
            torch_off: if_short(Self::torch_off),
            trace: if_short(Self::trace),
        };
        let to_scribe = self.machine.scribe_offset.unwrap_or_default();
        playback.set_moves(run, &run.durations(self.machine), to_scribe.into());
        playback
    }
}
