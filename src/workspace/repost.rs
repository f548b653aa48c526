//! Programs from a saved nest.

use std::path::Path;

use super::results::{self, Sources};
use super::{files, load};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::input;
use crate::job::RepostJob;
use crate::nest::Budget;
use crate::pipeline::{self, CutReport, LAYOUT, Repost};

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
    let in_layout = |error: Error| error.within(asked.layout.display());
    let (layout, saved) =
        pipeline::read_layout(&input::read_text(&asked.layout)?).map_err(in_layout)?;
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
    let mut nest = repost.nested(
        &settings,
        post.as_ref(),
        |warnings| load::charts(&settings, post.as_ref(), warnings),
        &mut warnings,
    )?;
    files::check_folder(&asked.out)?;

    let mut read = asked.defaults.read_from.clone();
    read.push(asked.layout.clone());
    read.extend(settings.named_files());
    let sources = Sources::new(read);
    if let Some((sheet, piece)) = asked.from {
        let results = pipeline::restart(&nest, sheet, piece, post.as_ref())?;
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

/// Among a job's own programs, a restart could be taken for a whole sheet, and would outlast a new nest.
fn check_apart(folder: &Path) -> Result<()> {
    if folder.join(LAYOUT).exists() {
        return Err(Error::file(
            "it holds a whole job",
            text!("give a restart a folder of its own with {out=}"),
        )
        .within(folder.display()));
    }
    Ok(())
}
