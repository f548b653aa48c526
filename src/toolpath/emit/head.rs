//! Takes the head through a plan, task by task, and joins the cuts with rapids.

use std::collections::BTreeMap;

use super::beam::Beam;
use super::emitter::Emitter;
use super::heat::{self, Survey};
use super::rapids::Loose;
use super::router::Router;
use super::{shared, zones};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::geometry::{Chain, Edge, Point, Vec2};
use crate::model::{ClosedCut, CutPlan, OutlineRun, PieceAction, PieceTask, ScrapCut};
use crate::toolpath::craft::ProcessFamily;
use crate::toolpath::cut::{Cut, CutKind, Step};
use crate::toolpath::kerf::Placed;
use crate::toolpath::path::Toolpath;
use crate::toolpath::ring::Ring;
use crate::toolpath::scene::Scene;
use crate::words::count;

/// The moves of a beam or a router, and for a thermal process their time and heat.
///
/// The plan must have been made for this scene's parts and craft.
pub fn toolpath(scene: &Scene, plan: &CutPlan) -> (Toolpath, Survey) {
    let mut head = Head::new(scene, plan.done);
    for task in &plan.tasks {
        head.perform(task);
    }
    for cut in &plan.scrap_cuts {
        head.cut_scrap(cut);
    }
    let mut toolpath = Toolpath {
        warnings: head.warnings(),
        cuts: head.cuts,
        plan: plan.clone(),
        order: plan.order(),
        comparison: None,
    };
    let survey = match &scene.craft.plate {
        Some(plate) => heat::survey(&mut toolpath, plate, scene.craft, scene.home),
        None => Survey::default(),
    };
    (toolpath, survey)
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
    /// The pierces whose craters reach a part, by the part that they are for.
    cramped: BTreeMap<&'a str, Vec<Point>>,
}

impl<'a> Head<'a> {
    /// At home, with the first `done` pieces cut already.
    fn new(scene: &'a Scene<'a>, done: usize) -> Self {
        let craft = scene.craft;
        let emitter: Box<dyn Emitter> = match &craft.family {
            ProcessFamily::Beam => Box::new(Beam { craft }),
            ProcessFamily::Router(passes) => Box::new(Router { passes }),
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
            cramped: BTreeMap::new(),
        };
        for placement in 0..done {
            if scene.placed[placement].part.outline.tab_span.is_none() {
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

    /// Adds the cuts of one task.
    pub fn perform(&mut self, task: &PieceTask) {
        let placement = task.placement;
        let Placed { part, to_sheet } = &self.scene.placed[placement];
        match &task.action {
            PieceAction::Mark { index } => {
                let mark = part.marks[*index].transformed(to_sheet);
                self.add(Cut::along(CutKind::Mark, &mark.0), Some(placement));
            }
            PieceAction::Spot { index } => {
                let spot = to_sheet.point(part.spots[*index]);
                self.add(Cut::at(CutKind::Spot, spot), Some(placement));
            }
            PieceAction::Slit { index } => {
                let slit = part.slits[*index].transformed(to_sheet);
                self.add(self.emitter.open(CutKind::Slit, slit), Some(placement));
            }
            PieceAction::Hole { index, cut } => self.cut_hole(placement, *index, cut),
            PieceAction::SharedHole { index, runs } => self.cut_hole_runs(placement, *index, runs),
            PieceAction::Outline { cut, is_linked } => self.cut_outline(placement, cut, *is_linked),
            PieceAction::SharedOutline { runs, tab } => self.cut_runs(placement, runs, *tab),
        }
    }

    fn cut_hole(&mut self, placement: usize, index: usize, plan: &ClosedCut) {
        let hole = self.scene.hole(placement, index);
        for cut in self.emitter.closed(&hole, plan) {
            self.add_pierced(cut, placement);
        }
        self.set_slug_loose(&hole);
    }

    fn cut_hole_runs(&mut self, placement: usize, index: usize, runs: &[OutlineRun]) {
        let hole = self.scene.hole(placement, index);
        let path = Chain(hole.edges());
        for run in runs {
            let cut = self
                .emitter
                .open(CutKind::Hole, shared::path_of(run, &path));
            self.add(cut, Some(placement));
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
        let mut cuts = self.emitter.closed(&outline, plan).into_iter();
        if is_linked
            && let Some(last) = self.cuts.last_mut()
            && let Some(first) = cuts.next()
        {
            last.steps
                .push(Step::lead(Edge::line(self.at, first.pierce)).held());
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
        let mitred = shared::mitred(&self.scene.outline(placement));
        let mut paths: Vec<_> = runs
            .iter()
            .map(|run| shared::path_of(run, &mitred))
            .collect();
        if let Some((last, span)) = paths.last_mut().zip(tab) {
            *last = last.stretch(0.0, last.length() - span);
        }
        for path in paths.into_iter().filter(|path| !path.0.is_empty()) {
            self.add(self.emitter.open(CutKind::Outline, path), Some(placement));
        }
        if tab.is_none() {
            self.set_loose(placement);
        }
    }

    fn cut_scrap(&mut self, cut: &ScrapCut) {
        let back = Edge::line(cut.pierce.into(), cut.from.into());
        let across = Edge::line(cut.from.into(), cut.to.into());
        self.add(
            self.emitter.open(CutKind::Scrap, Chain(vec![back, across])),
            None,
        );
    }

    fn set_loose(&mut self, placement: usize) {
        let Placed { part, to_sheet } = &self.scene.placed[placement];
        if let Some(loose) = &mut self.loose {
            loose.add(part.drawn.shape.outer(), to_sheet);
        }
    }

    fn add_pierced(&mut self, cut: Cut, placement: usize) {
        let scene = self.scene;
        if !scene.scrap.clears(cut.pierce, scene.craft.crater_radius) {
            let part = &scene.placed[placement].part.drawn.id;
            self.cramped.entry(part).or_default().push(cut.pierce);
        }
        self.add(cut, Some(placement));
    }

    fn add(&mut self, mut cut: Cut, placement: Option<usize>) {
        // A mark's path is that of the scribe, and the head runs beside it.
        let aside = if cut.kind == CutKind::Mark {
            self.scene.scribe_offset
        } else {
            Vec2::ZERO
        };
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
