//! Splits a line of G-code into words and comments.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while};
use nom::character::complete::{char, one_of, satisfy, space0};
use nom::combinator::{consumed, rest, value};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::expression::{Parameters, number};
use crate::dry_run::track::unreadable;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    /// An upper-case letter, or `$`, and its number.
    Word(char, f64),
    /// The same, with no decimal point.
    Whole(char, f64),
    /// QtPlasmaC's way to take the feed from the selected material.
    MaterialFeed,
    Comment(&'a str),
    /// The `%` that opens or closes a program.
    Tape,
    /// A parameter's new value.
    Assignment,
}

impl Token<'_> {
    /// The letter and the number, if it has them.
    pub fn word(self) -> Option<(char, f64)> {
        match self {
            Self::Word(letter, value) | Self::Whole(letter, value) => Some((letter, value)),
            _ => None,
        }
    }
}

/// Replaces `tokens` by those of `line`, each with its text. Parameters change once all of the line is read.
pub fn split<'a>(
    line: &'a str,
    parameters: &mut Parameters,
    tokens: &mut Vec<(Token<'a>, &'a str)>,
) -> Result<(), String> {
    tokens.clear();
    // A line with a slash runs unless the operator has switched on block delete.
    let mut text = line.trim_start().trim_start_matches('/').trim_start();
    let mut assigned = Vec::new();
    while let Some(first) = text.chars().next() {
        let (left, found) = match token(text) {
            Ok(read) => read,
            Err(_) if first == '#' => {
                let (left, assignment) = parameters.assignment(&text[1..])?;
                assigned.push(assignment);
                (left, Token::Assignment)
            }
            Err(_)
                if (first.is_ascii_alphabetic() || first == '$') && text.contains(['#', '[']) =>
            {
                parameters
                    .value(&text[1..])
                    .map(|(left, value)| (left, Token::Word(first.to_ascii_uppercase(), value)))?
            }
            Err(_) => return Err(unreadable(text)),
        };
        tokens.push((found, &text[..text.len() - left.len()]));
        text = left.trim_start();
    }
    assigned
        .into_iter()
        .for_each(|(name, value)| parameters.set(name, value));
    Ok(())
}

fn token(input: &str) -> IResult<&str, Token<'_>> {
    alt((
        (
            satisfy(|c| c.is_ascii_alphabetic() || c == '$'),
            preceded(space0, consumed(number)),
        )
            .map(|(letter, (text, n))| {
                (if text.contains('.') {
                    Token::Word
                } else {
                    Token::Whole
                })(letter.to_ascii_uppercase(), n)
            }),
        delimited(char('('), take_while(|c| c != '(' && c != ')'), char(')')).map(Token::Comment),
        preceded(char(';'), rest).map(Token::Comment),
        value(
            Token::MaterialFeed,
            (
                one_of("Ff"),
                space0,
                tag_no_case("#<_hal[plasmac.cut-feed-rate]>"),
            ),
        ),
        value(Token::Tape, tag("%")),
    ))
    .parse(input)
}
