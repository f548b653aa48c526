//! Which edits a way of cutting does not allow, and why.

use serde::Serialize;

use crate::settings::{Cutting, Technique};
use crate::toolpath::edited::PathId;

/// Why nothing on a job's sheets can be edited.
pub fn on_every_sheet(cutting: &Cutting) -> Option<&'static str> {
    if cutting.settings.process.is_straight() {
        Some("cuts from edge to edge have no leads or tabs, and their order follows from the nest")
    } else if cutting.technique.torch_count() > 1 {
        Some("several torches make the same moves, so no piece can have a path of its own")
    } else if cutting.technique.as_drawn {
        Some("a drawing that is worked as it lies has no pieces")
    } else {
        None
    }
}

/// For each kind of edit to one path, why it is not possible.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Bars {
    pub start: Option<&'static str>,
    pub tabs: Option<&'static str>,
    pub skip: Option<&'static str>,
}

impl Bars {
    pub fn of(path: PathId, said: &Technique) -> Self {
        let open = Some("an open cut runs from one end to the other");
        let shared = Some("with shared edges, one piece's cuts also cut its neighbours");
        let chained = Some("in a chain of cuts, the link to the next piece would cut a tab off");
        match path {
            PathId::Slit(_) => Self {
                start: open,
                tabs: open,
                skip: None,
            },
            PathId::Outline if said.common_line => Self {
                start: shared,
                tabs: shared,
                skip: shared,
            },
            PathId::Hole(_) if said.common_line => Self {
                tabs: shared,
                ..Self::default()
            },
            PathId::Outline if said.chain => Self {
                tabs: chained,
                ..Self::default()
            },
            _ => Self::default(),
        }
    }
}
