//! Gathers the parts of a job from its inputs.

use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::inputs::What;
use super::{Input, PartOptions, cut_list};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::drawing::{self, DrawingOptions, JobFacts, Notes, Rule};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect, Shape};
use crate::model::{Part, Thickness};
use crate::paths;
use crate::paths::FileKind;
use crate::settings::Settings;
use crate::words::number;

/// The file or row that a part came from, and what that said of it.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Place,
    pub options: PartOptions,
    /// How many of it one copy of its drawing holds.
    copies: usize,
}

/// The parts of a job, each with an id of its own.
#[derive(Debug, Default)]
pub struct Order {
    pub parts: Vec<Part>,
    /// One for each part.
    pub origins: Vec<Origin>,
    pub warnings: Vec<Diagnostic>,
    ids: FxHashSet<String>,
    /// For each name, the number that its last namesake was given.
    namesakes: FxHashMap<String, usize>,
    /// The parts of each drawing, as it was last read.
    drawings: FxHashMap<PathBuf, Range<usize>>,
    rules_used: Vec<Rule>,
}

pub fn gather(inputs: &[Input], options: &DrawingOptions) -> Result<Order> {
    let mut order = Order::default();
    inputs
        .iter()
        .try_for_each(|input| order.add_input(input, options, false))?;
    super::check_part_count(order.parts.iter().map(|part| part.quantity))?;
    order.warn_of_idle_rules(&options.rules()[options.standing_rules..]);
    // The parts that `part-quantity` leaves out have kept their places until now, so that the others keep their names.
    let all = order.parts.into_iter().zip(order.origins);
    (order.parts, order.origins) = all.filter(|(part, _)| part.quantity > 0).unzip();
    Ok(order)
}

/// The job's options, with those that the input has for itself.
fn with_own(options: &DrawingOptions, input: &Input) -> Result<DrawingOptions> {
    let mut settings = Settings::default();
    settings.reading = options.settings.clone();
    let settings = input
        .options
        .applied_to(settings)
        .map_err(Error::failed_check)?;
    settings.check_ranges()?;
    let own = input.options.thickness;
    let thickness = own.map_or(options.job.thickness, Thickness::length);
    Ok(DrawingOptions {
        settings: settings.reading,
        job: JobFacts {
            thickness,
            ..options.job
        },
        ..options.clone()
    })
}

impl Input {
    /// If it names a drawing: where that is, unless it is missing, and how to read it.
    pub(crate) fn drawing(
        &self,
        options: &DrawingOptions,
    ) -> Option<(Option<PathBuf>, DrawingOptions)> {
        let What::File(path) = &self.what else {
            return None;
        };
        Some((
            paths::expand(path)
                .ok()
                .and_then(|found| found.into_iter().find(|path| path.exists())),
            with_own(options, self).ok()?,
        ))
    }
}

impl Order {
    /// Adds a drawing, and returns which unit it was read in.
    pub fn add_drawing(
        &mut self,
        path: &Path,
        input: &Input,
        options: &DrawingOptions,
        notes: &mut Notes,
    ) -> Result<Text> {
        let drawing = drawing::read(path, options, notes)?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = input.options.name.as_deref().unwrap_or(&stem);
        let first = self.parts.len();
        let several = drawing.parts.len() > 1;
        for (number, part) in (1..).zip(drawing.parts) {
            let name = if several {
                format!("{name}-{number}")
            } else {
                name.into()
            };
            let part = Part {
                drawn_for: notes.drawn_for,
                ..part
            };
            self.add(&name, part, input, path.display().into());
        }
        if self
            .drawings
            .insert(path.into(), first..self.parts.len())
            .is_none()
            || !input.options.reading.is_empty()
        {
            self.warnings.extend(notes.warnings(path.display()));
        }
        self.rules_used.extend(drawing.rules_used);
        Ok(drawing.units)
    }

    /// A rule that matches nothing is most likely mistyped.
    pub fn warn_of_idle_rules(&mut self, rules: &[Rule]) {
        let idle = rules
            .iter()
            .filter(|rule| !self.drawings.is_empty() && !self.rules_used.contains(rule));
        self.warnings
            .extend(idle.map(|rule| Diagnostic::no_effect(text!("no drawing has the {}", &rule))));
    }

    fn add_input(&mut self, input: &Input, options: &DrawingOptions, is_row: bool) -> Result<()> {
        let at_source = |error: Error| input.source.iter().fold(error, Error::within);
        let source = input.source.clone().unwrap_or_default();
        match &input.what {
            What::File(path) if input.quantity == 0 => self.skip(
                &input
                    .source
                    .clone()
                    .unwrap_or_else(|| path.display().into()),
            ),
            What::Rectangle(..) | What::Shape(_) if input.quantity == 0 => self.skip(&source),
            What::Shape(shape) => {
                if !input.options.reading.is_empty() {
                    let error = Error::setting(
                        "it has no drawing, but a setting for reading one",
                        "give its contours as they are to be cut",
                    );
                    return Err(at_source(error));
                }
                let name = input
                    .options
                    .name
                    .as_deref()
                    .filter(|name| !name.is_empty());
                self.add(name.unwrap_or("part"), shape.clone().into(), input, source);
            }
            &What::Rectangle(width, height) => {
                let scale = with_own(&DrawingOptions::default(), input)?.factor();
                let width = width * scale;
                let height = height * scale;
                let name = input
                    .options
                    .name
                    .clone()
                    .unwrap_or_else(|| format!("{}x{}", number(width), number(height)));
                self.add(
                    &name,
                    Shape::from(Contour::rectangle(Rect::new(0.0, 0.0, width, height))).into(),
                    input,
                    source,
                );
            }
            What::File(path) => {
                let files = paths::expand(path).map_err(at_source)?;
                let passed_over = |inner: PathBuf| {
                    Diagnostic::left_out(text!("its drawings are not read unless it is named too"))
                        .within(inner.display())
                };
                self.warnings.extend(
                    paths::folders_passed_over(path)
                        .into_iter()
                        .map(passed_over),
                );
                files
                    .iter()
                    .try_for_each(|file| self.add_file(file, input, options, is_row))
                    .map_err(at_source)?;
            }
        }
        Ok(())
    }

    fn add_file(
        &mut self,
        path: &Path,
        input: &Input,
        options: &DrawingOptions,
        is_row: bool,
    ) -> Result<()> {
        let is_list = FileKind::of(path) == Some(FileKind::List);
        if (is_list && is_row) || FileKind::of(path) == Some(FileKind::Job) {
            return Err(Error::job(
                "a list or job file cannot stand here",
                "give it to `kerfline cut` by its own name",
            )
            .within(path.display()));
        }
        if is_list {
            let rows = cut_list::read_for(&options.job, path, &mut self.warnings)?;
            return rows
                .into_iter()
                .try_for_each(|row| self.add_input(&row.within(input), options, true));
        }
        if let Some(known) = self
            .drawings
            .get(path)
            .filter(|known| self.origins[known.start].options == input.options)
        {
            for (part, origin) in self.parts[known.clone()]
                .iter_mut()
                .zip(&self.origins[known.clone()])
            {
                part.quantity = part
                    .quantity
                    .saturating_add(origin.copies.saturating_mul(input.quantity));
            }
            return Ok(());
        }
        let own = with_own(options, input)?;
        self.add_drawing(path, input, &own, &mut Notes::default())?;
        self.warn_of_idle_rules(&own.rules()[options.roles.len()..]);
        Ok(())
    }

    fn skip(&mut self, source: &Place) {
        self.warnings
            .push(Diagnostic::left_out(text!("left out, as its quantity is 0")).within(source));
    }

    fn add(&mut self, name: &str, part: Part, input: &Input, source: Place) {
        let mut id = name.to_owned();
        while !self.ids.insert(id.clone()) {
            let last = self.namesakes.entry(name.into()).or_insert(1);
            *last += 1;
            id = format!("{name} ({last})");
        }
        self.origins.push(Origin {
            source,
            options: input.options.clone(),
            copies: part.quantity,
        });
        let quantity = part.quantity.saturating_mul(input.quantity);
        self.parts.push(Part {
            id,
            quantity,
            priority: input.options.priority,
            own: input.options.technique,
            ..part
        });
    }
}
