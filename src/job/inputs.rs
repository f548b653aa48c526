//! One thing that a job asks to have cut.

use std::path::{Path, PathBuf};

use super::banding::Banding;
use super::shapes::Figure;
use crate::diagnostic::Place;
use crate::geometry::Shape;
use crate::model::{Date, OwnTechnique, Rotations, Thickness};
use crate::settings::Settings;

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
    pub whose: Whose,
    /// Keys and values for reading its drawing, which are known to be sound.
    pub reading: Vec<(String, String)>,
    pub technique: OwnTechnique,
    pub banding: Banding,
}

/// What is said of the order that a part belongs to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Whose {
    pub customer: Option<String>,
    pub number: Option<String>,
    pub due: Option<Date>,
}

impl Whose {
    /// As the job has it.
    pub fn of(settings: &Settings) -> Self {
        let orders = &settings.orders;
        Self {
            customer: orders.customer.clone(),
            number: orders.number.clone(),
            due: orders.due,
        }
    }

    pub fn or(self, given: Self) -> Self {
        Self {
            customer: self.customer.or(given.customer),
            number: self.number.or(given.number),
            due: self.due.or(given.due),
        }
    }
}

impl PartOptions {
    /// With what is `given` for all that it leaves unsaid, but for its name.
    pub(super) fn or(self, given: Self) -> Self {
        Self {
            name: self.name,
            rotations: self.rotations.or(given.rotations),
            mirror: self.mirror.or(given.mirror),
            priority: self.priority.or(given.priority),
            filler: self.filler.or(given.filler),
            value: self.value.or(given.value),
            material: self.material.or(given.material),
            thickness: self.thickness.or(given.thickness),
            whose: self.whose.or(given.whose),
            reading: [given.reading, self.reading].concat(),
            technique: self.technique.or(given.technique),
            banding: self.banding.or(given.banding),
        }
    }
}

impl Input {
    /// Its own order, or else the job's.
    pub(crate) fn whose(&self, settings: &Settings) -> Whose {
        self.options.whose.clone().or(Whose::of(settings))
    }

    /// The name that it was given, and that of its drawing.
    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        let file = match &self.what {
            What::File(path) => path.file_name(),
            _ => None,
        };
        let file = file.map(|name| name.to_string_lossy().into());
        self.options.name.clone().into_iter().chain(file)
    }

    /// Its own material and thickness, as far as it has any. `None` if none of it is wanted.
    pub(crate) fn wanted_stock(&self) -> Option<(Option<&str>, Option<Thickness>)> {
        let own = &self.options;
        (self.quantity > 0).then_some((own.material.as_deref(), own.thickness))
    }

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
        let options = self.options.or(outer.options.clone());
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
