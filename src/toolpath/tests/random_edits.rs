//! Random edits on random sheets. The moves alone are measured against the parts, with no look at the plan.

use fastrand::Rng;

use super::by_hand::router;
use super::*;
use crate::model::{HandEdits, HandTab};

/// A ring, a plate with two holes, a hook, and the disc that lies in the ring. Each fits a circle of radius 60.
fn shapes() -> Vec<Shape> {
    let circle = |x: f64, radius: f64| Contour::circle(Point::new(x, 0.0), radius);
    let oblong = Contour::rectangle(Rect::new(-50.0, -30.0, 50.0, 30.0));
    let window = Contour::rectangle(Rect::new(-38.0, -16.0, -4.0, 16.0));
    let hook = [
        (-40.0, -40.0),
        (40.0, -40.0),
        (40.0, 40.0),
        (15.0, 40.0),
        (15.0, -10.0),
        (-40.0, 5.0),
    ];
    vec![
        Shape::new(circle(0.0, 60.0), vec![circle(0.0, 42.0)]),
        Shape::new(oblong, vec![window, circle(25.0, 12.0)]),
        polygon(&hook).into(),
        circle(0.0, 25.0).into(),
    ]
}

fn random_job(random: &mut Rng, shapes: &[Shape]) -> Cutting {
    let mut job = match random.u8(..3) {
        0 => router(shapes),
        _ => cutting(shapes),
    };
    if job.settings.process == Process::Plasma && random.bool() {
        job.settings.process = Process::Laser;
        job.settings.kerf = 0.2;
    }
    job.gap = job.settings.kerf * [1.1, 2.5, 5.0][random.usize(..3)];
    job.technique.tabs = random.bool().then_some(2.0);
    job.technique.conventional = random.bool();
    job
}

/// Two rows of three. The first is a ring, and so is the second, whose discs come last.
fn random_sheet(random: &mut Rng, shapes: &[Shape], gap: f64) -> Sheet {
    let middle = |i: u8| [i % 3, i / 3].map(|own| 66.0 + f64::from(own) * (120.0 + gap));
    let parts = [0, 0, 1, 2, random.usize(..3), 1, 3, 3].into_iter();
    let places = [0, 1, 2, 3, 4, 5, 0, 1].map(middle);
    let mut sheet = sheet(parts.zip(places).map(|(part, [x, y])| (part, x, y)));
    let has_order = random.bool();
    for (number, at) in (1..).zip(&mut sheet.placements) {
        at.piece = Some(number);
        at.rotation = 360.0 * random.f64();
        at.mirrored = random.bool();
        at.by_hand = random_edits(random, &shapes[at.part.parse::<usize>().unwrap()]);
        at.by_hand.turn = has_order.then(|| random.usize(1..1000));
    }
    sheet
}

fn random_edits(random: &mut Rng, shape: &Shape) -> HandEdits {
    let mut edits = HandEdits::default();
    for contour in shape.contours() {
        let place = |random: &mut Rng| {
            let edge = contour.edges()[random.usize(..contour.edges().len())];
            // Corners are where the trouble is.
            let share = if random.u8(..5) == 0 {
                0.0
            } else {
                random.f64()
            };
            edge.point_at(share).into()
        };
        if random.u8(..8) == 0 {
            edits.skips.push(place(random));
        }
        if random.bool() {
            edits.starts.push(place(random));
        }
        for _ in 0..random.usize(..6).saturating_sub(2) {
            let width = random.bool().then(|| 1.0 + 6.0 * random.f64());
            let at = place(random);
            edits.tabs.push(HandTab { at, width });
        }
    }
    edits
}

/// What was made of one sheet.
struct Outcome<'a> {
    job: &'a Cutting,
    toolpath: Toolpath,
    warnings: Vec<String>,
    /// What goes right through the sheet.
    through: EdgeIndex,
}

/// How many edits were followed as they are, and how many were not, with a warning.
#[derive(Default)]
struct Tally {
    followed: usize,
    told: usize,
}

impl<'a> Outcome<'a> {
    fn new(job: &'a Cutting, sheet: &Sheet) -> Self {
        let toolpath = planned(job, sheet);
        let steps = toolpath.cuts.iter().flat_map(|cut| &cut.steps);
        let is_router = job.settings.process == Process::Router;
        let through = steps.filter(|step| step.is_lit && (!is_router || step.depth > 6.0));
        Self {
            job,
            through: EdgeIndex::new(through.map(|step| step.edge)),
            warnings: worded(&toolpath.warnings),
            toolpath,
        }
    }

    fn tells(&self, piece: usize, words: &str) -> bool {
        let name = format!(": piece {}: ", piece + 1);
        let mut all = self.warnings.iter();
        all.any(|own| own.contains(&name) && own.contains(words))
    }

    /// Whether a kerf comes up to a point of a part's edge.
    fn reaches(&self, point: Point) -> bool {
        let reach = self.job.settings.kerf / 2.0 + 1e-3;
        self.through.distance_to(point, reach) < reach
    }

    /// The cuts of a piece that run along one of its contours.
    fn cuts_of(&self, piece: usize, contour: &Contour) -> Vec<&Cut> {
        let is_own = |cut: &&Cut| {
            cut.placement == Some(piece) && contour.distance_to(entry(cut)) < self.job.settings.kerf
        };
        self.toolpath.cuts.iter().filter(is_own).collect()
    }

    fn check_contour(&self, piece: usize, at: &Placement, drawn: &Contour, tally: &mut Tally) {
        let kerf = self.job.settings.kerf;
        let contour = drawn.transformed(&at.transform());
        let own = |place: &(f64, f64)| {
            let place = Point::from(*place);
            (drawn.distance_to(place) < 1e-6).then(|| at.transform().point(place))
        };
        let cuts = self.cuts_of(piece, &contour);
        if at.by_hand.skips.iter().any(|place| own(place).is_some()) {
            assert!(cuts.is_empty() && self.tells(piece, "is skipped"));
            return;
        }
        let points = crate::geometry::Chain::spaced(contour.edges().iter().copied(), 100);
        let cut = points.iter().filter(|&&point| self.reaches(point)).count();
        // Tabs may take a third, and the bit misses a little in each corner.
        assert!(
            cut >= 60,
            "only {cut}% of a contour of piece {piece} is cut"
        );
        let mut count = |is_followed: bool, what: &str| {
            assert!(is_followed || self.tells(piece, what), "{what} of {piece}");
            tally.followed += usize::from(is_followed);
            tally.told += usize::from(!is_followed);
        };
        for start in at.by_hand.starts.iter().filter_map(own) {
            count(entry(cuts[0]).distance(start) < 1.01 + kerf, "the start");
        }
        for tab in at.by_hand.tabs.iter().filter_map(|tab| own(&tab.at)) {
            let near = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|shift| shifted(&contour, tab, shift));
            count(near.iter().any(|&own| !self.reaches(own)), "the tab");
        }
    }
}

fn entry(cut: &Cut) -> Point {
    let first = cut.steps.iter().find(|step| !step.is_lead);
    first.unwrap().edge.start
}

/// The point of a contour that lies about so much further along than `point`.
fn shifted(contour: &Contour, point: Point, shift: f64) -> Point {
    let laps = crate::geometry::Chain(contour.edges().repeat(3));
    let along = crate::toolpath::drawn_tabs::along(contour.edges(), point);
    laps.stretch(0.0, contour.length() + along + shift).end()
}

fn check_order(outcome: &Outcome, sheet: &Sheet) {
    let order = &outcome.toolpath.order;
    let place = |piece: usize| order.iter().position(|&own| own == piece).unwrap();
    assert_eq!(order.len(), 8);
    assert!(place(6) < place(0) && place(7) < place(1));
    let turns = order.iter().map(|&own| sheet.placements[own].by_hand.turn);
    let is_told = (0..8).any(|piece| outcome.tells(piece, "the order is changed"));
    assert!(turns.is_sorted() || is_told);
    let pieces = outcome.toolpath.cuts.iter().filter_map(|cut| cut.placement);
    assert!(pieces.map(place).is_sorted());
}

#[test]
fn random_edits_are_followed_or_named_and_never_harm_a_part() {
    let shapes = shapes();
    let rounds = std::env::var("KERFLINE_FUZZ").map_or(40, |own| own.parse().unwrap());
    let mut tally = Tally::default();
    for seed in 0..rounds {
        println!("seed {seed}");
        let random = &mut Rng::with_seed(seed);
        let job = random_job(random, &shapes);
        let sheet = random_sheet(random, &shapes, job.gap);
        let outcome = Outcome::new(&job, &sheet);
        let parts = part_edges(&shapes, &sheet);
        let half = job.settings.kerf / 2.0;
        let crater = job.settings.crater_radius();
        for cut in &outcome.toolpath.cuts {
            for edge in cut.lit_edges() {
                assert!(
                    parts.distance_to_edge(&edge, half) > half - 0.005,
                    "{edge:?}"
                );
                assert!(sheet.bounds().contains_rect(edge.bounds()));
            }
            assert!(parts.distance_to(cut.pierce, crater) > crater - 0.005);
        }
        check_order(&outcome, &sheet);
        for (piece, at) in sheet.placements.iter().enumerate() {
            for contour in shapes[at.part.parse::<usize>().unwrap()].contours() {
                outcome.check_contour(piece, at, contour, &mut tally);
            }
        }
    }
    // A planner that only warned, or sheets that never crowd an edit, would pass all the above.
    assert!(tally.followed > 2 * tally.told && tally.told > 0);
}
