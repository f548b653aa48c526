//! Fits lines and arcs to a run of points.

use super::{Edge, Point};

/// Few lines and arcs that join some of `points`, the first and last included, and stay within
/// `tolerance` of the polyline through all of them.
pub fn fit_arcs(points: &[Point], tolerance: f64) -> Vec<Edge> {
    let mut points = points.to_vec();
    points.dedup();
    let mut edges = Vec::new();
    let mut rest = &points[..];
    while rest.len() > 1 {
        let (edge, last) = longest_fit(rest, tolerance);
        edges.push(edge);
        rest = &rest[last..];
    }
    edges
}

/// Doubles the reach until the fit fails, then bisects.
fn longest_fit(points: &[Point], tolerance: f64) -> (Edge, usize) {
    let mut best = (Edge::line(points[0], points[1]), 1);
    let mut too_far = None;
    loop {
        let last = too_far.map_or((2 * best.1).min(points.len() - 1), |far| {
            usize::midpoint(best.1, far)
        });
        if last == best.1 {
            return best;
        }
        match fit(&points[..=last], tolerance) {
            Some(edge) => best = (edge, last),
            None => too_far = Some(last),
        }
    }
}

fn fit(points: &[Point], tolerance: f64) -> Option<Edge> {
    let start = points[0];
    let end = points[points.len() - 1];
    let follows = |edge: &Edge| {
        let near = |point: Point| edge.distance_to(point) <= tolerance;
        start != end
            && points
                .windows(2)
                .all(|pair| near(pair[1]) && near(pair[0].midpoint(pair[1])))
    };
    let line = Edge::line(start, end);
    // A line must fit more tightly, or gentle curves would come out as facets.
    if follows(&line)
        && points
            .iter()
            .all(|&point| line.distance_to(point) <= tolerance / 4.0)
    {
        return Some(line);
    }
    let off_centre =
        |point: &Point| (point.distance_squared(start) - point.distance_squared(end)).abs();
    let middle = points[1..points.len() - 1]
        .iter()
        .min_by(|a, b| off_centre(a).total_cmp(&off_centre(b)))?;
    let bulge = Edge::bulge_through(start, *middle, end);
    (bulge.abs() <= Edge::HALF_TURN)
        .then(|| Edge::new(start, end, bulge.clamp(-1.0, 1.0)))
        .filter(follows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Contour;

    #[test]
    fn sampled_circle_comes_back_as_arcs_of_its_radius() {
        let mut points = Contour::circle(Point::ZERO, 25.0).flattened(1e-3);
        points.push(points[0]);
        let edges = fit_arcs(&points, 0.005);
        assert!(edges.len() <= 3 && edges.iter().all(|edge| (edge.radius - 25.0).abs() < 1e-6));
    }

    #[test]
    fn corners_of_a_coarse_polygon_stay_corners() {
        let points = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)].map(Point::from);
        assert_eq!(
            fit_arcs(&points, 0.005)
                .iter()
                .filter(|edge| !edge.is_arc())
                .count(),
            3
        );
    }

    #[test]
    fn wave_is_followed_within_the_tolerance() {
        let points: Vec<_> = (0..2000)
            .map(|i| f64::from(i) / 20.0)
            .map(|x| Point::new(x, 9.0 * (x / 7.0).sin()))
            .collect();
        let edges = fit_arcs(&points, 0.005);
        assert!(edges.len() < 50);
        assert!(
            points
                .iter()
                .all(|&point| edges.iter().any(|edge| edge.distance_to(point) <= 0.005))
        );
    }
}
