//! Gathers open chains that lie end to end.

use crate::drawing::curve::{Curve, ends_of};
use crate::drawing::groups::Groups;
use crate::drawing::nearby::{Gap, pair_nearest};
use crate::geometry::{Contour, Edge, Point};

/// Two chains may lie end to end if together they are at least so many times as long as the gap between them.
const LENGTH_IN_GAPS: f64 = 4.0;
/// How closely the hull of some lines follows their arcs, in millimetres.
const HULL_TOLERANCE: f64 = 0.05;

/// Open chains that lie end to end, with the gaps between them.
#[derive(Default)]
pub struct ChainGroup<'a> {
    pub chains: Vec<&'a Curve>,
    /// Their places in the list of all.
    pub members: Vec<usize>,
    /// Narrowest first.
    pub gaps: Vec<Gap>,
}

/// Each of `chains` is in one group.
pub fn groups(chains: &[Curve]) -> Vec<ChainGroup<'_>> {
    let ends = ends_of(chains);
    let lengths: Vec<_> = chains.iter().map(Curve::length).collect();
    let pairs = pair_nearest(&ends, f64::INFINITY, |i, j, gap| {
        gap <= (lengths[i / 2] + lengths[j / 2]) / LENGTH_IN_GAPS
    });
    let mut leaders = Groups::new(chains.len());
    for pair in &pairs {
        leaders.join(pair.first / 2, pair.second / 2);
    }
    join_branches(&ends, &mut leaders);
    let mut groups: Vec<ChainGroup> = chains.iter().map(|_| ChainGroup::default()).collect();
    for (i, chain) in chains.iter().enumerate() {
        let group = &mut groups[leaders.leader(i)];
        group.chains.push(chain);
        group.members.push(i);
    }
    for pair in pairs {
        let gap = Gap {
            width: pair.distance,
            at: ends[pair.first].midpoint(ends[pair.second]),
        };
        groups[leaders.leader(pair.first / 2)].gaps.push(gap);
    }
    groups.retain(|group| !group.chains.is_empty());
    groups
}

/// Chains that branch from one point belong together. Each has two of the `ends`.
fn join_branches(ends: &[Point], leaders: &mut Groups) {
    let mut by_place: Vec<_> = (0..ends.len()).collect();
    by_place.sort_by(|&a, &b| {
        let by_x = ends[a].x.total_cmp(&ends[b].x);
        by_x.then(ends[a].y.total_cmp(&ends[b].y))
    });
    for pair in by_place.windows(2) {
        if ends[pair[0]] == ends[pair[1]] {
            leaders.join(pair[0] / 2, pair[1] / 2);
        }
    }
}

impl ChainGroup<'_> {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.chains.iter().flat_map(|chain| &chain.edges)
    }

    pub fn length(&self) -> f64 {
        self.chains.iter().map(|chain| chain.length()).sum()
    }

    /// The width of all its gaps together.
    pub fn missing(&self) -> f64 {
        self.gaps.iter().map(|gap| gap.width).sum()
    }

    /// Whether each end has a gap to another, so that the chains and gaps form a ring.
    pub fn is_a_ring(&self) -> bool {
        self.gaps.len() == self.chains.len()
    }

    /// Without those where two ends meet.
    pub fn true_gaps(&self) -> impl Iterator<Item = &Gap> {
        self.gaps.iter().filter(|gap| gap.width > 0.0)
    }

    /// Of its true gaps.
    pub fn widest(&self) -> Option<&Gap> {
        self.gaps.last().filter(|gap| gap.width > 0.0)
    }

    /// Its gaps, or else its loose ends.
    pub fn spots(&self) -> Vec<Point> {
        if self.widest().is_some() {
            self.true_gaps().map(|gap| gap.at).collect()
        } else {
            vec![self.chains[0].start(), self.chains[0].end()]
        }
    }

    pub fn hull(&self) -> Contour {
        Contour::hull_of_edges(self.edges(), HULL_TOLERANCE)
    }
}
