//! Puts a job on another machine. What it had for the earlier one is put aside, and comes back with that.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Keys, document_of, is_of_machine, keys_of, name_machine};
use crate::diagnostic::Diagnostic;
use crate::error::Result;

use crate::job::{CutJob, Document};

use crate::settings::{MachineFile, machine_names};
use crate::workspace::record::Record;
use crate::workspace::{JobFolder, machines};

const ASIDE: &str = "other-machines.json";

/// What cuts a job.
#[derive(Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cutter {
    Machine(String),
    /// Empty for the one that the shop's defaults name, if any.
    Post(String),
}

/// The job's values for each machine or post that it has been on, by the name of that.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Aside {
    machines: BTreeMap<String, Keys>,
    posts: BTreeMap<String, Keys>,
}

impl Record for Aside {
    const FORMAT: u32 = 1;
}

impl Aside {
    fn of(&mut self, cutter: &Cutter) -> &mut Keys {
        match cutter {
            Cutter::Machine(name) => self.machines.entry(name.to_lowercase()).or_default(),
            Cutter::Post(name) => self.posts.entry(name.clone()).or_default(),
        }
    }
}

impl Cutter {
    /// `None` while none is chosen.
    fn of(keys: &Keys) -> Option<Self> {
        let named = |key: &str| Some(keys.get(key)?.as_str()?.to_owned());
        let machine = || named("machine").or_else(machines::usual).map(Self::Machine);
        let has_usual_post = || CutJob::of_defaults().is_ok_and(|job| !job.post.is_empty());
        let usual_post = || has_usual_post().then(|| Self::Post(String::new()));
        named("post")
            .map(Self::Post)
            .or_else(machine)
            .or_else(usual_post)
    }
}

pub fn switch(folder: &JobFolder, to: &Cutter) -> Result<Vec<Diagnostic>> {
    let path = folder.path.join(ASIDE);
    let mut aside = Aside::read(&path)?.unwrap_or_default();
    let mut keys = keys_of(&folder.document()?)?;
    if let Some(earlier) = Cutter::of(&keys) {
        // A machine has sheets of its own, and a post has none.
        let keeps_sheets = matches!((&earlier, to), (Cutter::Post(_), Cutter::Post(_)));
        let is_left = |key: &str| is_of_machine(key) && !(key == "sheet" && keeps_sheets);
        let (left, kept) = keys.into_iter().partition(|(key, _)| is_left(key));
        *aside.of(&earlier) = left;
        keys = kept;
    }
    for (key, value) in std::mem::take(aside.of(to)) {
        keys.entry(key).or_insert(value);
    }
    keys.remove("machine");
    keys.remove("post");
    match to {
        Cutter::Machine(name) => name_machine(&mut keys, name),
        Cutter::Post(name) if name.is_empty() => {}
        Cutter::Post(name) => _ = keys.insert("post".into(), name.as_str().into()),
    }
    let warnings = folder.change(document_of(keys)?)?;
    aside.machines.retain(|_, own| !own.is_empty());
    aside.posts.retain(|_, own| !own.is_empty());
    if path.exists() || !aside.machines.is_empty() || !aside.posts.is_empty() {
        aside.save(&path)?;
    }
    Ok(warnings)
}

/// The choices of an earlier job, without what would hide the set-up of the shop's machines from a new one.
pub fn for_new_job(choices: Document) -> Result<Document> {
    let mut keys = keys_of(&choices)?;
    if let Some(Cutter::Post(post)) = Cutter::of(&keys)
        && let Some(name) = machine_with_post(&post)
    {
        name_machine(&mut keys, &name);
    }
    if let Some(Cutter::Machine(name)) = Cutter::of(&keys)
        && let Some(machine) = machine_file(&name)
    {
        let is_stated = |key: &str| machine.settings.layer_of(key).is_some();
        keys.retain(|key, _| key == "sheet" || !(is_of_machine(key) && is_stated(key)));
    }
    document_of(keys)
}

fn machine_file(name: &str) -> Option<MachineFile> {
    MachineFile::read(&machines::find(name).ok()?).ok()
}

/// The first of the shop's that has it.
fn machine_with_post(post: &str) -> Option<String> {
    let has_it = |name: &String| machine_file(name).is_some_and(|own| own.settings.post() == post);
    let mut names = machine_names().into_iter();
    names.find(has_it).filter(|_| !post.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::record::frozen;

    #[test]
    fn frozen_values_of_other_machines_open_whole() {
        let mut aside: Aside = frozen("other-machines-1.json");
        assert_eq!(aside.of(&Cutter::Machine("Plasma".into()))["kerf"], "1.4");
    }
}
