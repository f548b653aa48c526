//! The names that the shop has for its materials, in `materials.toml`.

use std::path::PathBuf;

use super::files;
use crate::error::{Error, Result};
use crate::job::{CutJob, MATERIALS};
use crate::model::{Aliases, material_name};
use crate::settings::{Layer, Scope};

fn path() -> Result<PathBuf> {
    files::in_config(MATERIALS)
}

pub fn remembered() -> Result<Aliases> {
    let mut job = CutJob::default();
    if let Some(path) = path().ok().filter(|path| path.exists()) {
        job.read_layer(&path, 1, Layer::Defaults)?;
    }
    Ok(job.settings().chart.aliases)
}

/// With those of the shop's defaults, if these can be read. They may name a machine that is to be mended.
pub fn in_force() -> Result<Aliases> {
    match CutJob::of_defaults() {
        Ok(job) => Ok(job.settings().chart.aliases),
        Err(_) => remembered(),
    }
}

/// From now on `name` is cut as `material`. With no material, it is forgotten.
pub fn remember(name: &str, material: Option<&str>) -> Result<()> {
    let mut aliases = remembered()?;
    let [name, meant] = [name, material.unwrap_or_default()].map(material_name);
    if name.is_empty()
        || name.contains('=')
        || meant.contains('=')
        || name == meant
        || material.is_some() && meant.is_empty()
    {
        return Err(Error::setting(
            "that is no pair of names",
            "give two different ones, such as Hardox and mild-steel",
        ));
    }
    let earlier = aliases.remove(&name);
    if material.is_some() {
        // An alias leads straight to its material, and never to another alias.
        let meant = aliases.get(&meant).cloned().unwrap_or(meant);
        aliases.insert(name, meant);
    } else if earlier.is_none() {
        return Err(Error::stale(
            format!("no material {name:?} is remembered"),
            "check its spelling in the list",
        ));
    }
    let pairs: Vec<_> = aliases
        .iter()
        .map(|(name, material)| format!("{name}={material}"))
        .collect();
    let setting = Scope::Cut.find("alias").map_err(Error::failed_check)?;
    files::edit_keys(&path()?, |edit| edit.set(setting, &pairs))
}
