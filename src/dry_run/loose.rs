//! The pieces that a program cuts free, by its moves alone, and the rapids that pass over them afterwards.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{DryRun, Fault, Tool};
use crate::diagnostic::{Text, text};
use crate::geometry::{BoxIndex, Contour, Point, Rect, union_of};

/// Points this near, in millimetres, are the same.
const SAME: f64 = 0.002;
/// More would not be read.
const MOST_CAUTIONS: usize = 1000;

impl DryRun {
    /// The runs of moves in which the torch comes back to where it has been, in order. None lies within another.
    pub fn loops(&self) -> Vec<Range<usize>> {
        let cell =
            |point: Point| [point.x, point.y].map(|value| (value / SAME + 0.37).floor() as i64);
        let mut loops: Vec<Range<usize>> = Vec::new();
        for (i, stroke) in self
            .strokes
            .iter()
            .enumerate()
            .filter(|(_, stroke)| stroke.tool == Tool::Torch)
        {
            // For each point: the move that leaves it, and the area that was swept until then.
            let mut visits = FxHashMap::default();
            let mut area = 0.0;
            for (index, step) in (stroke.first_move..)
                .zip(&self.moves[stroke.first_move..])
                .take_while(|(_, step)| step.stroke == Some(i))
            {
                visits.entry(cell(step.edge.start)).or_insert((index, area));
                area += (step.edge.start - stroke.at).cross(step.edge.end - stroke.at) / 2.0
                    + step.edge.area_beyond_chord();
                let closed = visits
                    .get(&cell(step.edge.end))
                    .filter(|(_, before)| f64::abs(area - before) > 0.01);
                let Some(&(start, _)) = closed else { continue };
                while loops.pop_if(|inner| inner.start > start).is_some() {}
                // Running on past the start is no further loop.
                loops.extend(
                    loops
                        .last()
                        .is_none_or(|last| last.end <= start)
                        .then_some(start..index + 1),
                );
            }
        }
        loops
    }

    /// A piece is a part, and no slug, if it is pierced from outside; or, with no lead-in, if no later one is around it.
    pub fn rapids_over_parts(&self, loops: &[Range<usize>]) -> Vec<Fault> {
        let contour = |moves: &Range<usize>| {
            Contour::from_edges(
                &self.moves[moves.clone()]
                    .iter()
                    .map(|step| step.edge)
                    .collect::<Vec<_>>(),
            )
        };
        let boxes: Vec<Rect> = loops
            .iter()
            .map(|moves| {
                union_of(
                    self.moves[moves.clone()]
                        .iter()
                        .map(|step| step.edge.bounds()),
                )
            })
            .collect();
        let index = BoxIndex::new(boxes.iter().copied());
        let mut known = FxHashMap::default();
        let as_part = |i: usize| {
            let own = contour(&loops[i]);
            let first = &self.moves[loops[i].start];
            let pierce = self.strokes[first.stroke?].at;
            let is_around = |other: usize| {
                other > i
                    && boxes[other].contains_rect(boxes[i])
                    && contour(&loops[other]).encloses(pierce)
            };
            let is_slug = if own.distance_to(pierce) > SAME {
                own.encloses(pierce)
            } else {
                index.near(pierce, 0.0).any(is_around)
            };
            (!is_slug).then_some(own)
        };
        let rapids = self
            .moves
            .iter()
            .enumerate()
            .filter(|(_, step)| step.stroke.is_none());
        let over = rapids.filter_map(|(at, step)| {
            let mut near = index.along(step.edge).filter(|&i| loops[i].end <= at);
            let part = near.find(|&i| {
                known
                    .entry(i)
                    .or_insert_with(|| as_part(i))
                    .as_ref()
                    .is_some_and(|part| part.is_passed_over(step.edge))
            })?;
            let middle = boxes[part].center();
            Some(Fault::new(
                step.line,
                text!(
                    "a rapid passes over the loose part at {}, which may have tipped up",
                    Text::point(middle)
                ),
                step.edge.nearest(middle),
            ))
        });
        over.take(MOST_CAUTIONS).collect()
    }
}
