//! Which of many contours cross or touch each other, or themselves.

use std::collections::BTreeMap;

use super::{BoxIndex, Contour, Edge, Point, distance_between, nearest_to};

/// Two edges that cross or touch.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    /// The places of their contours in the input, the lower first. They are the same where a contour crosses itself.
    pub owners: [usize; 2],
    pub edges: [Edge; 2],
}

impl Contact {
    /// Where the edges cross, or come nearest.
    pub fn point(&self) -> Point {
        nearest_to(&self.edges[0], &self.edges[1])
    }
}

/// Edges that can be asked for their contacts.
pub struct Contacts<'a> {
    contours: Vec<&'a Contour>,
    /// For each edge, its contour and its place in that.
    places: Vec<(usize, usize)>,
    boxes: BoxIndex,
    reach: f64,
}

impl<'a> Contacts<'a> {
    /// Contours touch where they come within `reach` of each other.
    pub fn new(contours: impl IntoIterator<Item = &'a Contour>, reach: f64) -> Self {
        let contours: Vec<_> = contours.into_iter().collect();
        let places = contours
            .iter()
            .enumerate()
            .flat_map(|(owner, contour)| (0..contour.edges().len()).map(move |i| (owner, i)));
        let edges = contours.iter().flat_map(|contour| contour.edges());
        Self {
            places: places.collect(),
            boxes: BoxIndex::new(edges.map(Edge::bounds)),
            contours,
            reach,
        }
    }

    /// Each pair of edges once. They are found as they are asked for, so a caller can stop at a limit.
    pub fn all(&self) -> impl Iterator<Item = Contact> {
        self.places.iter().flat_map(move |&own| {
            let near = self
                .boxes
                .meeting(self.edge(own).bounds().inset(self.reach));
            near.map(|i| self.places[i])
                .filter(move |&other| other > own && self.meet(own, other))
                .map(move |other| Contact {
                    owners: [own.0, other.0],
                    edges: [*self.edge(own), *self.edge(other)],
                })
        })
    }

    /// One contact for each pair of contours that has any. `None` if more than `most` pairs of edges meet.
    pub fn one_for_each_pair(&self, most: usize) -> Option<Vec<Contact>> {
        let mut pairs = BTreeMap::new();
        for (number, contact) in self.all().enumerate() {
            if number == most {
                return None;
            }
            pairs.entry(contact.owners).or_insert(contact);
        }
        Some(pairs.into_values().collect())
    }

    fn edge(&self, (owner, i): (usize, usize)) -> &Edge {
        &self.contours[owner].edges()[i]
    }

    fn meet(&self, own: (usize, usize), other: (usize, usize)) -> bool {
        if own.0 != other.0 {
            return distance_between(self.edge(own), self.edge(other)) < self.reach;
        }
        let mut crossings = self.contours[own.0].own_crossings(own.1, other.1);
        crossings.next().is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::polygon;

    #[test]
    fn crossing_touching_and_tangled_contours_are_found_and_no_others() {
        let contours = [
            Contour::circle(Point::new(0.0, 0.0), 10.0),
            Contour::circle(Point::new(15.0, 0.0), 10.0),
            Contour::circle(Point::new(35.01, 0.0), 10.0),
            Contour::circle(Point::new(35.0, 0.0), 5.0),
            polygon(&[(50.0, 0.0), (60.0, 10.0), (60.0, 0.0), (50.0, 10.0)]),
        ];
        let contacts = Contacts::new(&contours, 0.02);
        let found = contacts.one_for_each_pair(100).unwrap();
        let owners: Vec<_> = found.iter().map(|contact| contact.owners).collect();
        assert_eq!(owners, [[0, 1], [1, 2], [4, 4]]);
        assert_eq!(found[2].point(), Point::new(55.0, 5.0));
        assert!(contacts.one_for_each_pair(2).is_none());
    }
}
