//! Gathers the parts of a job from its inputs.

use std::ops::Range;
use std::path::{Path, PathBuf};

use kurbo::Size;
use rustc_hash::{FxHashMap, FxHashSet};

use super::archive::Archive;
use super::cut_list::{ListOptions, Listed};
use super::inputs::What;
use super::shapes::Figure;
use super::{Input, PartOptions, cut_list};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::drawing::{self, DrawingOptions, JobFacts, Notes, Rule};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Shape};
use crate::model::{Part, Rotations, Thickness};
use crate::paths;
use crate::paths::FileKind;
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

/// How a job's inputs are read.
#[derive(Clone, Copy)]
struct Reading<'a> {
    drawings: &'a DrawingOptions,
    lists: &'a Lists,
    /// Whether the input is a row of a list or a ZIP.
    is_row: bool,
}

/// With the usual settings for lists.
pub fn gather(inputs: &[Input], options: &DrawingOptions) -> Result<Order> {
    gather_with(inputs, options, &Lists::default())
}

/// An error holds the faults of all the inputs.
pub fn gather_with(inputs: &[Input], options: &DrawingOptions, lists: &Lists) -> Result<Order> {
    let mut order = Order::default();
    let reading = Reading {
        drawings: options,
        lists,
        is_row: false,
    };
    paths::with_listings_kept(|| {
        for input in inputs {
            order.add_input(input, reading);
            order.inputs_read += 1;
        }
    });
    order.check_faults()?;
    if !inputs.is_empty() {
        super::check_part_count(order.parts.iter().map(|part| part.quantity))?;
    }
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

    /// Refuses the order if it has faults, and offers to go on without them where that would leave something to cut.
    fn check_faults(&mut self) -> Result<()> {
        if self.parts.is_empty() && self.faults.is_empty() {
            return Error::unless_none(std::mem::take(&mut self.skipped));
        }
        let could_skip = self.skippable == self.faults.len() && !self.parts.is_empty();
        let Err(error) = Error::unless_none(std::mem::take(&mut self.faults)) else {
            return Ok(());
        };
        let remedies = error.diagnostic().remedies();
        if could_skip && remedies.iter().all(|own| own.setting != "skip-bad") {
            return Err(error.advising(text!("or {pass} {skip-bad=yes} to cut the other parts")));
        }
        Err(error)
    }

    fn add_input(&mut self, input: &Input, reading: Reading) {
        let source = input.source.clone().unwrap_or_default();
        let first_fault = self.faults.len();
        match &input.what {
            What::File(path) if input.quantity == 0 => {
                self.skip(
                    &input
                        .source
                        .clone()
                        .unwrap_or_else(|| path.display().into()),
                );
            }
            _ if input.quantity == 0 => self.skip(&source),
            What::File(path) => self.add_path(path, input, reading),
            What::Figure(figure) => {
                let added = self.add_figure(figure, input, reading.drawings);
                self.note_outcome(added, input, reading);
            }
            What::Shape(shape) => {
                let added = self.add_contours(shape, input);
                self.faults.extend(added.err());
            }
            &What::Rectangle(width, height) => {
                let added = self.add_rectangle(Size::new(width, height), input, reading.lists);
                self.faults.extend(added.err());
            }
        }
        let own = self.faults.split_off(first_fault);
        self.faults
            .extend(own.into_iter().map(|fault| fault.within(&source)));
    }

    /// Of reading one drawing or shape.
    fn note_outcome(&mut self, outcome: Result<()>, input: &Input, reading: Reading) {
        let Err(error) = outcome else {
            return;
        };
        let own = with_own(reading.drawings, input);
        if own.as_ref().is_ok_and(|own| own.skip_bad) {
            let source = input.source.clone().unwrap_or_default();
            let faults = error.faults().map(|fault| fault.clone().within(&source));
            self.warnings.extend(faults.map(Diagnostic::skipped));
            self.skipped.push(error.within(source));
        } else {
            self.skippable += usize::from(own.is_ok());
            self.faults.push(error);
        }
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

    /// A file, a folder or a wildcard.
    fn add_path(&mut self, path: &Path, input: &Input, reading: Reading) {
        let files = match paths::expand(path) {
            Ok(files) => files,
            Err(error) => return self.faults.push(error),
        };
        self.warnings.extend(paths::passed_over(path));
        // The quantity of a folder or a wildcard is one of sets.
        let is_set =
            path.is_dir() || (!path.exists() && path.to_string_lossy().contains(['*', '?']));
        let input = &Input {
            is_counted: input.is_counted && !is_set,
            ..input.clone()
        };
        for file in &files {
            if FileKind::has_rows(file) || FileKind::of(file) == Some(FileKind::Job) {
                let added = self.add_rows_of(file, input, reading);
                self.faults.extend(added.err());
            } else {
                let added = self.add_file(file, input, reading);
                self.note_outcome(added, input, reading);
            }
        }
    }

    /// A list, a workbook or a ZIP.
    fn add_rows_of(&mut self, path: &Path, input: &Input, reading: Reading) -> Result<()> {
        if reading.is_row || !FileKind::has_rows(path) {
            return Err(Error::job(
                "a list or job file cannot stand here",
                text!("{cli:give it to `kerfline cut` by its own name}{app:drop it on the job by itself}"),
            )
            .within(path.display()));
        }
        let options = ListOptions {
            job: reading.drawings.job,
            lists: reading.lists,
            drawn: None,
        };
        if FileKind::of(path) != Some(FileKind::Archive) {
            let listed = cut_list::read(path, options, &mut self.warnings)?;
            self.add_rows(listed, input, reading);
            return Ok(());
        }
        let archive = Archive::open(path)?;
        let listed = archive.rows(options, &mut self.warnings)?;
        self.add_rows(listed, input, reading);
        self.show_within(&archive);
        Ok(())
    }

    fn add_rows(&mut self, listed: Listed, outer: &Input, reading: Reading) {
        self.faults.extend(listed.faults);
        let reading = Reading {
            is_row: true,
            ..reading
        };
        for row in listed.inputs {
            self.add_input(&row.within(outer), reading);
        }
    }

    /// Names the ZIP wherever its scratch folder is named.
    fn show_within(&mut self, archive: &Archive) {
        for warning in &mut self.warnings {
            *warning = archive.shown(warning.clone());
        }
        for error in self.faults.iter_mut().chain(&mut self.skipped) {
            *error = error.clone().with_each(|fault| archive.shown(fault));
        }
        for origin in &mut self.origins {
            origin.source = archive.shown_place(std::mem::take(&mut origin.source));
        }
    }

    fn add_file(&mut self, path: &Path, input: &Input, reading: Reading) -> Result<()> {
        let options = reading.drawings;
        let patterns = &reading.lists.name_patterns;
        let input = &input.with_name_of(path, patterns, &options.job, &mut self.warnings)?;
        if input.quantity == 0 {
            self.skip(&path.display().into());
            return Ok(());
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
