//! The label that an offcut has from its plan to the rack.

use crate::digest::Digest;

/// None of them looks like another, scribed or written by hand.
const SIGNS: &[u8] = b"2346789ACDEFHJKMNPQRTVWXY";
/// After the R. They tell six thousand million offcuts apart.
const LENGTH: usize = 7;

/// It follows from the job's booking and the offcut's place, so planning need not ask the rack for one.
pub fn offcut_label(job: &str, sheet: usize, offcut: usize) -> String {
    let digest = Digest::of(format!("{sheet} {offcut} {job}"));
    let mut rest = u64::from_str_radix(&digest, 16).unwrap_or_default();
    let base = SIGNS.len() as u64;
    let mut label = String::from("R");
    for _ in 0..LENGTH {
        label.push(SIGNS[(rest % base) as usize].into());
        rest /= base;
    }
    label
}
