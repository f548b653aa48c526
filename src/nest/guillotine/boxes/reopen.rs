//! Finished patterns of boxes as cut trees again, so that fillers can join them.

use super::tree::Tree;
use super::{BoxPlace, Boxes};
use crate::geometry::{Point, Transform};
use crate::nest::budget::Clock;
use crate::nest::guillotine::fillers::Kinds;
use crate::nest::guillotine::mend::{Board, Effort, Reopen, TopUp};
use crate::nest::guillotine::order::Sides;
use crate::nest::guillotine::outline::Turn;
use crate::nest::guillotine::plan::{Pattern, Plan};

struct Trees<'a> {
    kit: Boxes,
    kinds: &'a Kinds,
}

pub fn top_up(plan: Plan, kinds: &Kinds, clock: &Clock) -> Plan {
    let (kit, order) = Boxes::of_items(&kinds.problem, &kinds.turns);
    TopUp::new(order, kinds, clock).run(plan, &Trees { kit, kinds })
}

impl Reopen<Tree> for Trees<'_> {
    fn kit(&self) -> &Boxes {
        &self.kit
    }

    fn board(&self, pattern: &Pattern<Transform>, room: Sides, effort: &mut Effort) -> Tree {
        let place = |(kind, motion): &(u32, Transform)| {
            Some((*kind, place_of(motion, &self.kinds.turns[*kind as usize])?))
        };
        let parts: Vec<_> = pattern.parts.iter().filter_map(place).collect();
        Tree::holding(&self.kit, room, &parts, effort)
    }

    fn pattern(&self, room: usize, tree: &Tree) -> Pattern<Transform> {
        let boxed = Pattern::new(room, tree.placed(), tree.extent());
        super::moved(boxed, &self.kinds.problem, &self.kinds.turns)
    }
}

/// The reverse of [`BoxPlace::motion`].
fn place_of(motion: &Transform, turns: &[Turn]) -> Option<BoxPlace> {
    let is_alike = |turn: &Turn| {
        let apart = (turn.motion.degrees() - motion.degrees() + 180.0).rem_euclid(360.0) - 180.0;
        turn.motion.mirrors() == motion.mirrors() && apart.abs() < 1e-9
    };
    let turn = turns.iter().position(is_alike)?;
    let shift = motion.point(Point::ZERO) - turns[turn].motion.point(Point::ZERO);
    Some(BoxPlace {
        turn,
        at: [shift.x, shift.y],
    })
}
