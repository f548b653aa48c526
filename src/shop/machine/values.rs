//! A machine's settings as texts that mean the same in any file.

use std::path::{Path, PathBuf};

use crate::paths;
use crate::post::Post;
use crate::settings::{Control, Given, Scope, Setting, length_with_unit};

/// A setting with its texts.
pub type Stated = (&'static Setting, Vec<String>);

/// With a unit after each length. `post` says which of its options are lengths.
pub fn with_units(given: &Given, post: Option<&Post>) -> Option<Stated> {
    let setting = Scope::Cut.find(given.name).ok()?;
    let is_length = |name: &str| {
        post.and_then(|post| post.description.options.get(name))
            .is_some_and(|option| option.length)
    };
    let with_unit = |text: &String| match text.split_once('=') {
        Some((name, value)) if setting.name == "option" && is_length(name) => {
            format!("{name}={}", length_with_unit(value, given.unit))
        }
        _ => setting.with_unit(text, given.unit),
    };
    Some((setting, given.texts.iter().map(with_unit).collect()))
}

/// The file or folder that a setting's text names from `folder`, and what follows that, such as a remnant's price.
pub fn named_path<'t>(
    setting: &Setting,
    text: &'t str,
    folder: &Path,
) -> Option<(PathBuf, &'t str)> {
    let end = match setting.name {
        "post" if Post::built_in_source(text).is_some() => None,
        "post" | "chart" | "send-to" | "rack-file" => Some(text.len()),
        _ if setting.takes.control == Control::Lengths => paths::end_of_drawing(text),
        _ => None,
    }?;
    let path = std::path::absolute(paths::resolve(folder, &text[..end])).ok()?;
    Some((path, &text[end..]))
}

/// With whole paths in place of those that are relative to `folder`.
pub fn with_whole_paths((setting, texts): Stated, folder: &Path) -> Stated {
    let whole = |text: String| match named_path(setting, &text, folder) {
        Some((path, rest)) => format!("{}{rest}", path.display()),
        None => text,
    };
    (setting, texts.into_iter().map(whole).collect())
}
