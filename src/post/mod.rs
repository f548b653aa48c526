//! Writes a toolpath as a program, through a script that knows the machine.

mod description;
mod moves;
mod script;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use rhai::{Dynamic, Map};
use serde::Serialize;

use crate::error::{Error, Result};
use crate::model::{CutSettings, Pierce, Sheet};
use crate::toolpath::{Cut, Toolpath};
pub use description::Description;
pub use moves::STRAYING;
use moves::{Move, Pen};
use script::{Run, Script};

const BUILT_IN: [(&str, &str); 2] = [
    ("grbl-laser", include_str!("../../post/grbl-laser.rhai")),
    ("linuxcnc-qtplasmac", include_str!("../../post/linuxcnc-qtplasmac.rhai")),
];

/// A loaded post, with its options set.
pub struct Post {
    pub name: String,
    pub description: Description,
    script: Script,
    options: Map,
}

/// What a script finds in `this.job`.
#[derive(Serialize)]
struct Job<'a> {
    title: String,
    width: f64,
    height: f64,
    kerf: f64,
    feed: f64,
    material: Option<&'a str>,
    thickness: Option<f64>,
    pierce: Option<Pierce>,
}

impl Post {
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// A built-in post by its name, or a script by its path.
    pub fn load(name: &str) -> Result<Self> {
        if let Some((_, source)) = BUILT_IN.iter().find(|(known, _)| *known == name) {
            return Self::from_source(name, source);
        }
        let path = Path::new(name);
        if !path.exists() {
            let names: Vec<_> = Self::built_in_names().collect();
            return Err(Error::new(
                format!("there is no post or file named {name:?}"),
                format!("choose {}, or give the path of a .rhai script", names.join(" or ")),
            ));
        }
        Self::from_source(name, &crate::input::read_any_text(path)?.0)
    }

    fn from_source(name: &str, source: &str) -> Result<Self> {
        let load = || {
            let script = Script::compile(source)?;
            let description = Description::read(&script.run(Map::new()).call("describe", ())?)?;
            Ok(Self { name: name.into(), options: description.defaults(), description, script })
        };
        load().map_err(|error: Error| error.within(name))
    }

    pub fn set_option(&mut self, name: &str, value: &str) -> Result<()> {
        let value = self.description.option_value(name, value).map_err(|error| error.within(&self.name))?;
        self.options.insert(name.into(), value);
        Ok(())
    }

    /// The program for one sheet. `title` says which sheet that is.
    pub fn write(&self, toolpath: &Toolpath, sheet: &Sheet, settings: &CutSettings, title: &str) -> Result<String> {
        let CutSettings { kerf, feed, thickness, pierce, .. } = *settings;
        let material = settings.material.as_ref().map(|material| material.name.as_str());
        let job = Job {
            title: format!("kerfline {title}"),
            width: sheet.width,
            height: sheet.height,
            kerf,
            feed,
            material,
            thickness,
            pierce,
        };
        let job = rhai::serde::to_dynamic(job).map_err(|cause| Error::failed_check(cause.to_string()))?;
        let mut run =
            self.script.run(Map::from([("job".into(), job), ("options".into(), self.options.clone().into())]));
        let mut write = || {
            run.call("start", ()).map(drop)?;
            for cut in &toolpath.cuts {
                self.write_cut(&mut run, cut, &sheet.placements[cut.placement].part)?;
            }
            run.call("finish", ()).map(drop)
        };
        write().map_err(|error| error.within(&self.name))?;
        Ok(run.into_text())
    }

    fn write_cut(&self, run: &mut Run, cut: &Cut, part: &str) -> Result<()> {
        // The label starts with a word of ours, so that no part name can make a comment a command.
        let label = format!("{} of {part}", if cut.is_outline { "outline" } else { "hole" });
        let mut pen = Pen::new(cut.pierce(), self.description.decimals);
        let mut about = pen.position();
        about.extend([("label".into(), label.into()), ("is_outline".into(), cut.is_outline.into())]);
        let about = Dynamic::from_map(about);
        run.call("rapid", (about.clone(),)).map(drop)?;
        run.call("torch_on", (about.clone(),)).map(drop)?;
        let mut held = false;
        for (edges, holds) in
            [(&cut.lead_in, cut.holds_height), (&cut.contour, cut.holds_height), (&cut.lead_out, true)]
        {
            for step in pen.trace(edges) {
                if holds && !std::mem::replace(&mut held, true) {
                    run.call_if_defined("hold_height", (true,))?;
                }
                match step {
                    Move::Line(to) => run.call("line", (to,)),
                    Move::Arc(to) => run.call("arc", (to,)),
                }
                .map(drop)?;
            }
        }
        run.call("torch_off", (about,)).map(drop)?;
        if held { run.call_if_defined("hold_height", (false,)) } else { Ok(()) }
    }
}
