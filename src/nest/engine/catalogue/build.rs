//! Makes the catalogue of a problem.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Blank, Catalogue, PartKind, Pose, PosedPart};
use crate::error::{Error, Result};
use crate::geometry::{Contour, NoFitOperand, Rect, Shape, Transform, Vec2};
use crate::model::{Method, Placement, Rotations};
use crate::nest::budget::Clock;
use crate::nest::engine::coarsen::{Block, coarsen};
use crate::nest::engine::detail::Detail;
use crate::nest::engine::obstacles::obstacles;
use crate::nest::engine::poses::{self, FULL_TURN, Ticks};
use crate::nest::problem::{Item, Problem, StockSheet};

/// The search's slack as a share of the problem's tolerance. Two sharp corners can overlap by four
/// slacks, and a search takes one more for contact.
const SLACK_SHARE: f64 = 1.0 / 8.0;
/// The share of the time that obstacles may add to the first layout, and the seconds that they always may.
const OBSTACLES_SHARE: f64 = 0.3;
const LEAST_OBSTACLE_SECONDS: f64 = 0.6;
/// A pose with more edges than this takes so much longer to find its way past an obstacle.
const PLAIN_EDGES: f64 = 6.0;

struct Builder<'a> {
    catalogue: Catalogue<'a>,
    detail: Detail,
    /// The area of the smallest part's outline. A smaller hole holds nothing.
    smallest: f64,
}

/// An item about its own centre and, if it may turn freely, squared up.
struct Figure {
    centre: Vec2,
    squaring: f64,
    hull_area: f64,
    /// The true shape.
    shape: Shape,
    /// These are as in [`PartKind`].
    grown: Shape,
    outline: Shape,
    period: Ticks,
    /// The smallest turn that leaves the true shape as it is.
    true_period: Ticks,
    /// Whether it may be flipped, and then looks different.
    has_two_faces: bool,
}

impl<'a> Catalogue<'a> {
    /// In as much detail as the clock's time allows. Refused if a part fits no sheet.
    pub fn new(problem: &'a Problem, method: Method, clock: &Clock) -> Result<Self> {
        problem.check_sizes()?;
        let areas = problem.items.iter().map(|item| item.shape.outer().area());
        let mut builder = Builder {
            catalogue: Self {
                problem,
                kinds: Vec::new(),
                poses: Vec::new(),
                blanks: Blank::all_of(problem),
                slack: SLACK_SHARE * problem.tolerance(),
                longest: 0.0,
                overhang: 0.0,
                tunes_angles: matches!(
                    method,
                    Method::BottomLeft | Method::BestFit | Method::Jostle
                ),
                is_coarse: false,
            },
            detail: Detail::affordable(problem, clock),
            smallest: areas.fold(f64::INFINITY, f64::min),
        };
        builder.add_parts()?;
        builder.add_obstacles(clock)?;
        Ok(builder.finish())
    }
}

impl<'a> Builder<'a> {
    fn add_parts(&mut self) -> Result<()> {
        let problem = self.catalogue.problem;
        let mut placed = FxHashMap::<_, Vec<_>>::default();
        for at in problem.start.iter().flat_map(|sheet| &sheet.placements) {
            placed.entry(at.part.as_str()).or_default().push(at);
        }
        let add = |item: &Item| {
            let placed = placed.get(item.id.as_str()).map_or(&[][..], Vec::as_slice);
            self.add(item, placed, false)
                .map_err(|error| error.within(&item.source))
        };
        Error::unless_none(problem.items.iter().map(add).filter_map(Result::err))
    }

    fn add_obstacles(&mut self, clock: &Clock) -> Result<()> {
        let problem = self.catalogue.problem;
        let is_shaped =
            |(_, sheet): &(usize, &StockSheet)| sheet.quantity != Some(0) && !sheet.form.is_plain();
        let shaped: Vec<_> = problem
            .sheets()
            .iter()
            .enumerate()
            .filter(is_shaped)
            .collect();
        let work = |kind: &PartKind| {
            kind.usual_poses.len() as f64
                * (kind.operand.edge_count() as f64 / PLAIN_EDGES).max(1.0)
        };
        let poses = self.catalogue.kinds.iter().map(work).sum::<f64>() * shaped.len() as f64;
        let seconds = (OBSTACLES_SHARE * clock.total()).max(LEAST_OBSTACLE_SECONDS) / poses;
        let margin = Vec2::new(problem.margin, problem.margin);
        let mut box_poses = FxHashMap::default();
        for (blank, sheet) in shaped {
            let seen = coarsen(obstacles(problem, sheet), seconds);
            self.catalogue.is_coarse |= !seen.boxes.is_empty();
            let mut obstacles = Vec::new();
            for shape in seen.shapes {
                let at = shape.bounds().center() - margin;
                let pose = self.add_obstacle(shape)?;
                obstacles.push(PosedPart { pose, at });
            }
            for Block { bounds, size_class } in seen.boxes {
                let at = bounds.center() - margin;
                let pose = match box_poses.get(&size_class) {
                    Some(&pose) => pose,
                    None => self.add_obstacle(Contour::rectangle(bounds).into())?,
                };
                box_poses.insert(size_class, pose);
                obstacles.push(PosedPart { pose, at });
            }
            self.catalogue.blanks[blank].obstacles = obstacles;
        }
        Ok(())
    }

    /// Returns its one pose.
    fn add_obstacle(&mut self, shape: Shape) -> Result<u32> {
        let pose = self.catalogue.poses.len() as u32;
        let item = Item {
            rotations: Rotations::Only(vec![0.0]),
            ..Item::new(String::new(), 0, shape)
        };
        self.add(&item, &[], true)?;
        Ok(pose)
    }

    /// It also gets a pose for each way in which the start has it `placed`.
    fn add(&mut self, item: &Item, placed: &[&Placement], is_obstacle: bool) -> Result<()> {
        let problem = self.catalogue.problem;
        let figure = self.figure(item, if is_obstacle { 0.0 } else { problem.gap })?;
        let first = self.catalogue.poses.len() as u32;
        let mut own = self.allowed_poses(item, &figure, is_obstacle);
        self.add_placed_poses(&mut own, &figure, placed);
        if own.is_empty() {
            return Err(problem.too_large(item));
        }
        self.catalogue.poses.append(&mut own);
        let poses = first..self.catalogue.poses.len() as u32;

        let Figure {
            shape,
            grown,
            outline,
            hull_area,
            period,
            ..
        } = figure;
        let is_simplified = outline.area() > grown.area() * (1.0 + 1e-9);
        let lacks_angles = item.rotations == Rotations::Free && period > 1;
        let has_pocket = hull_area - shape.outer().area() > self.smallest;
        let kind = PartKind {
            quantity: item.quantity,
            centre: figure.centre,
            squaring: figure.squaring,
            area: item.shape.area(),
            size: hull_area.sqrt() + problem.gap,
            hull: outline.outer().hull(0.01 * hull_area.sqrt()),
            operand: NoFitOperand::new(&outline, self.catalogue.slack),
            is_approximate: is_simplified || lacks_angles,
            flats: poses::flats(outline.outer(), hull_area.sqrt()),
            is_hollow: has_pocket || !outline.holes().is_empty(),
            usual_poses: self.usual_poses(item, poses.clone()),
            outline,
            grown,
            period,
            poses,
        };
        self.catalogue.kinds.push(kind);
        Ok(())
    }

    fn figure(&self, item: &Item, gap: f64) -> Result<Figure> {
        let centre = item.shape.bounds().center().to_vec2();
        let centred = item.shape.transformed(&Transform::shift(-centre));
        let hull = centred
            .outer()
            .hull(1e-4 * centred.bounds().size().max_side());
        let squaring = match item.rotations {
            Rotations::Free => poses::squaring_angle(&hull),
            Rotations::Only(_) => 0.0,
        };
        let shape = centred.transformed(&Transform::new(false, squaring, Vec2::ZERO));
        let [outline, grown] = self.detail.outlines(item, &shape, gap, self.smallest)?;

        // Holes that can hold nothing do not spoil a symmetry.
        let close = self.catalogue.slack / 10.0;
        let solid = grown
            .holes()
            .is_empty()
            .then(|| Shape::from(shape.outer().clone()));
        let true_period = poses::period(solid.as_ref().unwrap_or(&shape), close);
        // Fields are shared only as far as the outline, which simplifying can leave lopsided, has that symmetry too.
        let is_even = poses::period(&outline, close) == true_period;
        let flip = Transform::new(true, 0.0, Vec2::ZERO);
        Ok(Figure {
            centre,
            squaring,
            hull_area: hull.area(),
            period: if is_even { true_period } else { FULL_TURN },
            true_period,
            has_two_faces: item.mirror && !poses::is_symmetric(&shape, &flip, close),
            shape,
            grown,
            outline,
        })
    }

    /// For the kind that is added next.
    fn pose(&self, figure: &Figure, mirrored: bool, degrees: f64) -> Pose {
        let kind = self.catalogue.kinds.len() as u32;
        Pose::new(
            kind,
            mirrored,
            degrees,
            figure.period,
            [&figure.shape, &figure.outline],
        )
    }

    /// Those that fit some sheet, without any that the part's symmetry repeats.
    fn allowed_poses(&self, item: &Item, figure: &Figure, is_obstacle: bool) -> Vec<Pose> {
        let faces: &[bool] = if figure.has_two_faces {
            &[false, true]
        } else {
            &[false]
        };
        let mut allowed = Vec::new();
        let mut known = FxHashSet::default();
        for &mirrored in faces {
            let face = Transform::new(mirrored, 0.0, Vec2::ZERO);
            let facing = figure.shape.outer().transformed(&face);
            for degrees in
                poses::angles(item, self.detail.steps, &facing, |bounds| self.fits(bounds))
            {
                let pose = self.pose(figure, mirrored, degrees);
                let fits = is_obstacle || self.fits(pose.bounds);
                if fits && known.insert((mirrored, pose.ticks % figure.true_period)) {
                    allowed.push(pose);
                }
            }
        }
        allowed
    }

    fn add_placed_poses(&self, own: &mut Vec<Pose>, figure: &Figure, placed: &[&Placement]) {
        let mut known: FxHashSet<_> = own.iter().map(|pose| (pose.mirrored, pose.ticks)).collect();
        for at in placed {
            let degrees = poses::less_squaring(at.rotation, at.mirrored, figure.squaring);
            if known.insert((at.mirrored, poses::ticks(degrees) % figure.period)) {
                own.push(self.pose(figure, at.mirrored, degrees));
            }
        }
    }

    fn usual_poses(&self, item: &Item, poses: Range<u32>) -> Vec<u32> {
        let step = if self.catalogue.tunes_angles {
            45.0
        } else {
            90.0
        };
        let is_square = |&pose: &u32| self.catalogue.pose(pose).degrees % step == 0.0;
        let square: Vec<_> = poses.clone().filter(is_square).collect();
        if item.rotations == Rotations::Free && !square.is_empty() {
            square
        } else {
            poses.collect()
        }
    }

    /// Whether a box fits some sheet that is in stock.
    fn fits(&self, bounds: Rect) -> bool {
        let takes = |blank: &Blank| {
            let excess = bounds.size() - blank.size;
            blank.quantity > 0 && excess.max_side() <= self.catalogue.slack
        };
        self.catalogue.blanks.iter().any(takes)
    }

    fn finish(self) -> Catalogue<'a> {
        let overhang = |pose: &Pose| {
            let out = pose.reach - pose.bounds;
            out.x0.max(out.x1).max(out.y0).max(out.y1)
        };
        let poses = &self.catalogue.poses;
        let longest = poses
            .iter()
            .map(|pose| pose.reach.width())
            .fold(0.0, f64::max);
        let overhang = poses.iter().map(overhang).fold(0.0, f64::max);
        Catalogue {
            longest,
            overhang,
            ..self.catalogue
        }
    }
}
