//! Takes a bit into inside corners, so that square parts fit them.

use std::ops::RangeInclusive;

use super::swing::turn;
use crate::geometry::{Chain, Edge, Point};

/// In degrees.
const TURNS: RangeInclusive<f64> = 30.0..=135.0;

/// `path` with a move into each sharp inside corner and back. The wall is on its right, and `to_wall` says how far a
/// point is from that, up to a limit.
pub fn dog_boned(path: &Chain, radius: f64, to_wall: impl Fn(Point, f64) -> f64) -> Chain {
    let mut result = path.0[..1].to_vec();
    for pair in path.0.windows(2) {
        let turn = turn(&pair[0], &pair[1]);
        let at = pair[0].end;
        let way = (pair[0].end_direction() - pair[1].start_direction()).normalize();
        let to_corner = radius / (turn.to_radians() / 2.0).cos();
        // Where the path turns back from a slot that is too narrow, the part has no corner there.
        if TURNS.contains(&turn) && to_wall(at + way * to_corner, radius) < 0.05 * radius {
            let bone = Edge::line(at, at + way * (to_corner - radius));
            result.extend([bone, bone.reversed()]);
        }
        result.push(pair[1]);
    }
    Chain(result)
}
