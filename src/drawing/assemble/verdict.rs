//! What becomes of a mark or an open line, and how the user is told.

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::{Notes, layer_remedy};
use crate::geometry::Point;
use crate::model::OperationKind;

/// What a line is taken for. The notes come in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// A mark, by its name or a rule.
    Mark { named_by: String },
    /// An open line that may be meant as a hole.
    NearlyClosed,
    /// An open line that the user has asked to have cut.
    Slit { named_by: String },
    /// Any other open line that lies on a part.
    OnAPart { layer: String },
    /// A mark that lies on no part.
    MarkBeside,
    /// An open line that lies on no part.
    LineBeside,
    /// An open line that runs off its part.
    PartlyOff,
    /// An open line from edge to edge.
    BendLine,
}

impl Verdict {
    /// `None` if the line is left out.
    pub fn kind(&self) -> Option<OperationKind> {
        match self {
            Self::Slit { .. } => Some(OperationKind::Cut),
            Self::Mark { .. } | Self::NearlyClosed | Self::OnAPart { .. } | Self::BendLine => {
                Some(OperationKind::Mark)
            }
            Self::MarkBeside | Self::LineBeside | Self::PartlyOff => None,
        }
    }

    /// Tells of all the lines that have this verdict, by a point of each.
    pub fn tell(&self, spots: &[Point], notes: &mut Notes) {
        let noun = match self {
            Self::Mark { .. } => "entity",
            Self::MarkBeside => "mark",
            Self::BendLine => "line",
            _ => "open line",
        };
        notes.tell_of(spots, noun, |lines, at| match self {
            Self::Mark { named_by } => Diagnostic::guess(text!(
                "kept {} of {} as marks, not to be cut through, {}", lines, named_by, at)),
            Self::NearlyClosed => Diagnostic::guess(text!(
                "kept {} as marks, though they nearly close, {}; if they are holes, close them or {pass} a larger {join=}", lines, at)),
            Self::Slit { named_by } => Diagnostic::caution(text!(
                "kept {} of {} as cuts, with no allowance for the kerf, {}", lines, named_by, at)),
            Self::OnAPart { layer } => Diagnostic::guess(text!(
                "kept {} on a part as marks, {}; to cut through them, {pass} {}", lines, at, layer_remedy(layer, "cut"))),
            Self::MarkBeside | Self::LineBeside => Diagnostic::left_out(text!(
                "left out {} beside the parts, {}", lines, at).about(noun)),
            Self::PartlyOff => Diagnostic::left_out(text!(
                "left out {} partly off the parts, such as leaders and centre lines, {}", lines, at)),
            Self::BendLine => Diagnostic::guess(text!(
                "took {} from edge to edge for bend lines, and kept them as marks, {}; if they divide parts, {pass} {split=yes}", lines, at)),
        });
    }
}
