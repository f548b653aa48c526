//! Holds the A axis of a tangential knife against the way that it moves.

use super::Machine;
use super::block::Block;
use crate::geometry::Vec2;

/// In degrees: how far a blade may point off its way, and how far it may turn where it stands in the sheet.
const MOST_ASKEW: f64 = 5.0;
const MOST_TWIST: f64 = 61.0;
/// In millimetres. The way of a shorter move is mostly rounding.
const SHORTEST_AIMED: f64 = 0.2;

impl Machine<'_, '_> {
    /// For a line that has been run. There were so many moves `before` it.
    pub(super) fn steer(&mut self, block: &Block, before: usize) {
        let from = self.heading;
        self.heading = block
            .get('A')
            .map_or(from, |own| own + if self.incremental { from } else { 0.0 });
        if self.track.tool.is_none() {
            return;
        }
        let moves = &self.track.run.moves[before..];
        let length: f64 = moves.iter().map(|step| step.edge.length()).sum();
        let sweep: f64 = moves
            .iter()
            .map(|step| step.edge.sweep().to_degrees())
            .sum();
        let twist = (self.heading - from - sweep).abs();
        let is_askew = |heading: f64, way: Vec2| {
            Vec2::from_angle(heading.to_radians()).dot(way) < MOST_ASKEW.to_radians().cos()
        };
        let ends = moves
            .first()
            .zip(moves.last())
            .filter(|_| length >= SHORTEST_AIMED);
        let is_dragged = ends.is_some_and(|(first, last)| {
            is_askew(from, first.edge.start_direction())
                || is_askew(self.heading, last.edge.end_direction())
        });
        self.track
            .fault_if(is_dragged, "the knife does not point the way that it cuts");
        self.track
            .fault_if(twist > MOST_TWIST, "the knife is twisted in the sheet");
    }
}
