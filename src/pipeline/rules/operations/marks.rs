//! Whether the machine can make a nest's marks and labels, and make them within their parts.

use std::cell::OnceCell;

use super::{Checker, Objection, Use};
use crate::diagnostic::{Diagnostic, Place, Text, text, warn_once};
use crate::error::{Error, Result};
use crate::geometry::EdgeIndex;
use crate::model::{Operation, OperationKind, Part, Process};
use crate::settings::limits;
use crate::words::number;

/// In millimetres: the depth that is offered for a mark, unless the sheet is very thin.
const USUAL_DEPTH: f64 = 0.3;

impl Checker<'_> {
    pub(super) fn can_mark(&self, operation: &Operation) -> bool {
        match self.process() {
            process if process.has_depth() => self.cutting.technique.marking(operation).1.is_some(),
            process => {
                !process.is_straight() && self.post.is_some_and(|post| post.abilities().marks)
            }
        }
    }

    /// The advice for a mark with no depth.
    fn give_depth(&self, name: &str, kind: OperationKind) -> Text {
        let half = self
            .cutting
            .settings
            .thickness
            .map_or(f64::INFINITY, |own| own / 2.0);
        let depth = number(half.clamp(*limits::DEPTH.start(), USUAL_DEPTH));
        text!(
            "{pass} {}",
            Text::remedy("operation", format!("{name}={kind} depth={depth}mm"))
        )
    }

    /// Only a mark that nobody has described.
    pub(super) fn leave_out(
        &self,
        own: &Use,
        operation: &Operation,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let give_depth = self.give_depth(&operation.name, operation.kind);
        let has_depth = self.process().has_depth();
        if operation.own_name().is_some() {
            let objection = if has_depth {
                Objection::new("has no depth", give_depth)
            } else {
                Objection::new(
                    "marks, and the post cannot",
                    text!(
                        "{pass} {marks=no}, or {cli:see what `kerfline posts` says of marking}{app:choose another controller}"
                    ),
                )
            };
            return Err(own.refusal(operation, objection));
        }
        if has_depth {
            let message = text!(
                "its marks are left out, as they have no depth: {}, with the depth that they need",
                give_depth
            );
            warn_once(
                warnings,
                Diagnostic::left_out(message).within(Place::of_part(&own.part.id)),
            );
        }
        Ok(())
    }

    /// A groove that runs up to its part's edge takes half a bit beyond it.
    pub(super) fn check_reach(&self, part: &Part) -> Result<()> {
        let said = &self.cutting.technique;
        if self.process() != Process::Router || said.skip_marks || said.as_drawn {
            return Ok(());
        }
        let edges = OnceCell::new();
        for line in part.features.iter().filter(|line| line.kind.is_surface()) {
            let operation = said.operation(line.kind, line.drawn_as.as_ref());
            let radius = said
                .marking(&operation)
                .0
                .map_or(0.0, |bit| bit.diameter / 2.0);
            let needed = radius - self.cutting.gap;
            if needed <= 0.0 {
                continue;
            }
            let edges = edges.get_or_init(|| EdgeIndex::new(part.shape.edges().copied()));
            if line
                .path
                .0
                .iter()
                .any(|edge| edges.distance_to_edge(edge, needed) < needed)
            {
                let own = Use {
                    part,
                    kind: line.kind,
                    drawn_as: line.drawn_as.as_ref(),
                    spots: vec![line.path.start()],
                };
                let what = text!(
                    "has a {} bit, which would reach the next part",
                    Text::length(2.0 * radius)
                );
                let help = text!(
                    "{pass} {} with no {@common-line}, or draw the groove as a pocket",
                    Text::remedy("gap", format!("{}mm", radius.ceil()))
                );
                return Err(own.refusal(&operation, Objection::new(what, help)));
            }
        }
        Ok(())
    }

    pub(super) fn check_labels(&self) -> Result<()> {
        let said = &self.cutting.technique;
        let operation = said.labelling();
        let is_numbered = said
            .label
            .as_ref()
            .is_some_and(|text| text.contains("{piece}"));
        let (message, help) = if !self.can_mark(&operation) && self.process().has_depth() {
            (
                text!("the {@label} has no depth"),
                self.give_depth("label", OperationKind::Mark),
            )
        } else if !self.can_mark(&operation) {
            (
                text!("the machine cannot mark, so it cannot write the {@label}"),
                text!(
                    "{pass} {label=no}, and {cli:use those of labels.html}{app:print the labels}"
                ),
            )
        } else if is_numbered && said.torch_count() > 1 {
            (
                text!("several {@torches} would mark the same number on different pieces"),
                text!("leave the piece's number out of the {@label}"),
            )
        } else if let Some(Objection { what, help }) = self.objection(&operation) {
            (
                text!("the operation {} of the {@label} {}", &operation.name, what),
                help,
            )
        } else {
            return Ok(());
        };
        Err(Error::setting(message, help))
    }
}
