//! Where two edges cross, and how near they come.

use super::{Edge, Point, Vec2, norm};

/// A circle that dips less than this share of its radius into a line or circle only touches it.
const GRAZE: f64 = 1e-14;

/// The points where two edges cross. Edges that only touch, or run along each other, have none.
#[inline]
pub fn crossings(a: &Edge, b: &Edge) -> impl Iterator<Item = Point> + use<> {
    let on_both = |point: Point| (a.is_abreast(point) && b.is_abreast(point)).then_some(point);
    let pair = |points: Option<[Point; 2]>| points.map_or([None; 2], |points| points.map(on_both));
    let found = match (a.is_arc(), b.is_arc()) {
        (false, false) => [lines(a, b), None],
        (false, true) => pair(line_and_circle(a, b)),
        (true, false) => pair(line_and_circle(b, a)),
        (true, true) if a.radius <= b.radius => pair(circles(a, b)),
        (true, true) => pair(circles(b, a)),
    };
    found.into_iter().flatten()
}

/// The least distance between two edges.
pub fn distance_between(a: &Edge, b: &Edge) -> f64 {
    if crossings(a, b).next().is_some() {
        return 0.0;
    }
    reach(a, b).min(reach(b, a))
}

/// The point of `a` that is nearest to `b`.
pub fn nearest_to(a: &Edge, b: &Edge) -> Point {
    let seen_from_b = lookouts(b, a).map(|point| a.nearest(point));
    let candidates = crossings(a, b).chain(lookouts(a, b)).chain(seen_from_b);
    let nearest = candidates.min_by(|p, q| b.distance_to(*p).total_cmp(&b.distance_to(*q)));
    nearest.unwrap_or(a.start)
}

/// The least distance to `to` from the lookouts of `from`.
fn reach(from: &Edge, to: &Edge) -> f64 {
    let distances = lookouts(from, to).map(|point| to.distance_to(point));
    distances.fold(f64::INFINITY, f64::min)
}

/// The ends of `from`, and where its arc faces `to` squarely.
#[inline]
fn lookouts(from: &Edge, to: &Edge) -> impl Iterator<Item = Point> + use<> {
    let facing = if to.is_arc() {
        to.centre - from.centre
    } else {
        to.chord().turn_90()
    };
    let apexes = if !from.is_arc() || facing == Vec2::ZERO {
        [None; 2]
    } else {
        let facing = facing / norm(facing);
        [from.apex(facing), from.apex(-facing)]
    };
    [from.start, from.end]
        .into_iter()
        .chain(apexes.into_iter().flatten())
}

#[inline]
fn lines(a: &Edge, b: &Edge) -> Option<Point> {
    let side = |of: &Edge, point: Point| of.chord().cross(point - of.start);
    let before = side(b, a.start);
    let after = side(b, a.end);
    if before * after > 0.0 || before == after || side(a, b.start) * side(a, b.end) > 0.0 {
        return None;
    }
    // On collinear lines the signs are noise, so the point has to prove itself on `b` too.
    let point = a.start.lerp(a.end, before / (before - after));
    (-1e-12..=1.0 + 1e-12)
        .contains(&(b.progress(point) / b.chord().hypot2()))
        .then_some(point)
}

fn line_and_circle(line: &Edge, circle: &Edge) -> Option<[Point; 2]> {
    let along = line.chord() / norm(line.chord());
    let foot = line.start + along * along.dot(circle.centre - line.start);
    either_side(
        foot,
        along,
        circle.radius,
        along.cross(circle.centre - line.start),
    )
}

fn circles(small: &Edge, large: &Edge) -> Option<[Point; 2]> {
    let apart = norm(large.centre - small.centre);
    if apart <= 1e3 * GRAZE * large.radius {
        return None;
    }
    let towards = (large.centre - small.centre) / apart;
    let to_foot =
        ((apart - large.radius) * (apart + large.radius) + small.radius.powi(2)) / (2.0 * apart);
    either_side(
        small.centre + towards * to_foot,
        towards.turn_90(),
        small.radius,
        to_foot,
    )
}

/// The ends of a chord whose middle, `foot`, lies `apothem` from its circle's centre.
fn either_side(foot: Point, along: Vec2, radius: f64, apothem: f64) -> Option<[Point; 2]> {
    let dip = radius - apothem.abs();
    (dip > GRAZE * radius).then(|| {
        let half = along * (dip * (radius + apothem.abs())).sqrt();
        [foot - half, foot + half]
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::seeded;
    use proptest::prelude::*;

    fn any_edge() -> impl Strategy<Value = Edge> {
        let point = || (-5.0..5.0, -5.0..5.0).prop_map(|(x, y)| Point::new(x, y));
        (point(), point(), prop_oneof![Just(0.0), -1.0..1.0])
            .prop_map(|(a, b, bulge)| Edge::new(a, b, bulge))
    }

    #[test]
    fn chord_meets_a_concave_arc_twice() {
        let arc = Edge::new(Point::new(5.0, 0.0), Point::new(-5.0, 0.0), 1.0);
        let found: Vec<_> =
            crossings(&Edge::line((-9.0, 3.0).into(), (9.0, 3.0).into()), &arc).collect();
        assert_eq!(found, [Point::new(-4.0, 3.0), Point::new(4.0, 3.0)]);
    }

    proptest! {
        #![proptest_config(seeded(500))]
        #[test]
        fn distance_agrees_with_dense_sampling(a in any_edge(), b in any_edge()) {
            let sampled = (0..=2000).map(|i| b.distance_to(a.point_at(f64::from(i) / 2000.0))).fold(f64::MAX, f64::min);
            let exact = distance_between(&a, &b);
            prop_assert!(exact <= sampled + 1e-9 && sampled <= exact + a.length() / 2000.0, "{exact} {sampled}");
        }
    }
}
