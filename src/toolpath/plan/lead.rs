//! Chooses where a cut starts, and the leads into and out of it.
//!
//! Every choice has a cost in millimetres of travel: how much further the head may go to avoid it.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use crate::geometry::{Edge, Point};
use crate::model::{CutStart, LeadIn, LeadOut, LeadShape};
use crate::toolpath::craft::Craft;
use crate::toolpath::ring::Ring;
use crate::toolpath::scrap::Scrap;
use crate::toolpath::site::EntrySite;

/// A plate lies no truer on the table than this, in millimetres, so a pierce keeps that far from its edge if it can.
const AMPLE_MARGIN: f64 = 5.0;
/// What that is worth, in millimetres of travel; and what it is worth to keep the least margin.
const NEAR_THE_EDGE: f64 = 600.0;
const ON_THE_EDGE: f64 = 1e6;

// The costs of lead-ins are judged, not measured. They rank the leads by the mark that they leave on the
// part, and are small beside the cost of a rapid over a loose piece.

/// From the centre of a small round hole, the pierce is as far from the part as it can be.
const FROM_THE_CENTRE: f64 = -100.0;
/// A full lead straight past a corner leaves no mark on an edge.
const AT_A_CORNER: f64 = 0.0;
/// A full lead that joins an edge leaves a slight one.
const ON_AN_EDGE: f64 = 30.0;
/// Where the crater may reach a neighbour's kerf, a lead is shortened in two steps. At each a corner is
/// still the better place.
const SHORTER_AT_A_CORNER: f64 = 40.0;
const SHORTER_ON_AN_EDGE: f64 = 70.0;
const SHORTEST_AT_A_CORNER: f64 = 80.0;
/// The shortest arcs only just keep the crater off the part. The tighter they turn, the more the head slows.
const SHORTEST_EIGHTH_TURN: f64 = 110.0;
const SHORTEST_QUARTER_TURN: f64 = 120.0;
const SHORTEST_HALF_TURN: f64 = 130.0;

/// Those arcs start so many times the least distance from the path, so that rounding cannot refuse them.
const BARELY: f64 = 1.02;
/// The quarter turn starts a little further out, which eases its curve.
const EASED: f64 = 1.25;
/// In radians: enough for a lead-out to leave the part's edge before the torch goes off.
const CURL: f64 = PI / 3.0;

/// The start of a cut, on the sheet.
pub struct Start {
    pub site: EntrySite,
    pub lead: Option<FittedLead>,
}

/// A lead-in that stays in scrap.
#[derive(Clone, Copy)]
pub struct FittedLead {
    shape: LeadIn,
    pub path: Edge,
}

impl Start {
    /// Where the torch is lit.
    pub fn pierce(&self) -> Point {
        self.lead.map_or(self.site.point, |lead| lead.path.start)
    }

    /// As a cut plan holds it.
    pub fn planned(&self) -> CutStart {
        CutStart {
            entry: self.site.entry,
            lead_in: self.lead.map(|lead| lead.shape),
        }
    }
}

/// A lead-in to try.
struct LeadOption {
    shape: LeadIn,
    /// How far its pierce must be from every part.
    room: f64,
    cost: f64,
}

/// Fits leads of one shape.
pub struct Leads<'a> {
    craft: &'a Craft,
    scrap: &'a Scrap<'a>,
    shape: LeadShape,
    /// By rising cost.
    options: Vec<LeadOption>,
}

/// A lead-in to the middle of an edge, from so far to its side.
fn from_aside(shape: LeadShape, aside: f64, sweep: f64) -> LeadIn {
    match shape {
        LeadShape::Line => LeadIn::Square { aside },
        _ => LeadIn::Arc { aside, sweep },
    }
}

impl<'a> Leads<'a> {
    /// For the entries of one ring.
    pub fn new(ring: &Ring<'a>, shape: LeadShape) -> Self {
        let craft = ring.craft;
        let length = craft.lead_length;
        let crater = craft.crater_radius;
        let half = craft.half_kerf();
        // The least distance from the path that keeps the crater off the part itself.
        let least = crater - half;
        // With this much room the crater also misses the kerfs of the neighbours.
        let ample = crater + half;
        let middling = f64::midpoint(length, least);

        let aside = |distance: f64, sweep: f64| from_aside(shape, distance, sweep);
        let past_corner = |length: f64| LeadIn::PastCorner { length };
        let option = |shape: LeadIn, room: f64, cost: f64| LeadOption { shape, room, cost };
        let mut options = Vec::new();
        if let Some(radius) = ring.circuit.radius.filter(|_| ring.is_small()) {
            options.push(option(
                aside(radius, PI),
                crater.min(radius + half),
                FROM_THE_CENTRE,
            ));
        }
        options.extend([
            option(past_corner(length + craft.kerf), ample, AT_A_CORNER),
            option(aside(length, FRAC_PI_2), ample, ON_AN_EDGE),
            option(past_corner(length.max(crater)), crater, SHORTER_AT_A_CORNER),
            option(aside(middling, FRAC_PI_2), crater, SHORTER_ON_AN_EDGE),
            option(past_corner(crater), crater, SHORTEST_AT_A_CORNER),
            option(
                aside(BARELY * least, FRAC_PI_4),
                crater,
                SHORTEST_EIGHTH_TURN,
            ),
            option(
                aside(EASED * least, FRAC_PI_2),
                crater,
                SHORTEST_QUARTER_TURN,
            ),
            option(aside(BARELY * least, PI), crater, SHORTEST_HALF_TURN),
        ]);
        if shape == LeadShape::Arc {
            options.retain(|option| matches!(option.shape, LeadIn::Arc { .. }));
        }
        Self {
            craft,
            scrap: ring.scrap,
            shape,
            options,
        }
    }

    /// For a ring with tabs, over which an arc would curl back, and cut them off.
    pub fn beside_tabs(ring: &Ring<'a>) -> Self {
        match ring.craft.lead {
            LeadShape::None => Self::new(ring, LeadShape::None),
            _ => Self::new(ring, LeadShape::Line),
        }
    }

    /// The start at the first of `sites` where a lead stays in scrap, and has room for its pierce.
    pub fn first_fitting(
        &self,
        sites: impl IntoIterator<Item = EntrySite>,
        is_unsafe: impl Fn(&Start) -> bool,
    ) -> Option<Start> {
        sites.into_iter().find_map(|site| {
            let (_, start) = self.start_at(site, f64::INFINITY)?;
            let is_on_plate = self.edge_cost(start.pierce()) < ON_THE_EDGE;
            (is_on_plate && !is_unsafe(&start)).then_some(start)
        })
    }

    /// The cheapest start whose lead stays in scrap. Each site comes after its cost in millimetres of
    /// travel, and `drawback` gives any more that only a closer look shows.
    pub fn fit(&self, mut sites: Vec<(f64, EntrySite)>, drawback: impl Fn(&Start) -> f64) -> Start {
        sites.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut best = None;
        let mut to_beat = f64::INFINITY;
        for &(travel, site) in &sites {
            let Some((lead_cost, start)) = self.start_at(site, to_beat - travel) else {
                continue;
            };
            let cost = travel + lead_cost + self.edge_cost(start.pierce()) + drawback(&start);
            if cost < to_beat {
                to_beat = cost;
                best = Some(start);
            }
        }
        best.unwrap_or_else(|| self.roomiest(&sites))
    }

    fn edge_cost(&self, pierce: Point) -> f64 {
        let least = self.craft.pierce_margin;
        if least == 0.0 || self.scrap.is_well_on_plate(pierce, least.max(AMPLE_MARGIN)) {
            0.0
        } else if self.scrap.is_well_on_plate(pierce, least) {
            NEAR_THE_EDGE
        } else {
            ON_THE_EDGE
        }
    }

    /// The best start there whose lead costs less than `limit`, after that cost.
    fn start_at(&self, site: EntrySite, limit: f64) -> Option<(f64, Start)> {
        if self.shape == LeadShape::None {
            let start = Start { site, lead: None };
            return (limit > 0.0 && !site.entry.is_corner).then_some((0.0, start));
        }
        let mut affordable = self.options.iter().take_while(|option| option.cost < limit);
        affordable.find_map(|option| {
            let lead = Some(self.fitting(&site, option.shape, option.room)?);
            Some((option.cost, Start { site, lead }))
        })
    }

    fn fitting(&self, site: &EntrySite, shape: LeadIn, room: f64) -> Option<FittedLead> {
        let path = site.lead_in(shape)?;
        let fits = self.scrap.clears(path.start, room)
            && self
                .scrap
                .is_well_on_plate(path.start, self.craft.pierce_margin)
            && self.scrap.contains(&[path], self.craft.half_kerf());
        fits.then_some(FittedLead { shape, path })
    }

    /// Where nothing has room for the crater: the lead whose pierce is furthest from any part.
    fn roomiest(&self, sites: &[(f64, EntrySite)]) -> Start {
        /// They find a lead's length to a thousandth of the crater.
        const HALVINGS: usize = 10;
        /// Only a site that beats the best so far by this share of half a kerf is worth a search.
        const LEAST_GAIN: f64 = 0.02;
        let half = self.craft.half_kerf();
        let on_plate = sites.iter().find(|(_, site)| {
            !site.entry.is_corner
                && self
                    .scrap
                    .is_well_on_plate(site.point, self.craft.pierce_margin)
        });
        let mut best = Start {
            site: on_plate.unwrap_or(&sites[0]).1,
            lead: None,
        };
        let mut longest = 0.0;
        for &(_, site) in sites {
            let lead = |length: f64| {
                self.fitting(&site, from_aside(self.shape, length, PI), half + length)
            };
            let mut length = longest + LEAST_GAIN * half;
            let mut too_long = self.craft.crater_radius - half;
            let Some(mut found) = lead(length) else {
                continue;
            };
            for _ in 0..HALVINGS {
                let middle = f64::midpoint(length, too_long);
                match lead(middle) {
                    Some(longer) => {
                        found = longer;
                        length = middle;
                    }
                    None => too_long = middle,
                }
            }
            best = Start {
                site,
                lead: Some(found),
            };
            longest = length;
        }
        best
    }

    /// At a corner, on until the lead-in has been crossed. Elsewhere, a short curl into scrap.
    pub fn lead_out(&self, site: &EntrySite) -> Option<LeadOut> {
        let half = self.craft.half_kerf();
        let shape = match self.shape {
            LeadShape::None => return None,
            _ if site.entry.is_corner => LeadOut::PastCorner { beyond: half },
            LeadShape::Line => LeadOut::Square { aside: half },
            _ => LeadOut::Arc {
                radius: self.craft.kerf,
                sweep: CURL,
            },
        };
        self.scrap
            .contains(&[site.lead_out(shape)?], half)
            .then_some(shape)
    }
}
