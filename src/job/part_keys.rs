//! Sets a part by key and text, for job files and cut lists alike.

use std::path::Path;

use super::PartOptions;
use super::banding::BAND_KEYS;
use crate::model::{OwnTechnique, Unit};
use crate::settings::values::{self, Parsed};
use crate::settings::{Layer, OWN_TECHNIQUE, Scope, Settings, limits, orders};

/// These say what is cut, and how often.
pub const ORDER_KEYS: [&str; 5] = ["file", "shape", "width", "height", "quantity"];
/// The name of the list that the app took the part from. It has no effect on the cut.
pub const FROM_LIST: &str = "from-list";
/// Besides the settings that each part may have for itself.
pub const OPTION_KEYS: [&str; 12] = [
    "name",
    "rotations",
    "grain",
    "mirror",
    "priority",
    "filler",
    "value",
    "material",
    "thickness",
    "customer",
    "order",
    "due",
];

impl PartOptions {
    pub(super) fn set(&mut self, key: &str, text: &str) -> Parsed<()> {
        match key {
            "name" => self.name = Some(text.replace(char::is_control, " ").trim().into()),
            "rotations" => self.rotations = Some(values::rotations(text)?),
            "grain" => self.rotations = self.rotations.take().or(values::grain(text)?),
            "mirror" => self.mirror = Some(values::switch(text)?),
            "filler" => self.filler = Some(values::switch(text)?),
            "value" => self.value = Some(values::number(text, limits::MONEY)?),
            "priority" => self.priority = Some(values::whole(text, 1..=1_000_000)? as u32),
            "material" => self.material = Some(text.into()),
            "thickness" => self.thickness = Some(values::thickness(text, Unit::Millimetre)?),
            "customer" => self.whose.customer = Some(orders::name(text)?),
            "order" => self.whose.number = Some(orders::name(text)?),
            "due" => self.whose.due = Some(orders::date(text, None)?),
            _ if BAND_KEYS.contains(&key) => self.banding.set(key, text)?,
            _ if OWN_TECHNIQUE.contains(&key) => {
                self.technique = own_technique(key, text)?.or(self.technique)
            }
            _ => {
                self.reading.push((key.into(), text.into()));
                self.applied_to(Settings::default())?;
            }
        }
        Ok(())
    }

    /// The job's settings, with those that the part has for itself.
    pub(super) fn applied_to(&self, mut settings: Settings) -> Parsed<Settings> {
        for (key, text) in &self.reading {
            let setting = Scope::Part.find(key)?;
            settings.set(
                setting,
                std::slice::from_ref(text),
                Path::new(""),
                Layer::JobFile,
            )?;
        }
        Ok(settings)
    }
}

/// With only the value of one key, which is read as the job's setting of that name is.
fn own_technique(key: &str, text: &str) -> Parsed<OwnTechnique> {
    let mut read = Settings::default();
    read.set(
        Scope::Part.find(key)?,
        &[text.into()],
        Path::new(""),
        Layer::JobFile,
    )?;
    if let Some((_, help)) = read.out_of_range() {
        return Err(help);
    }
    let said = read.technique;
    Ok(OwnTechnique {
        kerf: read.chart.kerf,
        tabs: (key == "tabs").then(|| said.tabs.unwrap_or(0.0)),
        tab_count: said.tab_count,
        lead: (key == "lead").then_some(said.lead),
        lead_length: said.lead_length,
    })
}
