//! What each nest of a job would be cut with, also where no one has given a value.

use std::collections::BTreeMap;

use serde::Serialize;

use super::nesting::Prepared;
use crate::model::{Corner, CutOrder, Process};
use crate::post::Post;
use crate::settings::Cutting;
use crate::toolpath::Automatic;

/// For the parts of one material and thickness.
#[derive(Serialize)]
pub struct InForce {
    pub material: Option<String>,
    pub gauge: Option<u8>,
    pub pieces: usize,
    /// By the names of their settings.
    pub values: BTreeMap<&'static str, Value>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Value {
    /// As its setting takes it, with lengths in millimetres.
    pub text: String,
    /// Where it comes from, unless the job, its machine or the shop's defaults give it.
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Chart,
    ToolTable,
    Automatic,
}

impl Prepared {
    /// One for each nest.
    pub fn in_force(&self) -> Vec<InForce> {
        let of_nest = |cutting: &Cutting| {
            let material = cutting.settings.material.as_ref();
            let mut own = InForce {
                material: material.map(|own| own.name.clone()),
                gauge: cutting.naming.gauge,
                pieces: cutting.parts.iter().map(|part| part.quantity).sum(),
                values: BTreeMap::new(),
            };
            own.take_row(cutting);
            own.take_job(cutting);
            if let Some(post) = &self.post {
                own.take_technique(cutting, post);
                let process = cutting.settings.process;
                if !(post.abilities().marks || process.has_depth() || process.is_straight()) {
                    own.put("marks", "no", Source::Automatic);
                }
            }
            own
        };
        let batches = self.batches.iter();
        batches.map(|batch| of_nest(&batch.cutting)).collect()
    }
}

impl InForce {
    fn put(&mut self, name: &'static str, value: impl ToString, source: Source) {
        let text = value.to_string();
        self.values.insert(name, Value { text, source });
    }

    fn take_row(&mut self, cutting: &Cutting) {
        let row = &cutting.settings;
        let is_guessed = row.process.is_straight() && row.consumable.is_none();
        let source = chart_if(!is_guessed);
        let bit = cutting.main_bit();
        let bit = bit.filter(|bit| cutting.technique.bit(bit.number).is_some());
        let unless_bit = |has_it: bool| if has_it { Source::ToolTable } else { source };
        self.put("kerf", row.kerf, unless_bit(bit.is_some()));
        let has_feed = bit.is_some_and(|bit| bit.feed.is_some());
        self.put("feed", row.feed, unless_bit(has_feed));
        if let Some(thickness) = row.thickness {
            self.put("thickness", thickness, Source::Automatic);
        }
        if let Some(consumable) = &row.consumable {
            self.put("consumable", consumable, Source::Chart);
        }
        if let Some(pierce) = row.pierce {
            let source = chart_if(row.consumable.is_some() || !row.chart.is_empty());
            self.put("pierce-delay", pierce.delay, source);
            self.put("pierce-height", pierce.height, source);
            self.put("cut-height", pierce.cut_height, source);
        }
    }

    fn take_job(&mut self, cutting: &Cutting) {
        let order = match cutting.order {
            CutOrder::Heat => "heat",
            CutOrder::Travel => "travel",
        };
        let corner = match cutting.machine.origin {
            Corner::LowerLeft => "lower-left",
            Corner::LowerRight => "lower-right",
            Corner::UpperLeft => "upper-left",
            Corner::UpperRight => "upper-right",
        };
        let unit = if cutting.machine.inches { "in" } else { "mm" };
        self.put("gap", cutting.gap, Source::Automatic);
        self.put("margin", cutting.margin, Source::Automatic);
        self.put("head-radius", cutting.head_room(), Source::Automatic);
        self.put("order", order, Source::Automatic);
        self.put("output-units", unit, Source::Automatic);
        self.put("origin", corner, Source::Automatic);
    }

    /// Depths that cannot be worked out are left out here, and refused by the planner.
    fn take_technique(&mut self, cutting: &Cutting, post: &Post) {
        let Ok(taken) = Automatic::of(cutting, post.abilities()) else {
            return;
        };
        let row = &cutting.settings;
        let of_field = |field: &str| chart_if(row.chart.number(field).is_some());
        let percent = |share: f64| (100.0 * share).round();
        self.put("lead-length", taken.lead_length, Source::Automatic);
        self.put("small-hole", taken.small_hole, of_field("small-under"));
        let small_feed = percent(taken.small_hole_feed);
        self.put("small-hole-feed", small_feed, of_field("small-feed"));
        self.put("overcut", taken.overcut, Source::Automatic);
        self.put("corner-feed", percent(taken.corner_feed), Source::Automatic);
        self.put("tab-count", taken.tab_count, Source::Automatic);
        if row.process.has_depth() {
            self.put("pass-depth", taken.pass_depth, of_field("pass-depth"));
        }
        if row.process == Process::Router {
            let changes_tools = post.changes_tools(&cutting.technique);
            let change = if changes_tools { "m6" } else { "files" };
            self.put("tab-height", taken.tab_height, Source::Automatic);
            self.put("tool-change", change, Source::Automatic);
        }
    }
}

fn chart_if(is_charted: bool) -> Source {
    if is_charted {
        Source::Chart
    } else {
        Source::Automatic
    }
}
