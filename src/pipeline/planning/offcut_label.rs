//! The label that an offcut has from its plan to the rack.

use crate::digest::Digest;

/// None of them looks like another, scribed or written by hand.
const SIGNS: &[u8] = b"2346789ACDEFHJKMNPQRTVWXY";
/// After the R. They tell 240 million offcuts apart.
const HASHED: usize = 6;

/// It follows from the job's booking and the offcut's place, so planning need not ask the rack for one. Its last sign
/// says how many labels the plate has had before.
pub fn offcut_label(job: &str, sheet: usize, offcut: usize, earlier: usize) -> String {
    let digest = Digest::of(format!("{sheet} {offcut} {job}"));
    let mut rest = u64::from_str_radix(&digest, 16).unwrap_or_default();
    let base = SIGNS.len() as u64;
    let mut label = String::from("R");
    for _ in 0..HASHED {
        label.push(SIGNS[(rest % base) as usize].into());
        rest /= base;
    }
    label.push(SIGNS[earlier % SIGNS.len()].into());
    label
}

/// How many labels may be marked on the plate that the rack knows by this one.
pub fn labels_marked(label: &str) -> usize {
    let place = |sign: &u8| SIGNS.iter().position(|own| own == sign);
    match label.as_bytes() {
        [b'R', hashed @ .., last]
            if hashed.len() == HASHED && hashed.iter().all(|sign| place(sign).is_some()) =>
        {
            place(last).map_or(0, |earlier| earlier + 1)
        }
        _ => 0,
    }
}
