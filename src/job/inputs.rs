//! One thing that a job asks to have cut.

use std::path::{Path, PathBuf};

use super::shapes::Figure;
use crate::diagnostic::Place;
use crate::geometry::Shape;
use crate::model::{OwnTechnique, Rotations, Thickness};

/// A drawing, cut list, folder, wildcard or shape, and how many times over it is wanted.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub(super) what: What,
    pub(super) quantity: usize,
    /// Whether the quantity was given, so that one in the drawing's name does not hold.
    pub(super) is_counted: bool,
    /// The list or job file that asks for it, and the line there.
    pub(super) source: Option<Place>,
    pub(super) options: PartOptions,
}

#[derive(Clone, Debug, PartialEq)]
pub enum What {
    File(PathBuf),
    Rectangle(f64, f64),
    /// From a caller of the library, and known to be sound.
    Shape(Shape),
    Figure(Figure),
}

/// What a row of a list, or a part of a job file, says in place of the job.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PartOptions {
    pub name: Option<String>,
    pub rotations: Option<Rotations>,
    pub mirror: Option<bool>,
    pub priority: Option<u32>,
    pub filler: Option<bool>,
    pub value: Option<f64>,
    pub material: Option<String>,
    pub thickness: Option<Thickness>,
    /// Keys and values for reading its drawing, which are known to be sound.
    pub reading: Vec<(String, String)>,
    pub technique: OwnTechnique,
}

impl Input {
    /// A file that ends in `.csv`, `.tsv`, `.txt`, `.xlsx`, `.xls` or `.ods` is a cut list, and any other a drawing. A folder
    /// or a `.zip` stands for the drawings in it, and so does a path with `*` or `?` for those that it matches.
    pub fn new(path: impl Into<PathBuf>, quantity: usize) -> Self {
        Self {
            what: What::File(path.into()),
            quantity,
            is_counted: quantity != 1,
            source: None,
            options: PartOptions::default(),
        }
    }

    /// Reads `bracket.dxf` or `bracket.dxf:12`.
    pub(crate) fn parse(argument: &Path) -> Self {
        let split = argument
            .to_str()
            .filter(|_| !argument.exists())
            .and_then(|text| text.rsplit_once(':'));
        split
            .and_then(|(path, quantity)| Some(Self::new(path, quantity.parse().ok()?)))
            .map(|input| Self {
                is_counted: true,
                ..input
            })
            .unwrap_or_else(|| Self::new(argument, 1))
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.what {
            What::File(path) => Some(path),
            _ => None,
        }
    }

    /// Its path and quantity, if it is a job file.
    pub(crate) fn as_job_file(&self) -> Option<(&Path, usize)> {
        match &self.what {
            What::File(path)
                if crate::paths::FileKind::of(path) == Some(crate::paths::FileKind::Job) =>
            {
                Some((path, self.quantity))
            }
            _ => None,
        }
    }

    /// As a row of the list `outer`, which multiplies its quantity and fills in what it leaves unsaid.
    pub(super) fn within(self, outer: &Self) -> Self {
        let own = self.options;
        let given = outer.options.clone();
        let options = PartOptions {
            name: own.name,
            rotations: own.rotations.or(given.rotations),
            mirror: own.mirror.or(given.mirror),
            priority: own.priority.or(given.priority),
            filler: own.filler.or(given.filler),
            value: own.value.or(given.value),
            material: own.material.or(given.material),
            thickness: own.thickness.or(given.thickness),
            reading: [given.reading, own.reading].concat(),
            technique: own.technique.or(given.technique),
        };
        Self {
            quantity: self.quantity.saturating_mul(outer.quantity),
            options,
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drive_letter_is_not_a_quantity() {
        assert_eq!(
            Input::parse(Path::new(r"C:\parts\a.dxf")),
            Input::new(r"C:\parts\a.dxf", 1)
        );
        assert_eq!(
            Input::parse(Path::new(r"C:\parts\a.dxf:12")),
            Input::new(r"C:\parts\a.dxf", 12)
        );
    }
}
