//! New machines: from a profile, from the shop's defaults, or as a copy of a file.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input;
use crate::job::{CutJob, names};
use crate::model::{Process, Unit};
use crate::settings::{
    Layer, MachineFile, Scope, is_for_all_machines, machine_names, machines_folder,
};
use crate::shop::machine::{MachineEdit, SavedMachine, named_path, with_units, with_whole_paths};
use crate::spelling::folded;
use crate::workspace::{files, load, materials};

/// Where a machine of this name would be, if the name is free.
pub fn new_path(name: &str) -> Result<PathBuf> {
    const LONGEST_NAME: usize = 60;
    let name = name.trim();
    if names::plain(name) != name
        || MachineFile::is_path(name)
        || name.chars().count() > LONGEST_NAME
    {
        let help = format!(
            "give it a name of at most {LONGEST_NAME} letters, digits and spaces, which a file can have"
        );
        return Err(Error::setting(
            format!("a machine cannot be called {name:?}"),
            help,
        ));
    }
    if let Some(taken) = machine_names()
        .iter()
        .find(|taken| folded(taken) == folded(name))
    {
        return Err(Error::setting(
            format!("there is a machine {taken:?} already"),
            "choose another name",
        ));
    }
    Ok(machines_folder()?.join(format!("{name}.toml")))
}

pub fn add(path: &Path, text: String) -> Result<SavedMachine> {
    let machine = SavedMachine::parse(path, text, &materials::in_force()?)?;
    files::write_new(&[(path.into(), &machine.text)])?;
    Ok(machine)
}

/// The script, chart and drawings that it names go into a folder beside the copy, so that it works on any PC.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let machine = super::open(from)?;
    let mut edit = MachineEdit::of(&machine.text)?;
    let folder = format!(
        "{}-files",
        to.file_stem().unwrap_or_default().to_string_lossy()
    );
    let mut written = Vec::new();
    for given in machine.given() {
        let setting = Scope::Cut.find(given.name).map_err(Error::failed_check)?;
        let mut texts = Vec::new();
        for text in &given.texts {
            texts.push(match named_path(setting, text, &given.folder) {
                Some((path, rest)) if !["send-to", "rack-file"].contains(&setting.name) => {
                    let own = path.file_name().unwrap_or_default().to_string_lossy();
                    let name = format!("{folder}/{}-{own}", written.len() + 1);
                    written.push((files::folder_of(to).join(&name), input::read(&path)?));
                    name + rest
                }
                // A stick's path is as the other PC has it.
                _ => text.clone(),
            });
        }
        if texts != given.texts {
            edit.set(setting, &texts);
        }
    }
    written.push((to.into(), edit.text().into_bytes()));
    files::write_new(&written)
}

/// What `machine.toml` and `charts.toml` say of a machine. They stay as they are.
pub fn from_defaults(unit: Option<Unit>) -> Result<MachineEdit> {
    let mut settings = CutJob::of_defaults()?.settings();
    if settings.named_machine.is_some()
        || (settings.post().is_empty() && settings.nesting.guillotine.is_none())
    {
        return Err(Error::setting(
            "the shop's defaults describe no machine of their own",
            "start from a profile",
        ));
    }
    let post = load::fit(load::post(settings.post())?, &mut settings)?;
    let unit = unit.unwrap_or(if settings.machine.inches {
        Unit::Inch
    } else {
        Unit::Millimetre
    });
    let mut edit = MachineEdit::new(unit);
    if unit == Unit::Inch && !settings.machine.inches {
        edit.put("output-units", "mm".into());
    }
    for given in settings.all_given() {
        let is_kept = given.layer == Layer::Defaults
            && !is_for_all_machines(given.name)
            && given.name != "chart";
        if let Some(stated) = with_units(given, post.as_ref()).filter(|_| is_kept) {
            let (setting, texts) = with_whole_paths(stated, &given.folder);
            edit.set(setting, &texts);
        }
    }
    let process = post
        .as_ref()
        .map_or(Process::Saw, |post| post.description.process);
    let charts = load::charts(&settings, post.as_ref(), &mut Vec::new())?;
    edit.set_rows(&charts.in_force(process), unit);
    edit.set_constants(charts.own_constants());
    Ok(edit)
}
