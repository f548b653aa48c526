//! A sentence whose measures and settings are kept apart from its words.

use kurbo::{Point, Size};
use serde::{Deserialize, Serialize};

use crate::digest::Digest;

/// Makes a [`Text`] from a template, and a value for each `{}` in it. Only the template is searched for braces, so
/// users' names stay as they are.
///
/// | In the template | Stands for | On the command line |
/// |---|---|---|
/// | `{}` | The next value: whatever can be displayed, or a `Text` such as [`Text::length`] | |
/// | `{@tabs}` | A setting that is only mentioned | `--tabs` |
/// | `{tabs=}` | A remedy whose value the user must give | `--tabs` |
/// | `{units=in}`, `{split=yes}` | A remedy with its value; see also [`Text::remedy`] | `--units in`, `--split` |
/// | `{pass}` | The verb for giving a setting | `pass` |
/// | `{cli:see the help}` | Words about commands, files or syntax, which the app leaves out | `see the help` |
/// | `{app:see the page Rack}` | Words that only the app says | |
macro_rules! text {
    ($template:literal $(, $value:expr)* $(,)?) => {
        $crate::diagnostic::Text::filled($template, [$($crate::diagnostic::Text::from($value)),*])
    };
}

pub(crate) use text;

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub(super) spans: Vec<Span>,
    /// The digest of its template, if it has one. Texts from one template are alike.
    pub(super) likeness: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Span {
    Words(String),
    /// In millimetres, as are a size and a point.
    Length(f64),
    Size([f64; 2]),
    Point([f64; 2]),
    Setting(String),
    Remedy(Remedy),
    Pass,
    /// Words for the command line and the library alone.
    Cli(String),
    /// Words for the app alone.
    App(String),
}

/// A change of one setting that may mend what a diagnostic tells of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remedy {
    /// Its name, as a job's `set` takes it.
    pub setting: String,
    /// `None` if only the user can know it.
    pub value: Option<String>,
}

/// A measure in a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// In `unit`.
    pub value: f64,
    /// As in `mm`.
    pub unit: &'static str,
}

impl Text {
    /// See [`text!`].
    pub fn filled(template: &'static str, values: impl IntoIterator<Item = Self>) -> Self {
        let mut values = values.into_iter();
        let mut text = Self {
            spans: Vec::new(),
            likeness: Some(Digest::of(template)),
        };
        let mut rest = template;
        while let Some((words, after)) = rest.split_once('{') {
            let (field, after) = after.split_once('}').unwrap_or((after, ""));
            text.push(Span::Words(words.into()));
            if field.is_empty() {
                debug_assert!(
                    values.size_hint().1 != Some(0),
                    "too few values for {template:?}"
                );
                text.append(values.next().unwrap_or_default());
            } else {
                text.push(Span::of_field(field));
            }
            rest = after;
        }
        debug_assert!(values.next().is_none(), "too many values for {template:?}");
        text.push(Span::Words(rest.into()));
        text
    }

    /// "1.5 mm".
    pub fn length(millimetres: f64) -> Self {
        Span::Length(millimetres).into()
    }

    /// "120 x 30.5 mm".
    pub fn size(size: Size) -> Self {
        Span::Size([size.width, size.height]).into()
    }

    /// "(118.20, 40.00)".
    pub fn point(point: Point) -> Self {
        Span::Point([point.x, point.y]).into()
    }

    /// "at (1.00, 2.00)", or the first few of many points and how many more there are.
    pub fn at(points: &[Point]) -> Self {
        const LISTED: usize = 3;
        let listed = Self::joined(
            points.iter().take(LISTED).map(|&point| Self::point(point)),
            ", ",
        );
        match points.len().saturating_sub(LISTED) {
            0 => text!("at {}", listed),
            more => text!("at {} and {} more", listed, more),
        }
    }

    /// A setting that is only mentioned.
    pub fn setting(name: &str) -> Self {
        Span::Setting(name.into()).into()
    }

    /// As `{cli:...}` in a template, for words that are not known beforehand.
    pub fn for_cli(words: String) -> Self {
        Span::Cli(words).into()
    }

    /// A setting with a length. That names its unit, since a bare number may be read in inches.
    pub fn remedy_of_length(setting: &str, millimetres: f64) -> Self {
        Self::remedy(setting, format!("{}mm", crate::words::number(millimetres)))
    }

    /// A setting with a value that it takes as it is.
    pub fn remedy(setting: &str, value: impl ToString) -> Self {
        Span::Remedy(Remedy {
            setting: setting.into(),
            value: Some(value.to_string()),
        })
        .into()
    }

    pub fn joined(texts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut all = Self::default();
        for (i, text) in texts.into_iter().enumerate() {
            if i > 0 {
                all.push(Span::Words(separator.into()));
            }
            all.append(text);
        }
        all
    }

    /// Makes it like only those with the same `subject`, for a template that says very different things.
    pub fn about(self, subject: &str) -> Self {
        Self {
            likeness: Some(Digest::of(subject)),
            ..self
        }
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub(super) fn append(&mut self, more: Self) {
        more.spans.into_iter().for_each(|span| self.push(span));
    }

    /// Keeps words together, so that equal sentences have equal spans.
    pub(super) fn push(&mut self, span: Span) {
        match (self.spans.last_mut(), span) {
            (_, Span::Words(words)) if words.is_empty() => {}
            (Some(Span::Words(last)), Span::Words(words)) => last.push_str(&words),
            (_, span) => self.spans.push(span),
        }
    }

    pub(super) fn quantities(&self) -> Vec<Quantity> {
        let lengths = self.spans.iter().flat_map(|span| match span {
            Span::Length(length) => std::slice::from_ref(length),
            Span::Size(sides) => sides,
            _ => &[],
        });
        lengths
            .map(|&value| Quantity { value, unit: "mm" })
            .collect()
    }

    pub(super) fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        self.spans.iter().filter_map(|span| match span {
            Span::Point(point) => Some(*point),
            _ => None,
        })
    }

    pub(super) fn remedies(&self) -> Vec<Remedy> {
        let remedies = self.spans.iter().filter_map(|span| match span {
            Span::Remedy(remedy) => Some(remedy.clone()),
            _ => None,
        });
        remedies.collect()
    }
}

impl Span {
    /// From what stands between a template's braces.
    fn of_field(field: &str) -> Self {
        if let Some(words) = field.strip_prefix("cli:") {
            Self::Cli(words.into())
        } else if let Some(words) = field.strip_prefix("app:") {
            Self::App(words.into())
        } else if let Some((setting, value)) = field.split_once('=') {
            let value = (!value.is_empty()).then(|| value.into());
            Self::Remedy(Remedy {
                setting: setting.into(),
                value,
            })
        } else if let Some(setting) = field.strip_prefix('@') {
            Self::Setting(setting.into())
        } else {
            debug_assert_eq!(field, "pass", "a template has no named values");
            Self::Pass
        }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.spans == other.spans
    }
}

impl From<Span> for Text {
    fn from(span: Span) -> Self {
        let mut text = Self::default();
        text.push(span);
        text
    }
}

/// Plain words. `Text` has no `Display` of its own, so that it cannot lose its spans in a `format!`.
impl<T: std::fmt::Display> From<T> for Text {
    fn from(words: T) -> Self {
        Span::Words(words.to_string()).into()
    }
}
