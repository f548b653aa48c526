//! The parts of a job, each made from a drawing, a shape or two sides, and given an id of its own.

mod gather;

pub use gather::{gather, gather_with};

use std::ops::Range;
use std::path::{Path, PathBuf};

use kurbo::Size;
use rustc_hash::{FxHashMap, FxHashSet};

use super::inputs::What;
use super::shapes::Figure;
use super::{Input, PartOptions};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::drawing::{self, DrawingOptions, JobFacts, Notes, Rule};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Shape};
use crate::model::{Part, Rotations, Thickness};
use crate::paths;
use crate::settings::{Lists, Settings};
use crate::words::number;

/// The file or row that a part came from, and what that said of it.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Place,
    pub options: PartOptions,
    /// Its part's id, without the number that tells it from a namesake.
    pub name: String,
    /// How many of it one copy of its drawing holds.
    copies: usize,
    /// Which of the job's inputs it is from.
    pub input: usize,
}

impl Origin {
    /// Of a part that no file of the job asks for.
    pub fn elsewhere(source: Place, name: &str, options: PartOptions) -> Self {
        Self {
            source,
            options,
            name: name.into(),
            copies: 1,
            input: 0,
        }
    }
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
    inputs_read: usize,
    faults: Vec<Error>,
    /// How many of the faults are those of one drawing or shape, which could be left out.
    skippable: usize,
    /// The faults of those that are left out.
    skipped: Vec<Error>,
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
        let drawn_for = notes.drawn_for;
        let parts = drawing
            .parts
            .into_iter()
            .map(|part| Part { drawn_for, ..part });
        self.add_numbered(name, parts.collect(), input, &path.display().into());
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

    fn add_contours(&mut self, shape: &Shape, input: &Input) -> Result<()> {
        if !input.options.reading.is_empty() {
            return Err(Error::setting(
                "it has no drawing, but a setting for reading one",
                "give its contours as they are to be cut",
            ));
        }
        let name = input
            .options
            .name
            .as_deref()
            .filter(|name| !name.is_empty());
        let source = input.source.clone().unwrap_or_default();
        self.add(name.unwrap_or("part"), shape.clone().into(), input, source);
        Ok(())
    }

    fn add_rectangle(&mut self, size: Size, input: &Input, lists: &Lists) -> Result<()> {
        let size = size * with_own(&DrawingOptions::default(), input)?.factor();
        let usual = || format!("{}x{}", number(size.width), number(size.height));
        let name = input.options.name.clone().unwrap_or_else(usual);
        let source = input.source.clone().unwrap_or_default();
        let (cut, bands) = input.options.banding.applied_to(size, lists)?;
        let part = Part {
            bands,
            ..Shape::from(Contour::rectangle(cut.to_rect())).into()
        };
        self.add(&name, part, input, source);
        Ok(())
    }

    fn add_figure(
        &mut self,
        figure: &Figure,
        input: &Input,
        options: &DrawingOptions,
    ) -> Result<()> {
        if with_own(&DrawingOptions::default(), input)?.factor() != 1.0 {
            return Err(Error::job(
                "a shape takes no scale",
                "give its sizes as they are to be cut",
            ));
        }
        let name = input
            .options
            .name
            .clone()
            .unwrap_or_else(|| figure.usual_name());
        let source = input.source.clone().unwrap_or_default();
        let mut notes = Notes::default();
        let parts = figure.parts(&with_own(options, input)?, &mut notes)?;
        let told = notes.list.into_iter().map(|note| note.within(&source));
        self.warnings.extend(told);
        self.add_numbered(&name, parts, input, &source);
        Ok(())
    }

    /// Each has a number after the name, if there are several.
    fn add_numbered(&mut self, name: &str, parts: Vec<Part>, input: &Input, source: &Place) {
        let are_several = parts.len() > 1;
        for (number, part) in (1..).zip(parts) {
            let name = if are_several {
                format!("{name}-{number}")
            } else {
                name.into()
            };
            self.add(&name, part, input, source.clone());
        }
    }

    fn add(&mut self, name: &str, part: Part, input: &Input, source: Place) {
        if input.options.banding.has_bands() && part.bands.is_empty() {
            let told = text!(
                "only plain rectangles take edge bands, so it is cut at its full size, and its bands are not listed"
            );
            self.warnings
                .push(Diagnostic::caution(told).within(&source));
        }
        let mut id = name.to_owned();
        while !self.ids.insert(id.clone()) {
            let last = self.namesakes.entry(name.into()).or_insert(1);
            *last += 1;
            id = format!("{name} ({last})");
        }
        self.origins.push(Origin {
            source,
            options: input.options.clone(),
            name: name.into(),
            copies: part.quantity,
            input: self.inputs_read,
        });
        let quantity = part.quantity.saturating_mul(input.quantity);
        self.parts.push(Part {
            id,
            quantity,
            priority: input.options.priority,
            own: input.options.technique,
            grain: input.options.rotations.as_ref().and_then(Rotations::grain),
            ..part
        });
    }
}
