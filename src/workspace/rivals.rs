//! Finds the hot jobs that a new nest is at odds with: those in the same room, and those in the room of the nest it replaces.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::files;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::job::CutJob;
use crate::model::Sheet;
use crate::pipeline::{LAYOUT, Nested};

/// Only the folders beside the job's own, and beside that of its host, are looked at.
pub fn rivals(job: &CutJob, nests: &[Nested]) -> Vec<Diagnostic> {
    let sheets = || nests.iter().flat_map(|nest| &nest.layout.sheets);
    let mut warnings = Vec::new();
    if let Some(host) = job.settings().nesting.around {
        let room = sheets().filter_map(|sheet| Some(sheet.around.as_ref()?.host.clone()));
        warnings.extend(guests(&host.layout(), &room.collect(), &job.out).map(|folder| {
            Diagnostic::caution(text!(
                "{} is nested in this same room, so only one of the two can be cut; for both, {pass} {}",
                folder.display(),
                Text::remedy("around", format!("{}:1", folder.display()))
            ))
        }));
    }
    let own = job.out.join(LAYOUT);
    let earlier = files::stored(&own).map(|saved| saved.layout.sheets);
    let earlier: BTreeSet<_> = earlier.iter().flatten().map(Sheet::fingerprint).collect();
    let replaced = &earlier - &sheets().map(Sheet::fingerprint).collect();
    warnings.extend(guests(&own, &replaced, &job.out).map(|folder| {
        Diagnostic::caution(text!(
            "{} was nested around the nest that this replaces: do not cut it from this one's plate, but nest it again",
            folder.display()
        ))
    }));
    warnings
}

/// The folders, other than `out`, of the jobs around those sheets of a `host` layout that have these fingerprints.
fn guests(host: &Path, sheets: &BTreeSet<String>, out: &Path) -> std::vec::IntoIter<PathBuf> {
    let real = |path: &Path| path.canonicalize().ok();
    let shelves = [
        files::folder_of(out).into(),
        files::folder_of(host).join(".."),
    ];
    let shelves: BTreeSet<PathBuf> = shelves.iter().filter_map(|shelf| real(shelf)).collect();

    let is_guest = |folder: &PathBuf| {
        let layout = folder.join(LAYOUT);
        // A shelf may hold years of jobs, of which only those since the host need to be read.
        files::written(&layout) >= files::written(host)
            && Some(folder) != real(out).as_ref()
            && files::stored(&layout).is_some_and(|other| {
                let mut rooms = other.layout.sheets.iter().flat_map(|sheet| &sheet.around);
                rooms.any(|room| sheets.contains(&room.host))
            })
    };
    let shelves = shelves.iter().filter(|_| !sheets.is_empty());
    let folders = shelves.flat_map(|shelf| files::entries(shelf));
    folders.filter(is_guest).collect::<Vec<_>>().into_iter()
}
