//! Nests, plans and programs as the library hands them out, with no file.

use std::fmt;
use std::sync::Arc;

use super::nested::Nested;
use super::nesting::Prepared;
use super::planning::{self, PlannedSheet};
use super::posting::{Check, Poster};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::model::Sheet;
use crate::nest::Budget;
use crate::post::Post;

/// The parts of one material and thickness, laid out on sheets. [`CutJob::nest`](crate::CutJob::nest) makes it.
#[derive(Clone)]
pub struct Nest {
    nested: Arc<Nested>,
    post: Option<Arc<Post>>,
    threads: usize,
    warnings: Vec<Diagnostic>,
}

/// A nest whose order of cutting, entries, leads and tabs are decided.
#[derive(Clone, Debug)]
pub struct PlannedNest {
    nest: Nest,
    sheets: Vec<PlannedSheet>,
}

/// A sheet with its pieces. Lengths are in millimetres, from its lower left corner.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NestedSheet {
    /// Along x.
    pub width: f64,
    /// Along y.
    pub height: f64,
    /// How many sheets are cut this way.
    pub repeat: usize,
    /// Once it is planned, in the order of cutting.
    pub pieces: Vec<Piece>,
}

/// One copy of a part: mirrored in x, turned anticlockwise about its own origin, then moved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// The number on its label and in its program, which it gets when its sheet is planned.
    pub number: Option<usize>,
    /// The name of its part.
    pub part: String,
    /// How far it is moved along x.
    pub x: f64,
    /// How far it is moved along y.
    pub y: f64,
    /// In degrees.
    pub rotation: f64,
    /// Whether it is flipped over.
    pub mirrored: bool,
}

/// One sheet's program, which has been read back and has no fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// The name that [`cut`](crate::cut) would give its file.
    pub name: String,
    /// What the machine is to run.
    pub text: String,
    /// The sheet with its cuts, as SVG.
    pub picture: String,
    /// What its dry run has found.
    pub check: Check,
    /// What planning and the post have to say of it.
    pub warnings: Vec<Diagnostic>,
}

impl Nest {
    /// `warnings` are those of the whole job so far.
    pub(crate) fn all(
        prepared: Prepared,
        budget: &Budget,
        mut warnings: Vec<Diagnostic>,
    ) -> Result<Vec<Self>> {
        warnings.extend(prepared.check_kerfs()?);
        let nests = prepared.nest(|_| budget.clone(), &mut warnings)?;
        let post = prepared.post.map(Arc::new);
        let nest = |nested| Self {
            nested: Arc::new(nested),
            post: post.clone(),
            threads: budget.thread_count(),
            warnings: warnings.clone(),
        };
        Ok(nests.into_iter().map(nest).collect())
    }

    /// The material and thickness, as far as the job names them.
    pub fn stock(&self) -> &str {
        &self.nested.stock
    }

    /// Each different sheet.
    pub fn sheets(&self) -> Vec<NestedSheet> {
        self.nested
            .layout
            .sheets
            .iter()
            .map(NestedSheet::of)
            .collect()
    }

    /// What was repaired, guessed or left out in the whole job.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Decides how each sheet is cut.
    ///
    /// # Errors
    /// If a part cannot be offset by half the kerf.
    pub fn plan(&self) -> Result<PlannedNest> {
        let planner = planning::planner(&self.nested.cutting, self.post.as_deref())?;
        Ok(PlannedNest {
            sheets: planning::plan(&self.nested, &planner, self.threads),
            nest: self.clone(),
        })
    }
}

impl fmt::Debug for Nest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Nest")
            .field("stock", &self.stock())
            .field("sheets", &self.sheets())
            .finish_non_exhaustive()
    }
}

impl PlannedNest {
    /// Each different sheet, with its pieces numbered and in the order of cutting.
    pub fn sheets(&self) -> Vec<NestedSheet> {
        self.sheets
            .iter()
            .map(|planned| NestedSheet::of(&planned.sheet))
            .collect()
    }

    /// A program for each sheet that needs one, or for each of its bits where those are changed by hand. There are none where the cuts are made by hand.
    ///
    /// # Errors
    /// If a program does not read back as planned, or its dry run has a fault.
    pub fn post(&self) -> Result<Vec<Program>> {
        let Nest {
            nested,
            post,
            threads,
            ..
        } = &self.nest;
        let poster = Poster::new(nested, post.as_deref(), &[]);
        let mut programs = Vec::new();
        for posted in
            planning::for_each_sheet(nested, *threads, |index| poster.post(&self.sheets[index]))
        {
            let posted = posted?;
            let warnings = [posted.warnings, posted.shared_warnings].concat();
            for (program, check) in posted.files.programs.into_iter().zip(posted.checks) {
                programs.push(Program {
                    name: program.name,
                    text: program.text,
                    picture: posted.files.picture.text.clone(),
                    check,
                    warnings: warnings.clone(),
                });
            }
        }
        Ok(programs)
    }
}

impl NestedSheet {
    fn of(sheet: &Sheet) -> Self {
        let pieces = sheet.placements.iter().map(|at| Piece {
            number: at.piece,
            part: at.part.clone(),
            x: at.x,
            y: at.y,
            rotation: at.rotation,
            mirrored: at.mirrored,
        });
        Self {
            width: sheet.width,
            height: sheet.height,
            repeat: sheet.repeat,
            pieces: pieces.collect(),
        }
    }
}
