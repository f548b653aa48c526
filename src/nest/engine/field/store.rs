//! Builds fields on first use and shares them between threads.
//!
//! Turning or mirroring both shapes does the same to their no-fit polygon, and swapping them turns
//! it half round. So one field serves every pair of poses with the same kinds and relative angle.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Field;
use super::table::View;
use crate::geometry::{NoFit, NoFitOperand, Transform, Vec2};
use crate::nest::engine::catalogue::{Catalogue, Pose, PosedPart};
use crate::nest::engine::detail::field_seconds;
use crate::nest::engine::poses::{self, FULL_TURN, Ticks};

/// Pairs of poses that a thread keeps ready: 16 MB at most.
const MOST_READY: usize = 1 << 18;

/// A thread that holds more bytes of fields than this lets go of them all, and starts afresh.
const MOST_BYTES: usize = 500 << 20;
/// Threads that work on different sheets have few fields in common.
const MOST_BYTES_ON_SHEETS: usize = 200 << 20;

/// How far a pair's scale leans to the smaller part, which bounds the area of their overlap.
const SMALLER_SHARE: f64 = 0.65;

/// The two kinds, the lower first, and how the second lies as seen from the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    kinds: [u32; 2],
    turn: Ticks,
    mirrored: bool,
}

pub struct FieldStore<'a> {
    pub catalogue: &'a Catalogue<'a>,
    most_bytes: usize,
    built: Mutex<FxHashMap<Key, Arc<OnceLock<Arc<Field>>>>>,
}

/// One thread's way into the store, which takes no lock for a field that it has seen before.
pub struct Fields<'a> {
    store: &'a FieldStore<'a>,
    pub catalogue: &'a Catalogue<'a>,
    seen: FxHashMap<Key, Arc<Field>>,
    seen_bytes: usize,
    /// Each pair of poses has one place here, which it shares with others only in large jobs.
    ready: Box<[Option<Ready>]>,
    /// Work done and not yet put on a meter.
    pub work: u64,
}

/// A field as two given poses need it, in one cache line.
#[derive(Clone)]
#[repr(align(64))]
struct Ready {
    poses: [u32; 2],
    /// The pose whose frame the field is in, doubled, plus one if that is the moving one.
    frame: u32,
    scale: f32,
    view: View,
    field: Arc<Field>,
}

/// The field of a fixed and a moving pose.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub field: &'a Field,
    /// From the field's own coordinates to the sheet's.
    pub frame: &'a Transform,
    /// A geometric mean of the two parts' sizes.
    pub scale: f32,
    pub(super) view: &'a View,
}

impl<'a> FieldStore<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        Self {
            catalogue,
            most_bytes: if catalogue.problem.sheets().is_empty() {
                MOST_BYTES
            } else {
                MOST_BYTES_ON_SHEETS
            },
            built: Mutex::default(),
        }
    }

    pub fn fields(&self) -> Fields<'_> {
        let places = self
            .catalogue
            .poses
            .len()
            .saturating_pow(2)
            .min(MOST_READY)
            .next_power_of_two();
        Fields {
            store: self,
            catalogue: self.catalogue,
            seen: FxHashMap::default(),
            seen_bytes: 0,
            ready: vec![None; places].into(),
            work: 0,
        }
    }

    /// Builds the fields of each kind in `order` against those before it, until `enough` is set.
    /// Each `thread` starts at a different place in the row.
    pub fn build_ahead(&self, order: &[u32], thread: usize, enough: &AtomicBool) {
        let mut kinds = order.to_vec();
        let mut bytes = 0;
        kinds.dedup();
        let poses = |kind: u32| {
            self.catalogue.kinds[kind as usize]
                .poses
                .clone()
                .map(|pose| self.catalogue.pose(pose))
        };
        for (row, &kind) in kinds.iter().enumerate() {
            for other in (0..=row)
                .rev()
                .map(|i| kinds[(i + (thread - 1) * 7) % (row + 1)])
            {
                let low = kind.min(other);
                let high = kind.max(other);
                for (first, second) in poses(low)
                    .take(1)
                    .flat_map(|first| poses(high).map(move |second| (first, second)))
                {
                    if enough.load(Relaxed) || bytes > self.most_bytes / 2 {
                        return;
                    }
                    bytes += self
                        .get(Key::new(
                            first,
                            second,
                            self.catalogue.kinds[high as usize].period,
                        ))
                        .bytes();
                }
            }
        }
    }

    fn operands(&self, key: Key) -> [&NoFitOperand; 2] {
        key.kinds
            .map(|kind| &self.catalogue.kinds[kind as usize].operand)
    }

    fn get(&self, key: Key) -> Arc<Field> {
        let cell = self
            .built
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key)
            .or_default()
            .clone();
        let build = || {
            let [fixed, moving] = self.operands(key);
            let no_fit = NoFit::new(
                fixed,
                moving,
                &Transform::new(key.mirrored, poses::degrees(key.turn), Vec2::ZERO),
            );
            Arc::new(Field::new(&no_fit))
        };
        cell.get_or_init(build).clone()
    }
}

impl Fields<'_> {
    /// The work done since the last call. This is also when memory is given back.
    pub fn settle_up(&mut self) -> u64 {
        if self.seen_bytes > self.store.most_bytes {
            self.seen = FxHashMap::default();
            self.seen_bytes = 0;
            self.ready.fill(None);
            let is_held = |cell: &OnceLock<Arc<Field>>| {
                cell.get().is_none_or(|field| Arc::strong_count(field) > 1)
            };
            self.store
                .built
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .retain(|_, cell| is_held(cell));
        }
        std::mem::take(&mut self.work)
    }

    /// Whether two pieces overlap by no more than `slack`.
    pub fn are_clear(&mut self, fixed: PosedPart, moving: PosedPart, slack: f64) -> bool {
        let exit = self
            .pair(fixed.pose, moving.pose)
            .exit(moving.at - fixed.at);
        exit.is_none_or(|exit| exit.hypot2() <= slack * slack)
    }

    /// Builds the field if this is its first use.
    #[inline(always)]
    pub fn pair(&mut self, fixed: u32, moving: u32) -> Pair<'_> {
        let Self {
            store,
            catalogue,
            seen,
            seen_bytes,
            ready,
            work,
        } = self;
        let place = &mut ready
            [(moving as usize * catalogue.poses.len() + fixed as usize) & (ready.len() - 1)];
        if place
            .as_ref()
            .is_some_and(|ready| ready.poses != [fixed, moving])
        {
            *place = None;
        }
        let ready =
            place.get_or_insert_with(|| Ready::new(store, seen, [fixed, moving], work, seen_bytes));
        let frame = &catalogue.pose(ready.frame / 2).frames[ready.frame as usize % 2];
        Pair {
            field: &ready.field,
            frame,
            scale: ready.scale,
            view: &ready.view,
        }
    }
}

impl Ready {
    #[cold]
    #[inline(never)]
    fn new(
        store: &FieldStore,
        seen: &mut FxHashMap<Key, Arc<Field>>,
        poses: [u32; 2],
        work: &mut u64,
        bytes: &mut usize,
    ) -> Self {
        let catalogue = store.catalogue;
        let swapped = catalogue.pose(poses[1]).kind < catalogue.pose(poses[0]).kind;
        let (first, second) = if swapped {
            (poses[1], poses[0])
        } else {
            (poses[0], poses[1])
        };
        let key = Key::new(
            catalogue.pose(first),
            catalogue.pose(second),
            catalogue.kind_of(second).period,
        );
        *work += 100;
        let field = seen.entry(key).or_insert_with(|| {
            let field = store.get(key);
            // Counted whoever built it, so that the work does not depend on which thread came first.
            let [a, b] = store
                .operands(key)
                .map(|operand| operand.edge_count() as f64);
            *work += (1e9 * field_seconds(a * b)) as u64;
            *bytes += field.bytes();
            field
        });
        let sizes = poses.map(|pose| catalogue.kind_of(pose).size);
        Self {
            poses,
            frame: 2 * first + u32::from(swapped),
            scale: (sizes[0].min(sizes[1]).powf(SMALLER_SHARE)
                * sizes[0].max(sizes[1]).powf(1.0 - SMALLER_SHARE)) as f32,
            view: View::new(field, &catalogue.pose(first).frames[usize::from(swapped)]),
            field: field.clone(),
        }
    }
}

impl Key {
    /// `period` is that of the second kind.
    fn new(first: &Pose, second: &Pose, period: Ticks) -> Self {
        let (from, to) = if first.mirrored {
            (second.ticks, first.ticks)
        } else {
            (first.ticks, second.ticks)
        };
        let turn = if to >= from {
            to - from
        } else {
            FULL_TURN - (from - to)
        };
        Self {
            kinds: [first.kind, second.kind],
            turn: turn % period,
            mirrored: first.mirrored != second.mirrored,
        }
    }
}

impl Pair<'_> {
    /// The shortest move that frees the moving piece, `offset` from the fixed one, if it overlaps.
    #[inline(always)]
    pub fn exit(&self, offset: Vec2) -> Option<Vec2> {
        self.field
            .exit(self.frame.inverse_vector(offset).to_point())
            .map(|exit| self.frame.vector(exit))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::holed_blob;
    use crate::nest::Stock;
    use crate::nest::search::irregular::{Policy, place_in_order};
    use crate::nest::tests::{problem, with_catalogue};

    #[test]
    fn memory_cap_lets_fields_go_and_changes_no_result() {
        let mut random = fastrand::Rng::with_seed(20);
        let shapes = (0..10)
            .map(|_| (holed_blob(&mut random, 10.0), 2))
            .collect();
        with_catalogue(
            &problem(shapes, Stock::Strip { height: 60.0 }),
            |catalogue, _| {
                let pack = |most_bytes: usize| {
                    let store = FieldStore {
                        most_bytes,
                        ..FieldStore::new(catalogue)
                    };
                    let mut fields = store.fields();
                    let packing = place_in_order(
                        &catalogue.largest_first(),
                        Policy::Leftmost,
                        &mut fields,
                        |_| false,
                    );
                    fields.settle_up();
                    let held: usize = store
                        .built
                        .lock()
                        .unwrap()
                        .values()
                        .map(|cell| cell.get().unwrap().bytes())
                        .sum();
                    (packing.unwrap(), held)
                };
                let roomy = pack(usize::MAX);
                let capped = pack(200_000);
                assert!(
                    roomy.1 > 400_000 && capped.1 <= 200_000,
                    "{} and {}",
                    roomy.1,
                    capped.1
                );
                assert_eq!(roomy.0, capped.0);
            },
        );
    }
}
