//! Finds the cut tree of a finished pattern.

use super::{GROUP, Node, Tree};
use crate::nest::guillotine::boxes::{BoxPlace, Boxes};
use crate::nest::guillotine::mend::{Board, Effort};
use crate::nest::guillotine::order::Sides;

impl Tree {
    /// With the boxes of a finished pattern, pushed together. It is empty if they take more stages than there are.
    pub fn holding(
        kit: &Boxes,
        room: Sides,
        parts: &[(u32, BoxPlace)],
        effort: &mut Effort,
    ) -> Self {
        let empty = Self::empty(kit, room, &mut effort.random);
        let holding = |first: usize| {
            let mut tree = Self {
                first,
                ..empty.clone()
            };
            let strips = tree.add_children(kit, &mut parts.to_vec(), 0)?;
            let is_sound = strips > 1 || parts.len() == 1 || kit.first.is_some();
            is_sound.then_some(tree)
        };
        let is_allowed = |first: &usize| kit.first.is_none_or(|only| only == *first);
        let found = (0..2).filter(is_allowed).find_map(holding);
        let mut tree = found.unwrap_or(empty);
        tree.refresh(kit, effort);
        tree
    }

    /// Divides the parts of a group at this depth wherever a cut can pass, and returns how many children that makes.
    fn add_children(
        &mut self,
        kit: &Boxes,
        mut parts: &mut [(u32, BoxPlace)],
        depth: usize,
    ) -> Option<usize> {
        if depth >= kit.stages {
            return None;
        }
        let axis = self.axis(depth);
        let size = |(kind, place): &(u32, BoxPlace)| kit.sizes[*kind as usize][place.turn];
        let rounding = 1e-10 * self.room[axis];
        parts.sort_by(|a, b| a.1.at[axis].total_cmp(&b.1.at[axis]));
        let mut children = 0;
        while let Some(&first) = parts.first() {
            let mut end = f64::INFINITY;
            let mut reach = 0.0_f64;
            let is_beyond = |part: &(u32, BoxPlace)| {
                let is_beyond = part.1.at[axis] >= end - rounding;
                reach = reach.max(part.1.at[axis] + size(part)[axis]);
                end = reach;
                is_beyond
            };
            let count = parts.iter().position(is_beyond).unwrap_or(parts.len());
            let (child, rest) = parts.split_at_mut(count);
            self.nodes.push(Node {
                size: size(&first),
                kind: if count == 1 { first.0 } else { GROUP },
                turn: first.1.turn as u16,
                depth: depth as u16 + 1,
            });
            if count > 1 {
                self.add_children(kit, child, depth + 1)?;
            }
            parts = rest;
            children += 1;
        }
        Some(children)
    }
}
