//! One nest with all that is needed to plan and post it.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::model::{Breakdown, Corner, CutOrder, Layout, Placement, Sheet};
use crate::settings::{Cutting, SavedLayout};
use crate::toolpath::Sequence;

/// The nest of one material and thickness.
#[derive(Clone, Debug)]
pub struct Nested {
    /// As in "mild-steel 3 mm".
    pub stock: String,
    /// Where its results belong.
    pub folder: PathBuf,
    /// With the parts that were placed, in those quantities. The layout stores no others, and its programs must follow
    /// from that alone.
    pub cutting: Cutting,
    pub layout: Layout,
    /// One for each sheet, if it is cut from edge to edge.
    pub breakdowns: Vec<Breakdown>,
    pub sequence: Sequence,
    /// The indices of the sheets that keep the order of their placements, whatever `sequence` is.
    pub in_order: Vec<usize>,
}

impl Nested {
    /// Its plate may be half cut by the programs of `posted`, so each sheet keeps that order if it can.
    pub fn keep_order_of(&mut self, posted: &SavedLayout) {
        if !self.breakdowns.is_empty() {
            return;
        }
        for (index, sheet) in self.layout.sheets.iter_mut().enumerate() {
            if let Some(order) = kept_order(sheet, index, &self.cutting, posted) {
                *sheet = sheet.in_order(&order);
                self.in_order.push(index);
            }
        }
    }

    /// That of the sheet with this index.
    pub fn sequence_of(&self, index: usize) -> Sequence {
        match self.in_order.binary_search(&index) {
            Ok(_) => Sequence::Stored,
            Err(_) => self.sequence,
        }
    }
}

/// With any other value of these, the stored order of the pieces no longer holds.
#[derive(PartialEq)]
pub struct OrderedBy {
    order: CutOrder,
    origin: Corner,
    chain: bool,
}

impl OrderedBy {
    pub fn of(cutting: &Cutting) -> Self {
        Self {
            order: cutting.order,
            origin: cutting.machine.origin,
            chain: cutting.technique.chain,
        }
    }
}

/// A sheet's placements in the order that they have in `posted`. `None` if a piece has moved, the settings now ask for
/// another order, or the operator has taken back the one that it had.
pub fn kept_order(
    sheet: &Sheet,
    index: usize,
    cutting: &Cutting,
    posted: &SavedLayout,
) -> Option<Vec<usize>> {
    let earlier = posted.layout.sheets.get(index)?;

    let is_by_hand = |own: &Sheet| own.placements.iter().any(|at| at.by_hand.turn.is_some());
    if posted.cutting.as_ref().map(OrderedBy::of) != Some(OrderedBy::of(cutting))
        || earlier.fingerprint() != sheet.fingerprint()
        || (is_by_hand(earlier) && !is_by_hand(sheet))
    {
        return None;
    }
    let numbered = |(own, at): (usize, &Placement)| Some((at.piece?, own));
    let placements = sheet.placements.iter().enumerate();
    let mut by_number: FxHashMap<_, _> = placements.filter_map(numbered).collect();
    (0..earlier.placements.len())
        .map(|place| by_number.remove(&earlier.piece_number(place)))
        .collect()
}
