//! Takes the head through a plan, task by task, and joins the cuts with rapids.

use std::collections::BTreeMap;

use super::beam::Beam;
use super::emitter::Emitter;
use super::heat::{self, Survey};
use super::knife::Knife;
use super::rapids::Loose;
use super::router::Router;
use super::{fill, shared, zones};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::geometry::{Chain, Edge, Point, Transform, Vec2};
use crate::model::{
    Chore, ClosedCut, CutPlan, Duty, FreeingCut, Label, OutlineRun, PieceAction, PieceTask,
    ScrapCut,
};
use crate::toolpath::craft::ProcessFamily;
use crate::toolpath::cut::{Cut, CutKind, Step};
use crate::toolpath::edited::PathId;
use crate::toolpath::kerf::Placed;
use crate::toolpath::path::Toolpath;
use crate::toolpath::ring::Ring;
use crate::toolpath::scene::Scene;
use crate::toolpath::tooling::Tooling;
use crate::toolpath::works::{self, Task, Work};
use crate::words::count;

/// The moves of a beam, a router or a knife, and for a thermal process their time and heat.
///
/// The plan must have been made for this scene's parts and craft.
pub fn toolpath(scene: &Scene, plan: &CutPlan) -> (Toolpath, Survey) {
    let mut head = Head::new(scene, plan.done);
    let order = plan.order();
    head.numbers = scene.piece_numbers(&order);
    // The pieces that a plan passes over may be cut already.
    if order.len() < scene.pieces {
        let passed_over = (0..scene.pieces).filter(|piece| !order.contains(piece));
        passed_over.for_each(|piece| head.set_loose(piece));
    }
    head.follow(plan);
    let mut toolpath = Toolpath {
        warnings: head.warnings(),
        cuts: head.cuts,
        plan: plan.clone(),
        order: plan.order(),
        comparison: None,
        skipped: Vec::new(),
    };
    let survey = match &scene.craft.plate {
        Some(plate) => heat::survey(&mut toolpath, plate, scene.craft, scene.home),
        None => Survey::default(),
    };
    (toolpath, survey)
}

/// The cuts of a plan with no rapids, and each outline by itself, where a chain would link them.
pub fn separate_cuts(scene: &Scene, plan: &CutPlan) -> Vec<Cut> {
    let mut plan = plan.clone();
    for task in &mut plan.tasks {
        if let PieceAction::Outline { is_linked, .. } = &mut task.action {
            *is_linked = false;
        }
    }
    let mut head = Head::rehearsing(scene, plan.done);
    head.numbers = scene.piece_numbers(&plan.order());
    head.follow(&plan);
    head.cuts
}

/// The head part of the way through a sheet.
pub struct Head<'a> {
    scene: &'a Scene<'a>,
    emitter: Box<dyn Emitter + 'a>,
    at: Point,
    cuts: Vec<Cut>,
    /// `None` where nothing can tip up and strike the head.
    loose: Option<Loose<'a>>,
    finds_detours: bool,
    /// Of the pieces, by placement. Empty while their order is still open.
    numbers: Vec<usize>,
    /// The number of the contour that is being worked.
    contour: usize,
    has_pierced_holes: bool,
    /// The pierces whose craters reach a part, by the part that they are for.
    cramped: BTreeMap<&'a str, Vec<Point>>,
}

impl<'a> Head<'a> {
    /// At home, with the first `done` pieces cut already.
    fn new(scene: &'a Scene<'a>, done: usize) -> Self {
        let craft = scene.craft;
        let emitter: Box<dyn Emitter> = match &craft.family {
            ProcessFamily::Beam => Box::new(Beam { craft }),
            ProcessFamily::Router => Box::new(Router),
            ProcessFamily::Knife => Box::new(Knife { scene }),
            ProcessFamily::Saw => unreachable!("a saw follows no contours, so it has no scene"),
        };
        let trips = scene
            .placed
            .iter()
            .map(|placed| 1 + placed.part.holes.len())
            .sum();
        let mut head = Self {
            scene,
            emitter,
            at: scene.home,
            cuts: Vec::new(),
            loose: craft
                .head_radius
                .map(|radius| Loose::new(scene.scrap.sheet, radius, trips)),
            finds_detours: true,
            numbers: Vec::new(),
            contour: 0,
            has_pierced_holes: false,
            cramped: BTreeMap::new(),
        };
        if let Some(loose) = &mut head.loose {
            for outline in scene.cut_earlier() {
                loose.add(outline, &Transform::shift(Vec2::ZERO));
            }
        }
        for placement in 0..done {
            let is_skipped = scene.is_skipped(placement, PathId::Outline);
            if !is_skipped && scene.outline(placement).circuit.tab_span.is_none() {
                head.set_loose(placement);
            }
        }
        head
    }

    /// For planning, which needs to know where each cut ends but not the rapids, which are slow to find.
    pub fn rehearsing(scene: &'a Scene<'a>, done: usize) -> Self {
        Self {
            finds_detours: false,
            ..Self::new(scene, done)
        }
    }

    /// Where the last cut ended.
    pub fn at(&self) -> Point {
        self.at
    }

    /// The cuts so far.
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// That of the scene's process.
    pub fn emitter(&self) -> &dyn Emitter {
        &*self.emitter
    }

    /// Whether a straight rapid would pass near something that is loose by now. It may be a little out.
    pub fn seems_blocked(&self, from: Point, to: Point) -> bool {
        self.loose
            .as_ref()
            .is_some_and(|loose| loose.seems_blocked(from, to))
    }

    /// Adds the cuts of a whole plan.
    fn follow(&mut self, plan: &CutPlan) {
        let craft = self.scene.craft;
        let chores = plan.chores();
        let first_cut = chores.iter().position(|chore| !chore.duty.precedes_cuts());
        let finds_detours = self.finds_detours;
        for (index, chore) in chores.iter().enumerate() {
            // What was done before a restart is gone through too, as it leaves parts and slugs loose.
            self.finds_detours = finds_detours && index >= plan.skipped;
            if index == plan.skipped {
                self.cuts.clear();
                self.cramped.clear();
                self.at = self.scene.home;
            }
            if Some(index) == first_cut && craft.said.pierce_first && craft.is_laser() {
                self.pierce_holes(&chores[index..]);
            }
            self.contour = chore.contour;
            match chore.duty {
                Duty::MarkOffcut(label) => self.mark_offcut(label),
                Duty::Piece(task) => self.perform(task),
                Duty::CutScrap(cut) => self.cut_scrap(cut),
                Duty::FreeOffcut(cut) => self.free_offcut(cut),
            }
        }
    }

    /// Adds the cuts of one task.
    pub fn perform(&mut self, task: &PieceTask) {
        let placement = task.placement;
        let Placed { part, to_sheet } = &self.scene.placed[placement];
        match &task.action {
            PieceAction::Work { index } => self.work(placement, &part.works[*index]),
            PieceAction::Leave => {}
            PieceAction::Spot { index } => {
                let spot = Cut {
                    bit: part.outline.tooling.bit.filter(|bit| bit.number > 0),
                    ..Cut::at(CutKind::Spot, to_sheet.point(part.spots[*index]))
                };
                self.add(spot, Some(placement));
            }
            PieceAction::Slit { index } => {
                let (slit, tooling) = &part.slits[*index];
                self.cut_open(
                    CutKind::Slit,
                    slit.transformed(to_sheet),
                    tooling,
                    Some(placement),
                );
            }
            PieceAction::Hole { index, cut } => self.cut_hole(placement, *index, cut),
            PieceAction::SharedHole { index, runs } => self.cut_hole_runs(placement, *index, runs),
            PieceAction::Outline { cut, is_linked } => self.cut_outline(placement, cut, *is_linked),
            PieceAction::SharedOutline { runs, tab } => self.cut_runs(placement, runs, *tab),
        }
    }

    fn work(&mut self, placement: usize, work: &Work) {
        let Work { tooling, task } = work;
        let to_sheet = &self.scene.placed[placement].to_sheet;
        let marks = |lines: &[Chain]| {
            let cuts = |line: &Chain| {
                self.emitter
                    .open(CutKind::Mark, line.transformed(to_sheet), tooling.passes)
            };
            lines.iter().flat_map(cuts).collect()
        };
        let cuts = match task {
            Task::Marks(lines) => marks(lines),
            Task::Label(label) => {
                let piece = self.numbers.get(placement).copied().unwrap_or_default();
                marks(&label.strokes(
                    &self.scene.number.to_string(),
                    &piece.to_string(),
                    to_sheet.mirrors(),
                ))
            }
            Task::Fill(shapes) => {
                let placed: Vec<_> = shapes
                    .iter()
                    .map(|shape| shape.transformed(to_sheet))
                    .collect();
                fill::cuts(&placed, &tooling.operation, self.scene)
            }
            Task::Moves(cuts) => {
                let edited = self.scene.edited.get(&placement);
                let own = edited.and_then(|own| own.roughing.as_ref());
                return own
                    .filter(|_| work.is_roughing())
                    .unwrap_or(cuts)
                    .iter()
                    .for_each(|cut| self.add(cut.transformed(to_sheet), Some(placement)));
            }
        };
        tooling
            .applied(cuts)
            .into_iter()
            .for_each(|cut| self.add(cut, Some(placement)));
    }

    /// The pierces of all the holes among `chores`, in their order.
    fn pierce_holes(&mut self, chores: &[Chore]) {
        for chore in chores {
            let Duty::Piece(PieceTask {
                placement,
                action: PieceAction::Hole { index, cut },
            }) = chore.duty
            else {
                continue;
            };
            self.contour = chore.contour;
            for cut in self.closed(&self.scene.hole(*placement, *index), cut) {
                if !cut.is_pierced {
                    self.add(
                        Cut {
                            kind: CutKind::Pierce,
                            steps: Vec::new(),
                            ..cut
                        },
                        Some(*placement),
                    );
                }
            }
        }
        self.has_pierced_holes = true;
    }

    fn closed(&self, ring: &Ring, plan: &ClosedCut) -> Vec<Cut> {
        ring.circuit
            .tooling
            .applied(self.emitter.closed(ring, plan))
    }

    fn cut_open(
        &mut self,
        kind: CutKind,
        path: Chain,
        tooling: &Tooling,
        placement: Option<usize>,
    ) {
        for cut in tooling.applied(self.emitter.open(kind, path, tooling.passes)) {
            self.add(cut, placement);
        }
    }

    fn cut_hole(&mut self, placement: usize, index: usize, plan: &ClosedCut) {
        let hole = self.scene.hole(placement, index);
        for mut cut in self.closed(&hole, plan) {
            cut.is_pierced |= self.has_pierced_holes;
            self.add_pierced(cut, placement);
        }
        self.set_slug_loose(&hole);
    }

    fn cut_hole_runs(&mut self, placement: usize, index: usize, runs: &[OutlineRun]) {
        let hole = self.scene.hole(placement, index);
        let path = Chain(hole.edges());
        for run in runs {
            self.cut_open(
                CutKind::Hole,
                shared::path_of(run, &path),
                &hole.circuit.tooling,
                Some(placement),
            );
        }
        self.set_slug_loose(&hole);
    }

    fn set_slug_loose(&mut self, hole: &Ring<'a>) {
        if let Some(loose) = self.loose.as_mut().filter(|_| hole.can_tip()) {
            loose.add(&hole.circuit.contour, hole.to_sheet);
        }
    }

    fn cut_outline(&mut self, placement: usize, plan: &ClosedCut, is_linked: bool) {
        let outline = self.scene.outline(placement);
        let mut cuts = self.closed(&outline, plan).into_iter();
        if is_linked
            && let Some(last) = self.cuts.last_mut()
            && let Some(first) = cuts.next()
        {
            let link = Step::lead(Edge::line(self.at, first.pierce)).held();
            last.steps.push(Step {
                feed: outline.circuit.tooling.feed,
                ..link
            });
            last.steps.extend(first.steps);
            self.at = last.end();
        }
        for cut in cuts {
            self.add_pierced(cut, placement);
        }
        if plan.tabs.is_empty() {
            self.set_loose(placement);
        }
    }

    fn cut_runs(&mut self, placement: usize, runs: &[OutlineRun], tab: Option<f64>) {
        let outline = self.scene.outline(placement);
        let mitred = shared::mitred(&outline);
        let mut paths: Vec<_> = runs
            .iter()
            .map(|run| shared::path_of(run, &mitred))
            .collect();
        if let Some((last, span)) = paths.last_mut().zip(tab) {
            *last = last.stretch(0.0, last.length() - span);
        }
        for path in paths.into_iter().filter(|path| !path.0.is_empty()) {
            self.cut_open(
                CutKind::Outline,
                path,
                &outline.circuit.tooling,
                Some(placement),
            );
        }
        if tab.is_none() {
            self.set_loose(placement);
        }
    }

    fn cut_scrap(&mut self, cut: &ScrapCut) {
        let back = Edge::line(cut.pierce.into(), cut.from.into());
        let across = Edge::line(cut.from.into(), cut.to.into());
        self.cut_open(
            CutKind::Scrap,
            Chain(vec![back, across]),
            self.scene.in_scrap,
            None,
        );
    }

    fn mark_offcut(&mut self, label: &Label) {
        if let Some(tooling) = works::labelling(self.scene.craft) {
            for stroke in label.strokes("", "", false) {
                self.cut_open(CutKind::Mark, stroke, &tooling, None);
            }
        }
    }

    fn free_offcut(&mut self, cut: &FreeingCut) {
        let line = |ends: &[(f64, f64)]| Edge::line(ends[0].into(), ends[1].into());
        let path = Chain(cut.corners.windows(2).map(line).collect());
        self.cut_open(CutKind::Scrap, path, self.scene.in_scrap, None);
    }

    fn set_loose(&mut self, placement: usize) {
        let Placed { part, to_sheet } = &self.scene.placed[placement];
        if let Some(loose) = &mut self.loose {
            loose.add(part.drawn.shape.outer(), to_sheet);
        }
    }

    fn add_pierced(&mut self, cut: Cut, placement: usize) {
        let scene = self.scene;
        let crater = scene.outline(placement).craft.crater_radius;
        if crater > 0.0 && !scene.scrap.clears(cut.pierce, crater) {
            let part = &scene.placed[placement].part.drawn.id;
            self.cramped.entry(part).or_default().push(cut.pierce);
        }
        self.add(cut, Some(placement));
    }

    fn add(&mut self, mut cut: Cut, placement: Option<usize>) {
        // A mark's path is that of the scribe, and the head runs beside it.
        let aside = if cut.kind.is_surface() {
            self.scene.scribe_offset
        } else {
            Vec2::ZERO
        };
        // A bit with a program of its own starts from home.
        if !self.scene.craft.can.changes_tools
            && self.cuts.last().is_some_and(|last| last.bit != cut.bit)
        {
            self.at = self.scene.home;
        }
        if self.finds_detours {
            let way = zones::way(
                self.at,
                cut.pierce - aside,
                &self.scene.scrap.zones,
                self.loose.as_ref(),
            );
            cut.detour = way.corners.iter().map(|&corner| corner + aside).collect();
            cut.lifts = way.lifts;
        }
        cut.placement = placement;
        cut.contour = self.contour;
        self.at = cut.end() - aside;
        self.cuts.push(cut);
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let warning = |(part, at): (&&str, &Vec<Point>)| {
            Diagnostic::caution(text!(
                "no room to keep the crater of {} off the part, {}",
                count(at.len(), "pierce"),
                Text::at(at)
            ))
            .within(Place::of_part(part))
        };
        self.cramped.iter().map(warning).collect()
    }
}
