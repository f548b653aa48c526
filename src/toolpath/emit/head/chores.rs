//! The cuts for each chore of a plan.

use super::Head;
use crate::geometry::{Chain, Edge};
use crate::model::{
    Chore, ClosedCut, CutPlan, Duty, FreeingCut, Label, OutlineRun, PieceAction, PieceTask,
    ScrapCut,
};
use crate::toolpath::cut::{Cut, CutKind, Step};
use crate::toolpath::emit::{fill, shared};
use crate::toolpath::kerf::Placed;
use crate::toolpath::ring::Ring;
use crate::toolpath::tooling::Tooling;
use crate::toolpath::works::{self, Task, Work};

impl Head<'_> {
    /// Adds the cuts of a whole plan.
    pub(super) fn follow(&mut self, plan: &CutPlan) {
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
            Task::Moves(of_part) => {
                let edited = self.scene.edited.get(&placement);
                let roughing = edited.and_then(|own| own.roughing.as_ref());
                let cuts = roughing.filter(|_| work.is_roughing()).unwrap_or(of_part);
                // These have their tooling already.
                for cut in cuts {
                    self.add(cut.transformed(to_sheet), Some(placement));
                }
                return;
            }
        };
        for cut in tooling.applied(cuts) {
            self.add(cut, Some(placement));
        }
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
}
