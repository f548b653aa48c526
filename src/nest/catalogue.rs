//! The problem as the searches see it: each part grown by half the gap, simplified, and in every
//! orientation that is to be tried.

use std::ops::Range;

use super::budget::Clock;
use super::poses::{self, FULL_TURN, Ticks};
use super::problem::{Item, Problem, Rotations, Stock};
use crate::error::{Error, Result};
use crate::geometry::{Contour, NoFitOperand, Rect, Shape, Transform, Vec2, offset_to_the_right, simplify_outwards};
use crate::words;
use kurbo::Size;

/// The search's slack as a share of the problem's tolerance. Two sharp corners can overlap by four
/// slacks, and a search takes one more for contact.
const SLACK_SHARE: f64 = 1.0 / 8.0;

pub struct Catalogue<'a> {
    pub problem: &'a Problem,
    /// One for each item.
    pub kinds: Vec<Kind>,
    pub poses: Vec<Pose>,
    /// The usable part of each stock sheet. A strip is one, long enough for anything.
    pub blanks: Vec<Blank>,
    /// Parts this deep in each other only touch.
    pub slack: f64,
}

/// An item moved to the origin and, if it may turn freely, squared up.
pub struct Kind {
    pub quantity: usize,
    /// The item's centre as drawn, and the angle that squares it up.
    pub centre: Vec2,
    pub squaring: f64,
    /// The true area, holes left out.
    pub area: f64,
    /// The square root of the hull's area: the part's size as one length.
    pub size: f64,
    pub operand: NoFitOperand,
    /// The smallest turn that leaves the search's outline as it is.
    pub period: Ticks,
    pub poses: Range<u32>,
}

/// A kind in one orientation.
#[derive(Clone, Debug)]
pub struct Pose {
    pub kind: u32,
    pub mirrored: bool,
    pub degrees: f64,
    /// The angle, less whole periods.
    pub ticks: Ticks,
    /// The turn by `ticks`, and by half a turn more.
    pub frames: [Transform; 2],
    /// The box of the true part, which must stay on the blank.
    pub bounds: Rect,
    /// The box of the search's outline.
    pub reach: Rect,
}

pub struct Blank {
    pub size: Size,
    pub quantity: usize,
    pub cost: f64,
}

impl<'a> Catalogue<'a> {
    pub fn new(problem: &'a Problem, clock: &Clock) -> Result<Self> {
        let slack = SLACK_SHARE * problem.tolerance();
        let mut this = Self { problem, kinds: Vec::new(), poses: Vec::new(), blanks: blanks(problem), slack };
        let detail = Detail::affordable(problem, clock);
        let smallest = problem.items.iter().map(|item| item.shape.outer().area()).fold(f64::INFINITY, f64::min);
        for item in &problem.items {
            this.add(item, &detail, smallest).map_err(|error| error.within(&item.source))?;
        }
        Ok(this)
    }

    pub fn pose(&self, pose: u32) -> &Pose {
        &self.poses[pose as usize]
    }

    pub fn kind_of(&self, pose: u32) -> &Kind {
        &self.kinds[self.pose(pose).kind as usize]
    }

    /// Where a pose's origin may lie if the part is to stay in `room`.
    #[inline]
    pub fn inner_fit(&self, pose: u32, room: Rect) -> Option<Rect> {
        let bounds = self.pose(pose).bounds;
        let fit = Rect::new(room.x0 - bounds.x0, room.y0 - bounds.y0, room.x1 - bounds.x1, room.y1 - bounds.y1);
        (fit.width().min(fit.height()) >= -self.slack).then(|| Rect {
            x1: fit.x1.max(fit.x0),
            y1: fit.y1.max(fit.y0),
            ..fit
        })
    }

    /// Each kind as often as it is wanted, largest first.
    pub fn largest_first(&self) -> Vec<u32> {
        let mut order: Vec<_> = (0..self.kinds.len() as u32).collect();
        order.sort_by(|&a, &b| self.kinds[b as usize].size.total_cmp(&self.kinds[a as usize].size));
        order.into_iter().flat_map(|kind| std::iter::repeat_n(kind, self.kinds[kind as usize].quantity)).collect()
    }

    fn fits(&self, bounds: Rect) -> bool {
        self.blanks
            .iter()
            .any(|blank| (bounds.width() - blank.size.width).max(bounds.height() - blank.size.height) <= self.slack)
    }

    fn add(&mut self, item: &Item, detail: &Detail, smallest: f64) -> Result<()> {
        let centre = item.shape.bounds().center().to_vec2();
        let centred = item.shape.transformed(&Transform::shift(-centre));
        let hull = centred.outer().hull(1e-4 * centred.bounds().size().max_side());
        let squaring = if item.rotations == Rotations::Free { poses::squaring_angle(&hull) } else { 0.0 };
        let shape = centred.transformed(&Transform::new(false, squaring, Vec2::ZERO));
        let outline = search_outline(&shape, self.problem.gap, smallest, detail)?;
        let period = poses::period(&outline, self.slack / 10.0);
        let flip = Transform::new(true, 0.0, Vec2::ZERO);
        let sides = if item.mirror && !poses::is_symmetric(&outline, &flip, self.slack / 10.0) { 2 } else { 1 };

        let first = self.poses.len();
        for mirrored in [false, true].into_iter().take(sides) {
            let facing = shape.outer().transformed(&Transform::new(mirrored, 0.0, Vec2::ZERO));
            for degrees in poses::angles(item, detail.steps, &facing, |bounds| self.fits(bounds)) {
                let turn = Transform::new(mirrored, degrees, Vec2::ZERO);
                let (bounds, ticks) = (shape.outer().transformed(&turn).bounds(), poses::ticks(degrees) % period);
                let is_new = !self.poses[first..].iter().any(|pose| (pose.mirrored, pose.ticks) == (mirrored, ticks));
                if is_new && self.fits(bounds) {
                    let frames = [0, FULL_TURN / 2]
                        .map(|more| Transform::new(mirrored, poses::degrees(ticks) + poses::degrees(more), Vec2::ZERO));
                    let reach = outline.outer().transformed(&turn).bounds();
                    self.poses.push(Pose {
                        kind: self.kinds.len() as u32,
                        mirrored,
                        degrees,
                        ticks,
                        frames,
                        bounds,
                        reach,
                    });
                }
            }
        }
        if self.poses.len() == first {
            return Err(self.too_large(item));
        }
        self.kinds.push(Kind {
            quantity: item.quantity,
            centre,
            squaring,
            area: item.shape.area(),
            size: hull.area().sqrt() + self.problem.gap,
            operand: NoFitOperand::new(&outline, self.slack),
            period,
            poses: first as u32..self.poses.len() as u32,
        });
        Ok(())
    }

    fn too_large(&self, item: &Item) -> Error {
        let margin = self.problem.margin;
        let stock = match &self.problem.stock {
            Stock::Strip { height } => format!("a strip {height} high"),
            Stock::Sheets(sheets) => {
                let sizes: Vec<_> =
                    sheets.iter().map(|sheet| words::size(Size::new(sheet.width, sheet.height))).collect();
                format!("a sheet of {}", sizes.join(" or "))
            }
        };
        let bounds = item.shape.bounds();
        let (size, at) = (words::size(bounds.size()), words::place(bounds.origin()));
        let inside =
            if margin > 0.0 { format!(", inside a margin of {}", words::number(margin)) } else { String::new() };
        let needed = words::size(bounds.inflate(margin + 0.005, margin + 0.005).size());
        let message = format!("the part at {at} measures {size} and does not fit {stock} at any allowed angle{inside}");
        Error::new(
            message,
            format!("use a sheet of at least {needed} or more --rotations; if the size is wrong, pass --units"),
        )
    }
}

fn blanks(problem: &Problem) -> Vec<Blank> {
    let inside = |length: f64| length - 2.0 * problem.margin;
    match &problem.stock {
        Stock::Strip { height } => {
            let longest = |item: &Item| item.shape.bounds().size().to_vec2().hypot() * 2.0 + 2.0 * problem.gap;
            let width = problem.items.iter().map(|item| longest(item) * item.quantity as f64).sum();
            vec![Blank { size: Size::new(width, inside(*height)), quantity: 1, cost: 0.0 }]
        }
        Stock::Sheets(sheets) => {
            let blank = |sheet: &super::StockSheet| Blank {
                size: Size::new(inside(sheet.width), inside(sheet.height)),
                quantity: sheet.quantity.unwrap_or(usize::MAX),
                cost: sheet.cost,
            };
            sheets.iter().map(blank).collect()
        }
    }
}

/// How finely the search can afford to see the parts.
struct Detail {
    most_edges: usize,
    /// Angles for a part that may turn freely.
    steps: u32,
}

impl Detail {
    fn affordable(_problem: &Problem, _clock: &Clock) -> Self {
        Self { most_edges: super::tune(0, 40.0) as usize, steps: super::tune(1, 8.0) as u32 }
    }
}

/// The shape grown by half the gap and simplified outwards, without the holes that are too small
/// for a part of area `smallest`.
fn search_outline(shape: &Shape, gap: f64, smallest: f64, detail: &Detail) -> Result<Shape> {
    let mut contours: Vec<Contour> = Vec::new();
    for contour in
        std::iter::once(shape.outer()).chain(shape.holes().iter().filter(|hole| hole.area() >= 0.999 * smallest))
    {
        let grown = offset_to_the_right(contour, gap / 2.0).ok_or_else(|| {
            Error::new(
                "the contour cannot be offset by half the gap",
                "look for lines that cross or double back, or change --gap a little",
            )
        })?;
        contours.extend(
            grown.iter().map(|grown| simplify_outwards(&grown.merged(1e-12 * grown.length()), detail.most_edges, 0.0)),
        );
    }
    let (mut outer, mut holes): (Vec<_>, Vec<_>) =
        contours.into_iter().partition(|contour| contour.signed_area() > 0.0);
    holes.retain(|hole| hole.area() >= 0.999 * smallest);
    Ok(Shape::new(outer.swap_remove(0), holes))
}
