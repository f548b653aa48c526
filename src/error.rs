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
    /// The faults that were found besides this one.
    others: Vec<Diagnostic>,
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
            others: Vec::new(),
        }
    }

    /// Refuses with all of `errors` at once, if there are any. The first gives the message and the help.
    pub(crate) fn unless_none(errors: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut errors = errors.into_iter();
        errors.next().map_or(Ok(()), |first| Err(first.and(errors)))
    }

    /// Every value, or else every fault.
    pub(crate) fn all_or_faults<T>(results: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
        let mut values = Vec::new();
        let errors = results.filter_map(|result| result.map(|value| values.push(value)).err());
        Self::unless_none(errors).map(|()| values)
    }

    /// With the faults of `more` after its own.
    pub(crate) fn and(mut self, more: impl IntoIterator<Item = Self>) -> Self {
        self.others
            .extend(more.into_iter().flat_map(Self::into_faults));
        self
    }

    fn into_faults(self) -> impl Iterator<Item = Diagnostic> {
        std::iter::once(*self.diagnostic).chain(self.others)
    }

    /// With the same change to each of its faults.
    pub(crate) fn with_each(self, change: impl Fn(Diagnostic) -> Diagnostic) -> Self {
        Self {
            others: self.others.into_iter().map(&change).collect(),
            ..Self::of(change(*self.diagnostic))
        }
    }

    fn with_first(self, change: impl FnOnce(Diagnostic) -> Diagnostic) -> Self {
        Self {
            others: self.others,
            ..Self::of(change(*self.diagnostic))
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
        let place = place.into();
        self.with_each(|fault| fault.within(&place))
    }

    /// Adds the points that are at fault.
    pub(crate) fn at(self, points: impl IntoIterator<Item = kurbo::Point>) -> Self {
        self.with_first(|fault| fault.at(points))
    }

    /// With further advice after its help.
    pub(crate) fn advising(self, advice: Text) -> Self {
        self.with_first(|fault| fault.advising(advice))
    }

    /// For a text that the user has not seen.
    pub(crate) fn without_line(self) -> Self {
        self.with_each(Diagnostic::without_line)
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

    /// Every fault that was found, as of several drawings or rows. The first is [`diagnostic`](Self::diagnostic).
    pub fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        std::iter::once(&*self.diagnostic).chain(&self.others)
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
        #[derive(serde::Serialize)]
        struct Faults<'a> {
            #[serde(flatten)]
            first: &'a Diagnostic,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            others: &'a [Diagnostic],
        }
        let faults = Faults {
            first: &self.diagnostic,
            others: &self.others,
        };
        faults.serialize(serializer)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n  help: {}", self.message, self.help)?;
        self.others
            .iter()
            .try_for_each(|other| write!(f, "\n{other}"))
    }
}

impl std::error::Error for Error {}
