//! Moves the parts of the last sheet to the cheapest room on which shelves hold them all.
//!
//! Ruin and recreate tries only the next cheaper room, and gets no further if that is of the wrong shape.

use super::{Boxes, Pattern, shelves};
use crate::nest::guillotine::order::Demand;
use crate::nest::guillotine::plan::{keep_better, uses};

pub fn take_cheaper_room(best: &mut Vec<Pattern>, order: &Demand, kit: &Boxes) {
    let Some(moved) = last_on_cheaper_room(best, order, kit) else {
        return;
    };
    let mut patterns = best.clone();
    if let Some(last) = patterns.last_mut() {
        last.repeat -= 1;
    }
    patterns.retain(|pattern| pattern.repeat > 0);
    patterns.push(moved);
    keep_better(best, patterns, order);
}

fn last_on_cheaper_room(patterns: &[Pattern], order: &Demand, kit: &Boxes) -> Option<Pattern> {
    let last = patterns.last()?;
    let mut quantities = vec![0; order.kinds.len()];
    for (kind, count) in last.counts() {
        quantities[kind as usize] = count;
    }
    let mut alone = order.with_quantities(quantities.into_iter());
    let area = alone.area();
    let is_likely = |&room: &usize| {
        let own = &order.rooms[room];
        own.cost < order.rooms[last.room].cost
            && own.area() >= area
            && uses(patterns, room) < own.quantity
    };
    let mut rooms: Vec<_> = (0..order.rooms.len()).filter(is_likely).collect();
    rooms.sort_by(|&a, &b| order.rooms[a].cost.total_cmp(&order.rooms[b].cost));
    rooms.into_iter().find_map(|room| {
        alone.rooms = vec![order.rooms[room]];
        let first = shelves(&alone, kit).into_iter().next()?;
        (first.parts.len() == last.parts.len()).then_some(Pattern { room, ..first })
    })
}
