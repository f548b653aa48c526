//! What a planner has to say of a job's parts, whatever sheet they lie on.

use super::Planner;
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::model::Process;
use crate::toolpath::circuit::Circuit;

impl Planner<'_> {
    /// What will not be cut as drawn, with positions as drawn.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let own = self.parts.iter().flat_map(|(id, part)| {
            part.warnings
                .iter()
                .map(move |warning| warning.clone().within(Place::of_part(id)))
        });
        own.chain(self.left_to_the_machine())
            .chain(self.unknown_hardness())
            .collect()
    }

    fn left_to_the_machine(&self) -> impl Iterator<Item = Diagnostic> {
        let craft = &self.craft;
        let is_small = |hole: &Circuit| {
            hole.contour.bounds().size().max_side() + craft.kerf < craft.small_hole
        };
        let has_small_holes = self
            .parts
            .values()
            .flat_map(|part| &part.holes)
            .any(is_small);
        let is_plasma = self.cutting.settings.process == Process::Plasma;
        let lacks = [
            (!craft.can.slows, "slow down"),
            (
                !craft.can.holds_height && is_plasma,
                "hold the height control",
            ),
        ];
        let lacked = lacks
            .into_iter()
            .filter(move |(lacks, _)| *lacks && has_small_holes);
        lacked.map(|(_, what)| {
            Diagnostic::caution(text!(
                "the post, as it is set, cannot {} in small holes, so that is left to the machine",
                &what
            ))
        })
    }

    fn unknown_hardness(&self) -> Option<Diagnostic> {
        let said = &self.craft.said;
        let is_given = said
            .pass_depth
            .or(self.craft.toolbox.main?.pass_depth)
            .or(self.usual.operation.pass_depth)
            .is_some();
        let is_known = self.cutting.settings.constants().is_some();
        if is_known || is_given || self.usual.operation.passes.is_some() {
            return None;
        }
        Some(Diagnostic::guess(text!(
            "the material may be a metal, so each pass takes only {}: {pass-depth=} allows more",
            Text::length(self.usual.passes.step())
        )))
    }
}
