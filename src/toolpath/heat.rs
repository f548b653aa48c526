//! How hot earlier cuts have left the plate, by the thin-plate solution for point sources.
//!
//! The model knows no kerfs or sheet edges. It ranks orders, and predicts no distortion.

use std::collections::VecDeque;
use std::f64::consts::PI;

use crate::geometry::Point;
use crate::model::CutSettings;

/// A cut leaves as much heat as would warm its own kerf by this many kelvin: 50 J/mm for a 1.5 mm
/// kerf in 3 mm steel.
const KERF_RISE: f64 = 3250.0;
/// Loss to the air from each face, in W/(m² K).
const SURFACE_LOSS: f64 = 20.0;
/// Only this many of the latest sources count, which keeps ordering linear in the part count.
const REMEMBERED: usize = 400;
/// Conductivity, heat capacity by volume and thickness of 3 mm carbon steel, for a job that names
/// no material.
const USUAL_PLATE: (f64, f64, f64) = (60.5, 7854.0 * 434.0, 3.0);

struct Source {
    at: Point,
    time: f64,
    /// In K mm².
    strength: f64,
}

pub struct Plate {
    /// mm²/s.
    diffusivity: f64,
    /// 1/s.
    cooling: f64,
    kerf: f64,
    sources: VecDeque<Source>,
}

impl Plate {
    pub fn new(settings: &CutSettings) -> Self {
        let constants = settings
            .material
            .as_ref()
            .map(|material| (material.conductivity, material.density * material.specific_heat));
        let (conductivity, capacity) = constants.unwrap_or((USUAL_PLATE.0, USUAL_PLATE.1));
        let metres_thick = settings.thickness.unwrap_or(USUAL_PLATE.2) / 1000.0;
        Self {
            diffusivity: 1e6 * conductivity / capacity,
            cooling: 2.0 * SURFACE_LOSS / (capacity * metres_thick),
            kerf: settings.kerf,
            sources: VecDeque::new(),
        }
    }

    /// Records `length` millimetres of cut around a point.
    pub fn heat(&mut self, at: Point, length: f64, time: f64) {
        if self.sources.len() == REMEMBERED {
            self.sources.pop_front();
        }
        // The cut is spread along its length from the start, as if it were a little older.
        let head_start = length * length / (24.0 * self.diffusivity);
        self.sources.push_back(Source { at, time: time - head_start, strength: KERF_RISE * self.kerf * length });
    }

    /// The rise in kelvin at a point, at a time after all recorded cuts.
    pub fn rise(&self, at: Point, time: f64) -> f64 {
        // Beyond this exponent a source gives under a thousandth of its peak.
        const NEGLIGIBLE: f64 = 7.0;
        let from = |source: &Source| {
            let age = time - source.time;
            let spread = 4.0 * self.diffusivity * age;
            let far = at.distance_squared(source.at);
            if far < NEGLIGIBLE * spread {
                source.strength * (-far / spread - self.cooling * age).exp() / (PI * spread)
            } else {
                0.0
            }
        };
        self.sources.iter().map(from).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Process;

    #[test]
    fn heat_spreads_without_loss_but_to_the_air() {
        let mut plate = Plate::new(&CutSettings::plain(Process::Plasma, 1.5, 4000.0));
        plate.heat(Point::ZERO, 1.0, 0.0);
        let grid = (-150..150).flat_map(|x| (-150..150).map(move |y| Point::new(x.into(), y.into())));
        let total: f64 = grid.map(|point| plate.rise(point, 10.0)).sum();
        // 50 J in 3 mm steel of 0.00341 J/(mm³ K), of which 3.8% has gone to the air.
        assert!((total / (50.0 / (3.0 * 0.00341) * 0.962) - 1.0).abs() < 0.01, "{total}");
    }
}
