//! Holds the operations that a nest's features have against its machine, its bits and its sheet.

mod marks;
mod objections;
mod parts;
mod uses;

use crate::diagnostic::{Diagnostic, Place, text, warn_once};
use crate::error::{Error, Result};
use crate::model::{OperationKind, Process};
use crate::post::Post;
use crate::settings::Cutting;
use objections::Objection;
use uses::{Use, uses};

/// Depths this near, in millimetres, are the same.
const SAME_DEPTH: f64 = 0.01;
struct Checker<'a> {
    cutting: &'a Cutting,
    post: Option<&'a Post>,
}

/// Refuses what would not be made as it is asked for. Marks that cannot be made are only left out.
pub fn check(cutting: &Cutting, post: Option<&Post>, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let checker = Checker { cutting, post };
    let said = &cutting.technique;
    for part in &cutting.parts {
        let in_part = |error: Error| error.within(Place::of_part(&part.id));
        checker.check_own(part).map_err(in_part)?;
        for own in uses(part) {
            checker.check_use(&own, warnings).map_err(in_part)?;
        }
        checker.check_pockets(part).map_err(in_part)?;
        checker.check_main_bit(part).map_err(in_part)?;
        checker.check_reach(part).map_err(in_part)?;
    }
    if said.label.is_some() && !said.skip_marks {
        checker.check_labels()?;
    }
    super::cautions::add(cutting, post, warnings);
    Ok(())
}

impl Checker<'_> {
    fn process(&self) -> Process {
        self.cutting.settings.process
    }

    fn check_use(&self, own: &Use, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        use OperationKind::{Cut, Drill, Fill, Pocket};
        let said = &self.cutting.technique;
        let process = self.process();
        let is_outlined = own.kind == Fill && process != Process::Laser;
        let operation = if is_outlined {
            said.outlining(own.drawn_as)
        } else {
            said.operation(own.kind, own.drawn_as)
        };
        let is_milled = matches!(operation.kind, Drill | Pocket);
        if is_milled && process != Process::Router {
            let message = text!(
                "there are pockets or drilled holes on {}, and a {} can only cut through",
                own.place(),
                process
            );
            let help = text!(
                "{pass} {} to leave them out; {cli:in place of ignore}{app:instead}, mark draws them on the surface, and cut goes right through",
                own.remedy("ignore")
            );
            return Err(Error::setting(message, help).at(own.spots.iter().copied()));
        }
        if operation.kind != own.kind
            && !is_outlined
            && !(is_milled && matches!(own.kind, Cut | Pocket))
        {
            let what = text!(
                "is now a {}, and was nested as a {}",
                operation.kind,
                own.kind
            );
            return Err(own.refusal(
                &operation,
                Objection::new(what, text!("nest the job again{cli: with `kerfline cut`}")),
            ));
        }
        if process.is_straight() || (own.kind.is_surface() && said.skip_marks) {
            return Ok(());
        }
        if own.kind.is_surface() && !self.can_mark(&operation) {
            return self.leave_out(own, &operation, warnings);
        }
        if is_outlined {
            warn_once(
                warnings,
                Diagnostic::caution(text!(
                    "a {} marks only the outlines of filled areas",
                    process
                )),
            );
        }
        self.objection(&operation)
            .map_or(Ok(()), |objection| Err(own.refusal(&operation, objection)))
    }
}
