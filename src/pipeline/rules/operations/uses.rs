//! Sorts a part's features by their layers and operations, so that each fault is told once.

use std::collections::BTreeMap;

use super::objections::Objection;
use crate::diagnostic::{Text, text};
use crate::drawing::layer_remedy;
use crate::error::Error;
use crate::geometry::Point;
use crate::model::{DrawnAs, Operation, OperationKind, Part};

/// The features of one part that have the same layer and operation.
pub struct Use<'a> {
    pub part: &'a Part,
    pub kind: OperationKind,
    pub drawn_as: Option<&'a DrawnAs>,
    pub spots: Vec<Point>,
}

pub fn uses(part: &Part) -> Vec<Use<'_>> {
    let mut uses = BTreeMap::new();
    for (kind, drawn_as, at) in part.drawn() {
        let key = (kind, drawn_as.map(|own| (&own.layer, &own.operation)));
        uses.entry(key)
            .or_insert(Use {
                part,
                kind,
                drawn_as,
                spots: Vec::new(),
            })
            .spots
            .push(at);
    }
    uses.into_values().collect()
}

impl Use<'_> {
    /// As in `layer "ETCH", at (1.00, 2.00)`.
    pub fn place(&self) -> Text {
        let layer = self.drawn_as.map(|own| format!("layer {:?}, ", own.layer));
        text!("{}{}", layer.unwrap_or_default(), Text::at(&self.spots))
    }

    pub fn refusal(&self, operation: &Operation, objection: Objection) -> Error {
        let message = text!(
            "the operation {} of {}, {}",
            &operation.name,
            self.place(),
            objection.what
        );
        Error::setting(message, objection.help).at(self.spots.iter().copied())
    }

    pub fn remedy(&self, target: &str) -> Text {
        layer_remedy(self.drawn_as.map_or("*", |own| &own.layer), target)
    }
}
