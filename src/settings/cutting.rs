//! The settings in force for one nest, as its layout stores them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Booking, Layer, Leftovers, Machine, NamedMachine, Settings, Technique};
use crate::geometry::Transform;
use crate::model::{
    Bit, BitKind, CutOrder, CutSettings, Date, Guillotine, LabelSheet, Layout, OperationKind, Part,
    Process, Sheet, Thickness, Unit,
};
use crate::words::Ruler;

/// What `layout.json` holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedLayout {
    #[serde(flatten)]
    pub layout: Layout,
    /// Absent when the nesting engine ran alone.
    #[serde(flatten)]
    pub cutting: Option<Cutting>,
    /// The diameter of each bit that the programs use, by its number, if the job has a tool table.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub tools: BTreeMap<String, f64>,
    /// The digest of each program, export, page of labels and sorting list as it was written, by name. One that differs has been edited.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub digests: BTreeMap<String, String>,
}

/// What a layout needs, besides its placements, to be cut.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cutting {
    pub post: String,
    #[serde(flatten)]
    pub settings: CutSettings,
    pub gap: f64,
    pub margin: f64,
    pub order: CutOrder,
    #[serde(default)]
    pub technique: Technique,
    #[serde(default)]
    pub machine: Machine,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guillotine: Option<Guillotine>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub booking: Option<Booking>,
    /// For priced sheets with no booking: which offcuts are of use, and so are not charged to the job.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leftovers: Option<Leftovers>,
    #[serde(default, skip_serializing_if = "Naming::is_empty")]
    pub naming: Naming,
    pub parts: Vec<Part>,
}

/// What the shop calls a job, its machine and its measures. None of it changes a cut.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Naming {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<String>,
    /// The day on which it was nested, unless another was given. The first release stored none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<Date>,
    /// Whether the job's name was given, and so stands before each file's.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub names_files: bool,
    /// The file of a named machine, which has its cut chart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<PathBuf>,
    /// Whether that machine's unit is the inch.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub inches: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gauge: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label_sheet: Option<LabelSheet>,
    /// Counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_label: Option<usize>,
    /// By part: how many pieces the job wants that the operator has left out of the nest.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub left_out: BTreeMap<String, usize>,
}

impl Naming {
    /// `usual` names a job that was given no name.
    pub fn of(settings: &Settings, usual: Option<&str>, thickness: Option<Thickness>) -> Self {
        let machine = settings.named_machine.as_ref();
        Self {
            job: settings.output.name.as_deref().or(usual).map(String::from),
            date: settings.output.date,
            label_sheet: settings.output.label_sheet,
            first_label: settings.output.first_label,
            left_out: BTreeMap::new(),
            names_files: settings.output.name.is_some(),
            machine: machine.and_then(|machine| std::path::absolute(&machine.file).ok()),
            inches: settings.unit() == Unit::Inch,
            gauge: match thickness {
                Some(Thickness::Gauge(gauge)) => Some(gauge),
                _ => None,
            },
        }
    }

    /// With today's date, if it has none.
    pub fn dated(self) -> Self {
        Self {
            date: self.date.or_else(|| Some(Date::today())),
            ..self
        }
    }

    /// As in "Order 17, 2027-03-31". `None` if it has neither.
    pub fn job_and_date(&self) -> Option<String> {
        let date = self.date.map(|date| date.to_string());
        let known: Vec<_> = self.job.clone().into_iter().chain(date).collect();
        (!known.is_empty()).then(|| known.join(", "))
    }

    /// As in "2 × lug, 1 × lid". `None` if nothing is left out.
    pub fn left_out_in_words(&self) -> Option<String> {
        let parts = self.left_out.iter();
        let parts: Vec<_> = parts.map(|(id, count)| format!("{count} × {id}")).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The machine, as a choice that is made already.
    pub fn named_machine(&self) -> Option<NamedMachine> {
        let file = self.machine.clone()?;
        Some(NamedMachine {
            name: file.file_stem()?.to_string_lossy().into(),
            file,
            unit: if self.inches {
                Unit::Inch
            } else {
                Unit::Millimetre
            },
            layer: Layer::JobFile,
        })
    }
}

impl Cutting {
    /// The bit that cuts the outlines, if the job has a tool table. One that the table lacks has the chart's number, or
    /// else the first that is free.
    pub fn main_bit(&self) -> Option<Bit> {
        let said = &self.technique;
        if said.tools.is_empty() || self.settings.process != Process::Router {
            return None;
        }
        let kerf = self.settings.kerf;
        let named = said
            .usual_operation(OperationKind::Cut)
            .tool
            .and_then(|number| said.bit(number));
        let fitting = || {
            said.bits(BitKind::Mill)
                .into_iter()
                .find(|bit| bit.is_as_wide_as(kerf))
        };
        named.or_else(fitting).or_else(|| {
            let chosen = self
                .machine
                .options
                .get("tool")
                .and_then(|number| number.parse().ok());
            let charted = self
                .settings
                .chart
                .number("tool")
                .map(|number| number as u32);
            let mut numbers = chosen.into_iter().chain(charted).chain(1..);
            Some(Bit {
                number: numbers.find(|&number| number > 0 && said.bit(number).is_none())?,
                diameter: kerf,
                ..Bit::default()
            })
        })
    }

    /// The bit with this number, which need not be in the table if it is the main one.
    pub fn bit(&self, number: u32) -> Option<Bit> {
        self.technique
            .bit(number)
            .or_else(|| self.main_bit().filter(|bit| bit.number == number))
    }

    /// Of a drag knife.
    pub fn blade_offset(&self) -> Option<f64> {
        self.technique
            .blade_offset
            .filter(|_| self.settings.process == Process::Knife)
    }

    /// How much further from a part than the job's kerf any cut reaches.
    pub fn extra_reach(&self) -> f64 {
        let roughing = self
            .technique
            .finish
            .filter(|_| self.settings.process == Process::Router);
        let widest = self
            .parts
            .iter()
            .filter_map(|part| part.own.kerf)
            .fold(self.settings.kerf, f64::max);
        widest - self.settings.kerf + roughing.unwrap_or(0.0)
    }

    /// For pictures, paper and comments: inches if the machine or its programs are in inches.
    pub fn ruler(&self) -> Ruler {
        Ruler {
            inches: self.naming.inches || self.machine.inches,
        }
    }

    pub fn label_sheet(&self) -> LabelSheet {
        let usual = LabelSheet::usual(self.ruler().inches);
        self.naming.label_sheet.unwrap_or(usual)
    }

    /// As it was given, if it was.
    pub fn stated_thickness(&self) -> Option<Thickness> {
        let gauge = self.naming.gauge.map(Thickness::Gauge);
        gauge.or(self.settings.thickness.map(Thickness::Length))
    }

    /// As in "mild-steel 3 mm". Empty if the job names neither.
    pub fn stock_name(&self) -> String {
        let ruler = Ruler {
            inches: self.naming.inches,
        };
        let material = self.settings.material.iter().map(|own| own.name.clone());
        let thickness = self.stated_thickness().map(|own| own.worded(ruler));
        material.chain(thickness).collect::<Vec<_>>().join(" ")
    }

    /// From a sheet's coordinates to its program's. The origin is where the first torch can be while the others stay
    /// over the sheet.
    pub fn frame(&self, sheet: &Sheet) -> Transform {
        let square = self.machine.frame(self.reach(sheet));
        sheet
            .askew
            .map_or(square, |askew| square.then(&askew.transform()))
    }

    /// With the parts that `layout` has, in its quantities.
    pub fn as_placed(&self, layout: &Layout) -> Self {
        let placed = layout.quantities();
        let part = |part: &Part| {
            Some(Part {
                quantity: *placed.get(part.id.as_str())?,
                ..part.clone()
            })
        };
        Self {
            parts: self.parts.iter().filter_map(part).collect(),
            ..self.clone()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frozen_layout_opens_whole() {
        for frozen in [
            include_str!("../../tests/formats/layout-1.json"),
            include_str!("../../tests/formats/layout-1-left-out.json"),
            include_str!("../../tests/formats/layout-1-rack.json"),
            include_str!("../../tests/formats/layout-1-orders.json"),
            include_str!("../../tests/formats/layout-1-operations.json"),
            include_str!("../../tests/formats/layout-1-by-hand.json"),
            include_str!("../../tests/formats/layout-1-tabs.json"),
            include_str!("../../tests/formats/layout-1-banded.json"),
            include_str!("../../tests/formats/layout-1-around.json"),
            include_str!("../../tests/formats/layout-1-excerpt.json"),
            include_str!("../../tests/formats/layout-1-bits.json"),
            include_str!("../../tests/formats/layout-1-knife.json"),
            include_str!("../../tests/formats/layout-1-owed.json"),
        ] {
            let layout: SavedLayout = serde_json::from_str(frozen).unwrap();
            assert_eq!(
                serde_json::to_value(layout).unwrap(),
                serde_json::from_str::<serde_json::Value>(frozen).unwrap()
            );
        }
    }
}
