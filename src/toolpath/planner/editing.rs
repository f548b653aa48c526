//! What a planner does for the operator's edits.

use super::{Planner, Sequence};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::model::{CutPlan, HandEdits, Placement, Sheet};
use crate::toolpath::edited::PathId;
use crate::toolpath::emit::{self, Survey};
use crate::toolpath::path::Toolpath;
use crate::toolpath::path_edit::PathEdit;
use crate::toolpath::plan::by_hand::bars;
use crate::toolpath::plan::by_hand::remarks::{self, Review};
use crate::toolpath::plan::{Holds, order};
use crate::toolpath::preview::Preview;
use crate::toolpath::scene::Scene;

impl Planner<'_> {
    /// What [`plan`](Self::plan) makes of a sheet, for the operator to edit. Not for a saw.
    ///
    /// The order that is `kept` from earlier programs stands for that of [`Sequence::Stored`]. It spares the search, too.
    pub fn preview(
        &self,
        numbered: (usize, &Sheet),
        rivals: usize,
        kept: Option<&[usize]>,
    ) -> Preview {
        let scene = self.scene(numbered);
        let holds = Holds::where_needed(&scene);
        let holds = holds.as_ref();
        let by = self.own_order();
        let plan = match kept.filter(|own| order::is_sound(own, &scene, holds)) {
            Some(kept) => self.drafted(&scene, holds, by, kept),
            None => self
                .plans_by(&[by], &scene, rivals, Sequence::Best, 1)
                .remove(0),
        };
        Preview::new(&scene, self.moves(&scene, &plan).0)
    }

    /// The edits of a piece of one of this planner's parts, with one more.
    pub fn edited(&self, at: &Placement, path: PathId, edit: &PathEdit) -> Result<HandEdits> {
        let part = &self.parts[at.part.as_str()];
        let craft = part.own_craft.as_deref().unwrap_or(&self.craft);
        edit.applied(at, path, part, craft)
    }

    /// Those of a plan, with what there is to say of the operator's edits.
    pub(super) fn moves(&self, scene: &Scene, plan: &CutPlan) -> (Toolpath, Survey) {
        let (mut toolpath, survey) = emit::toolpath(scene, plan);
        toolpath.warnings.extend(self.barred_edits(scene.sheet));
        if let Some(review) = Review::new(scene, plan) {
            toolpath.warnings.extend(review.warnings());
            toolpath.skipped = review.skipped();
        }
        (toolpath, survey)
    }

    pub(super) fn barred_edits(&self, sheet: &Sheet) -> Vec<Diagnostic> {
        let bar = bars::on_every_sheet(self.cutting);
        bar.map_or(Vec::new(), |why| remarks::of_barred(sheet, why))
    }
}
