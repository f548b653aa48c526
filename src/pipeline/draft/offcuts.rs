//! The usable offcuts of a sheet, before its cuts are planned.

use serde::Serialize;

use super::nest::DraftNest;
use crate::error::Result;
use crate::geometry::Shape;
use crate::model::{Layout, Sheet};
use crate::nest::Problem;
use crate::nest::edit::Floor;
use crate::pipeline::planning::sawn_offcuts;
use crate::pipeline::problem;
use crate::settings::{Booking, Leftovers};
use crate::shop::rack::{self, swept};

/// Named as in a [`Sheet`].
#[derive(Default, Serialize)]
pub struct Offcuts {
    offcuts: Vec<Shape>,
    offcut_labels: Vec<String>,
}

impl DraftNest {
    /// Those that its `posted` programs book on the rack, if there are such. Else what clears the parts and their leads, and is
    /// of use by the shop's `leftovers`.
    pub fn offcuts(
        &self,
        index: usize,
        leftovers: &Leftovers,
        posted: Option<&Layout>,
    ) -> Result<Offcuts> {
        let sheet = self.sheet(index)?;
        if sheet.placements.is_empty() {
            return Ok(Offcuts::default());
        }
        let before = self.sheets[..index].iter();
        let number = before.filter(|own| !own.placements.is_empty()).count();
        let posted = posted.and_then(|layout| layout.sheets.get(number));
        if let Some(booked) = posted.filter(|_| self.cutting.booking.is_some()) {
            return Ok(Offcuts {
                offcuts: booked.offcuts.clone(),
                offcut_labels: booked.offcut_labels.clone(),
            });
        }
        let rules = self.cutting.booking.clone().unwrap_or_else(|| Booking {
            leftovers: leftovers.clone(),
            ..Booking::default()
        });
        let offcuts = if self.cutting.settings.process.is_straight() {
            self.sawn_off(sheet, &rules)?
        } else {
            self.clear_of_parts(sheet, &rules)?
        };
        Ok(Offcuts {
            offcuts,
            ..Offcuts::default()
        })
    }

    fn sawn_off(&self, sheet: &Sheet, rules: &Booking) -> Result<Vec<Shape>> {
        let sawing = Problem {
            guillotine: self.cutting.guillotine,
            kerf: self.cutting.settings.kerf,
            ..self.problem()
        };
        let breakdowns = problem::breakdowns(&sawing, &Layout::new(vec![sheet.clone()]))?;
        let offcuts = breakdowns.iter().flat_map(|own| sawn_offcuts(own, rules));
        Ok(offcuts.collect())
    }

    fn clear_of_parts(&self, sheet: &Sheet, rules: &Booking) -> Result<Vec<Shape>> {
        let settings = &self.cutting.settings;
        let reach = settings.kerf + self.cutting.extra_reach() + settings.lead_length();
        let problem = self.problem();
        let floor = Floor::new(&problem, &Sheet::default())?;
        let mut taken = Vec::new();
        for at in &sheet.placements {
            let shape = floor.shape(at)?;
            taken.push(swept(shape.outer().edges().iter().copied(), reach));
        }
        Ok(rack::offcuts(sheet, &taken, rules))
    }
}
