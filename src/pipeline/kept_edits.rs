//! Hands the operator's toolpath edits on from one nest to the next.
//!
//! A search knows parts, and not pieces. So a piece that lies where it lay is taken to be the same one. The edits of any
//! other go to a piece of the same part that has moved too, as they hold wherever that lies.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Place, text};
use crate::model::{HandEdits, Placement, Sheet};
use crate::words::count;

/// Where a piece of a part lies, to a micron.
type Spot = (String, [i64; 3], bool);

fn spot(at: &Placement) -> Spot {
    let numbers = [at.x, at.y, at.rotation].map(|own| (own * 1e3).round() as i64);
    (at.part.clone(), numbers, at.mirrored)
}

/// The edits of so many pieces. A sheet that is cut several times has that many for each placement.
struct Legacy {
    edits: HandEdits,
    pieces: usize,
}

/// A placement that is new where it lies, and stands for so many pieces.
struct Heir<'a> {
    edits: &'a mut HandEdits,
    pieces: usize,
}

/// What becomes of the turn of a piece that has moved.
#[derive(Clone, Copy, PartialEq)]
pub enum Turns {
    /// It has not gone far.
    MoveAlong,
    AreDropped,
}

/// Gives the pieces of `sheets` the edits of the `earlier` ones, and tells of those that change or are lost.
pub fn hand_on(earlier: &[Sheet], sheets: &mut [Sheet], turns: Turns) -> Vec<Diagnostic> {
    let mut all = earlier.iter().flat_map(|sheet| &sheet.placements);
    if all.all(|at| at.by_hand.is_empty()) {
        return Vec::new();
    }
    let mut left = BTreeMap::<_, Vec<_>>::new();
    for sheet in earlier {
        for at in &sheet.placements {
            left.entry(spot(at)).or_default().push(Legacy {
                edits: at.by_hand.clone(),
                pieces: sheet.repeat,
            });
        }
    }
    let mut heirs = BTreeMap::<_, Vec<_>>::new();
    for sheet in sheets {
        let pieces = sheet.repeat;
        for at in &mut sheet.placements {
            let mut there = left.get_mut(&spot(at)).into_iter().flatten();
            if let Some(own) = there.find(|own| own.pieces >= pieces) {
                own.pieces -= pieces;
                at.by_hand = own.edits.clone();
            } else {
                at.by_hand = HandEdits::default();
                let edits = &mut at.by_hand;
                heirs
                    .entry(at.part.clone())
                    .or_default()
                    .push(Heir { edits, pieces });
            }
        }
    }
    let mut of_parts = BTreeMap::<_, Vec<_>>::new();
    for ((part, ..), legacies) in left {
        of_parts.entry(part).or_default().extend(legacies);
    }
    let mut warnings = Vec::new();
    for (part, legacies) in of_parts {
        let heirs = heirs.remove(&part).unwrap_or_default();
        warnings.extend(Fates::of(legacies, heirs, turns).warnings(&part));
    }
    warnings
}

/// What has become of the edits of one part's pieces that have moved, in numbers of pieces.
#[derive(Default)]
struct Fates {
    handed_on: usize,
    lost: usize,
    turns_lost: usize,
}

impl Fates {
    /// No edit gets to more pieces than it had.
    fn of(legacies: Vec<Legacy>, mut heirs: Vec<Heir>, turns: Turns) -> Self {
        let mut fates = Self::default();
        let mut pooled: Vec<Legacy> = Vec::new();
        for mut own in legacies {
            if turns == Turns::AreDropped && own.edits.turn.take().is_some() {
                fates.turns_lost += own.pieces;
            }
            match pooled.iter_mut().find(|other| other.edits == own.edits) {
                Some(same) => same.pieces += own.pieces,
                None => pooled.push(own),
            }
        }
        heirs.sort_by_key(|heir| Reverse(heir.pieces));
        for mut own in pooled.into_iter().filter(|own| !own.edits.is_empty()) {
            for heir in &mut heirs {
                if heir.edits.is_empty() && heir.pieces <= own.pieces {
                    *heir.edits = own.edits.clone();
                    own.pieces -= heir.pieces;
                    fates.handed_on += heir.pieces;
                }
            }
            fates.lost += own.pieces;
        }
        fates
    }

    fn warnings(self, part: &str) -> impl Iterator<Item = Diagnostic> {
        let pieces = |number: usize| (number > 0).then(|| count(number, "piece"));
        let handed_on = pieces(self.handed_on).map(|pieces| {
            Diagnostic::caution(text!(
                "the leads, tabs and skips by hand of {} now apply at other places in the nest",
                pieces
            ))
        });
        let lost = pieces(self.lost).map(|pieces| {
            Diagnostic::left_out(text!(
                "the leads, tabs and skips by hand of {} are lost, as the new nest has no piece to take them",
                pieces
            ))
        });
        let turns_lost = pieces(self.turns_lost).map(|pieces| {
            Diagnostic::left_out(text!(
                "the order by hand no longer holds for {} that this nest has moved",
                pieces
            ))
        });
        let all = [handed_on, lost, turns_lost].into_iter().flatten();
        all.map(move |warning| warning.within(Place::of_part(part)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::worded;

    fn sheet(pieces: &[(&str, f64, &HandEdits)]) -> Sheet {
        let placement = |&(part, x, edits): &(&str, f64, &HandEdits)| Placement {
            part: part.into(),
            x,
            y: 0.0,
            rotation: 0.0,
            mirrored: false,
            pinned: false,
            piece: None,
            order: None,
            by_hand: edits.clone(),
        };
        Sheet {
            repeat: 1,
            placements: pieces.iter().map(placement).collect(),
            ..Sheet::default()
        }
    }

    fn edits(turn: usize) -> HandEdits {
        HandEdits {
            turn: Some(turn),
            starts: vec![(turn as f64, 0.0)],
            ..HandEdits::default()
        }
    }

    #[test]
    fn piece_that_stays_keeps_all_its_edits() {
        let none = &HandEdits::default();
        let earlier = [sheet(&[("a", 1.0, &edits(2)), ("a", 2.0, none)])];
        let mut found = [sheet(&[("a", 9.0, none), ("a", 1.0, none)])];
        assert_eq!(hand_on(&earlier, &mut found, Turns::AreDropped), []);
        assert_eq!(found, [sheet(&[("a", 9.0, none), ("a", 1.0, &edits(2))])]);
    }

    #[test]
    fn edits_move_along_with_a_piece_or_are_named_as_lost() {
        let none = &HandEdits::default();
        let earlier = [sheet(&[("a", 1.0, &edits(1)), ("b", 2.0, &edits(2))])];
        let mut found = [sheet(&[("c", 2.0, none), ("a", 5.0, none)])];
        let said = worded(&hand_on(&earlier, &mut found, Turns::AreDropped)).join("\n");
        let moved = edits(1).with_turn(None);
        assert_eq!(found, [sheet(&[("c", 2.0, none), ("a", 5.0, &moved)])]);
        assert!(
            said.contains("a: the leads, tabs and skips by hand of 1 piece now apply"),
            "{said}"
        );
        assert!(said.contains("a: the order by hand no longer"), "{said}");
        assert!(said.contains("b: the leads, tabs and skips by hand of 1 piece are lost"));
    }

    #[test]
    fn edit_gets_to_no_more_pieces_than_it_had_where_sheets_repeat() {
        let none = &HandEdits::default();
        let edit = &edits(1).with_turn(None);
        let times = |repeat: usize, x: f64, edits: &HandEdits| Sheet {
            repeat,
            ..sheet(&[("a", x, edits)])
        };
        let earlier = [
            times(1, 1.0, edit),
            times(1, 2.0, edit),
            times(3, 3.0, none),
        ];
        let mut found = [times(3, 4.0, none), times(2, 5.0, none)];
        hand_on(&earlier, &mut found, Turns::AreDropped);
        assert_eq!(found, [times(3, 4.0, none), times(2, 5.0, edit)]);
    }
}
