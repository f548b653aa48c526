//! Holds a sheet's programs against its layout, by the strongest check that their dialect allows.
//!
//! | Program | The judge is shown |
//! |---|---|
//! | One that LinuxCNC reads | Its own text, with the parts moved into the machine's coordinates |
//! | Any other, or a saw's or a drag knife's | A transcript of the dry run's moves, or of the blade's tip |
//! | One in whole steps | Its twin from another post, which it is compared with |
//!
//! Several torches and a plasma table whose axes mirror the sheet get a transcript too.

mod blade;
mod clearance;
mod excuses;
mod face;
mod judge;
pub mod layout;
mod program;

use std::collections::BTreeMap;

use kurbo::{Affine, Vec2};

use super::geometry::{Edge, Region};
use super::making::Job;
use super::posts::Process;
use super::trial::{Outcome, Trial, ensure};
pub use clearance::stray;
use judge::Exhibit;
pub use judge::{Docket, check_guillotine};
use layout::{Layout, Part, Sheet};
use program::{Move, Program};

/// In millimetres: the judge's tolerance and a little for rounding, and what the post's steps add.
pub fn tolerance(job: &Job) -> f64 {
    0.03 + job.post.coarse().map_or(0.0, |own| 2.0 * own.step)
}

/// Programs that are run one after the other on a sheet, and what they should do to it.
pub struct Cutting<'a> {
    trial: &'a Trial,
    job: &'a Job<'a>,
    sheet: &'a Sheet,
    layout: &'a Layout,
    paths: Vec<String>,
    /// What should come out.
    pub parts: Vec<Part>,
    /// What must stay whole, though it is not to be cut out.
    pub bystanders: Vec<Region>,
    pub has_marks: bool,
    /// From the sheet's coordinates to the machine's.
    pub frame: Affine,
}

impl<'a> Cutting<'a> {
    /// All of a sheet, by the programs at these paths.
    pub fn new(
        trial: &'a Trial,
        job: &'a Job,
        layout: &'a Layout,
        sheet: &'a Sheet,
        paths: Vec<String>,
    ) -> Self {
        Self {
            trial,
            job,
            sheet,
            layout,
            paths,
            parts: layout
                .pieces(sheet)
                .into_iter()
                .map(|own| own.part)
                .collect(),
            bystanders: sheet.offcuts.clone(),
            has_marks: true,
            frame: job.machine.frame(sheet.size()),
        }
    }

    fn read(&self, paths: &[String]) -> Outcome<Vec<Program>> {
        let has_depth = self.job.post.process.has_depth();
        paths
            .iter()
            .map(|path| Program::read(self.trial, path, has_depth))
            .collect()
    }

    /// From one torch to the next. The program is that of the torch nearest to the origin.
    fn lane_step(&self) -> Vec2 {
        let machine = &self.job.machine;
        let even = self.sheet.height / machine.torches as f64;
        let spacing = machine.settings.length("torch-spacing").unwrap_or(even);
        let way = if machine.origin.starts_with("upper") {
            -1.0
        } else {
            1.0
        };
        Vec2::new(0.0, way * spacing)
    }

    /// Where the tools work on the sheet: each torch, the scribe, or a drag knife's tip.
    fn work_of(&self, programs: &[Program]) -> Vec<Move> {
        let machine = &self.job.machine;
        let mut moves: Vec<Move> = programs.iter().flat_map(|own| own.moves.clone()).collect();
        if let Some(offset) = machine.settings.length("blade-offset") {
            moves = blade::tip_of(&moves, offset);
        }
        let to_sheet = self.frame.inverse();
        let mut work = Vec::new();
        for lane in 0..machine.torches {
            let of_torch = Affine::translate(self.lane_step() * lane as f64) * to_sheet;
            let of_scribe = of_torch * Affine::translate(machine.scribe_offset);
            let on_sheet = |own: &Move| own.moved(if own.marks { of_scribe } else { of_torch });
            work.extend(moves.iter().map(on_sheet));
        }
        work
    }

    /// What the program's own moves cut, in their order and in the machine's coordinates.
    pub fn first_torch_cuts(&self) -> Outcome<Vec<Edge>> {
        let programs = self.read(&self.paths)?;
        Ok(programs
            .iter()
            .flat_map(|program| edges(&program.moves, |own| own.cuts))
            .collect())
    }

    pub fn check_zones(&self) -> Outcome {
        self.check_travel(&self.read(&self.paths)?)
    }

    /// LinuxCNC takes each program whole if it is of its dialect, and the head keeps out of the zones.
    fn check_travel(&self, programs: &[Program]) -> Outcome {
        let Self { trial, job, .. } = *self;
        for program in programs {
            if !job.machine.zones.is_empty() {
                clearance::check_zones(trial, job, program, self.frame.inverse())?;
            } else if job.post.is_read_by_linuxcnc {
                clearance::interpret(trial, &program.path)?;
            }
        }
        Ok(())
    }

    /// The `twins` are the paths of the same programs from a coarse post's twin.
    pub fn check(mut self, twins: &[String], docket: &mut Docket) -> Outcome {
        let title = self.paths[0].clone();
        self.check_all(twins, docket)
            .map_err(|fault| format!("{title}: {fault}"))
    }

    fn check_all(&mut self, twins: &[String], docket: &mut Docket) -> Outcome {
        let Self { trial, job, .. } = *self;
        let programs = self.read(&self.paths)?;
        self.check_travel(&programs)?;
        let work = self.work_of(&programs);
        let spots = face::take_spots(job, &mut self.parts);
        face::check_spots(trial, job, &work, &spots)?;
        if self.has_marks {
            let marked = edges(&work, |own| own.marks);
            face::check_marks(trial, job, &marked, &self.parts, &self.sheet.offcuts)?;
        }
        let cuts = edges(&work, |own| own.cuts);
        self.check_harm(&cuts)?;
        if job.post.coarse().is_some() {
            let of_twin = self.work_of(&self.read(twins)?);
            self.compare(&cuts, &edges(&of_twin, |own| own.cuts))?;
            self.show_transcript(
                &of_twin,
                "a transcript of a twin that it agrees with",
                docket,
            );
        } else {
            self.show(&programs, &work, docket);
        }
        Ok(())
    }

    /// What the judge cannot see: cuts into what it is not shown, slits, and anything about a kerf of no width.
    fn check_harm(&self, cuts: &[Edge]) -> Outcome {
        let tolerance = tolerance(self.job);
        let harm = clearance::intrusion(cuts, &self.bystanders, self.layout.kerf / 2.0 - tolerance);
        ensure(harm.is_none(), || {
            format!("an offcut or another piece is cut at {harm:?}")
        })?;
        if !self.bystanders.is_empty() {
            self.trial
                .note("check", "offcuts and other pieces stay whole");
        }
        let lines = self.parts.iter().flat_map(|part| &part.open_cuts);
        let slits: Vec<_> = lines.flat_map(|line| line.open_edges()).collect();
        let missed = stray(&slits, cuts, tolerance);
        ensure(missed.is_none(), || {
            format!("a slit is not cut at {missed:?}")
        })?;
        if self.layout.kerf == 0.0 {
            let is_no_slit = |cut: &&Edge| stray(&[**cut], &slits, tolerance).is_some();
            let others: Vec<_> = cuts.iter().filter(is_no_slit).copied().collect();
            let parts: Vec<_> = self.parts.iter().map(|own| own.region.clone()).collect();
            let harm = clearance::intrusion(&others, &parts, -tolerance);
            ensure(harm.is_none(), || {
                format!("a cut enters a part at {harm:?}")
            })?;
            self.trial
                .note("check", "a cut with no kerf enters no part");
        }
        Ok(())
    }

    fn compare(&self, cuts: &[Edge], of_twin: &[Edge]) -> Outcome {
        let within = tolerance(self.job);
        let apart = stray(cuts, of_twin, within).or_else(|| stray(of_twin, cuts, within));
        ensure(apart.is_none(), || {
            format!("it differs from its twin at {apart:?}")
        })
    }

    fn show(&self, programs: &[Program], work: &[Move], docket: &mut Docket) {
        let Job { post, machine, .. } = self.job;
        let is_dragged = machine.settings.has("blade-offset");
        // The judge does not know the output that lowers a saw's blade.
        let is_sawn = post.process == Process::Saw;
        let lacks_edges = self.job.options.get("trim") == Some("0mm");
        let is_legible = post.is_read_by_linuxcnc && !is_dragged && !is_sawn && !lacks_edges;
        let is_mirrored = self.frame.determinant() < 0.0;
        if is_legible {
            let parts = self.parts.iter().filter(|part| self.is_in_first_lane(part));
            let exhibit = Exhibit {
                title: self.paths[0].clone(),
                text: program::own_text(programs),
                plate: self.sheet.plate().moved(self.frame),
                parts: parts.map(|part| part.moved(self.frame)).collect(),
                tools: self.cutting_tools(),
            };
            self.enter(exhibit, "the program's own text", !is_mirrored, docket);
        }
        if is_dragged {
            self.show_transcript(work, "a transcript of the blade's tip", docket);
        } else if lacks_edges {
            let work = [work, &self.edges_of_sheet()].concat();
            self.show_transcript(&work, "a transcript of the dry run", docket);
        } else if !is_legible {
            self.show_transcript(work, "a transcript of the dry run", docket);
        } else if machine.torches > 1 || (is_mirrored && post.process == Process::Plasma) {
            self.show_transcript(
                work,
                "a further transcript, for all torches or the side",
                docket,
            );
        }
    }

    /// With no trim the sheet's edges are those of parts. The judge wants every edge cut, so it is shown these as cuts.
    fn edges_of_sheet(&self) -> Vec<Move> {
        let beside = |edge: Edge| {
            let outwards = -(edge.to - edge.from).normalize().turn_90();
            Move::cut(edge.moved(Affine::translate(outwards * self.layout.kerf / 2.0)))
        };
        self.sheet.plate().edges().map(beside).collect()
    }

    /// The judge wants a narrow pocket's corners as sharp as the finest tool could make them, so it is not told of an engraver.
    fn cutting_tools(&self) -> BTreeMap<u32, f64> {
        let mut tools = self.layout.tools.clone();
        let tables = self
            .job
            .options
            .0
            .iter()
            .chain(&self.job.machine.settings.0);
        for own in tables.filter_map(|own| own.strip_prefix("tool=")?.split_once("=engraver")) {
            tools.remove(&own.0.parse().unwrap());
        }
        tools
    }

    fn is_in_first_lane(&self, part: &Part) -> bool {
        let centre = part.region.outer.bounds().center();
        let is_its_original = |other: &Part| {
            (other.region.outer.bounds().center() + self.lane_step()).distance(centre) < 1e-3
        };
        !self.parts.iter().any(is_its_original)
    }

    fn show_transcript(&self, work: &[Move], what: &str, docket: &mut Docket) {
        let exhibit = Exhibit {
            title: format!("transcript of {}", self.paths[0]),
            text: program::transcript(work),
            plate: self.sheet.plate(),
            parts: self.parts.clone(),
            tools: self.cutting_tools(),
        };
        self.enter(exhibit, what, true, docket);
    }

    fn enter(&self, exhibit: Exhibit, what: &str, shows_side: bool, docket: &mut Docket) {
        let job = self.job;
        let process = job.post.process;
        if process == Process::Router {
            self.trial.note("check", &format!("judge carve, on {what}"));
            docket.add("carve", exhibit.clone());
        }
        // `cut` knows of one kerf, and does not see a drill.
        if job.has_several_mills_or_drills() {
            return;
        }
        let mut command = String::from("cut");
        // A shared edge has one of its parts on the left.
        if process == Process::Plasma && shows_side && !job.options.has("common-line") {
            command += " --plasma";
        }
        if process.has_depth() {
            command += " --router";
        }
        if job.has_tabs() {
            command += " --tabs";
        }
        self.trial.note("check", &format!("judge cut, on {what}"));
        docket.add(&command, exhibit);
    }
}

fn edges(moves: &[Move], is_wanted: fn(&Move) -> bool) -> Vec<Edge> {
    let wanted = moves.iter().filter(|own| is_wanted(own));
    wanted.map(|own| own.edge).collect()
}
