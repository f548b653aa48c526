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
                text!("compare it with a built-in post{cli:: see docs/posts.md}"),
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
        let is_ours = ["svg", "json", "html"].contains(&this.extension.to_lowercase().as_str());
        if this.api == 0 {
            Err(fault(format!("api must be from 1 to {API}")))
        } else if !(10.0..=180.0).contains(&this.widest_arc)
            || this.largest_radius.is_some_and(|radius| radius < 1.0)
        {
            Err(fault(
                "widest_arc must be from 10 to 180 degrees, and largest_radius at least 1 mm"
                    .into(),
            ))
        } else if this.decimals.is_some() == this.step.is_some()
            || this.step.is_some_and(|step| !STEPS.contains(&step))
        {
            Err(fault(format!(
                "give either decimals, or a step from {} to {} mm",
                STEPS.start(),
                STEPS.end()
            )))
        } else if this
            .decimals
            .is_some_and(|decimals| !DECIMALS.contains(&decimals))
        {
            Err(fault(format!(
                "decimals must be from {} to {}",
                DECIMALS.start(),
                DECIMALS.end()
            )))
        } else if is_ours
            || this.extension.is_empty()
            || !this.extension.chars().all(|c| c.is_ascii_alphanumeric())
        {
            Err(fault(
                "extension must be letters and digits, such as \"nc\", and not svg, html or json"
                    .into(),
            ))
        } else {
            Ok(this)
        }
    }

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
        let PostOption {
            value,
            help,
            range,
            length,
            ..
        } = self.options.get(name).ok_or_else(unknown)?;
        let millimetres = parse_length(text, Unit::Millimetre)
            .filter(|_| *length)
            .map(|own| own.to_string());
        let text = millimetres.as_deref().unwrap_or(text);
        let unit = if *length { " mm" } else { "" };
        let (parsed, kind) = if value.is_bool() {
            (
                ["false", "true", "no", "yes"]
                    .iter()
                    .position(|word| word.eq_ignore_ascii_case(text))
                    .map(|i| Dynamic::from(i % 2 == 1)),
                "true or false",
            )
        } else if value.is_int() {
            (
                text.parse::<i64>().ok().map(Dynamic::from),
                "a whole number",
            )
        } else if value.is_float() {
            (
                text.parse::<f64>()
                    .ok()
                    .filter(|number| number.is_finite())
                    .map(Dynamic::from),
                "a number",
            )
        } else {
            (Some(text.into()), "text")
        };
        if let Some((least, most)) = range.filter(|(least, most)| {
            text.parse()
                .is_ok_and(|number| !(*least..=*most).contains(&number))
        }) {
            return Err(Error::post(
                format!("option {name} must be from {least} to {most}{unit}, not {text}{unit}"),
                help,
            ));
        }
        parsed
            .ok_or_else(|| Error::post(format!("option {name} must be {kind}, not {text:?}"), help))
    }
}
