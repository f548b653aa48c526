//! What kerfline has to tell the user, as data: its kind, its place, its quantities and its remedies.
//!
//! The stages say what is the matter with [`text!`], and name settings without knowing who asks. The terminal, `--json`
//! and the library then word it with flags, as `flags.rs` does, and the app with its own labels and unit.

mod flags;
mod group;
mod json;
mod place;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use flags::worded;
pub(crate) use group::grouped;
pub use place::Place;
pub use text::{Quantity, Remedy};
pub(crate) use text::{Text, text};

use serde::{Deserialize, Serialize};

/// An error or a warning. Displayed, it is worded as the command line words it.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    kind: DiagnosticKind,
    severity: Severity,
    place: Place,
    message: Text,
    /// Empty for a warning, whose advice is part of its message.
    help: Text,
}

/// Whether the job went on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// It did.
    Warning,
    /// It did not, and nothing was written.
    Error,
}

/// What a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// A file or folder cannot be read or written, or is in the way.
    File,
    /// A drawing or a contour is unsound, or could be meant in several ways.
    Drawing,
    /// A cut list, job file or instance is unsound.
    Job,
    /// A setting is missing, out of range, or at odds with another.
    Setting,
    /// The cut chart is unsound, or lacks the row.
    Chart,
    /// The post is unsound, or cannot do what is asked.
    Post,
    /// The parts do not fit the stock.
    NoRoom,
    /// A program has a fault.
    Program,
    /// The rack cannot be changed so.
    Rack,
    /// A stored nest is damaged, or is from a later kerfline.
    Stored,
    /// What this rests on has changed meanwhile.
    Stale,
    /// One of kerfline's own results failed its check.
    Internal,
    /// Something was mended or adjusted.
    Repaired,
    /// Something that was drawn or ordered will not be cut.
    LeftOut,
    /// Something unknown was assumed.
    Guess,
    /// A setting makes no difference here.
    NoEffect,
    /// Something is worth a look before cutting.
    Caution,
}

impl Diagnostic {
    pub(crate) fn error(kind: DiagnosticKind, message: Text, help: Text) -> Self {
        Self {
            kind,
            severity: Severity::Error,
            place: Place::default(),
            message,
            help,
        }
    }

    pub(crate) fn warning(kind: DiagnosticKind, message: impl Into<Text>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(kind, message.into(), Text::default())
        }
    }

    pub(crate) fn repaired(message: Text) -> Self {
        Self::warning(DiagnosticKind::Repaired, message)
    }

    pub(crate) fn left_out(message: Text) -> Self {
        Self::warning(DiagnosticKind::LeftOut, message)
    }

    pub(crate) fn guess(message: Text) -> Self {
        Self::warning(DiagnosticKind::Guess, message)
    }

    pub(crate) fn no_effect(message: Text) -> Self {
        Self::warning(DiagnosticKind::NoEffect, message)
    }

    pub(crate) fn caution(message: Text) -> Self {
        Self::warning(DiagnosticKind::Caution, message)
    }

    /// Adds the file, line, sheet or part that holds its place so far.
    pub(crate) fn within(self, outer: impl Into<Place>) -> Self {
        Self {
            place: outer.into().holding(self.place),
            ..self
        }
    }

    /// Adds points of the drawing or sheet that it is about.
    pub(crate) fn at(mut self, points: impl IntoIterator<Item = kurbo::Point>) -> Self {
        self.place.add_points(points);
        self
    }

    /// For a file whose text the user has not seen.
    pub(crate) fn without_line(self) -> Self {
        Self {
            place: self.place.without_line(),
            ..self
        }
    }

    /// See [`Place::moved`].
    pub(crate) fn moved(self, from: &std::path::Path, to: &std::path::Path) -> Self {
        Self {
            place: self.place.moved(from, to),
            ..self
        }
    }

    /// As a warning that what it is about is left out.
    pub(crate) fn skipped(self) -> Self {
        let message = text!(
            "left out, as it cannot be used: {} ({})",
            self.message,
            self.help
        );
        // Each has its own reason, which must not be folded away.
        let subject = self.place.to_string();
        Self::left_out(message.about(&subject)).within(self.place)
    }

    /// With further advice after its help.
    pub(crate) fn advising(self, advice: Text) -> Self {
        Self {
            help: text!("{}; {}", self.help, advice),
            ..self
        }
    }

    /// What is the matter, to be part of another message.
    pub(crate) fn matter(&self) -> Text {
        if self.place.is_unnamed() {
            self.message.clone()
        } else {
            text!("{}: {}", &self.place, self.message.clone())
        }
    }

    /// What it is about.
    pub fn kind(&self) -> DiagnosticKind {
        self.kind
    }

    /// Whether it stopped the job.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Where it is.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The measures that its message gives.
    pub fn quantities(&self) -> Vec<Quantity> {
        self.message.quantities()
    }

    /// The changes of a setting that it offers. Which is right is for the user to say.
    pub fn remedies(&self) -> Vec<Remedy> {
        [self.message.remedies(), self.help.remedies()].concat()
    }
}

/// Adds a warning, unless it has been given.
pub(crate) fn warn_once(warnings: &mut Vec<Diagnostic>, warning: Diagnostic) {
    if !warnings.contains(&warning) {
        warnings.push(warning);
    }
}
