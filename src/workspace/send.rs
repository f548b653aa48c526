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
use crate::settings::{MachineFile, Naming, SavedLayout};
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

/// A layout among the results that are to be sent.
struct Listing {
    /// The name of its material's folder, if it has one.
    within: PathBuf,
    saved: SavedLayout,
    /// Whether it is that of a restart, or of chosen pieces.
    is_mid_sheet: bool,
}

/// Those of a job's folder or a restart's.
fn listings(results: &Path) -> Vec<Listing> {
    if let Some(saved) = files::stored(&results.join(LAYOUT)) {
        return vec![Listing {
            within: PathBuf::new(),
            is_mid_sheet: saved.layout.is_excerpt,
            saved,
        }];
    }
    let of_material = |folder: &Path| {
        let saved =
            files::stored(&folder.join(LAYOUT)).filter(|saved| saved.layout.has_siblings)?;
        Some(Listing {
            within: folder.file_name()?.into(),
            is_mid_sheet: saved.layout.is_excerpt,
            saved,
        })
    };
    let of_restart = |path: &Path| {
        let is_layout = has_a_sheets_name(path) && own_layout(path) == path;
        Some(Listing {
            within: PathBuf::new(),
            is_mid_sheet: true,
            saved: is_layout.then(|| files::stored(path)).flatten()?,
        })
    };
    let entries = files::entries(results);
    entries
        .iter()
        .filter_map(|path| of_material(path).or_else(|| of_restart(path)))
        .collect()
}

/// Each by its path within `results`.
fn programs(results: &Path, listings: &[Listing]) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut programs = Vec::new();
    for listing in listings {
        let names = listing.saved.layout.sheets.iter().flat_map(Sheet::programs);
        for name in names.filter(|name| names::is_within(name)) {
            let path = listing.within.join(name);
            let bytes = input::read(&results.join(&path))?;
            programs.push((path, bytes));
        }
    }
    Ok(programs)
}

/// Copies a job's programs into a folder of its name in `to`, or else in its machine's, and returns that folder.
pub fn send(results: &Path, to: Option<&Path>, warnings: &mut Vec<Diagnostic>) -> Result<PathBuf> {
    let listings = listings(results);
    let mut programs = programs(results, &listings)?;
    let first = listings.first().filter(|_| !programs.is_empty());
    let Some(cutting) = first.and_then(|first| first.saved.cutting.as_ref()) else {
        let help = "give the folder that a job was cut into";
        return Err(Error::file("it holds no programs", help).within(results.display()));
    };
    let mut folder = job_folder(&cutting.naming, to)?;
    if listings[0].is_mid_sheet {
        folder.push(RESTART);
    }
    if lies_in(results, &folder) {
        let message = "the job's results are there themselves";
        return Err(Error::file(message, "send them to another folder").within(folder.display()));
    }
    for (path, _) in &mut programs {
        *path = folder.join(&path);
    }
    supersede(&folder, &programs, warnings)?;
    files::write_together(&programs).map(|()| folder)
}

fn job_folder(naming: &Naming, to: Option<&Path>) -> Result<PathBuf> {
    let of_machine = match naming.machine.as_deref().filter(|_| to.is_none()) {
        Some(machine) => MachineFile::read(machine)?.settings.output.send_to,
        None => None,
    };
    let name = names::plain(naming.job.as_deref().unwrap_or("job"));
    Ok(destination(to.or(of_machine.as_deref()))?.join(name))
}

fn lies_in(inner: &Path, outer: &Path) -> bool {
    match (inner.canonicalize(), outer.canonicalize()) {
        (Ok(inner), Ok(outer)) => inner.starts_with(outer),
        _ => false,
    }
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
