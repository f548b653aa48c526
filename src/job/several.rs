//! Several job files in one nest. Each keeps its own order, material and way of reading, and they must agree on the rest.

use std::collections::BTreeMap;
use std::path::Path;

use super::inputs::Whose;
use super::{CutJob, PartOptions};
use crate::error::{Error, Result};
use crate::settings::{Layer, Owner, Scope};

/// A part can have each of these for itself.
const OF_PARTS: [&str; 4] = ["material", "thickness", "rotations", "mirror"];
const OF_THE_ORDER: [&str; 3] = ["customer", "order-number", "due"];
/// The first job's stock and search hold for all.
const OF_THE_FIRST: [&str; 7] = ["sheet", "name", "time", "effort", "seed", "threads", "date"];

impl CutJob {
    /// Adds the parts of a further job file, `times` over.
    pub(super) fn add_job(&mut self, path: &Path, times: usize) -> Result<()> {
        let mut other = Self::default();
        other.read_file(path, times)?;
        let own = self
            .options_for(&other)
            .map_err(|error| error.within(path.display()))?;
        other.hand_order_to_parts();
        for mut input in other.inputs {
            input.options = input.options.or(own.clone());
            self.inputs.push(input);
        }
        self.read_from.push(path.into());
        Ok(())
    }

    /// So that no other job's parts get it. Pieces with no order of their own go by the job's name.
    pub(super) fn hand_order_to_parts(&mut self) {
        let mut whose = Whose::of(&self.held);
        if whose.customer.is_none() && whose.number.is_none() {
            whose.number = self.held.output.name.clone().or(self.usual_name());
        }
        for input in &mut self.inputs {
            input.options.whose = input.options.whose.clone().or(whose.clone());
        }
        self.held.forget(&OF_THE_ORDER);
    }

    /// What the parts of `other` must say for themselves to be cut as their own job has it.
    fn options_for(&self, other: &Self) -> Result<PartOptions> {
        let ours = self.said();
        let theirs = other.said();
        let mut options = PartOptions::default();
        let differs = |name: &&str| ours.get(name) != theirs.get(name);
        // Parts that share no sheet with the first job's must not get its sizes and prices unasked.
        if differs(&"sheet")
            && ["material", "thickness"].iter().any(differs)
            && theirs.contains_key("sheet")
        {
            return Err(disagreement("sheet"));
        }
        for name in ours
            .keys()
            .chain(theirs.keys().filter(|name| !ours.contains_key(*name)))
        {
            let is_apart = OF_THE_ORDER.contains(name) || OF_THE_FIRST.contains(name);
            if is_apart || !differs(name) {
                continue;
            }
            let is_for_reading = Scope::Cut
                .find(name)
                .is_ok_and(|own| own.owner == Owner::Part);
            let adds_reading = is_for_reading && !ours.contains_key(name);
            let texts = theirs
                .get(name)
                .filter(|_| OF_PARTS.contains(name) || adds_reading);
            for text in texts.ok_or_else(|| disagreement(name))? {
                options.set(name, text).map_err(Error::failed_check)?;
            }
        }
        let [our_machine, their_machine] = [self, other].map(|job| job.held.named_machine.as_ref());
        let is_named =
            their_machine.is_some() || our_machine.is_some_and(|own| own.layer == Layer::JobFile);
        if is_named && our_machine.map(|own| &own.name) != their_machine.map(|own| &own.name) {
            return Err(disagreement("machine"));
        }
        Ok(options)
    }

    /// What its job file sets, with the units of its lengths.
    fn said(&self) -> BTreeMap<&'static str, Vec<String>> {
        let all = self.held.all_given().iter();
        let own = all.filter(|given| given.layer == Layer::JobFile);
        own.map(|given| (given.name, given.texts_with_unit()))
            .collect()
    }
}

fn disagreement(name: &str) -> Error {
    Error::job(
        format!("it differs from the first job file in `{name}`"),
        "make the two agree, or cut them one at a time",
    )
}
