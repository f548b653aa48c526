//! Help for changing a layout by hand: what clashes, where pieces have room, and nesting a region again.

mod floor;
mod free_place;
mod renest;
#[cfg(test)]
mod tests;

pub use floor::Floor;
pub use free_place::PlaceFinder;
pub use renest::renest;

use super::Problem;
use super::problem::verify::{Clash, Verifier, is_allowed};
use crate::diagnostic::Text;
use crate::error::{Error, Result};
use crate::geometry::Vec2;
use crate::model::{Placement, Sheet};

fn unsound(fault: Text) -> Error {
    Error::no_room(fault, "nest the job again")
}

fn moved(piece: &Placement, by: Vec2) -> Placement {
    Placement {
        x: piece.x + by.x,
        y: piece.y + by.y,
        ..piece.clone()
    }
}

/// The placements that come too near to another or to the sheet's edge; or only those that have to do with `moving`.
pub fn clashes(problem: &Problem, sheet: &Sheet, moving: Option<&[usize]>) -> Result<Vec<usize>> {
    let verifier = Verifier::new(problem);
    let count = sheet.placements.len();
    let mut found = Vec::new();
    let site = verifier.site(sheet).map_err(unsound)?;
    let tested = moving.map_or_else(|| (0..count).collect(), <[usize]>::to_vec);
    for own in tested {
        // Where all are tested, each pair need be looked at only once.
        let end = if moving.is_some() { count } else { own };
        for clash in site.clashes(own, end) {
            found.push(own);
            if let Clash::Piece(other) = clash {
                found.push(other);
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    Ok(found)
}

/// Tells whether a placement is of one of the problem's parts, and is turned and flipped as that may be.
pub fn may_lie(problem: &Problem) -> impl Fn(&Placement) -> bool {
    let items = problem.index();
    move |at| items.get(at).is_some_and(|item| is_allowed(item, at))
}
