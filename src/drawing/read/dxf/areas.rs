//! The boundaries of a HATCH or a SOLID.

use dxf::LwPolylineVertex;
use dxf::entities::{Arc, Ellipse, EntityType, Line, LwPolyline, Spline};

use super::groups::{Group, Record};

/// An area that is painted or hatched.
pub struct DrawnArea {
    /// In the area's own plane.
    pub boundary: Vec<EntityType>,
    pub normal: dxf::Vector,
    /// Whether it is painted all over, and not with a pattern of lines.
    pub is_solid: bool,
}

/// The groups that are still to be read. A hatch reuses its codes, so only their order tells what they mean.
struct Rest<'a>(&'a [Group<'a>]);

impl DrawnArea {
    /// `None` for any other kind of entity, and for one that is damaged.
    pub fn read(kind: &str, groups: &[Group]) -> Option<Self> {
        let value = |code: i32| groups.number(code);
        let boundary = match kind {
            "HATCH" => Rest(groups).paths()?,
            "SOLID" => {
                // Its corners come in a zigzag, and a triangle may lack the last.
                let corner = |code: i32| Some(vertex(value(code)?, value(code + 10)?, 0.0));
                let corners = [10, 11, 13, 12].into_iter().filter_map(corner);
                vec![polygon(corners.collect())]
            }
            _ => return None,
        };
        let [x, y, z] = [210, 220, 230].map(value);
        Some(Self {
            boundary,
            normal: dxf::Vector::new(x.unwrap_or(0.0), y.unwrap_or(0.0), z.unwrap_or(1.0)),
            is_solid: kind == "SOLID" || value(70) == Some(1.0),
        })
    }
}

fn vertex(x: f64, y: f64, bulge: f64) -> LwPolylineVertex {
    LwPolylineVertex {
        x,
        y,
        bulge,
        ..Default::default()
    }
}

fn polygon(vertices: Vec<LwPolylineVertex>) -> EntityType {
    let mut line = LwPolyline {
        vertices,
        ..Default::default()
    };
    line.set_is_closed(true);
    EntityType::LwPolyline(line)
}

impl Rest<'_> {
    /// The value of the next group, if it has this code.
    fn next(&mut self, code: i32) -> Option<f64> {
        let (first, rest) = self.0.split_first()?;
        let value = (first.code == code).then(|| first.number().ok())??;
        self.0 = rest;
        Some(value)
    }

    fn skip_to(&mut self, code: i32) -> Option<f64> {
        let skipped = self.0.iter().position(|group| group.code == code)?;
        self.0 = &self.0[skipped..];
        self.next(code)
    }

    fn point(&mut self, code: i32) -> Option<dxf::Point> {
        Some(dxf::Point::new(
            self.next(code)?,
            self.next(code + 10)?,
            0.0,
        ))
    }

    fn paths(&mut self) -> Option<Vec<EntityType>> {
        const POLYLINE: u32 = 2;
        /// Such a path only keeps the pattern clear of a text.
        const TEXT_BOX: u32 = 8;
        let mut boundary = Vec::new();
        for _ in 0..self.skip_to(91)? as usize {
            let flags = self.skip_to(92)? as u32;
            let members = self.skip_to(93)? as usize;
            let path = if flags & POLYLINE == 0 {
                (0..members).map(|_| self.edge()).collect::<Option<_>>()?
            } else {
                let vertices = (0..members).map(|_| self.vertex());
                vec![polygon(vertices.collect::<Option<_>>()?)]
            };
            if flags & TEXT_BOX == 0 {
                boundary.extend(path);
            }
        }
        Some(boundary)
    }

    fn vertex(&mut self) -> Option<LwPolylineVertex> {
        let at = self.point(10)?;
        Some(vertex(at.x, at.y, self.next(42).unwrap_or(0.0)))
    }

    fn edge(&mut self) -> Option<EntityType> {
        Some(match self.skip_to(72)? as i32 {
            1 => EntityType::Line(Line::new(self.point(10)?, self.point(11)?)),
            2 => {
                let centre = self.point(10)?;
                let radius = self.next(40)?;
                let [from, to] = self.angles()?;
                EntityType::Arc(Arc::new(centre, radius, from, to))
            }
            3 => EntityType::Ellipse(self.ellipse()?),
            4 => EntityType::Spline(self.spline()?),
            _ => return None,
        })
    }

    /// In degrees, anticlockwise. Those of a clockwise arc are written as in a mirror.
    fn angles(&mut self) -> Option<[f64; 2]> {
        let from = self.next(50)?;
        let to = self.next(51)?;
        let is_clockwise = self.next(73) == Some(0.0);
        Some(if is_clockwise {
            [-to, -from]
        } else {
            [from, to]
        })
    }

    fn ellipse(&mut self) -> Option<Ellipse> {
        let center = self.point(10)?;
        let major = self.point(11)?;
        let ratio = self.next(40)?;
        // A hatch gives true angles, where an ELLIPSE gives parameters.
        let [start_parameter, end_parameter] = self.angles()?.map(|angle| {
            let (sin, cos) = angle.to_radians().sin_cos();
            sin.atan2(ratio * cos)
        });
        Some(Ellipse {
            center,
            major_axis: dxf::Vector::new(major.x, major.y, 0.0),
            minor_axis_ratio: ratio,
            start_parameter,
            end_parameter,
            ..Default::default()
        })
    }

    fn spline(&mut self) -> Option<Spline> {
        let mut spline = Spline {
            degree_of_curve: self.next(94)? as i32,
            ..Default::default()
        };
        self.skip_to(96)?;
        spline.knot_values = std::iter::from_fn(|| self.next(40)).collect();
        while let Some(control) = self.point(10) {
            spline.control_points.push(control);
            spline.weight_values.extend(self.next(42));
        }
        Some(spline)
    }
}
