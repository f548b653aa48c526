//! Lays a drawing flat that lies wholly in one plane other than XY, as a sketch on the side of a solid does.
//!
//! AutoCAD keeps each view of a solid so, in a block of its own.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::elevation::LEVEL;
use super::groups::{Group, Record};

type Vector = [f64; 3];

const UP: Vector = [0.0, 0.0, 1.0];
/// Directions that differ by less than this, in radians, are the same.
const PARALLEL: f64 = 1e-6;

/// A block's name in upper case, or `None` for the entities outside all blocks.
type Space = Option<String>;

/// A first reading of the file surveys it, and a second lays flat what that has found.
#[derive(Default)]
pub struct Tilts {
    surveys: FxHashMap<Space, Survey>,
    views: FxHashSet<Space>,
    planes: FxHashMap<Space, Plane>,
}

/// Gathers where entities lie in space.
#[derive(Default)]
struct Survey {
    points: Vec<Vector>,
    /// Of the entities that have a plane of their own.
    normals: Vec<Vector>,
    /// Whether the vertices that come are those of a 3D polyline.
    is_in_space: bool,
}

/// A plane, with the axes that DXF gives to its normal.
struct Plane {
    axes: [Vector; 3],
    is_in_space: bool,
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    std::array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn minus(a: Vector, b: Vector) -> Vector {
    std::array::from_fn(|i| a[i] - b[i])
}

fn length(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

fn unit(vector: Vector) -> Option<Vector> {
    let length = length(vector);
    length.is_normal().then(|| vector.map(|own| own / length))
}

/// The vector whose x is the first of `groups`.
fn vector_at(groups: &[Group]) -> Vector {
    std::array::from_fn(|axis| {
        let code = groups[0].code + 10 * axis as i32;
        let group = groups.get(axis).filter(|group| group.code == code);
        group.and_then(|own| own.number().ok()).unwrap_or(0.0)
    })
}

/// Whether the entity gives its points in space, and not in a plane of its own. `is_in_space` remembers it for vertices.
fn has_points_in_space(kind: &str, groups: &[Group], is_in_space: &mut bool) -> bool {
    const THREE_D: usize = 8;
    if kind == "POLYLINE" {
        *is_in_space = groups.whole(70) & THREE_D != 0;
    }
    matches!(kind, "LINE" | "SPLINE" | "ELLIPSE" | "POINT" | "MTEXT")
        || (kind == "VERTEX" && *is_in_space)
}

impl Tilts {
    pub fn add_view(&mut self, block: String) {
        self.views.insert(Some(block));
    }

    /// The groups of an entity as they are to be read.
    pub fn take<'a, 'b>(
        &mut self,
        space: &Space,
        kind: &str,
        groups: &'a [Group<'b>],
    ) -> Cow<'a, [Group<'b>]> {
        if let Some(plane) = self.planes.get_mut(space) {
            return plane.laid_flat(kind, groups).into();
        }
        let survey = self.surveys.entry(space.clone()).or_default();
        survey.take(kind, groups);
        groups.into()
    }

    /// For a second reading, if one is needed.
    pub fn found(self) -> Option<Self> {
        let surveys = self.surveys.into_iter();
        let planes: FxHashMap<_, _> = surveys
            .filter(|(space, _)| space.is_none() || self.views.contains(space))
            .filter_map(|(space, survey)| Some((space, survey.plane()?)))
            .collect();
        (!planes.is_empty()).then(|| Self {
            planes,
            ..Self::default()
        })
    }

    pub fn turns_the_whole(&self) -> bool {
        self.planes.contains_key(&None)
    }
}

impl Survey {
    fn take(&mut self, kind: &str, groups: &[Group]) {
        let starts = |code: i32| (0..groups.len()).filter(move |&i| groups[i].code == code);
        let in_space = has_points_in_space(kind, groups, &mut self.is_in_space);
        if in_space && matches!(kind, "LINE" | "SPLINE" | "VERTEX") {
            let points = starts(10).chain(starts(11));
            self.points.extend(points.map(|i| vector_at(&groups[i..])));
        }
        let is_planar = matches!(kind, "ARC" | "CIRCLE" | "ELLIPSE" | "LWPOLYLINE" | "INSERT")
            || (kind == "POLYLINE" && !self.is_in_space);
        if is_planar {
            let normal = starts(210).next().map(|i| vector_at(&groups[i..]));
            self.normals.push(normal.and_then(unit).unwrap_or(UP));
        }
    }

    /// The plane that holds everything, unless that is level.
    ///
    /// Lines alone may slope by a slip of the hand, so their plane counts only if it stands upright.
    fn plane(&self) -> Option<Plane> {
        let normal = match self.normals.first() {
            Some(&normal) => normal,
            None => self.normal_of_points().filter(|n| n[2].abs() < PARALLEL)?,
        };
        let is_parallel = |&other: &Vector| length(cross(normal, other)) < PARALLEL;
        let is_on_it = |&point: &Vector| dot(minus(point, self.points[0]), normal).abs() < LEVEL;
        let holds_all = self.normals.iter().all(is_parallel) && self.points.iter().all(is_on_it);
        if !holds_all || is_parallel(&UP) {
            return None;
        }
        Plane::new(normal)
    }

    fn normal_of_points(&self) -> Option<Vector> {
        let first = *self.points.first()?;
        let longer = |a: &Vector, b: &Vector| length(*a).total_cmp(&length(*b));
        let spokes = || self.points.iter().map(|&point| minus(point, first));
        let longest = spokes().max_by(longer)?;
        let normal = unit(spokes().map(|own| cross(own, longest)).max_by(longer)?)?;
        // It is seen from the front or the right, whatever the order of its points.
        let sign = (normal[0] - normal[1]).signum();
        Some(normal.map(|own| own * sign))
    }
}

impl Plane {
    /// By the "arbitrary axis algorithm" of the DXF reference.
    fn new(normal: Vector) -> Option<Self> {
        let is_near_up = normal[0].abs().max(normal[1].abs()) < 1.0 / 64.0;
        let other = if is_near_up { [0.0, 1.0, 0.0] } else { UP };
        let x = unit(cross(other, normal))?;
        Some(Self {
            axes: [x, cross(normal, x), normal],
            is_in_space: false,
        })
    }

    /// The groups of an entity, once the plane is turned to be XY.
    fn laid_flat<'a>(&mut self, kind: &str, groups: &[Group<'a>]) -> Vec<Group<'a>> {
        let in_space = has_points_in_space(kind, groups, &mut self.is_in_space);
        // Points have the codes 10 to 13 for x, and the normal 210. Those for y and z are 10 and 20 more.
        let is_turned =
            |code: i32, x: i32| code == x + 200 || (in_space && (x..x + 4).contains(&code));
        let mut flat = Vec::new();
        for (i, group) in groups.iter().enumerate() {
            if is_turned(group.code, 10) {
                let vector = vector_at(&groups[i..]);
                flat.extend((0..).zip(self.axes).map(|(place, axis)| Group {
                    code: group.code + 10 * place,
                    value: dot(vector, axis).to_string().into_bytes().into(),
                    line: group.line,
                }));
            } else if !is_turned(group.code, 20) && !is_turned(group.code, 30) {
                flat.push(group.clone());
            }
        }
        flat
    }
}
