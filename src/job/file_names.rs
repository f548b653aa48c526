//! Reads a drawing's quantity, material and thickness from its name, by a pattern.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Input;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::JobFacts;
use crate::error::{Error, Result};
use crate::model::{Thickness, Unit};
use crate::settings::lists::{NamePattern, NamePiece};
use crate::settings::values;

/// What a name gives, as it is written there.
#[derive(Default)]
struct Facts<'a> {
    name: Option<&'a str>,
    material: Option<&'a str>,
    thickness: Option<&'a str>,
    quantity: Option<&'a str>,
}

impl Input {
    /// With what the name of `drawing` says and it does not. The name's quantity multiplies its own, unless it is counted.
    pub(super) fn with_name_of(
        &self,
        drawing: &Path,
        patterns: &[NamePattern],
        job: &JobFacts,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let stem = drawing.file_stem().unwrap_or_default().to_string_lossy();
        let mut input = self.clone();
        let Some(facts) = patterns.iter().find_map(|pattern| facts(pattern, &stem)) else {
            let doubt = match patterns {
                _ if self.is_counted => None,
                [] => offer(&stem),
                _ => Some(text!(
                    "its name does not follow the pattern of {@file-names}, so nothing is read from it"
                )),
            };
            warnings
                .extend(doubt.map(|doubt| Diagnostic::caution(doubt).within(drawing.display())));
            return Ok(input);
        };
        let own = &mut input.options;
        own.name = own.name.take().or(facts.name.map(String::from));
        own.material = own.material.take().or(facts.material.map(String::from));
        if let Some(written) = facts.thickness.filter(|_| own.thickness.is_none()) {
            if values::is_bare(written)
                && job.unit != Unit::Inch
                && job.longest_in_inch_job.is_some()
            {
                let message = format!(
                    "the thickness {written:?} in its name has no unit, and the job is in inches"
                );
                return Err(Error::job(message, "put mm or in after it").within(drawing.display()));
            }
            own.thickness = thickness(written, job.unit);
        }
        if let Some(times) = facts
            .quantity
            .and_then(quantity)
            .filter(|_| !self.is_counted)
        {
            input.quantity = input.quantity.saturating_mul(times);
        }
        Ok(input)
    }
}

/// For a name that ends in a quantity, as `bracket_x6` does.
fn offer(stem: &str) -> Option<Text> {
    const STARTS: [&str; 2] = ["{name}_{material}_{thickness}_", "{name}_"];
    const ENDS: [&str; 4] = [
        "x{quantity}",
        "qty{quantity}",
        "{quantity}x",
        "{quantity}pcs",
    ];
    let usual = STARTS
        .iter()
        .flat_map(|start| ENDS.map(|end| format!("{start}{end}")));
    let mut spelt = usual.flat_map(|own| ["_", "-", " "].map(|sign| own.replace('_', sign)));
    spelt.find_map(|written| {
        let facts = facts(&NamePattern::parse(&written).ok()?, stem)?;
        if facts.thickness.is_some_and(values::is_bare) {
            return None;
        }
        Some(text!(
            "its name seems to give a quantity of {}, which is not read unless you {pass} {}",
            facts.quantity?,
            Text::remedy("file-names", written)
        ))
    })
}

/// A name may have a comma or a `p` for the decimal point.
fn thickness(written: &str, bare: Unit) -> Option<Thickness> {
    let starts_well = written.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let plain = written.replace([',', 'p', 'P'], ".");
    values::part_thickness(&plain, bare)
        .ok()
        .filter(|_| starts_well)
}

fn quantity(written: &str) -> Option<usize> {
    let are_digits = written.bytes().all(|byte| byte.is_ascii_digit());
    values::quantity(written).ok().filter(|_| are_digits)
}

fn facts<'a>(pattern: &NamePattern, stem: &'a str) -> Option<Facts<'a>> {
    matched(&pattern.0, stem, &mut FxHashSet::default())
}

/// A name takes as much as it can, and a material as little. `failed` has the lengths of what has been tried in vain.
fn matched<'a>(
    pieces: &[NamePiece],
    rest: &'a str,
    failed: &mut FxHashSet<[usize; 2]>,
) -> Option<Facts<'a>> {
    let Some((&piece, later)) = pieces.split_first() else {
        return rest.is_empty().then(Facts::default);
    };
    if !failed.insert([pieces.len(), rest.len()]) {
        return None;
    }
    let mut ends: Vec<_> = (0..=rest.len())
        .filter(|&end| rest.is_char_boundary(end))
        .collect();
    match piece {
        NamePiece::Letter(_) => ends.truncate(2),
        NamePiece::Name | NamePiece::Anything => ends.reverse(),
        _ => {}
    }
    ends.into_iter().find_map(|end| {
        let (own, after) = rest.split_at(end);
        let fits = match piece {
            NamePiece::Letter(letter) => own.to_lowercase().chars().eq(letter.to_lowercase()),
            NamePiece::Anything => true,
            NamePiece::Name | NamePiece::Material => !own.trim().is_empty(),
            NamePiece::Thickness => thickness(own, Unit::Millimetre).is_some(),
            NamePiece::Quantity => quantity(own).is_some(),
        };
        let mut facts = fits.then(|| matched(later, after, failed))??;
        match piece {
            NamePiece::Name => facts.name = Some(own.trim()),
            NamePiece::Material => facts.material = Some(own.trim()),
            NamePiece::Thickness => facts.thickness = Some(own),
            NamePiece::Quantity => facts.quantity = Some(own),
            NamePiece::Letter(_) | NamePiece::Anything => {}
        }
        Some(facts)
    })
}
