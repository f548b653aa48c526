//! Makes the cuts of a stored cut tree one by one, and checks each against the true parts. It shares nothing with the
//! code that found them.

use crate::diagnostic::{Text, text};
use crate::geometry::{Contour, Convex, Edge, HalfPlane, Point, Rect, Shape, Vec2, norm};
use crate::model::{
    Breakdown, CutAngles, Fate, Guillotine, Placement, Portion, Sheet, StraightCut,
};
use crate::nest::Problem;

/// A piece is worth keeping if it is at least this share of the sheet's shorter side wide.
const LEAST_OFFCUT_WIDTH: f64 = 0.07;
/// It must also have this share of the sheet's area.
const LEAST_OFFCUT_AREA: f64 = 0.03;

/// What lies on a piece, and how it came about.
#[derive(Default)]
struct Load {
    parts: Vec<usize>,
    stage: Stage,
}

/// The last run of parallel cuts that led to a piece.
#[derive(Clone, Copy, Default)]
struct Stage {
    /// From 1, or 0 if there has been none.
    number: usize,
    way: Option<Vec2>,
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
        let shape = |at: &Placement| Some(items.get(at)?.shape.transformed(&at.transform()));
        let shapes: Option<Vec<_>> = sheet.placements.iter().map(shape).collect();
        let shapes = shapes.ok_or("a part is not one of the job")?;
        let mut replay = Replay::new(sheet, &shapes, limits, problem.kerf, tolerance);
        for (i, cut) in sheet.cuts.iter().enumerate() {
            replay
                .cut(i, cut)
                .map_err(|fault| text!("cut {} {}", i + 1, fault))?;
        }
        replay.finish()
    };
    (1..)
        .zip(sheets)
        .map(|(number, sheet)| one(sheet).map_err(|fault| text!("sheet {}: {}", number, fault)))
        .collect()
}

impl<'a> Replay<'a> {
    /// `shapes` are the sheet's parts where they lie.
    fn new(
        sheet: &'a Sheet,
        shapes: &[Shape],
        limits: Guillotine,
        kerf: f64,
        tolerance: f64,
    ) -> Self {
        // A first stage whose direction is laid down has begun, whether or not it parts anything.
        let way = limits
            .first_division()
            .map(|axis| Vec2::from([(0.0, 1.0), (1.0, 0.0)][axis]));
        let number = usize::from(way.is_some());
        let whole = Load {
            parts: (0..shapes.len()).collect(),
            stage: Stage { number, way },
        };
        let mut breakdown = Breakdown::default();
        breakdown.pieces.push(Portion {
            outline: Convex::rectangle(sheet.bounds()),
            fate: Fate::Waste,
        });
        breakdown
            .unfinished
            .extend(shapes.iter().map(|shape| shape.edges().copied().collect()));
        Self {
            sheet,
            limits,
            kerf,
            tolerance,
            outers: shapes.iter().map(|shape| shape.outer().clone()).collect(),
            loads: vec![whole],
            breakdown,
        }
    }

    fn cut(&mut self, index: usize, cut: &StraightCut) -> Result<(), Text> {
        let is_whole = |piece: &&Portion| piece.fate == Fate::Waste && !piece.outline.is_empty();
        let piece = self.breakdown.pieces.get(cut.piece).filter(is_whole);
        let outline = &piece.ok_or("is of a piece that does not exist")?.outline;
        let along = self.way_across(outline, cut)?;
        let sides = cut.sides(self.kerf);
        let Load { parts, mut stage } = std::mem::take(&mut self.loads[cut.piece]);
        let shares = self.shared_out(parts, &sides)?;
        let turns = stage.way.is_none_or(|way| way.cross(along).abs() > 1e-9);
        if turns && shares.iter().all(|share| !share.is_empty()) {
            stage.number += 1;
            stage.way = Some(along);
        }
        if self.limits.stages.is_some_and(|most| stage.number > most) {
            return Err(text!(
                "is of stage {}, which the machine does not have",
                stage.number
            ));
        }
        let halves = sides.map(|side| Portion {
            outline: outline.clipped(side, self.tolerance / 32.0),
            fate: Fate::Waste,
        });
        self.breakdown.pieces[cut.piece].fate = Fate::Divided(index);
        self.breakdown.pieces.extend(halves);
        self.loads.extend(shares.map(|parts| Load { parts, stage }));
        Ok(())
    }

    /// The way that a cut runs, if the machine can make it and it goes from edge to edge of `outline`.
    fn way_across(&self, outline: &Convex, cut: &StraightCut) -> Result<Vec2, Text> {
        let Edge { start, end, .. } = cut.edge();
        let tolerance = self.tolerance;
        let along = (end - start) / norm(end - start);
        if !along.is_finite() {
            return Err("has no length".into());
        }
        if self.limits.cuts == CutAngles::Square && along.x.abs().min(along.y.abs()) > 1e-9 {
            return Err("is not parallel to a side of the sheet".into());
        }
        let (first, last) =
            outline.span_between(cut.sides(self.kerf)[0], self.kerf, tolerance / 32.0);
        // Where a cut meets an edge at a flat angle, a hair across it is a long way along it.
        let is_out = |wanted: f64, at: Point| {
            let miss = wanted - along.dot(at.to_vec2());
            let halfway = at + along * (miss / 2.0);
            !miss.is_finite()
                || (miss.abs() > tolerance && outline.contour().distance_to(halfway) > tolerance)
        };
        if is_out(first, start) || is_out(last, end) {
            return Err("does not run from edge to edge of its piece".into());
        }
        Ok(along)
    }

    /// The parts on either side of a cut. The error names one that lies wholly on neither.
    fn shared_out(
        &self,
        parts: Vec<usize>,
        sides: &[HalfPlane; 2],
    ) -> Result<[Vec<usize>; 2], Text> {
        let mut shares = [Vec::new(), Vec::new()];
        for part in parts {
            let outer = &self.outers[part];
            let holds = |side: &HalfPlane| outer.reach(side.normal) <= side.offset + self.tolerance;
            let Some(side) = sides.iter().position(holds) else {
                let name = &self.sheet.placements[part].part;
                return Err(text!(
                    "goes into {} at {}",
                    name,
                    Text::point(outer.bounds().center())
                ));
            };
            shares[side].push(part);
        }
        Ok(shares)
    }

    /// Says what becomes of each piece. The error names two parts that are still on one.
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
