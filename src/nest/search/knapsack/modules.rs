//! Modules (Del Valle et al. 2012): clusters of parts that nearly fill their boxes, which are then packed as
//! rectangles.

use fastrand::Rng;

use super::raster::best_cutting;
use super::wants::Wants;
use crate::geometry::{Point, Rect, Vec2, union_of};
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::Fields;
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::Separator;

const MOST_PIECES: usize = 12;
/// So many clusters are kept to grow, of each number of pieces.
const KEPT: usize = 60;
/// The share of the time for growing them.
const GROWING_SHARE: f64 = 0.6;
/// The dynamic program first sees this many modules, on so many points to a side. Then it sees a few at a time,
/// whose sums are few enough to be kept exactly.
const MOST_MODULES: usize = 150;
const MOST_POINTS: usize = 400;

#[derive(Clone)]
struct Cluster {
    pieces: Vec<PosedPart>,
    /// With half the gap around it.
    bounds: Rect,
}

pub struct Modules {
    /// By their number of pieces, less one.
    clusters: Vec<Vec<Cluster>>,
}

impl Cluster {
    fn new(pieces: Vec<PosedPart>, catalogue: &Catalogue) -> Self {
        Self {
            bounds: union_of(pieces.iter().map(|piece| piece.bounds(catalogue)))
                .inset(catalogue.problem.gap / 2.0),
            pieces,
        }
    }

    fn value(&self, wants: &Wants) -> f64 {
        self.pieces
            .iter()
            .map(|piece| wants.values[wants.kind(piece)])
            .sum()
    }

    fn density(&self, wants: &Wants) -> f64 {
        self.value(wants) / self.bounds.area()
    }

    /// With a part in the place that leaves the smallest box: at a corner of a no-fit polygon, or where the two boxes
    /// are flush.
    fn with(&self, pose: u32, fields: &mut Fields) -> Option<Self> {
        let catalogue = fields.catalogue;
        let own = catalogue
            .pose(pose)
            .bounds
            .inset(catalogue.problem.gap / 2.0);
        let flush = [
            (0, self.bounds.x0 - own.x0),
            (0, self.bounds.x1 - own.x1),
            (1, self.bounds.y0 - own.y0),
            (1, self.bounds.y1 - own.y1),
        ];
        let mut places = Vec::new();
        for member in &self.pieces {
            let pair = fields.pair(member.pose, pose);
            for edge in pair.field.borders().iter().map(|border| {
                pair.frame
                    .edge(&border.edge)
                    .translated(member.at.to_vec2())
            }) {
                let [from, to] = [edge.start, edge.end].map(|point| [point.x, point.y]);
                let shares = flush
                    .iter()
                    .map(|&(axis, level)| (level - from[axis]) / (to[axis] - from[axis]));
                places.extend(
                    shares
                        .filter(|share| (0.0..1.0).contains(share))
                        .chain([0.0])
                        .map(|share| edge.point_at(share)),
                );
            }
        }
        fields.work += 150 * places.len() as u64;
        // Among equal boxes, the place that is furthest in leaves the most room for the next part.
        let rank = |at: &Point| {
            (
                (self.bounds.union(own + at.to_vec2()).area() as f32).to_bits(),
                !(at.distance_squared(self.bounds.center()) as f32).to_bits(),
            )
        };
        places.sort_by_cached_key(rank);
        let is_free = |&at: &Point| {
            let piece = PosedPart { pose, at };
            self.pieces
                .iter()
                .all(|&member| fields.are_clear(member, piece, catalogue.slack / 2.0))
        };
        let at = places.into_iter().find(is_free)?;
        Some(Self::new(
            self.pieces
                .iter()
                .copied()
                .chain([PosedPart { pose, at }])
                .collect(),
            catalogue,
        ))
    }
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
        let gap = catalogue.problem.gap;
        let until = meter.now() + GROWING_SHARE * meter.left();
        let room = [
            catalogue.blanks[blank].size.width,
            catalogue.blanks[blank].size.height,
        ]
        .map(|side| side + gap + catalogue.slack / 2.0);
        while !meter.runs_out(500 + fields.settle_up()) && meter.now() < until {
            self.grow(room, wants, fields, random);
        }
        let is_wanted = |cluster: &&Cluster| {
            cluster
                .pieces
                .iter()
                .all(|piece| wants.most[wants.kind(piece)] > 0)
        };
        let mut all: Vec<_> = self
            .clusters
            .iter()
            .flatten()
            .filter(is_wanted)
            .map(|cluster| (cluster, cluster.value(wants)))
            .collect();
        all.sort_by(|a, b| b.0.density(wants).total_cmp(&a.0.density(wants)));
        let mut useful: Vec<(&Cluster, f64)> = Vec::new();
        for (cluster, value) in all {
            let size = cluster.bounds.size();
            let copies = |other: &Cluster| {
                (size.width / other.bounds.width() + 1e-9).floor()
                    * (size.height / other.bounds.height() + 1e-9).floor()
            };
            if useful.len() < MOST_MODULES
                && useful
                    .iter()
                    .all(|(other, own)| copies(other) * own < value * (1.0 - 1e-9))
            {
                useful.push((cluster, value));
            }
        }
        let mut best = Bin::empty(blank);
        let mut chosen = (0..useful.len()).collect::<Vec<_>>();
        let mut kept = Vec::new();
        let mut points = ((1e9 * meter.left() / 4.0).cbrt() as usize).clamp(16, MOST_POINTS);
        while catalogue.blanks[blank].obstacles.is_empty()
            && !useful.is_empty()
            && !wants.is_met(&best)
        {
            let modules: Vec<_> = chosen
                .iter()
                .map(|&i| {
                    (
                        [useful[i].0.bounds.width(), useful[i].0.bounds.height()],
                        useful[i].1,
                    )
                })
                .collect();
            let Some(used) =
                best_cutting(&modules, room, points, meter).filter(|_| !meter.runs_out(20_000))
            else {
                break;
            };
            let lay = |&(module, [x, y]): &(usize, [f64; 2])| {
                let cluster = useful[chosen[module]].0;
                let by = Point::new(x, y) - cluster.bounds.origin() - Vec2::new(gap, gap) / 2.0;
                cluster.pieces.iter().map(move |piece| PosedPart {
                    at: piece.at + by,
                    ..*piece
                })
            };
            let bin = wants.trimmed(Bin {
                blank,
                pieces: used.iter().flat_map(lay).collect(),
            });
            if wants.value(&bin) > wants.value(&best) {
                best = bin;
                kept = used.iter().map(|(module, _)| chosen[*module]).collect();
                kept.sort_unstable();
                kept.dedup();
            }
            chosen = kept
                .iter()
                .copied()
                .filter(|_| random.u8(..4) > 0)
                .collect();
            chosen.extend(
                (0..random.usize(1..4))
                    .map(|_| (random.f64().powi(2) * useful.len() as f64) as usize),
            );
            points = MOST_POINTS;
        }
        wants.topped_up(&best, fields, meter)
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
