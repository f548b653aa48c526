//! Edges joined at their ends, and the loops that they form.

use rustc_hash::FxHashMap;

use super::Loop;
use super::curve::{Curve, Layer};
use crate::geometry::{Contour, Edge, Point};

/// A link taken in one direction: twice its index, plus one if backwards.
type Step = usize;

struct Link {
    nodes: [usize; 2],
    bulge: f64,
    layer: Layer,
}

#[derive(Default)]
pub struct Graph {
    points: Vec<Point>,
    /// The steps that leave each node.
    exits: Vec<Vec<Step>>,
    links: Vec<Link>,
}

impl Graph {
    pub fn add_node(&mut self, point: Point) -> usize {
        self.points.push(point);
        self.exits.push(Vec::with_capacity(2));
        self.points.len() - 1
    }

    pub fn add_link(&mut self, from: usize, to: usize, bulge: f64, layer: Layer) {
        if from != to {
            self.exits[from].push(2 * self.links.len());
            self.exits[to].push(2 * self.links.len() + 1);
            self.links.push(Link { nodes: [from, to], bulge, layer });
        }
    }

    pub fn point(&self, node: usize) -> Point {
        self.points[node]
    }

    pub fn loose_ends(&self) -> Vec<usize> {
        (0..self.points.len()).filter(|&node| self.exits[node].len() == 1).collect()
    }

    pub fn are_linked(&self, a: usize, b: usize) -> bool {
        self.exits[a].iter().any(|&step| self.target(step) == b)
    }

    /// Makes two nodes one, half way between them.
    pub fn merge(&mut self, kept: usize, gone: usize) {
        self.points[kept] = self.points[kept].midpoint(self.points[gone]);
        for step in std::mem::take(&mut self.exits[gone]) {
            self.links[step / 2].nodes[step % 2] = kept;
            self.exits[kept].push(step);
        }
    }

    /// Adds a line from a loose end to another node.
    pub fn bridge(&mut self, from: usize, to: usize) {
        self.add_link(from, to, 0.0, self.links[self.exits[from][0] / 2].layer.clone());
    }

    /// Peels off outermost loops until none is left. Where lines branch, the outermost way round
    /// is the loop, and lines that only divide it are left open.
    pub fn into_loops_and_chains(mut self) -> (Vec<Loop>, Vec<Curve>) {
        for node in (0..self.points.len()).filter(|&node| self.exits[node].len() > 2).collect::<Vec<_>>() {
            let mut exits = std::mem::take(&mut self.exits[node]);
            exits.sort_by(|&a, &b| self.heading(a).total_cmp(&self.heading(b)));
            self.exits[node] = exits;
        }
        let (mut loops, mut open) = (Vec::new(), Vec::new());
        let mut left: Vec<_> = (0..self.links.len()).collect();
        loop {
            self.prune(left.iter().flat_map(|&link| self.links[link].nodes).collect(), &mut open);
            left.retain(|&link| self.holds(link));
            let cycles: Vec<_> = self.outer_walks(&left).iter().flat_map(|walk| self.simple_cycles(walk)).collect();
            if cycles.is_empty() {
                open.extend(&left);
                left.iter().for_each(|&link| self.remove(link));
                return (loops, self.chains(&open));
            }
            for cycle in cycles {
                cycle.iter().for_each(|step| self.remove(step / 2));
                if cycle.len() == 2 && cycle[0] / 2 == cycle[1] / 2 {
                    open.push(cycle[0] / 2);
                } else {
                    let Curve { edges, layer } = self.curve(&cycle);
                    loops.push(Loop { contour: Contour::from_edges(&edges), layer });
                }
            }
        }
    }

    fn source(&self, step: Step) -> usize {
        self.links[step / 2].nodes[step % 2]
    }

    fn target(&self, step: Step) -> usize {
        self.source(step ^ 1)
    }

    fn edge(&self, step: Step) -> Edge {
        let bulge = self.links[step / 2].bulge;
        Edge::new(
            self.points[self.source(step)],
            self.points[self.target(step)],
            if step.is_multiple_of(2) { bulge } else { -bulge },
        )
    }

    fn curve(&self, steps: &[Step]) -> Curve {
        Curve {
            edges: steps.iter().map(|&step| self.edge(step)).collect(),
            layer: self.links[steps[0] / 2].layer.clone(),
        }
    }

    /// The direction a little way along, which tells apart edges that leave on one tangent.
    fn heading(&self, step: Step) -> f64 {
        let edge = self.edge(step);
        (edge.point_at((0.2 / edge.length()).min(0.5)) - edge.start).atan2()
    }

    fn holds(&self, link: usize) -> bool {
        self.exits[self.links[link].nodes[0]].contains(&(2 * link))
    }

    fn remove(&mut self, link: usize) {
        for node in self.links[link].nodes {
            self.exits[node].retain(|step| step / 2 != link);
        }
    }

    /// Moves dead ends that start at any of `nodes` to `open`.
    fn prune(&mut self, mut nodes: Vec<usize>, open: &mut Vec<usize>) {
        while let Some(node) = nodes.pop() {
            if let [step] = self.exits[node][..] {
                nodes.push(self.target(step));
                open.push(step / 2);
                self.remove(step / 2);
            }
        }
    }

    /// For each connected group of `links`, the walk around its outside.
    fn outer_walks(&self, links: &[usize]) -> Vec<Vec<Step>> {
        let mut walked = vec![false; 2 * self.links.len()];
        let mut walks = Vec::new();
        for &link in links {
            let (mut pending, mut outermost) = (vec![2 * link], (f64::INFINITY, Vec::new()));
            while let Some(mut step) = pending.pop() {
                let mut walk = Vec::new();
                while !std::mem::replace(&mut walked[step], true) {
                    walk.push(step);
                    pending.push(step ^ 1);
                    let exits = &self.exits[self.target(step)];
                    let back = exits.iter().position(|&exit| exit == step ^ 1).unwrap_or(0);
                    step = exits[(back + exits.len() - 1) % exits.len()];
                }
                // Each face is on the left of its walk, so the outside has the most negative area.
                if !walk.is_empty() {
                    let area = Contour::from_edges(&self.curve(&walk).edges).signed_area();
                    if area < outermost.0 {
                        outermost = (area, walk);
                    }
                }
            }
            walks.push(outermost.1);
        }
        walks
    }

    /// Splits a closed walk wherever it meets itself.
    fn simple_cycles(&self, walk: &[Step]) -> Vec<Vec<Step>> {
        let (mut cycles, mut path) = (Vec::new(), Vec::new());
        let mut place_of = FxHashMap::default();
        for &step in walk {
            place_of.insert(self.source(step), path.len());
            path.push(step);
            if let Some(&place) = place_of.get(&self.target(step)) {
                let cycle = path.split_off(place);
                cycle.iter().for_each(|&step| _ = place_of.remove(&self.source(step)));
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// The removed `links`, as chains that run between ends and branch points.
    fn chains(mut self, links: &[usize]) -> Vec<Curve> {
        for step in links.iter().flat_map(|&link| [2 * link, 2 * link + 1]) {
            let node = self.source(step);
            self.exits[node].push(step);
        }
        let passes_through: Vec<_> = self.exits.iter().map(|exits| exits.len() == 2).collect();
        let mut nodes: Vec<_> = (0..self.points.len()).collect();
        nodes.sort_by_key(|&node| passes_through[node]);
        let mut chains = Vec::new();
        for node in nodes {
            while !self.exits[node].is_empty() {
                let (mut steps, mut at) = (Vec::new(), node);
                while let Some(&step) = self.exits[at].last().filter(|_| steps.is_empty() || passes_through[at]) {
                    steps.push(step);
                    self.remove(step / 2);
                    at = self.target(step);
                }
                chains.push(self.curve(&steps));
            }
        }
        chains
    }
}
