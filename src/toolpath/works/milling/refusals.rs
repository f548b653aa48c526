//! Why the bits cannot make a pocket or a hole.

use crate::diagnostic::{Text, text};
use crate::error::Error;
use crate::geometry::{Point, Shape};
use crate::model::{Bit, DrawnAs, Operation};

fn of_layer(drawn_as: Option<&DrawnAs>) -> String {
    drawn_as
        .map(|own| format!(" of layer {:?}", own.layer))
        .unwrap_or_default()
}

pub fn point_too_long(at: Point, bit: Bit, drawn_as: Option<&DrawnAs>) -> Error {
    let message = text!(
        "for the through hole{} at {}, the point of the drill T{} would go {} into the table",
        of_layer(drawn_as),
        Text::point(at),
        bit.number,
        Text::length(bit.point_length())
    );
    let help = text!(
        "give the {@operation} no tool, so that the hole is milled, or the depth that the drill's tip may reach"
    );
    Error::setting(message, help).at([at])
}

/// `bits` end with the finest.
pub fn too_narrow(noun: &str, shape: &Shape, drawn_as: Option<&DrawnAs>, bits: &[Bit]) -> Error {
    let at = shape.bounds().center();
    let message = text!(
        "the {}{} at {} is too narrow for the {} bit",
        noun,
        of_layer(drawn_as),
        Text::point(at),
        Text::length(bits[bits.len() - 1].diameter)
    );
    let help = text!(
        "add a bit that fits with {tool=}, as in 2=3 or \"2=drill 5\", or cut it all with a finer one"
    );
    Error::setting(message, help).at([at])
}

pub fn wrong_drill(
    at: Point,
    width: f64,
    bit: Bit,
    operation: &Operation,
    drawn_as: Option<&DrawnAs>,
) -> Error {
    let message = text!(
        "the hole{} at {} is {} wide, and the drill T{} of its operation {} is {}",
        of_layer(drawn_as),
        Text::point(at),
        Text::length(width),
        bit.number,
        &operation.name,
        Text::length(bit.diameter)
    );
    let help = text!("draw it as wide as the drill, or give the {@operation} no tool");
    Error::setting(message, help).at([at])
}
