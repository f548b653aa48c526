//! Decides whether open lines are a broken outline or hole, or just stray lines.

use super::containment::Family;
use super::curve::Curve;
use super::join::pair_nearest;
use crate::error::{Error, Result};
use crate::geometry::{Contour, EdgeIndex, Point};
use crate::words::{count, number, place, places};

/// Lines that would close but for this share of their length are a broken outline or hole.
const GAP_SHARE: f64 = 0.1;
/// On a part, engraving and bend lines are common, so only gaps up to this many millimetres count.
const WIDEST_HOLE_GAP: f64 = 2.0;
/// A gap wider than this, in millimetres, is more likely a missing line than a slip.
const WIDEST_JOIN: f64 = 5.0;

/// Open chains that lie end to end, with the gaps between them.
#[derive(Default)]
struct Group<'a> {
    chains: Vec<&'a Curve>,
    /// Narrowest first.
    gaps: Vec<(f64, Point)>,
}

/// Refuses a broken outline or hole unless `skip` is set, and warns of every open line.
pub fn account_for(
    chains: &[Curve],
    doubled: &[Point],
    family: &Family,
    skip: bool,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let mut groups = groups(chains);
    groups.sort_by(|a, b| b.length().total_cmp(&a.length()));
    for error in groups.iter().filter_map(|group| group.fault(family)).chain(shared_edge(chains, doubled, family)) {
        if !skip {
            return Err(error);
        }
        warnings.push(error.message().to_owned());
    }
    let (inside, outside): (Vec<_>, Vec<_>) = chains
        .iter()
        .map(|chain| chain.edges[chain.edges.len() / 2].midpoint())
        .partition(|&point| family.is_solid_at(point));
    for (at, side) in [(inside, "on a part"), (outside, "beside the parts")] {
        if !at.is_empty() {
            warnings.push(format!("left out {} {side}, {}", count(at.len(), "open line"), places(&at)));
        }
    }
    Ok(())
}

/// A line that divides a part and is drawn twice is where two parts were drawn edge to edge.
fn shared_edge(chains: &[Curve], doubled: &[Point], family: &Family) -> Option<Error> {
    const ON_IT: f64 = 0.05;
    let dividing =
        chains.iter().filter(|chain| family.is_on_a_contour(chain.start()) || family.is_on_a_contour(chain.end()));
    let index = EdgeIndex::new(dividing.flat_map(|chain| chain.edges.iter().copied()));
    let is_shared = |&&point: &&Point| {
        index.distance_to(point, ON_IT) < ON_IT && family.is_solid_at(point) && !family.is_on_a_contour(point)
    };
    let message = format!(
        "two parts seem to share an edge at {}, and would be cut as one",
        place(*doubled.iter().find(is_shared)?)
    );
    Some(Error::new(message, "move them apart, or make each a closed polyline; if it is one part, pass --skip-open"))
}

fn groups(chains: &[Curve]) -> Vec<Group<'_>> {
    let ends: Vec<_> = chains.iter().flat_map(|chain| [chain.start(), chain.end()]).collect();
    let lengths: Vec<_> = chains.iter().map(Curve::length).collect();
    let pairs = pair_nearest(&ends, |i, j, gap| gap <= (lengths[i / 2] + lengths[j / 2]) / 4.0);
    // Besides the pairs, chains that branch from one point belong together.
    let mut by_place: Vec<_> = (0..ends.len()).collect();
    by_place.sort_by(|&a, &b| ends[a].x.total_cmp(&ends[b].x).then(ends[a].y.total_cmp(&ends[b].y)));
    let branches = by_place.windows(2).filter(|pair| ends[pair[0]] == ends[pair[1]]).map(|pair| (pair[0], pair[1]));

    let mut leaders: Vec<_> = (0..chains.len()).collect();
    for (i, j) in pairs.iter().map(|&(_, i, j)| (i, j)).chain(branches) {
        let (a, b) = (leader(&mut leaders, i / 2), leader(&mut leaders, j / 2));
        leaders[a] = b;
    }
    let mut groups: Vec<Group> = chains.iter().map(|_| Group::default()).collect();
    for (i, chain) in chains.iter().enumerate() {
        groups[leader(&mut leaders, i)].chains.push(chain);
    }
    for (gap, i, j) in pairs {
        groups[leader(&mut leaders, i / 2)].gaps.push((gap, ends[i].midpoint(ends[j])));
    }
    groups.retain(|group| !group.chains.is_empty());
    groups
}

fn leader(leaders: &mut [usize], mut i: usize) -> usize {
    while leaders[i] != i {
        leaders[i] = leaders[leaders[i]];
        i = leaders[i];
    }
    i
}

impl Group<'_> {
    fn length(&self) -> f64 {
        self.chains.iter().map(|chain| chain.length()).sum()
    }

    fn fault(&self, family: &Family) -> Option<Error> {
        let edges = || self.chains.iter().flat_map(|chain| &chain.edges);
        let hull = Contour::hull_of(edges().flat_map(|edge| edge.flattened(0.05).chain([edge.end])));
        let widest = self.gaps.last().filter(|(gap, _)| *gap > 0.0);
        if hull.area() <= 0.01 * hull.length() || hull.bounds().size().max_side() < 1.0 {
            return None;
        }
        let missing = self.gaps.iter().map(|(gap, _)| gap).sum::<f64>() / self.length();
        // Two lines side by side, as bend lines are drawn, go round nothing.
        let bends = edges().count() > 2 || edges().any(|edge| edge.is_arc());
        let goes_round = bends && self.gaps.len() == self.chains.len() && widest.is_some();
        let on_a_part = 2 * edges().filter(|edge| family.is_solid_at(edge.midpoint())).count() > edges().count();
        let holes = if on_a_part { 0 } else { family.outlines_within(hull.bounds()) };
        let broken = if on_a_part {
            goes_round && missing <= GAP_SHARE && widest.is_some_and(|(gap, _)| *gap <= WIDEST_HOLE_GAP)
        } else {
            holes > 0 || (goes_round && missing <= GAP_SHARE)
        };
        broken.then(|| self.error(if on_a_part { "a hole" } else { "the outline" }, widest, holes))
    }

    fn error(&self, what: &str, widest: Option<&(f64, Point)>, holes: usize) -> Error {
        const OR_SKIP: &str = "if these lines are not to be cut, pass --skip-open";
        let gaps = self.gaps.iter().filter(|(gap, _)| *gap > 0.0).count();
        let at = match widest {
            Some(&(gap, at)) if gaps == 1 => format!("a {} mm gap at {}", number(gap), place(at)),
            Some(&(gap, at)) => format!("{gaps} gaps, the widest {} mm at {}", number(gap), place(at)),
            None => format!("it has a loose end at {}", place(self.chains[0].start())),
        };
        let holes = if holes == 0 {
            String::new()
        } else {
            format!("; the {} inside would be taken for parts", count(holes, "contour"))
        };
        let join = widest
            .filter(|(gap, _)| *gap < WIDEST_JOIN)
            .map(|(gap, _)| format!(", or pass --join {}", ((gap * 10.0).floor() + 1.0) / 10.0));
        let message = format!("{what} is open: {at}, layer {:?}{holes}", self.chains[0].layer);
        Error::new(message, format!("close it in the drawing{}; {OR_SKIP}", join.unwrap_or_default()))
    }
}
