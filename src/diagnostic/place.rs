//! Where a diagnostic is.

use std::fmt;
use std::path::{self, Path};

use kurbo::Point;
use serde::{Deserialize, Serialize};

/// A drawing can have the same fault in thousands of places, and nobody looks at more than these.
const MOST_POINTS: usize = 300;

/// A file, a line of it, a sheet, a part, and points there: as many of them as apply.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// The outermost first, as a list, its line, and the drawing that this names.
    within: Vec<Holder>,
    points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Holder {
    File(String),
    Line(usize),
    Sheet(usize),
    Part(String),
    Other(String),
}

impl Place {
    fn of(holder: Holder) -> Self {
        Self {
            within: vec![holder],
            points: Vec::new(),
        }
    }

    pub(crate) fn of_line(number: usize) -> Self {
        Self::of(Holder::Line(number))
    }

    pub(crate) fn of_file_line(file: &Path, line: usize) -> Self {
        Self::from(file.display()).holding(Self::of_line(line))
    }

    pub(crate) fn of_sheet(number: usize) -> Self {
        Self::of(Holder::Sheet(number))
    }

    pub(crate) fn of_part(id: &str) -> Self {
        Self::of(Holder::Part(id.into()))
    }

    pub(crate) fn holding(mut self, inner: Self) -> Self {
        self.within.extend(inner.within);
        self.points.extend(inner.points);
        self
    }

    pub(super) fn add_points(&mut self, points: impl IntoIterator<Item = Point>) {
        let room = MOST_POINTS.saturating_sub(self.points.len());
        self.points.extend(
            points
                .into_iter()
                .take(room)
                .map(|point| [point.x, point.y]),
        );
    }

    pub(super) fn without_line(mut self) -> Self {
        if let Some(Holder::Line(_)) = self.within.first() {
            self.within.remove(0);
        }
        self
    }

    /// With its files in the folder `to`, if they are in `from`.
    pub(crate) fn moved(mut self, from: &Path, to: &Path) -> Self {
        for holder in &mut self.within {
            if let Holder::File(file) = holder
                && let Ok(inner) = Path::new(file).strip_prefix(from)
            {
                *file = to.join(inner).display().to_string();
            }
        }
        self
    }

    pub(super) fn is_unnamed(&self) -> bool {
        self.within.is_empty()
    }

    /// The file. Where a list names a drawing, it is the drawing.
    pub fn file(&self) -> Option<&Path> {
        self.within.iter().rev().find_map(|holder| match holder {
            Holder::File(path) => Some(Path::new(path)),
            _ => None,
        })
    }

    /// The line of that file, from 1.
    pub fn line(&self) -> Option<usize> {
        let mut of_file = self
            .within
            .iter()
            .rev()
            .take_while(|holder| !matches!(holder, Holder::File(_)));
        of_file.find_map(|holder| match holder {
            Holder::Line(number) => Some(*number),
            _ => None,
        })
    }

    /// The number of the sheet in its nest, from 1.
    pub fn sheet(&self) -> Option<usize> {
        self.within.iter().find_map(|holder| match holder {
            Holder::Sheet(number) => Some(*number),
            _ => None,
        })
    }

    /// The id of the part.
    pub fn part(&self) -> Option<&str> {
        self.within.iter().find_map(|holder| match holder {
            Holder::Part(id) => Some(id.as_str()),
            _ => None,
        })
    }

    /// The x and y of up to 300 points, in millimetres: on the sheet if it has one, and else as drawn.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points
    }
}

impl From<path::Display<'_>> for Place {
    fn from(file: path::Display) -> Self {
        Self::of(Holder::File(file.to_string()))
    }
}

/// For what is no file, line, sheet or part.
impl From<&str> for Place {
    fn from(name: &str) -> Self {
        Self::of(Holder::Other(name.into()))
    }
}

impl From<String> for Place {
    fn from(name: String) -> Self {
        Self::of(Holder::Other(name))
    }
}

impl From<&Place> for Place {
    fn from(place: &Place) -> Self {
        place.clone()
    }
}

/// As in "job.csv: line 3: bracket.dxf".
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, holder) in self.within.iter().enumerate() {
            if i > 0 {
                f.write_str(": ")?;
            }
            match holder {
                Holder::File(name) | Holder::Part(name) | Holder::Other(name) => {
                    f.write_str(name)?
                }
                Holder::Line(number) => write!(f, "line {number}")?,
                Holder::Sheet(number) => write!(f, "sheet {number}")?,
            }
        }
        Ok(())
    }
}
