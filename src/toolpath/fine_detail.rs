//! Finds what is too fine for the kerf: holes and slots that it does not fit into, and webs that it burns away.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Text, text};
use crate::geometry::{Contour, Edge, EdgeIndex, Point, Shape, nearest_to, offset_to_the_right};
use crate::words::count;

/// A round kerf cannot reach into a corner. More than this many kerfs left standing there is a
/// slot or notch that was not cut.
const DEEPEST_CORNER: f64 = 1.0;
/// The cosine of 10°. Edges that face each other less squarely are the sides of a tip, and not of a web.
const FACING: f64 = 0.985;
/// Thin places within so many kerfs of each other count as one.
const ONE_PLACE: f64 = 10.0;

/// A point of each thing that is too fine.
#[derive(Default)]
pub struct FineDetail {
    pub holes: Vec<Point>,
    pub slots: Vec<Point>,
    pub webs: Vec<Point>,
}

impl FineDetail {
    /// For a look at a drawing. Planning finds the same as it makes its paths. Only a beam that `burns` harms a web.
    pub fn of(shape: &Shape, kerf: f64, burns: bool) -> Self {
        let mut detail = Self::default();
        for contour in shape.contours() {
            match offset_to_the_right(contour, kerf / 2.0).as_deref() {
                Some([]) => detail.holes.push(contour.bounds().center()),
                Some(paths) => detail.slots.extend(out_of_reach(contour, paths, kerf)),
                None => {}
            }
        }
        detail.webs = if burns {
            thin_webs(shape, kerf)
        } else {
            Vec::new()
        };
        detail
    }

    /// `for_holes` is further advice on those.
    pub fn warnings(&self, kerf: f64, for_holes: Text) -> Vec<Diagnostic> {
        let kerf = Text::length(kerf);
        let uncut = |spots: &[Point], noun: &str, advice: Text| {
            let message = text!(
                "{} too narrow for the {} kerf, left uncut {}{}",
                count(spots.len(), noun),
                kerf.clone(),
                Text::at(spots),
                advice
            );
            Diagnostic::left_out(message)
        };
        let webs = text!(
            "{} thinner than the {} kerf, which may burn through, {}",
            count(self.webs.len(), "web"),
            kerf.clone(),
            Text::at(&self.webs)
        );
        let sorts = [
            (&self.holes, uncut(&self.holes, "hole", for_holes)),
            (&self.slots, uncut(&self.slots, "slot", Text::default())),
            (&self.webs, Diagnostic::caution(webs)),
        ];
        let found = sorts.into_iter().filter(|(spots, _)| !spots.is_empty());
        found
            .map(|(spots, warning)| warning.at(spots.iter().copied()))
            .collect()
    }
}

/// The deepest point of each stretch of `contour` that the kerf along `paths` stays well away from.
pub fn out_of_reach(contour: &Contour, paths: &[Contour], kerf: f64) -> Vec<Point> {
    let index = EdgeIndex::new(paths.iter().flat_map(Contour::edges).copied());
    let limit = kerf * (0.5 + DEEPEST_CORNER);
    let points = contour
        .edges()
        .iter()
        .flat_map(|edge| [edge.start, edge.midpoint()]);
    let mut points: Vec<_> = points
        .map(|point| (point, index.distance_to(point, limit) >= limit))
        .collect();
    let first_reached = points.iter().position(|(_, missed)| !missed).unwrap_or(0);
    points.rotate_left(first_reached);
    points
        .split(|(_, missed)| !missed)
        .filter_map(|run| run.get(run.len() / 2))
        .map(|(point, _)| *point)
        .collect()
}

/// Where two edges face each other across less material than the kerf is wide.
pub fn thin_webs(shape: &Shape, kerf: f64) -> Vec<Point> {
    let index = EdgeIndex::new(shape.edges().copied());
    let mut places = FxHashSet::default();
    let mut spots = Vec::new();
    // The roughness of a traced outline makes edges that are far shorter than a kerf, and they face every way.
    let is_long = |edge: &Edge| edge.length() >= kerf / 4.0;
    for (i, edge) in index
        .edges()
        .iter()
        .enumerate()
        .filter(|(_, edge)| is_long(edge))
    {
        let near = index.meeting(edge.bounds().inset(kerf));
        let others = near.filter(|&(other, own)| other > i && is_long(own));
        for at in others.filter_map(|(_, other)| web_between(edge, other, kerf)) {
            let place = (at.to_vec2() / (ONE_PLACE * kerf)).round();
            if places.insert([place.x as i64, place.y as i64]) {
                spots.push(at);
            }
        }
    }
    spots
}

/// The material is left of each edge.
fn web_between(one: &Edge, other: &Edge, kerf: f64) -> Option<Point> {
    let from = nearest_to(one, other);
    let to = other.nearest(from);
    let across = (to - from).normalize();
    let is_web = from.distance(to) < kerf * (1.0 - 1e-6)
        && one.direction_at(from).turn_90().dot(across) > FACING
        && other.direction_at(to).turn_90().dot(-across) > FACING;
    is_web.then(|| from.midpoint(to))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Rect;
    use crate::geometry::test_shapes::polygon;

    #[test]
    fn webs_holes_and_slots_finer_than_the_kerf_are_found_and_a_sharp_tip_is_not() {
        let outline = polygon(&[
            (0.0, 0.0),
            (100.0, 0.0),
            (200.0, 5.0),
            (100.0, 10.0),
            (100.0, 60.0),
            (51.0, 60.0),
            (51.0, 40.0),
            (50.0, 40.0),
            (50.0, 60.0),
            (0.0, 60.0),
        ]);
        let holes = vec![
            Contour::circle(Point::new(20.0, 11.0), 10.0),
            Contour::circle(Point::new(80.0, 30.0), 0.5),
            Contour::rectangle(Rect::new(2.0, 30.0, 20.0, 50.0)),
        ];
        let detail = FineDetail::of(&Shape::new(outline, holes), 1.5, true);
        assert_eq!(detail.holes, [Point::new(80.0, 30.0)]);
        assert_eq!((detail.slots.len(), detail.webs.len()), (1, 1));
        assert!(detail.webs[0].distance(Point::new(20.0, 0.5)) < 0.1);
    }
}
