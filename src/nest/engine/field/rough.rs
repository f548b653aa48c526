//! Rough distances from sixteen points to an edge, and from them the edges that can be nearest within each of sixteen squares.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::LANES;
use crate::geometry::{Edge, Point, Vec2, norm};

/// Single precision puts a distance to a line out by less than this.
const LINE_ERROR: f32 = 1e-4;
/// An arc that is nearer than this to its chord is taken for that. The distance to any other is out by less.
const ARC_ERROR: f32 = 0.02;

type Pair = [f32; 2];

/// In a field's own unit, in which its grid is about 31 across.
pub struct RoughEdge {
    start: Pair,
    chord: Pair,
    /// One over the square of the chord.
    per_chord: f32,
    /// The edge is no further than this from its chord.
    bow: f32,
    arc: Option<RoughArc>,
}

struct RoughArc {
    centre: Pair,
    radius: f32,
    /// The way that it runs at its start and at its end.
    directions: [Pair; 2],
}

impl RoughEdge {
    pub fn new(edge: &Edge, origin: Point, unit: f64) -> Self {
        let pair = |way: Vec2| [way.x as f32, way.y as f32];
        let chord = edge.chord() / unit;
        let sagitta = (edge.bulge.abs() * norm(chord) / 2.0) as f32;
        let arc = (sagitta > ARC_ERROR / 2.0).then(|| RoughArc {
            centre: pair((edge.centre - origin) / unit),
            radius: (edge.radius / unit) as f32,
            directions: [edge.start_direction(), edge.end_direction()].map(pair),
        });
        Self {
            start: pair((edge.start - origin) / unit),
            chord: pair(chord),
            per_chord: chord.hypot2().recip().min(1e12) as f32,
            bow: sagitta + LINE_ERROR,
            arc,
        }
    }

    /// From the chord's nearest point to each point.
    #[inline(always)]
    fn way_from_chord<S: Simd>(&self, xs: f32x16<S>, ys: f32x16<S>) -> [f32x16<S>; 2] {
        let [x, y] = self.chord;
        let chord = [x, y, self.per_chord].map(|value| f32x16::splat(xs.simd, value));
        way_from_line(xs - self.start[0], ys - self.start[1], chord)
    }

    #[inline(always)]
    pub fn square_distance<S: Simd>(&self, xs: f32x16<S>, ys: f32x16<S>) -> f32x16<S> {
        let Some(RoughArc {
            centre,
            radius,
            directions: [first, last],
        }) = &self.arc
        else {
            return square(self.way_from_chord(xs, ys));
        };
        let from_start = [xs - self.start[0], ys - self.start[1]];
        let from_end = [from_start[0] - self.chord[0], from_start[1] - self.chord[1]];
        let is_beside = (from_start[0] * first[0] + from_start[1] * first[1]).simd_ge(0.0)
            & (from_end[0] * last[0] + from_end[1] * last[1]).simd_le(0.0);
        let across = square([xs - centre[0], ys - centre[1]]).sqrt() - *radius;
        is_beside.select(across * across, square(from_start).min(square(from_end)))
    }
}

#[inline(always)]
fn square<S: Simd>([x, y]: [f32x16<S>; 2]) -> f32x16<S> {
    x * x + y * y
}

/// For lines that start at the origin. Each has its x, its y, and one over the square of its length.
#[inline(always)]
fn way_from_line<S: Simd>(
    xs: f32x16<S>,
    ys: f32x16<S>,
    [x, y, per_square]: [f32x16<S>; 3],
) -> [f32x16<S>; 2] {
    let share = ((xs * x + ys * y) * per_square).max(0.0).min(1.0);
    [xs - x * share, ys - y * share]
}

/// For four by four squares, row by row: the edges that can be nearest to some point of each.
#[derive(Default)]
pub struct Sieve {
    /// Each edge that is left, with a bit for each of its squares.
    kept: Vec<(u16, u16)>,
    clearances: [f32; LANES],
}

impl Sieve {
    /// The first square has its lower left at `corner`.
    #[inline(always)]
    pub fn sift<S: Simd>(
        &mut self,
        simd: S,
        edges: &[RoughEdge],
        candidates: &[u16],
        corner: Pair,
        size: Pair,
    ) {
        let xs = f32x16::from_fn(simd, |lane| (lane % 4) as f32 + 0.5) * size[0] + corner[0];
        let ys = f32x16::from_fn(simd, |lane| (lane / 4) as f32 + 0.5) * size[1] + corner[1];
        let [x, y] = size.map(|side| side / 2.0);
        let radius = (x * x + y * y).sqrt() + ARC_ERROR;

        // The rival of each square is the edge that is nearest to its centre.
        let mut least = f32x16::splat(simd, f32::MAX);
        let mut rival = [f32x16::splat(simd, 0.0); 6];
        for &candidate in candidates {
            let edge = &edges[usize::from(candidate)];
            let distance = edge.square_distance(xs, ys);
            let is_nearer = distance.simd_lt(least);
            least = least.min(distance);
            let RoughEdge {
                start,
                chord,
                per_chord,
                bow,
                ..
            } = *edge;
            for (held, value) in rival
                .iter_mut()
                .zip([start[0], start[1], chord[0], chord[1], per_chord, bow])
            {
                *held = is_nearer.select(f32x16::splat(simd, value), *held);
            }
        }
        let least = least.sqrt();
        self.clearances = (least - radius).to_array();

        // The distance to a line is convex: above its tangent plane, and below the blend of its values at the square's
        // corners. So the corners can show that the rival is always nearer.
        let corners = [[-x, -y], [x, -y], [-x, y], [x, y]];
        let [start_x, start_y, chord_x, chord_y, per_chord, bow] = rival;
        let mut rival_at = [bow; 4];
        for (distance, [x, y]) in rival_at.iter_mut().zip(corners) {
            *distance += square(way_from_line(
                xs + x - start_x,
                ys + y - start_y,
                [chord_x, chord_y, per_chord],
            ))
            .sqrt();
        }
        let furthest = (least + 2.0 * radius) * (least + 2.0 * radius);
        self.kept.clear();
        for &candidate in candidates {
            let edge = &edges[usize::from(candidate)];
            let way = edge.way_from_chord(xs, ys);
            let to_chord = square(way);
            let length = to_chord.sqrt();
            let mut is_beaten = to_chord.simd_gt(0.0);
            for (rival, [x, y]) in rival_at.iter().zip(corners) {
                is_beaten &=
                    (to_chord + way[0] * x + way[1] * y).simd_gt((*rival + edge.bow) * length);
            }
            let distance = if edge.arc.is_some() {
                edge.square_distance(xs, ys)
            } else {
                to_chord
            };
            let squares = (!is_beaten & distance.simd_le(furthest)).to_bitmask() as u16;
            if squares != 0 {
                self.kept.push((candidate, squares));
            }
        }
    }

    /// No edge comes nearer than this to the square.
    pub fn clearance(&self, square: usize) -> f32 {
        self.clearances[square]
    }

    /// Appends those of a square to `list`.
    #[inline(always)]
    pub fn add_candidates(&self, square: usize, list: &mut Vec<u16>) {
        // All are written and only some are counted, as a branch here could not be predicted.
        let mut count = list.len();
        list.resize(count + self.kept.len(), 0);
        for &(edge, squares) in &self.kept {
            list[count] = edge;
            count += usize::from(squares >> square & 1);
        }
        list.truncate(count);
    }

    /// Those of any square in a row.
    pub fn candidates_in_row(&self, row: usize) -> impl Iterator<Item = u16> {
        let in_row = self
            .kept
            .iter()
            .filter(move |(_, squares)| squares >> (4 * row) & 15 != 0);
        in_row.map(|&(edge, _)| edge)
    }
}
