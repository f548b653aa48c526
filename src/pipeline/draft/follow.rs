//! Brings a nest up to date with its job, and with no search: pieces stay where they lie, and new ones go to the tray.

use rustc_hash::FxHashMap;

use super::nest::DraftNest;
use super::stock::{blank, is_like};
use crate::error::{Error, Result};
use crate::model::{Goal, Layout, Part, Placement, Sheet};
use crate::nest::{Item, edit};
use crate::pipeline::nesting::Batch;

/// In millimetres. A revised part whose box has moved no further keeps its places.
const SAME_BOX: f64 = 0.05;

fn has_same_box(one: &Part, other: &Part) -> bool {
    let [one, other] = [one, other].map(|part| part.shape.bounds());
    let sides = [
        one.x0 - other.x0,
        one.y0 - other.y0,
        one.x1 - other.x1,
        one.y1 - other.y1,
    ];
    sides.iter().all(|off| off.abs() <= SAME_BOX)
}

impl DraftNest {
    /// The nest of `batch`, with all that still holds of an `earlier` one. Pieces may clash, as when the gap has grown.
    pub(super) fn following(batch: &Batch, earlier: Option<&Self>) -> Result<Self> {
        let mut nest = Self::of_batch(batch);
        nest.check_editable()?;
        if batch.problem.goal != Goal::All {
            return Err(Error::stale(
                "the search chooses how many parts this job has",
                "nest it again",
            ));
        }
        if let Some(earlier) = earlier {
            nest.keep_any_angle(earlier);
            nest.keep_pieces(batch, earlier);
        }
        if nest.sheets.is_empty() {
            nest.add_largest_sheet(batch)?;
        }
        let counts = nest.counts();
        for item in &batch.problem.items {
            let count = counts.get(&item.id).copied().unwrap_or(0);
            nest.take_off(&item.id, count.saturating_sub(item.quantity + item.spare))?;
            let missing = item.quantity.saturating_sub(count);
            if missing > 0 {
                nest.put_in_tray(&[nest.new_piece(item)], missing)?;
            }
        }
        let counts = nest.counts();
        nest.cutting.parts.retain_mut(|part| {
            part.quantity = counts.get(&part.id).copied().unwrap_or(0);
            part.quantity > 0
        });
        nest.is_tray_left_out = earlier.is_some_and(|earlier| {
            earlier.is_tray_left_out && earlier.tray == nest.tray && !nest.tray.is_empty()
        });
        let layout = Layout::new(nest.sheets.clone());
        nest.cutting.booking = batch.supplies.booking(&layout, &batch.folder);
        Ok(nest)
    }

    /// Those on sheets that are still in stock, of parts that are as large as they were and may still lie so.
    fn keep_pieces(&mut self, batch: &Batch, earlier: &Self) {
        let problem = self.problem();
        let may_lie = edit::may_lie(&problem);
        let drawn: FxHashMap<_, _> = earlier
            .cutting
            .parts
            .iter()
            .map(|part| (&part.id, part))
            .collect();
        let is_same = |part: &Part| {
            drawn
                .get(&part.id)
                .is_some_and(|old| has_same_box(old, part))
        };
        let parts = batch.cutting.parts.iter();
        let are_same: FxHashMap<_, _> = parts.map(|part| (&part.id, is_same(part))).collect();
        let sound = |pieces: &[Placement]| {
            let mut pieces = pieces.to_vec();
            pieces.retain(|at| may_lie(at) && are_same[&at.part]);
            pieces
        };
        self.tray = sound(&earlier.tray);
        let entries = &batch.supplies.entries;
        let mut held: Vec<_> = entries
            .iter()
            .map(|entry| entry.count.unwrap_or(usize::MAX))
            .collect();
        for old in &earlier.sheets {
            let mut runs = old.repeat;
            for stock in (0..entries.len()).filter(|&stock| is_like(&entries[stock], old)) {
                let repeat = runs.min(held[stock]);
                held[stock] -= repeat;
                runs -= repeat;
                self.sheets.extend((repeat > 0).then(|| Sheet {
                    repeat,
                    placements: sound(&old.placements),
                    ..blank(&batch.supplies, stock)
                }));
            }
        }
    }

    /// Of each part, on the sheets and in the tray.
    fn counts(&self) -> FxHashMap<String, usize> {
        let mut counts = FxHashMap::default();
        let sheets = self.sheets.iter().map(|own| (&own.placements, own.repeat));
        for (pieces, times) in sheets.chain([(&self.tray, 1)]) {
            for at in pieces {
                *counts.entry(at.part.clone()).or_default() += times;
            }
        }
        counts
    }

    /// So many pieces of a part: from the tray, and then from the last sheets, where pinned ones go last.
    fn take_off(&mut self, part: &str, mut surplus: usize) -> Result<()> {
        if surplus == 0 {
            return Ok(());
        }
        self.tray.retain(|at| {
            let goes = surplus > 0 && at.part == part;
            surplus -= usize::from(goes);
            !goes
        });
        for may_be_pinned in [false, true] {
            let may_go = |at: &Placement| at.part == part && (may_be_pinned || !at.pinned);
            for index in (0..self.sheets.len()).rev() {
                while surplus > 0
                    && let Some(place) = self.sheets[index].placements.iter().rposition(may_go)
                {
                    let sheet = self.separate(index, surplus)?;
                    self.sheets[sheet].placements.remove(place);
                    surplus -= self.sheets[sheet].repeat;
                }
            }
        }
        Ok(())
    }

    /// At the first angle that it may take, with the corner of its box at the origin.
    fn new_piece(&self, item: &Item) -> Placement {
        let angles = self.turns.get(&item.id).and_then(|turns| turns.0.as_ref());
        let mut piece = Placement {
            part: item.id.clone(),
            x: 0.0,
            y: 0.0,
            rotation: angles.and_then(|own| own.first().copied()).unwrap_or(0.0),
            mirrored: false,
            pinned: false,
            piece: None,
            order: None,
            by_hand: Default::default(),
        };
        let bounds = item.shape.outer().transformed(&piece.transform()).bounds();
        piece.x = -bounds.x0;
        piece.y = -bounds.y0;
        piece
    }
}
