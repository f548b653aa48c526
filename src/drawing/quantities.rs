//! Gives single parts of a drawing their own quantities, or leaves them out.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::Part;
use crate::settings::{PartQuantity, WhichPart};

/// A point that is this many millimetres from a part's outline still picks it.
const REACH: f64 = 0.5;

/// A part that is left out stays among `parts` with a quantity of 0, so that the others keep their numbers.
pub fn apply(quantities: &[PartQuantity], parts: &mut [Part], notes: &mut Notes) -> Result<()> {
    for &PartQuantity { part, quantity } in quantities {
        let found = match part {
            WhichPart::Number(number) => numbered(number, parts.len())?,
            WhichPart::At(x, y) => lying_at(Point::new(x, y), parts, notes)?,
        };
        parts[found].quantity = quantity;
    }
    let unwanted = parts.iter().filter(|part| part.quantity == 0);
    let spots: Vec<_> = unwanted.map(|part| part.shape.bounds().center()).collect();
    notes.tell_of(&spots, "part", |parts, at| {
        Diagnostic::left_out(text!(
            "left out {}, as {@part-quantity} says, {}",
            parts,
            at
        ))
    });
    Ok(())
}

fn numbered(number: usize, parts: usize) -> Result<usize> {
    if (1..=parts).contains(&number) {
        return Ok(number - 1);
    }
    Err(Error::drawing(
        text!(
            "{@part-quantity} names part {}, and there are {}",
            number,
            parts
        ),
        "give a number from 1 up to that; in a job of several drawings, give it for that drawing alone",
    ))
}

/// A point on any copy of a part stands for all of them.
fn lying_at(at: Point, parts: &[Part], notes: &Notes) -> Result<usize> {
    let originals = (0..parts.len()).map(|part| (part, at));
    let copies = notes.copies.iter().map(|&(part, shift)| (part, at - shift));
    let mut places = originals.chain(copies);
    let is_on = |&(part, at): &(usize, Point)| {
        let shape = &parts[part].shape;
        shape.encloses(at) || shape.outer().distance_to(at) <= REACH
    };
    places.find(is_on).map(|(part, _)| part).ok_or_else(|| {
        Error::drawing(
            text!("no part lies at {}, where {@part-quantity} has one", Text::point(at)),
            "give a point of the part as it is drawn now; in a job of several drawings, give it for that drawing alone",
        )
        .at([at])
    })
}
