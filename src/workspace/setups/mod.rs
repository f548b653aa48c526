//! What a job says of its machine: changing the machine, and handing values over to it.

mod keeping;
mod switching;

pub use keeping::{Kept, keep};
pub use switching::{Cutter, for_new_job, switch};

use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::job::Document;
use crate::settings::{Owner, Scope, is_for_all_machines};

/// A job's document, by its keys.
type Keys = Map<String, Value>;

fn keys_of(document: &Document) -> Result<Keys> {
    serde_json::to_value(document)
        .and_then(serde_json::from_value)
        .map_err(Error::failed_check)
}

fn document_of(keys: Keys) -> Result<Document> {
    serde_json::from_value(keys.into()).map_err(Error::failed_check)
}

/// Whether a value that suits one machine could spoil a sheet on another.
fn is_of_machine(key: &str) -> bool {
    let is_owned = Scope::Machine
        .find(key)
        .is_ok_and(|setting| matches!(setting.owner, Owner::Shop | Owner::Row));
    let is_named = ["sheet", "keep-out", "consumable"].contains(&key);
    (is_owned || is_named) && key != "post" && !is_for_all_machines(key)
}

/// From now on its bare lengths stay millimetres, whatever the machine's unit is.
fn name_machine(keys: &mut Keys, name: &str) {
    keys.remove("post");
    keys.insert("machine".into(), name.into());
    keys.insert("numbers-in".into(), "mm".into());
}
