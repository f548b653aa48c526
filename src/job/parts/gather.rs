//! Goes through a job's inputs, and the folders, lists and ZIPs among them, and collects their faults.

use std::path::Path;

use kurbo::Size;

use super::{Order, with_own};
use crate::diagnostic::{Diagnostic, Place, text};
use crate::drawing::{DrawingOptions, Notes};
use crate::error::{Error, Result};
use crate::job::archive::Archive;
use crate::job::cut_list::{self, ListOptions, Listed};
use crate::job::inputs::What;
use crate::job::{Input, check_part_count};
use crate::paths::{self, FileKind};
use crate::settings::Lists;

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
        check_part_count(order.parts.iter().map(|part| part.quantity))?;
    }
    order.warn_of_idle_rules(&options.rules()[options.standing_rules..]);
    // The parts that `part-quantity` leaves out have kept their places until now, so that the others keep their names.
    let all = order.parts.into_iter().zip(order.origins);
    (order.parts, order.origins) = all.filter(|(part, _)| part.quantity > 0).unzip();
    Ok(order)
}

impl Order {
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
}
