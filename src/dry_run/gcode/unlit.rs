//! G-code with only its moves along X and Y left, so that the head stays at its height and nothing lights.

use super::block::Block;
use super::expression::Parameters;
use super::modes::TAKE_AXES;
use super::words::{Token, split};
use crate::model::Dialect;

/// Pauses, ends, and QtPlasmaC's choice of the material that gives the feed.
const KEPT_M: [u16; 6] = [0, 1, 2, 30, 66, 190];
/// In tenths: the plane, units and distance modes, which the lines that follow depend on.
const MODES: [u32; 9] = [170, 200, 210, 700, 710, 900, 901, 910, 911];

/// One for each line of `program`, and empty where nothing is left. Given the numbers of the first and the last line that
/// travel, nothing is left of those between, and from the first on no line moves or sets an origin.
pub fn lines(program: &str, dialect: &Dialect, travels: Option<(usize, usize)>) -> Vec<String> {
    let mut parameters = Parameters::default();
    let mut tokens = Vec::new();
    let (first, last) = travels.unwrap_or((usize::MAX, usize::MAX));
    let unlit = |(number, line): (usize, _)| {
        let is_between = first < number && number < last;
        if dialect.is_header(line) {
            return String::from(line);
        }
        if is_between && !str::contains(line, '#') {
            return String::new();
        }
        match split(line, &mut parameters, &mut tokens) {
            _ if is_between || dialect.is_skipped(line) => String::new(),
            Ok(()) => kept(&tokens, dialect, number >= first),
            Err(_) => line.into(),
        }
    };
    (1..).zip(program.lines()).map(unlit).collect()
}

fn kept(tokens: &[(Token, &str)], dialect: &Dialect, is_still: bool) -> String {
    let mut block = Block::default();
    tokens
        .iter()
        .filter_map(|(token, _)| token.word())
        .for_each(|(letter, value)| _ = block.add(letter, value));
    let codes = block.m.len();
    while [&dialect.on, &dialect.mark_on, &dialect.ignores]
        .iter()
        .any(|codes| block.take_code(codes))
    {}
    block.m.retain(|code| {
        KEPT_M.contains(code) || (*code == 5 && dialect.off.iter().any(|off| off.0 == [('M', 5.0)]))
    });

    let is_vertical = block.has_any("Z") && !block.has_any("XY");
    let is_idle = |&code: &u32| {
        matches!(code, 40 | 310 | 382..=385) || (is_vertical && TAKE_AXES.contains(&code))
    };
    let is_idle = block.g.iter().any(is_idle);
    let has_lost_code = block.m.len() < codes;
    let is_kept = |(letter, value): (char, f64)| match (letter, (value * 10.0).round() as u32) {
        ('G', code) if is_still => MODES.contains(&code) || matches!(code, 540..=593 | 921),
        ('G', code) if is_idle => MODES.contains(&code) || matches!(code, 0 | 10 | 540..=593),
        ('G', code) => block.g.contains(&code) && code != 430,
        ('M', _) => block.m.contains(&(value as u16)),
        ('Z' | 'K' | 'S' | 'H' | 'T', _) => false,
        ('N', _) => true,
        ('F', _) => !block.g.contains(&40) && !is_still && block.get(letter).is_some(),
        ('X' | 'Y' | 'I' | 'J' | 'R', _) => !is_idle && !is_still && block.get(letter).is_some(),
        _ => !is_idle && !is_still && !has_lost_code && block.get(letter).is_some(),
    };
    let left: Vec<_> = tokens
        .iter()
        .filter(|(token, _)| token.word().is_none_or(is_kept))
        .collect();
    if left
        .iter()
        .all(|(token, _)| token.word().is_some_and(|(letter, _)| letter == 'N'))
    {
        return String::new();
    }
    left.iter()
        .map(|(_, text)| *text)
        .collect::<Vec<_>>()
        .join(" ")
}
