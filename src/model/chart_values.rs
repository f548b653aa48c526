//! The values of a row of a cut chart.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// By their fields' names. Lengths are in millimetres, and feeds in mm/min.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ChartValues {
    /// The shop's own fields, which only its post understands.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub free: BTreeMap<String, String>,
    #[serde(flatten)]
    pub named: BTreeMap<String, ChartValue>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum ChartValue {
    Number(f64),
    Text(String),
}

/// Which of a chart's three sets of conditions a contour is cut with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContourSize {
    Small,
    Medium,
    Large,
}

impl ContourSize {
    pub const ALL: [Self; 3] = [Self::Small, Self::Medium, Self::Large];

    pub fn name(self) -> &'static str {
        ["small", "medium", "large"][self as usize]
    }
}

impl ChartValues {
    pub fn is_empty(&self) -> bool {
        self.named.is_empty() && self.free.is_empty()
    }

    pub fn number(&self, field: &str) -> Option<f64> {
        match self.named.get(field)? {
            ChartValue::Number(number) => Some(*number),
            ChartValue::Text(_) => None,
        }
    }

    pub fn text(&self, field: &str) -> Option<&str> {
        match self.named.get(field)? {
            ChartValue::Text(text) => Some(text),
            ChartValue::Number(_) => None,
        }
    }

    pub fn set_number(&mut self, field: &str, number: f64) {
        self.named.insert(field.into(), ChartValue::Number(number));
    }

    pub fn set_text(&mut self, field: &str, text: &str) {
        self.named
            .insert(field.into(), ChartValue::Text(text.into()));
    }

    /// The least power of any cut, as a share of the most that the row has.
    pub fn weakest_cut(&self) -> f64 {
        let cuts = ContourSize::ALL.map(|size| self.power(size));
        let pierces = ["pierce-power", "stage2-power", "stage3-power"]
            .map(|field| self.number(field).unwrap_or(0.0));
        let most = cuts.into_iter().chain(pierces).fold(0.0, f64::max);
        cuts.into_iter().fold(most, f64::min) / most
    }

    /// In percent. A size with none of its own has that of large contours, which is full unless it is given.
    pub fn power(&self, size: ContourSize) -> f64 {
        let own = self.number(&format!("{}-power", size.name()));
        own.or(self.number("power")).unwrap_or(100.0)
    }
}
