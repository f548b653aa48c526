//! Modules (Del Valle et al. 2012): clusters of parts that nearly fill their boxes, which are then packed as
//! rectangles.

use fastrand::Rng;

use super::cluster::Cluster;
use super::raster::best_cutting;
use super::wants::Wants;
use crate::geometry::Point;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::Fields;
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::Separator;

/// Larger clusters seldom fill their boxes better.
const MOST_PIECES: usize = 12;
/// So many clusters are kept to grow, of each number of pieces.
const KEPT: usize = 60;
/// The share of the time for growing them.
const GROWING_SHARE: f64 = 0.6;
/// The dynamic program first sees this many modules, on so many points to a side. Then it sees a few at a time,
/// whose sums are few enough to be kept exactly.
const MOST_MODULES: usize = 150;
const MOST_POINTS: usize = 400;

/// A cluster that is worth packing.
struct Module<'a> {
    cluster: &'a Cluster,
    value: f64,
}

pub struct Modules {
    /// By their number of pieces, less one.
    clusters: Vec<Vec<Cluster>>,
}

impl Modules {
    /// Each part by itself.
    pub fn new(catalogue: &Catalogue) -> Self {
        let poses = catalogue.parts().iter().flat_map(|kind| &kind.usual_poses);
        let mut clusters = vec![Vec::new(); MOST_PIECES];
        clusters[0] = poses
            .map(|&pose| {
                Cluster::new(
                    vec![PosedPart {
                        pose,
                        at: Point::ZERO,
                    }],
                    catalogue,
                )
            })
            .collect();
        Self { clusters }
    }

    /// Grows clusters, and packs them, until the meter runs out.
    pub fn best_sheet(
        &mut self,
        blank: usize,
        wants: &Wants,
        separator: &mut Separator,
        meter: &mut Meter,
    ) -> Bin {
        let catalogue = separator.catalogue();
        let (fields, random) = separator.fields_and_random();
        let until = meter.now() + GROWING_SHARE * meter.left();
        let room = room_of(blank, catalogue);
        while !meter.runs_out(500 + fields.settle_up()) && meter.now() < until {
            self.grow(room, wants, fields, random);
        }
        let best = packed(&self.useful(wants), blank, wants, random, meter);
        wants.topped_up(&best, fields, meter)
    }

    /// The densest clusters of wanted parts, without any that copies of a denser one could replace.
    fn useful(&self, wants: &Wants) -> Vec<Module<'_>> {
        let is_wanted = |cluster: &&Cluster| {
            cluster
                .pieces
                .iter()
                .all(|piece| wants.most[wants.kind(piece)] > 0)
        };
        let mut all: Vec<_> = self.clusters.iter().flatten().filter(is_wanted).collect();
        all.sort_by(|a, b| b.density(wants).total_cmp(&a.density(wants)));
        let mut useful: Vec<Module> = Vec::new();
        for cluster in all {
            let value = cluster.value(wants);
            let beats = |other: &Module| {
                cluster.room_for(other.cluster) * other.value < value * (1.0 - 1e-9)
            };
            if useful.len() < MOST_MODULES && useful.iter().all(beats) {
                useful.push(Module { cluster, value });
            }
        }
        useful
    }

    /// Adds random parts to a good cluster, and keeps each stage that is among the densest of its size.
    fn grow(&mut self, room: [f64; 2], wants: &Wants, fields: &mut Fields, random: &mut Rng) {
        let level = (random.f64().powi(2) * (MOST_PIECES - 1) as f64) as usize;
        let Some(mut cluster) = random.choice(&self.clusters[level]).cloned() else {
            return;
        };
        for level in (level + 1..MOST_PIECES).take(random.usize(1..=3)) {
            // A part often goes well with another of its own kind.
            let own = wants.kind(&cluster.pieces[random.usize(..cluster.pieces.len())]) as u32;
            let kind = if random.u8(..3) == 0 {
                Some(own)
            } else {
                random.choice(&wants.order).copied()
            };
            let Some(&pose) = kind
                .and_then(|kind| random.choice(&fields.catalogue.kinds[kind as usize].usual_poses))
            else {
                return;
            };
            let Some(grown) = cluster.with(pose, fields).filter(|grown| {
                grown.bounds.width() <= room[0] && grown.bounds.height() <= room[1]
            }) else {
                return;
            };
            cluster = grown;
            let kept = &mut self.clusters[level];
            let density = cluster.density(wants);
            let densities: Vec<_> = kept.iter().map(|other| other.density(wants)).collect();
            fields.work += 5 * (kept.len() * level) as u64;
            let is_alike = |i: &usize| {
                (kept[*i].bounds.size() - cluster.bounds.size())
                    .to_vec2()
                    .hypot()
                    < 1e-3 * cluster.bounds.width()
            };
            let weakest = || {
                (0..kept.len())
                    .min_by(|&a, &b| densities[a].total_cmp(&densities[b]))
                    .filter(|_| kept.len() >= KEPT)
            };
            match (0..kept.len()).find(is_alike).or_else(weakest) {
                Some(rival) if densities[rival] < density => kept[rival] = cluster.clone(),
                Some(_) => {}
                None => kept.push(cluster.clone()),
            }
        }
    }
}

/// The sides of a blank, with half the gap around it as the clusters have.
fn room_of(blank: usize, catalogue: &Catalogue) -> [f64; 2] {
    let size = catalogue.blanks[blank].size;
    [size.width, size.height].map(|side| side + catalogue.problem.gap + catalogue.slack / 2.0)
}

/// The best sheet of modules until the meter runs out: first of all of them, and then of most of the best sheet's and a few
/// others. It is empty if the blank has obstacles.
fn packed(
    modules: &[Module],
    blank: usize,
    wants: &Wants,
    random: &mut Rng,
    meter: &mut Meter,
) -> Bin {
    let catalogue = wants.catalogue;
    let mut best = Bin::empty(blank);
    if modules.is_empty() || !catalogue.blanks[blank].obstacles.is_empty() {
        return best;
    }
    let room = room_of(blank, catalogue);
    let mut chosen: Vec<_> = (0..modules.len()).collect();
    let mut in_best = Vec::new();
    // The program takes time by the cube of its points.
    let mut points = ((1e9 * meter.left() / 4.0).cbrt() as usize).clamp(16, MOST_POINTS);
    while !wants.is_met(&best) {
        let boxed = |&i: &usize| {
            let bounds = modules[i].cluster.bounds;
            ([bounds.width(), bounds.height()], modules[i].value)
        };
        let boxes: Vec<_> = chosen.iter().map(boxed).collect();
        let Some(used) = best_cutting(&boxes, room, points, meter) else {
            break;
        };
        if meter.runs_out(20_000) {
            break;
        }
        let laid = |&(place, [x, y]): &(usize, [f64; 2])| {
            modules[chosen[place]]
                .cluster
                .laid(Point::new(x, y), catalogue.problem.gap)
        };
        let pieces = used.iter().flat_map(laid).collect();
        let bin = wants.trimmed(Bin { blank, pieces });
        if wants.value(&bin) > wants.value(&best) {
            best = bin;
            in_best = used.iter().map(|&(place, _)| chosen[place]).collect();
            in_best.sort_unstable();
            in_best.dedup();
        }
        chosen.clone_from(&in_best);
        chosen.retain(|_| random.u8(..4) > 0);
        for _ in 0..random.usize(1..4) {
            chosen.push((random.f64().powi(2) * modules.len() as f64) as usize);
        }
        points = MOST_POINTS;
    }
    best
}
