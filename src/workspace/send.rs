//! Copies programs to the folder or stick that the machine takes them from.

use std::path::{Path, PathBuf};

use super::files;
use super::results::has_a_sheets_name;
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::input;
use crate::job::names;
use crate::model::Sheet;
use crate::pipeline::{LAYOUT, own_layout};
use crate::settings::{MachineFile, SavedLayout};
use crate::words::count;

/// After the name of a program that a newer one has replaced, so that the controller does not offer it.
const SUPERSEDED: &str = "old";

/// Within a job's folder on the machine, so that nobody takes a restart for a whole sheet.
const RESTART: &str = "restart";

/// The folder that is given, if it is there. One that is missing is never made: it may be a stick that is not in.
pub fn destination(given: Option<&Path>) -> Result<&Path> {
    let folder = given.ok_or_else(|| {
        Error::setting(
            "it is not said where the machine takes its programs from",
            text!("give the machine a {send-to=}"),
        )
    })?;
    if !folder.is_dir() {
        let help = "put the stick in, or connect the folder, and send again";
        return Err(Error::file("the machine's folder is not there", help).within(folder.display()));
    }
    Ok(folder)
}

/// Those of a job's folder or a restart's, each with the name of its material's folder if it has one.
fn layouts(results: &Path) -> Vec<(PathBuf, SavedLayout)> {
    if let Some(layout) = files::stored(&results.join(LAYOUT)) {
        return vec![(PathBuf::new(), layout)];
    }
    let of_material = |folder: PathBuf| {
        let saved =
            files::stored(&folder.join(LAYOUT)).filter(|saved| saved.layout.has_siblings)?;
        Some((folder.file_name()?.into(), saved))
    };
    let of_restart = |path: PathBuf| {
        let is_layout = has_a_sheets_name(&path) && own_layout(&path) == path;
        let saved = is_layout.then(|| files::stored(&path)).flatten()?;
        Some((PathBuf::new(), saved))
    };
    let entries = files::entries(results).into_iter();
    entries
        .filter_map(|path| of_material(path.clone()).or_else(|| of_restart(path)))
        .collect()
}

/// Copies a job's programs into a folder of its name in `to`, or else in its machine's, and returns that folder.
pub fn send(results: &Path, to: Option<&Path>, warnings: &mut Vec<Diagnostic>) -> Result<PathBuf> {
    let layouts = layouts(results);
    let mut programs = Vec::new();
    for (within, saved) in &layouts {
        for name in saved
            .layout
            .sheets
            .iter()
            .flat_map(Sheet::programs)
            .filter(|name| names::is_within(name))
        {
            programs.push((
                within.join(name),
                input::read(&results.join(within).join(name))?,
            ));
        }
    }
    let cutting = layouts
        .first()
        .and_then(|(_, saved)| saved.cutting.as_ref());
    let Some(naming) = cutting
        .map(|cutting| &cutting.naming)
        .filter(|_| !programs.is_empty())
    else {
        return Err(Error::file(
            "it holds no programs",
            "give the folder that a job was cut into",
        )
        .within(results.display()));
    };
    let of_machine = match naming.machine.as_deref().filter(|_| to.is_none()) {
        Some(machine) => MachineFile::read(machine)?.settings.output.send_to,
        None => None,
    };
    let mut folder = destination(to.or(of_machine.as_deref()))?
        .join(names::plain(naming.job.as_deref().unwrap_or("job")));
    let is_restart = layouts[0].0.as_os_str().is_empty() && !results.join(LAYOUT).exists();
    if is_restart || layouts[0].1.layout.is_excerpt {
        folder.push(RESTART);
    }
    if folder.canonicalize().is_ok_and(|real| {
        results
            .canonicalize()
            .is_ok_and(|own| own.starts_with(real))
    }) {
        return Err(Error::file(
            "the job's results are there themselves",
            "send them to another folder",
        )
        .within(folder.display()));
    }
    let programs: Vec<_> = programs
        .into_iter()
        .map(|(name, bytes)| (folder.join(name), bytes))
        .collect();
    supersede(&folder, &programs, warnings)?;
    files::write_together(&programs).map(|()| folder)
}

/// So that the controller offers none of the programs in `folder`.
pub fn withdraw(folder: &Path, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    supersede(folder, &[], warnings)
}

/// Renames the programs of an earlier nest in `folder`, which would spoil a plate of this one.
fn supersede(
    folder: &Path,
    programs: &[(PathBuf, Vec<u8>)],
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let new: rustc_hash::FxHashMap<_, _> =
        programs.iter().map(|(path, bytes)| (path, bytes)).collect();
    let is_stale = |path: &PathBuf| {
        let is_program = path.is_file()
            && has_a_sheets_name(path)
            && path.extension().is_some_and(|own| own != SUPERSEDED);
        is_program
            && new
                .get(path)
                .is_none_or(|bytes| input::read(path).as_ref() != Ok(*bytes))
    };
    let mut stale = files::entries_two_deep(folder);
    stale.retain(is_stale);
    for path in &stale {
        let mut aside = path.clone().into_os_string();
        aside.push(format!(".{SUPERSEDED}"));
        std::fs::rename(path, aside).map_err(|cause| Error::cannot_write(path, &cause))?;
    }
    if !stale.is_empty() {
        let earlier = count(stale.len(), "earlier program");
        warnings.push(
            Diagnostic::caution(text!(
                "{} of this name got .{} after it",
                earlier,
                SUPERSEDED
            ))
            .within(folder.display()),
        );
    }
    Ok(())
}
