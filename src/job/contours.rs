//! Parts that a caller of the library gives by their contours.

use super::banding::BAND_KEYS;
use super::inputs::What;
use super::part_keys::OPTION_KEYS;
use super::{Input, PartOptions};
use crate::diagnostic::{Place, Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Shape};
use crate::settings::Scope;
use crate::spelling::unknown;

/// In millimetres: no coordinate is further from the origin.
const FURTHEST: f64 = 1e6;
/// Of one part. Offsetting a contour takes seconds from here on.
const MOST_VERTICES: usize = 100_000;
/// In millimetres. Contours that come nearer than this to each other touch.
const CLEAR: f64 = 0.005;

impl Input {
    /// A part with no drawing. Each contour is a list of `[x, y, bulge]` in millimetres, either way round, with its first
    /// vertex not repeated. The bulge, tan(sweep / 4), is that of the edge which leaves the vertex: 0 is a line, and 1 an
    /// anticlockwise half circle.
    ///
    /// # Errors
    /// If a contour encloses nothing or crosses itself, a hole is not clear within the outline, a coordinate is beyond
    /// 1,000,000 mm, or there are over 100,000 vertices.
    pub fn from_contours(
        name: &str,
        outline: &[[f64; 3]],
        holes: &[&[[f64; 3]]],
        quantity: usize,
    ) -> Result<Self> {
        let mut options = PartOptions::default();
        options.set("name", name).map_err(Error::failed_check)?;
        let source = Place::of_part(options.name.as_deref().unwrap_or_default());
        let shape = shape(outline, holes).map_err(|error| error.within(&source))?;
        Ok(Self {
            what: What::Shape(shape),
            quantity,
            is_counted: true,
            source: Some(source),
            options,
        })
    }

    /// Sets what a key of a job file's `[[part]]` sets, as in `input.set("grain", "along")`. Its file, size and quantity
    /// stay as they are.
    ///
    /// # Errors
    /// If there is no such key, or it does not take that value.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let known = [&OPTION_KEYS[..], &BAND_KEYS, &Scope::Part.names()].concat();
        if !known.contains(&key) {
            return Err(Error::setting(
                format!("a part has no key `{key}`"),
                unknown(key, &known),
            ));
        }
        let mut options = self.options.clone();
        options
            .set(key, value)
            .map_err(|help| Error::setting(format!("`{key}` is {value:?}"), help))?;
        self.options = options;
        Ok(())
    }
}

fn shape(outline: &[[f64; 3]], holes: &[&[[f64; 3]]]) -> Result<Shape> {
    let vertices = outline.len() + holes.iter().map(|hole| hole.len()).sum::<usize>();
    if vertices > MOST_VERTICES {
        let message = format!("it has {vertices} vertices, and the limit is {MOST_VERTICES}");
        return Err(Error::drawing(message, "give its curves as arcs"));
    }
    let holes = holes.iter().map(|hole| contour(hole));
    let shape = Shape::new(contour(outline)?, holes.collect::<Result<_>>()?);
    match shape.flaw(CLEAR).or_else(|| shape.pinch(CLEAR)) {
        Some(at) => Err(Error::drawing(
            text!(
                "its contours cross or touch, or a hole lies outside it, at {}",
                Text::point(at)
            ),
            "give one simple outline, with separate holes inside it",
        )
        .at([at])),
        None => Ok(shape),
    }
}

fn contour(vertices: &[[f64; 3]]) -> Result<Contour> {
    let too_far = || {
        let message = text!(
            "a contour has something that is no number, or reaches beyond {}",
            Text::length(FURTHEST)
        );
        Error::drawing(message, "give each vertex as [x, y, bulge], in millimetres")
    };
    if !vertices
        .as_flattened()
        .iter()
        .all(|number| number.abs() <= FURTHEST)
    {
        return Err(too_far());
    }
    let vertices: Vec<_> = vertices.iter().map(|vertex| vertex.to_vec()).collect();
    let contour = Contour::try_from(vertices).map_err(|fault| {
        Error::drawing(fault, "give at least three corners, or two with an arc")
    })?;
    if contour.bounds().size().max_side() > 2.0 * FURTHEST {
        return Err(too_far());
    }
    Ok(contour)
}
