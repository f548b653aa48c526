//! Which operation each move belongs to, by the comments of kerfline's own programs, and how long each takes.

use serde::Serialize;

use super::{DryRun, Stroke, Tool};

/// A program can name no more. The moves of any further ones count as the last one's.
pub(super) const MOST_OPERATIONS: usize = 250;

/// What the comment before a cut says of it, as in "mark/score of part 3: lid".
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Label {
    operation: String,
    pub is_surface: bool,
}

impl Label {
    /// `None` for any other comment.
    pub fn read(comment: &str) -> Option<Self> {
        let (first, rest) = comment.trim().split_once(' ')?;
        if !["of part ", "of an offcut", "through scrap"]
            .iter()
            .any(|words| {
                rest.get(..words.len())
                    .is_some_and(|own| own.eq_ignore_ascii_case(words))
            })
        {
            return None;
        }
        let first = first.to_lowercase();
        let (kind, named) = first
            .split_once('/')
            .map_or((&*first, None), |(kind, name)| (kind, Some(name)));
        let usual = match kind {
            "outline" | "hole" | "slit" | "cut" => "cut",
            "mark" | "fill" | "pocket" | "drill" | "spot" | "pierce" | "roughing" => kind,
            _ => return None,
        };
        Some(Self {
            operation: named.unwrap_or(usual).into(),
            is_surface: matches!(kind, "mark" | "fill"),
        })
    }
}

/// One operation of a program, with one bit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OperationTime {
    /// As the program's comments have it, or else `cut` or `mark`.
    pub name: String,
    /// The number of a router's bit, if that is known.
    pub tool: Option<u32>,
    /// With the rapids that lead to it.
    pub seconds: f64,
}

impl DryRun {
    fn name_of(&self, stroke: &Stroke) -> &str {
        let unlabelled = match stroke.tool {
            Tool::Torch => "cut",
            Tool::Marker | Tool::Scribe => "mark",
            Tool::Spotter => "spot",
        };
        stroke
            .label
            .map_or(unlabelled, |label| &self.labels[label].operation)
    }

    /// In the order of their first moves, and for each move which of them it belongs to. `durations` are the moves'.
    pub fn operations(&self, durations: &[f64]) -> (Vec<OperationTime>, Vec<usize>) {
        let mut operations: Vec<OperationTime> = Vec::new();
        let mut of_moves = Vec::with_capacity(self.moves.len());
        for (i, stroke) in self.strokes.iter().enumerate() {
            let name = self.name_of(stroke);
            let known = operations
                .iter()
                .position(|own| own.name == name && own.tool == stroke.bit);
            if known.is_none() && operations.len() < MOST_OPERATIONS {
                operations.push(OperationTime {
                    name: name.into(),
                    tool: stroke.bit,
                    seconds: 0.0,
                });
            }
            // The rapids at its end lead to the next.
            let end = self.strokes.get(i + 1).map_or(self.moves.len(), |next| {
                let own = &self.moves[stroke.first_move..next.first_move];
                next.first_move
                    - own
                        .iter()
                        .rev()
                        .take_while(|step| step.feed.is_none() && step.stroke.is_none())
                        .count()
            });
            of_moves.resize(end, known.unwrap_or(operations.len() - 1));
        }
        for ((step, seconds), &own) in self.moves.iter().zip(durations).zip(&of_moves) {
            operations[own].seconds += step.wait + seconds;
        }
        if let Some(&last) = of_moves.last() {
            operations[last].seconds += self.last_wait;
        }
        (operations, of_moves)
    }
}
