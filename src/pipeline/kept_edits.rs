//! Hands the operator's toolpath edits on from one nest to the next.
//!
//! A search knows parts, and not pieces. So a piece that lies where it lay is taken to be the same one. The edits of any
//! other go to a piece of the same part that has moved too, as they hold wherever that lies.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Place, text};
use crate::model::{HandEdits, Placement, Sheet};
use crate::words::count;

/// Where a piece of a part lies to a micron, on a sheet that is cut so many times.
type Spot<'a> = (&'a str, usize, [i64; 3], bool);

fn spot(at: &Placement, repeat: usize) -> Spot<'_> {
    let numbers = [at.x, at.y, at.rotation].map(|own| (own * 1e3).round() as i64);
    (&at.part, repeat, numbers, at.mirrored)
}

/// Gives the pieces of `sheets` the edits of the `earlier` ones, and tells of those that change or are lost.
pub fn hand_on(earlier: &[Sheet], sheets: &mut [Sheet]) -> Vec<Diagnostic> {
    let mut all = earlier.iter().flat_map(|sheet| &sheet.placements);
    if all.all(|at| at.by_hand.is_empty()) {
        return Vec::new();
    }
    // Several sheets may have a piece at one spot. They come off this in the order of their sheets.
    let mut left = BTreeMap::<_, Vec<_>>::new();
    for sheet in earlier.iter().rev() {
        for at in &sheet.placements {
            left.entry(spot(at, sheet.repeat))
                .or_default()
                .push(&at.by_hand);
        }
    }
    let before = sheets.to_vec();
    let mut moved = BTreeMap::<_, Vec<_>>::new();
    for (sheet, before) in sheets.iter_mut().zip(&before) {
        for (at, before) in sheet.placements.iter_mut().zip(&before.placements) {
            let stayed = left.get_mut(&spot(before, sheet.repeat)).and_then(Vec::pop);
            at.by_hand = stayed.cloned().unwrap_or_default();
            if stayed.is_none() {
                let like = (before.part.as_str(), sheet.repeat);
                moved.entry(like).or_default().push(&mut at.by_hand);
            }
        }
    }
    let mut fates = BTreeMap::<_, Fates>::new();
    for ((part, repeat, ..), edits) in left {
        for own in edits {
            let heirs = moved.entry((part, repeat)).or_default();
            fates.entry(part).or_default().settle(own, heirs);
        }
    }
    let warnings = fates.into_iter().flat_map(|(part, own)| own.warnings(part));
    warnings.collect()
}

/// What has become of the edits of one part's pieces that have moved, in numbers of pieces.
#[derive(Default)]
struct Fates {
    handed_on: usize,
    lost: usize,
    turns_lost: usize,
}

impl Fates {
    fn settle(&mut self, edits: &HandEdits, heirs: &mut Vec<&mut HandEdits>) {
        self.turns_lost += usize::from(edits.turn.is_some());
        if !edits.changes_contours() {
            return;
        }
        match heirs.pop() {
            Some(heir) => {
                *heir = edits.with_turn(None);
                self.handed_on += 1;
            }
            None => self.lost += 1,
        }
    }

    fn warnings(self, part: &str) -> impl Iterator<Item = Diagnostic> {
        let pieces = |number: usize| (number > 0).then(|| count(number, "piece"));
        let handed_on = pieces(self.handed_on).map(|pieces| {
            Diagnostic::caution(text!(
                "the search has moved {} with leads, tabs or skips by hand, and those have moved along",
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
                "the order by hand no longer holds for {} that the search has moved",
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
        assert_eq!(hand_on(&earlier, &mut found), []);
        assert_eq!(found, [sheet(&[("a", 9.0, none), ("a", 1.0, &edits(2))])]);
    }

    #[test]
    fn edits_move_along_with_a_piece_or_are_named_as_lost() {
        let none = &HandEdits::default();
        let earlier = [sheet(&[("a", 1.0, &edits(1)), ("b", 2.0, &edits(2))])];
        let mut found = [sheet(&[("c", 2.0, none), ("a", 5.0, none)])];
        let said = worded(&hand_on(&earlier, &mut found)).join("\n");
        let moved = edits(1).with_turn(None);
        assert_eq!(found, [sheet(&[("c", 2.0, none), ("a", 5.0, &moved)])]);
        assert!(said.contains("a: the search has moved 1 piece"), "{said}");
        assert!(said.contains("a: the order by hand no longer"), "{said}");
        assert!(said.contains("b: the leads, tabs and skips by hand of 1 piece are lost"));
    }
}
