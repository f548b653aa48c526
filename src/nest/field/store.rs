//! Builds fields on first use and shares them between threads.
//!
//! Turning or mirroring both shapes does the same to their no-fit polygon, and swapping them turns
//! it half round. So one field serves every pair of poses with the same kinds and relative angle.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Field;
use crate::geometry::{NoFit, Transform, Vec2};
use crate::nest::catalogue::{Catalogue, Pose};
use crate::nest::poses::{self, FULL_TURN, Ticks};

/// The two kinds, the lower first, and how the second lies as seen from the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    kinds: u64,
    turn: u64,
}

pub struct FieldStore<'a> {
    pub catalogue: &'a Catalogue<'a>,
    built: Mutex<FxHashMap<Key, Arc<OnceLock<Arc<Field>>>>>,
}

/// One thread's way into the store, which takes no lock for a field that it has seen before.
pub struct Fields<'a> {
    store: &'a FieldStore<'a>,
    pub catalogue: &'a Catalogue<'a>,
    slots: FxHashMap<Key, u32>,
    held: Vec<Arc<Field>>,
    /// Work done and not yet put on a meter.
    pub work: u64,
}

/// Finds a pair's field again without a search.
#[derive(Clone, Copy)]
pub struct Link {
    slot: u32,
    /// The pose whose frame the field is in, doubled, plus one if that is the moving one.
    frame: u32,
}

/// A field, and the turn that takes it to where two given poses need it.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub field: &'a Field,
    pub frame: &'a Transform,
}

impl<'a> FieldStore<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        Self { catalogue, built: Mutex::default() }
    }

    pub fn fields(&self) -> Fields<'_> {
        Fields { store: self, catalogue: self.catalogue, slots: FxHashMap::default(), held: Vec::new(), work: 0 }
    }

    fn get(&self, key: Key) -> Arc<Field> {
        let cell = self.built.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        let build = || {
            let [fixed, moving] =
                [key.kinds >> 32, key.kinds & 0xffff_ffff].map(|kind| &self.catalogue.kinds[kind as usize].operand);
            let turn = Transform::new(key.turn >> 32 == 1, poses::degrees(key.turn as Ticks), Vec2::ZERO);
            let no_fit = NoFit::new(fixed, moving, &turn);
            if !no_fit.exact && crate::nest::tune(99, 0.0) > 0.0 {
                eprintln!("INEXACT");
            }
            Arc::new(Field::new(&no_fit))
        };
        cell.get_or_init(build).clone()
    }
}

impl Fields<'_> {
    /// Builds the field if this is its first use.
    #[inline]
    pub fn link(&mut self, fixed: u32, moving: u32) -> Link {
        let swapped = self.catalogue.pose(moving).kind < self.catalogue.pose(fixed).kind;
        let (first, second) = if swapped { (moving, fixed) } else { (fixed, moving) };
        let key = self.key(self.catalogue.pose(first), self.catalogue.pose(second));
        let slot = self.slots.get(&key).copied().unwrap_or_else(|| self.fetch(key));
        Link { slot, frame: 2 * first + u32::from(swapped) }
    }

    #[inline]
    pub fn follow(&self, link: Link) -> Pair<'_> {
        Pair {
            field: &self.held[link.slot as usize],
            frame: &self.catalogue.pose(link.frame / 2).frames[link.frame as usize % 2],
        }
    }

    #[inline]
    pub fn pair(&mut self, fixed: u32, moving: u32) -> Pair<'_> {
        let link = self.link(fixed, moving);
        self.follow(link)
    }

    #[inline]
    fn key(&self, first: &Pose, second: &Pose) -> Key {
        let (from, to) = if first.mirrored { (second.ticks, first.ticks) } else { (first.ticks, second.ticks) };
        let turn = if to >= from { to - from } else { FULL_TURN - (from - to) };
        let turn = turn % self.catalogue.kinds[second.kind as usize].period;
        Key {
            kinds: u64::from(first.kind) << 32 | u64::from(second.kind),
            turn: u64::from(first.mirrored != second.mirrored) << 32 | u64::from(turn),
        }
    }

    #[cold]
    fn fetch(&mut self, key: Key) -> u32 {
        let field = self.store.get(key);
        // Counted whoever built it, so that the work does not depend on which thread came first.
        self.work += 20_000 + 2_000 * field.borders.len() as u64;
        self.held.push(field);
        self.slots.insert(key, self.held.len() as u32 - 1);
        self.held.len() as u32 - 1
    }
}

impl Pair<'_> {
    /// The shortest move that frees the moving piece, `offset` from the fixed one, if it overlaps.
    #[inline]
    pub fn exit(&self, offset: Vec2) -> Option<Vec2> {
        self.field.exit(self.frame.inverse_vector(offset).to_point()).map(|exit| self.frame.vector(exit))
    }
}
