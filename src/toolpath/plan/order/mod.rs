//! The order of the parts on a sheet, and of the holes in a part.

mod search;
mod stop;
mod tour;
mod warmth;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::holds::Holds;
use crate::geometry::{Grid, Point, Rect, Transform, Vec2, union_of};
use crate::model::CutOrder;
use crate::toolpath::circuit::Circuit;
use crate::toolpath::craft::Craft;
use crate::toolpath::kerf::{KerfedPart, Placed};
use crate::toolpath::scene::Scene;
use stop::Stop;
use tour::{NOBODY, Tour};
use warmth::Warmth;

/// How many times a stop's cost may be worked out, for all the parts of a job and for all their holes.
const WORK_ON_PARTS: usize = 700_000;
const WORK_ON_HOLES: usize = 100_000;
/// More work than this on each stop gains little.
const MOST_WORK: usize = 4000;

/// Indices in the order of cutting.
pub struct Orders {
    short: Vec<usize>,
    /// For a thermal process.
    cool: Option<Vec<usize>>,
}

impl Orders {
    pub fn by(&self, order: CutOrder) -> &[usize] {
        self.cool
            .as_ref()
            .filter(|_| order == CutOrder::Heat)
            .unwrap_or(&self.short)
    }
}

/// Of the first torch's placements. Guests come before their hosts, and parts before what holds them.
pub fn of_parts(scene: &Scene, holds: Option<&Holds>, rivals: usize) -> Orders {
    let craft = scene.craft;
    let placed = &scene.placed[..scene.pieces];
    let mut stops: Vec<_> = placed
        .iter()
        .map(|Placed { part, to_sheet }| Stop::new(&part.outline, &part.holes, to_sheet, craft))
        .collect();
    stops
        .iter_mut()
        .zip(followers(scene, holds))
        .for_each(|(stop, followers)| stop.followers = followers);
    let owners = craft.head_radius.map(|_| owners(placed, &stops));
    orders(
        &stops,
        Some(scene.home),
        owners.as_ref(),
        craft,
        WORK_ON_PARTS / rivals.max(1),
    )
}

/// For each placement, those that must be cut after it.
pub fn followers(scene: &Scene, holds: Option<&Holds>) -> Vec<Vec<usize>> {
    let mut followers = hosts(scene);
    for (own, holders) in followers
        .iter_mut()
        .zip(holds.iter().flat_map(|holds| &holds.holders))
    {
        own.extend(holders);
    }
    followers
}

/// Whether the first torch's placements can be cut in `order`, which has each of them once.
pub fn is_sound(order: &[usize], scene: &Scene, holds: Option<&Holds>) -> bool {
    let followers = followers(scene, holds);
    let mut is_cut = vec![false; followers.len()];
    order.iter().all(|&piece| {
        is_cut[piece] = true;
        followers[piece].iter().all(|&follower| !is_cut[follower])
    })
}

/// By the part's id. Its holes are cut in one of these orders, or its reverse.
pub type HoleOrders<'a> = BTreeMap<&'a str, Orders>;

/// `rivals` is how many different parts share the work.
pub fn of_all_holes<'a: 'b, 'b>(
    parts: impl Iterator<Item = &'b KerfedPart<'a>>,
    craft: &Craft,
    rivals: usize,
) -> HoleOrders<'a> {
    parts
        .map(|part| (part.drawn.id.as_str(), of_holes(&part.holes, craft, rivals)))
        .collect()
}

fn of_holes(holes: &[Circuit], craft: &Craft, rivals: usize) -> Orders {
    if holes.len() < 3 {
        return Orders {
            short: (0..holes.len()).collect(),
            cool: None,
        };
    }
    let stops: Vec<_> = holes
        .iter()
        .map(|hole| Stop::new(hole, &[], &Transform::shift(Vec2::ZERO), craft))
        .collect();
    orders(
        &stops,
        None,
        None,
        craft,
        WORK_ON_HOLES / (rivals * holes.len()),
    )
}

/// `work` is for each stop.
fn orders(
    stops: &[Stop],
    home: Option<Point>,
    owners: Option<&Grid<u32>>,
    craft: &Craft,
    work: usize,
) -> Orders {
    let work = stops.len() * work.clamp(50, MOST_WORK).min(30 * stops.len().pow(2));
    let mut tour = Tour::new(stops, home, owners, sweep(stops, home), craft.rapid_speed);
    search::improve(&mut tour, work);
    let short = tour.order.clone();
    let cool = craft.plate.as_ref().map(|plate| {
        let warmth = Warmth::new(stops, plate);
        let mut tour = tour.minding(&warmth);
        search::spread(&mut tour);
        search::improve(&mut tour, work);
        tour.order
    });
    Orders { short, cool }
}

/// Up and down in bands, away from `home`, which leaves nothing behind that only a way over cut parts would reach.
fn sweep(stops: &[Stop], home: Option<Point>) -> Vec<usize> {
    let area = union_of(stops.iter().map(Stop::bounds));
    let count = stops.len();
    let band = 1.5 * (area.area() / count as f64).sqrt() + 1e-9;
    let home = home.unwrap_or(area.origin());
    let key = |i: usize| {
        let from_home = stops[i].centre - home;
        let column = (from_home.x.abs() / band) as i64;
        Reverse((
            column,
            (from_home.y.abs() * 1e3) as i64 * if column % 2 == 0 { 1 } else { -1 },
            i,
        ))
    };
    let mut waits_for = vec![0; count];
    stops
        .iter()
        .flat_map(|stop| &stop.followers)
        .for_each(|&follower| waits_for[follower] += 1);
    let mut ready: BinaryHeap<_> = (0..count).filter(|&i| waits_for[i] == 0).map(key).collect();
    let mut order = Vec::with_capacity(count);
    while let Some(Reverse((.., next))) = ready.pop() {
        order.push(next);
        for &follower in &stops[next].followers {
            waits_for[follower] -= 1;
            ready.extend((waits_for[follower] == 0).then(|| key(follower)));
        }
    }
    // Only parts that overlap could wait for each other. They are still cut.
    order.extend((0..count).filter(|&i| waits_for[i] > 0));
    order
}

/// Which part that will come loose covers each place.
fn owners(placed: &[Placed], stops: &[Stop]) -> Grid<u32> {
    const CELLS_TO_A_PART: usize = 100;
    let area = union_of(stops.iter().map(Stop::bounds));
    let mut grid = Grid::new(area, 1.0, CELLS_TO_A_PART * placed.len().max(1), NOBODY);
    let mut hosts_first: Vec<_> = (0..placed.len())
        .filter(|&i| placed[i].part.outline.tab_span.is_none())
        .collect();
    hosts_first.sort_by_cached_key(|&i| Reverse(placed[i].part.envelope.area().to_bits()));
    for i in hosts_first {
        let rim = placed[i]
            .part
            .envelope
            .flattened(grid.pitch / 4.0)
            .into_iter()
            .map(|point| placed[i].to_sheet.point(point));
        grid.fill(&rim.collect::<Vec<_>>(), i as u32);
    }
    grid
}

/// For each part, the parts in whose holes or closed pockets it lies.
pub fn hosts(scene: &Scene) -> Vec<Vec<usize>> {
    let hosts_of = |(own, guest): (usize, &Placed)| {
        let point = guest.to_sheet.point(guest.part.edges.edges()[0].start);
        let surrounds = |&host: &usize| {
            let Placed { part, to_sheet } = &scene.placed[host];
            part.envelope.encloses(to_sheet.inverse().point(point))
                && part.envelope.area() > guest.part.envelope.area()
        };
        scene
            .scrap
            .parts_meeting(Rect::from_points(point, point))
            .filter(|&host| host != own)
            .filter(surrounds)
            .collect()
    };
    scene.placed.iter().enumerate().map(hosts_of).collect()
}
