//! One sheet of boxes as a cut tree. Every piece is only as large as what it holds, and can grow into what the
//! pieces around it have to spare.

mod holding;
mod space;

use fastrand::Rng;

use super::{BoxPlace, Boxes};
use crate::nest::budget::Clock;
use crate::nest::guillotine::mend::{Board, Effort};
use crate::nest::guillotine::order::Sides;
use space::Space;

/// No machine needs more stages, and no search gains by them.
pub const MOST_STAGES: usize = 24;
/// A ruin takes out at most this many nodes.
const MOST_REMOVED: usize = 3;
/// The kind of a node that is no box.
const GROUP: u32 = u32::MAX;

#[derive(Clone)]
pub struct Tree {
    room: Sides,
    /// The axis along which the root's children lie. It changes from each depth to the next.
    first: usize,
    /// Each before its children. Every group but the root has two or more.
    nodes: Vec<Node>,
    openings: Vec<Opening>,
    offcuts: f64,
    /// The greatest shorter side and the greatest area among the openings.
    widest: f64,
    largest: f64,
}

#[derive(Clone, Copy)]
struct Node {
    size: Sides,
    kind: u32,
    turn: u16,
    depth: u16,
}

/// The free room beside a node, along the axis of its children.
#[derive(Clone, Copy)]
struct Opening {
    /// `None` is beside the whole tree, along the other axis.
    node: Option<u32>,
    axis: usize,
    space: Space,
}

pub struct Spot {
    node: Option<u32>,
    turn: usize,
}

impl Tree {
    /// Of the children of a group, the broadest come first, so that like sizes are cut one after another.
    pub fn placed(&self) -> Vec<(u32, BoxPlace)> {
        let mut placed = Vec::new();
        let mut pending = vec![(0, [0.0; 2])];
        while let Some((node, mut at)) = pending.pop() {
            let Node {
                kind, turn, depth, ..
            } = self.nodes[node];
            let axis = self.axis(depth.into());
            let mut children = self.children(node).collect::<Vec<_>>();
            children.sort_by_key(|&child| {
                [1 - axis, axis].map(|axis| !self.nodes[child].size[axis].to_bits())
            });
            for child in children {
                pending.push((child, at));
                at[axis] += self.nodes[child].size[axis];
            }
            if kind != GROUP {
                let turn = turn.into();
                placed.push((kind, BoxPlace { turn, at }));
            }
        }
        placed
    }

    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        (node + 1..self.end_of(node))
            .filter(move |&inner| self.nodes[inner].depth == self.nodes[node].depth + 1)
    }

    fn axis(&self, depth: usize) -> usize {
        (self.first + depth) % 2
    }

    /// The index after the last descendant of a node.
    fn end_of(&self, node: usize) -> usize {
        node + 1
            + self.nodes[node + 1..]
                .iter()
                .take_while(|inner| inner.depth > self.nodes[node].depth)
                .count()
    }

    /// Sets each group's size from those of its children.
    fn measure(&mut self) {
        let mut sums = [[0.0_f64; 2]; MOST_STAGES + 2];
        for node in self.nodes.iter_mut().rev() {
            let depth = usize::from(node.depth);
            if node.kind == GROUP {
                node.size = std::mem::take(&mut sums[depth + 1]);
            }
            let across = (self.first + depth) % 2;
            sums[depth][1 - across] += node.size[1 - across];
            sums[depth][across] = sums[depth][across].max(node.size[across]);
        }
    }

    /// Finds the sizes, the openings and the offcuts anew.
    fn refresh(&mut self, kit: &Boxes, effort: &mut Effort) {
        self.measure();
        self.openings.clear();
        self.offcuts = 0.0;
        self.widest = 0.0;
        self.largest = 0.0;
        let strips = self.nodes.iter().filter(|node| node.depth == 1).count();
        let whole = Space {
            tight: self.room,
            most: self.room,
            breadth: [self.room[1], self.room[0]],
        };
        let mut above = [(whole, [0.0; 2]); MOST_STAGES + 1];
        let mut height = 0;
        for i in 0..self.nodes.len() {
            let Node { size, .. } = self.nodes[i];
            let depth = usize::from(self.nodes[i].depth);
            let axis = self.axis(depth);
            let mut space = whole;
            if depth > 0 {
                let across = 1 - axis;
                let (parent, filled) = above[depth - 1];
                space = parent;
                space.tight[across] = size[across];
                space.most[across] += size[across] - filled[across];
                space.breadth[across] = parent.tight[axis];
            }
            // If the only strip could swell to the whole sheet, the first cut would in truth run the other way.
            if depth > 1 && strips == 1 && kit.first.is_some() {
                space.most[self.first] = space.tight[self.first];
            }
            above[depth] = (space, size);
            height = height.max(depth);
            let free = space.beside(size, axis);
            self.offcuts += (free.tight[0] * free.tight[1]).powi(2);
            if depth < kit.stages {
                self.add_opening(
                    Opening {
                        node: Some(i as u32),
                        axis,
                        space: free,
                    },
                    kit,
                );
            }
        }
        if kit.first.is_none() && strips > 1 && height < kit.stages {
            let axis = 1 - self.first;
            let size = self.nodes[0].size;
            let mut space = whole.beside(size, axis);
            space.tight[self.first] = size[self.first];
            self.add_opening(
                Opening {
                    node: None,
                    axis,
                    space,
                },
                kit,
            );
        }
        effort.work += 60 + 12 * self.nodes.len() as u64;
    }

    #[inline]
    fn add_opening(&mut self, opening: Opening, kit: &Boxes) {
        let [width, height] = opening.space.most;
        if width.min(height) >= kit.narrowest {
            self.widest = self.widest.max(width.min(height));
            self.largest = self.largest.max(width * height);
            self.openings.push(opening);
        }
    }

    /// Takes out a node that is not the root, with all that it holds.
    fn remove(&mut self, node: usize, kit: &Boxes, taken: &mut Vec<u32>) {
        let depth = self.nodes[node].depth;
        let parent = self.nodes[..node]
            .iter()
            .rposition(|above| above.depth < depth)
            .unwrap_or(0);
        let end = self.end_of(node);
        taken.extend(
            self.nodes
                .drain(node..end)
                .map(|node| node.kind)
                .filter(|&kind| kind != GROUP),
        );
        let end = self.end_of(parent);
        if end == parent + 1 || self.end_of(parent + 1) < end {
            return;
        }
        // The parent has one child left, which takes its place.
        let (first, rise) = match (parent, self.nodes[parent + 1].kind == GROUP) {
            (0, true) if kit.first.is_none() => (1 - self.first, 1),
            (0, _) => return,
            (_, is_group) => (self.first, 1 + usize::from(is_group)),
        };
        self.nodes[parent + rise..end]
            .iter_mut()
            .for_each(|node| node.depth -= rise as u16);
        self.nodes.drain(parent..parent + rise);
        self.first = first;
    }

    /// A box that adds to the tree's extent along `axis`.
    fn culprit(&self, axis: usize, random: &mut Rng) -> usize {
        let mut node = 0;
        while self.nodes[node].kind == GROUP {
            let Node { depth, size, .. } = self.nodes[node];
            let counts = |&child: &usize| {
                self.axis(depth.into()) == axis || self.nodes[child].size[axis] >= size[axis]
            };
            let children: Vec<_> = self.children(node).filter(counts).collect();
            node = children[random.usize(..children.len())];
        }
        node
    }
}

impl Board for Tree {
    type Kit = Boxes;
    type Spot = Spot;

    fn show(sheets: &[(usize, Self)], kit: &Boxes, clock: &Clock) {
        let pattern = |(room, tree): &(usize, Self)| kit.pattern(*room, tree.placed());
        kit.show(sheets.iter().map(pattern), clock);
    }

    fn empty(kit: &Boxes, room: Sides, random: &mut Rng) -> Self {
        let first = kit.first.unwrap_or(random.usize(..2));
        let root = Node {
            size: [0.0; 2],
            kind: GROUP,
            turn: 0,
            depth: 0,
        };
        let mut tree = Self {
            room,
            first,
            nodes: vec![root],
            openings: Vec::new(),
            offcuts: 0.0,
            widest: 0.0,
            largest: 0.0,
        };
        tree.refresh(kit, &mut Effort::new(random.fork()));
        tree
    }

    #[inline]
    fn spot(
        &self,
        kit: &Boxes,
        kind: u32,
        mut rival: f64,
        effort: &mut Effort,
    ) -> Option<(f64, Spot)> {
        let mut best = None;
        effort.work += 4;
        for (turn, &size) in kit.sizes[kind as usize].iter().enumerate() {
            if size[0].min(size[1]) > self.widest || size[0] * size[1] > self.largest {
                continue;
            }
            effort.work += 5 * self.openings.len() as u64;
            for &Opening {
                node,
                axis,
                ref space,
            } in &self.openings
            {
                if (size[0] <= space.most[0]) & (size[1] <= space.most[1]) {
                    let loss = space.loss(size, axis);
                    if loss < rival && !effort.overlooks() {
                        rival = loss;
                        best = Some((loss, Spot { node, turn }));
                    }
                }
            }
        }
        best
    }

    fn put(&mut self, kit: &Boxes, kind: u32, Spot { node, turn }: Spot, effort: &mut Effort) {
        let at = node.unwrap_or(0) as usize;
        let old = self.nodes[at];
        if node.is_none() || old.kind != GROUP {
            let end = self.end_of(at);
            self.nodes[at..end]
                .iter_mut()
                .for_each(|node| node.depth += 1);
            self.nodes.insert(at, Node { kind: GROUP, ..old });
            self.first ^= usize::from(node.is_none());
        }
        let new = Node {
            size: kit.sizes[kind as usize][turn],
            kind,
            turn: turn as u16,
            depth: old.depth + 1,
        };
        self.nodes.insert(self.end_of(at), new);
        self.refresh(kit, effort);
    }

    fn ruin(&mut self, kit: &Boxes, taken: &mut Vec<u32>, effort: &mut Effort) {
        for _ in 0..effort.random.usize(1..=MOST_REMOVED) {
            if self.nodes.len() > 1 {
                self.remove(effort.random.usize(1..self.nodes.len()), kit, taken);
            }
        }
        if self.nodes.len() <= 2 && kit.first.is_none() {
            self.first = effort.random.usize(..2);
        }
        self.refresh(kit, effort);
    }

    fn resize(&mut self, kit: &Boxes, room: Sides, taken: &mut Vec<u32>, effort: &mut Effort) {
        self.room = room;
        while let Some(axis) = (0..2).find(|&axis| self.nodes[0].size[axis] > room[axis]) {
            self.remove(self.culprit(axis, &mut effort.random), kit, taken);
            self.measure();
            effort.work += 10 * self.nodes.len() as u64;
        }
        self.refresh(kit, effort);
    }

    fn kinds(&self) -> impl Iterator<Item = u32> {
        self.nodes
            .iter()
            .map(|node| node.kind)
            .filter(|&kind| kind != GROUP)
    }

    fn room(&self) -> Sides {
        self.room
    }

    fn extent(&self) -> Sides {
        self.nodes[0].size
    }

    fn offcuts(&self) -> f64 {
        self.offcuts
    }
}
