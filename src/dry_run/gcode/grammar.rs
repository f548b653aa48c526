//! Which words may share a line. A controller stops at a line that breaks these rules, or runs something else than
//! was meant: `X1O0` is a slip for `X100`, and I and J under G1 are an arc that has lost its G2.

use super::block::Block;
use super::words::Token;
use crate::dry_run::track::Outcome;
use crate::model::Dialect;

/// G codes, in tenths, of which a line may have only one. G80 is left out, as LinuxCNC lets it stand beside a motion.
const MODAL_GROUPS: [&[u32]; 9] = [
    &[0, 10, 20, 30, 310, 382, 383, 384, 385],
    &[170, 180, 190],
    &[200, 210],
    &[700, 710],
    &[400, 410, 420],
    &[540, 550, 560, 570, 580, 590, 591, 592, 593],
    &[610, 611, 640],
    &[900, 910],
    &[901, 911],
];

/// Letters that mean nothing by themselves, each with the G codes, in tenths, that use it.
const PARAMETERS: [(char, &[u32]); 9] = [
    ('I', &[20, 30]),
    ('J', &[20, 30]),
    ('K', &[20, 30]),
    ('R', &[20, 30, 100]),
    ('P', &[20, 30, 40, 100, 300, 640]),
    ('Q', &[100, 640]),
    ('L', &[100]),
    ('D', &[400, 410, 411, 420, 421, 960]),
    ('H', &[430, 432, 490]),
];

/// A line's number and a program's number come first.
pub fn check_order(tokens: &[(Token, &str)]) -> Outcome {
    let mut letters = tokens
        .iter()
        .filter_map(|(token, _)| token.word())
        .map(|(letter, _)| letter)
        .peekable();
    letters.next_if_eq(&'N');
    let is_heading = letters.next_if_eq(&'O').is_some();
    match letters.find(|letter| is_heading || ['N', 'O'].contains(letter)) {
        Some('N') => Err("an N word stands in the middle of the line".into()),
        Some(_) => Err("an O word shares its line with others: is it a slip for a nought?".into()),
        None => Ok(()),
    }
}

pub fn check_groups(block: &Block, dialect: &Dialect) -> Outcome {
    for group in MODAL_GROUPS {
        let mut given = block
            .g
            .iter()
            .filter(|code| group.contains(code))
            .map(|&code| f64::from(code) / 10.0);
        if let Some((first, second)) = given.next().zip(given.next()) {
            return Err(format!(
                "G{first} and G{second} exclude each other, and stand on one line"
            )
            .into());
        }
    }
    if block.m.len() > 1 && block.has_code(&dialect.on) && block.has_code(&dialect.off) {
        return Err("the line switches the torch both on and off".into());
    }
    Ok(())
}

/// `motion` is the mode that holds for the line, in tenths.
pub fn check_parameters(block: &Block, motion: Option<u32>, dialect: &Dialect) -> Outcome {
    // Cycles and splines take many letters, and check their own.
    if matches!(motion, Some(50..=52 | 330 | 331 | 730..)) {
        return Ok(());
    }
    let is_dwell = |letter: char| block.g.contains(&40) && dialect.dwell.contains_key(&letter);
    for (letter, users) in PARAMETERS
        .into_iter()
        .filter(|&(letter, _)| block.get(letter).is_some())
    {
        let is_centre = "IJK".contains(letter);
        let is_used = block
            .g
            .iter()
            .chain(&motion)
            .any(|code| users.contains(code))
            || is_dwell(letter);
        let is_for_an_m_code = !is_centre && !block.m.is_empty();
        // Other controllers than LinuxCNC have lines of one such word, such as Burny's P1 and FireControl's H1.
        let is_a_command =
            "HP".contains(letter) && block.word_count() == 1 && *dialect != Dialect::default();
        if !is_used && !is_for_an_m_code && !is_a_command {
            let hint = if is_centre || letter == 'R' {
                ": has an arc lost its G2 or G3?"
            } else {
                ""
            };
            return Err(format!("no code on the line uses its {letter} word{hint}").into());
        }
    }
    Ok(())
}
