//! Gathers the parts of a job from its inputs.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cut_list::{self, Row, Turning};
use crate::drawing::{self, Drawing, DrawingOptions};
use crate::error::Result;
use crate::geometry::Shape;
use crate::model::Part;

/// A drawing or cut list, and how many times over it is wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    path: PathBuf,
    quantity: usize,
}

impl Input {
    /// A file that ends in `.csv` is a cut list, and any other a drawing.
    pub fn new(path: impl Into<PathBuf>, quantity: usize) -> Self {
        Self { path: path.into(), quantity }
    }

    /// Reads `bracket.dxf` or `bracket.dxf:12`.
    pub(crate) fn parse(argument: &Path) -> Self {
        let split = argument.to_str().filter(|_| !argument.exists()).and_then(|text| text.rsplit_once(':'));
        split
            .and_then(|(path, quantity)| Some(Self::new(path, quantity.parse().ok()?)))
            .unwrap_or_else(|| Self::new(argument, 1))
    }
}

/// The file or row that a part came from, and what that said of it.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: String,
    pub turning: Turning,
}

/// The parts of a job, each with an id of its own.
#[derive(Debug, Default)]
pub struct Order {
    pub parts: Vec<Part>,
    /// One for each part.
    pub origins: Vec<Origin>,
    pub warnings: Vec<String>,
    ids: FxHashSet<String>,
    /// The parts of each drawing that has been read.
    drawings: FxHashMap<PathBuf, std::ops::Range<usize>>,
}

pub fn gather(inputs: &[Input], options: &DrawingOptions) -> Result<Order> {
    let mut order = Order::default();
    for Input { path, quantity } in inputs {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            order.add_drawing(path, *quantity, Turning::default(), options)?;
            continue;
        }
        for Row { line, what, quantity: each, turning } in cut_list::read(path)? {
            let (source, quantity) = (format!("{}: line {line}", path.display()), each.saturating_mul(*quantity));
            match what {
                cut_list::What::Drawing(file) => {
                    order.add_drawing(&file, quantity, turning, options).map_err(|error| error.within(&source))?
                }
                cut_list::What::Rectangle(_, _) if quantity == 0 => order.skip(&source),
                cut_list::What::Rectangle(name, shape) => order.add(&name, shape, quantity, Origin { source, turning }),
            }
        }
    }
    super::check_part_count(order.parts.iter().map(|part| part.quantity))?;
    Ok(order)
}

impl Order {
    /// One of each part of a drawing.
    pub fn of_drawing(path: &Path, drawing: Drawing) -> Self {
        let mut order = Self::default();
        order.add_shapes(path, drawing, 1, Turning::default());
        order
    }

    fn skip(&mut self, source: &str) {
        self.warnings.push(format!("{source}: left out, as its quantity is 0"));
    }

    fn add_drawing(&mut self, path: &Path, quantity: usize, turning: Turning, options: &DrawingOptions) -> Result<()> {
        if quantity == 0 {
            self.skip(&path.display().to_string());
        } else if let Some(known) = self.drawings.get(path).filter(|known| self.origins[known.start].turning == turning)
        {
            self.parts[known.clone()]
                .iter_mut()
                .for_each(|part| part.quantity = part.quantity.saturating_add(quantity));
        } else {
            self.add_shapes(path, drawing::read(path, options)?, quantity, turning);
        }
        Ok(())
    }

    fn add_shapes(&mut self, path: &Path, drawing: Drawing, quantity: usize, turning: Turning) {
        let (stem, first, several) =
            (path.file_stem().unwrap_or_default().to_string_lossy(), self.parts.len(), drawing.shapes.len() > 1);
        for (number, shape) in (1..).zip(drawing.shapes) {
            self.add(
                &if several { format!("{stem}-{number}") } else { stem.to_string() },
                shape,
                quantity,
                Origin { source: path.display().to_string(), turning: turning.clone() },
            );
        }
        self.drawings.insert(path.into(), first..self.parts.len());
        self.warnings.extend(drawing.warnings);
    }

    fn add(&mut self, name: &str, shape: Shape, quantity: usize, origin: Origin) {
        let mut id = name.to_owned();
        for copy in 2.. {
            if self.ids.insert(id.clone()) {
                break;
            }
            id = format!("{name} ({copy})");
        }
        self.parts.push(Part { id, quantity, shape });
        self.origins.push(origin);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drive_letter_is_not_a_quantity() {
        assert_eq!(Input::parse(Path::new(r"C:\parts\a.dxf")), Input::new(r"C:\parts\a.dxf", 1));
        assert_eq!(Input::parse(Path::new(r"C:\parts\a.dxf:12")), Input::new(r"C:\parts\a.dxf", 12));
    }
}
