//! A cut tree in the operator's words: which piece to take, where to cut it, and what that gives.

use kurbo::Size;
use rustc_hash::FxHashMap;

use crate::geometry::{Convex, Point, Rect};
use crate::model::{Breakdown, Fate, Part, Placement, Portion, Sheet, StraightCut, Unit};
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
    /// The placement on that piece, if there is only one.
    pub trims: Option<usize>,
    /// If that piece is a blank: the number of the cut that made it.
    pub blank_from: Option<usize>,
    pub way: Way,
    pub ends: [Point; 2],
    /// On the side nearer to the origin, and on the other.
    pub gives: [Outcome; 2],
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

pub enum Outcome {
    /// It stays in hand for the next cut.
    Rest,
    /// It is put aside under this name.
    Portion(String),
    /// It holds only this placement, and needs trimming.
    Blank(usize),
    /// A placement, with how many of its edges are still to be cut.
    Part(usize, usize),
    Offcut(Rect),
    Waste,
}

/// What the labels call the pieces and the offcuts of one sheet.
pub struct SheetNames<'a> {
    /// For each placement, in the order of the cut tree: its number and its part's name.
    pub pieces: Vec<String>,
    /// Those placements by their numbers. Their own order changes when a torch's nest is saved.
    pub by_number: Vec<usize>,
    stored: &'a Sheet,
}

impl SheetNames<'_> {
    /// With its label, if it goes on the rack.
    pub fn offcut(&self, bounds: Rect) -> String {
        let mut labelled = self.stored.offcuts.iter().zip(&self.stored.offcut_labels);
        match labelled.find(|(shape, _)| shape.bounds().center().distance(bounds.center()) < 0.01) {
            Some((_, label)) => format!("offcut {label}"),
            None => "offcut".into(),
        }
    }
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

    /// `stored` is that sheet as it is saved, with its pieces numbered and perhaps in another order.
    pub(super) fn names<'b>(&self, sheet: usize, stored: &'b Sheet) -> SheetNames<'b> {
        let place = |at: &Placement| (at.part.clone(), [at.x, at.y, at.rotation].map(f64::to_bits));
        let numbered = stored.placements.iter().enumerate();
        let numbers: FxHashMap<_, _> = numbered
            .map(|(i, at)| (place(at), stored.piece_number(i)))
            .collect();
        let name = |at: &Placement| {
            let part = self.parts[at.part.as_str()].1;
            format!("#{} {}", numbers[&place(at)], part.name())
        };
        let placements = &self.sheets[sheet].placements;
        let mut by_number: Vec<_> = (0..placements.len()).collect();
        by_number.sort_by_cached_key(|&i| numbers[&place(&placements[i])]);
        SheetNames {
            pieces: placements.iter().map(name).collect(),
            by_number,
            stored,
        }
    }

    pub(super) fn steps(&self, sheet: usize) -> Vec<Step<'a>> {
        let cuts = &self.sheets[sheet].cuts;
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
                    Outcome::Blank(part)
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
                (Fate::Part(part), _) => Outcome::Part(part, unfinished[part].len()),
                (Fate::Offcut, _) => Outcome::Offcut(pieces[piece].outline.bounds()),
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
                blank_from: name.split_once(' ').and_then(|(cut, _)| cut.parse().ok()),
                piece: (name, &pieces[cut.piece].outline),
                is_new_piece: true,
                trims: lone[cut.piece],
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
