//! What is usual for common tables, for a new machine to start from.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::MachineEdit;
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::post::Post;
use crate::settings::{Scope, lengths_with_unit, values};
use crate::shop::charts::starting_rows;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    pub name: String,
    pub title: String,
    post: String,
    /// Of its table, with its unit.
    pub size: String,
    /// Those whose starting values its chart gets. With none, it gets all of its process.
    #[serde(default, skip_serializing)]
    consumables: Vec<String>,
    #[serde(default, skip_serializing)]
    settings: BTreeMap<String, String>,
}

pub fn profiles() -> Vec<Profile> {
    #[derive(Deserialize)]
    struct Stored {
        profile: Vec<Profile>,
    }
    let stored: Stored =
        toml::from_str(include_str!("profiles.toml")).expect("the built-in profiles are valid");
    stored.profile
}

impl Profile {
    pub fn named(name: &str) -> Result<Self> {
        let found = profiles()
            .into_iter()
            .find(|profile| profile.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            let names: Vec<_> = profiles().into_iter().map(|profile| profile.name).collect();
            Error::setting(
                format!("there is no profile {name:?}"),
                format!("choose {}", names.join(", ")),
            )
        })
    }

    /// A new machine, whose table and usual sheet have `size`, or else the profile's. Bare numbers are in `unit`.
    pub fn machine(&self, unit: Unit, size: Option<&str>) -> Result<MachineEdit> {
        let post = Post::load(&self.post)?.description;
        let size = lengths_with_unit(size.unwrap_or(&self.size).trim(), unit);
        check_size(&size, unit)?;
        let mut settings = vec![
            ("post", self.post.as_str()),
            ("table", &size),
            ("sheet", &size),
        ];
        if unit == Unit::Inch && !post.inches {
            settings.push(("output-units", "mm"));
        }
        settings.extend(
            self.settings
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_str())),
        );
        let mut edit = MachineEdit::new(unit);
        for (name, text) in settings {
            edit.set(
                Scope::Cut.find(name).map_err(Error::failed_check)?,
                &[text.into()],
            );
        }
        edit.set_rows(&starting_rows(post.process, &self.consumables), unit);
        Ok(edit)
    }
}

/// A table in the wrong unit would be 25 times too small or too large.
fn check_size(size: &str, unit: Unit) -> Result<()> {
    /// In millimetres, of a table's longer side.
    const USUAL: std::ops::RangeInclusive<f64> = 150.0..=30_000.0;
    let refusal = |help| Error::setting(format!("the table's size is {size:?}"), help);
    let (x, y) = values::sheet(size).map_err(refusal)?;
    if USUAL.contains(&x.max(y)) {
        return Ok(());
    }
    Err(refusal(format!(
        "that is unlikely: a number with no unit is in {}; write 48x48in or 1250x1250mm",
        unit.plural()
    )))
}
