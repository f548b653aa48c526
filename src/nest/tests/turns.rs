//! Going on from a nest whose parts have turns. Each sheet holds four squares.

use super::*;
use crate::model::{Placement, Sheet};

/// Each sheet is given by the parts on it, from left to right. Part 0 has the first turn.
fn squares(quantities: &[usize], start: &[&str]) -> Problem {
    let square = |&quantity: &usize| (rectangle(0.0, 0.0, 10.0, 10.0), quantity);
    let piece = |(place, part): (u32, char)| Placement::new(part, 10.0 * f64::from(place), 0.0);
    let sheet = |parts: &&str| Sheet {
        width: 40.0,
        height: 10.0,
        repeat: 1,
        placements: (0..).zip(parts.chars()).map(piece).collect(),
        ..Sheet::default()
    };
    Problem {
        start: start.iter().map(sheet).collect(),
        ..problem(quantities.iter().map(square).collect(), sheets(40.0, 10.0))
    }
}

fn gone_on(problem: &Problem, keeps_together: bool) -> Layout {
    let turns = Turns {
        of_items: (0..problem.items.len()).collect(),
        keeps_together,
    };
    let budget = Budget::effort(0.003).threads(1);
    nest_in_turns(problem, &turns, &budget, Method::Auto).unwrap()
}

fn parts_by_sheet(layout: &Layout) -> Vec<String> {
    let mut all = Vec::new();
    for sheet in &layout.sheets {
        let mut parts: Vec<_> = sheet.placements.iter().map(|at| &*at.part).collect();
        parts.sort_unstable();
        all.extend(vec![parts.concat(); sheet.repeat]);
    }
    all
}

#[test]
fn urgent_part_that_is_added_goes_on_the_first_sheet() {
    let layout = gone_on(&squares(&[3, 6], &["1111", "11"]), false);
    assert_eq!(parts_by_sheet(&layout), ["0001", "1111", "1"]);
}

#[test]
fn nest_that_is_in_order_stays_as_it_is() {
    let problem = squares(&[3, 5], &["0100", "1111"]);
    assert_eq!(gone_on(&problem, false).sheets, problem.start);
}

#[test]
fn pinned_piece_stays_and_its_sheet_waits_for_its_turn() {
    let mut problem = squares(&[4, 4], &["1101", "0010"]);
    problem.start[0].placements[1].pinned = true;
    let layout = gone_on(&problem, false);
    assert_eq!(parts_by_sheet(&layout), ["0000", "1111"]);
    assert!(
        layout.sheets[1]
            .placements
            .contains(&problem.start[0].placements[1])
    );
}

#[test]
fn earlier_nest_with_a_scattered_order_is_not_taken_for_one_that_is_together() {
    let problem = squares(&[3, 4, 5], &["0002", "1111", "2222"]);
    assert_eq!(
        parts_by_sheet(&gone_on(&problem, true)),
        ["0001", "1112", "2222"]
    );
}
