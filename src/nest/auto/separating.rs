//! The last steps of `auto`, which all work by separation. Each takes a share of the time that is left.

use crate::nest::budget::Clock;
use crate::nest::engine::packing::Packing;
use crate::nest::engine::record::Record;
use crate::nest::search::overlap::{Aim, Separator, consolidate, restock, shorten};

/// The share of the time for shortening in which parts that may turn freely keep to quarter turns.
const USUAL_POSES_SHARE: f64 = 0.6;
/// Shares of the time that is left. Consolidation has the first if the last sheet holds next to nothing, and
/// the second if it holds nearly all the job.
const CONSOLIDATING_SHARES: (f64, f64) = (0.6, 0.2);
/// The share of the time for shortening that goes into exploring. The rest is for squeezing.
const EXPLORING_SHARE: f64 = 0.86;

/// With a choice of sheets: the share of the time that is left for consolidating first.
const BEFORE_RESTOCKING_SHARE: f64 = 0.2;
/// The share of what is then left for changing sheets.
const RESTOCKING_SHARE: f64 = 0.8;

pub struct Separating<'a, 'r> {
    /// One for each thread.
    pub separators: Vec<Separator<'a>>,
    /// When the last step ends.
    pub until: f64,
    pub clock: &'a Clock<'a>,
    pub record: &'a mut Record<'r>,
}

impl Separating<'_, '_> {
    pub fn choose_stock(&mut self, packing: Packing) -> Packing {
        let packing = self.consolidate(packing, BEFORE_RESTOCKING_SHARE);
        let until = self.after(RESTOCKING_SHARE);
        restock(
            packing,
            &mut self.separators,
            until,
            self.clock,
            self.record,
        )
    }

    pub fn use_fewer_sheets(&mut self, packing: Packing) -> Packing {
        let [_, .., last] = &packing.bins[..] else {
            return packing;
        };
        let pieces: usize = packing.bins.iter().map(|bin| bin.pieces.len()).sum();
        let (most, least) = CONSOLIDATING_SHARES;
        let share = most + (least - most) * last.pieces.len() as f64 / pieces as f64;
        self.consolidate(packing, share)
    }

    pub fn shorten_last(&mut self, mut packing: Packing) {
        let kinds = &self.separators[0].catalogue().kinds;
        // Quarter turns find a good arrangement sooner, and the other angles can then only add to it.
        if kinds
            .iter()
            .any(|kind| kind.poses.len() > kind.usual_poses.len())
        {
            self.keep_to_usual_poses(true);
            packing = self.shorten(packing, Aim::Explore, self.after(USUAL_POSES_SHARE));
            self.keep_to_usual_poses(false);
        }
        packing = self.shorten(packing, Aim::Explore, self.after(EXPLORING_SHARE));
        self.shorten(packing, Aim::Squeeze, self.until);
    }

    /// The time when this share of what is left will be spent.
    fn after(&self, share: f64) -> f64 {
        self.clock.share_until(share, self.until)
    }

    fn consolidate(&mut self, packing: Packing, share: f64) -> Packing {
        let until = self.after(share);
        consolidate(
            packing,
            &mut self.separators,
            until,
            self.clock,
            self.record,
        )
    }

    fn shorten(&mut self, packing: Packing, aim: Aim, until: f64) -> Packing {
        shorten(
            packing,
            aim,
            &mut self.separators,
            until,
            self.clock,
            self.record,
        )
    }

    fn keep_to_usual_poses(&mut self, keeps: bool) {
        for separator in &mut self.separators {
            separator.keep_to_usual_poses(keeps);
        }
    }
}
