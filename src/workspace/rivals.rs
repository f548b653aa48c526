//! Finds other hot jobs that were nested in the same room as a new one.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::files;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::job::CutJob;
use crate::model::Sheet;
use crate::pipeline::{LAYOUT, Nested};

/// A warning for each that lies beside the job's folder, or beside that of its host.
pub fn rivals(job: &CutJob, nests: &[Nested]) -> Vec<Diagnostic> {
    let own = nests.first().and_then(|nest| nest.layout.sheets.first());
    let Some((host, own)) = job.settings().nesting.around.zip(own) else {
        return Vec::new();
    };
    let host = host.layout();
    let real = |path: &Path| path.canonicalize().ok();
    let shelves = [
        files::folder_of(&job.out).into(),
        files::folder_of(&host).join(".."),
    ];
    let shelves: BTreeSet<PathBuf> = shelves.iter().filter_map(|shelf| real(shelf)).collect();
    let written = |path: &Path| path.metadata().and_then(|about| about.modified()).ok();
    let room = |sheet: &Sheet| serde_json::json!([sheet.width, sheet.height, sheet.form]);
    let is_rival = |folder: &PathBuf| {
        let layout = folder.join(LAYOUT);
        // A shelf may hold years of jobs, of which only those since the host need to be read.
        written(&layout) >= written(&host)
            && Some(folder) != real(&job.out).as_ref()
            && files::stored(&layout).is_some_and(|other| {
                let mut sheets = other.layout.sheets.iter();
                sheets.any(|sheet| sheet.around.is_some() && room(sheet) == room(own))
            })
    };
    let warning = |folder: PathBuf| {
        Diagnostic::caution(text!(
            "{} is nested in this same room, so only one of the two can be cut; for both, {pass} {}",
            folder.display(),
            Text::remedy("around", format!("{}:1", folder.display()))
        ))
    };
    let folders = shelves.iter().flat_map(|shelf| files::entries(shelf));
    folders.filter(is_rival).map(warning).collect()
}
