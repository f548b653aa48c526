//! What a planned sheet leaves: its offcuts, their labels, and the cuts that free them.

use rustc_hash::FxHashMap;

use super::offcut_label::{labels_marked, offcut_label};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::geometry::{Contour, Region, Shape, Vec2, boxes_meet};
use crate::model::{Breakdown, CutPlan, EarlierOffcut, Fate, Part, Portion, Sheet};
use crate::pipeline::nested::Nested;
use crate::settings::Booking;
use crate::shop::rack::{self, is_worth_keeping, swept};
use crate::toolpath::{Cut, CutKind, OffcutPlanner, Planner, Toolpath};

/// The outline of a shaped offcut lies within this share of the least width from the material's.
const SLACK: f64 = 0.05;

/// One sheet of a nest, with its cuts planned.
pub struct Leavings<'a> {
    pub nest: &'a Nested,
    pub parts: &'a FxHashMap<&'a str, &'a Part>,
    pub index: usize,
}

impl Leavings<'_> {
    fn sheet(&self) -> &Sheet {
        &self.nest.layout.sheets[self.index]
    }

    /// Gives `sheet` its offcuts, and `toolpath` the marks and cuts for them.
    pub fn settle(&self, sheet: &mut Sheet, toolpath: &mut Toolpath, planner: &Planner) {
        let cutting = &self.nest.cutting;
        let numbered = (self.index + 1, self.sheet());
        let mut plan = CutPlan {
            offcut_marks: Vec::new(),
            freeing_cuts: Vec::new(),
            ..toolpath.plan.clone()
        };
        let mut warnings = self.spoil(sheet, toolpath);
        sheet.usable_area = self.usable_area(toolpath);
        sheet.offcuts = Vec::new();
        sheet.offcut_labels = Vec::new();
        if let Some(booking) = &cutting.booking {
            let wanted = cutting.technique.frees_offcuts;
            let is_wanted = wanted == Some(true) && booking.leftovers.most_remnants > 0;
            let is_sawn = cutting.settings.process.is_straight();
            let (width, length) = booking.leftovers.least;
            let freer = (is_wanted && !is_sawn)
                .then(|| planner.for_offcuts(numbered, &plan, SLACK * width.min(length)))
                .filter(OffcutPlanner::can_free);
            match freer {
                Some(freer) => {
                    warnings.extend(self.free(sheet, toolpath, &mut plan, freer, booking))
                }
                None => sheet.offcuts = self.offcuts(sheet, toolpath, booking, 0.0),
            }
            if wanted.is_some() && sheet.offcut_labels.is_empty() {
                sheet.offcut_labels = (0..sheet.offcuts.len())
                    .map(|place| self.label(booking, place))
                    .collect();
                for label in &sheet.offcut_labels {
                    warnings.extend((is_wanted && !is_sawn).then(|| still_joined(label)));
                    warnings.push(unmarked(label));
                }
            }
        }
        if plan != toolpath.plan {
            *toolpath = Toolpath {
                comparison: toolpath.comparison,
                ..planner.follow(numbered, &plan)
            };
        }
        toolpath.warnings.extend(warnings);
    }

    fn label(&self, booking: &Booking, place: usize) -> String {
        offcut_label(
            &booking.job,
            self.index + 1,
            place + 1,
            self.earlier_labels(),
        )
    }

    fn earlier_labels(&self) -> usize {
        self.sheet().label.as_deref().map_or(0, labels_marked)
    }

    /// Returns what is left to do by hand.
    fn free(
        &self,
        sheet: &mut Sheet,
        toolpath: &Toolpath,
        plan: &mut CutPlan,
        mut freer: OffcutPlanner,
        booking: &Booking,
    ) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let offcuts = self.offcuts(sheet, toolpath, booking, freer.web());
        for whole in freer.up_to_the_crop(offcuts, toolpath) {
            let trimmed = freer.trimmed(&whole);
            let Some(offcut) = trimmed.filter(|own| is_worth_keeping(own, booking)) else {
                continue;
            };
            let label = self.label(booking, sheet.offcuts.len());
            if !freer.free(&whole, &mut plan.freeing_cuts) {
                warnings.push(still_joined(&label));
            }
            match freer.label(&offcut, &label, self.earlier_labels()) {
                Some(mark) => plan.offcut_marks.push(mark),
                None => warnings.push(unmarked(&label)),
            }
            sheet.offcuts.push(offcut);
            sheet.offcut_labels.push(label);
        }
        if let Some(old) = sheet
            .label
            .as_ref()
            .filter(|_| self.earlier_labels() > 0 && !sheet.offcuts.is_empty())
        {
            warnings.push(Diagnostic::caution(text!(
                "once it is cut, strike out its old label {}",
                old
            )));
        }
        warnings
    }

    /// Of what a rack would take back, for a priced sheet that is planned without one.
    fn usable_area(&self, toolpath: &Toolpath) -> Option<f64> {
        self.sheet().price?;
        let rules = Booking {
            leftovers: self.nest.cutting.leftovers.clone()?,
            ..Booking::default()
        };
        let usable = self.offcuts(self.sheet(), toolpath, &rules, 0.0);
        Some(usable.iter().map(Shape::area).sum()).filter(|&area| area > 0.0)
    }

    /// What a confirmation of `booking` would put back, if it keeps `web` from the parts' kerfs.
    fn offcuts(
        &self,
        sheet: &Sheet,
        toolpath: &Toolpath,
        booking: &Booking,
        web: f64,
    ) -> Vec<Shape> {
        if self.nest.cutting.settings.process.is_straight() {
            return sawn_offcuts(&self.nest.breakdowns[self.index], booking);
        }
        let mut taken = self.taken(toolpath, web);
        if let Some(around) = &sheet.around {
            let whole = around.offcuts.iter().filter(|own| !own.is_spoilt);
            let others = whole.map(|own| own.shape.outer()).chain(&sheet.form.holes);
            let clearance = web.max(self.nest.cutting.settings.kerf);
            let grown = others.flat_map(|outline| region(outline).grown(clearance).shapes());
            taken.extend(grown.map(|shape| shape.outer().clone()));
        }
        let offcuts = rack::offcuts(sheet, &taken, booking);
        if web == 0.0 {
            return offcuts;
        }
        // Rounding the outline can leave a hole with nothing in it, which would be cut out.
        let holds_something = |hole: &&Contour| {
            let mut others = taken.iter().chain(&sheet.form.holes);
            others.any(|other| boxes_meet(&other.bounds(), &hole.bounds()))
        };
        let mended = |offcut: &Shape| {
            let holes = offcut.holes().iter().filter(holds_something);
            Shape::new(offcut.outer().clone(), holes.cloned().collect())
        };
        offcuts.iter().map(mended).collect()
    }

    /// Notes which offcuts of earlier jobs on the same plate the sheet cuts into, and tells of them.
    fn spoil(&self, sheet: &mut Sheet, toolpath: &Toolpath) -> Vec<Diagnostic> {
        let Some(around) = &mut sheet.around else {
            return Vec::new();
        };
        let taken = Region::union(self.taken(toolpath, 0.0).iter().map(region));
        for offcut in &mut around.offcuts {
            offcut.is_spoilt = !Region::exactly(&offcut.shape).within(&taken).is_empty();
        }
        let spoilt = around.offcuts.iter().filter(|own| own.is_spoilt);
        sheet.spoils = spoilt.clone().filter_map(|own| own.label.clone()).collect();
        let is_booked = self.nest.cutting.booking.is_some();
        let warning = |offcut: &EarlierOffcut| {
            let name = match &offcut.label {
                Some(label) => text!("{}", label),
                None => text!("of {}", Text::size(offcut.shape.bounds().size())),
            };
            Diagnostic::caution(if is_booked && offcut.label.is_some() {
                text!(
                    "it cuts into the other job's offcut {}, which leaves the rack when this job is confirmed",
                    name
                )
            } else {
                text!(
                    "it cuts into the other job's offcut {}: take that off the rack yourself",
                    name
                )
            })
        };
        spoilt.map(warning).collect()
    }

    /// Outlines round the parts, their leads and the cuts through the skeleton, in the lane of every torch.
    fn taken(&self, toolpath: &Toolpath, web: f64) -> Vec<Contour> {
        let cutting = &self.nest.cutting;
        let settings = &cutting.settings;
        let reach = settings.kerf + cutting.extra_reach() + web;
        let mut taken = Vec::new();
        for at in &self.sheet().placements {
            let outer = self.parts[at.part.as_str()]
                .shape
                .outer()
                .transformed(&at.transform());
            taken.push(swept(outer.edges().iter().copied(), reach));
        }
        let is_in_scrap = |cut: &&Cut| matches!(cut.kind, CutKind::Outline | CutKind::Scrap);
        let lane_height = cutting.technique.lane_height(self.sheet().height);
        for cut in toolpath.cuts_for_the_job().filter(is_in_scrap) {
            for torch in 0..cutting.technique.torch_count() {
                let to_lane = Vec2::new(0.0, torch as f64 * lane_height);
                let edges = cut.lit_edges().map(|edge| edge.translated(to_lane));
                taken.push(swept(edges, settings.crater_radius()));
            }
        }
        taken
    }
}

/// The pieces that straight cuts leave, as far as they are worth keeping.
pub fn sawn_offcuts(breakdown: &Breakdown, rules: &Booking) -> Vec<Shape> {
    let is_left = |piece: &&Portion| {
        matches!(piece.fate, Fate::Offcut | Fate::Waste) && !piece.outline.is_empty()
    };
    let left = breakdown.pieces.iter().filter(is_left);
    left.map(|piece| piece.outline.contour().into())
        .filter(|offcut| is_worth_keeping(offcut, rules))
        .collect()
}

fn region(outline: &Contour) -> Region {
    Region::exactly(&outline.clone().into())
}

fn still_joined(label: &str) -> Diagnostic {
    Diagnostic::caution(text!(
        "the program cannot cut the offcut {} free all round: do the rest by hand, along its outline on the picture",
        label
    ))
}

fn unmarked(label: &str) -> Diagnostic {
    Diagnostic::caution(text!(
        "write {} on its offcut by hand, as the picture shows: the machine does not mark it",
        label
    ))
}
