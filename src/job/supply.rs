//! Reads the drawings of a job's remnants and keep-out zones.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::{self, DrawingOptions, Notes};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect, Shape, Transform};
use crate::settings::{Area, Supply, limits};

/// Nothing on or around a sheet lies further from its corner than this many millimetres: twice the longest sheet.
pub const FURTHEST: f64 = 2e5;
/// The head's way is found round every keep-out zone, which takes time and memory with the square of their number.
pub const MOST_ZONES: usize = 500;

impl Area {
    /// The outlines of all the keep-out zones that `areas` give.
    pub fn all_zones(
        areas: &[Self],
        options: &DrawingOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Contour>> {
        let mut zones = Vec::new();
        for area in areas {
            zones.extend(area.zones(options, warnings)?);
        }
        if zones.len() > MOST_ZONES {
            let message = format!(
                "there are {} keep-out zones, and the limit is {MOST_ZONES}",
                zones.len()
            );
            return Err(Error::drawing(
                message,
                "draw one zone around each group of them",
            ));
        }
        Ok(zones)
    }

    /// Their outlines, where they are drawn.
    fn zones(
        &self,
        options: &DrawingOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Contour>> {
        let zones: Vec<_> = self
            .shapes(options, warnings)?
            .iter()
            .map(|shape| shape.outer().clone())
            .collect();
        let near = Rect::new(-FURTHEST, -FURTHEST, FURTHEST, FURTHEST);
        let far = zones
            .iter()
            .map(Contour::bounds)
            .find(|bounds| !near.contains_rect(*bounds));
        if let (Some(far), Self::Drawing(path)) = (far, self) {
            let message = text!(
                "a zone lies at {}, and the limit is {} from the sheet's corner",
                Text::point(far.center()),
                Text::length(FURTHEST)
            );
            let help = "draw the zones with the sheet's lower left corner at X0 Y0, and check the drawing's unit";
            return Err(Error::drawing(message, help).within(path.display()));
        }
        Ok(zones)
    }

    /// Where they are drawn.
    fn shapes(
        &self,
        options: &DrawingOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Shape>> {
        let path = match self {
            Self::Box(bounds) => return Ok(vec![Contour::rectangle(*bounds).into()]),
            Self::Drawing(path) => path,
        };
        let mut notes = Notes::default();
        let shapes = drawing::read_shapes(path, options, &mut notes)?;
        let fresh: Vec<_> = notes
            .warnings(path.display())
            .into_iter()
            .filter(|warning| !warnings.contains(warning))
            .collect();
        warnings.extend(fresh);
        Ok(shapes)
    }
}

impl Supply {
    /// With the lower left corner of its box at the origin.
    pub fn shape(&self, options: &DrawingOptions, warnings: &mut Vec<Diagnostic>) -> Result<Shape> {
        // The box of a shape has no sign.
        if let Area::Box(bounds) = self.area {
            Error::unless_in_range("sheet", [bounds.x1, bounds.y1], limits::SHEET_SIDE)?;
        }
        match (&self.area.shapes(options, warnings)?[..], &self.area) {
            ([shape], _) => {
                let size = shape.bounds().size();
                Error::unless_in_range("sheet", [size.width, size.height], limits::SHEET_SIDE)?;
                Ok(shape.transformed(&Transform::shift(-shape.bounds().origin().to_vec2())))
            }
            (_, Area::Drawing(path)) => Err(Error::drawing(
                "a sheet's drawing must hold one outline",
                "put each remnant in a file of its own",
            )
            .within(path.display())),
            _ => Err(Error::failed_check("a size gave no sheet")),
        }
    }
}
