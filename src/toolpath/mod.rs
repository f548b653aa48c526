//! Turns a nested sheet into the path of the torch.

mod entry;
mod heat;
mod kerf;
mod lead;
mod order;
mod scrap;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use crate::error::Result;
use crate::geometry::{Chain, Edge, Point, Transform};
use crate::model::{Cutting, Sheet};
use crate::words::{count, places};
use kerf::{Circuit, KerfedPart};
use order::Task;
use scrap::Scrap;

/// Below this diameter the torch slows in a hole, the arc voltage rises, and height control would
/// drive it into the plate.
const SMALL_HOLE: f64 = 32.0;

/// The cuts of one sheet, in order. The part is always on the right of the torch.
#[derive(Clone, Debug)]
pub struct Toolpath {
    pub cuts: Vec<Cut>,
    pub warnings: Vec<String>,
}

/// Everything from one pierce until the torch goes off.
#[derive(Clone, Debug)]
pub struct Cut {
    /// Which of the sheet's placements it belongs to.
    pub placement: usize,
    /// False for holes, closed-off pockets and open cuts.
    pub is_outline: bool,
    /// Whether height control must be held throughout. It always must be on the lead-out, which
    /// crosses the kerf.
    pub holds_height: bool,
    pub lead_in: Vec<Edge>,
    pub contour: Vec<Edge>,
    pub lead_out: Vec<Edge>,
}

impl Cut {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> + Clone {
        self.lead_in.iter().chain(&self.contour).chain(&self.lead_out)
    }

    pub fn pierce(&self) -> Point {
        self.lead_in.first().unwrap_or(&self.contour[0]).start
    }

    pub fn end(&self) -> Point {
        self.lead_out.last().unwrap_or(&self.contour[self.contour.len() - 1]).end
    }
}

/// A job's parts with the kerf applied, ready to be planned on any sheet.
pub struct Planner<'a> {
    pub cutting: &'a Cutting,
    parts: BTreeMap<&'a str, KerfedPart>,
}

/// A part where it lies on the sheet.
struct Placed<'a> {
    part: &'a KerfedPart,
    to_sheet: Transform,
}

impl<'a> Planner<'a> {
    pub fn new(cutting: &'a Cutting) -> Result<Self> {
        let kerfed = cutting.parts.iter().map(|part| {
            Ok((
                part.id.as_str(),
                KerfedPart {
                    open_cuts: part.open_cuts.clone(),
                    ..KerfedPart::new(&part.shape, &cutting.settings).map_err(|error| error.within(&part.id))?
                },
            ))
        });
        Ok(Self { cutting, parts: kerfed.collect::<Result<_>>()? })
    }

    /// What the kerf is too wide to cut, with positions as drawn.
    pub fn warnings(&self) -> Vec<String> {
        self.parts
            .iter()
            .flat_map(|(id, part)| part.warnings.iter().map(move |warning| format!("{id}: {warning}")))
            .collect()
    }

    /// The sheet's placements must all be of this planner's parts.
    pub fn plan(&self, sheet: &Sheet) -> Toolpath {
        let settings = &self.cutting.settings;
        let placed: Vec<_> = sheet
            .placements
            .iter()
            .map(|p| Placed { part: &self.parts[p.part.as_str()], to_sheet: p.transform() })
            .collect();
        let scrap = Scrap::new(sheet.bounds(), &placed);
        let (mut cuts, mut cramped) = (Vec::<Cut>::new(), BTreeMap::<&str, Vec<Point>>::new());
        for task in order::tasks(&placed, self.cutting) {
            let (Task::Holes(placement) | Task::Outline(placement)) = task;
            let Placed { part, to_sheet } = &placed[placement];
            let mut add = |circuit: &Circuit, is_outline: bool, torch: Point| {
                let leads = lead::fit(circuit, to_sheet, torch, is_outline, &scrap, settings);
                let is_small =
                    !is_outline && circuit.contour.length() < std::f64::consts::PI * (SMALL_HOLE - settings.kerf);
                let cut = Cut {
                    placement,
                    is_outline,
                    holds_height: is_small,
                    lead_in: leads.lead_in,
                    contour: leads.contour,
                    lead_out: leads.lead_out,
                };
                if leads.is_cramped {
                    cramped.entry(&sheet.placements[placement].part).or_default().push(cut.pierce());
                }
                cut
            };
            let torch = |cuts: &[Cut]| cuts.last().map_or(Point::ZERO, Cut::end);
            if let Task::Outline(_) = task {
                cuts.push(add(&part.outline, true, torch(&cuts)));
                continue;
            }
            // An open cut has the part on both sides, so there is no scrap for a lead.
            let slit = |chain: &Chain| Cut {
                placement,
                is_outline: false,
                holds_height: false,
                lead_in: Vec::new(),
                contour: chain.transformed(to_sheet).0,
                lead_out: Vec::new(),
            };
            cuts.extend(part.open_cuts.iter().map(slit));
            for hole in order::holes_in_order(&part.holes, to_sheet.inverse().point(torch(&cuts))) {
                cuts.push(add(hole, false, torch(&cuts)));
            }
        }
        let warning = |(part, at): (&&str, &Vec<Point>)| {
            format!("{part}: no room to keep the crater of {} off the part, {}", count(at.len(), "pierce"), places(at))
        };
        let mut warnings: Vec<_> = cramped.iter().map(warning).collect();
        let off_sheet: Vec<_> =
            cuts.iter().map(Cut::pierce).filter(|&pierce| !sheet.bounds().contains(pierce)).collect();
        if !off_sheet.is_empty() {
            let pierces = count(off_sheet.len(), "pierce");
            warnings.push(format!(
                "{pierces} off the sheet, where a probe finds no plate, {}: raise --margin",
                places(&off_sheet)
            ));
        }
        Toolpath { cuts, warnings }
    }
}
