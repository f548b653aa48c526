//! The densest lattices of the parts that are wanted in numbers.

use fastrand::Rng;

use crate::geometry::{Rect, Vec2};
use crate::nest::budget::Clock;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::motif::Motif;
use crate::nest::search::overlap::Separator;

/// Fewer of a kind than this gain nothing from a lattice.
pub const LEAST_IN_A_LATTICE: usize = 12;
/// So many are kept for each kind, as the densest need not fit the sheet best.
const KEPT: usize = 100;
/// A lattice of more pieces than this takes too long to lay for a try.
const MOST_ON_A_SHEET: f64 = 20_000.0;
/// With more pieces than this, what is lost along the edges is not worth counting.
const MOST_COUNTED: f64 = 2000.0;
/// Over so many cells, little is lost at the ends of the rows.
const LONG_ENOUGH: f64 = 20.0;
/// Of lattices in the same poses whose steps differ by less than this share, only the densest is kept.
const ALIKE: f64 = 0.02;
/// Towards the end, this share of the tries varies a motif that has been kept.
const VARYING_SHARE: f64 = 0.6;

#[derive(Clone)]
struct Lattice {
    motif: Motif,
    steps: [Vec2; 2],
    /// What each piece takes of a sheet, with half of what is lost along the sheet's edges.
    taken: f64,
}

/// For each kind, the densest first.
pub struct Lattices(Vec<Vec<Lattice>>);

impl Lattice {
    fn new(motif: Motif, steps: [Vec2; 2], catalogue: &Catalogue, random: &mut Rng) -> Self {
        let mut this = Self {
            motif,
            steps,
            taken: 0.0,
        };
        let cell = this.cell();
        let largest = catalogue
            .blanks
            .iter()
            .map(|blank| blank.size)
            .max_by(|a, b| a.area().total_cmp(&b.area()))
            .unwrap_or_default();
        // Rows meet the sheet's end only if the part fills a sheet.
        let quantity = catalogue.kind_of(this.motif.pieces[0].pose).quantity as f64;
        let fills_sheet = quantity * cell > largest.area();
        let length = if fills_sheet {
            largest.width
        } else {
            LONG_ENOUGH * cell.sqrt()
        };
        let room = Rect::new(0.0, 0.0, length, largest.height);
        let laid = if room.area() > MOST_COUNTED * cell {
            room.area() / cell
        } else {
            this.motif.laid(steps, room, catalogue, random).len() as f64
        };
        this.taken = (cell + room.area() / laid) / 2.0;
        this
    }

    /// What each piece takes of the sheet.
    fn cell(&self) -> f64 {
        self.steps[0].cross(self.steps[1]).abs() / self.motif.pieces.len() as f64
    }
}

impl Lattices {
    /// Tries random motifs until the time `until`.
    pub fn find(separators: &mut [Separator], until: f64, clock: &Clock) -> Self {
        let catalogue = separators[0].catalogue();
        let is_plentiful =
            |&kind: &u32| catalogue.kinds[kind as usize].quantity >= LEAST_IN_A_LATTICE;
        let kinds: Vec<_> = (0..catalogue.kinds.len() as u32)
            .filter(is_plentiful)
            .collect();
        let found = clock.round(separators, until, |separator, meter| {
            let (fields, random) = separator.fields_and_random();
            let mut own = Self(vec![Vec::new(); catalogue.kinds.len()]);
            while !meter.runs_out(1000 + fields.settle_up())
                && let Some(&kind) = random.choice(&kinds)
            {
                let kept = random
                    .choice(&own.0[kind as usize])
                    .filter(|_| random.f64() < VARYING_SHARE * meter.now() / until);
                let motif = match kept {
                    Some(kept) => kept.motif.varied(fields, random),
                    None => Motif::random(&[kind], fields, random),
                };
                if let Some(motif) = motif
                    && let Some(steps) = motif.steps(fields, random)
                {
                    let lattice = Lattice::new(motif, steps, catalogue, random);
                    fields.work += 3000;
                    own.offer(kind as usize, lattice);
                }
            }
            own
        });
        let mut all = Self(vec![Vec::new(); catalogue.kinds.len()]);
        for (kind, lattices) in found
            .into_iter()
            .flat_map(|own| own.0.into_iter().enumerate())
        {
            lattices
                .into_iter()
                .for_each(|lattice| all.offer(kind, lattice));
        }
        all
    }

    fn offer(&mut self, kind: usize, new: Lattice) {
        let kept = &mut self.0[kind];
        let is_twin = |old: &Lattice| {
            let poses =
                |own: &Lattice| own.motif.pieces.iter().map(|piece| piece.pose).sum::<u32>();
            poses(old) == poses(&new)
                && (old.steps[0] - new.steps[0]).hypot() < ALIKE * new.steps[0].hypot()
        };
        if !kept
            .iter()
            .any(|old| is_twin(old) && old.taken <= new.taken)
        {
            kept.retain(|old| !is_twin(old));
            kept.insert(kept.partition_point(|old| old.taken <= new.taken), new);
            kept.truncate(KEPT);
        }
    }

    /// What a piece takes of the sheet in its kind's densest lattice.
    pub fn cell(&self, kind: u32) -> Option<f64> {
        self.0[kind as usize].first().map(Lattice::cell)
    }

    /// One of a kind's lattices at random, the better ones more often.
    pub fn pick(&self, kind: u32, random: &mut Rng) -> usize {
        (self.0[kind as usize].len() as f64 + 1.0).powf(random.f64()) as usize - 1
    }

    /// The lattice `picked` over all of `room`. Empty if the kind has none.
    pub fn laid(
        &self,
        kind: u32,
        picked: usize,
        room: Rect,
        catalogue: &Catalogue,
        random: &mut Rng,
    ) -> Vec<PosedPart> {
        let Some(lattice) = self.0[kind as usize].get(picked) else {
            return Vec::new();
        };
        if room.area() > MOST_ON_A_SHEET * lattice.cell() {
            return Vec::new();
        }
        lattice.motif.laid(lattice.steps, room, catalogue, random)
    }
}
