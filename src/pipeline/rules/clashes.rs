//! Settings that cannot be used together.

use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::Process;
use crate::settings::Technique;

/// Refuses the first such pair, and says why.
pub fn check(said: &Technique, process: Process) -> Result<()> {
    // Each with whether it is given, its settings, and the reason.
    let clashes = [
        (
            said.chain && said.common_line,
            text!("{@chain} and {@common-line}"),
            "shared edges leave no scrap for a link",
        ),
        (
            said.chain && said.tabs.is_some(),
            text!("{@chain} and {@tabs}"),
            "a link would cut the tab off",
        ),
        (
            said.common_line
                && said.tabs.is_some()
                && said.tab_count.is_some_and(|count| count > 1),
            text!("{@common-line} and a {@tab-count} above 1"),
            "each further tab would need a pierce on the edges of two parts",
        ),
        (
            said.common_line && said.tabs.is_some() && process == Process::Router,
            text!("{@common-line} and {@tabs} on a router"),
            "the next part's passes would run through the tabs",
        ),
        (
            said.chain && process.has_depth(),
            text!("{@chain} and a {}", process),
            "it has no pierce to save",
        ),
        (
            said.common_line && process == Process::Router && said.finish.or(said.skin).is_some(),
            text!("{@common-line} and {@finish} or {@skin}"),
            "roughing goes right round each part",
        ),
        (
            said.as_drawn
                && (said.skeleton.is_some()
                    || said.crop
                    || said.torch_count() > 1
                    || said.label.is_some()),
            text!("{@as-drawn} and {@skeleton}, {@crop}, {@torches} or {@label}"),
            "it knows no parts and no scrap",
        ),
        (
            said.corner_loops && said.common_line,
            text!("{@corner-loops} and {@common-line}"),
            "shared edges leave no scrap for a loop",
        ),
        (
            said.dog_bones && said.common_line,
            text!("{@dog-bones} and {@common-line}"),
            "a shared cut cannot turn into one part's corner",
        ),
        (
            said.torch_count() > 1 && (said.skeleton.is_some() || said.crop),
            text!("{@torches} and cuts through the skeleton"),
            "they would cross the other lanes",
        ),
    ];
    clashes
        .into_iter()
        .find(|(clashes, ..)| *clashes)
        .map_or(Ok(()), |(_, pair, why)| {
            Err(Error::setting(
                text!("{} do not go together: {}", pair, why),
                "leave one of them out",
            ))
        })
}
