//! Programs from a saved nest.

use std::path::Path;

use super::results::{self, Sources};
use super::{files, load};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};

use crate::job::RepostJob;
use crate::model::Unit;
use crate::nest::Budget;
use crate::pipeline::{self, CutReport, LAYOUT, Nested, NumberedContour, Repost};
use crate::post::Post;
use crate::settings::Settings;

/// Writes a saved nest's programs again, or with [`from`](RepostJob::from) one program for the rest of a sheet.
///
/// ```
/// # use kerfline::{Budget, CutJob, Input, RepostJob};
/// # let folder = tempfile::tempdir()?;
/// # let out = folder.path().join("out");
/// # let mut cut = CutJob::new(vec![Input::new("samples/lug.dxf", 2)], (400.0, 300.0), "linuxcnc", &out);
/// # (cut.material, cut.thickness) = (Some("mild-steel".into()), Some(3.0));
/// # kerfline::cut(&cut, &Budget::effort(0.01))?;
/// let mut job = RepostJob::new(out.join("layout.json"), out.with_file_name("for-the-other-table"));
/// job.set("post", "essi")?;
/// assert!(kerfline::repost(&job)?.nests[0].programs[0].ends_with("sheet-01.esi"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`cut`](crate::cut), or if the parts lie too close together for the new kerf.
pub fn repost(asked: &RepostJob) -> Result<CutReport> {
    let Opened {
        mut nest,
        post,
        settings,
        warnings,
    } = open(asked)?;
    files::check_folder(&asked.out)?;

    let mut read = asked.defaults.read_from.clone();
    read.push(asked.layout.clone());
    read.extend(settings.named_files());
    let sources = Sources::new(read);
    if !asked.only.is_empty() {
        let results = pipeline::only(nest, asked, settings.unit(), post.as_ref())?;
        if !files::stored(&asked.out.join(LAYOUT)).is_some_and(|own| own.layout.is_excerpt) {
            check_apart(&asked.out)?;
        }
        return results::save(results, &asked.out, &sources, false, warnings);
    }
    if asked.is_mid_sheet() {
        let results = pipeline::restart(nest, asked, settings.unit(), post.as_ref())?;
        check_apart(&asked.out)?;
        return results::save_beside(results, &sources, warnings);
    }
    let is_in_place = Sources::new([&asked.layout]).holds(&asked.out.join(LAYOUT));
    nest.layout.has_siblings &= is_in_place;
    for sheet in &mut nest.layout.sheets {
        // In their own folder, the drawings of the parts stay, unless they are written again.
        sheet.exports.retain(|name| {
            is_in_place && pipeline::is_export(name) && asked.out.join(name).exists()
        });
    }
    let threads = Budget::of(&settings).thread_count();
    let results = pipeline::deliver(&[nest], post.as_ref(), &settings.output.exports, threads)?;
    results::save(results, &asked.out, &sources, is_in_place, warnings)
}

/// The places at which the sheet with this number can be restarted.
pub fn contours(asked: &RepostJob, sheet: usize) -> Result<Vec<NumberedContour>> {
    let opened = open(asked)?;
    pipeline::contours(&opened.nest, sheet, opened.post.as_ref())
}

/// The unit of the machine that a saved nest is to be posted for, if its settings can be worked out.
pub fn unit_of_repost(asked: &RepostJob) -> Option<Unit> {
    let stored = files::stored(&asked.layout)?;
    let repost = Repost {
        asked,
        layout: stored.layout,
        saved: stored.cutting?,
    };
    let post = load::post(&repost.post_name().ok()?).ok()?;
    let settings = repost.settings(post.as_ref(), &mut Vec::new()).ok()?;
    Some(settings.unit())
}

/// A saved nest under the settings that are asked for.
struct Opened {
    nest: Nested,
    post: Option<Post>,
    settings: Settings,
    warnings: Vec<Diagnostic>,
}

fn open(asked: &RepostJob) -> Result<Opened> {
    let in_layout = |error: Error| error.within(asked.layout.display());
    let (layout, saved) = files::checked_layout(&asked.layout)?;
    pipeline::check_whole(&layout).map_err(in_layout)?;
    let repost = Repost {
        asked,
        layout,
        saved,
    };
    let post = load::post(&repost.post_name()?)?;
    let mut warnings = Vec::new();
    let mut settings = repost.settings(post.as_ref(), &mut warnings)?;
    pipeline::check_complete(&settings).map_err(in_layout)?;
    let post = load::fit(post, &mut settings)?;
    let nest = repost.nested(
        &settings,
        post.as_ref(),
        |warnings| load::charts(&settings, post.as_ref(), warnings),
        &mut warnings,
    )?;
    Ok(Opened {
        nest,
        post,
        settings,
        warnings,
    })
}

/// Among a job's own programs, a restart could be taken for a whole sheet, and would outlast a new nest.
fn check_apart(folder: &Path) -> Result<()> {
    if folder.join(LAYOUT).exists() {
        return Err(Error::file(
            "it holds a whole job, or chosen pieces of one",
            text!("give this program a folder of its own with {out=}"),
        )
        .within(folder.display()));
    }
    Ok(())
}
