//! G41 and G42: the controller moves the head beside the programmed path. Corners are taken as LinuxCNC takes them.

use super::track::{Outcome, Track};
use crate::geometry::{Edge, Point, crossings, turn_between};

/// In radians. The path is taken to be smooth at a gentler corner.
const SMOOTH: f64 = 0.05;

#[derive(Default)]
pub struct Compensation {
    /// How far to the left of the path the head runs. It is 0 while that is off.
    radius: f64,
    /// Where the head is, while that is not where the program has it.
    head: Option<Point>,
    /// The last programmed edge since it was switched on.
    last: Option<Edge>,
}

impl Compensation {
    pub fn set_radius(&mut self, radius: f64) {
        self.radius = radius;
        self.last = None;
    }

    pub fn is_idle(&self) -> bool {
        self.radius == 0.0 && self.head.is_none()
    }

    fn beside(&self, edge: &Edge) -> Edge {
        let [from, to] =
            [edge.start_direction(), edge.end_direction()].map(|way| way.turn_90() * self.radius);
        Edge::new(edge.start + from, edge.end + to, edge.bulge)
    }
}

impl Track<'_> {
    pub fn head(&self) -> Point {
        self.compensation.head.unwrap_or(self.at)
    }

    /// The head's way for a programmed move. The move before it may be cut short.
    pub(super) fn compensated(&mut self, edges: &[Edge]) -> (Vec<Edge>, Outcome) {
        let mut way = Vec::new();
        if self.compensation.radius == 0.0 {
            let straight = edges.first().filter(|edge| !edge.is_arc());
            let back = Edge::line(self.head(), straight.map_or(self.at, |edge| edge.end));
            way.extend((back.start != back.end).then_some(back));
            way.extend(&edges[usize::from(straight.is_some())..]);
            self.compensation.head = None;
            return (way, Ok(()));
        }
        let mut outcome = Ok(());
        for edge in edges {
            let shifted = self.compensation.beside(edge);
            if edge.is_arc() && edge.radius <= self.compensation.radius * edge.bulge.signum() {
                outcome =
                    Err("the arc is too tight for the kerf that the controller allows for".into());
            }
            match self.compensation.last.replace(*edge) {
                None => way.extend(entry(self.head(), &shifted)),
                Some(before) => outcome = outcome.and(self.turn_corner(&before, edge, &mut way)),
            }
            self.compensation.head = Some(shifted.end);
        }
        (way, outcome)
    }

    /// Adds to `way` what takes the head from beside `before` to the end of `edge`.
    fn turn_corner(&mut self, before: &Edge, edge: &Edge, way: &mut Vec<Edge>) -> Outcome {
        let shifted = self.compensation.beside(edge);
        let side = self.compensation.radius.signum();
        let inwards = side * turn_between(before.end_direction(), edge.start_direction());
        if inwards.abs() <= SMOOTH {
            way.push(Edge::new(self.head(), shifted.end, edge.bulge));
            return Ok(());
        }
        if !(0.0..std::f64::consts::PI - SMOOTH).contains(&inwards) {
            way.extend(Edge::sweeping(
                edge.start,
                self.head(),
                -side * inwards.abs(),
            ));
            way.push(shifted);
            return Ok(());
        }
        let nearer =
            |a: &Point, b: &Point| a.distance(edge.start).total_cmp(&b.distance(edge.start));
        let Some(corner) = crossings(&self.compensation.beside(before), &shifted).min_by(nearer)
        else {
            way.push(Edge::new(self.head(), shifted.end, edge.bulge));
            return Err(
                "the inside corner is too tight for the kerf that the controller allows for".into(),
            );
        };
        self.stop_short_at(corner);
        way.push(shifted.between(corner, shifted.end));
        Ok(())
    }

    /// Ends the last move along X and Y at `corner`, and takes there whatever has happened since.
    fn stop_short_at(&mut self, corner: Point) {
        let moves = &mut self.run.moves;
        let Some(last) = moves
            .iter()
            .rposition(|step| step.edge.start != step.edge.end)
        else {
            return;
        };
        moves[last].edge = moves[last].edge.between(moves[last].edge.start, corner);
        for step in &mut moves[last + 1..] {
            step.edge = Edge::line(corner, corner);
        }
        for stroke in self
            .run
            .strokes
            .iter_mut()
            .rev()
            .take_while(|stroke| stroke.first_move > last)
        {
            stroke.at = corner;
        }
    }
}

/// The first move leads from where the head is onto the shifted path. An arc arrives in that path's direction.
fn entry(from: Point, shifted: &Edge) -> impl Iterator<Item = Edge> {
    let half_sweep = turn_between(shifted.end - from, shifted.end_direction());
    let bulge = if shifted.is_arc() {
        (half_sweep / 2.0).tan()
    } else {
        0.0
    };
    Edge::from_bulge(from, shifted.end, bulge)
}
