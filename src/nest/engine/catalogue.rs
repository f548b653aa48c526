//! The problem as the searches see it: each part grown by half the gap, simplified, and in every
//! orientation that is to be tried.

use std::ops::Range;

use super::coarsen::{Block, coarsen};
use super::detail::{Detail, field_seconds};
use super::obstacles::obstacles;
use super::poses::{self, FULL_TURN, Ticks};
use crate::error::{Error, Result};
use crate::geometry::{Contour, NoFitOperand, Point, Rect, Shape, Transform, Vec2};
use crate::model::{Method, Rotations};
use crate::nest::budget::Clock;
use crate::nest::problem::{Item, Problem, Stock, StockSheet};
use kurbo::Size;
use rustc_hash::{FxHashMap, FxHashSet};

/// The search's slack as a share of the problem's tolerance. Two sharp corners can overlap by four
/// slacks, and a search takes one more for contact.
const SLACK_SHARE: f64 = 1.0 / 8.0;
/// The share of the time that obstacles may add to the first layout, and the seconds that they always may.
const OBSTACLES_SHARE: f64 = 0.3;
const LEAST_OBSTACLE_SECONDS: f64 = 0.6;
/// A pose with more edges than this takes so much longer to find its way past an obstacle.
const PLAIN_EDGES: f64 = 6.0;

pub struct Catalogue<'a> {
    pub problem: &'a Problem,
    /// One for each item, and then one for each obstacle or size of box.
    pub kinds: Vec<PartKind>,
    pub poses: Vec<Pose>,
    /// The usable part of each stock sheet. A strip is one, long enough for anything.
    pub blanks: Vec<Blank>,
    /// Parts this deep in each other only touch.
    pub slack: f64,
    /// The greatest extent along x of any pose.
    pub longest: f64,
    /// The furthest that any outline reaches beyond its part's box.
    pub overhang: f64,
    /// Whether parts that are placed one by one are then tried at the angles that their contacts suggest.
    pub tunes_angles: bool,
    /// Whether some obstacles are seen only as boxes, so that there may be more room than the search finds.
    pub is_coarse: bool,
}

/// An item moved to the origin and, if it may turn freely, squared up.
pub struct PartKind {
    pub quantity: usize,
    /// The item's centre as drawn, and the angle that squares it up.
    pub centre: Vec2,
    pub squaring: f64,
    /// The true area, holes left out.
    pub area: f64,
    /// The square root of the hull's area: the part's size as one length.
    pub size: f64,
    /// Of the search's outline.
    pub hull: Contour,
    /// See [`poses::flats`].
    pub flats: Vec<f64>,
    /// Whether it has a hole or a pocket that could hold another part.
    pub is_hollow: bool,
    /// The true shape with half the gap around it.
    pub grown: Shape,
    /// The search's outline, and the same made ready for no-fit polygons.
    pub outline: Shape,
    pub operand: NoFitOperand,
    /// Whether the search sees less than there is: a simplified outline, or only some angles.
    pub is_approximate: bool,
    /// The smallest turn that leaves the search's outline as it is.
    pub period: Ticks,
    pub poses: Range<u32>,
    /// Those most worth trying: the quarter or eighth turns of a part that may turn freely, otherwise all.
    pub usual_poses: Vec<u32>,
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

/// A part in a pose, with its origin at a point of a blank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PosedPart {
    pub pose: u32,
    pub at: Point,
}

impl Pose {
    /// `shapes` are the true part and the search's outline.
    fn new(kind: u32, mirrored: bool, degrees: f64, period: Ticks, shapes: [&Shape; 2]) -> Self {
        let turn = |degrees: f64| Transform::new(mirrored, degrees, Vec2::ZERO);
        let ticks = poses::ticks(degrees) % period;
        let [bounds, reach] =
            shapes.map(|shape| shape.outer().transformed(&turn(degrees)).bounds());
        let frames =
            [0, FULL_TURN / 2].map(|more| turn(poses::degrees(ticks) + poses::degrees(more)));
        Self {
            kind,
            mirrored,
            degrees,
            ticks,
            frames,
            bounds,
            reach,
        }
    }
}

impl PosedPart {
    /// The box of the true part.
    pub fn bounds(&self, catalogue: &Catalogue) -> Rect {
        catalogue.pose(self.pose).bounds + self.at.to_vec2()
    }

    /// The box of the search's outline.
    pub fn reach(&self, catalogue: &Catalogue) -> Rect {
        catalogue.pose(self.pose).reach + self.at.to_vec2()
    }
}

/// The usable part of a stock sheet.
pub struct Blank {
    pub size: Size,
    pub quantity: usize,
    pub cost: f64,
    /// Of its material.
    pub area: f64,
    pub obstacles: Vec<PosedPart>,
    /// The kinds that fit its box, but not between its obstacles.
    pub refuses: Vec<u32>,
}

impl<'a> Catalogue<'a> {
    pub fn new(problem: &'a Problem, method: Method, clock: &Clock) -> Result<Self> {
        problem.check_sizes()?;
        let slack = SLACK_SHARE * problem.tolerance();
        let mut this = Self {
            problem,
            kinds: Vec::new(),
            poses: Vec::new(),
            blanks: blanks(problem),
            slack,
            longest: 0.0,
            overhang: 0.0,
            tunes_angles: matches!(
                method,
                Method::BottomLeft | Method::BestFit | Method::Jostle
            ),
            is_coarse: false,
        };
        let detail = Detail::affordable(problem, clock);
        let smallest = problem
            .items
            .iter()
            .map(|item| item.shape.outer().area())
            .fold(f64::INFINITY, f64::min);
        let mut turns = FxHashMap::<_, Vec<_>>::default();
        for at in problem.start.iter().flat_map(|sheet| &sheet.placements) {
            turns
                .entry(at.part.as_str())
                .or_default()
                .push((at.mirrored, at.rotation));
        }
        let added = problem.items.iter().map(|item| {
            let turns = turns.get(item.id.as_str()).map_or(&[][..], Vec::as_slice);
            this.add(item, turns, &detail, smallest, false)
                .map_err(|error| error.within(&item.source))
        });
        Error::unless_none(added.filter_map(Result::err))?;
        this.add_obstacles(&detail, smallest, clock)?;
        this.longest = this
            .poses
            .iter()
            .map(|pose| pose.reach.width())
            .fold(0.0, f64::max);
        let overhang = |pose: &Pose| {
            let out = pose.reach - pose.bounds;
            out.x0.max(out.x1).max(out.y0).max(out.y1)
        };
        this.overhang = this.poses.iter().map(overhang).fold(0.0, f64::max);
        Ok(this)
    }

    fn add_obstacles(&mut self, detail: &Detail, smallest: f64, clock: &Clock) -> Result<()> {
        let problem = self.problem;
        let is_shaped = |sheet: &StockSheet| sheet.quantity != Some(0) && !sheet.form.is_plain();
        let shaped: Vec<_> = problem
            .sheets()
            .iter()
            .enumerate()
            .filter(|(_, sheet)| is_shaped(sheet))
            .collect();
        let work = |kind: &PartKind| {
            kind.usual_poses.len() as f64
                * (kind.operand.edge_count() as f64 / PLAIN_EDGES).max(1.0)
        };
        let poses = self.kinds.iter().map(work).sum::<f64>() * shaped.len() as f64;
        let seconds = (OBSTACLES_SHARE * clock.total()).max(LEAST_OBSTACLE_SECONDS) / poses;
        let margin = Vec2::new(problem.margin, problem.margin);
        let mut box_poses = FxHashMap::default();
        for (blank, sheet) in shaped {
            let seen = coarsen(obstacles(problem, sheet), seconds);
            self.is_coarse |= !seen.boxes.is_empty();
            for shape in seen.shapes {
                let at = shape.bounds().center() - margin;
                let pose = self.add_obstacle(shape, detail, smallest)?;
                self.blanks[blank].obstacles.push(PosedPart { pose, at });
            }
            for Block { bounds, size_class } in seen.boxes {
                let pose = match box_poses.get(&size_class) {
                    Some(&pose) => pose,
                    None => {
                        self.add_obstacle(Contour::rectangle(bounds).into(), detail, smallest)?
                    }
                };
                box_poses.insert(size_class, pose);
                self.blanks[blank].obstacles.push(PosedPart {
                    pose,
                    at: bounds.center() - margin,
                });
            }
        }
        Ok(())
    }

    /// Returns its one pose.
    fn add_obstacle(&mut self, shape: Shape, detail: &Detail, smallest: f64) -> Result<u32> {
        let pose = self.poses.len() as u32;
        let item = Item {
            rotations: Rotations::Only(vec![0.0]),
            ..Item::new(String::new(), 0, shape)
        };
        self.add(&item, &[], detail, smallest, true)?;
        Ok(pose)
    }

    /// Roughly how long one thread would take to build the fields of all pairs of parts in their usual poses.
    pub fn field_seconds(&self) -> f64 {
        let parts = &self.kinds[..self.problem.items.len()];
        let count = parts.len() as f64;
        let poses = parts
            .iter()
            .map(|kind| kind.usual_poses.len())
            .sum::<usize>() as f64;
        let edges = parts
            .iter()
            .map(|kind| kind.operand.edge_count())
            .sum::<usize>() as f64
            / count;
        poses * (count + 1.0) / 2.0 * field_seconds(edges * edges)
    }

    /// Near 0 where a few parts are wanted in numbers, and 1 where each is wanted once.
    pub fn variety(&self) -> f64 {
        let kinds = self.wanted().filter(|&(_, count)| count > 0).count();
        kinds as f64 / self.piece_count() as f64
    }

    /// Every kind in turn, with how many are wanted of it.
    pub fn wanted(&self) -> impl Iterator<Item = (u32, usize)> {
        (0..).zip(self.kinds.iter().map(|kind| kind.quantity))
    }

    pub fn piece_count(&self) -> usize {
        self.wanted().map(|(_, count)| count).sum()
    }

    pub fn has_obstacles(&self) -> bool {
        self.kinds.len() > self.problem.items.len()
    }

    /// Whether an empty sheet has room for a part.
    pub fn takes(&self, blank: usize, kind: u32) -> bool {
        let Blank { size, refuses, .. } = &self.blanks[blank];
        !refuses.contains(&kind)
            && self.kinds[kind as usize]
                .poses
                .clone()
                .any(|pose| self.inner_fit(pose, size.to_rect()).is_some())
    }

    /// Whether every part fills its box in its usual poses.
    pub fn is_all_rectangles(&self) -> bool {
        let fills = |kind: &PartKind| {
            kind.usual_poses
                .iter()
                .all(|&pose| kind.area >= 0.9999 * self.pose(pose).bounds.area())
        };
        !self.has_obstacles()
            && self
                .kinds
                .iter()
                .filter(|kind| kind.quantity > 0)
                .all(fills)
    }

    pub fn pose(&self, pose: u32) -> &Pose {
        &self.poses[pose as usize]
    }

    pub fn kind_of(&self, pose: u32) -> &PartKind {
        &self.kinds[self.pose(pose).kind as usize]
    }

    /// Where a pose's origin may lie if the part is to stay in `room`.
    #[inline]
    pub fn inner_fit(&self, pose: u32, room: Rect) -> Option<Rect> {
        let bounds = self.pose(pose).bounds;
        let fit = Rect::new(
            room.x0 - bounds.x0,
            room.y0 - bounds.y0,
            room.x1 - bounds.x1,
            room.y1 - bounds.y1,
        );
        let Point { x, y } = fit.center();
        (fit.width().min(fit.height()) >= -self.slack)
            .then(|| Rect::new(fit.x0.min(x), fit.y0.min(y), fit.x1.max(x), fit.y1.max(y)))
    }

    /// Kinds of one size keep their order.
    pub fn sort_largest_first(&self, kinds: &mut [u32]) {
        let size = |&kind: &u32| self.kinds[kind as usize].size;
        kinds.sort_by(|a, b| size(b).total_cmp(&size(a)));
    }

    /// Each kind as often as it is wanted, largest first.
    pub fn largest_first(&self) -> Vec<u32> {
        let mut order: Vec<_> = (0..self.kinds.len() as u32).collect();
        self.sort_largest_first(&mut order);
        order
            .into_iter()
            .flat_map(|kind| std::iter::repeat_n(kind, self.kinds[kind as usize].quantity))
            .collect()
    }

    fn fits(&self, bounds: Rect) -> bool {
        self.blanks
            .iter()
            .filter(|blank| blank.quantity > 0)
            .any(|blank| {
                (bounds.width() - blank.size.width).max(bounds.height() - blank.size.height)
                    <= self.slack
            })
    }

    /// It also gets a pose for each of the `turns` that the start has it in: whether it is mirrored, and its rotation.
    fn add(
        &mut self,
        item: &Item,
        turns: &[(bool, f64)],
        detail: &Detail,
        smallest: f64,
        is_obstacle: bool,
    ) -> Result<()> {
        let centre = item.shape.bounds().center().to_vec2();
        let centred = item.shape.transformed(&Transform::shift(-centre));
        let hull = centred
            .outer()
            .hull(1e-4 * centred.bounds().size().max_side());
        let squaring = if item.rotations == Rotations::Free {
            poses::squaring_angle(&hull)
        } else {
            0.0
        };
        let shape = centred.transformed(&Transform::new(false, squaring, Vec2::ZERO));
        let [outline, grown] = detail.outlines(
            item,
            &shape,
            if is_obstacle { 0.0 } else { self.problem.gap },
            smallest,
        )?;
        // A pose that the part's symmetry repeats is left out. Fields are shared only as far as the
        // outline, which simplifying can leave lopsided, has that symmetry too.
        let close = self.slack / 10.0;
        let solid = grown
            .holes()
            .is_empty()
            .then(|| Shape::from(shape.outer().clone()));
        let repeat = poses::period(solid.as_ref().unwrap_or(&shape), close);
        let period = if poses::period(&outline, close) == repeat {
            repeat
        } else {
            FULL_TURN
        };
        let flip = Transform::new(true, 0.0, Vec2::ZERO);
        let sides = if item.mirror && !poses::is_symmetric(&shape, &flip, close) {
            2
        } else {
            1
        };

        let first = self.poses.len();
        let kind = self.kinds.len() as u32;
        let pose = |mirrored: bool, degrees: f64| {
            Pose::new(kind, mirrored, degrees, period, [&shape, &outline])
        };
        let mut known = FxHashSet::default();
        for mirrored in [false, true].into_iter().take(sides) {
            let facing = shape
                .outer()
                .transformed(&Transform::new(mirrored, 0.0, Vec2::ZERO));
            for degrees in poses::angles(item, detail.steps, &facing, |bounds| self.fits(bounds)) {
                let pose = pose(mirrored, degrees);
                if (is_obstacle || self.fits(pose.bounds))
                    && known.insert((mirrored, pose.ticks % repeat))
                {
                    self.poses.push(pose);
                }
            }
        }
        let mut known: FxHashSet<_> = self.poses[first..]
            .iter()
            .map(|pose| (pose.mirrored, pose.ticks))
            .collect();
        for &(mirrored, rotation) in turns {
            let degrees = poses::less_squaring(rotation, mirrored, squaring);
            if known.insert((mirrored, poses::ticks(degrees) % period)) {
                self.poses.push(pose(mirrored, degrees));
            }
        }
        if self.poses.len() == first {
            return Err(self.problem.too_large(item));
        }
        let poses = first as u32..self.poses.len() as u32;
        let usual = if self.tunes_angles { 45.0 } else { 90.0 };
        let is_square = |&pose: &u32| {
            item.rotations == Rotations::Free && self.pose(pose).degrees % usual == 0.0
        };
        let has_square = poses.clone().any(|pose| is_square(&pose));
        let usual_poses = poses
            .clone()
            .filter(|pose| !has_square || is_square(pose))
            .collect();
        self.kinds.push(PartKind {
            quantity: item.quantity,
            centre,
            squaring,
            area: item.shape.area(),
            size: hull.area().sqrt() + self.problem.gap,
            hull: outline.outer().hull(0.01 * hull.area().sqrt()),
            operand: NoFitOperand::new(&outline, self.slack),
            is_approximate: outline.area() > grown.area() * (1.0 + 1e-9)
                || (item.rotations == Rotations::Free && period > 1),
            flats: poses::flats(outline.outer(), hull.area().sqrt()),
            is_hollow: !outline.holes().is_empty() || hull.area() - shape.outer().area() > smallest,
            outline,
            grown,
            period,
            poses,
            usual_poses,
        });
        Ok(())
    }
}

fn blanks(problem: &Problem) -> Vec<Blank> {
    let inside = |length: f64| length - 2.0 * problem.margin;
    let blank = |size: Size, quantity: usize, cost: f64, lacking: f64| Blank {
        size,
        quantity,
        cost,
        area: (size.area() - lacking).max(0.05 * size.area()),
        obstacles: Vec::new(),
        refuses: Vec::new(),
    };
    match &problem.stock {
        Stock::Strip { height } => {
            let longest = |item: &Item| {
                item.shape.bounds().size().to_vec2().hypot() * 2.0 + 2.0 * problem.gap
            };
            let width = problem
                .items
                .iter()
                .map(|item| longest(item) * item.quantity as f64)
                .sum();
            vec![blank(Size::new(width, inside(*height)), 1, 0.0, 0.0)]
        }
        Stock::Sheets(sheets) => {
            let own = |sheet: &StockSheet| {
                let fixed: f64 = sheet.form.fixed.iter().map(Shape::area).sum();
                let lacking =
                    sheet.bounds().area() - sheet.form.shape(sheet.bounds()).area() + fixed;
                blank(
                    Size::new(inside(sheet.width), inside(sheet.height)),
                    sheet.quantity.unwrap_or(usize::MAX),
                    sheet.cost,
                    lacking,
                )
            };
            sheets.iter().map(own).collect()
        }
    }
}
