//! LinuxCNC's O words: subroutines, loops and conditions. They decide which line runs next.

use rustc_hash::FxHashMap;

use super::expression::{Parameters, after};

/// Subroutines may call each other so deep.
const DEEPEST_CALL: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Sub,
    EndSub,
    Return,
    Call,
    If,
    ElseIf,
    Else,
    EndIf,
    Do,
    While,
    EndWhile,
    Repeat,
    EndRepeat,
    Break,
    Continue,
}

/// Of two that start alike, the longer comes first.
const KEYWORDS: [(&str, Keyword); 15] = [
    ("sub", Keyword::Sub),
    ("endsub", Keyword::EndSub),
    ("return", Keyword::Return),
    ("call", Keyword::Call),
    ("if", Keyword::If),
    ("elseif", Keyword::ElseIf),
    ("else", Keyword::Else),
    ("endif", Keyword::EndIf),
    ("do", Keyword::Do),
    ("while", Keyword::While),
    ("endwhile", Keyword::EndWhile),
    ("repeat", Keyword::Repeat),
    ("endrepeat", Keyword::EndRepeat),
    ("break", Keyword::Break),
    ("continue", Keyword::Continue),
];

/// A line with an O word.
struct Control<'p> {
    label: String,
    keyword: Keyword,
    /// What follows the keyword.
    rest: &'p str,
    /// The line that closes it or is its next branch; or, for one that closes or leaves a loop, the one that opens that.
    partner: Option<usize>,
}

/// Lines are counted from 0 here.
pub struct Flow<'p> {
    controls: FxHashMap<usize, Control<'p>>,
    subroutines: FxHashMap<String, usize>,
    /// The lines of the calls that have not returned.
    calls: Vec<usize>,
    /// How often each `repeat` has still to run, by the depth of calls and its line.
    rounds: FxHashMap<(usize, usize), f64>,
}

pub enum Jump {
    To(usize),
    /// The call of a subroutine that is not in the program.
    Outside(String),
}

fn control(line: &str) -> Option<Control<'_>> {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit() || " \tNn/".contains(c));
    let rest = rest.strip_prefix(['O', 'o'])?.trim_start();
    let end = match rest.strip_prefix('<') {
        Some(name) => name.find('>')? + 2,
        None => rest.find(|c: char| !c.is_ascii_digit())?,
    };
    let (label, rest) = rest.split_at(end);
    let (rest, keyword) = KEYWORDS
        .iter()
        .find_map(|(word, keyword)| after(rest, word).zip(Some(*keyword)))?;
    Some(Control {
        label: label
            .trim_start_matches('0')
            .to_lowercase()
            .replace(' ', ""),
        keyword,
        rest,
        partner: None,
    })
}

impl<'p> Flow<'p> {
    pub fn new(lines: &[&'p str]) -> Self {
        use Keyword::{
            Break, Call, Continue, Do, Else, ElseIf, EndIf, EndRepeat, EndSub, EndWhile, If,
            Repeat, Return, Sub, While,
        };
        let mut controls: FxHashMap<usize, Control> = FxHashMap::default();
        let mut subroutines = FxHashMap::default();
        // For each label, the line that has opened it.
        let mut open: FxHashMap<String, usize> = FxHashMap::default();
        for (line, mut own) in lines
            .iter()
            .enumerate()
            .filter_map(|(i, line)| Some((i, control(line)?)))
        {
            let opener = open.get(&own.label).copied();
            let closes = match (opener.map(|opener| controls[&opener].keyword), own.keyword) {
                (Some(Sub), EndSub)
                | (Some(Do), While)
                | (Some(While), EndWhile)
                | (Some(Repeat), EndRepeat) => true,
                (Some(If | ElseIf), ElseIf | Else) | (Some(If | ElseIf | Else), EndIf) => true,
                (Some(Do | While | Repeat), Break | Continue) => {
                    own.partner = opener;
                    false
                }
                _ => false,
            };
            if closes {
                open.remove(&own.label);
                opener
                    .and_then(|opener| controls.get_mut(&opener))
                    .into_iter()
                    .for_each(|opener| opener.partner = Some(line));
            }
            match own.keyword {
                Call | Return | Break | Continue => {}
                EndSub | EndIf | EndWhile | EndRepeat => own.partner = opener.filter(|_| closes),
                While if closes => own.partner = opener,
                Sub | If | ElseIf | Else | Do | While | Repeat => {
                    _ = open.insert(own.label.clone(), line)
                }
            }
            if own.keyword == Sub {
                subroutines.insert(own.label.clone(), line);
            }
            controls.insert(line, own);
        }
        Self {
            controls,
            subroutines,
            calls: Vec::new(),
            rounds: FxHashMap::default(),
        }
    }

    pub fn has(&self, line: usize) -> bool {
        self.controls.contains_key(&line)
    }

    /// Runs a line that it [`has`](Self::has).
    pub fn run(&mut self, line: usize, parameters: &mut Parameters) -> Result<Jump, String> {
        let own = &self.controls[&line];
        let value = |parameters: &Parameters| parameters.value(own.rest).map(|(_, value)| value);
        let round = |opener: usize| (self.calls.len(), opener);
        let next = match own.keyword {
            Keyword::Call => return self.call(line, parameters),
            Keyword::EndSub | Keyword::Return => {
                let caller = self.calls.pop().ok_or("it returns from no subroutine")?;
                let returned = value(parameters);
                parameters.leave();
                returned
                    .into_iter()
                    .for_each(|value| parameters.set("<_value>".into(), value));
                caller + 1
            }
            Keyword::Sub => self.partner(line)? + 1,
            Keyword::Do | Keyword::EndIf => self.partner(line).map(|_| line + 1)?,
            Keyword::If => self.branch(line, parameters)? + 1,
            // The branch before it has run.
            Keyword::ElseIf | Keyword::Else => self.end_of_branches(line)? + 1,
            Keyword::While => {
                let partner = self.partner(line)?;
                let goes_on = value(parameters)? != 0.0;
                1 + if goes_on {
                    partner.min(line)
                } else {
                    partner.max(line)
                }
            }
            Keyword::EndWhile => self.partner(line)?,
            Keyword::Repeat => {
                let end = self.partner(line)?;
                let count = value(parameters)?.round();
                self.rounds.insert(round(line), count);
                1 + if count > 0.0 { line } else { end }
            }
            Keyword::EndRepeat => {
                let opener = self.partner(line)?;
                let left = self.rounds.entry(round(opener)).or_default();
                *left -= 1.0;
                1 + if *left > 0.0 { opener } else { line }
            }
            Keyword::Break => self.partner(self.partner(line)?)? + 1,
            Keyword::Continue => self.partner(self.partner(line)?)?,
        };
        Ok(Jump::To(next))
    }

    fn partner(&self, line: usize) -> Result<usize, String> {
        let own = &self.controls[&line];
        own.partner
            .ok_or_else(|| format!("o{:.40} lacks the line that opens or closes it", own.label))
    }

    fn call(&mut self, line: usize, parameters: &mut Parameters) -> Result<Jump, String> {
        let own = &self.controls[&line];
        let Some(&start) = self.subroutines.get(&own.label) else {
            return Ok(Jump::Outside(format!("o{:.40}", own.label)));
        };
        if self.calls.len() == DEEPEST_CALL {
            return Err(format!(
                "calls lie more than {DEEPEST_CALL} deep, which is not simulated"
            ));
        }
        let mut arguments = Vec::new();
        let mut rest = own.rest;
        while rest.trim_start().starts_with('[') {
            let (left, argument) = parameters.value(rest)?;
            arguments.push(argument);
            rest = left;
        }
        parameters.enter(arguments);
        self.calls.push(line);
        Ok(Jump::To(start + 1))
    }

    /// The line of the first branch that holds, or else the `endif`.
    fn branch(&self, mut line: usize, parameters: &Parameters) -> Result<usize, String> {
        loop {
            let own = &self.controls[&line];
            if matches!(own.keyword, Keyword::Else | Keyword::EndIf) {
                return Ok(line);
            }
            let next = self.partner(line)?;
            if parameters.value(own.rest)?.1 != 0.0 {
                return Ok(line);
            }
            line = next;
        }
    }

    fn end_of_branches(&self, mut line: usize) -> Result<usize, String> {
        while self.controls[&line].keyword != Keyword::EndIf {
            line = self.partner(line)?;
        }
        Ok(line)
    }
}
