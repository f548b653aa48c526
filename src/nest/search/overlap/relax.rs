//! Moves all pieces at once, as if each overlap were a spring.
//!
//! One piece at a time is slow to pass slack along a chain of wedges. Springs do it in a few dozen
//! steps, and their force on the end of the last room tells how much longer that room must be.

use super::arrangement::{Arrangement, Spot};
use crate::geometry::{BoxIndex, Point, Rect, Vec2};
use crate::nest::budget::Meter;
use crate::nest::engine::descent::Descent;
use crate::nest::engine::field::Fields;
use crate::nest::engine::measures::clamp;

/// Pairs are listed if they are within this share of their size of each other.
const SKIN: f64 = 0.08;
/// The springs have jammed once this many steps leave more than this share of their energy.
const STRETCH: usize = 8;
const STILL_FALLING: f64 = 0.85;
const MOST_STEPS: usize = 1500;

struct Springs<'a, 'b> {
    fields: &'a mut Fields<'b>,
    arrangement: &'a mut Arrangement,
    fits: Vec<Rect>,
    skins: Vec<f64>,
    pairs: Vec<[u32; 2]>,
    /// The positions at which the pairs were listed.
    listed_at: Vec<f64>,
    /// At the last positions tried: the deepest overlap, and the force on the last room's end.
    deepest: f64,
    end_force: f64,
}

/// Rids `arrangement` of overlap, lengthening its last room as little as that takes. False if the
/// room's end would have to pass `limit`.
pub fn relax(
    arrangement: &mut Arrangement,
    limit: f64,
    fields: &mut Fields,
    meter: &mut Meter,
) -> bool {
    let catalogue = fields.catalogue;
    let skins: Vec<_> = arrangement
        .spots
        .iter()
        .map(|spot| SKIN * catalogue.kind_of(spot.pose).size)
        .collect();
    let longest_step = skins.iter().sum::<f64>() / skins.len() as f64;
    let mut at: Vec<_> = arrangement
        .spots
        .iter()
        .flat_map(|spot| [spot.at.x, spot.at.y])
        .collect();
    let mut springs = Springs {
        fields,
        arrangement,
        fits: Vec::new(),
        skins,
        pairs: Vec::new(),
        listed_at: Vec::new(),
        deepest: 0.0,
        end_force: 0.0,
    };
    let mut steps = 0;
    while steps < MOST_STEPS && springs.find_fits() {
        let mut descent = Descent::new(at, &mut |at, gradient| springs.energy(at, gradient));
        let mut before = f64::INFINITY;
        while descent.energy < STILL_FALLING * before && steps < MOST_STEPS {
            if meter.is_overdue(springs.fields.settle_up()) {
                return false;
            }
            before = descent.energy;
            for _ in 0..STRETCH {
                if springs.deepest <= catalogue.slack / 3.0
                    && descent.energy <= catalogue.slack.powi(2) * springs.skins.len() as f64
                {
                    springs.finish(&descent.at);
                    return true;
                }
                steps += 1;
                if !descent.step(longest_step, &mut |at, gradient| {
                    springs.energy(at, gradient)
                }) {
                    springs.energy(&descent.at, &mut vec![0.0; descent.at.len()]);
                    break;
                }
            }
        }
        // A jam of springs stores half its force times the length that would release it.
        let by = (2.0 * descent.energy / springs.end_force).max(catalogue.slack);
        if springs.arrangement.last_room().x1 + by >= limit {
            break;
        }
        springs.arrangement.lengthen(by, catalogue);
        at = descent.at;
        steps += STRETCH;
    }
    false
}

impl Springs<'_, '_> {
    fn find_fits(&mut self) -> bool {
        let Arrangement {
            rooms,
            spots,
            fixed,
        } = &self.arrangement;
        let fit = |(i, spot): (usize, &Spot)| {
            if i < *fixed {
                Some(Rect::from_points(spot.at, spot.at))
            } else {
                self.fields
                    .catalogue
                    .inner_fit(spot.pose, rooms[spot.room as usize].area)
            }
        };
        self.fits = spots.iter().enumerate().map_while(fit).collect();
        self.fits.len() == spots.len()
    }

    fn list_pairs(&mut self, at: &[f64]) {
        let spots = &self.arrangement.spots;
        let catalogue = self.fields.catalogue;
        let around = |i: usize| {
            (catalogue.pose(spots[i].pose).reach + point(at, i).to_vec2())
                .inflate(self.skins[i], self.skins[i])
        };
        let index = BoxIndex::new((0..spots.len()).map(around));
        self.pairs = (self.arrangement.fixed..spots.len())
            .flat_map(|a| {
                index
                    .meeting(around(a))
                    .filter(move |&b| b < a)
                    .map(move |b| [a as u32, b as u32])
            })
            .collect();
        self.listed_at = at.to_vec();
        self.fields.work += 400 * spots.len() as u64;
    }

    fn energy(&mut self, at: &[f64], gradient: &mut [f64]) -> f64 {
        let strayed =
            |(i, (now, then)): (usize, (&f64, &f64))| (now - then).abs() > self.skins[i / 2];
        if self.listed_at.is_empty() || at.iter().zip(&self.listed_at).enumerate().any(strayed) {
            self.list_pairs(at);
        }
        let Arrangement {
            rooms,
            spots,
            fixed,
        } = &self.arrangement;
        let mut twice_energy = 0.0;
        let mut deepest = 0.0;
        let mut stretch = |by: Vec2| {
            twice_energy += by.hypot2();
            deepest = if by.hypot2() > deepest {
                by.hypot2()
            } else {
                deepest
            };
        };
        self.end_force = 0.0;
        for (i, fit) in self.fits.iter().enumerate() {
            let out = point(at, i) - clamp(point(at, i), *fit);
            gradient[2 * i..2 * i + 2].copy_from_slice(&[out.x, out.y]);
            stretch(out);
            let is_at_end = if i < *fixed {
                self.arrangement.follows_end(i, self.fields.catalogue)
            } else {
                spots[i].room as usize + 1 == rooms.len()
            };
            if out.x > 0.0 && is_at_end {
                self.end_force += out.x;
            }
        }
        for [a, b] in self.pairs.iter().map(|pair| pair.map(|i| i as usize)) {
            if let Some(exit) = self
                .fields
                .pair(spots[a].pose, spots[b].pose)
                .exit(point(at, b) - point(at, a))
            {
                stretch(exit);
                for (axis, part) in [exit.x, exit.y].into_iter().enumerate() {
                    gradient[2 * a + axis] += part;
                    gradient[2 * b + axis] -= part;
                }
            }
        }
        self.fields.work += 300 + 30 * spots.len() as u64 + 20 * self.pairs.len() as u64;
        self.deepest = deepest.sqrt();
        twice_energy / 2.0
    }

    fn finish(&mut self, at: &[f64]) {
        for (i, spot) in self.arrangement.spots.iter_mut().enumerate() {
            spot.at = clamp(point(at, i), self.fits[i]);
        }
    }
}

fn point(at: &[f64], piece: usize) -> Point {
    Point::new(at[2 * piece], at[2 * piece + 1])
}
