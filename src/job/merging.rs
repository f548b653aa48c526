//! Brings the rows of a list together with the parts that a job of the app has, and says what that changes.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::FolderNames;
use super::document::{Row, as_text};
use super::part_keys::FROM_LIST;
use crate::settings::{Owner, Scope};
use crate::spelling::folded;

const OF_THE_ORDER: [&str; 2] = ["customer", "order"];
/// Rows of one part that agree in the first of these are paired first, and so on.
const PAIRINGS: [&[&str]; 4] = [
    &[
        "customer",
        "order",
        "name",
        "material",
        "thickness",
        "width",
        "height",
    ],
    &["customer", "order", "name"],
    &["name"],
    &[],
];

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Changes {
    pub added: Vec<Row>,
    pub removed: Vec<Row>,
    pub changed: Vec<Changed>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Changed {
    pub before: Row,
    pub after: Row,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty()
    }
}

/// What becomes of the parts that the job has.
#[derive(Clone, Copy)]
pub enum Merge<'a> {
    /// Those of other lists stay. One of no list that a row names becomes that row's.
    Add,
    /// The same, but the rows of this list go or change. It has given these keys.
    Replace {
        list: &'a str,
        keys: &'a BTreeSet<String>,
    },
    /// Any that a row names takes its values, and stays of its own list.
    Update,
    /// All stay.
    Append,
}

/// The list that a part came from.
pub fn list_of(row: &Row) -> Option<&str> {
    text(row, FROM_LIST)
}

fn text<'a>(row: &'a Row, key: &str) -> Option<&'a str> {
    row.get(key)?.as_str()
}

/// However it is spelt.
fn plain(row: &Row, key: &str) -> Option<Value> {
    row.get(key).map(as_text)
}

/// Whether the key says how a drawing is read.
fn is_mend(key: &str) -> bool {
    let setting = Scope::Part.get(key);
    setting.is_some_and(|setting| setting.owner == Owner::Part)
}

/// Whether two rows may be of one order. One that names none is of any.
fn share_an_order(one: &Row, other: &Row) -> bool {
    let agree = |key: &&str| match (text(one, key), text(other, key)) {
        (Some(one), Some(other)) => folded(one) == folded(other),
        _ => true,
    };
    OF_THE_ORDER.iter().all(agree)
}

fn are_alike(one: &Row, other: &Row) -> bool {
    let mut keys = one.keys().chain(other.keys());
    keys.all(|key| key == FROM_LIST || plain(one, key) == plain(other, key))
}

/// What tells one part from another, whatever its quantity.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Drawing(String),
    Name(String),
    Size(String),
}

/// The parts of a job, and the files that they may name.
pub struct Merger<'a> {
    rows: &'a [Row],
    files: &'a FolderNames,
    places: FxHashMap<Identity, Vec<usize>>,
}

impl<'a> Merger<'a> {
    pub fn new(rows: &'a [Row], files: &'a FolderNames) -> Self {
        let mut merger = Self {
            rows,
            files,
            places: FxHashMap::default(),
        };
        for (place, row) in rows.iter().enumerate() {
            let identity = merger.identity(row);
            merger.places.entry(identity).or_default().push(place);
        }
        merger
    }

    fn identity(&self, row: &Row) -> Identity {
        if let Some(file) = text(row, "file") {
            return Identity::Drawing(folded(self.files.drawing(file).unwrap_or(file)));
        }
        let size = || ["shape", "width", "height"].map(|key| plain(row, key));
        match text(row, "name") {
            Some(name) => Identity::Name(folded(name)),
            None => Identity::Size(format!("{:?}", size())),
        }
    }

    fn places_of(&self, row: &Row) -> &[usize] {
        let places = self.places.get(&self.identity(row));
        places.map_or(&[], Vec::as_slice)
    }

    /// The places of the parts that are cut from a drawing.
    pub fn places_of_drawing(&self, file: &str) -> &[usize] {
        self.places_of(&Row::from_iter([("file".into(), file.into())]))
    }

    /// The job's parts that a row names too.
    fn namesakes(&self, row: &Row) -> impl Iterator<Item = usize> {
        let places = self.places_of(row).iter().copied();
        places.filter(move |&place| share_an_order(&self.rows[place], row))
    }

    /// The list that has most parts in common with `new`, which may so be a revision of it.
    pub fn likest_list(&self, new: &[Row]) -> Option<&'a str> {
        let mut counts = FxHashMap::<_, usize>::default();
        for row in new {
            let mut lists = self.namesakes(row).map(|place| list_of(&self.rows[place]));
            if let Some(list) = lists.find_map(|list| list) {
                *counts.entry(list).or_default() += 1;
            }
        }
        let likest = counts
            .into_iter()
            .max_by_key(|&(list, count)| (count, list));
        likest.map(|(list, _)| list)
    }

    /// The job's parts but those that `new` names, and then `new` as it is.
    pub fn overridden_by(&self, new: Vec<Row>) -> Vec<Row> {
        let named: BTreeSet<_> = new.iter().flat_map(|row| self.namesakes(row)).collect();
        let kept = (0..self.rows.len()).filter(|place| !named.contains(place));
        let kept = kept.map(|place| self.rows[place].clone());
        kept.chain(new).collect()
    }

    /// The job's parts with the rows of `list`. A part keeps its place and its mends.
    pub fn merged(&self, new: &[Row], list: &str, merge: Merge) -> (Vec<Row>, Changes) {
        let mut changes = Changes::default();
        let mut kept: Vec<_> = self.rows.iter().cloned().map(Some).collect();
        for (place, old) in self.rows.iter().enumerate() {
            if is_replaced(old, merge) {
                kept[place] = None;
            }
        }
        let mut added = Vec::new();
        for (row, partner) in new.iter().zip(self.partners(new, merge)) {
            let Some(place) = partner else {
                let mut own = self.with_mends(row);
                own.insert(FROM_LIST.into(), list.into());
                added.push(own);
                continue;
            };
            let before = &self.rows[place];
            let mut after = updated(before, row, merge);
            if !matches!(merge, Merge::Update) {
                after.insert(FROM_LIST.into(), list.into());
            }
            if !are_alike(before, &after) {
                changes.changed.push(Changed {
                    before: before.clone(),
                    after: after.clone(),
                });
            }
            kept[place] = Some(after);
        }
        let gone = self.rows.iter().zip(&kept).filter(|(_, now)| now.is_none());
        changes.removed = gone.map(|(old, _)| old.clone()).collect();
        changes.added = added.clone();
        (kept.into_iter().flatten().chain(added).collect(), changes)
    }

    /// For each new row, the place of the part that it stands for, if any.
    fn partners(&self, new: &[Row], merge: Merge) -> Vec<Option<usize>> {
        let is_open = |old: &Row| match merge {
            Merge::Update => true,
            Merge::Append => false,
            _ if is_replaced(old, merge) => true,
            _ => list_of(old).is_none() && !matches!(self.identity(old), Identity::Size(_)),
        };
        let mut partners = vec![None; new.len()];
        let mut is_taken = vec![false; self.rows.len()];
        for telling in PAIRINGS {
            let key = |row: &Row| {
                let values: Vec<_> = telling.iter().map(|key| plain(row, key)).collect();
                (self.identity(row), values)
            };
            let mut free = FxHashMap::<_, VecDeque<usize>>::default();
            for (place, old) in self.rows.iter().enumerate() {
                if !is_taken[place] && is_open(old) {
                    free.entry(key(old)).or_default().push_back(place);
                }
            }
            let single = new.iter().zip(&mut partners);
            for (row, partner) in single.filter(|(_, partner)| partner.is_none()) {
                let suits = |&place: &usize| {
                    let old = &self.rows[place];
                    is_replaced(old, merge) || share_an_order(old, row)
                };
                let queue = free.get_mut(&key(row));
                *partner = queue.and_then(|queue| queue.remove(queue.iter().position(suits)?));
                if let Some(place) = *partner {
                    is_taken[place] = true;
                }
            }
        }
        partners
    }

    /// A further row of a drawing is read as the first is.
    fn with_mends(&self, row: &Row) -> Row {
        let mut own = row.clone();
        let first = self.places_of(row).first();
        if let Some(&first) = first.filter(|_| row.contains_key("file")) {
            for (key, value) in self.rows[first].iter().filter(|(key, _)| is_mend(key)) {
                own.entry(key).or_insert_with(|| value.clone());
            }
        }
        own
    }
}

fn is_replaced(old: &Row, merge: Merge) -> bool {
    matches!(merge, Merge::Replace { list, .. } if list_of(old) == Some(list))
}

/// With what the new row gives, and without what only the replaced list gave. The operator's mends stay.
fn updated(old: &Row, new: &Row, merge: Merge) -> Row {
    let was_listed = |key: &str| match merge {
        Merge::Replace { keys, .. } => is_replaced(old, merge) && keys.contains(key),
        _ => false,
    };
    let mut own = old.clone();
    own.retain(|key, _| key == "file" || is_mend(key) || !was_listed(key));
    for (key, value) in new {
        let stays = key == "file" || (is_mend(key) && !was_listed(key));
        if !(stays && own.contains_key(key)) {
            own.insert(key.clone(), value.clone());
        }
    }
    own
}
