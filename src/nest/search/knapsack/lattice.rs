//! Fills one sheet with a lattice, and its edges with other parts.

use super::wants::Wants;
use crate::nest::budget::Meter;
use crate::nest::engine::motif::Motif;
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::Separator;

/// So many starts of a lattice on the sheet are tried.
const STARTS: usize = 6;
/// So many of the best lattices have their edges filled with other parts.
const FINALISTS: usize = 4;

/// Tries random motifs until the meter runs out. The sheet is empty if none fits.
pub fn lattice(blank: usize, wants: &Wants, separator: &mut Separator, meter: &mut Meter) -> Bin {
    let catalogue = separator.catalogue();
    let (fields, random) = separator.fields_and_random();
    let empty = Bin::empty(blank);
    let until = meter.now() + 0.8 * meter.left();
    let mut best: Vec<(f64, Bin)> = Vec::new();
    while catalogue.blanks[blank].obstacles.is_empty()
        && !meter.runs_out(1000 + fields.settle_up())
        && meter.now() < until
    {
        let Some(motif) = Motif::random(&wants.order, fields, random) else {
            break;
        };
        let Some(steps) = motif.steps(fields, random) else {
            continue;
        };
        let density = motif
            .pieces
            .iter()
            .map(|piece| wants.values[wants.kind(piece)])
            .sum::<f64>()
            / steps[0].cross(steps[1]).abs();
        if best.len() == FINALISTS
            && density * empty.room(catalogue).area() <= best[FINALISTS - 1].0
        {
            continue;
        }
        for _ in 0..STARTS {
            let bin = wants.trimmed(Bin {
                blank,
                pieces: motif.laid(steps, empty.room(catalogue), catalogue, random),
            });
            fields.work += 2000 + 100 * bin.pieces.len() as u64;
            best.push((wants.value(&bin), bin));
        }
        best.sort_by(|a, b| b.0.total_cmp(&a.0));
        best.dedup_by(|a, b| a.0 == b.0);
        best.truncate(FINALISTS);
    }
    let filled = best
        .iter()
        .map(|(_, bin)| wants.topped_up(bin, fields, meter));
    filled.fold(empty, |best, other| wants.richer(best, other))
}
