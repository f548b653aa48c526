//! Makes the files of each sheet of a nest.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::checked::checked_program;
use super::dry_run::Check;
use super::sawing;
use super::shares::{Share, shares};
use super::sheet_files::{NamedText, SheetFiles, listed};
use crate::diagnostic::{Diagnostic, Place, text};
use crate::error::Result;
use crate::job::names;
use crate::model::{Bit, Figures, Part, Sheet, Work};
use crate::pipeline::nested::Nested;
use crate::pipeline::planning::PlannedSheet;
use crate::post::{Heading, Post};
use crate::report::{SawJob, diagram, export_layers, sheet_dxf, sheet_picture, sheet_svg};
use crate::settings::Export;
use crate::toolpath::{Cut, Skipped, bits_of};
use crate::words::count;

/// For a sheet with keep-out zones.
fn where_to_start(is_over_zone: bool) -> Diagnostic {
    if is_over_zone {
        return Diagnostic::caution(text!(
            "X0 Y0 lies in or beside a keep-out zone: start each program with the head there, but raised clear above the clamp; or choose another corner with {origin=}"
        ));
    }
    Diagnostic::caution(text!(
        "start each program with the head at X0 Y0, since the way round the keep-out zones is planned from there"
    ))
}

fn way_to_the_changer() -> Diagnostic {
    Diagnostic::caution(text!(
        "the way to a change of bits and back is the machine's own, and knows no keep-out zones"
    ))
}

fn work(sheet: &Sheet, checks: &[Check]) -> Work {
    let by_hand = sheet
        .cuts
        .iter()
        .filter(|_| checks.is_empty())
        .map(|cut| cut.edge().length());
    Work {
        cut_length: checks
            .iter()
            .map(|check| check.cut_length)
            .chain(by_hand)
            .sum(),
        pierces: checks.iter().map(|check| check.pierces).sum(),
        seconds: checks.iter().fold(0.0, |sum, check| sum + check.seconds),
    }
}

/// One sheet's results.
pub struct Posted {
    pub files: SheetFiles,
    /// As it is stored, with the names of its files.
    pub sheet: Sheet,
    /// One for each program.
    pub checks: Vec<Check>,
    /// Of them all, or of the cuts that are made by hand.
    pub work: Work,
    /// Those of the tool table that it uses.
    pub bits: Vec<Bit>,
    pub skipped: Vec<Skipped>,
    /// Whether X0 Y0 lies in or beside a keep-out zone.
    pub starts_over_zone: bool,
    /// How often the program is run, and how many parts it cuts each time.
    pub runs: usize,
    pub parts: usize,
    /// How far along x its cuts reach.
    pub length: f64,
    pub lifts: usize,
    pub comparison: Option<[Figures; 2]>,
    pub warnings: Vec<Diagnostic>,
    /// Those that are the same for every sheet.
    pub shared_warnings: Vec<Diagnostic>,
}

pub struct Poster<'a> {
    nest: &'a Nested,
    post: Option<&'a Post>,
    /// For a machine that only cuts straight.
    sawing: Option<SawJob<'a>>,
    exports: &'a [Export],
    /// Each with its place in the job.
    parts: FxHashMap<&'a str, (usize, &'a Part)>,
}

/// What a sheet's program and files are called.
struct Names {
    title: String,
    stem: String,
}

impl<'a> Poster<'a> {
    pub fn new(nest: &'a Nested, post: Option<&'a Post>, exports: &'a [Export]) -> Self {
        let is_sawn = nest.cutting.settings.process.is_straight();
        let parts = nest.cutting.parts.iter().enumerate();
        Self {
            nest,
            post,
            sawing: is_sawn.then(|| sawing::saw_job(nest)),
            exports,
            parts: parts
                .map(|(i, part)| (part.id.as_str(), (i, part)))
                .collect(),
        }
    }

    /// Writes one sheet's program, reads it back, and makes its other files.
    pub fn post(&self, planned: &PlannedSheet) -> Result<Posted> {
        let PlannedSheet {
            index,
            toolpath,
            occasion,
            ..
        } = planned;
        let done = occasion.as_ref().map(|own| own.done);
        let on_sheet = Place::of_sheet(index + 1);
        let Names { title, stem } = self.names(planned);
        // A part that is the whole sheet needs no cut.
        let post = self.post.filter(|_| !toolpath.cuts.is_empty());
        let programs = post
            .map(|post| shares(&toolpath.cuts, post, &self.nest.cutting.technique, &stem))
            .unwrap_or_default();
        // All files are made from the sheet as it will be stored, so that posting that again gives the same.
        let sheet = &Sheet {
            program: programs.last().map(|own| own.name.clone()),
            tool_programs: programs.iter().filter_map(Share::listed).collect(),
            contours: programs
                .iter()
                .filter_map(|own| own.contours(&planned.sheet))
                .collect(),
            exports: Vec::new(),
            plan: None,
            ..planned.sheet.clone()
        };
        let mut files = SheetFiles {
            programs: Vec::new(),
            picture: NamedText {
                name: format!("{stem}.svg"),
                text: self.picture(planned, &title),
            },
            dry_runs: Vec::new(),
            exports: self.drawings((index + 1, sheet), &stem),
        };
        let mut warnings = toolpath.warnings.clone();
        let mut shared_warnings = Vec::new();
        let mut checks = Vec::new();
        let mut starts_over_zone = false;
        for (post, (number, share)) in post.iter().cycle().zip((1..).zip(&programs)) {
            let title = match programs.len() {
                1 => title.clone(),
                count => format!("{title} - step {number} of {count}"),
            };
            let heading = self.heading(planned, sheet, &title);
            let written = checked_program(post, share.cuts, &heading, &share.name)
                .map_err(|error| error.within(&on_sheet))?;
            let page = Path::new(&share.name).with_extension("html");
            files.programs.push(NamedText {
                name: share.name.clone(),
                text: written.text,
            });
            files.dry_runs.push(NamedText {
                name: page.to_string_lossy().into(),
                text: written.page,
            });
            warnings.extend(written.cautions);
            shared_warnings.extend(written.post_warnings);
            checks.push(written.check);
            starts_over_zone |= written.starts_over_zone;
        }
        let bits = bits_of(&toolpath.cuts);
        if post.is_some() && !sheet.form.keep_out.is_empty() {
            shared_warnings.push(where_to_start(starts_over_zone));
            shared_warnings.extend((bits.len() > programs.len()).then(way_to_the_changer));
        }
        let lit = toolpath.cuts_for_the_job().flat_map(Cut::lit_edges);
        let reach = lit.fold(0.0, |reach: f64, edge| reach.max(edge.bounds().x1));
        let cut_already = self.nest.cutting.technique.torch_count() * done.unwrap_or(0);
        Ok(Posted {
            sheet: Sheet {
                exports: listed(&files, &planned.sheet),
                plan: planned.sheet.plan.clone(),
                ..sheet.clone()
            },
            files,
            work: work(sheet, &checks),
            checks,
            bits,
            skipped: toolpath.skipped.clone(),
            starts_over_zone,
            runs: if done.is_some() { 1 } else { sheet.repeat },
            parts: sheet.placements.len() - cut_already,
            length: reach.min(sheet.width),
            lifts: toolpath.cuts.iter().filter(|cut| cut.lifts).count(),
            comparison: toolpath.comparison,
            shared_warnings,
            warnings: warnings
                .into_iter()
                .map(|warning| warning.within(&on_sheet))
                .collect(),
        })
    }

    fn names(&self, planned: &PlannedSheet) -> Names {
        let sheet = &planned.sheet;
        let number = planned.index + 1;
        let mut title = format!("sheet {number} of {}", self.nest.layout.sheets.len());
        let naming = &self.nest.cutting.naming;
        let job = naming.job.as_deref().filter(|_| naming.names_files);
        let prefix = job.map(|name| names::plain(name) + "-").unwrap_or_default();
        let mut stem = format!("{prefix}sheet-{number:02}");
        if let Some(occasion) = &planned.occasion {
            title += &occasion.title;
            stem += &occasion.stem;
        } else if sheet.repeat > 1 {
            title += &format!(" - cut {} times", sheet.repeat);
        }
        title.extend(sheet.label.as_ref().map(|label| format!(" - on {label}")));
        Names { title, stem }
    }

    fn heading<'b>(
        &'b self,
        planned: &PlannedSheet,
        sheet: &'b Sheet,
        title: &'b str,
    ) -> Heading<'b> {
        let layout = &self.nest.layout;
        let before = &layout.sheets[..planned.index];
        let pieces_before = || {
            before
                .iter()
                .map(|sheet| sheet.placements.len())
                .sum::<usize>()
        };
        Heading {
            title,
            sheet,
            cutting: &self.nest.cutting,
            number: layout.sheets_before.saturating_add(planned.index + 1),
            restart: planned
                .occasion
                .as_ref()
                .map(|own| pieces_before() + own.done + 1),
        }
    }

    fn picture(&self, planned: &PlannedSheet, title: &str) -> String {
        let sheet = &planned.sheet;
        let parts = count(sheet.placements.len(), "part");
        let cutting = &self.nest.cutting;
        let job = cutting.naming.job_and_date();
        let job = job.map(|text| text + ", ").unwrap_or_default();
        let caption = format!(
            "{job}{title}: {}, {parts}",
            cutting.ruler().size(sheet.bounds().size())
        );
        match &self.sawing {
            Some(job) => diagram(job, planned.index, sheet, Some(&caption)),
            None => sheet_picture(
                (planned.index + 1, sheet),
                |id| self.parts[id],
                Some(&planned.toolpath),
                &caption,
            ),
        }
    }

    fn drawings(&self, (number, sheet): (usize, &Sheet), stem: &str) -> Vec<NamedText> {
        let layers = || {
            export_layers(
                (number, sheet),
                |id| self.parts[id].1,
                &self.nest.cutting.technique,
            )
        };
        let mut drawings = Vec::new();
        if self.exports.contains(&Export::Dxf) {
            drawings.push(NamedText {
                name: format!("{stem}-parts.dxf"),
                text: sheet_dxf(sheet, &layers()),
            });
        }
        if self.exports.contains(&Export::Svg) {
            drawings.push(NamedText {
                name: format!("{stem}-parts.svg"),
                text: sheet_svg(sheet, &layers()),
            });
        }
        drawings
    }
}
