//! Gives single parts of a drawing their own quantities, or leaves them out.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::error::{Error, Result};
use crate::geometry::{Point, Vec2};
use crate::model::Part;
use crate::settings::{PartQuantity, WhichPart};

/// A point that is this many millimetres from a part's outline still picks it.
const REACH: f64 = 0.5;

/// A number stands for a part with all its copies, and a point for the one copy that lies there.
///
/// A part that is left out stays among `parts` with a quantity of 0, so that the others keep their numbers.
pub fn apply(quantities: &[PartQuantity], parts: &mut [Part], notes: &mut Notes) -> Result<()> {
    // Each part where it is drawn, and then the copies.
    let originals = (0..parts.len()).map(|part| (part, Vec2::ZERO));
    let places: Vec<_> = originals.chain(notes.copies.iter().copied()).collect();
    let mut wanted = vec![1; places.len()];
    for &PartQuantity { part, quantity } in quantities {
        let place = match part {
            WhichPart::Number(number) => {
                let part = numbered(number, parts.len())?;
                let copies = wanted
                    .iter_mut()
                    .zip(&places)
                    .filter(|(_, own)| own.0 == part);
                copies.for_each(|(count, _)| *count = 0);
                part
            }
            WhichPart::At(x, y) => lying_at(Point::new(x, y), &places, parts)?,
        };
        wanted[place] = quantity;
    }
    parts.iter_mut().for_each(|part| part.quantity = 0);
    for (&(part, _), &count) in places.iter().zip(&wanted) {
        parts[part].quantity += count;
    }
    let is_picked = quantities
        .iter()
        .any(|own| matches!(own.part, WhichPart::At(..)) && own.quantity == 0);
    let unwanted = places
        .iter()
        .zip(&wanted)
        .filter(|&(&(part, _), &count)| count == 0 && (is_picked || parts[part].quantity == 0));
    let spots: Vec<_> = unwanted
        .map(|(&(part, shift), _)| parts[part].shape.bounds().center() + shift)
        .collect();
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

/// Which of `places` the point picks.
fn lying_at(at: Point, places: &[(usize, Vec2)], parts: &[Part]) -> Result<usize> {
    let is_on = |&(part, shift): &(usize, Vec2)| {
        let at = at - shift;
        let shape = &parts[part].shape;
        shape.encloses(at) || shape.outer().distance_to(at) <= REACH
    };
    places.iter().position(is_on).ok_or_else(|| {
        Error::drawing(
            text!("no part lies at {}, where {@part-quantity} has one", Text::point(at)),
            "give a point of the part as it is drawn now; in a job of several drawings, give it for that drawing alone",
        )
        .at([at])
    })
}
