//! The one error type: what went wrong and where, and what to do about it.

use crate::diagnostic::{Diagnostic, DiagnosticKind, Place, Text, text};
use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;

/// A fault in the input or the job, worded for the operator. Its [`diagnostic`](Self::diagnostic) holds the same as data.
#[derive(Clone, Debug)]
pub struct Error {
    diagnostic: Box<Diagnostic>,
    message: String,
    help: String,
}

/// A result whose error is an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Declares a constructor from a message and a help for each kind.
macro_rules! constructors {
    ($($name:ident: $kind:ident,)*) => {$(
        pub(crate) fn $name(message: impl Into<Text>, help: impl Into<Text>) -> Self {
            Self::of(Diagnostic::error(DiagnosticKind::$kind, message.into(), help.into()))
        }
    )*};
}

impl Error {
    constructors! {
        file: File,
        drawing: Drawing,
        job: Job,
        setting: Setting,
        chart: Chart,
        post: Post,
        no_room: NoRoom,
        program: Program,
        rack: Rack,
        stored: Stored,
        stale: Stale,
    }

    fn of(diagnostic: Diagnostic) -> Self {
        Self {
            message: diagnostic.message(),
            help: diagnostic.help(),
            diagnostic: Box::new(diagnostic),
        }
    }

    /// One of kerfline's own results failed the check that guards it.
    pub(crate) fn failed_check(message: impl Into<Text>) -> Self {
        let help = text!(
            "this is a fault in kerfline: try another {seed=} or a larger {gap=}, and report it with the job"
        );
        Self::of(Diagnostic::error(
            DiagnosticKind::Internal,
            message.into(),
            help,
        ))
    }

    /// For work that has panicked, where the program must go on.
    pub(crate) fn crashed() -> Self {
        Self::failed_check("the work ended before it was done")
    }

    pub(crate) fn cannot_read(path: &Path, cause: &std::io::Error) -> Self {
        let help = "check the name, and that you may open the file";
        Self::file(format!("cannot be read: {cause}"), help).within(path.display())
    }

    pub(crate) fn cannot_write(path: &Path, cause: &std::io::Error) -> Self {
        let help = "choose a folder that you may write to, on a disk with room";
        Self::file(format!("cannot be written: {cause}"), help).within(path.display())
    }

    /// Refuses the first of a setting's values that is outside its range.
    pub(crate) fn unless_in_range(
        setting: &str,
        values: impl IntoIterator<Item = f64>,
        range: RangeInclusive<f64>,
    ) -> Result<()> {
        let Some(value) = values.into_iter().find(|value| !range.contains(value)) else {
            return Ok(());
        };
        let (least, most) = range.into_inner();
        Err(Self::setting(
            text!("{} is {}", Text::setting(setting), value),
            format!("give it from {least} to {most}; lengths are in millimetres"),
        ))
    }

    /// Puts the file, line or part that the error concerns in front of the message.
    pub(crate) fn within(self, place: impl Into<Place>) -> Self {
        Self::of(self.diagnostic.within(place))
    }

    /// Adds the points that are at fault.
    pub(crate) fn at(self, points: impl IntoIterator<Item = kurbo::Point>) -> Self {
        Self::of(self.diagnostic.at(points))
    }

    /// With further advice after its help.
    pub(crate) fn advising(self, advice: Text) -> Self {
        Self::of(self.diagnostic.advising(advice))
    }

    /// For a text that the user has not seen.
    pub(crate) fn without_line(self) -> Self {
        Self::of(self.diagnostic.without_line())
    }

    /// What is wrong, and where.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do next.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// What it is about.
    pub fn kind(&self) -> DiagnosticKind {
        self.diagnostic.kind()
    }

    /// Its place, its quantities and its remedies.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.message == other.message && self.help == other.help
    }
}

impl Eq for Error {}

impl serde::Serialize for Error {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        self.diagnostic.serialize(serializer)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n  help: {}", self.message, self.help)
    }
}

impl std::error::Error for Error {}
