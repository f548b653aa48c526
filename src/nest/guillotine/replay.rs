//! Makes the cuts of a stored cut tree one by one, and checks each against the true parts. It shares nothing with the
//! code that found them.

use crate::diagnostic::{Text, text};
use crate::geometry::{Contour, Convex, Edge, Rect, Vec2, norm};
use crate::model::{Breakdown, CutAngles, Fate, Guillotine, Portion, Sheet, StraightCut};
use crate::nest::Problem;

/// A piece is worth keeping if it is at least this share of the sheet's shorter side wide.
const LEAST_OFFCUT_WIDTH: f64 = 0.07;
/// It must also have this share of the sheet's area.
const LEAST_OFFCUT_AREA: f64 = 0.03;

/// What lies on a piece, and how it came about.
#[derive(Default)]
struct Load {
    parts: Vec<usize>,
    /// The stages so far, and the way that the last of them ran.
    stage: (usize, Option<Vec2>),
}

struct Replay<'a> {
    sheet: &'a Sheet,
    limits: Guillotine,
    kerf: f64,
    tolerance: f64,
    outers: Vec<Contour>,
    loads: Vec<Load>,
    breakdown: Breakdown,
}

/// One for each sheet, or none unless the problem asks for cuts from edge to edge. The error describes the first fault.
pub fn replay(problem: &Problem, sheets: &[Sheet]) -> Result<Vec<Breakdown>, Text> {
    let items = problem.index();
    let Some(limits) = problem.guillotine else {
        return Ok(Vec::new());
    };
    let tolerance = 2.0 * problem.tolerance();
    let one = |sheet: &Sheet| {
        let shapes = sheet.placements.iter().map(|at| {
            Ok(items
                .get(at)
                .ok_or("a part is not one of the job")?
                .shape
                .transformed(&at.transform()))
        });
        let shapes = shapes.collect::<Result<Vec<_>, Text>>()?;
        let first = limits
            .first_division()
            .map(|axis| Vec2::from([(0.0, 1.0), (1.0, 0.0)][axis]));
        let mut replay = Replay {
            outers: shapes.iter().map(|shape| shape.outer().clone()).collect(),
            loads: vec![Load {
                parts: (0..shapes.len()).collect(),
                stage: (usize::from(first.is_some()), first),
            }],
            breakdown: Breakdown::default(),
            kerf: problem.kerf,
            sheet,
            limits,
            tolerance,
        };
        replay.breakdown.pieces.push(Portion {
            outline: Convex::rectangle(sheet.bounds()),
            fate: Fate::Waste,
        });
        for (i, cut) in sheet.cuts.iter().enumerate() {
            replay
                .cut(i, cut)
                .map_err(|fault| text!("cut {} {}", i + 1, fault))?;
        }
        replay.breakdown.unfinished = shapes
            .iter()
            .map(|shape| shape.edges().copied().collect())
            .collect();
        replay.finish()
    };
    (1..)
        .zip(sheets)
        .map(|(number, sheet)| one(sheet).map_err(|fault| text!("sheet {}: {}", number, fault)))
        .collect()
}

impl Replay<'_> {
    fn cut(&mut self, index: usize, cut: &StraightCut) -> Result<(), Text> {
        let is_whole =
            |piece: &&mut Portion| piece.fate == Fate::Waste && !piece.outline.is_empty();
        let piece = self
            .breakdown
            .pieces
            .get_mut(cut.piece)
            .filter(is_whole)
            .ok_or("is of a piece that does not exist")?;
        let Edge { start, end, .. } = cut.edge();
        let tolerance = self.tolerance;
        let along = (end - start) / norm(end - start);
        if !along.is_finite() {
            return Err("has no length".into());
        } else if self.limits.cuts == CutAngles::Square && along.x.abs().min(along.y.abs()) > 1e-9 {
            return Err("is not parallel to a side of the sheet".into());
        }
        let sides = cut.sides(self.kerf);
        let (first, last) = piece
            .outline
            .span_between(sides[0], self.kerf, tolerance / 32.0);
        // Where a cut meets an edge at a flat angle, a hair across it is a long way along it.
        let is_out = |wanted: f64, at: kurbo::Point| {
            let miss = wanted - along.dot(at.to_vec2());
            let halfway = at + along * (miss / 2.0);
            !miss.is_finite()
                || (miss.abs() > tolerance
                    && piece.outline.contour().distance_to(halfway) > tolerance)
        };
        if is_out(first, start) || is_out(last, end) {
            return Err("does not run from edge to edge of its piece".into());
        }
        let Load { parts, stage } = std::mem::take(&mut self.loads[cut.piece]);
        let mut shares = [Vec::new(), Vec::new()];
        for part in parts {
            let outer = &self.outers[part];
            let side = sides
                .iter()
                .position(|side| outer.reach(side.normal) <= side.offset + tolerance);
            let name = || {
                text!(
                    "goes into {} at {}",
                    &self.sheet.placements[part].part,
                    Text::point(outer.bounds().center())
                )
            };
            shares[side.ok_or_else(name)?].push(part);
        }
        let turns = stage.1.is_none_or(|way| way.cross(along).abs() > 1e-9);
        let stage = if turns && shares.iter().all(|share| !share.is_empty()) {
            (stage.0 + 1, Some(along))
        } else {
            stage
        };
        if self.limits.stages.is_some_and(|most| stage.0 > most) {
            return Err(text!(
                "is of stage {}, which the machine does not have",
                stage.0
            ));
        }
        piece.fate = Fate::Divided(index);
        let outlines = sides.map(|side| piece.outline.clipped(side, tolerance / 32.0));
        self.breakdown
            .pieces
            .extend(outlines.map(|outline| Portion {
                outline,
                fate: Fate::Waste,
            }));
        self.loads.extend(shares.map(|parts| Load { parts, stage }));
        Ok(())
    }

    fn finish(mut self) -> Result<Breakdown, Text> {
        let sheet: Rect = self.sheet.bounds();
        for (piece, load) in self.breakdown.pieces.iter_mut().zip(&self.loads) {
            match load.parts[..] {
                [] if piece.fate == Fate::Waste => {
                    let is_wide =
                        piece.outline.width() >= LEAST_OFFCUT_WIDTH * sheet.size().min_side();
                    if is_wide && piece.outline.area() >= LEAST_OFFCUT_AREA * sheet.area() {
                        piece.fate = Fate::Offcut;
                    }
                }
                [] => {}
                [part] => {
                    // Drawings have edges that are straight or square only to their last decimal.
                    let near = 10.0 * self.tolerance;
                    let is_made = |edge: &Edge| {
                        piece.outline.sides().any(|side| {
                            [edge.start, edge.midpoint(), edge.end]
                                .iter()
                                .all(|&point| side.excess(point) > -near)
                        })
                    };
                    self.breakdown.unfinished[part].retain(|edge| !is_made(edge));
                    piece.fate = Fate::Part(part);
                }
                [a, b, ..] => {
                    let [a, b] = [a, b].map(|part| &self.sheet.placements[part].part);
                    return Err(text!("no cut separates {} from {}", a, b));
                }
            }
        }
        Ok(self.breakdown)
    }
}
