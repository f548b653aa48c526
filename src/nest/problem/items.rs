//! Finds the item that a placement is of.

use rustc_hash::FxHashMap;

use super::Item;
use crate::model::Placement;

/// A problem's items by their ids.
pub struct ItemIndex<'a> {
    items: &'a [Item],
    places: FxHashMap<&'a str, usize>,
}

impl<'a> ItemIndex<'a> {
    pub(super) fn new(items: &'a [Item]) -> Self {
        let ids = items.iter().map(|item| item.id.as_str());
        Self {
            items,
            places: ids.zip(0..).collect(),
        }
    }

    /// Its place in the problem's list.
    pub fn place_of(&self, placement: &Placement) -> Option<usize> {
        self.place_of_id(&placement.part)
    }

    pub fn place_of_id(&self, id: &str) -> Option<usize> {
        self.places.get(id).copied()
    }

    pub fn get(&self, placement: &Placement) -> Option<&'a Item> {
        self.place_of(placement).map(|place| &self.items[place])
    }

    /// How far along x these placements go.
    pub fn reach(&self, placements: &[Placement]) -> f64 {
        let end = |at: &Placement| {
            let outer = self.get(at)?.shape.outer();
            Some(outer.transformed(&at.transform()).bounds().x1)
        };
        placements.iter().filter_map(end).fold(0.0, f64::max)
    }
}

/// For placements that are known to be of the problem.
impl std::ops::Index<&Placement> for ItemIndex<'_> {
    type Output = Item;

    fn index(&self, placement: &Placement) -> &Item {
        &self.items[self.places[placement.part.as_str()]]
    }
}
