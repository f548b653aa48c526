//! Finds the line of the order book that each of a job's parts is, where an order may have several of one name.
//!
//! Those are numbered, as in "shelf (2)", but a revised list may have them in other places. So they are told apart by
//! shape, and then by date.

use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::Group;
use crate::job::names;
use crate::model::{OrderLine, Part};
use crate::shop::rack::OwedLine;
use crate::spelling::{folded, unnumbered};

/// Whether a part is that of a line.
type Likeness<'a> = &'a dyn Fn(&Part, &OwedLine) -> bool;

/// The places of the book's lines, by their order and their name with no number.
pub struct Namesakes<'a> {
    book: &'a [OwedLine],
    places: FxHashMap<(String, String), Vec<usize>>,
}

fn key(line: &OrderLine) -> (String, String) {
    (line.order_key(), folded(unnumbered(&line.name)))
}

impl<'a> Namesakes<'a> {
    pub fn new(book: &'a [OwedLine]) -> Self {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (place, owed) in book.iter().enumerate() {
            places.entry(key(&owed.line)).or_default().push(place);
        }
        Self { book, places }
    }

    /// Of any material.
    pub fn of(&self, part: &Part) -> &[usize] {
        let places = part
            .line
            .as_ref()
            .and_then(|line| self.places.get(&key(line)));
        places.map_or(&[], Vec::as_slice)
    }

    /// For each member, the place of its line if the book has it. Each gets that line's name, or else one that is free.
    pub fn adopt(&self, group: &mut Group) -> Vec<Option<usize>> {
        let mut families = FxHashMap::<_, Vec<usize>>::default();
        for (member, (part, _)) in group.members.iter().enumerate() {
            if let Some(line) = part.line.as_ref().filter(|_| part.is_ordered()) {
                families.entry(key(line)).or_default().push(member);
            }
        }
        let mut found = vec![None; group.members.len()];
        for members in families.values() {
            let mut booked = self.of(&group.members[members[0]].0).to_vec();
            booked.retain(|&place| group.is_for(&self.book[place]));
            if !booked.is_empty() {
                self.pair(group, members, &booked, &mut found);
                self.rename(group, members, &booked, &found);
            }
        }
        found
    }

    fn pair(
        &self,
        group: &Group,
        members: &[usize],
        booked: &[usize],
        found: &mut [Option<usize>],
    ) {
        let due = |part: &Part| part.line.as_ref().and_then(|line| line.due);
        let is_only = members.len() == 1 && booked.len() == 1;
        let tests: [Likeness; 3] = [
            &|part, owed| due(part) == owed.line.due && part.looks_like(&owed.part),
            &|part, owed| part.looks_like(&owed.part),
            // A revised drawing.
            &|part, owed| is_only && folded(part.name()) == folded(&owed.line.name),
        ];
        let mut free = booked.to_vec();
        for is_it in tests {
            for &member in members {
                let part = &group.members[member].0;
                if found[member].is_none() {
                    let at = free
                        .iter()
                        .position(|&place| is_it(part, &self.book[place]));
                    found[member] = at.map(|at| free.remove(at));
                }
            }
        }
    }

    fn rename(
        &self,
        group: &mut Group,
        members: &[usize],
        booked: &[usize],
        found: &[Option<usize>],
    ) {
        let name_at = |place: usize| &self.book[place].line.name;
        let mut taken: FxHashSet<_> = booked.iter().map(|&place| folded(name_at(place))).collect();
        for &member in members {
            let (part, origin) = &mut group.members[member];
            let name = match found[member] {
                Some(place) => name_at(place).clone(),
                None => names::unused(&origin.name, "", |name| taken.contains(&folded(name))),
            };
            taken.insert(folded(&name));
            part.line
                .iter_mut()
                .for_each(|line| line.name.clone_from(&name));
        }
    }
}
