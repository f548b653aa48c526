//! Where the tip of a drag knife goes as its holder moves: along a tractrix.

use crate::geometry::{Edge, Point, Vec2, turn_between};

/// Arcs are followed by lines, to this many millimetres.
const SAG: f64 = 5e-4;

pub struct Blade {
    offset: f64,
    /// From the tip to the holder. It starts along X.
    heading: Vec2,
}

impl Blade {
    pub fn new(offset: f64) -> Self {
        Self {
            offset,
            heading: Vec2::new(1.0, 0.0),
        }
    }

    /// The tip's way while the holder moves along `edge` in the sheet.
    pub fn follow(&mut self, edge: &Edge) -> Vec<Edge> {
        let corners: Vec<Point> = edge.flattened(SAG).chain([edge.end]).collect();
        let chords = corners.windows(2).filter(|pair| pair[0] != pair[1]);
        chords.map(|pair| self.drag(pair[0], pair[1])).collect()
    }

    fn drag(&mut self, from: Point, to: Point) -> Edge {
        let start = from - self.heading * self.offset;
        let way = (to - from).normalize();
        let askew = turn_between(way, self.heading);
        let left = 2.0 * ((askew / 2.0).tan() * (-from.distance(to) / self.offset).exp()).atan();
        self.heading = Vec2::from_angle(way.atan2() + left);
        Edge::line(start, to - self.heading * self.offset)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn tip_stands_still_in_a_swing_and_cuts_a_corner_without_one() {
        let corner = Point::new(10.0, 0.0);
        let mut swung = Blade::new(2.0);
        let swing = Edge::sweeping(corner, Point::new(12.0, 0.0), FRAC_PI_2)
            .next()
            .unwrap();
        assert!(
            swung
                .follow(&swing)
                .iter()
                .all(|tip| tip.end.distance(corner) < 0.01)
        );

        // On a tractrix, the tip is still offset / cosh(1) aside after one offset.
        let tip = Blade::new(2.0).follow(&Edge::line(corner, Point::new(10.0, 2.0)))[0].end;
        assert!((10.0 - tip.x - 2.0 / 1.0_f64.cosh()).abs() < 1e-9);
    }
}
