//! How a line is drawn, and the role that this gives it.

use std::sync::Arc;

use crate::geometry::{FillRule, Point};
use crate::model::{DrawnAs, Role};

#[derive(Clone, Debug)]
pub struct Style {
    pub layer: String,
    pub colour: String,
    pub paint: Paint,
    /// If it is a line that is filled in its own colour, and so shows as paint: the rule for that.
    pub solid: Option<FillRule>,
    /// Whether its colour shows on white paper, if only just.
    pub is_tinted: bool,
    /// If it is the outline of live text.
    pub text: Option<Arc<TextRun>>,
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
    /// Whether it looks welded to the like of it, where they overlap.
    pub fn is_solid(&self) -> bool {
        self.solid.is_some() || self.text.is_some()
    }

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
    Area(FillRule),
    /// The same in white, which shows where there is no material or no paint.
    White(FillRule),
}

impl Paint {
    /// Lines go round an area as a part's contours do.
    pub fn rule(self) -> FillRule {
        match self {
            Self::Line => FillRule::EvenOdd,
            Self::Area(rule) | Self::White(rule) => rule,
        }
    }
}

/// A word or a line of live text.
#[derive(Debug)]
pub struct TextRun {
    /// Where it starts.
    pub at: Point,
    /// Of its font, in millimetres.
    pub size: f64,
    pub typeface: Typeface,
}

/// The font of some text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Typeface {
    /// It is described so to the user.
    Found(String),
    /// The outlines are those of another, and only show where the text lies.
    Missing(String),
    /// The same in a PDF, which should hold its own fonts.
    NotEmbedded(String),
    Lacking {
        font: String,
        letter: String,
    },
}

impl Typeface {
    pub fn font(&self) -> &str {
        match self {
            Self::Found(font)
            | Self::Missing(font)
            | Self::NotEmbedded(font)
            | Self::Lacking { font, .. } => font,
        }
    }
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
