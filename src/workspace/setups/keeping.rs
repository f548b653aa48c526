//! Moves values from a job to its machine, so that they hold for every job on it.

use std::path::Path;

use serde::Deserialize;

use super::{Keys, document_of, is_of_machine, keys_of, name_machine};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::post::Post;
use crate::settings::{Given, Layer, Scope, Settings};
use crate::shop::charts::Cell;
use crate::shop::machine::{MachineEdit, named_path, with_units};
use crate::workspace::JobFolder;
use crate::workspace::machines;
use crate::workspace::machines::chart::{self, is_of_row};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kept {
    /// With `item`, only that one of the names that the setting gives a value to.
    Setting { name: String, item: Option<String> },
    /// The post of a job with no machine, and all that describes the machine, under a new name.
    AsMachine { name: String, inches: bool },
}

pub fn keep(folder: &JobFolder, kept: &Kept) -> Result<Vec<Diagnostic>> {
    let document = folder.document()?;
    let settings = folder.job(&document)?.settings();
    let mut keys = keys_of(&document)?;
    let mut warnings = Vec::new();
    match kept {
        Kept::Setting { name, item } => {
            let path = chart::own_path(&settings)?;
            let given = of_job(&settings).find(|given| given.name == name);
            let given = given
                .ok_or_else(|| Error::stale("the job has no such value", "load this page again"))?;
            if is_of_row(given) {
                keep_in_chart(folder, given, &mut warnings)?;
                keys.remove(name);
            } else {
                keep_setting(path, given, item.as_deref(), &mut keys)?;
            }
        }
        Kept::AsMachine { name, inches } => {
            let unit = if *inches {
                Unit::Inch
            } else {
                Unit::Millimetre
            };
            let path = machines::new_path(name)?;
            let edit = new_machine(&settings, unit, &mut keys)?;
            let machine = machines::add(&path, edit.text())?;
            name_machine(&mut keys, &machine.file.name);
        }
    }
    warnings.extend(folder.change(document_of(keys)?)?);
    Ok(warnings)
}

fn of_job(settings: &Settings) -> impl Iterator<Item = &Given> {
    let all = settings.all_given().iter();
    all.filter(|given| given.layer == Layer::JobFile)
}

/// Such a file lies in the job's folder, which the machine would then depend on.
fn names_file(given: &Given) -> bool {
    let Ok(setting) = Scope::Cut.find(given.name) else {
        return false;
    };
    let is_path = |text: &String| named_path(setting, text, &given.folder).is_some();
    given.texts.iter().any(is_path)
}

fn keep_setting(path: &Path, given: &Given, item: Option<&str>, keys: &mut Keys) -> Result<()> {
    if Scope::Machine.find(given.name).is_err() || names_file(given) {
        return Err(Error::setting(
            text!("{} belongs to this job alone", Text::setting(given.name)),
            "leave it with the job",
        ));
    }
    let is_kept = |text: &String| {
        let name = text.split('=').next().unwrap_or_default();
        item.is_none_or(|item| name.trim().eq_ignore_ascii_case(item))
    };
    let (texts, others): (Vec<_>, Vec<_>) = given.texts.iter().cloned().partition(is_kept);
    if texts.is_empty() {
        return Err(Error::stale(
            "the job has no such value",
            "load this page again",
        ));
    }
    let machine = machines::open(path)?;
    let kept = Given {
        texts,
        ..given.clone()
    };
    let stated = with_units(&kept, machine.post.as_ref());
    machines::set(path, stated.as_slice(), true)?;
    keys.remove(given.name);
    if !others.is_empty() {
        keys.insert(given.name.into(), others.into());
    }
    Ok(())
}

/// In the row for the job's material and thickness, which may be those of its list.
fn keep_in_chart(folder: &JobFolder, given: &Given, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let mut prepared = folder.prepared(&folder.document()?, &mut Vec::new())?;
    let [batch] = &prepared.batches[..] else {
        return Err(Error::setting(
            "the job has several materials, so it is not known which the value is for",
            "put it in the cut chart, in the row of that material",
        ));
    };
    let material = batch.cutting.settings.material.as_ref();
    prepared.settings.chart.material = material.map(|own| own.label().to_owned());
    prepared.settings.chart.thickness = batch.cutting.stated_thickness();
    let cell = |text: &String| Cell::new(given.name, text, given.unit);
    let cells: Vec<_> = given.texts.iter().map(cell).collect();
    chart::keep(&prepared.settings, &cells, warnings).map(drop)
}

/// Takes what it keeps out of `keys`. A kerf or a feed stays there, as it suits one material alone.
fn new_machine(settings: &Settings, unit: Unit, keys: &mut Keys) -> Result<MachineEdit> {
    if settings.named_machine.is_some() || Post::built_in_source(settings.post()).is_none() {
        return Err(Error::setting(
            "only a job with a built-in post and no machine can be kept as one",
            "set one up on the page Machines",
        ));
    }
    let post = Post::load(settings.post())?;
    let mut edit = MachineEdit::new(unit);
    edit.put("post", settings.post().into());
    if settings.machine.inches != (unit == Unit::Inch) {
        let programs = if settings.machine.inches { "in" } else { "mm" };
        edit.put("output-units", programs.into());
    }
    for given in settings.all_given() {
        let is_kept = is_of_machine(given.name)
            && given.name != "consumable"
            && !is_of_row(given)
            && !names_file(given);
        if let Some((setting, texts)) = with_units(given, Some(&post)).filter(|_| is_kept) {
            let earlier = (given.name == "option").then(|| edit.pairs(given.name));
            edit.set(setting, &[earlier.unwrap_or_default(), texts].concat());
            keys.remove(given.name);
        }
    }
    Ok(edit)
}
