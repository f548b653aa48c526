//! One nest with all that is needed to plan and post it.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::model::{Breakdown, Layout, Sheet};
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
}

impl Nested {
    /// Its plate may be half cut by the programs of `posted`, so its pieces keep that order. They get another only where
    /// they have moved, or where the settings now ask for one.
    pub fn keep_order_of(&mut self, posted: &SavedLayout) {
        let asked = |own: &Cutting| (own.order, own.technique.chain, own.machine.origin);
        let places = |layout: &Layout| {
            layout
                .sheets
                .iter()
                .map(Sheet::fingerprint)
                .collect::<Vec<_>>()
        };
        if posted.cutting.as_ref().map(asked) != Some(asked(&self.cutting))
            || places(&posted.layout) != places(&self.layout)
            || !self.breakdowns.is_empty()
        {
            return;
        }
        for (sheet, earlier) in self.layout.sheets.iter_mut().zip(&posted.layout.sheets) {
            let numbers = (0..earlier.placements.len()).map(|index| earlier.piece_number(index));
            let turns: FxHashMap<_, _> = numbers.zip(0..).collect();
            let turn = |piece: Option<usize>| turns.get(&piece?).copied();
            sheet
                .placements
                .sort_by_key(|at| turn(at.piece).unwrap_or(usize::MAX));
        }
        self.sequence = Sequence::Stored;
    }
}
