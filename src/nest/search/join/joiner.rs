//! One thread's moves: of a piece to a free place, alone or with those that it is joined to.

use fastrand::Rng;

use super::seams::Seams;
use super::table::Table;
use super::tries::Try;
use crate::annealing::allowance;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::PosedPart;
use crate::nest::engine::field::Fields;

/// The share of the moves that take joined pieces along, and the most that move together.
const TOGETHER: f64 = 0.15;
const MOST_TOGETHER: usize = 30;

pub struct Joiner<'a> {
    pub fields: Fields<'a>,
    pub seams: &'a Seams,
    pub random: Rng,
    pub tables: Vec<Table>,
    pub temperature: f64,
    /// The shared length that this round has won.
    pub gain: f64,
    /// What the move at hand has done so far.
    steps: Vec<Step>,
}

/// Each with its table.
#[derive(Clone, Copy)]
enum Step {
    Lifted(usize, PosedPart),
    Laid(usize, PosedPart),
}

impl<'a> Joiner<'a> {
    pub fn new(fields: Fields<'a>, seams: &'a Seams, random: Rng) -> Self {
        Self {
            fields,
            seams,
            random,
            tables: Vec::new(),
            temperature: 0.0,
            gain: 0.0,
            steps: Vec::new(),
        }
    }

    pub fn work(&mut self, meter: &mut Meter) {
        const MOVES_BETWEEN_LOOKS: usize = 16;
        while !meter.runs_out(1000 + self.fields.settle_up()) {
            for _ in 0..MOVES_BETWEEN_LOOKS {
                self.step();
            }
        }
    }

    fn step(&mut self) {
        let from = self.random.usize(..self.tables.len());
        let Some(piece) = self.tables[from].any_piece(&mut self.random) else {
            return;
        };
        let before = self.gain;
        let least = before - allowance(self.temperature, self.random.f64());
        let moved = if self.random.f64() < TOGETHER {
            self.move_together(from, piece)
        } else {
            self.move_alone(from, piece)
        };
        if moved.is_none() || self.gain < least {
            self.take_back();
            self.gain = before;
        }
        self.steps.clear();
    }

    fn move_alone(&mut self, from: usize, piece: PosedPart) -> Option<()> {
        self.lift(from, piece)?;
        let poses = &self.fields.catalogue.kind_of(piece.pose).usual_poses;
        let pose = *self.random.choice(poses)?;
        let tried = self.propose(from, piece, pose)?;
        self.lay_freed(&tried, &[tried.piece])
    }

    fn move_together(&mut self, from: usize, first: PosedPart) -> Option<()> {
        self.lift(from, first)?;
        let mut group = vec![first];
        let mut visited = 0;
        while let Some(&member) = group.get(visited) {
            visited += 1;
            let joined = self.joined_to(from, member);
            if group.len() + joined.len() > MOST_TOGETHER {
                return None;
            }
            for other in joined {
                self.lift(from, other)?;
                group.push(other);
            }
        }
        let tried = self.propose(from, first, first.pose)?;
        for member in &mut group {
            member.at += tried.piece.at - first.at;
        }
        self.lay_freed(&tried, &group)
    }

    /// Lays `group`, which lies at `tried`, where pushes free it.
    fn lay_freed(&mut self, tried: &Try, group: &[PosedPart]) -> Option<()> {
        let shift = self.way_free(tried.table, group, tried.along)?;
        for member in group {
            let at = member.at + shift;
            self.lay(tried.table, PosedPart { at, ..*member });
        }
        Some(())
    }

    /// `None` for an obstacle.
    fn lift(&mut self, table: usize, piece: PosedPart) -> Option<()> {
        self.tables[table].lift(piece).then(|| {
            self.gain -= self.shared(table, piece);
            self.steps.push(Step::Lifted(table, piece));
        })
    }

    fn lay(&mut self, table: usize, piece: PosedPart) {
        self.gain += self.shared(table, piece);
        self.tables[table].lay(piece, self.fields.catalogue);
        self.steps.push(Step::Laid(table, piece));
    }

    fn take_back(&mut self) {
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Lifted(table, piece) => self.tables[table].lay(piece, self.fields.catalogue),
                Step::Laid(table, piece) => _ = self.tables[table].lift(piece),
            }
        }
    }

    fn touching(&mut self, table: usize, piece: PosedPart) -> impl Iterator<Item = PosedPart> {
        let catalogue = self.fields.catalogue;
        self.fields.work += 200 + self.tables[table].scan_work();
        self.tables[table].meeting(piece.reach(catalogue).inset(4.0 * catalogue.slack))
    }

    /// Those that share an edge with it, and those that lie within its box, as in its holes.
    fn joined_to(&mut self, table: usize, piece: PosedPart) -> Vec<PosedPart> {
        let seams = self.seams;
        let catalogue = self.fields.catalogue;
        let is_joined = |other: &PosedPart| {
            piece
                .bounds(catalogue)
                .contains_rect(other.bounds(catalogue))
                || seams.shared(piece, *other) > 0.0
        };
        self.touching(table, piece).filter(is_joined).collect()
    }

    fn shared(&mut self, table: usize, piece: PosedPart) -> f64 {
        let seams = self.seams;
        if seams.of(piece.pose).is_empty() {
            return 0.0;
        }
        self.touching(table, piece)
            .map(|other| seams.shared(piece, other))
            .sum()
    }
}
