//! What a post's `describe` function says of it.

use std::collections::BTreeMap;

use rhai::{Dynamic, Map};
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::model::{Dialect, Process};

/// The version of the script interface.
const API: u32 = 1;
/// With fewer decimals than the first, controllers reject arcs whose radii no longer agree.
const DECIMALS: std::ops::RangeInclusive<u8> = 3..=6;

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
    pub decimals: u8,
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
}

impl Description {
    pub(super) fn read(described: &Dynamic) -> Result<Self> {
        let fault = |what: String| {
            Error::new(format!("describe(): {what}"), "compare it with a built-in post: see docs/posts.md")
        };
        // JSON takes a whole number where a fraction is expected, as a script's author would.
        let json = serde_json::to_value(described).map_err(|cause| fault(cause.to_string()))?;
        if let Some(api) = json["api"].as_u64().filter(|&api| api > API.into()) {
            return Err(Error::new(
                format!("it is written for post API {api}, and this kerfline has {API}"),
                "update kerfline",
            ));
        }
        let this: Self = serde_json::from_value(json).map_err(|cause| fault(cause.to_string()))?;
        let is_ours = ["svg", "json"].contains(&this.extension.to_lowercase().as_str());
        if this.api != API {
            Err(fault(format!("api must be {API}")))
        } else if !DECIMALS.contains(&this.decimals) {
            Err(fault(format!("decimals must be from {} to {}", DECIMALS.start(), DECIMALS.end())))
        } else if is_ours || this.extension.is_empty() || !this.extension.chars().all(|c| c.is_ascii_alphanumeric()) {
            Err(fault("extension must be letters and digits, such as \"nc\", and not svg or json".into()))
        } else {
            Ok(this)
        }
    }

    pub(super) fn defaults(&self) -> Map {
        self.options.iter().map(|(name, option)| (name.into(), option.value.clone())).collect()
    }

    /// `text` as a value of the option's type.
    pub(super) fn option_value(&self, name: &str, text: &str) -> Result<Dynamic> {
        let unknown = || Error::new(format!("it has no option {name:?}"), "`kerfline posts` lists the options");
        let PostOption { value, help } = self.options.get(name).ok_or_else(unknown)?;
        let (parsed, kind) = if value.is_bool() {
            (text.parse::<bool>().ok().map(Dynamic::from), "true or false")
        } else if value.is_int() {
            (text.parse::<i64>().ok().map(Dynamic::from), "a whole number")
        } else if value.is_float() {
            (text.parse::<f64>().ok().filter(|number| number.is_finite()).map(Dynamic::from), "a number")
        } else {
            (Some(text.into()), "text")
        };
        parsed.ok_or_else(|| Error::new(format!("option {name} must be {kind}, not {text:?}"), help))
    }
}
