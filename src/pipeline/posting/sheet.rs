//! Makes the files of each sheet of a nest.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::checked::checked_program;
use super::dry_run::Check;
use super::sawing;
use crate::diagnostic::{Diagnostic, Place, text};
use crate::error::Result;
use crate::job::names;
use crate::model::{Figures, Part, Sheet};
use crate::pipeline::nested::Nested;
use crate::pipeline::planning::PlannedSheet;
use crate::post::{Heading, Post};
use crate::report::{SawJob, diagram, sheet_dxf, sheet_picture, sheet_svg};
use crate::settings::Export;
use crate::toolpath::Cut;
use crate::words::count;

fn start_at_the_origin() -> Diagnostic {
    Diagnostic::caution(text!(
        "start each program with the head at X0 Y0, since the way round the keep-out zones is planned from there"
    ))
}

/// A result that is not yet saved.
#[derive(Clone)]
pub struct NamedText {
    pub name: String,
    pub text: String,
}

pub struct SheetFiles {
    /// `None` where the cuts are made by hand, or the part is the whole sheet.
    pub program: Option<NamedText>,
    pub picture: NamedText,
    /// The page that plays the program.
    pub dry_run: Option<NamedText>,
    pub exports: Vec<NamedText>,
}

/// One sheet's results.
pub struct Posted {
    pub files: SheetFiles,
    /// As it is stored, with the names of its files.
    pub sheet: Sheet,
    pub check: Check,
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

impl NamedText {
    pub fn in_folder(&self, folder: &Path) -> (PathBuf, String) {
        (folder.join(&self.name), self.text.clone())
    }
}

impl SheetFiles {
    pub fn all(&self) -> impl Iterator<Item = &NamedText> {
        self.program
            .iter()
            .chain([&self.picture])
            .chain(&self.dry_run)
            .chain(&self.exports)
    }
}

/// Whether a file of this name is a drawing of a sheet's parts.
pub fn is_export(name: &str) -> bool {
    name.ends_with("-parts.dxf") || name.ends_with("-parts.svg")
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
            done,
            ..
        } = planned;
        let on_sheet = Place::of_sheet(index + 1);
        let Names { title, stem } = self.names(planned);
        // A part that is the whole sheet needs no cut.
        let post = self.post.filter(|_| !toolpath.cuts.is_empty());
        let name = post.map(|post| format!("{stem}.{}", post.description.extension));
        // All files are made from the sheet as it will be stored, so that posting that again gives the same.
        let sheet = &Sheet {
            program: name.clone(),
            exports: Vec::new(),
            plan: None,
            ..planned.sheet.clone()
        };
        let mut files = SheetFiles {
            program: None,
            picture: NamedText {
                name: format!("{stem}.svg"),
                text: self.picture(planned, &title),
            },
            dry_run: None,
            exports: self.drawings(sheet, &stem),
        };
        let mut warnings = toolpath.warnings.clone();
        let mut shared_warnings = Vec::new();
        let mut check = Check {
            cut_length: sheet.cuts.iter().map(|cut| cut.edge().length()).sum(),
            ..Check::default()
        };
        if let Some((post, name)) = post.zip(name) {
            let heading = self.heading(planned, sheet, &title);
            let written = checked_program(post, &toolpath.cuts, &heading, &name)
                .map_err(|error| error.within(&on_sheet))?;
            files.program = Some(NamedText {
                name,
                text: written.text,
            });
            files.dry_run = Some(NamedText {
                name: format!("{stem}.html"),
                text: written.page,
            });
            warnings.extend(written.cautions);
            shared_warnings = written.post_warnings;
            if !sheet.form.keep_out.is_empty() {
                shared_warnings.push(start_at_the_origin());
            }
            check = written.check;
        }
        let lit = toolpath.cuts.iter().flat_map(Cut::lit_edges);
        let reach = lit.fold(0.0, |reach: f64, edge| reach.max(edge.bounds().x1));
        let cut_already = self.nest.cutting.technique.torch_count() * done.unwrap_or(0);
        Ok(Posted {
            sheet: Sheet {
                exports: listed(&files, &planned.sheet),
                plan: planned.sheet.plan.clone(),
                ..sheet.clone()
            },
            files,
            check,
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
        if let Some(first) = planned.done.map(|done| sheet.piece_number(done)) {
            title += &format!(" - from part {first}");
            stem += &format!("-from-{first}");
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
            restart: planned.done.map(|done| pieces_before() + done + 1),
        }
    }

    fn picture(&self, planned: &PlannedSheet, title: &str) -> String {
        let sheet = &planned.sheet;
        let parts = count(sheet.placements.len(), "part");
        let cutting = &self.nest.cutting;
        let job = cutting
            .naming
            .job
            .as_ref()
            .filter(|_| cutting.naming.names_files);
        let job = job.map(|name| format!("{name}, ")).unwrap_or_default();
        let caption = format!(
            "{job}{title}: {}, {parts}",
            cutting.ruler().size(sheet.bounds().size())
        );
        match &self.sawing {
            Some(job) => diagram(job, planned.index, Some(&caption)),
            None => sheet_picture(
                sheet,
                |id| self.parts[id],
                Some(&planned.toolpath),
                &caption,
            ),
        }
    }

    fn drawings(&self, sheet: &Sheet, stem: &str) -> Vec<NamedText> {
        let mut drawings = Vec::new();
        if self.exports.contains(&Export::Dxf) {
            drawings.push(NamedText {
                name: format!("{stem}-parts.dxf"),
                text: sheet_dxf(sheet, |id| self.parts[id].1),
            });
        }
        if self.exports.contains(&Export::Svg) {
            drawings.push(NamedText {
                name: format!("{stem}-parts.svg"),
                text: sheet_svg(sheet, |id| self.parts[id].1),
            });
        }
        drawings
    }
}

/// The names that a layout lists beside a sheet's program, with the drawings that stay from an `earlier` posting. A
/// program's picture goes without saying.
fn listed(files: &SheetFiles, earlier: &Sheet) -> Vec<String> {
    let beside = files.dry_run.as_ref().unwrap_or(&files.picture);
    let mut names: Vec<_> = [beside]
        .into_iter()
        .chain(&files.exports)
        .map(|file| file.name.clone())
        .collect();
    for name in &earlier.exports {
        if !names.contains(name) {
            names.push(name.clone());
        }
    }
    names
}
