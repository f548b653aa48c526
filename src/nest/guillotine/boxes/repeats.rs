//! Many sheets: fills one at a time, and cuts each as often as the order allows.

use super::{Boxes, Pattern, mended, one_sheet, shelves};
use crate::model::Method;
use crate::nest::budget::Clock;
use crate::nest::guillotine::order::{Demand, SIZE_POWER};
use crate::nest::guillotine::plan::{keep_better, report};

/// Ruin and recreate takes on at most this many parts at once.
const MOST_TO_MEND: usize = 3000;
/// Of a larger order, it gets about this many once the others are placed.
const TAIL: usize = 500;
/// A repeated pattern must waste this share less than the mean sheet, to leave the other sheets some room.
const KEENNESS: f64 = 0.3;
/// A pattern can repeat only as often as leaves it parts for nearly a sheet to choose from.
const LEAST_CHOICE_IN_SHEETS: f64 = 0.9;
/// Where patterns may repeat: the shares of the time that is left for ruin and recreate, and then for seeking those.
const MENDING_SHARE: f64 = 0.5;
const SEEKING_SHARE: f64 = 0.4;
/// The share of the time for the patterns of a larger order, before its tail.
const LARGE_ORDER_SHARE: f64 = 0.6;

/// Patterns so far, and the order that is left.
#[derive(Clone)]
struct Run {
    patterns: Vec<Pattern>,
    rest: Demand,
    uses: Vec<usize>,
}

impl Run {
    fn new(order: &Demand) -> Self {
        let mut rest = order.clone();
        rest.kinds
            .iter_mut()
            .for_each(|kind| kind.worth = kind.area.powf(SIZE_POWER));
        Self {
            patterns: Vec::new(),
            rest,
            uses: vec![0; order.rooms.len()],
        }
    }

    /// The room for the next sheet, which must take the largest part that is left.
    fn room(&self, kit: &Boxes) -> Option<usize> {
        let wanted = (0..)
            .zip(&self.rest.kinds)
            .filter(|(_, kind)| kind.quantity > 0);
        let (largest, _) = wanted.max_by(|a, b| a.1.area.total_cmp(&b.1.area))?;
        self.rest.next_room(
            |room| self.uses[room],
            |room| kit.fits(largest, self.rest.rooms[room].size),
        )
    }

    /// The most times that a pattern could be cut, and still be chosen from parts that fill `sheets` sheets.
    fn most_repeats(&self, room: usize, sheets: f64) -> usize {
        let area = |times: usize| {
            self.rest
                .kinds
                .iter()
                .map(|kind| (kind.quantity / times) as f64 * kind.area)
                .sum::<f64>()
        };
        let mut low = 1;
        let mut high = self
            .rest
            .kinds
            .iter()
            .map(|kind| kind.quantity)
            .max()
            .unwrap_or(1);
        while low < high {
            let middle = (low + high).div_ceil(2);
            if area(middle) >= sheets * self.rest.rooms[room].area() {
                low = middle
            } else {
                high = middle - 1
            }
        }
        low
    }

    /// A pattern that can be cut `times` over. Its time is its share of what is left.
    fn pattern(
        &self,
        kit: &Boxes,
        (room, times): (usize, usize),
        method: Method,
        until: f64,
        clock: &Clock,
    ) -> Option<Pattern> {
        let sheets = self.rest.area() / self.rest.rooms[room].area();
        let to_come = (sheets / times as f64)
            .min(self.rest.kinds.len() as f64 * sheets.log2())
            .max(0.0)
            + 2.0;
        let divided = self
            .rest
            .with_quantities(self.rest.kinds.iter().map(|kind| kind.quantity / times));
        one_sheet::fill(
            &divided,
            kit,
            room,
            method,
            clock.share_until(1.0 / to_come, until),
            &clock.muted(),
        )
    }

    fn add(&mut self, mut pattern: Pattern) {
        let mut wanted: Vec<_> = self.rest.kinds.iter().map(|kind| kind.quantity).collect();
        pattern.repeat_within(&mut wanted, &self.rest, &mut self.uses);
        self.rest
            .kinds
            .iter_mut()
            .zip(wanted)
            .for_each(|(kind, quantity)| kind.quantity = quantity);
        self.patterns.push(pattern);
    }

    /// Adds patterns until at most `tail` parts are left.
    fn go_on(&mut self, kit: &Boxes, tail: usize, method: Method, until: f64, clock: &Clock) {
        const CHOICE_IN_SHEETS: f64 = 6.0;
        while let Some(room) = self
            .room(kit)
            .filter(|_| self.rest.count() > tail && !clock.is_past(until))
        {
            let Some(pattern) = self.pattern(
                kit,
                (room, self.most_repeats(room, CHOICE_IN_SHEETS)),
                method,
                until,
                clock,
            ) else {
                break;
            };
            self.add(pattern);
        }
    }

    /// With what is left, by ruin and recreate if there is time until `until`.
    fn finished(mut self, kit: &Boxes, until: f64, clock: &Clock) -> Vec<Pattern> {
        self.rest
            .kinds
            .iter_mut()
            .for_each(|kind| kind.worth = kind.area);
        self.rest
            .rooms
            .iter_mut()
            .zip(&self.uses)
            .for_each(|(room, uses)| room.quantity = room.quantity.saturating_sub(*uses));
        let mut tail = shelves(&self.rest, kit);
        if (1..=MOST_TO_MEND).contains(&self.rest.count()) && !clock.is_past(until) {
            let other = mended(&self.rest, kit, until, &clock.muted());
            if let Some(other) = other {
                keep_better(&mut tail, other, &self.rest);
            }
        }
        self.patterns.into_iter().chain(tail).collect()
    }
}

/// Value correction: after each pass, the parts of wasteful sheets are worth more, so that they are placed sooner.
pub fn correct_values(
    best: &mut Vec<Pattern>,
    order: &Demand,
    kit: &Boxes,
    until: f64,
    clock: &Clock,
) {
    const PASSES: usize = 12;
    let mut start = Run::new(order);
    let passes = if order.count() > MOST_TO_MEND {
        1
    } else {
        PASSES
    };
    for pass in (0..passes).take_while(|_| !clock.is_past(until)) {
        let mut run = start.clone();
        run.go_on(
            kit,
            0,
            Method::BlockCorner,
            clock.share_until(1.0 / (passes - pass) as f64, until),
            clock,
        );
        let patterns = run.finished(kit, 0.0, clock);
        for pattern in &patterns {
            let fill = pattern.fill(order).max(0.5);
            for (kind, count) in pattern.counts() {
                let own = &mut start.rest.kinds[kind as usize];
                own.worth += 0.5 * (count * pattern.repeat) as f64 / own.quantity as f64
                    * (own.area.powf(SIZE_POWER) / fill - own.worth);
            }
        }
        keep_better(best, patterns, order);
        report(best, order, clock);
        kit.show(best.iter().cloned(), clock);
    }
}

/// Ruin and recreate finds how few sheets will do. Patterns that repeat are then sought for the same stock.
pub fn mend_and_repeat(
    best: &mut Vec<Pattern>,
    order: &Demand,
    kit: &Boxes,
    until: f64,
    clock: &Clock,
) {
    let mut run = Run::new(order);
    if order.count() > MOST_TO_MEND {
        run.go_on(
            kit,
            TAIL,
            Method::Auto,
            clock.share_until(LARGE_ORDER_SHARE, until),
            clock,
        );
        keep_better(best, run.finished(kit, until, clock), order);
        return;
    }
    let may_repeat = run
        .room(kit)
        .is_some_and(|room| run.most_repeats(room, LEAST_CHOICE_IN_SHEETS) > 1);
    let mending = clock.share_until(if may_repeat { MENDING_SHARE } else { 1.0 }, until);
    if let Some(patterns) = mended(order, kit, mending, clock) {
        keep_better(best, patterns, order);
    }
    if may_repeat {
        seek_repeats(best, run, order, kit, until, clock);
    }
}

/// Looks for patterns that repeat and are fuller than the mean sheet of `best`, and nests what they leave.
fn seek_repeats(
    best: &mut Vec<Pattern>,
    mut run: Run,
    order: &Demand,
    kit: &Boxes,
    until: f64,
    clock: &Clock,
) {
    let stock: f64 = best
        .iter()
        .map(|pattern| order.rooms[pattern.room].area() * pattern.repeat as f64)
        .sum();
    let fill = order.area() / stock;
    let seeking = clock.share_until(SEEKING_SHARE, until);
    let mut steps = Vec::new();
    while let Some(room) = run.room(kit).filter(|_| !clock.is_past(seeking)) {
        let times = std::iter::successors(
            Some(run.most_repeats(room, LEAST_CHOICE_IN_SHEETS)),
            |times| Some(times * 3 / 4),
        );
        let tried = times
            .take_while(|&times| times > 1)
            .filter_map(|times| run.pattern(kit, (room, times), Method::Auto, seeking, clock));
        let Some(pattern) = tried
            .into_iter()
            .find(|pattern| pattern.fill(order) >= fill + KEENNESS * (1.0 - fill))
        else {
            break;
        };
        run.add(pattern);
        steps.push(run.clone());
    }
    // If what is left needs more stock than before, fewer of the patterns are kept.
    while let Some(run) = steps.pop().filter(|_| !clock.is_past(until)) {
        let patterns = run.finished(
            kit,
            clock.share_until(if steps.is_empty() { 1.0 } else { 0.55 }, until),
            clock,
        );
        if keep_better(best, patterns, order) {
            break;
        }
        steps.truncate(steps.len().div_ceil(2));
    }
    report(best, order, clock);
}
