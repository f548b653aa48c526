//! Spatial indexes of boxes and of edges.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

use super::contour::flips_enclosure;
use super::intersect::distance_between;
use super::{Contour, Edge, Point, Rect, crossings};

/// Finds which of many boxes lie near a place. Boxes are known by their position in the input.
pub struct BoxIndex(RTree<IndexedBox>);

type IndexedBox = GeomWithData<Rectangle<[f64; 2]>, usize>;

fn entry((index, bounds): (usize, Rect)) -> IndexedBox {
    GeomWithData::new(
        Rectangle::from_corners([bounds.x0, bounds.y0], [bounds.x1, bounds.y1]),
        index,
    )
}

struct Along(Edge, Rect);

impl SelectionFunction<IndexedBox> for Along {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let Self(edge, bounds) = self;
        let [x0, y0] = envelope.lower();
        let [x1, y1] = envelope.upper();
        let area = Rect::new(x0, y0, x1, y1);
        let chord = edge.chord();
        let reach = f64::midpoint(chord.x.abs() * area.height(), chord.y.abs() * area.width());
        super::boxes_meet(&area, bounds)
            && (edge.is_arc() || chord.cross(area.center() - edge.start).abs() <= reach)
    }

    fn should_unpack_leaf(&self, entry: &IndexedBox) -> bool {
        self.should_unpack_parent(&entry.envelope())
    }
}

impl BoxIndex {
    pub fn new(boxes: impl IntoIterator<Item = Rect>) -> Self {
        Self(RTree::bulk_load(
            boxes.into_iter().enumerate().map(entry).collect(),
        ))
    }

    pub fn insert(&mut self, index: usize, bounds: Rect) {
        self.0.insert(entry((index, bounds)));
    }

    pub fn remove(&mut self, index: usize, bounds: Rect) {
        self.0.remove(&entry((index, bounds)));
    }

    /// The boxes that overlap or touch `area`.
    pub fn meeting(&self, area: Rect) -> impl Iterator<Item = usize> {
        let envelope = AABB::from_corners([area.x0, area.y0], [area.x1, area.y1]);
        self.0
            .locate_in_envelope_intersecting(envelope)
            .map(|entry| entry.data)
    }

    /// The boxes that `edge` may pass through. For a long slanting line they are far fewer than meet its own box.
    pub fn along(&self, edge: Edge) -> impl Iterator<Item = usize> {
        self.0
            .locate_with_selection_function(Along(edge, edge.bounds()))
            .map(|entry| entry.data)
    }

    /// The boxes within `reach` of `point` along both axes.
    pub fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> {
        self.meeting(Rect::from_points(point, point).inflate(reach, reach))
    }

    /// Every box with its distance from `point`, nearest first.
    pub fn nearest_first(&self, point: Point) -> impl Iterator<Item = (usize, f64)> {
        self.0
            .nearest_neighbor_iter_with_distance_2([point.x, point.y])
            .map(|(entry, d2)| (entry.data, d2.sqrt()))
    }
}

/// Where one contour runs, as seen from another.
#[derive(Clone, Copy, Default)]
pub struct Sides {
    pub inside: bool,
    pub outside: bool,
}

/// Edges that can be searched by place.
pub struct EdgeIndex {
    edges: Vec<Edge>,
    boxes: BoxIndex,
}

impl EdgeIndex {
    pub fn new(edges: impl IntoIterator<Item = Edge>) -> Self {
        let edges: Vec<_> = edges.into_iter().collect();
        Self {
            boxes: BoxIndex::new(edges.iter().map(Edge::bounds)),
            edges,
        }
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The edges whose boxes meet `area`, each with its position in the input.
    pub fn meeting(&self, area: Rect) -> impl Iterator<Item = (usize, &Edge)> {
        self.boxes.meeting(area).map(|i| (i, &self.edges[i]))
    }

    /// The distance from `point` to the nearest edge, or `limit` if that is less.
    pub fn distance_to(&self, point: Point, limit: f64) -> f64 {
        self.boxes.near(point, limit).fold(limit, |least, i| {
            least.min(self.edges[i].distance_to(point))
        })
    }

    /// The distance from `edge` to the nearest edge, or `limit` if that is less.
    pub fn distance_to_edge(&self, edge: &Edge, limit: f64) -> f64 {
        let near = self.meeting(edge.bounds().inflate(limit, limit));
        near.fold(limit, |least, (_, other)| {
            least.min(distance_between(edge, other))
        })
    }

    /// `edge`, cut wherever it crosses one of these.
    pub fn split(&self, edge: &Edge) -> impl Iterator<Item = Edge> + use<> {
        let edge = *edge;
        let mut cuts: Vec<_> = self
            .meeting(edge.bounds())
            .flat_map(|(_, own)| crossings(&edge, own))
            .collect();
        cuts.extend([edge.start, edge.end]);
        cuts.sort_by(|a, b| edge.progress(*a).total_cmp(&edge.progress(*b)));
        (1..cuts.len()).map(move |i| edge.between(cuts[i - 1], cuts[i]))
    }

    /// For edges that form closed contours: on which sides of them `contour` runs, `clear` or more away.
    pub fn sides_of(&self, contour: &Contour, clear: f64) -> Sides {
        let mut sides = Sides::default();
        for stretch in contour.edges().iter().flat_map(|edge| self.split(edge)) {
            for point in [stretch.start, stretch.midpoint()] {
                if self.distance_to(point, clear) >= clear {
                    let is_inside = self.encloses(point);
                    sides.inside |= is_inside;
                    sides.outside |= !is_inside;
                }
            }
        }
        sides
    }

    /// For edges that form closed contours: whether an odd number of those enclose `point`.
    pub fn encloses(&self, point: Point) -> bool {
        let ray = Rect::new(point.x, point.y, f64::MAX, point.y);
        self.meeting(ray)
            .filter(|(_, edge)| flips_enclosure(edge, point))
            .count()
            % 2
            == 1
    }
}
