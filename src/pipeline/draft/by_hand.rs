//! The operator's changes that concern the whole job: its clamps, its stock and its parts.

use super::Draft;
use super::edit::Outcome;
use super::nest::{DraftNest, changed};
use super::stock::Spare;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Text, text, worded};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect};
use crate::job::{FURTHEST, MOST_ZONES};
use crate::pipeline::nesting::{Batch, Prepared};

/// The least x and y of a rectangle on the sheet, and then the greatest.
pub type Clamp = [f64; 4];

pub(super) const MOST_CLAMPS: usize = 100;
/// In millimetres.
const NARROWEST_CLAMP: f64 = 1.0;

pub(super) fn check_clamps(clamps: &[Clamp]) -> Result<()> {
    let is_sound = |clamp: &Clamp| {
        let [x0, y0, x1, y1] = *clamp;
        clamp.iter().all(|own| own.abs() <= FURTHEST) && (x1 - x0).min(y1 - y0) >= NARROWEST_CLAMP
    };
    if clamps.len() > MOST_CLAMPS {
        return Err(Error::no_room(
            text!("a job may have {} clamps drawn on it", MOST_CLAMPS),
            "draw one round several",
        ));
    }
    if !clamps.iter().all(is_sound) {
        return Err(Error::no_room(
            text!(
                "a clamp is at least {} each way, and lies within {} of the sheet's corner",
                Text::length(NARROWEST_CLAMP),
                Text::length(FURTHEST)
            ),
            "draw it again",
        ));
    }
    Ok(())
}

fn zone(&[x0, y0, x1, y1]: &Clamp) -> Contour {
    Contour::rectangle(Rect::new(x0, y0, x1, y1))
}

fn is_zone_of(clamp: &Clamp, zone: &Contour) -> bool {
    let Rect { x0, y0, x1, y1 } = zone.bounds();
    let mut sides = [x0, y0, x1, y1].into_iter().zip(clamp);
    sides.all(|(own, side)| (own - side).abs() < 1e-6)
}

impl Draft {
    /// Whether it holds work by hand that a search could undo.
    pub fn has_hand_work(&self) -> bool {
        let sheets = self.nests.iter().flat_map(|nest| &nest.sheets);
        let mut pieces = sheets.flat_map(|sheet| &sheet.placements);
        self.is_arranged || pieces.any(|at| !at.by_hand.is_empty())
    }

    /// Whether the text of a stored one has their key, even if it is damaged.
    pub fn may_have_clamps(stored: &str) -> bool {
        let mut after_key = stored.split("\"clamps\"").skip(1);
        after_key.any(|rest| rest.trim_start().starts_with(':'))
    }

    /// Its clamps, as keep-out zones for the job's stock.
    pub fn zones(&self) -> Vec<Contour> {
        self.clamps.iter().map(zone).collect()
    }

    /// They stand on every sheet, in place of those that were drawn before. No piece moves, so some may clash.
    pub fn set_clamps(&mut self, clamps: Vec<Clamp>) -> Result<()> {
        check_clamps(&clamps)?;
        self.nests.iter().try_for_each(DraftNest::check_editable)?;
        for sheet in self.nests.iter_mut().flat_map(|nest| &mut nest.sheets) {
            let zones = &mut sheet.form.keep_out;
            for old in &self.clamps {
                if let Some(place) = zones.iter().rposition(|own| is_zone_of(old, own)) {
                    zones.remove(place);
                }
            }
            zones.extend(clamps.iter().map(zone));
            if zones.len() > MOST_ZONES {
                return Err(Error::no_room(
                    text!("a sheet may have {} keep-out zones", MOST_ZONES),
                    "draw one clamp round several",
                ));
            }
        }
        self.clamps = clamps;
        Ok(())
    }

    fn batch<'a>(&self, nest: usize, prepared: &'a Prepared) -> Result<&'a Batch> {
        let stock = &self.nests.get(nest).ok_or_else(changed)?.stock;
        let mut batches = prepared.batches.iter();
        batches.find(|own| own.stock == *stock).ok_or_else(changed)
    }

    /// The sheets that a nest could still take.
    pub fn spares(&self, nest: usize, prepared: &Prepared) -> Result<Vec<Spare>> {
        let batch = self.batch(nest, prepared)?;
        Ok(self.nests[nest].spares(batch))
    }

    pub fn add_sheet(&mut self, nest: usize, stock: usize, prepared: &Prepared) -> Result<Outcome> {
        let batch = self.batch(nest, prepared)?;
        self.nests[nest].add_sheet(batch, stock)
    }

    /// Takes in what has changed in the job, with no search. The caller fills in the bases.
    pub fn follow(&mut self, prepared: &Prepared, mut warnings: Vec<Diagnostic>) -> Result<()> {
        warnings.extend(prepared.check_kerfs()?);
        let are_several = prepared.batches.len() > 1;
        let mut nests = Vec::new();
        for batch in &prepared.batches {
            let earlier = self.earlier(batch, prepared);
            let mut nest = DraftNest::following(batch, earlier)?;
            warnings.extend(earlier.into_iter().flat_map(|own| nest.take_edits_of(own)));
            let folder = batch.folder.file_name().filter(|_| are_several);
            nest.folder = folder.unwrap_or_default().to_string_lossy().into();
            nests.push(nest);
        }
        self.nests = nests;
        self.warnings = worded(&warnings);
        self.diagnostics = warnings;
        Ok(())
    }

    /// The nest of the same stock, or the only one of a job whose material has changed.
    pub(super) fn earlier(&self, batch: &Batch, prepared: &Prepared) -> Option<&DraftNest> {
        let is_only = self.nests.len() == 1 && prepared.batches.len() == 1;
        let mut nests = self.nests.iter();
        nests.find(|nest| is_only || nest.stock == batch.stock)
    }

    /// Follows a job that now has more of `part`, and lays one on the sheet if it has room.
    pub fn follow_with_one_more(
        &mut self,
        (nest, sheet): (usize, usize),
        part: &str,
        prepared: &Prepared,
        warnings: Vec<Diagnostic>,
    ) -> Result<Outcome> {
        let before = self.nest_mut(nest)?.quantity_of(part);
        self.follow(prepared, warnings)?;
        let own = self.nest_mut(nest)?;
        if own.quantity_of(part) <= before {
            return Err(Error::job(
                text!(
                    "the job's quantity does not say how many of {} are cut",
                    part
                ),
                "change it in the step Parts, and search on from here",
            ));
        }
        let mut placed = own.clone();
        match placed.take_from_tray(sheet, Some(part.into()), None) {
            Err(error) if error.kind() == DiagnosticKind::NoRoom => Ok(Outcome {
                stayed: 1,
                ..Outcome::default()
            }),
            outcome => {
                *own = placed;
                outcome
            }
        }
    }
}
