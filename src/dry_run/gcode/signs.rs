//! The words of a program that tell what kind of machine it is for.

use super::cycles::CYCLES;
use super::expression::Parameters;
use super::words::{Token, split};

#[derive(Default)]
pub struct Signs {
    m_codes: rustc_hash::FxHashSet<u16>,
    /// The highest S.
    pub most_power: f64,
    /// Whether an S word stands on a move, or is nought.
    pub varies_power: bool,
    pub drills: bool,
    pub is_for_qtplasmac: bool,
    pub speaks_of_a_laser: bool,
    pub speaks_of_a_spindle: bool,
}

impl Signs {
    pub fn of(program: &str) -> Self {
        let mut signs = Self::default();
        let mut tokens = Vec::new();
        for line in program.lines() {
            // What can be read of a line with parameters is enough.
            _ = split(line, &mut Parameters::default(), &mut tokens);
            let is_move = tokens
                .iter()
                .any(|(token, _)| matches!(token.word(), Some(('X' | 'Y', _))));
            for &(token, _) in &tokens {
                signs.note(token, is_move);
            }
        }
        signs
    }

    fn note(&mut self, token: Token, is_move: bool) {
        match (token, token.word()) {
            (_, Some(('M', code))) => _ = self.m_codes.insert(code as u16),
            (_, Some(('G', code))) => {
                self.drills |= CYCLES.contains(&((10.0 * code).round() as u32))
            }
            (_, Some(('S', power))) => {
                self.most_power = self.most_power.max(power);
                self.varies_power |= is_move || power == 0.0;
            }
            (Token::MaterialFeed, _) | (_, Some(('$', _))) => self.is_for_qtplasmac = true,
            (Token::Comment(text), _) => {
                let text = text.to_lowercase();
                self.is_for_qtplasmac |= text.starts_with("o=0");
                self.speaks_of_a_spindle |= text.contains("spindle");
                self.speaks_of_a_laser |= ["laser", "lightburn"]
                    .iter()
                    .any(|word| text.contains(word));
            }
            _ => {}
        }
    }

    pub fn has_m(&self, code: u16) -> bool {
        self.m_codes.contains(&code)
    }
}
