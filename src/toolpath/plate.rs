//! How hot earlier cuts have left the plate, by the thin-plate solution for point sources.
//!
//! The model knows no kerfs or sheet edges. It ranks orders, and predicts no distortion.

use std::f64::consts::PI;

use crate::geometry::{Point, Rect};
use crate::model::{Constants, CutSettings, Process};

/// A cut leaves as much heat as would warm its own kerf by this many kelvin: 50 J/mm for a 1.5 mm
/// kerf in 3 mm steel. A flame, with the steel that it burns, leaves about this many times as much.
const KERF_RISE: f64 = 3250.0;
const FLAME: f64 = 2.0;
/// Loss to the air from each face, in W/(m² K).
const SURFACE_LOSS: f64 = 20.0;
/// A job that names no material is taken for carbon steel of this many millimetres.
const USUAL_THICKNESS: f64 = 3.0;
const CARBON_STEEL: Constants = Constants {
    conductivity: 60.5,
    density: 7854.0,
    specific_heat: 434.0,
};
/// Beyond this exponent a source gives under a thousandth of its peak.
const NEGLIGIBLE: f64 = 7.0;
/// Only this many of the latest cuts count, which keeps the work linear in their number.
const REMEMBERED: usize = 300;

/// How one material and thickness takes up the heat of a cut, and loses it.
#[derive(serde::Serialize)]
pub struct Plate {
    /// mm²/s.
    pub diffusivity: f64,
    /// 1/s.
    cooling: f64,
    /// Of a millimetre of cut, in K mm².
    strength: f64,
}

/// A cut as sources of equal strength, each with its time.
pub struct Trail {
    pub sources: Vec<(Point, f64)>,
    pub spacing: f64,
    pub bounds: Rect,
}

impl Plate {
    pub fn new(settings: &CutSettings) -> Self {
        let material = settings.constants().unwrap_or(CARBON_STEEL);
        let capacity = material.density * material.specific_heat;
        let metres_thick = settings.thickness.unwrap_or(USUAL_THICKNESS) / 1000.0;
        let of_process = match settings.process {
            Process::OxyFuel => FLAME,
            _ => 1.0,
        };
        Self {
            diffusivity: 1e6 * material.conductivity / capacity,
            cooling: 2.0 * SURFACE_LOSS / (capacity * metres_thick),
            strength: KERF_RISE * settings.kerf * of_process,
        }
    }

    /// The rise in kelvin for each millimetre of cut, at a squared distance and an age. The cut is spread
    /// over `length` from the start, as if it were a little older.
    pub fn rise(&self, distance_squared: f64, age: f64, length: f64) -> f64 {
        let spread = self.spread(age, length);
        if distance_squared > NEGLIGIBLE * spread {
            return 0.0;
        }
        self.strength * (-distance_squared / spread - self.cooling * age).exp() / (PI * spread)
    }

    fn spread(&self, age: f64, length: f64) -> f64 {
        4.0 * self.diffusivity * age + length * length / 6.0
    }

    /// The rise in kelvin that earlier cuts have left at a point and a time.
    pub fn rise_after(&self, trails: &[Trail], at: Point, time: f64) -> f64 {
        let latest = trails.iter().rev().take(REMEMBERED);
        latest.map(|trail| self.rise_from(trail, at, time)).sum()
    }

    fn rise_from(&self, trail: &Trail, at: Point, time: f64) -> f64 {
        let Trail {
            sources,
            spacing,
            bounds,
        } = trail;
        let nearest = Point::new(
            at.x.clamp(bounds.x0, bounds.x1),
            at.y.clamp(bounds.y0, bounds.y1),
        );
        let widest_spread = self.spread(time - sources[0].1, *spacing);
        if at.distance_squared(nearest) > NEGLIGIBLE * widest_spread {
            return 0.0;
        }
        let age = time - sources[sources.len() / 2].1;
        let size = bounds.size().max_side();
        // Once its heat has spread further than its own size, a cut acts as one source.
        if size * size < self.spread(age, 0.0) {
            let length = spacing * sources.len() as f64;
            return length * self.rise(at.distance_squared(bounds.center()), age, size);
        }
        let of_source = |&(source, then): &(Point, f64)| {
            self.rise(at.distance_squared(source), time - then, *spacing)
        };
        spacing * sources.iter().map(of_source).sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heat_spreads_without_loss_but_to_the_air() {
        let plate = Plate::new(&CutSettings::plain(Process::Plasma, 1.5, 4000.0));
        let grid =
            (-150..150).flat_map(|x| (-150..150).map(move |y| Point::new(x.into(), y.into())));
        let total: f64 = grid
            .map(|point| plate.rise(point.to_vec2().hypot2(), 10.0, 1.0))
            .sum();
        // 50 J in 3 mm steel of 0.00341 J/(mm³ K), of which 3.8% has gone to the air.
        assert!(
            (total / (50.0 / (3.0 * 0.00341) * 0.962) - 1.0).abs() < 0.01,
            "{total}"
        );
    }
}
