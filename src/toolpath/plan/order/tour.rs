//! An order of stops, and what each costs in it, in seconds.

use std::ops::Range;

use super::stop::Stop;
use super::warmth::Warmth;
use crate::geometry::{Grid, Point, norm};

/// Owns the cells that no part covers.
pub const NOBODY: u32 = u32::MAX;
/// A way over cut parts costs this many seconds, and this many times its own time again, as a detour would.
const CROSSING: f64 = 2.0;
const DETOUR: f64 = 3.0;
/// So many points of a way are looked at for cut parts.
const MOST_LOOKS: u32 = 20;
/// To be rid of all the heat of the short order is worth this share of its time,
const WORTH_OF_COOL: f64 = 1.0;
/// but the rapids may grow by no more than this share of that time.
const MOST_DELAY: f64 = 0.06;

/// Of reaching and cutting a stop.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub travel: f64,
    /// For crossings and heat.
    pub penalty: f64,
}

pub struct Tour<'a> {
    pub stops: &'a [Stop],
    pub order: Vec<usize>,
    /// Each stop's place in the order, and when it is half way round.
    pub places: Vec<usize>,
    pub times: Vec<f64>,
    /// By place.
    pub costs: Vec<Cost>,
    /// By how many seconds the rapids may still grow.
    pub spare_time: f64,
    home: Option<Point>,
    /// In mm/s.
    rapid_speed: f64,
    owners: Option<&'a Grid<u32>>,
    /// With the seconds that a unit of it costs.
    warmth: Option<(&'a Warmth, f64)>,
}

impl<'a> Tour<'a> {
    pub fn new(
        stops: &'a [Stop],
        home: Option<Point>,
        owners: Option<&'a Grid<u32>>,
        order: Vec<usize>,
        rapid_speed: f64,
    ) -> Self {
        let places = vec![0; stops.len()];
        let times = vec![0.0; stops.len()];
        let costs = vec![Cost::default(); stops.len()];
        let mut tour = Self {
            stops,
            order,
            places,
            times,
            costs,
            spare_time: f64::INFINITY,
            home,
            rapid_speed,
            owners,
            warmth: None,
        };
        tour.refresh();
        tour
    }

    /// The same order, with heat counted too.
    pub fn minding(mut self, warmth: &'a Warmth) -> Self {
        let seconds = self.order.last().map_or(0.0, |&last| self.times[last]);
        self.warmth = Some((warmth, 1.0));
        let heat: f64 = self.order.iter().map(|&stop| self.heat(stop)).sum();
        self.warmth = (heat > 0.0).then_some((warmth, WORTH_OF_COOL * seconds / heat));
        self.spare_time = MOST_DELAY * seconds;
        self.refresh();
        self
    }

    pub fn minds_heat(&self) -> bool {
        self.warmth.is_some()
    }

    pub fn total(&self) -> f64 {
        self.costs
            .iter()
            .map(|cost| cost.travel + cost.penalty)
            .sum()
    }

    /// The seconds of the straight ways to and between the centres of some stops.
    pub fn rough_travel(&self, places: Range<usize>) -> f64 {
        let way = |pair: &[usize]| norm(self.stops[pair[0]].centre - self.stops[pair[1]].centre);
        self.order[places.start.saturating_sub(1)..places.end]
            .windows(2)
            .map(way)
            .sum::<f64>()
            / self.rapid_speed
    }

    /// Works out everything from `order`.
    pub fn refresh(&mut self) {
        self.order
            .iter()
            .enumerate()
            .for_each(|(place, &stop)| self.places[stop] = place);
        (0..self.order.len()).for_each(|place| self.costs[place] = self.visit(place));
    }

    /// Sets the time of the stop at `place` from that of the one before it, and returns its cost.
    #[inline]
    pub fn visit(&mut self, place: usize) -> Cost {
        let own = self.order[place];
        let before = place.checked_sub(1).map(|before| self.order[before]);
        let to = self.stops[own].centre;
        let from = match before {
            Some(before) => self.stops[before].station_nearest_to(to),
            None => self.home.unwrap_or(to),
        };
        let travel = norm(to - from) / self.rapid_speed;
        let left_at = before.map_or(0.0, |before| {
            self.times[before] + self.stops[before].seconds[1]
        });
        self.times[own] = left_at + travel + self.stops[own].seconds[0];
        Cost {
            travel,
            penalty: self.crossing(from, to, place, travel) + self.heat(own),
        }
    }

    /// The penalty of a way that takes `travel` seconds, for passing over the parts that are cut before `place`.
    #[inline]
    fn crossing(&self, from: Point, to: Point, place: usize, travel: f64) -> f64 {
        let Some(owners) = self.owners else {
            return 0.0;
        };
        let mut looks: u32 = 0;
        let mut over_cut = 0;
        for (_, owner) in owners.along(from, to, MOST_LOOKS) {
            let owners_place = self.places.get(owner as usize);
            looks += 1;
            over_cut += u32::from(owners_place.is_some_and(|&own| own < place));
        }
        if over_cut == 0 {
            return 0.0;
        }
        CROSSING + DETOUR * travel * f64::from(over_cut) / f64::from(looks)
    }

    #[inline]
    fn heat(&self, stop: usize) -> f64 {
        let age_of = |other: usize| {
            (self.places[other] < self.places[stop]).then(|| self.times[stop] - self.times[other])
        };
        self.warmth.map_or(0.0, |(warmth, price)| {
            price * self.stops[stop].length * warmth.at(stop, age_of)
        })
    }
}
