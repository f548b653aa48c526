//! What must hold for a part as a whole: its own settings, the depth of its pockets, and the bit for its outline.

use super::{Checker, Objection, SAME_DEPTH, Use};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::{OperationKind, Part};
use crate::settings::limits;

impl Checker<'_> {
    /// A stored nest can be posted for another sheet or another operation.
    pub(super) fn check_pockets(&self, part: &Part) -> Result<()> {
        let thickness = self.cutting.settings.thickness.unwrap_or(f64::INFINITY);
        if let Some(pocket) = part
            .pockets
            .iter()
            .find(|pocket| pocket.depth > thickness - SAME_DEPTH)
        {
            let at = pocket.shape.bounds().center();
            let own = Use {
                part,
                kind: OperationKind::Pocket,
                drawn_as: pocket.drawn_as.as_ref(),
                spots: vec![at],
            };
            let message = text!(
                "the pocket of {}, is {} deep, and the sheet only {} thick",
                own.place(),
                Text::length(pocket.depth),
                Text::length(thickness)
            );
            let help = text!(
                "check the {@thickness}; to cut it right through, {pass} {} and nest again",
                own.remedy("cut")
            );
            return Err(Error::setting(message, help).at([at]));
        }
        Ok(())
    }

    /// The nest's gaps are made for one bit, so only that one cuts outlines and open lines.
    pub(super) fn check_main_bit(&self, part: &Part) -> Result<()> {
        let said = &self.cutting.technique;
        let main = self.cutting.main_bit();
        let outline = (
            part.outline_drawn_as.as_ref(),
            part.shape.outer().edges()[0].start,
        );
        let slits = part
            .features
            .iter()
            .filter(|line| line.kind == OperationKind::Cut);
        for (drawn_as, at) in slits
            .map(|line| (line.drawn_as.as_ref(), line.path.start()))
            .chain([outline])
        {
            let operation = said.operation(OperationKind::Cut, drawn_as);
            let own = Use {
                part,
                kind: OperationKind::Cut,
                drawn_as,
                spots: vec![at],
            };
            let objection = match main.zip(operation.tool) {
                _ if operation.kind != OperationKind::Cut => Objection::new(
                    "is for holes, and this is an outline or an open line",
                    text!("{pass} {}, or move it to another layer", own.remedy("cut")),
                ),
                Some((main, tool)) if tool != main.number => Objection::new(
                    text!(
                        "has the tool {}, and outlines and open lines are all cut with T{}",
                        tool,
                        main.number
                    ),
                    text!(
                        "{pass} {}, or leave out the tool",
                        Text::remedy("operation", format!("cut=tool={tool}"))
                    ),
                ),
                Some((main, _)) if !main.is_as_wide_as(self.cutting.settings.kerf) => {
                    Objection::new(
                        text!(
                            "has a {} bit, and the kerf is {}",
                            Text::length(main.diameter),
                            Text::length(self.cutting.settings.kerf)
                        ),
                        text!("leave out the {@kerf}, or correct the {@tool}"),
                    )
                }
                _ => continue,
            };
            return Err(own.refusal(&operation, objection));
        }
        Ok(())
    }

    pub(super) fn check_own(&self, part: &Part) -> Result<()> {
        let said = &self.cutting.technique;
        Error::unless_in_range("kerf", part.own.kerf, limits::kerf_of(self.process()))?;
        let has_tabs = part.own.tabs.is_some_and(|width| width > 0.0) || !part.tabs.is_empty();
        let clash = if self.process().is_straight() && (has_tabs || !part.own.is_empty()) {
            "straight cuts".into()
        } else if said.common_line
            && (has_tabs || part.own.kerf.is_some() || part.own.tab_count.is_some())
        {
            text!("{@common-line}")
        } else if said.chain && has_tabs {
            text!("{@chain}")
        } else {
            return Ok(());
        };
        Err(Error::setting(
            text!(
                "its own kerf, tabs or leads do not go together with {}",
                clash
            ),
            "leave one of them out",
        ))
    }
}
