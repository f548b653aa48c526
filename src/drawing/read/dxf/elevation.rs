//! How high DXF entities lie above the XY plane, and how far they are extruded.

use super::groups::{Group, Record};
use crate::drawing::read::heights::Heights;

/// In drawing units. Less is rounding.
pub const LEVEL: f64 = 1e-3;

/// Where an entity is along z, in the coordinates of its block.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Elevation {
    z: f64,
    thickness: f64,
    /// Whether it is a line that rises, and so has no one height.
    slopes: bool,
}

/// From the z of a block to millimetres in the drawing.
#[derive(Clone, Copy)]
pub struct Lift {
    shift: f64,
    scale: f64,
}

impl Elevation {
    pub fn of(kind: &str, groups: &[Group]) -> Self {
        let value = |code: i32| groups.number(code);
        let upwards = value(230).unwrap_or(1.0).signum();
        let z = value(38).or(value(30)).unwrap_or(0.0);
        // These have their points in the block's coordinates. The others have them along their own normal.
        let is_in_the_block = ["LINE", "ELLIPSE", "SPLINE", "VERTEX"].contains(&kind);
        Self {
            z: if is_in_the_block { z } else { z * upwards },
            thickness: value(39).unwrap_or(0.0) * upwards,
            slopes: kind == "LINE"
                && (value(31).unwrap_or(0.0) - value(30).unwrap_or(0.0)).abs() > LEVEL,
        }
    }

    /// For a polyline with this vertex. Only a 3D one has its height there.
    pub fn with_vertex(self, vertex: Self) -> Self {
        if self.z == 0.0 {
            Self {
                z: vertex.z,
                ..self
            }
        } else {
            self
        }
    }
}

impl Lift {
    pub fn scaling(scale: f64) -> Self {
        Self { shift: 0.0, scale }
    }

    /// For the entities of a block whose base point has the z `base`, where it is inserted `at`.
    pub fn into_block(self, at: Elevation, scale: f64, base: f64) -> Self {
        Self {
            shift: self.shift + self.scale * (at.z - scale * base),
            scale: self.scale * scale,
        }
    }

    /// `None` for a line that slopes.
    pub fn heights(self, of: Elevation) -> Option<Heights> {
        let lifted = |z: f64| self.shift + self.scale * z;
        (!of.slopes).then(|| Heights::between(lifted(of.z), lifted(of.z + of.thickness)))
    }
}
