//! One sheet's program for the plate that lies on the table: from where it was stopped, or turned to match the plate.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::crooked;
use super::numbers::{abreast, placement_of, sheet_index};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::job::RepostJob;
use crate::model::{Chore, CutPlan, Layout, Part, PieceAction, Sheet, Unit};
use crate::pipeline::nested::Nested;
use crate::pipeline::planning::{self, NestPlanner, Occasion, PlannedSheet};
use crate::pipeline::posting::{CutSummary, Posted, Poster, Results, summarise};
use crate::pipeline::stored::json;
use crate::post::Post;
use crate::settings::{Cutting, SavedLayout};
use crate::toolpath::{Planner, Sequence};
use crate::words::count;

/// Where a restart has the layout of its sheet, as its folder holds no whole job.
pub fn own_layout(program: &Path) -> PathBuf {
    program.with_extension("json")
}

/// From the piece or contour that is asked for, or else from the start. Bare lengths are in `unit`.
pub fn restart(
    mut nest: Nested,
    asked: &RepostJob,
    unit: Unit,
    post: Option<&Post>,
) -> Result<Results> {
    let measured = asked.measured.as_ref();
    let help = match asked.from {
        Some((_, piece)) => text!(
            "say which, as in {}",
            Text::remedy("from", format!("1:{piece}"))
        ),
        None => text!("say which lies on the table, as in {corner=1:0,0}"),
    };
    let number = asked.from.and_then(|(sheet, _)| sheet);
    let index = sheet_index(
        &nest.layout,
        number.or(measured.and_then(|own| own.sheet)),
        help,
    )?;
    let mut warnings = Vec::new();
    if let Some(measured) = measured {
        warnings.push(crooked::turn(&mut nest, index, measured, unit)?);
    }
    let nest = &nest;
    if nest.cutting.settings.process.is_straight() {
        return Err(Error::setting(
            text!("{@from} is for machines that cut round each part"),
            text!("go on from the numbered cuts {cli:in cuts.html}{app:on the cut list}"),
        ));
    }
    let planner = planning::planner(&nest.cutting, post)?;
    let mut planned = as_posted(nest, &planner, index);
    let mut occasion = Occasion::default();
    if let Some((_, piece)) = asked.from {
        let start = Start {
            nest,
            planner: &planner,
            index,
            piece,
        };
        occasion = match asked.contour {
            Some(contour) => start.at_contour(contour, &mut planned)?,
            None => start.at_piece(&mut planned, &mut warnings)?,
        };
    }
    planned.occasion = Some(crooked::named(occasion, &planned.sheet));
    let posted = Poster::new(nest, post, &[]).post(&planned)?;
    if asked.from.is_some() && posted.lifts > 0 {
        warnings.push(Diagnostic::caution(text!(
            "for {} there is no way round the parts that are cut: take off any that stand up before you start",
            count(posted.lifts, "rapid")
        )));
    }
    results(nest, posted, warnings)
}

/// The whole sheet in its stored order, and by its stored plan if that still holds.
pub fn as_posted(nest: &Nested, planner: &Planner, index: usize) -> PlannedSheet {
    let sequence = match planner.sealed_plan(&nest.layout.sheets[index]) {
        Some(_) => Sequence::Stored,
        None => Sequence::After(0),
    };
    let mut planned = NestPlanner::new(nest, planner).plan(index, sequence, 1);
    // The rack books the offcuts of the job's own layout, whatever the settings are now.
    let stored = &nest.layout.sheets[index];
    if let Some(own) = stored
        .plan
        .as_ref()
        .filter(|_| is_moved(&planned.sheet, stored))
    {
        let plan = CutPlan {
            offcut_marks: own.plan.offcut_marks.clone(),
            freeing_cuts: own.plan.freeing_cuts.clone(),
            ..planned.toolpath.plan.clone()
        };
        planned.toolpath = planner.follow((index + 1, stored), &plan);
        planned.sheet.offcuts = stored.offcuts.clone();
        planned.sheet.offcut_labels = stored.offcut_labels.clone();
    }
    planned
}

/// Whether a sheet that is planned again has its offcuts cut free elsewhere.
fn is_moved(planned: &Sheet, stored: &Sheet) -> bool {
    let is_freed = planned
        .plan
        .as_ref()
        .is_some_and(|own| !own.plan.freeing_cuts.is_empty());
    is_freed && planned.offcuts != stored.offcuts
}

/// The piece at which a sheet goes on.
struct Start<'a> {
    nest: &'a Nested,
    planner: &'a Planner<'a>,
    index: usize,
    /// Its number.
    piece: usize,
}

impl Start<'_> {
    fn sheet(&self) -> &Sheet {
        &self.nest.layout.sheets[self.index]
    }

    /// Of the piece, or of the one that the first torch cuts with it.
    fn placement(&self) -> Result<usize> {
        let own = placement_of(&self.nest.layout, self.index, self.piece)?;
        Ok(abreast(self.sheet(), &self.nest.cutting.technique, own)[0])
    }

    /// The pieces before it are cut, and it is cut whole.
    fn at_piece(
        &self,
        planned: &mut PlannedSheet,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Occasion> {
        let cutting = &self.nest.cutting;
        let done = self.placement()?;
        if done > 0 {
            let numbered = (self.index + 1, self.sheet());
            let rest = self.planner.plan(numbered, 1, Sequence::After(done), 1);
            let plan = CutPlan {
                freeing_cuts: planned.toolpath.plan.freeing_cuts.clone(),
                ..rest.plan
            };
            planned.toolpath = self.planner.follow(numbered, &plan);
        }
        let is_marked = |part: &Part| {
            part.label.is_some() || (part.has_marks() && !cutting.technique.skip_marks)
        };
        if done > 0 && self.planner.has_milling() {
            warnings.push(Diagnostic::left_out(text!(
                "marks, pockets, drilled holes and roughing are left out, as they all come before the first cut; if the sheet stopped among them, restart at that contour"
            )));
        } else if done > 0 && cutting.parts.iter().any(is_marked) {
            warnings.push(Diagnostic::left_out(text!(
                "marks are left out, as they are all made before the first cut; if the sheet stopped among them, restart at that contour"
            )));
        }
        if cutting.technique.chain {
            warnings.push(Diagnostic::caution(text!(
                "in a chain, the holes of the next few parts may be cut already, and are pierced again unless you restart at a contour"
            )));
        }
        Ok(Occasion {
            done,
            title: format!(" - from part {}", self.piece),
            stem: format!("-from-{}", self.piece),
        })
    }

    /// All that comes before it is done, and the rest is cut as it would have been.
    fn at_contour(&self, contour: usize, planned: &mut PlannedSheet) -> Result<Occasion> {
        let piece = self.piece;
        let placement = (piece > 0).then(|| self.placement()).transpose()?;
        let whole = &planned.toolpath.plan;
        let chores = whole.chores();
        let is_own = |chore: &Chore| chore.duty.placement() == placement;
        let Some(skipped) = chores
            .iter()
            .position(|own| is_own(own) && own.contour == contour)
        else {
            let contours = chores.iter().filter(|chore| is_own(chore)).count();
            return Err(Error::setting(
                format!(
                    "sheet {} has no contour {piece}.{contour}, as part {piece} has {}",
                    self.index + 1,
                    count(contours, "contour")
                ),
                "the sheet's dry run shows the number of each",
            ));
        };
        self.check_unchanged(&chores[..=skipped])?;
        let is_outline = |chore: &&Chore| {
            matches!(
                chore.duty.action(),
                Some(PieceAction::Outline { .. } | PieceAction::SharedOutline { .. })
            )
        };
        let done = chores[..skipped].iter().filter(is_outline).count();
        let plan = CutPlan {
            skipped,
            ..whole.clone()
        };
        planned.toolpath = self.planner.follow((self.index + 1, self.sheet()), &plan);
        Ok(Occasion {
            done,
            title: format!(" - from contour {piece}.{contour}"),
            stem: format!("-from-{piece}-{contour}"),
        })
    }

    /// Under other settings a piece's holes may come in another order, and a restart would then leave some uncut.
    fn check_unchanged(&self, chores: &[Chore]) -> Result<()> {
        let feature = |chore: &Chore| {
            let action = chore.duty.action();
            let index = match action {
                Some(
                    PieceAction::Work { index }
                    | PieceAction::Spot { index }
                    | PieceAction::Slit { index }
                    | PieceAction::Hole { index, .. }
                    | PieceAction::SharedHole { index, .. },
                ) => Some(*index),
                _ => None,
            };
            (
                chore.duty.placement(),
                action.map(std::mem::discriminant),
                index,
            )
        };
        let stored = self.sheet().plan.as_ref();
        let earlier = stored.map(|own| own.plan.chores()).unwrap_or_default();
        if earlier
            .iter()
            .take(chores.len())
            .map(feature)
            .eq(chores.iter().map(feature))
        {
            return Ok(());
        }
        Err(Error::setting(
            "with these settings, the contours are not known to have the numbers that they had in the sheet's program",
            "keep to the settings that it was cut with, or restart at a whole part",
        ))
    }
}

/// Each program has the layout of its sheet beside it.
fn results(nest: &Nested, posted: Posted, warnings: Vec<Diagnostic>) -> Result<Results> {
    let mut files: Vec<_> = posted
        .files
        .all()
        .map(|file| file.in_folder(&nest.folder))
        .collect();
    for program in &posted.files.programs {
        let mut sheet = Sheet {
            program: Some(program.name.clone()),
            repeat: 1,
            exports: Vec::new(),
            plan: None,
            ..posted.sheet.clone()
        };
        sheet.tool_programs.retain(|own| own.name == program.name);
        let path = own_layout(&nest.folder.join(&program.name));
        files.push((path, json(&alone(sheet, &nest.cutting))?));
    }
    Ok(Results {
        files,
        nests: vec![CutSummary {
            // It is the job that is confirmed.
            offcuts_to_book: None,
            ..summarise(nest, std::slice::from_ref(&posted))
        }],
        warnings: [posted.warnings, posted.shared_warnings, warnings].concat(),
        ..Results::default()
    })
}

/// The layout of one sheet, by which a restart's dry run knows its machine and its keep-out zones. It books nothing.
fn alone(sheet: Sheet, cutting: &Cutting) -> SavedLayout {
    let layout = Layout::new(vec![sheet]);
    let cutting = Cutting {
        booking: None,
        ..cutting.as_placed(&layout)
    };
    SavedLayout {
        layout,
        cutting: Some(cutting),
        digests: BTreeMap::new(),
        tools: BTreeMap::new(),
    }
}
