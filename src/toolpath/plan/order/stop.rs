//! What a tour visits.

use crate::geometry::{Chain, Point, Rect, Transform, Vec2};
use crate::toolpath::circuit::Circuit;
use crate::toolpath::craft::Craft;

/// Points along a contour at which its heat is taken, and by which the torch may leave it.
pub const STATIONS: usize = 16;

/// A part with all its holes, or one hole.
pub struct Stop {
    pub centre: Point,
    pub stations: [Point; STATIONS],
    /// Its cuts as points, each with the length that it stands for.
    pub sources: Vec<(Point, f64)>,
    /// Of its last contour, on which the stations lie.
    pub length: f64,
    /// Before and after the middle of that contour.
    pub seconds: [f64; 2],
    /// The stops that must come after it.
    pub followers: Vec<usize>,
}

impl Stop {
    pub fn new(last: &Circuit, others: &[Circuit], to_sheet: &Transform, craft: &Craft) -> Self {
        const SOURCE_SPACING: f64 = 12.0;
        const MOST_SOURCES: f64 = 150.0;
        let spaced = |circuit: &Circuit, count: usize| {
            Chain::spaced(circuit.contour.edges().iter().copied(), count)
                .into_iter()
                .map(|point| to_sheet.point(point))
        };
        let inner: f64 = others.iter().map(|circuit| circuit.length).sum();
        let spacing = SOURCE_SPACING.max((inner + last.length) / MOST_SOURCES);
        let sources = others
            .iter()
            .chain([last])
            .filter(|_| craft.plate.is_some())
            .flat_map(|circuit| {
                let count = (circuit.length / spacing).ceil();
                spaced(circuit, count as usize).map(move |point| (point, circuit.length / count))
            });
        let mut stations = [Point::ZERO; STATIONS];
        let half = last.length / craft.speed / 2.0;
        stations
            .iter_mut()
            .zip(spaced(last, STATIONS))
            .for_each(|(station, point)| *station = point);
        Self {
            centre: (stations
                .iter()
                .map(|station| station.to_vec2())
                .sum::<Vec2>()
                / STATIONS as f64)
                .to_point(),
            stations,
            sources: sources.collect(),
            length: last.length,
            seconds: [
                (1 + others.len()) as f64 * craft.pierce_time + inner / craft.speed + half,
                half,
            ],
            followers: Vec::new(),
        }
    }

    #[inline]
    pub fn station_nearest_to(&self, to: Point) -> Point {
        let mut nearest = to;
        let mut least = f64::MAX;
        for &station in &self.stations {
            let apart = station.distance_squared(to);
            if apart < least {
                least = apart;
                nearest = station;
            }
        }
        nearest
    }

    pub fn bounds(&self) -> Rect {
        self.stations.iter().fold(
            Rect::from_points(self.centre, self.centre),
            |bounds, &station| bounds.union_pt(station),
        )
    }
}
