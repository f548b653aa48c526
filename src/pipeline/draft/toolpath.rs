//! The operator's changes to how one sheet of a draft is cut.

use serde::{Deserialize, Serialize};

use super::nest::{DraftNest, changed};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Place};
use crate::error::{Error, Result};
use crate::model::{HandEdits, HandTab, Layout, Placement, Sheet};
use crate::pipeline::kept_edits::{Turns, hand_on};
use crate::pipeline::nested::kept_order;
use crate::pipeline::planning::planner_of_sheet;
use crate::pipeline::rules::ranges;
use crate::post::Post;
use crate::settings::SavedLayout;
use crate::toolpath::{PathEdit, PathId, PathPreview, Planner, Preview, bar_to_editing};

/// One change. A piece is given by its place among the sheet's placements.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ToolpathEdit {
    Path {
        piece: usize,
        path: PathId,
        edit: PathEdit,
    },
    /// Every piece of the sheet once, or `None` to leave the order to planning.
    Order(Option<Vec<usize>>),
    /// Takes back all that was done to a piece's contours.
    Reset(usize),
    /// Does the same to the contours of every piece of its part, on all the nest's sheets.
    CopyToAll(usize),
}

/// How a sheet will be cut.
#[derive(Serialize)]
pub struct SheetToolpath {
    /// With its edits.
    sheet: Sheet,
    /// Why it cannot be edited. It then has no preview.
    bar: Option<&'static str>,
    pub(super) preview: Option<Preview>,
    /// How the last edit was changed, to make it safe.
    corrections: Vec<Diagnostic>,
}

/// One sheet with what it takes to plan it.
struct Bench<'a> {
    planner: Planner<'a>,
    /// Among the nest's sheets that have pieces, counted from 1.
    number: usize,
    /// On all those sheets.
    rivals: usize,
    sheet: Sheet,
    /// The nest as its programs were last made.
    posted: Option<&'a SavedLayout>,
}

impl DraftNest {
    /// Plans one sheet as posting will, after an edit if there is one. An edit that is not safe is kept as it was corrected.
    ///
    /// `posted` is the nest as its programs were last made.
    pub fn toolpath(
        &mut self,
        index: usize,
        edit: Option<&ToolpathEdit>,
        post: Option<&Post>,
        posted: Option<&SavedLayout>,
    ) -> Result<SheetToolpath> {
        let sheet = self.sheets.get(index).ok_or_else(changed)?.clone();
        if let Some(why) = bar_to_editing(&self.cutting) {
            return barred(sheet, why, edit);
        }
        let cutting = self.cutting.as_placed(&Layout::new(self.sheets.clone()));
        let sizes = self.sheets.iter().map(|own| own.placements.len());
        let mut bench = Bench {
            planner: planner_of_sheet(&cutting, post, &sheet)?,
            number: 1 + sizes.clone().take(index).filter(|&size| size > 0).count(),
            rivals: sizes.sum(),
            posted,
            sheet,
        };
        let Some(edit) = edit else {
            return Ok(bench.shown(bench.preview(), Vec::new()));
        };
        bench.apply(edit)?;
        ranges::check(&cutting, std::slice::from_ref(&bench.sheet)).map_err(|fault| {
            let fault = fault.trim_start_matches("sheet 1: ");
            Error::setting(fault.to_owned(), "keep within those")
        })?;
        let toolpath = bench.settled(edit)?;
        if let ToolpathEdit::CopyToAll(piece) = edit {
            let model = &toolpath.sheet.placements[*piece];
            let lying = self.sheets.iter_mut().flat_map(|own| &mut own.placements);
            copy(model, lying.chain(&mut self.tray));
        }
        self.sheets[index] = toolpath.sheet.clone();
        Ok(toolpath)
    }

    /// Its sheets, and its tray as one more.
    pub(super) fn with_tray(&self) -> Vec<Sheet> {
        let tray = Sheet {
            repeat: 1,
            placements: self.tray.clone(),
            ..Sheet::default()
        };
        self.sheets.iter().cloned().chain([tray]).collect()
    }

    /// Takes the toolpath edits of an `earlier` nest, also for pieces that have gone to the tray.
    pub(super) fn take_edits_of(&mut self, earlier: &Self) -> Vec<Diagnostic> {
        let mut sheets = self.with_tray();
        let warnings = hand_on(&earlier.with_tray(), &mut sheets, Turns::AreDropped);
        self.tray = sheets.pop().map(|own| own.placements).unwrap_or_default();
        self.sheets = sheets;
        warnings
    }
}

fn barred(sheet: Sheet, why: &'static str, edit: Option<&ToolpathEdit>) -> Result<SheetToolpath> {
    if edit.is_some() {
        return Err(Error::setting(
            format!("this toolpath cannot be changed by hand: {why}"),
            "go back to the dry run",
        ));
    }
    Ok(SheetToolpath {
        sheet,
        bar: Some(why),
        preview: None,
        corrections: Vec::new(),
    })
}

fn of_piece(error: Error, at: &Placement, number: Option<usize>) -> Error {
    let piece = number.map(|number| Place::from(format!("piece {number}")));
    error
        .within(piece.unwrap_or_default())
        .within(Place::of_part(&at.part))
}

/// Each piece keeps its own turn.
fn copy<'a>(model: &Placement, pieces: impl IntoIterator<Item = &'a mut Placement>) {
    for at in pieces.into_iter().filter(|at| at.part == model.part) {
        at.by_hand = model.by_hand.with_turn(at.by_hand.turn);
    }
}

impl Bench<'_> {
    fn preview(&self) -> Preview {
        let cutting = self.planner.cutting;
        let kept = |posted| kept_order(&self.sheet, self.number - 1, cutting, posted);
        let kept = self.posted.and_then(kept);
        self.planner
            .preview((self.number, &self.sheet), self.rivals, kept.as_deref())
    }

    fn shown(&self, preview: Preview, corrections: Vec<Diagnostic>) -> SheetToolpath {
        SheetToolpath {
            sheet: self.sheet.clone(),
            bar: None,
            preview: Some(preview),
            corrections,
        }
    }

    fn apply(&mut self, edit: &ToolpathEdit) -> Result<()> {
        let placements = &mut self.sheet.placements;
        match edit {
            ToolpathEdit::Path { piece, path, edit } => {
                let at = placements.get_mut(*piece).ok_or_else(changed)?;
                let edits = self.planner.edited(at, *path, edit);
                at.by_hand = edits.map_err(|error| of_piece(error, at, at.piece))?;
            }
            ToolpathEdit::Order(None) => {
                placements.iter_mut().for_each(|at| at.by_hand.turn = None);
            }
            ToolpathEdit::Order(Some(order)) => {
                let mut sorted = order.clone();
                sorted.sort_unstable();
                if !sorted.into_iter().eq(0..placements.len()) {
                    return Err(changed());
                }
                for (turn, &piece) in (1..).zip(order) {
                    placements[piece].by_hand.turn = Some(turn);
                }
            }
            ToolpathEdit::Reset(piece) => {
                let at = placements.get_mut(*piece).ok_or_else(changed)?;
                at.by_hand = HandEdits::default().with_turn(at.by_hand.turn);
            }
            ToolpathEdit::CopyToAll(piece) => {
                let model = placements.get(*piece).ok_or_else(changed)?.clone();
                copy(&model, placements);
            }
        }
        Ok(())
    }

    /// Plans the sheet after `edit`. What planning has corrected of that takes its place, so it is told only once.
    fn settled(&mut self, edit: &ToolpathEdit) -> Result<SheetToolpath> {
        let first = self.preview();
        if first.pierces == 0 {
            return Err(Error::setting(
                "that would leave nothing to cut on this sheet",
                "take its parts out of the job instead",
            ));
        }
        let as_planned = match edit {
            ToolpathEdit::Path { piece, path, edit } => {
                self.as_planned(&first, *piece, *path, edit)?
            }
            ToolpathEdit::Order(Some(_)) => {
                let order = first.pieces.iter().map(|own| own.placement);
                vec![ToolpathEdit::Order(Some(order.collect()))]
            }
            _ => Vec::new(),
        };
        let is_correction = |own: &&Diagnostic| own.kind() == DiagnosticKind::Repaired;
        let mut corrections: Vec<_> = first
            .warnings
            .iter()
            .filter(is_correction)
            .cloned()
            .collect();
        if as_planned.is_empty() || corrections.is_empty() {
            return Ok(self.shown(first, Vec::new()));
        }
        as_planned.iter().try_for_each(|own| self.apply(own))?;
        let second = self.preview();
        corrections.retain(|own| !second.warnings.contains(own));
        Ok(self.shown(second, corrections))
    }

    /// The edits that ask for just what `preview` has made of a path. Refused if that lacks a tab of `edit`.
    fn as_planned(
        &self,
        preview: &Preview,
        piece: usize,
        path: PathId,
        edit: &PathEdit,
    ) -> Result<Vec<ToolpathEdit>> {
        let own = preview.pieces.iter().find(|own| own.placement == piece);
        let own = own.ok_or_else(changed)?;
        let planned = own.paths.iter().find(|own| own.id == path);
        let planned = planned.ok_or_else(changed)?;
        if let PathEdit::Tabs(Some(wished)) = edit
            && (!planned.are_tabs_by_hand || planned.tabs.len() < wished.len())
        {
            let error = Error::no_room(
                "this contour has no room for that tab",
                "make its tabs narrower or fewer, or nest with more room round the piece",
            );
            let at = &self.sheet.placements[piece];
            return Err(of_piece(error, at, Some(own.number)));
        }
        let edit = |edit: PathEdit| ToolpathEdit::Path { piece, path, edit };
        Ok(edits_for(planned).map(edit).collect())
    }
}

/// Those that put a path's start and tabs where they are, as far as they are the operator's.
fn edits_for(planned: &PathPreview) -> impl Iterator<Item = PathEdit> {
    let tabs = planned.tabs.iter().map(|tab| HandTab {
        at: tab.at,
        width: tab.width,
    });
    let tabs = planned
        .are_tabs_by_hand
        .then(|| PathEdit::Tabs(Some(tabs.collect())));
    let start = planned
        .is_start_by_hand
        .then_some(PathEdit::Start(planned.start));
    tabs.into_iter().chain(start)
}
