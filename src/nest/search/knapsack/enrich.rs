//! Raises the value of one sheet by the overlap search: a part is pushed in, and lesser ones may be pushed out.

use fastrand::Rng;

use super::wants::Wants;
use crate::annealing;
use crate::nest::budget::Meter;
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::{Insertion, Separator};

/// At full heat, a step may lose about this share of a mean part's value.
const TEMPERATURE: f64 = 0.06;
/// If all that is wanted would fill less than this share of the sheet, some steps try for all of it.
const ALL_AT_ONCE_FILL: f64 = 0.93;
/// The share of the steps that do.
const ALL_AT_ONCE_STEPS: f64 = 0.3;
/// They have so many times the usual patience.
const ALL_AT_ONCE_PATIENCE: f64 = 6.0;
/// So many of the steps first take a part off.
const EXCHANGES: f64 = 0.5;

/// Leaves the best sheet that it finds in `best`. `heat` is from 0 to 1.
pub fn enrich(
    best: &mut Bin,
    wants: &Wants,
    heat: f64,
    separator: &mut Separator,
    meter: &mut Meter,
) {
    let catalogue = separator.catalogue();
    let may_all_fit = wants.area() < ALL_AT_ONCE_FILL * catalogue.blanks[best.blank].area;
    let mut current = best.clone();
    while !meter.runs_out(2000 + 20 * current.pieces.len() as u64) && !wants.is_met(best) {
        let mut next = current.clone();
        let random = separator.random();
        let all_at_once = may_all_fit && random.f64() < ALL_AT_ONCE_STEPS;
        let kinds = newcomers(&current, all_at_once, wants, random);
        let brought: f64 = kinds.iter().map(|&kind| wants.values[kind as usize]).sum();
        let temperature =
            heat * TEMPERATURE * wants.value(&current) / current.pieces.len().max(1) as f64;
        let mut allowance =
            brought * (1.0 - 1e-9) + annealing::allowance(temperature, random.f64());
        if !all_at_once && random.f64() < EXCHANGES {
            allowance -= take_one_off(&mut next, allowance, &kinds, wants, random);
        }
        let worth = |kind: u32| {
            if wants.least[kind as usize] > 0 {
                f64::INFINITY
            } else {
                wants.values[kind as usize]
            }
        };
        let insertion = Insertion {
            kinds: &kinds,
            worth: &worth,
            allowance,
            patience: if all_at_once {
                ALL_AT_ONCE_PATIENCE
            } else {
                1.0
            },
        };
        if insertion
            .apply(std::slice::from_mut(&mut next), separator, meter)
            .is_some()
        {
            current = next;
            if wants.value(&current) > wants.value(best) || wants.is_met(&current) {
                best.clone_from(&current);
            }
        }
    }
}

/// The kinds that a step pushes in: all that the sheet lacks, or else one and now and then two.
fn newcomers(bin: &Bin, all_at_once: bool, wants: &Wants, random: &mut Rng) -> Vec<u32> {
    let mut left = wants.left(bin);
    if all_at_once {
        let copies = |&kind: &u32| std::iter::repeat_n(kind, left[kind as usize]);
        return wants.order.iter().flat_map(copies).collect();
    }
    let count = if random.u8(..4) == 0 { 2 } else { 1 };
    (0..count)
        .filter_map(|_| pick(wants, &mut left, random))
        .collect()
}

/// Takes off a random piece that may go, is worth less than `most`, and is not like one that is `coming`. Returns its value.
fn take_one_off(bin: &mut Bin, most: f64, coming: &[u32], wants: &Wants, random: &mut Rng) -> f64 {
    let may_go = |&i: &usize| {
        let kind = wants.kind(&bin.pieces[i]);
        wants.values[kind] < most && wants.least[kind] == 0 && !coming.contains(&(kind as u32))
    };
    let lesser: Vec<_> = (0..bin.pieces.len()).filter(may_go).collect();
    let Some(index) = random.choice(lesser) else {
        return 0.0;
    };
    let piece = bin.pieces.swap_remove(index);
    wants.values[wants.kind(&piece)]
}

/// The denser of two kinds that are left.
fn pick(wants: &Wants, left: &mut [usize], random: &mut Rng) -> Option<u32> {
    let open: Vec<_> = wants
        .order
        .iter()
        .copied()
        .filter(|&kind| left[kind as usize] > 0)
        .collect();
    let a = *random.choice(&open)?;
    let b = *random.choice(&open)?;
    let kind = if wants.density(b) > wants.density(a) * (1.0 + 1e-6) {
        b
    } else {
        a
    };
    left[kind as usize] -= 1;
    Some(kind)
}
