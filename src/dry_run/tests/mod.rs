mod faults;
mod foreign;
mod hazards;
mod reading;
mod rehearsals;

use std::f64::consts::PI;

use proptest::prelude::*;

use super::*;
use crate::geometry::test_shapes::seeded;
use crate::geometry::{Barriers, Contour, Shape};
use crate::settings::Machine;

fn run(lines: &str) -> DryRun {
    dry_run(
        &format!("{}\nM5\nM2\n", lines.replace('|', "\n")),
        &Dialect::default(),
        UNKNOWN_FEED,
    )
}

fn zones(boxes: &[Rect]) -> Barriers {
    Barriers::new(
        boxes.iter().copied().map(Contour::rectangle).collect(),
        10.0,
        Rect::new(0.0, 0.0, 300.0, 200.0),
    )
}

fn no_zones() -> Barriers {
    zones(&[])
}

#[track_caller]
fn assert_fault(result: &DryRun, line: usize, words: &str) {
    assert!(
        result
            .faults
            .iter()
            .any(|fault| fault.line == line && fault.message.contains(words)),
        "{:?}",
        result.faults
    );
}
