//! A spatial index of boxes.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

use super::{Edge, Point, Rect, boxes_meet};

/// Finds which of many boxes lie near a place. Boxes are known by their position in the input.
pub struct BoxIndex(RTree<IndexedBox>);

type IndexedBox = GeomWithData<Rectangle<[f64; 2]>, usize>;

fn entry((index, bounds): (usize, Rect)) -> IndexedBox {
    GeomWithData::new(
        Rectangle::from_corners([bounds.x0, bounds.y0], [bounds.x1, bounds.y1]),
        index,
    )
}

/// Selects the boxes that an edge may pass through.
struct Along {
    edge: Edge,
    bounds: Rect,
}

impl SelectionFunction<IndexedBox> for Along {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let Self { edge, bounds } = self;
        let [x0, y0] = envelope.lower();
        let [x1, y1] = envelope.upper();
        let area = Rect::new(x0, y0, x1, y1);
        let chord = edge.chord();
        let reach = f64::midpoint(chord.x.abs() * area.height(), chord.y.abs() * area.width());
        boxes_meet(&area, bounds)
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

    /// `bounds` must be those that it was added with.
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
        let bounds = edge.bounds();
        self.0
            .locate_with_selection_function(Along { edge, bounds })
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
