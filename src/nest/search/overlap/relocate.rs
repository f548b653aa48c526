//! Moves one piece to where its weighted overlap is least.
//!
//! Sampling places and refining the best of them follows sparrow (Gardeyn, Vanden Berghe and Wauters 2025).

use super::arrangement::{Arrangement, Spot};
use super::mover::Mover;
use super::oracles;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::PartKind;
use crate::nest::engine::measures::clamp;

/// A move samples this many windows around the piece, and this many anywhere.
const NEAR_WINDOWS: usize = 3;
const FAR_WINDOWS: usize = 10;
/// So many of the far ones look into a hole or pocket, if there is one for the piece.
const NOOK_WINDOWS: usize = 2;
/// A window reaches this share of the piece's size each way.
const WINDOW: f64 = 0.8;
/// How often a window is for one of the usual poses rather than any.
const USUAL_POSES: f64 = 0.7;
/// The best few samples are each sampled around again, in windows that shrink by these factors.
const KEPT: usize = 2;
const NARROWING: [f64; 2] = [0.28, 0.28 * 0.28];
/// A sample is settled if its rough loss is within this factor of the best, plus this share of the
/// piece's area.
const PROMISING_FACTOR: f32 = 1.2;
const PROMISING_AREA_SHARE: f32 = 0.02;

impl Mover<'_> {
    /// Sets the board up and finds its overlaps. The weights stay. That can take many new fields, so
    /// it gives `None` if the budget is spent first.
    pub fn load(&mut self, arrangement: &Arrangement, meter: &mut Meter) -> Option<()> {
        self.board.clear_for(arrangement);
        let is_hollow = |&piece: &usize| {
            self.fields
                .catalogue
                .kind_of(arrangement.spots[piece].pose)
                .is_hollow
        };
        self.hollow = (0..arrangement.spots.len()).filter(is_hollow).collect();
        self.room_areas.clear();
        for room in &arrangement.rooms {
            self.room_areas
                .push(self.room_areas.last().unwrap_or(&0.0) + room.area.area());
        }
        for (piece, &spot) in arrangement.spots.iter().enumerate() {
            if piece % 64 == 63 && meter.is_overdue(self.fields.settle_up()) {
                return None;
            }
            if piece < arrangement.fixed {
                self.board.put(piece, spot, &[], self.fields.catalogue);
            } else {
                self.put(piece, spot);
            }
        }
        Some(())
    }

    /// Puts a lifted piece down at `spot`.
    fn put(&mut self, piece: usize, spot: Spot) {
        self.piece = piece;
        self.gather(spot, 0.0);
        self.measure(spot.pose, spot.at);
        self.board
            .put(piece, spot, &self.touching, self.fields.catalogue);
        debug_assert!(oracles::no_neighbour_is_missed(
            &self.board,
            piece,
            &self.neighbours,
            self.fields.catalogue
        ));
    }

    /// Moves `piece` to the best place that sampling finds. Its weighted loss never rises.
    pub fn relocate(&mut self, piece: usize) {
        let here = self.board.arrangement.spots[piece];
        self.piece = piece;
        self.best.spot = here;
        self.best.overlaps.clone_from(&self.board.overlaps[piece]);
        self.best.loss = self
            .best
            .overlaps
            .iter()
            .map(|&(other, loss)| loss * self.weights.get(piece, other as usize))
            .sum();
        self.board.lift(piece);
        self.search(here);
        if self.best.spot == here
            && let Some(fit) = self.fit(&here)
        {
            self.settle(here, fit);
        }
        self.board.put(
            piece,
            self.best.spot,
            &self.best.overlaps,
            self.fields.catalogue,
        );
        debug_assert!(
            self.best.spot == here
                || oracles::is_in_its_room(&self.board, piece, self.fields.catalogue)
        );
    }

    /// Samples windows near and far, then narrows in on the most promising.
    fn search(&mut self, here: Spot) {
        let kind = self.fields.catalogue.kind_of(here.pose);
        let wide = WINDOW * kind.size;
        let mut kept = [(here, f32::INFINITY); KEPT];
        for window in 0..NEAR_WINDOWS + FAR_WINDOWS {
            let pose = self.pose_for(window, here.pose, kind);
            let nook = if window >= NEAR_WINDOWS + FAR_WINDOWS - NOOK_WINDOWS {
                self.nook_for(pose)
            } else {
                None
            };
            let centre = if window < NEAR_WINDOWS {
                Some(here)
            } else {
                nook
            };
            let room = centre.map_or_else(|| self.random_room(), |centre| centre.room);
            let Some(fit) = self.fit(&Spot { pose, room, ..here }) else {
                continue;
            };
            // Windows that overhang the room put some of their samples against its walls.
            let range = fit.inflate(wide / 2.0, wide / 2.0);
            let anywhere = range.origin()
                + (
                    range.width() * self.random.f64(),
                    range.height() * self.random.f64(),
                );
            let around = Spot {
                pose,
                room,
                at: clamp(centre.map_or(anywhere, |centre| centre.at), fit),
            };
            let pattern = self.pattern();
            if let Some(found) = self.probe(
                around,
                if nook.is_some() {
                    NARROWING[1] * wide
                } else {
                    wide
                },
                &pattern,
                fit,
                kept[KEPT - 1].1,
            ) {
                let place = kept.partition_point(|&(_, loss)| loss <= found.1);
                kept[place..].rotate_right(1);
                kept[place] = found;
            }
        }
        for narrowing in NARROWING {
            for candidate in kept
                .iter_mut()
                .filter(|(_, loss)| loss.is_finite() && *loss > 0.0)
            {
                let Some(fit) = self.fit(&candidate.0) else {
                    continue;
                };
                let pattern = self.pattern();
                *candidate = self
                    .probe(candidate.0, wide * narrowing, &pattern, fit, candidate.1)
                    .unwrap_or(*candidate);
            }
        }
        kept.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        for (spot, loss) in kept {
            let is_promising = loss
                < PROMISING_FACTOR * self.best.loss
                    + PROMISING_AREA_SHARE * (kind.size * kind.size) as f32;
            if is_promising
                && self.best.loss > 0.0
                && let Some(fit) = self.fit(&spot)
            {
                self.settle(spot, fit);
            }
        }
    }

    /// A place in a hole or pocket of a random hollow piece, if it has one that the pose fits.
    fn nook_for(&mut self, pose: u32) -> Option<Spot> {
        let host = self
            .random
            .choice(&self.hollow)
            .filter(|&&host| host != self.piece)?;
        let host = self.board.arrangement.spots[*host];
        let pair = self.fields.pair(host.pose, pose);
        let nook = self.random.choice(pair.field.nooks())?;
        Some(Spot {
            pose,
            room: host.room,
            at: host.at + pair.frame.vector(nook.to_vec2()),
        })
    }

    /// The first window keeps the pose. The second turns a freely turning part by one step.
    fn pose_for(&mut self, window: usize, pose: u32, kind: &PartKind) -> u32 {
        let first = kind.poses.start;
        let count = kind.poses.len() as u32;
        match window {
            0 => pose,
            1 if kind.poses.len() > kind.usual_poses.len() && !self.keeps_to_usual_poses => {
                first + (pose - first + if self.random.bool() { 1 } else { count - 1 }) % count
            }
            _ if self.random.f64() < USUAL_POSES || self.keeps_to_usual_poses => {
                kind.usual_poses[self.random.usize(..kind.usual_poses.len())]
            }
            _ => self.random.u32(kind.poses.clone()),
        }
    }
}
