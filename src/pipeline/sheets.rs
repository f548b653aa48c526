//! Makes the files of each sheet of a nest.

use rustc_hash::FxHashMap;

use super::{Check, read_back};
use crate::dry_run::dry_run;
use crate::error::{Error, Result};
use crate::job::Export;
use crate::model::{Cutting, Layout, Sheet};
use crate::post::Post;
use crate::report::{sheet_dxf, sheet_picture, sheet_svg};
use crate::toolpath::Planner;
use crate::words::{count, size};

/// One sheet's results, not yet saved.
pub struct Posted {
    /// Names and contents: the program, its picture, then the exports.
    pub files: Vec<(String, String)>,
    pub check: Check,
    pub warnings: Vec<String>,
}

/// Puts first the sheets with the most urgent parts. The last stays last, as it has the offcut.
pub fn sort_by_priority(layout: &mut Layout, cutting: &Cutting) {
    let priorities: FxHashMap<_, _> =
        cutting.parts.iter().filter_map(|part| Some((&part.id, part.priority?))).collect();
    let urgency =
        |sheet: &Sheet| sheet.placements.iter().filter_map(|placed| priorities.get(&placed.part).copied()).min();
    if let Some((_, full)) = layout.sheets.split_last_mut() {
        full.sort_by_cached_key(|sheet| urgency(sheet).unwrap_or(u32::MAX));
    }
}

/// Plans, writes and reads back every sheet, sharing the sheets among threads.
pub fn post_all(
    layout: &Layout,
    planner: &Planner,
    post: &Post,
    exports: &[Export],
    threads: usize,
) -> Result<Vec<Posted>> {
    let cutting = planner.cutting;
    let parts: FxHashMap<_, _> =
        cutting.parts.iter().enumerate().map(|(i, part)| (part.id.as_str(), (i, part))).collect();
    let post_sheet = |&(number, sheet): &(usize, &Sheet)| {
        let times = if sheet.repeat > 1 { format!(" - cut {} times", sheet.repeat) } else { String::new() };
        let title = format!("sheet {number} of {}{times}", layout.sheets.len());
        let toolpath = planner.plan(sheet);
        let program = post.write(&toolpath, sheet, &cutting.settings, &title)?;
        let run = dry_run(&program, &post.description.reads);
        read_back::compare(&run, &toolpath).map_err(|difference| {
            let message =
                format!("{}: the program for sheet {number} does not read back as planned: {difference}", post.name);
            Error::new(message, "nothing was written; mend the post, or report this if it is a built-in one")
        })?;
        let caption = format!("{title}: {} mm, {}", size(sheet.bounds().size()), count(sheet.placements.len(), "part"));
        let picture = sheet_picture(sheet, |id| parts[id], Some(&toolpath), &caption);
        let name = |ending: &str| format!("sheet-{number:02}{ending}");
        let mut files = vec![(name(&format!(".{}", post.description.extension)), program), (name(".svg"), picture)];
        if exports.contains(&Export::Dxf) {
            files.push((name("-parts.dxf"), sheet_dxf(sheet, |id| parts[id].1)));
        }
        if exports.contains(&Export::Svg) {
            files.push((name("-parts.svg"), sheet_svg(sheet, |id| parts[id].1)));
        }
        let warnings = toolpath.warnings.iter().map(|warning| format!("sheet {number}: {warning}")).collect();
        Ok(Posted { files, check: run.into(), warnings })
    };
    crate::parallel::map(&(1..).zip(&layout.sheets).collect::<Vec<_>>(), threads, post_sheet).into_iter().collect()
}
