//! The geometry of single DXF entities.

use std::f64::consts::TAU;

use dxf::entities::{Ellipse, EntityType, Polyline, Spline};
use kurbo::Affine;

use crate::drawing::read::fit::{fitted, mapped};
use crate::drawing::read::spline::{self, Nurbs};
use crate::geometry::{Edge, Point, Vec2};
use crate::settings::USUAL_JOIN;

/// Angles this near, in radians, differ by rounding alone.
const SAME_ANGLE: f64 = 1e-7;
/// An ellipse whose axes differ by less than this share is a circle.
const SAME_AXES: f64 = 1e-9;

/// Why an entity gives no edges.
pub enum Unusable {
    /// It is not a flat curve. The text says what it is.
    LeftOut(String),
    /// It should be a curve. The text says what is wrong with it.
    Damaged(String),
}

/// The edges of an entity other than INSERT, under `map`.
pub fn edges(entity: &EntityType, map: Affine) -> Result<Vec<Edge>, Unusable> {
    Ok(match entity {
        EntityType::Line(line) => mapped([Edge::line(flat(&line.p1), flat(&line.p2))], map),
        EntityType::Circle(circle) => arc(
            flat(&circle.center),
            circle.radius,
            0.0,
            TAU,
            map * plane(&circle.normal)?,
        )?,
        EntityType::Arc(a) => arc(
            flat(&a.center),
            a.radius,
            a.start_angle.to_radians(),
            a.end_angle.to_radians(),
            map * plane(&a.normal)?,
        )?,
        EntityType::Ellipse(ellipse) => elliptic_arc(ellipse, map)?,
        EntityType::LwPolyline(line) => {
            let vertices = line
                .vertices
                .iter()
                .map(|vertex| (Point::new(vertex.x, vertex.y), vertex.bulge));
            let map = map * plane(&line.extrusion_direction)?;
            chain(vertices.collect(), line.is_closed(), map)?
        }
        EntityType::Polyline(line) => polyline(line, map)?,
        EntityType::Spline(spline) => {
            smooth(spline, map).map_err(|what| Unusable::Damaged(format!("the SPLINE {what}")))?
        }
        _ => return Err(Unusable::LeftOut("unknown".into())),
    })
}

/// Points that bound an entity which has to be sampled, so that a vast one can be refused before that.
pub fn extremes(entity: &EntityType) -> Vec<Point> {
    let around = |centre: &dxf::Point, radius: f64| {
        vec![flat(centre) + (radius, 0.0), flat(centre) + (0.0, radius)]
    };
    match entity {
        EntityType::Circle(circle) => around(&circle.center, circle.radius),
        EntityType::Ellipse(oval) => around(
            &oval.center,
            oval.major_axis.x.hypot(oval.major_axis.y) * oval.minor_axis_ratio.abs().max(1.0),
        ),
        EntityType::Spline(spline) => spline
            .control_points
            .iter()
            .chain(&spline.fit_points)
            .map(flat)
            .collect(),
        _ => Vec::new(),
    }
}

/// A point of the entity, for messages.
pub fn position(entity: &EntityType) -> Point {
    let first = match entity {
        EntityType::Line(line) => Some(&line.p1),
        EntityType::Circle(circle) => Some(&circle.center),
        EntityType::Arc(arc) => Some(&arc.center),
        EntityType::Ellipse(ellipse) => Some(&ellipse.center),
        EntityType::LwPolyline(line) => {
            return line
                .vertices
                .first()
                .map_or(Point::ZERO, |v| Point::new(v.x, v.y));
        }
        EntityType::Polyline(line) => line.vertices().next().map(|vertex| &vertex.location),
        EntityType::Spline(spline) => spline.control_points.first().or(spline.fit_points.first()),
        EntityType::Insert(insert) => Some(&insert.location),
        EntityType::ModelPoint(point) => Some(&point.location),
        _ => None,
    };
    first.map_or(Point::ZERO, flat)
}

pub fn flat(point: &dxf::Point) -> Point {
    Point::new(point.x, point.y)
}

/// From an entity's own coordinates to those of its block. One seen from below has x reversed.
pub fn plane(extrusion: &dxf::Vector) -> Result<Affine, Unusable> {
    // A tilt this small shortens a metre by under a micron.
    const LEVEL: f64 = 1e-3;
    if extrusion.x.hypot(extrusion.y) > LEVEL * extrusion.z.abs() {
        return Err(Unusable::LeftOut("tilted (not in the XY plane)".into()));
    }
    Ok(if extrusion.z < 0.0 {
        Affine::FLIP_X
    } else {
        Affine::IDENTITY
    })
}

/// How far it is anticlockwise from one angle to another. Equal angles mean a full turn only if
/// they were written a turn apart.
fn sweep(from: f64, to: f64) -> f64 {
    let sweep = (to - from).rem_euclid(TAU);
    let closes = sweep.min(TAU - sweep) < SAME_ANGLE;
    if !closes {
        sweep
    } else if (to - from).abs() > 1.0 {
        TAU
    } else {
        0.0
    }
}

fn arc(centre: Point, radius: f64, from: f64, to: f64, map: Affine) -> Result<Vec<Edge>, Unusable> {
    if radius == 0.0 || sweep(from, to) == 0.0 {
        return Err(Unusable::LeftOut("zero-size".into()));
    }
    Ok(mapped(
        Edge::sweeping(
            centre,
            centre + Vec2::from_angle(from) * radius.abs(),
            sweep(from, to),
        ),
        map,
    ))
}

fn elliptic_arc(ellipse: &Ellipse, map: Affine) -> Result<Vec<Edge>, Unusable> {
    // Unlike a circle's, an ellipse's points are already in its block's coordinates.
    let major = Vec2::new(ellipse.major_axis.x, ellipse.major_axis.y);
    let minor = major.turn_90() * ellipse.minor_axis_ratio * plane(&ellipse.normal)?.determinant();
    let centre = flat(&ellipse.center);
    let from = ellipse.start_parameter;
    let sweep = Some(sweep(from, ellipse.end_parameter))
        .filter(|&sweep| sweep > 0.0)
        .unwrap_or(TAU);
    if (ellipse.minor_axis_ratio - 1.0).abs() < SAME_AXES {
        return arc(
            Point::ZERO,
            1.0,
            from,
            from + sweep,
            map * Affine::new([major.x, major.y, minor.x, minor.y, centre.x, centre.y]),
        );
    }
    Ok(fitted(
        |t| map * (centre + major * t.cos() + minor * t.sin()),
        &[from, from + sweep / 2.0, from + sweep],
    ))
}

fn chain(
    mut vertices: Vec<(Point, f64)>,
    closed: bool,
    map: Affine,
) -> Result<Vec<Edge>, Unusable> {
    vertices.extend(vertices.first().copied().filter(|_| closed));
    let mut edges = Vec::new();
    for pair in vertices.windows(2).filter(|pair| pair[0].0 != pair[1].0) {
        let (start, bulge) = pair[0];
        let end = pair[1].0;
        if bulge.is_finite() {
            edges.extend(Edge::from_bulge(start, end, bulge));
        } else if (map * start).distance(map * end) <= USUAL_JOIN {
            // Some programs divide by the length of a tiny edge. No bulge could show on it.
            edges.push(Edge::line(start, end));
        } else {
            let what = "the bulge of a polyline's edge is not a number";
            return Err(Unusable::Damaged(what.into()));
        }
    }
    Ok(mapped(edges, map))
}

fn polyline(line: &Polyline, map: Affine) -> Result<Vec<Edge>, Unusable> {
    if line.is_3d_polygon_mesh() || line.is_polyface_mesh() {
        return Err(Unusable::LeftOut("mesh".into()));
    }
    let plane = if line.is_3d_polyline() {
        Affine::IDENTITY
    } else {
        plane(&line.normal)?
    };
    let on_curve = line
        .vertices()
        .filter(|vertex| !vertex.is_spline_frame_control_point());
    let vertices = on_curve.map(|vertex| (flat(&vertex.location), vertex.bulge));
    chain(vertices.collect(), line.is_closed(), map * plane)
}

fn smooth(spline: &Spline, map: Affine) -> Result<Vec<Edge>, String> {
    let closed = spline.is_closed() || spline.is_periodic();
    if spline.control_points.is_empty() && spline.fit_points.len() > 1 {
        let tangent = |given: &dxf::Point| {
            Some(map * flat(given) - map * Point::ZERO).filter(|v| v.hypot() > 0.0)
        };
        let points = spline
            .fit_points
            .iter()
            .map(|point| map * flat(point))
            .collect();
        return Ok(spline::through(
            points,
            [tangent(&spline.start_tangent), tangent(&spline.end_tangent)],
            closed,
        ));
    }
    let nurbs = Nurbs {
        degree: usize::try_from(spline.degree_of_curve).unwrap_or(0),
        controls: spline
            .control_points
            .iter()
            .map(|point| map * flat(point))
            .collect(),
        weights: spline.weight_values.clone(),
        knots: spline.knot_values.clone(),
        closed,
    };
    nurbs.edges()
}
