//! A cut tree in the operator's words: which piece to take, where to cut it, and what that gives.

use kurbo::Size;
use rustc_hash::FxHashMap;

use crate::geometry::{Convex, Point};
use crate::model::{Breakdown, Fate, Part, Portion, Sheet, StraightCut, Unit};
use crate::settings::Cutting;

/// A nest that is cut from edge to edge.
pub struct SawJob<'a> {
    /// The material and thickness, or nothing.
    pub stock: &'a str,
    pub cutting: &'a Cutting,
    pub sheets: &'a [Sheet],
    pub breakdowns: &'a [Breakdown],
    /// Each with its place in the job.
    pub parts: FxHashMap<&'a str, (usize, &'a Part)>,
    pub unit: Unit,
}

pub struct Step<'a> {
    pub number: usize,
    /// The name and the outline of the piece to take.
    pub piece: (String, &'a Convex),
    /// Whether that is not the piece in hand.
    pub is_new_piece: bool,
    /// The part on that piece, if there is only one.
    pub trims: Option<&'a str>,
    pub way: Way,
    pub ends: [Point; 2],
    /// On the side nearer to the origin, and on the other.
    pub gives: [Outcome<'a>; 2],
}

#[derive(Clone, Copy)]
pub enum Way {
    /// With the size of what comes off the left edge.
    AlongY(f64),
    /// The same for the bottom edge.
    AlongX(f64),
    /// In degrees from x.
    Slanted(f64),
}

pub enum Outcome<'a> {
    /// It stays in hand for the next cut.
    Rest,
    /// It is put aside under this name.
    Portion(String),
    /// It holds only this part, and needs trimming.
    Blank(&'a str),
    /// With how many of its edges are still to be cut.
    Part(&'a str, usize),
    Offcut(Size),
    Waste,
}

impl<'a> SawJob<'a> {
    pub fn new(
        stock: &'a str,
        cutting: &'a Cutting,
        sheets: &'a [Sheet],
        breakdowns: &'a [Breakdown],
    ) -> Self {
        let parts = cutting
            .parts
            .iter()
            .enumerate()
            .map(|(i, part)| (part.id.as_str(), (i, part)))
            .collect();
        Self {
            stock,
            cutting,
            sheets,
            breakdowns,
            parts,
            unit: if cutting.ruler().inches {
                Unit::Inch
            } else {
                Unit::Millimetre
            },
        }
    }

    pub(super) fn length(&self, millimetres: f64) -> String {
        crate::words::length_in(millimetres, self.unit == Unit::Inch)
    }

    pub(super) fn size(&self, size: Size) -> String {
        format!("{} × {}", self.length(size.width), self.length(size.height))
    }

    pub(super) fn steps(&self, sheet: usize) -> Vec<Step<'a>> {
        let Sheet {
            cuts, placements, ..
        } = &self.sheets[sheet];
        let Breakdown { pieces, unfinished } = &self.breakdowns[sheet];
        // The placement that each piece holds, if it is the only one.
        let mut lone = vec![None; pieces.len()];
        for piece in (0..pieces.len()).rev() {
            lone[piece] = match pieces[piece].fate {
                Fate::Part(part) => Some(part),
                Fate::Divided(cut) if is_scrap(&pieces[2 * cut + 1]) => lone[2 * cut + 2],
                Fate::Divided(cut) if is_scrap(&pieces[2 * cut + 2]) => lone[2 * cut + 1],
                _ => None,
            };
        }
        let mut names = vec![String::from("sheet"); pieces.len()];
        let mut named = 0;
        let step = |(i, cut): (usize, &StraightCut)| {
            let edge = cut.edge();
            let name = names[cut.piece].clone();
            // Of two pieces that both hold parts, the nearer is a strip to put aside.
            let stays = |piece: usize| piece.is_multiple_of(2) || is_scrap(&pieces[piece + 1]);
            let outcome = |piece: usize| match (pieces[piece].fate, lone[piece]) {
                (Fate::Divided(_), Some(part)) if lone[cut.piece].is_none() => {
                    names[piece] = format!("{} {}", i + 1, ["far", "near"][piece % 2]);
                    Outcome::Blank(&placements[part].part)
                }
                (Fate::Divided(next), _)
                    if next == i + 1
                        && stays(piece)
                        && (lone[piece].is_some()
                            || is_parallel(cut, &cuts[next])
                            || is_scrap(&pieces[4 * i + 3 - piece])) =>
                {
                    names[piece].clone_from(&name);
                    Outcome::Rest
                }
                (Fate::Divided(_), _) => {
                    named += 1;
                    names[piece] = letters(named);
                    Outcome::Portion(names[piece].clone())
                }
                (Fate::Part(part), _) => {
                    Outcome::Part(&placements[part].part, unfinished[part].len())
                }
                (Fate::Offcut, _) => Outcome::Offcut(pieces[piece].outline.bounds().size()),
                (Fate::Waste, _) => Outcome::Waste,
            };
            let gives = [2 * i + 1, 2 * i + 2].map(outcome);
            let near = pieces[2 * i + 1].outline.bounds();
            let way = match edge.chord().normalize() {
                along if along.x.abs() < 1e-7 => Way::AlongY(near.width()),
                along if along.y.abs() < 1e-7 => Way::AlongX(near.height()),
                along => Way::Slanted(along.atan2().to_degrees().rem_euclid(180.0)),
            };
            Step {
                number: i + 1,
                piece: (name, &pieces[cut.piece].outline),
                is_new_piece: true,
                trims: lone[cut.piece].map(|part| placements[part].part.as_str()),
                way,
                ends: [edge.start, edge.end],
                gives,
            }
        };
        let mut steps: Vec<_> = cuts.iter().enumerate().map(step).collect();
        for i in 1..steps.len() {
            steps[i].is_new_piece = steps[i].piece.0 != steps[i - 1].piece.0;
        }
        steps
    }
}

fn is_scrap(piece: &Portion) -> bool {
    matches!(piece.fate, Fate::Offcut | Fate::Waste)
}

fn is_parallel(a: &StraightCut, b: &StraightCut) -> bool {
    a.edge()
        .chord()
        .normalize()
        .cross(b.edge().chord().normalize())
        .abs()
        < 1e-7
}

/// A to Z, then AA, counted from 1.
fn letters(number: usize) -> String {
    let last = char::from(b'A' + ((number - 1) % 26) as u8);
    if number > 26 {
        format!("{}{last}", letters((number - 1) / 26))
    } else {
        last.into()
    }
}
