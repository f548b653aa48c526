//! Decides whether open lines are a broken outline or hole, or just stray lines.

use super::containment::{Family, Ground};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::Curve;
use crate::drawing::notes::Notes;
use crate::drawing::repair::nearby::{Gap, pair_nearest};
use crate::drawing::repair::noding::OVERSHOOT;
use crate::drawing::style::Cause;
use crate::error::{Error, Result};
use crate::geometry::{Contour, Edge, Point, crossings};
use crate::settings::USUAL_JOIN;
use crate::words::count;

/// Lines that would close but for this share of their length are a broken outline or hole.
const GAP_SHARE: f64 = 0.1;
/// On a part, engraving and bend lines are common, so only gaps up to this many millimetres count.
const WIDEST_HOLE_GAP: f64 = 2.0;
/// A gap wider than this, in millimetres, is more likely a missing line than a slip.
const WIDEST_JOIN: f64 = 5.0;
/// Two chains may lie end to end if together they are at least so many times as long as the gap between them.
const LENGTH_IN_GAPS: f64 = 4.0;
/// How closely the hull of some lines follows their arcs, in millimetres.
const HULL_TOLERANCE: f64 = 0.05;
/// Lines go round nothing if their hull has no more than this area for each millimetre of its rim.
const THINNEST_HULL: f64 = 0.01;
/// Lines that span fewer millimetres than this are a speck.
const SMALLEST_HULL: f64 = 1.0;

/// Open chains that lie end to end, with the gaps between them.
#[derive(Default)]
struct ChainGroup<'a> {
    chains: Vec<&'a Curve>,
    /// Their places in the list of all.
    members: Vec<usize>,
    /// Narrowest first.
    gaps: Vec<Gap>,
}

/// What is wrong with a broken outline or hole, and what to do about it.
struct Breach {
    message: Text,
    help: Text,
}

/// Refuses a broken outline or hole, or with `skip` leaves it out. Returns the other chains.
pub fn without_broken(
    chains: Vec<Curve>,
    family: &Family,
    skip: bool,
    notes: &mut Notes,
) -> Result<Vec<Curve>> {
    let mut groups = groups(&chains);
    let mut is_broken = vec![false; chains.len()];
    groups.sort_by_cached_key(|group| std::cmp::Reverse(group.length().to_bits()));
    let faults: Vec<_> = groups
        .iter()
        .filter_map(|group| Some((group, group.fault(family)?)))
        .collect();
    if let Some((_, breach)) = faults.first().filter(|_| !skip) {
        let spots = faults.iter().flat_map(|(group, _)| group.spots());
        return Err(Error::drawing(breach.message.clone(), breach.help.clone()).at(spots));
    }
    for (group, breach) in faults {
        notes.tell(Diagnostic::left_out(breach.message).at(group.spots()));
        group.members.iter().for_each(|&i| is_broken[i] = true);
    }
    Ok(chains
        .into_iter()
        .zip(is_broken)
        .filter(|(_, is_broken)| !is_broken)
        .map(|(chain, _)| chain)
        .collect())
}

fn groups(chains: &[Curve]) -> Vec<ChainGroup<'_>> {
    let ends: Vec<_> = chains
        .iter()
        .flat_map(|chain| [chain.start(), chain.end()])
        .collect();
    let lengths: Vec<_> = chains.iter().map(Curve::length).collect();
    let pairs = pair_nearest(&ends, f64::INFINITY, |i, j, gap| {
        gap <= (lengths[i / 2] + lengths[j / 2]) / LENGTH_IN_GAPS
    });
    // Besides the pairs, chains that branch from one point belong together.
    let mut by_place: Vec<_> = (0..ends.len()).collect();
    by_place.sort_by(|&a, &b| {
        ends[a]
            .x
            .total_cmp(&ends[b].x)
            .then(ends[a].y.total_cmp(&ends[b].y))
    });
    let branches = by_place
        .windows(2)
        .filter(|pair| ends[pair[0]] == ends[pair[1]])
        .map(|pair| (pair[0], pair[1]));

    let mut leaders: Vec<_> = (0..chains.len()).collect();
    for (i, j) in pairs
        .iter()
        .map(|pair| (pair.first, pair.second))
        .chain(branches)
    {
        let a = leader(&mut leaders, i / 2);
        let b = leader(&mut leaders, j / 2);
        leaders[a] = b;
    }
    let mut groups: Vec<ChainGroup> = chains.iter().map(|_| ChainGroup::default()).collect();
    for (i, chain) in chains.iter().enumerate() {
        let group = &mut groups[leader(&mut leaders, i)];
        group.chains.push(chain);
        group.members.push(i);
    }
    for pair in pairs {
        let gap = Gap {
            width: pair.distance,
            at: ends[pair.first].midpoint(ends[pair.second]),
        };
        groups[leader(&mut leaders, pair.first / 2)].gaps.push(gap);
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

impl ChainGroup<'_> {
    fn length(&self) -> f64 {
        self.chains.iter().map(|chain| chain.length()).sum()
    }

    /// Its gaps, or else its loose ends.
    fn spots(&self) -> Vec<Point> {
        let gaps: Vec<_> = self
            .gaps
            .iter()
            .filter(|gap| gap.width > 0.0)
            .map(|gap| gap.at)
            .collect();
        if gaps.is_empty() {
            vec![self.chains[0].start(), self.chains[0].end()]
        } else {
            gaps
        }
    }

    fn fault(&self, family: &Family) -> Option<Breach> {
        let edges = || self.chains.iter().flat_map(|chain| &chain.edges);
        let hull = Contour::hull_of(
            edges().flat_map(|edge| edge.flattened(HULL_TOLERANCE).chain([edge.end])),
        );
        let widest = self.gaps.last().filter(|gap| gap.width > 0.0);
        if hull.area() <= THINNEST_HULL * hull.length()
            || hull.bounds().size().max_side() < SMALLEST_HULL
        {
            return None;
        }
        let missing = self.gaps.iter().map(|gap| gap.width).sum::<f64>() / self.length();
        // Two lines side by side, as bend lines are drawn, go round nothing.
        let bends = edges().count() > 2 || edges().any(|edge| edge.is_arc());
        let goes_round = bends && self.gaps.len() == self.chains.len() && widest.is_some();
        let on_a_part = 2 * edges()
            .filter(|edge| matches!(family.ground_at(edge.midpoint()), Ground::Part(_)))
            .count()
            > edges().count();
        let leans = |chain: &&&Curve| {
            [chain.start(), chain.end()]
                .iter()
                .all(|&end| family.is_on_a_contour(end))
                && matches!(family.ground_at(chain.middle()), Ground::Scrap)
                && (chain.edges.len() > 1 || chain.edges[0].is_arc())
        };
        if let Some(chain) = self.chains.iter().find(leans).filter(|_| !on_a_part) {
            let message = text!(
                "an outline is open, and closes only on another contour, at {}, layer {}",
                Text::point(chain.start()),
                format!("{:?}", chain.style.layer)
            );
            let help = text!(
                "if parts share an edge there, {pass} {split=yes}; if these lines are not to be cut, {pass} {skip-open=yes}"
            );
            return Some(Breach { message, help });
        }
        let holes = if on_a_part {
            0
        } else {
            family.outlines_within(hull.bounds())
        };
        // A cut that the user has asked for may be open on purpose, to leave a tab.
        let is_asked_for = self
            .chains
            .iter()
            .all(|chain| chain.style.cause == Cause::Chosen);
        let broken = if on_a_part {
            !is_asked_for
                && goes_round
                && missing <= GAP_SHARE
                && widest.is_some_and(|gap| gap.width <= WIDEST_HOLE_GAP)
        } else {
            holes > 0 || (goes_round && missing <= GAP_SHARE)
        };
        broken.then(|| {
            self.breach(
                if on_a_part { "a hole" } else { "the outline" },
                widest,
                holes,
            )
        })
    }

    /// Where a loose end's edge crosses that of another, or has it end on it.
    fn overshoot(&self) -> Option<Point> {
        const MOST_ENDS: usize = 200;
        let ends = self.chains.iter().flat_map(|chain| {
            [
                chain.edges[0].reversed(),
                chain.edges[chain.edges.len() - 1],
            ]
        });
        let ends: Vec<_> = ends.take(MOST_ENDS).collect();
        let is_past = |edge: &Edge, at: Point| {
            at.distance(edge.end) > OVERSHOOT && at.distance(edge.start) > at.distance(edge.end)
        };
        let meets = |edge: &Edge, other: &Edge| {
            let touch = (edge.distance_to(other.end) < USUAL_JOIN).then_some(other.end);
            crossings(edge, other)
                .chain(touch)
                .find(|&at| is_past(edge, at))
        };
        ends.iter()
            .find_map(|edge| ends.iter().find_map(|other| meets(edge, other)))
    }

    /// `holes` is how many contours lie inside it.
    fn breach(&self, what: &str, widest: Option<&Gap>, holes: usize) -> Breach {
        let or_skip = text!(
            "if these lines are not to be cut, {pass} {skip-open=yes} or {layer=} NAME=ignore"
        );
        let layer = format!("{:?}", self.chains[0].style.layer);
        let holes = if holes == 0 {
            Text::default()
        } else {
            text!(
                "; the {} inside would be taken for parts",
                count(holes, "contour")
            )
        };
        if let Some(at) = self.overshoot() {
            return Breach {
                message: text!(
                    "{} is open: a line runs on past the corner at {}, layer {}{}",
                    what,
                    Text::point(at),
                    layer,
                    holes
                ),
                help: text!("trim it in the drawing; {}", or_skip),
            };
        }
        let gaps = self.gaps.iter().filter(|gap| gap.width > 0.0).count();
        let opening = match widest {
            Some(&Gap { width, at }) if gaps == 1 => {
                text!("a {} gap at {}", Text::length(width), Text::point(at))
            }
            Some(&Gap { width, at }) => text!(
                "{} gaps, the widest {} at {}",
                gaps,
                Text::length(width),
                Text::point(at)
            ),
            None => text!(
                "it has a loose end at {}",
                Text::point(self.chains[0].start())
            ),
        };
        let or_join = widest.filter(|gap| gap.width < WIDEST_JOIN).map(|gap| {
            text!(
                ", or {pass} {}",
                Text::remedy_of_length("join", next_tenth(gap.width))
            )
        });
        Breach {
            message: text!("{} is open: {}, layer {}{}", what, opening, layer, holes),
            help: text!(
                "close it in the drawing{}; {}",
                or_join.unwrap_or_default(),
                or_skip
            ),
        }
    }
}

/// The least whole number of tenths that is more than `length`.
fn next_tenth(length: f64) -> f64 {
    ((length * 10.0).floor() + 1.0) / 10.0
}
