//! Writes a toolpath as a program, through a script that knows the machine.

mod description;
mod facts;
mod job;
mod moves;
mod script;
#[cfg(test)]
mod tests;
mod text;
mod writer;

use std::path::Path;

use rhai::Map;

use crate::error::{Error, Result};
use crate::model::{Abilities, ToolChange, Unit};
use crate::settings::{NameOrFile, Settings, Technique, length_with_unit};
pub use description::{Description, PostOption};
pub use job::{Heading, POST_WORD};
use script::Script;
use text::Resolution;
pub use writer::Written;

macro_rules! built_in {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../post/", $name, ".rhai")))),*]
    };
}

const BUILT_IN: &[(&str, &str)] = built_in!(
    "burny" "essi" "fangling" "fanuc-laser" "firecontrol" "glass-table" "grbl-drag-knife" "grbl-laser" "grbl-plasma" "grbl-router"
    "grblhal-plasma" "hpgl" "hypertherm" "linuxcnc" "linuxcnc-qtplasmac" "linuxcnc-router" "linuxcnc-tangential" "mach3-plasma" "mach3-router"
    "mach4-plasma" "marlin-laser" "masso-plasma" "oxyfuel" "panel-saw" "shopbot" "uccnc-plasma" "waterjet" "wazer"
);

/// A loaded post, with its options set.
pub struct Post {
    pub name: String,
    pub description: Description,
    script: Script,
    options: Map,
}

impl Post {
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    pub fn built_in_source(name: &str) -> Option<&'static str> {
        BUILT_IN
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, source)| *source)
    }

    /// A built-in post by its name, or a script by its path.
    pub fn load(name: &str) -> Result<Self> {
        if let Some(source) = Self::built_in_source(name) {
            return Self::from_source(name, source);
        }
        let path = Path::new(name);
        if !path.exists() {
            let names: Vec<_> = Self::built_in_names().collect();
            return Err(Error::post(
                format!("there is no post or file named {name:?}"),
                format!(
                    "give the path of a .rhai script, or one of {}",
                    names.join(", ")
                ),
            ));
        }
        Self::from_source(name, &crate::input::read_any_text(path)?.0)
    }

    fn from_source(name: &str, source: &str) -> Result<Self> {
        let load = || {
            let script = Script::compile(source)?;
            let mut run = script.run(Map::new(), Resolution::MILLIMETRES);
            let description = Description::read(&run.call("describe", ())?)?;
            check_functions(&script, &description)?;
            Ok(Self {
                name: name.into(),
                options: description.defaults(),
                description,
                script,
            })
        };
        load().map_err(|error: Error| error.within(name))
    }

    /// What [`load`](Self::load) takes for a post that a file or a flag has named.
    pub fn name_or_path(post: &NameOrFile) -> String {
        match Self::built_in_source(&post.name) {
            Some(_) => post.name.clone(),
            None => post.file.to_string_lossy().into(),
        }
    }

    /// With the options that `settings` give. Lengths among them that were bare inches get their unit there, since a
    /// layout stores them as text.
    pub fn fitted(mut self, settings: &mut Settings) -> Result<Self> {
        for (name, mut text) in settings.machine.options.clone() {
            let is_length = self
                .description
                .options
                .get(&name)
                .is_some_and(|option| option.length);
            if is_length && settings.unit_of_option(&name) == Unit::Inch {
                text = length_with_unit(&text, Unit::Inch);
            }
            self.set_option(&name, &text)?;
            settings.machine.options.insert(name, text);
        }
        Ok(self)
    }

    pub fn set_option(&mut self, name: &str, value: &str) -> Result<()> {
        let value = self
            .description
            .option_value(name, value)
            .map_err(|error| error.within(&*self.name))?;
        self.options.insert(name.into(), value);
        Ok(())
    }

    /// By its script and its options alone, whatever the job.
    pub fn abilities(&self) -> Abilities {
        let is_off = |function: &str| {
            let mut switches = self
                .description
                .options
                .iter()
                .filter(|(_, option)| option.enables.as_deref() == Some(function));
            switches.any(|(name, _)| self.options[name.as_str()].as_bool() == Ok(false))
        };
        let can = |function: &str| self.script.has(function) && !is_off(function);
        Abilities {
            slows: can("set_feed"),
            coasts: can("coast"),
            marks: can("mark_on"),
            spots: can("spot"),
            waits: can("wait"),
            holds_height: can("hold_height"),
            pierce_seconds: None,
            scans: self.script.has("scan"),
            changes_tools: self.script.has("change_tool"),
            turns: self.script.has("turn"),
            counts_percent: self.mentions(".percent"),
        }
    }

    /// Whether its script has this function.
    pub fn has(&self, function: &str) -> bool {
        self.script.has(function)
    }

    /// Whether one program takes all of a sheet's bits.
    pub fn changes_tools(&self, said: &Technique) -> bool {
        self.has("change_tool") && said.tool_change != Some(ToolChange::Files)
    }

    /// If it does not, a setting of that name can have no effect.
    pub fn mentions(&self, word: &str) -> bool {
        self.script.source.contains(word)
    }
}

/// Refuses a script that lacks a function which its description, or another of its functions, calls for.
fn check_functions(script: &Script, description: &Description) -> Result<()> {
    if description.arcs {
        script.require("arc", 1)?;
    }
    if script.has("mark_on") {
        script.require("mark_off", 1)?;
    }
    for (name, option) in &description.options {
        if let Some(function) = &option.enables
            && !(script.has(function) && option.value.is_bool())
        {
            return Err(Error::post(
                format!("describe(): the option {name} can enable nothing"),
                "give it true or false for a value, and let `enables` name a function of the script",
            ));
        }
    }
    Ok(())
}
