//! The words of one line, and whether the controller takes them.

use smallvec::SmallVec;

use super::words::Token;
use crate::dry_run::track::Outcome;
use crate::model::{Code, Dialect};

#[derive(Default)]
pub struct Block {
    /// In tenths, so that G91.1 is 911.
    pub g: SmallVec<[u32; 4]>,
    pub m: Vec<u16>,
    /// By letter, with `$` last.
    values: [Option<f64>; 27],
}

impl Block {
    fn slot(letter: char) -> usize {
        if letter == '$' {
            26
        } else {
            letter as usize - 'A' as usize
        }
    }

    pub fn add(&mut self, letter: char, value: f64) -> Outcome {
        match letter {
            'G' | 'M' | 'F' | 'S' if value < 0.0 => {
                return Err(format!("{letter}{value} is negative").into());
            }
            'G' => self.g.push((value * 10.0).round() as u32),
            'M' => self.m.push(value as u16),
            _ if self.values[Self::slot(letter)].replace(value).is_some() => {
                return Err(format!("{letter} is given twice").into());
            }
            _ => {}
        }
        Ok(())
    }

    pub fn get(&self, letter: char) -> Option<f64> {
        self.values[Self::slot(letter)]
    }

    pub fn has_any(&self, letters: &str) -> bool {
        letters.chars().any(|letter| self.get(letter).is_some())
    }

    /// For a word that a code has used up.
    pub fn take(&mut self, letter: char) -> Option<f64> {
        self.values
            .get_mut((letter as usize).wrapping_sub('A' as usize))
            .filter(|_| letter.is_ascii_uppercase())?
            .take()
    }

    /// How many words it has, its line number aside.
    pub fn word_count(&self) -> usize {
        self.g.len() + self.m.len() + self.values.iter().flatten().count()
            - usize::from(self.get('N').is_some())
    }

    fn has_word(&self, &(letter, value): &(char, f64)) -> bool {
        match letter {
            'G' => self.g.contains(&((value * 10.0).round() as u32)),
            'M' => self.m.contains(&(value as u16)),
            _ => self.get(letter) == Some(value),
        }
    }

    /// The first of `codes` whose words are all here.
    fn find_code<'c>(&self, codes: &'c [Code]) -> Option<&'c Code> {
        codes
            .iter()
            .find(|Code(words)| words.iter().all(|word| self.has_word(word)))
    }

    pub fn has_code(&self, codes: &[Code]) -> bool {
        self.find_code(codes).is_some()
    }

    /// Takes away the first of `codes` whose words are all here.
    pub fn take_code(&mut self, codes: &[Code]) -> bool {
        let Some(Code(words)) = self.find_code(codes) else {
            return false;
        };
        for &(letter, value) in words {
            self.g
                .retain(|&mut own| letter != 'G' || own != (value * 10.0).round() as u32);
            self.m.retain(|&own| letter != 'M' || own != value as u16);
            self.take(letter);
        }
        true
    }
}

pub fn check_characters(text: &str, tokens: &[(Token, &str)], dialect: &Dialect) -> Outcome {
    let Dialect {
        longest_line,
        comments_count,
        immediate,
        ..
    } = dialect;
    if let Some(found) = text
        .chars()
        .find(|&c| !immediate.is_empty() && (immediate.contains(c) || !c.is_ascii()))
    {
        return Err(
            format!("the controller takes {found:?} as a command, even in a comment").into(),
        );
    }
    let printed = |text: &str| {
        text.bytes()
            .filter(|byte| !byte.is_ascii_whitespace())
            .count()
    };
    let in_comments = || {
        tokens
            .iter()
            .map(|(token, _)| {
                if let Token::Comment(comment) = token {
                    printed(comment) + 2
                } else {
                    0
                }
            })
            .sum()
    };
    if text.len() > *longest_line
        && (*comments_count || printed(text).saturating_sub(in_comments()) > *longest_line)
    {
        return Err(
            format!("the line is longer than the controller's {longest_line} characters").into(),
        );
    }
    Ok(())
}

pub fn check_accepted(token: Token, dialect: &Dialect) -> Outcome {
    if let Token::Whole(letter @ ('X' | 'Y' | 'Z' | 'I' | 'J' | 'R'), value) = token
        && dialect.needs_point
        && value != 0.0
    {
        return Err(format!(
            "{letter}{value} has no decimal point, so the controller takes it for microns"
        )
        .into());
    }
    let is_token = |name: &&String| match token {
        Token::Word(letter, value) | Token::Whole(letter, value) => name
            .strip_prefix(letter)
            .is_some_and(|code| code.is_empty() || code.parse() == Ok(value)),
        Token::Tape => *name == "%",
        _ => false,
    };
    dialect
        .rejects
        .iter()
        .find(is_token)
        .map_or(Ok(()), |name| {
            Err(format!("the controller rejects {name}").into())
        })
}
