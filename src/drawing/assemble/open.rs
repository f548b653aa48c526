//! Decides whether open lines are a broken outline or hole, or just stray lines.

use super::containment::{Family, Ground};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::{Curve, ends_of};
use crate::drawing::faults::{Fault, WayOut};
use crate::drawing::groups::Groups;
use crate::drawing::nearby::{Gap, pair_nearest};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::repair::noding::OVERSHOOT;
use crate::drawing::sifting::take_marked;
use crate::drawing::style::Cause;
use crate::geometry::{Contour, Edge, EdgeIndex, Point, crossings, union_of};
use crate::settings::USUAL_JOIN;
use crate::words::{count, number};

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

/// Two lines that stay within so many times the gap between their ends are one stroke.
const DOUBLED_IN_GAPS: f64 = 1.5;
/// A narrower gap, in millimetres, would hold nothing, so it was not drawn as a tab.
const NARROWEST_TAB: f64 = 0.15;
const WIDEST_TAB: f64 = 12.0;
/// Tabs take at most this share of a hole's rim.
const TABS_SHARE: f64 = 0.15;

const SHARED_EDGE: &str = "if parts share an edge there";

/// Open chains that lie end to end, with the gaps between them.
#[derive(Default)]
struct ChainGroup<'a> {
    chains: Vec<&'a Curve>,
    /// Their places in the list of all.
    members: Vec<usize>,
    /// Narrowest first.
    gaps: Vec<Gap>,
}

/// Moves each broken outline or hole to `faults`, or with `skip-open` only tells of it. Returns the other chains.
pub fn without_broken(
    mut chains: Vec<Curve>,
    family: &Family,
    options: &DrawingOptions,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> Vec<Curve> {
    let mut groups = groups(&chains);
    let mut is_broken = vec![false; chains.len()];
    groups.sort_by_cached_key(|group| std::cmp::Reverse(group.length().to_bits()));
    let mut found = Vec::new();
    let mut tabbed = Vec::new();
    for group in &groups {
        if let Some(breach) = group.breach(family) {
            group.members.iter().for_each(|&i| is_broken[i] = true);
            found.push((group, breach));
        } else {
            tabbed.extend(group.gap_if_tabbed(family));
        }
    }
    let spots: Vec<_> = tabbed.iter().map(|gap| gap.at).collect();
    let widest = tabbed.iter().map(|gap| gap.width).fold(0.0, f64::max);
    notes.tell_of(&spots, "hole", |holes, at| {
        let keep = Text::remedy_of_length("keep-tabs", next_tenth(widest));
        Diagnostic::guess(text!(
            "open lines may be {} with tabs, {}; if so, {pass} {}",
            holes,
            at,
            keep
        ))
    });
    let holds_contours =
        |(group, _): &(&ChainGroup, Breach)| family.outlines_within(group.hull().bounds()) > 0;
    let may_skip = !found.iter().any(holds_contours);
    // One value must do for all the gaps, so each fault offers that of the widest.
    let gaps = found.iter().flat_map(|(group, _)| group.widest());
    let widths = gaps
        .map(|gap| gap.width)
        .filter(|&width| width < WIDEST_JOIN);
    let reach = next_tenth(widths.fold(0.0, f64::max));
    for (group, breach) in found {
        let mut fault = group.fault(breach, reach, family);
        // Without an outline its holes would be cut as parts, so that is never offered.
        fault
            .ways_out
            .retain(|way| may_skip || way.setting != "skip-open");
        if options.skip_open {
            notes.tell(Diagnostic::left_out(fault.message).at(fault.spots));
        } else {
            faults.push(fault);
        }
    }
    take_marked(&mut chains, &is_broken);
    chains
}

/// How some lines fail to close.
#[derive(Clone, Copy)]
enum Breach {
    /// They close only on another contour, which they meet here.
    Leaning(Point),
    Hole,
    /// With so many contours inside it.
    Outline(usize),
}

fn groups(chains: &[Curve]) -> Vec<ChainGroup<'_>> {
    let ends = ends_of(chains);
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

    let mut leaders = Groups::new(chains.len());
    for (i, j) in pairs
        .iter()
        .map(|pair| (pair.first, pair.second))
        .chain(branches)
    {
        leaders.join(i / 2, j / 2);
    }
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

    fn widest(&self) -> Option<&Gap> {
        self.gaps.last().filter(|gap| gap.width > 0.0)
    }

    fn hull(&self) -> Contour {
        let edges = self.chains.iter().flat_map(|chain| &chain.edges);
        Contour::hull_of_edges(edges, HULL_TOLERANCE)
    }

    /// Whether it is one stroke drawn twice side by side, as an engraved figure is made bold.
    fn is_doubled(&self) -> bool {
        let ([one, other], Some(gap)) = (&self.chains[..], self.widest()) else {
            return false;
        };
        let reach = DOUBLED_IN_GAPS * gap.width;
        let beside = EdgeIndex::new(other.edges.iter().copied());
        let mut points = one
            .edges
            .iter()
            .flat_map(|edge| [edge.start, edge.midpoint()]);
        one.length() > other.length() / 2.0
            && points.all(|at| beside.distance_to(at, reach) < reach)
    }

    /// Its widest gap, if it goes round on a part with gaps that are too wide for slips, but not for tabs.
    fn gap_if_tabbed(&self, family: &Family) -> Option<Gap> {
        let gap = *self.widest()?;
        let open: f64 = self.gaps.iter().map(|gap| gap.width).sum();
        let is_tabbed = self.gaps.len() == self.chains.len()
            && (WIDEST_HOLE_GAP..=WIDEST_TAB).contains(&gap.width)
            && open <= TABS_SHARE * self.length()
            && self.hull().bounds().size().min_side() > 2.0 * gap.width
            && self
                .chains
                .iter()
                .all(|chain| chain.style.cause == Cause::Plain)
            && family.is_part_at(self.chains[0].middle());
        is_tabbed.then_some(gap)
    }

    fn breach(&self, family: &Family) -> Option<Breach> {
        let edges = || self.chains.iter().flat_map(|chain| &chain.edges);
        let hull = self.hull();
        let widest = self.widest();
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
            .filter(|edge| family.is_part_at(edge.midpoint()))
            .count()
            > edges().count();
        let leans = |chain: &&Curve| {
            [chain.start(), chain.end()]
                .iter()
                .all(|&end| family.is_on_a_contour(end))
                && matches!(family.ground_at(chain.middle()), Ground::Scrap)
                && chain.bends()
        };
        let leaning = self
            .chains
            .iter()
            .copied()
            .find(leans)
            .filter(|_| !on_a_part);
        let mut chains = self.chains.iter();
        if let Some(at) = (leaning.map(Curve::start))
            .or_else(|| chains.find_map(|chain| leans_round_holes(chain, family)))
        {
            return Some(Breach::Leaning(at));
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
                && !self.is_doubled()
        } else {
            holes > 0 || (goes_round && missing <= GAP_SHARE)
        };
        broken.then_some(if on_a_part {
            Breach::Hole
        } else {
            Breach::Outline(holes)
        })
    }

    /// Where a loose end's edge crosses that of another, or has it end on it.
    fn overshoot(&self) -> Option<Point> {
        const MOST_ENDS: usize = 200;
        let ends = self.chains.iter().flat_map(|chain| chain.outward_edges());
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

    /// `reach` is a little more than the widest gap that could be joined.
    fn fault(&self, breach: Breach, reach: f64, family: &Family) -> Fault {
        let layer = format!("{:?}", self.chains[0].style.layer);
        let overshoot = self.overshoot();
        let opening = match overshoot {
            Some(at) => text!("a line runs on past the corner at {}", Text::point(at)),
            None => self.opening(),
        };
        let message = match breach {
            Breach::Leaning(at) => text!(
                "an outline is open, and closes only on another contour, at {}, layer {}",
                Text::point(at),
                layer
            ),
            Breach::Hole => text!("a hole is open: {}, layer {}", opening, layer),
            Breach::Outline(0) => text!("the outline is open: {}, layer {}", opening, layer),
            Breach::Outline(holes) => text!(
                "the outline is open: {}, layer {}; the {} inside would be taken for parts",
                opening,
                layer,
                count(holes, "contour")
            ),
        };
        Fault {
            message,
            advice: if overshoot.is_some() {
                "trim it in the drawing"
            } else {
                "close it in the drawing"
            },
            ways_out: self.ways_out(breach, reach, family),
            spots: self.spots(),
            ground: vec![self.hull()],
        }
    }

    fn opening(&self) -> Text {
        let gaps = self.gaps.iter().filter(|gap| gap.width > 0.0).count();
        match self.widest() {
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
        }
    }

    fn ways_out(&self, breach: Breach, reach: f64, family: &Family) -> Vec<WayOut> {
        let mut ways = Vec::new();
        let widest = self
            .widest()
            .map(|gap| gap.width)
            .filter(|&width| width < WIDEST_JOIN);
        if matches!(breach, Breach::Leaning(_)) {
            ways.push(WayOut::switch(SHARED_EDGE, "split"));
        } else if let Some(widest) = widest {
            let length = format!("{}mm", number(reach));
            ways.push(WayOut::new("to close the gaps", "join", length.clone()));
            ways.extend(
                (widest >= NARROWEST_TAB)
                    .then(|| WayOut::new("if they are tabs", "keep-tabs", length)),
            );
        }
        if matches!(breach, Breach::Outline(_)) {
            ways.push(WayOut::switch(SHARED_EDGE, "split"));
        }
        ways.push(WayOut::switch(
            "if these lines are not to be cut",
            "skip-open",
        ));
        if matches!(breach, Breach::Hole)
            && let Ground::Part(outline) = family.ground_at(self.chains[0].middle())
        {
            ways.extend(WayOut::to_spare(
                &self.chains[0].style,
                family.style(outline),
            ));
        }
        ways
    }
}

/// Where a stretch of `chain` leaves a contour, goes round others in the scrap, and comes back to one.
fn leans_round_holes(chain: &Curve, family: &Family) -> Option<Point> {
    let pieces: Vec<_> = chain
        .edges
        .iter()
        .flat_map(|edge| family.split(edge))
        .collect();
    let is_in_scrap = |piece: &Edge| matches!(family.ground_at(piece.midpoint()), Ground::Scrap);
    let mut stretches = pieces.split(|piece| !is_in_scrap(piece));
    let leaning = stretches.find(|stretch| match stretch {
        [first, .., last] => {
            family.is_on_a_contour(first.start)
                && family.is_on_a_contour(last.end)
                && family.outlines_within(union_of(stretch.iter().map(Edge::bounds))) > 0
        }
        _ => false,
    });
    leaning.map(|stretch| stretch[0].start)
}

/// The least whole number of tenths that is more than `length`.
fn next_tenth(length: f64) -> f64 {
    ((length * 10.0).floor() + 1.0) / 10.0
}
