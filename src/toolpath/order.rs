//! The order of the parts on a sheet, and of the holes in a part.

use std::cmp::Reverse;

use super::Placed;
use super::heat::Plate;
use super::kerf::Circuit;
use crate::geometry::{BoxIndex, Point, Rect};
use crate::model::{CutOrder, Cutting};

/// How many of the nearest uncut parts are considered for the next cut.
const CANDIDATES: usize = 24;
/// A second of travel is worth starting on plate this many kelvin cooler.
const KELVIN_PER_SECOND: f64 = 6.0;
/// In mm/s and seconds: typical of a table, and only used to tell how long plate has cooled.
const RAPID_SPEED: f64 = 10_000.0 / 60.0;
const PIERCE_TIME: f64 = 1.5;

/// Something to cut, of the part with this index in `placed`.
#[derive(Clone, Copy)]
pub enum Task {
    Holes(usize),
    Outline(usize),
}

/// Guests come before their hosts, and a part's holes before its outline.
pub fn tasks(placed: &[Placed], cutting: &Cutting) -> Vec<Task> {
    let boxes: Vec<_> = placed.iter().map(|placed| placed.to_sheet.bounds(placed.part.bounds)).collect();
    let hosts = hosts(placed, &boxes);
    let parts = parts_in_order(placed, &boxes, &hosts, cutting);
    let mut tasks: Vec<_> = parts.into_iter().flat_map(|part| [Task::Holes(part), Task::Outline(part)]).collect();
    // With no web, its neighbours' cuts can free a part before its turn.
    if !cutting.settings.leaves_a_web(cutting.gap) {
        tasks.sort_by_key(|task| match *task {
            Task::Holes(part) => (Reverse(hosts[part].len()), 0),
            Task::Outline(part) => (Reverse(hosts[part].len()), 1),
        });
    }
    tasks
}

fn parts_in_order(placed: &[Placed], boxes: &[Rect], hosts: &[Vec<usize>], cutting: &Cutting) -> Vec<usize> {
    let mut guests_left = vec![0; placed.len()];
    hosts.iter().flatten().for_each(|&host| guests_left[host] += 1);
    let mut ready = BoxIndex::new([]);
    (0..placed.len()).filter(|&i| guests_left[i] == 0).for_each(|i| ready.insert(i, boxes[i]));

    let mut plate = Plate::new(&cutting.settings);
    let stations = |i: usize| {
        let along = placed[i].part.outline.entries.iter().filter(|entry| !entry.is_corner).step_by(2);
        along.map(move |entry| placed[i].to_sheet.point(entry.point))
    };
    let considered = if cutting.order == CutOrder::Heat { CANDIDATES } else { 1 };
    let (mut order, mut torch, mut time) = (Vec::new(), Point::ZERO, 0.0);
    loop {
        let cost = |&(i, distance): &(usize, f64)| {
            let travel = distance / RAPID_SPEED;
            travel
                + stations(i).map(|at| plate.rise(at, time + travel + PIERCE_TIME)).fold(0.0, f64::max)
                    / KELVIN_PER_SECOND
        };
        let costed = ready.nearest_first(torch).take(considered).map(|candidate| (cost(&candidate), candidate));
        let Some((_, (next, distance))) = costed.min_by(|a, b| a.0.total_cmp(&b.0)) else { return order };

        let part = placed[next].part;
        let seconds = |circuit: &Circuit| PIERCE_TIME + circuit.contour.length() * 60.0 / cutting.settings.feed;
        time += distance / RAPID_SPEED + part.holes.iter().map(seconds).sum::<f64>();
        let count = stations(next).count() as f64;
        for at in stations(next) {
            time += seconds(&part.outline) / count;
            plate.heat(at, part.outline.contour.length() / count, time);
        }
        torch = stations(next).min_by(|a, b| a.distance(torch).total_cmp(&b.distance(torch))).unwrap_or(torch);
        order.push(next);
        ready.remove(next, boxes[next]);
        for &host in &hosts[next] {
            guests_left[host] -= 1;
            if guests_left[host] == 0 {
                ready.insert(host, boxes[host]);
            }
        }
    }
}

/// For each part, the parts in whose holes or closed pockets it lies.
fn hosts(placed: &[Placed], boxes: &[Rect]) -> Vec<Vec<usize>> {
    let index = BoxIndex::new(boxes.iter().copied());
    let hosts_of = |guest: &Placed| {
        let point = guest.to_sheet.point(guest.part.edges.edges()[0].start);
        let surrounds = |&host: &usize| {
            let Placed { part, to_sheet } = &placed[host];
            let local = to_sheet.inverse().point(point);
            part.envelope.encloses(local) && part.envelope.area() > guest.part.envelope.area()
        };
        index.near(point, 0.0).filter(|&host| !std::ptr::eq(&placed[host], guest)).filter(surrounds).collect()
    };
    placed.iter().map(hosts_of).collect()
}

/// Each time the nearest hole. `torch` is in the part's own coordinates.
pub fn holes_in_order(holes: &[Circuit], mut torch: Point) -> Vec<&Circuit> {
    let boxes: Vec<_> = holes.iter().map(|hole| hole.contour.bounds()).collect();
    let mut uncut = BoxIndex::new(boxes.iter().copied());
    let next = || {
        let (next, _) = uncut.nearest_first(torch).next()?;
        uncut.remove(next, boxes[next]);
        torch = boxes[next].center();
        Some(&holes[next])
    };
    std::iter::from_fn(next).collect()
}
