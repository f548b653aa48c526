//! The shop's machines on disk. Nothing unsound is saved, and each save keeps the version before it.

mod adding;
pub mod bundle;
pub mod chart;
mod earlier;

pub use adding::{add, copy, from_defaults, new_path};
pub use earlier::{has_earlier, undo};

use std::path::{Path, PathBuf};

use super::{files, materials};
use crate::error::{Error, Result};
use crate::input;
use crate::job::DEFAULTS;
use crate::model::Unit;
use crate::settings::{MachineFile, Repeats, Setting};
use crate::shop::machine::{MachineEdit, SavedMachine, with_whole_paths};

pub fn find(name_or_path: &str) -> Result<PathBuf> {
    MachineFile::find(name_or_path, Path::new(""))
}

pub fn open(path: &Path) -> Result<SavedMachine> {
    SavedMachine::read(path, &materials::in_force()?)
}

/// Changes the file's text, which need not be sound before.
pub fn change(path: &Path, change: impl FnOnce(&mut MachineEdit)) -> Result<SavedMachine> {
    let aliases = materials::in_force()?;
    let text = input::read_text(path)?;
    let before = SavedMachine::read(path, &aliases);
    let mut edit =
        MachineEdit::of(&text).map_err(|error| before.as_ref().err().cloned().unwrap_or(error))?;
    change(&mut edit);
    let after = match (SavedMachine::parse(path, edit.text(), &aliases), &before) {
        (Ok(after), _) => after,
        (Err(error), Ok(_)) => return Err(error.without_line()),
        (Err(_), Err(error)) => return Err(error.clone()),
    };
    if let Some(before) = before
        .ok()
        .filter(|before| before.process() != after.process() && !before.chart.rows.is_empty())
    {
        let message = format!(
            "its cut chart is for {}, and that post for {}",
            before.process(),
            after.process()
        );
        return Err(Error::setting(message, "add another machine for it"));
    }
    if after.text != text {
        earlier::keep(path)?;
        files::write_together(&[(path.to_owned(), &after.text)])?;
    }
    Ok(after)
}

/// Each setting gets its texts, or its default if there are none. With `adds`, a rule or an option joins those that
/// are there. Paths are relative to the current folder.
pub fn set(
    path: &Path,
    changes: &[(&'static Setting, Vec<String>)],
    adds: bool,
) -> Result<SavedMachine> {
    change(path, |edit| {
        for stated in changes {
            let (setting, mut texts) = with_whole_paths(stated.clone(), Path::new(""));
            if adds && setting.takes.repeats == Repeats::Adding && !texts.is_empty() {
                texts.splice(0..0, edit.pairs(setting.name));
            }
            edit.set(setting, &texts);
        }
    })
}

/// All its lengths stay as long as they are.
pub fn set_unit(path: &Path, unit: Unit) -> Result<SavedMachine> {
    let machine = open(path)?;
    if machine.file.unit == unit {
        return Ok(machine);
    }
    change(path, |edit| {
        for (setting, texts) in machine.stated() {
            edit.set(setting, &texts);
        }
        edit.put("unit", unit.symbol().into());
        if machine
            .post
            .as_ref()
            .is_some_and(|post| !post.description.inches)
        {
            edit.put("output-units", "mm".into());
        }
        edit.set_rows(&machine.chart.rows, unit);
    })
}

/// It stays as its own earlier version.
pub fn remove(path: &Path) -> Result<()> {
    earlier::keep(path)?;
    if usual()
        .and_then(|name| find(&name).ok())
        .is_some_and(|usual| usual == path)
    {
        set_usual(None)?;
    }
    files::remove(path)
}

/// The one for jobs that name none.
pub fn usual() -> Option<String> {
    let text = input::read_text(&files::in_config(DEFAULTS).ok()?).ok()?;
    MachineEdit::of(&text).ok()?.get("machine")
}

pub fn set_usual(name: Option<&str>) -> Result<()> {
    files::edit_keys(&files::in_config(DEFAULTS)?, |edit| match name {
        Some(name) => edit.put("machine", name.into()),
        None => edit.remove("machine"),
    })
}
