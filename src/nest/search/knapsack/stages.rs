//! The methods that fill one sheet, one after another.

use super::enrich::enrich;
use super::grasp::grasp;
use super::lattice::lattice;
use super::modules::Modules;
use super::wants::Wants;
use crate::model::{Layout, Method};
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::Separator;

/// Shares of the time that is left: for GRASP, then for modules, and then for lattices.
const GRASP_SHARE: f64 = 0.04;
const MODULES_SHARE: f64 = 0.15;
const LATTICE_SHARE: f64 = 0.08;
/// Threads compare notes this often. For the first half, each goes on from a start of its own.
const ROUNDS: usize = 8;
/// The share of the time for modules where they are asked for by name. Lattices have the rest.
const ONLY_MODULES_SHARE: f64 = 0.8;
/// Modules and lattices know nothing of quantities, so `auto` wants parts for so many sheets before it tries them.
const PLENTY_IN_SHEETS: f64 = 1.5;

pub struct Stages<'a, 'f> {
    pub blank: usize,
    pub wants: &'a Wants<'a>,
    /// One for each thread.
    pub separators: &'a mut [Separator<'f>],
    /// When the last stage ends.
    pub until: f64,
    pub clock: &'a Clock<'a>,
}

impl Stages<'_, '_> {
    /// The best sheet of each stage.
    pub fn run(&mut self, method: Method) -> Vec<Bin> {
        let wants = self.wants;
        let empty = Bin::empty(self.blank);
        let fields = self.separators[0].fields();
        let first = self
            .clock
            .alone(self.until, |meter| wants.topped_up(&empty, fields, meter));
        let mut found = vec![first];
        match method {
            Method::Grasp => found.extend(self.grasp(self.until)),
            Method::Modules => {
                found.extend(self.modules(self.after(ONLY_MODULES_SHARE)));
                found.extend(self.lattice(self.after(1.0)));
            }
            _ => {
                found.extend(self.grasp(self.after(GRASP_SHARE)));
                let blank = &wants.catalogue.blanks[self.blank];
                if wants.area() > PLENTY_IN_SHEETS * blank.area && blank.obstacles.is_empty() {
                    found.extend(self.modules(self.after(MODULES_SHARE)));
                    found.extend(self.lattice(self.after(LATTICE_SHARE)));
                }
            }
        }
        found.sort_by(|a, b| wants.value(b).total_cmp(&wants.value(a)));
        if method == Method::Auto && !wants.is_met(&found[0]) {
            self.enrich(&mut found);
        }
        found
    }

    /// The time when this share of what is left will be spent.
    fn after(&self, share: f64) -> f64 {
        self.clock.share_until(share, self.until)
    }

    /// The best sheet that any thread makes by the time `until`.
    fn best_of_threads(
        &mut self,
        until: f64,
        make: impl Fn(&Wants, &mut Separator, &mut Meter) -> Bin + Sync,
    ) -> Option<Bin> {
        let wants = self.wants;
        let bins = self
            .clock
            .round(self.separators, until, |separator, meter| {
                make(wants, separator, meter)
            });
        wants.richest(bins)
    }

    fn grasp(&mut self, until: f64) -> Option<Bin> {
        let empty = Bin::empty(self.blank);
        self.best_of_threads(until, |wants, separator, meter| {
            grasp(&empty, wants, separator, meter)
        })
    }

    fn modules(&mut self, until: f64) -> Option<Bin> {
        let blank = self.blank;
        self.best_of_threads(until, |wants, separator, meter| {
            Modules::new(wants.catalogue).best_sheet(blank, wants, separator, meter)
        })
    }

    fn lattice(&mut self, until: f64) -> Option<Bin> {
        let blank = self.blank;
        self.best_of_threads(until, |wants, separator, meter| {
            lattice(blank, wants, separator, meter)
        })
    }

    /// Each thread starts from one of the sheets that are `found`, to which the leader of each round is added.
    fn enrich(&mut self, found: &mut Vec<Bin>) {
        let Self {
            wants,
            clock,
            until,
            ..
        } = *self;
        let starts = found.iter().cycle().cloned();
        let mut workers: Vec<_> = self.separators.iter_mut().zip(starts).collect();
        for round in 0..ROUNDS {
            let end = clock.share_until(1.0 / (ROUNDS - round) as f64, until);
            let heat = 1.0 - round as f64 / ROUNDS as f64;
            clock.round(&mut workers, end, |(separator, bin), meter| {
                enrich(bin, wants, heat, separator, meter)
            });
            let Some(leader) = wants.richest(workers.iter().map(|(_, bin)| bin.clone())) else {
                break;
            };
            clock.report(1, leader.fill(wants.catalogue));
            clock.show(|| Layout::new(vec![leader.to_sheet(wants.catalogue)]));
            if round + 1 >= ROUNDS / 2 {
                for (_, bin) in &mut workers {
                    bin.clone_from(&leader);
                }
            }
            let is_done = wants.is_met(&leader) || clock.is_past(until);
            found.push(leader);
            if is_done {
                break;
            }
        }
    }
}
