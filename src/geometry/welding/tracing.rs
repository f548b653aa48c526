//! Puts the edges that were drawn back in place of the facets of a polygon that was made from them.

use crate::geometry::region::FINE_SAG;
use crate::geometry::{Contour, Edge, EdgeIndex, Point, Region, Shape, crossings};

/// Rounding moves a corner by less than this, in millimetres.
const ROUNDING: f64 = 5e-4;
/// A facet lies this near to the edge that it came from.
const ON_EDGE: f64 = FINE_SAG + ROUNDING;
/// Edges that cross at a narrow angle do so up to this far from where their facets do.
const FURTHEST_SHIFT: f64 = 0.2;
/// No machine resolves a shorter edge.
const SHORTEST_EDGE: f64 = 0.002;

/// The edges of the contours that regions were made from.
pub struct Tracing {
    index: EdgeIndex,
    /// For each edge, the place of its contour in the input.
    owners: Vec<usize>,
}

/// A shape that was traced.
pub struct Traced {
    pub shape: Shape,
    /// For its outline and then each hole, the first of the drawn contours that it runs along.
    pub sources: Vec<usize>,
}

impl Traced {
    /// The outline and the holes of each of `shapes`.
    pub fn contours_of(shapes: &[Self]) -> Vec<Contour> {
        let contours = shapes.iter().flat_map(|own| own.shape.contours());
        contours.cloned().collect()
    }
}

/// Facets in a row that came from one edge, or one facet that came from none.
#[derive(Clone, Copy)]
struct Run {
    source: Option<usize>,
    /// Whether it goes the way of its source.
    is_forwards: bool,
    start: Point,
    end: Point,
}

/// A contour that was traced, and the first of the drawn edges that it runs along.
struct Ring {
    contour: Contour,
    first_source: usize,
}

impl Tracing {
    pub fn new<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> Self {
        let mut edges = Vec::new();
        let mut owners = Vec::new();
        for (owner, contour) in contours.into_iter().enumerate() {
            edges.extend(contour.edges());
            owners.resize(edges.len(), owner);
        }
        Self {
            index: EdgeIndex::new(edges),
            owners,
        }
    }

    /// In the order in which they were drawn, as are their holes. Slivers are dropped.
    pub fn shapes(&self, region: &Region) -> Vec<Traced> {
        let owner = |ring: &Ring| self.owners.get(ring.first_source).copied().unwrap_or(0);
        let mut shapes = Vec::new();
        for polygon in region.shapes() {
            let Some(outer) = self.ring(polygon.outer()) else {
                continue;
            };
            let holes = polygon.holes().iter();
            let mut holes: Vec<_> = holes.filter_map(|hole| self.ring(hole)).collect();
            holes.sort_by_key(|hole| hole.first_source);
            let sources = [&outer].into_iter().chain(&holes).map(owner).collect();
            let holes = holes.into_iter().map(|hole| hole.contour).collect();
            let shape = Shape::new(outer.contour, holes);
            shapes.push((outer.first_source, Traced { shape, sources }));
        }
        shapes.sort_by_key(|(first_source, _)| *first_source);
        shapes.into_iter().map(|(_, traced)| traced).collect()
    }

    fn ring(&self, polygon: &Contour) -> Option<Ring> {
        // Such a one lies between two flattenings of one edge.
        if polygon.is_hair() {
            return None;
        }
        let mut runs = self.runs(polygon);
        let order = |run: &Run| run.source.unwrap_or(usize::MAX);
        let first = (0..runs.len()).min_by_key(|&i| order(&runs[i]))?;
        runs.rotate_left(first);
        let before = runs.iter().cycle().skip(runs.len() - 1);
        let joints: Vec<_> = before
            .zip(&runs)
            .map(|(before, run)| self.joint(before, run))
            .collect();
        let edges: Vec<_> = (0..runs.len())
            .map(|i| self.edge(&runs[i], joints[i], joints[(i + 1) % runs.len()]))
            .collect();
        let contour = Contour::from_edges(&edges).without_edges_under(SHORTEST_EDGE);
        let contour = contour.merged(ROUNDING);
        (!contour.is_hair()).then(|| Ring {
            contour,
            first_source: order(&runs[0]),
        })
    }

    fn runs(&self, polygon: &Contour) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for facet in polygon.edges() {
            match runs.last_mut() {
                Some(run) if self.goes_on(run, facet) => run.end = facet.end,
                _ => runs.push(self.run_of(facet)),
            }
        }
        // The polygon may start in the middle of an edge.
        if let [first, _, .., last] = runs[..]
            && first.source.is_some()
            && (first.source, first.is_forwards) == (last.source, last.is_forwards)
        {
            runs[0].start = last.start;
            runs.pop();
        }
        runs
    }

    fn goes_on(&self, run: &Run, facet: &Edge) -> bool {
        self.source(run).is_some_and(|edge| {
            straying(facet, edge) <= ON_EDGE && is_forwards(facet, edge) == run.is_forwards
        })
    }

    fn run_of(&self, facet: &Edge) -> Run {
        let around = Edge::line(facet.start, facet.start).bounds().inset(ON_EDGE);
        let nearest = (self.index.meeting(around))
            .map(|(i, edge)| (i, straying(facet, edge)))
            .filter(|(_, straying)| *straying <= ON_EDGE)
            .min_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        let source = nearest.map(|(i, _)| i);
        Run {
            source,
            is_forwards: source.is_none_or(|i| is_forwards(facet, &self.index.edges()[i])),
            start: facet.start,
            end: facet.end,
        }
    }

    fn source(&self, run: &Run) -> Option<&Edge> {
        run.source.map(|i| &self.index.edges()[i])
    }

    /// Where one run truly meets the next: at a corner that was drawn, or where their edges cross.
    fn joint(&self, before: &Run, after: &Run) -> Point {
        let near = after.start;
        let [one, other] = [before, after].map(|run| {
            let facet = Edge::line(run.start, run.end);
            self.source(run).copied().unwrap_or(facet)
        });
        let sourced = [before, after]
            .into_iter()
            .filter_map(|run| self.source(run));
        let mut corners = sourced.flat_map(|edge| [edge.start, edge.end]);
        if let Some(corner) = corners.find(|corner| corner.distance(near) <= ROUNDING) {
            return corner;
        }
        // Neither run may be turned round.
        let shortest = near.distance(before.start).min(near.distance(after.end));
        let reach = FURTHEST_SHIFT.min(shortest / 3.0);
        crossings(&one, &other)
            .find(|crossing| crossing.distance(near) <= reach)
            .unwrap_or(near)
    }

    fn edge(&self, run: &Run, start: Point, end: Point) -> Edge {
        let Some(source) = self.source(run) else {
            return Edge::line(start, end);
        };
        let source = if run.is_forwards {
            *source
        } else {
            source.reversed()
        };
        if (start, end) == (source.start, source.end) {
            source
        } else {
            source.between(start, end)
        }
    }
}

/// How far `facet` gets from `edge`.
fn straying(facet: &Edge, edge: &Edge) -> f64 {
    [facet.start, facet.midpoint(), facet.end]
        .into_iter()
        .map(|point| edge.distance_to(point))
        .fold(0.0, f64::max)
}

fn is_forwards(facet: &Edge, edge: &Edge) -> bool {
    facet.chord().dot(edge.direction_at(facet.midpoint())) > 0.0
}
