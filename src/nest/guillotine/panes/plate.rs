//! One sheet of convex parts, as the sites that its cuts so far have made.

use std::marker::PhantomData;
use std::sync::Arc;

use fastrand::Rng;

use super::Panes;
use super::site::{Laid, Site};
use crate::geometry::{Convex, HalfPlane, Rect, Transform, Vec2};
use crate::nest::budget::Clock;
use crate::nest::guillotine::mend::{Board, Effort};
use crate::nest::guillotine::order::Sides;
use crate::nest::guillotine::plan::{Pattern, layout};

/// So many of the ruins take the smallest parts, and the others those nearest to some point.
const SMALLEST_SHARE: f64 = 0.3;
/// A ruin takes at most this many.
const MOST_REMOVED: usize = 5;

#[derive(Clone)]
pub struct Plate<'a> {
    room: Sides,
    sites: Vec<Arc<Site>>,
    kit: PhantomData<&'a ()>,
}

pub struct Spot {
    site: usize,
    opening: usize,
    motion: Transform,
}

impl Plate<'_> {
    /// With those of `parts` that cuts along their own edges can separate.
    pub fn holding(
        kit: &Panes,
        room: Sides,
        parts: &[(u32, Transform)],
        effort: &mut Effort,
    ) -> Self {
        let laid: Vec<_> = parts
            .iter()
            .map(|&(kind, motion)| Laid::new(kit, kind, motion))
            .collect();
        let mut plate = Self {
            room,
            sites: Vec::new(),
            kit: PhantomData,
        };
        plate.recut(kit, laid.iter().collect(), &mut Vec::new(), effort);
        plate
    }

    pub fn parts(&self) -> Vec<(u32, Transform)> {
        self.laid().map(|laid| (laid.kind, laid.motion)).collect()
    }

    /// The normals of all its cuts.
    pub fn slants(&self) -> Vec<Vec2> {
        self.sites
            .iter()
            .flat_map(|site| site.cell.sides())
            .map(|side| side.normal)
            .collect()
    }

    fn laid(&self) -> impl Iterator<Item = &Laid> {
        self.sites.iter().filter_map(|site| site.laid.as_ref())
    }

    /// Chooses the cuts between `parts` anew, which gathers the free room differently. A part that stands in the way
    /// of every cut is `taken`.
    fn recut(
        &mut self,
        kit: &Panes,
        mut parts: Vec<&Laid>,
        taken: &mut Vec<u32>,
        effort: &mut Effort,
    ) {
        let gap = kit.problem.gap;
        let slack = 3.0 * kit.slack;
        let sheet = Convex::rectangle(Rect::new(0.0, 0.0, self.room[0], self.room[1]));
        let is_on_sheet = |part: &&Laid| {
            sheet
                .sides()
                .all(|side| part.outline.shadow(side.normal).1 <= side.offset + slack)
        };
        taken.extend(
            parts
                .extract_if(.., |part| !is_on_sheet(part))
                .map(|part| part.kind),
        );
        effort.random.shuffle(&mut parts);
        self.sites.clear();
        let mut pending = vec![(sheet, parts)];
        while let Some((cell, mut parts)) = pending.pop() {
            effort.work += 400 + 60 * (parts.len() * parts.len()) as u64;
            if parts.len() < 2 {
                self.sites
                    .push(Arc::new(Site::new(kit, cell, parts.pop().cloned())));
                continue;
            }
            let beyond = |cut: HalfPlane| {
                parts
                    .iter()
                    .try_fold(0, |beyond, part| match part.outline.shadow(cut.normal) {
                        (_, most) if most <= cut.offset + slack => Some(beyond),
                        (least, _) => (least >= cut.offset + gap - slack).then_some(beyond + 1),
                    })
            };
            // A cut that frees room for another part goes first, since one between the parts would divide that room.
            let rank = |cut: HalfPlane| match beyond(cut)? {
                0 => Some(cell.area_within(cut.beyond(gap)) / kit.smallest)
                    .filter(|&room| room > 1.0)
                    .map(|room| (room * effort.random.f64(), cut)),
                _ => Some((effort.random.f64(), cut)),
            };
            match parts
                .iter()
                .flat_map(|part| part.sides.iter().copied())
                .filter_map(rank)
                .max_by(|a, b| a.0.total_cmp(&b.0))
            {
                Some((_, cut)) => {
                    let others = parts
                        .extract_if(.., |part| {
                            part.outline.shadow(cut.normal).1 > cut.offset + slack
                        })
                        .collect();
                    pending.extend([
                        (cell.clipped(cut, kit.slack), parts),
                        (cell.clipped(cut.beyond(gap), kit.slack), others),
                    ]);
                }
                None => {
                    taken.extend(parts.pop().map(|part| part.kind));
                    pending.push((cell, parts));
                }
            }
        }
    }
}

impl<'a> Board for Plate<'a> {
    type Kit = Panes<'a>;
    type Spot = Spot;

    fn show(sheets: &[(usize, Self)], kit: &Panes, clock: &Clock) {
        let pattern =
            |(room, plate): &(usize, Self)| Pattern::new(*room, plate.parts(), plate.extent());
        clock.show(|| layout(kit.problem, &sheets.iter().map(pattern).collect::<Vec<_>>()));
    }

    fn empty(kit: &Panes, room: Sides, random: &mut Rng) -> Self {
        Self::holding(kit, room, &[], &mut Effort::new(random.fork()))
    }

    fn spot(
        &self,
        kit: &Panes,
        kind: u32,
        mut rival: f64,
        effort: &mut Effort,
    ) -> Option<(f64, Spot)> {
        let mut best = None;
        effort.work += 5 * self.sites.len() as u64;
        for (site, own) in self.sites.iter().enumerate() {
            for (opening, own) in own.openings.iter().enumerate() {
                if let Some((loss, motion)) = own.spot(kit, kind, rival, effort) {
                    rival = loss;
                    best = Some((
                        loss,
                        Spot {
                            site,
                            opening,
                            motion,
                        },
                    ));
                }
            }
        }
        best
    }

    fn put(
        &mut self,
        kit: &Panes,
        kind: u32,
        Spot {
            site,
            opening,
            motion,
        }: Spot,
        effort: &mut Effort,
    ) {
        let old = self.sites.swap_remove(site);
        let opening = &old.openings[opening];
        self.sites.extend(opening.cut.map(|cut| {
            Arc::new(Site::new(
                kit,
                old.cell.clipped(cut, kit.slack),
                old.laid.clone(),
            ))
        }));
        self.sites.push(Arc::new(Site::new(
            kit,
            opening.cell.clone(),
            Some(Laid::new(kit, kind, motion)),
        )));
        effort.work += 1000;
    }

    fn ruin(&mut self, kit: &Panes, taken: &mut Vec<u32>, effort: &mut Effort) {
        let old = self.clone();
        let mut parts: Vec<_> = old.laid().collect();
        let random = &mut effort.random;
        let centre = |part: &Laid| part.outline.bounds().center();
        let at = kurbo::Point::new(random.f64() * self.room[0], random.f64() * self.room[1]);
        if random.f64() < SMALLEST_SHARE {
            parts.sort_by(|a, b| {
                kit.kinds[b.kind as usize]
                    .area
                    .total_cmp(&kit.kinds[a.kind as usize].area)
            });
        } else {
            parts.sort_by(|a, b| {
                centre(b)
                    .distance_squared(at)
                    .total_cmp(&centre(a).distance_squared(at))
            });
        }
        let count = random.usize(1..=MOST_REMOVED).min(parts.len());
        taken.extend(parts.drain(parts.len() - count..).map(|part| part.kind));
        self.recut(kit, parts, taken, effort);
    }

    fn resize(&mut self, kit: &Panes, room: Sides, taken: &mut Vec<u32>, effort: &mut Effort) {
        let old = self.clone();
        self.room = room;
        self.recut(kit, old.laid().collect(), taken, effort);
    }

    fn kinds(&self) -> impl Iterator<Item = u32> {
        self.laid().map(|laid| laid.kind)
    }

    fn room(&self) -> Sides {
        self.room
    }

    fn extent(&self) -> Sides {
        let corners = self.laid().flat_map(|laid| laid.outline.corners());
        corners.fold([0.0; 2], |[x, y], corner| {
            [corner.x.max(x), corner.y.max(y)]
        })
    }

    fn offcuts(&self) -> f64 {
        self.sites.iter().map(|site| site.offcuts).sum()
    }
}
