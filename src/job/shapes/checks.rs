//! Refuses shapes that cannot be.

use super::Figure;
use super::kinds::Measure;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::Shape;

/// In millimetres. With less material than this between them, two contours touch.
pub const THINNEST: f64 = 0.02;

pub fn require(is_possible: bool, message: impl Into<Text>, help: impl Into<Text>) -> Result<()> {
    if is_possible {
        Ok(())
    } else {
        Err(Error::job(message, help))
    }
}

/// Refuses a value that is not under its limit. `why` says what would happen.
pub fn under(figure: &Figure, key: &str, limit: f64, why: &str) -> Result<()> {
    let value = figure.or_zero(key);
    let help = if limit > THINNEST {
        text!(
            "make `{}` less than {}, or change the other sizes",
            key,
            Text::length(limit)
        )
    } else {
        text!("change the other sizes, which leave it no room")
    };
    let message = text!("with `{}` at {}, {}", key, Text::length(value), why);
    require(value == 0.0 || value < limit - THINNEST, message, help)
}

/// Only the inner diameter can be 0, of the lengths that a shape needs.
pub fn has_sizes(figure: &Figure) -> Result<()> {
    let needed = figure
        .kind
        .fields
        .iter()
        .filter(|field| field.is_needed && field.key != "id");
    needed
        .filter(|field| field.measure != Measure::Words)
        .try_for_each(|field| {
            let message = format!("its {} is not above 0", field.label.to_lowercase());
            require(
                figure.or_zero(field.key) > 0.0,
                message,
                format!("give `{}` its size", field.key),
            )
        })
}

/// The last guard, for what the checks of each kind let through.
pub fn sound(shape: Shape) -> Result<Shape> {
    let clear = THINNEST / 4.0;
    match shape.flaw(clear).or_else(|| shape.pinch(clear)) {
        Some(at) => {
            let message = text!(
                "a hole runs into another or into the edge, at {}",
                Text::point(at)
            );
            Err(Error::job(message, "make the holes smaller, or move them").at([at]))
        }
        None => Ok(shape),
    }
}
