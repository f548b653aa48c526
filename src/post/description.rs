//! What a post's `describe` function says of it.

use std::collections::BTreeMap;

use rhai::{Dynamic, Map};
use serde::Deserialize;

use super::text::Resolution;
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::{Corner, Dialect, Process, Unit, parse_length};

/// The latest version of the script interface. Each has only added to the one before.
const API: u32 = 2;
/// With fewer decimals than the first, controllers reject arcs whose radii no longer agree.
const DECIMALS: std::ops::RangeInclusive<u8> = 3..=6;
const STEPS: std::ops::RangeInclusive<f64> = 0.001..=0.1;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Description {
    api: u32,
    pub title: String,
    pub process: Process,
    /// Of the program files, without the dot.
    pub extension: String,
    /// How far the output has been checked.
    #[serde(default)]
    pub verified: String,
    /// Of a length in millimetres. One in inches has one more.
    decimals: Option<u8>,
    /// In place of `decimals`: lengths are whole numbers of this many millimetres.
    step: Option<f64>,
    /// Whether it can write inches.
    #[serde(default)]
    pub inches: bool,
    #[serde(default = "yes")]
    pub arcs: bool,
    /// In degrees.
    #[serde(default = "half_turn")]
    pub widest_arc: f64,
    /// In millimetres. A wider arc is written as lines.
    pub largest_radius: Option<f64>,
    /// Whether an arc may go down as it goes round.
    #[serde(default = "yes")]
    pub helices: bool,
    /// Whether its lines end as on Windows.
    #[serde(default)]
    pub crlf: bool,
    /// The corner that its machines have for X0 Y0, which holds unless the job gives one.
    pub origin: Option<Corner>,
    /// Whether its moves need `dx` and `dy`.
    #[serde(default)]
    pub increments: bool,
    /// Whether it needs a pierce delay and heights, and cannot leave them to the machine.
    #[serde(default)]
    pub pierces: bool,
    /// Whether its machines can carry several torches.
    #[serde(default)]
    pub lanes: bool,
    /// Of the built-in chart, only the rows for this consumable suit its machines.
    pub consumable: Option<String>,
    /// What the operator must know before a program marks anything.
    pub before_marking: Option<String>,
    #[serde(default)]
    pub options: BTreeMap<String, PostOption>,
    #[serde(default)]
    pub reads: Dialect,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PostOption {
    /// The default, whose type is the option's type.
    pub value: Dynamic,
    pub help: String,
    /// Whether it is a length or a feed, which may be typed in any unit, and reaches the script in millimetres.
    #[serde(default)]
    pub length: bool,
    /// For a number: the least and the most.
    range: Option<(f64, f64)>,
    /// For a switch: the optional function that writes nothing while it is off.
    pub(super) enables: Option<String>,
}

fn half_turn() -> f64 {
    180.0
}

fn yes() -> bool {
    true
}

impl Description {
    pub(super) fn read(described: &Dynamic) -> Result<Self> {
        let fault = |what: String| {
            Error::post(
                format!("describe(): {what}"),
                text!(
                    "compare it with a built-in post{cli:: see \"Writing a post\" in the manual}"
                ),
            )
        };
        // JSON takes a whole number where a fraction is expected, as a script's author would.
        let json = serde_json::to_value(described).map_err(|cause| fault(cause.to_string()))?;
        if let Some(api) = json["api"].as_u64().filter(|&api| api > API.into()) {
            return Err(Error::post(
                format!("it is written for post API {api}, and this kerfline has {API}"),
                "update kerfline",
            ));
        }
        let this: Self = serde_json::from_value(json).map_err(|cause| fault(cause.to_string()))?;
        match this.flaw() {
            Some(what) => Err(fault(what)),
            None => Ok(this),
        }
    }

    /// The first of its values that no program could be written with.
    fn flaw(&self) -> Option<String> {
        if self.api == 0 {
            return Some(format!("api must be from 1 to {API}"));
        }
        let is_tight = self.largest_radius.is_some_and(|radius| radius < 1.0);
        if is_tight || !(10.0..=180.0).contains(&self.widest_arc) {
            return Some(
                "widest_arc must be from 10 to 180 degrees, and largest_radius at least 1 mm"
                    .into(),
            );
        }
        match (self.decimals, self.step) {
            (Some(decimals), None) if DECIMALS.contains(&decimals) => {}
            (None, Some(step)) if STEPS.contains(&step) => {}
            (Some(_), None) => {
                let (least, most) = DECIMALS.into_inner();
                return Some(format!("decimals must be from {least} to {most}"));
            }
            _ => {
                let (least, most) = STEPS.into_inner();
                return Some(format!(
                    "give either decimals, or a step from {least} to {most} mm"
                ));
            }
        }
        let extension = self.extension.to_lowercase();
        let is_taken = ["svg", "json", "html"].contains(&extension.as_str());
        let is_plain = self.extension.chars().all(|c| c.is_ascii_alphanumeric());
        (is_taken || !is_plain || extension.is_empty()).then(|| {
            "extension must be letters and digits, such as \"nc\", and not svg, html or json".into()
        })
    }

    /// How finely its programs give lengths.
    pub fn resolution(&self, inches: bool) -> Resolution {
        match (self.step, self.decimals.unwrap_or(0)) {
            (Some(step), _) => Resolution {
                unit: step,
                decimals: 0,
            },
            (None, decimals) if inches => Resolution {
                unit: Unit::Inch.millimetres(),
                decimals: decimals + 1,
            },
            (None, decimals) => Resolution {
                unit: 1.0,
                decimals,
            },
        }
    }

    pub(super) fn defaults(&self) -> Map {
        self.options
            .iter()
            .map(|(name, option)| (name.into(), option.value.clone()))
            .collect()
    }

    /// `text` as a value of the option's type.
    pub(super) fn option_value(&self, name: &str, text: &str) -> Result<Dynamic> {
        let unknown = || {
            Error::post(
                format!("it has no option {name:?}"),
                text!(
                    "{cli:`kerfline posts` lists the options}{app:clear it among the controller's options}"
                ),
            )
        };
        let option = self.options.get(name).ok_or_else(unknown)?;
        option
            .read(text)
            .map_err(|rule| Error::post(format!("option {name} must be {rule}"), &option.help))
    }
}

impl PostOption {
    /// `text` as a value of its type. The error says what it must be.
    fn read(&self, text: &str) -> std::result::Result<Dynamic, String> {
        let length = parse_length(text, Unit::Millimetre).filter(|_| self.length);
        let text = &length.map_or(text.into(), |millimetres| millimetres.to_string());
        let number = text.parse::<f64>().ok();
        if let Some((least, most)) = self.range
            && number.is_some_and(|number| !(least..=most).contains(&number))
        {
            let unit = if self.length { " mm" } else { "" };
            return Err(format!("from {least} to {most}{unit}, not {text}{unit}"));
        }
        let expected = |kind: &str| format!("{kind}, not {text:?}");
        if self.value.is_bool() {
            match text.to_ascii_lowercase().as_str() {
                "true" | "yes" => Ok(true.into()),
                "false" | "no" => Ok(false.into()),
                _ => Err(expected("true or false")),
            }
        } else if self.value.is_int() {
            let whole = text.parse::<i64>().map(Dynamic::from);
            whole.map_err(|_| expected("a whole number"))
        } else if self.value.is_float() {
            let finite = number.filter(|number| number.is_finite());
            finite
                .map(Dynamic::from)
                .ok_or_else(|| expected("a number"))
        } else {
            Ok(text.as_str().into())
        }
    }
}
