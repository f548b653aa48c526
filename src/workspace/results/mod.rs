//! Saves results in place of an earlier run's, and never over anything else.

mod earlier;
pub mod rehearsals;
pub mod replace;
mod sources;
mod strays;
mod swap;

pub use replace::ResultKind;
pub use sources::Sources;
pub use strays::has_a_sheets_name;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::files;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::pipeline::{CutReport, LAYOUT, Results};
use earlier::Earlier;
use swap::Swap;

/// As the whole of the job in `out`. `is_in_place` if they are made from the layout there, which they then replace.
pub fn save(
    results: Results,
    out: &Path,
    sources: &Sources,
    is_in_place: bool,
    mut warnings: Vec<Diagnostic>,
) -> Result<CutReport> {
    warnings.extend(results.warnings);
    let swap = Swap::begin(out)?;
    let mut earlier = Earlier::find(out, &results.files, &mut warnings);
    let kept: BTreeSet<_> = results.kept.iter().collect();
    earlier.listed.retain(|path| !kept.contains(path));
    earlier.edited.retain(|path| !kept.contains(path));
    // A layout that is posted into its own folder stays the same nest, and must list its new programs.
    let own_layout = out.join(LAYOUT);
    let is_input = |path: &PathBuf| sources.holds(path) && !(is_in_place && *path == own_layout);
    for (path, _) in results.files.iter().filter(|(path, _)| is_input(path)) {
        sources.check_apart(path)?;
    }
    earlier.spare(is_input, &mut warnings)?;
    swap.finish(&earlier, &results.files, &mut warnings)?;
    Ok(CutReport::new(results.nests, warnings))
}

/// Beside whatever else their folder holds.
pub fn save_beside(
    results: Results,
    sources: &Sources,
    mut warnings: Vec<Diagnostic>,
) -> Result<CutReport> {
    results
        .files
        .iter()
        .try_for_each(|(path, _)| sources.check_apart(path))?;
    files::write_together(&results.files)?;
    warnings.extend(results.warnings);
    Ok(CutReport::new(results.nests, warnings))
}

/// So that a result is never written over what it is made from.
pub fn check_apart(result: &Path, source: &Path) -> Result<()> {
    Sources::new([source]).check_apart(result)
}
