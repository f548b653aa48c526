//! How a line is drawn, and the role that this gives it.

use crate::model::{DrawnAs, Role};

#[derive(Clone, Debug)]
pub struct Style {
    pub layer: String,
    pub colour: String,
    pub paint: Paint,
    pub role: Role,
    /// Its name, unless it is the role's own.
    pub operation: Option<String>,
    /// Of a pocket, once that is known.
    pub depth: Option<f64>,
    /// Whether text in this style is marked.
    pub marks_text: bool,
    pub cause: Cause,
    /// What gave it its role, as in `layer "DIM"`.
    pub named_by: String,
    /// Whether a rule asks for its layer by name, which shows a hidden one.
    pub is_asked_for: bool,
}

impl Style {
    /// What a part remembers of it.
    pub fn drawn_as(&self) -> DrawnAs {
        DrawnAs {
            layer: self.layer.clone(),
            colour: self.colour.clone(),
            operation: self.operation.clone(),
        }
    }

    /// What a rule would say to give it its role, as in `pocket:6mm`.
    pub fn target(&self) -> String {
        let name = self.operation.as_deref().unwrap_or(self.role.name());
        match self.depth {
            Some(depth) => format!("{name}:{}mm", crate::words::number(depth)),
            None => name.into(),
        }
    }

    /// For lines that turn out to be no part of the product.
    pub fn as_ignored(&self, named_by: String) -> Self {
        Self {
            role: Role::Ignore,
            ..self.as_mark(named_by)
        }
    }

    /// For lines that turn out to be marks.
    pub fn as_mark(&self, named_by: String) -> Self {
        Self {
            role: Role::Mark,
            operation: None,
            cause: Cause::Guessed,
            named_by,
            ..self.clone()
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Line,
    /// It is the edge of a painted area, and no line is drawn along it.
    Area {
        is_even_odd: bool,
    },
    /// The same in white, which shows where there is no material or no paint.
    White,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// Nothing speaks against cutting it.
    Plain,
    /// A word of its layer's name speaks against cutting it. It may be an outline, but makes no hole in another layer's.
    Doubted,
    /// It has a usual name.
    Guessed,
    /// Its layer's name speaks of a pocket or a depth. It is cut only if that is the whole sheet's.
    Blind,
    /// The user has said so.
    Chosen,
}
