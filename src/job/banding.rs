//! Edge bands as an order names them, and the size that is left to cut.

use kurbo::Size;
use serde_json::Value;

use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::Contour;
use crate::model::{Band, PanelEdge, Part, Unit, parse_length};
use crate::settings::bands::{BAND_SIZES, band_key};
use crate::settings::values::{self, Parsed};
use crate::settings::{Lists, Settings};

/// A part's keys: one for each of [`PanelEdge::ALL`], and then the one that says which size it has.
pub const BAND_KEYS: [&str; 5] = [
    "edge-bottom",
    "edge-top",
    "edge-left",
    "edge-right",
    "band-sizes",
];
/// In characters.
const LONGEST_NAME: usize = 120;
/// In millimetres. A greater length in a band's name is its width, or could be.
const THICKEST_TAPE: f64 = 5.0;
const WIDEST_TAPE: f64 = 100.0;

/// What an order says of one part's bands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Banding {
    /// For each of [`PanelEdge::ALL`].
    pub names: [Option<String>; 4],
    /// Whether the part's sizes are those to cut, if it says so itself.
    pub is_cut_size: Option<bool>,
}

impl Banding {
    /// `key` is one of [`BAND_KEYS`].
    pub fn set(&mut self, key: &str, text: &str) -> Parsed<()> {
        let Some(edge) = BAND_KEYS[..4].iter().position(|own| *own == key) else {
            self.is_cut_size = Some(values::one_of(text, &BAND_SIZES)?);
            return Ok(());
        };
        let name = text.replace(char::is_control, " ");
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        if name.chars().count() > LONGEST_NAME {
            return Err(format!(
                "expected a band's name of up to {LONGEST_NAME} characters"
            ));
        }
        let is_none = !name.contains(char::is_alphanumeric) || values::switch(&name) == Ok(false);
        self.names[edge] = (!is_none || name.contains(['✓', '✔', '*', '+'])).then_some(name);
        Ok(())
    }

    pub fn has_bands(&self) -> bool {
        self.names.iter().any(Option::is_some)
    }

    /// With what is `given` for all that it leaves unsaid.
    pub fn or(self, given: Self) -> Self {
        Self {
            is_cut_size: self.is_cut_size.or(given.is_cut_size),
            names: if self.has_bands() {
                self.names
            } else {
                given.names
            },
        }
    }

    /// As the keys of a job file's part.
    pub fn keys(&self) -> impl Iterator<Item = (String, Value)> {
        let sizes = BAND_SIZES
            .iter()
            .find(|(_, own)| Some(*own) == self.is_cut_size);
        let names = self.names.iter().map(Option::as_deref);
        let texts = names.chain([sizes.map(|(word, _)| *word)]);
        let given = BAND_KEYS.into_iter().zip(texts);
        given.filter_map(|(key, text)| Some((key.into(), text?.into())))
    }

    /// The size to cut of a rectangle that is `ordered`, and its bands.
    pub fn applied_to(&self, ordered: Size, lists: &Lists) -> Result<(Size, Vec<Band>)> {
        let is_cut_size = self.is_cut_size.or(lists.are_banded_sizes_cut) == Some(true);
        let lengths = [ordered.width, ordered.height];
        let mut bands = Vec::new();
        for (edge, name) in PanelEdge::ALL.into_iter().zip(&self.names) {
            let Some(name) = name else { continue };
            let taken_off = if is_cut_size {
                0.0
            } else {
                thickness(name, lists)?
            };
            bands.push(Band {
                edge,
                name: name.clone(),
                length: lengths[edge.axis()],
                taken_off,
            });
        }
        Ok((size_to_cut(ordered, &bands)?, bands))
    }
}

/// A part from the order book, cut for the thicknesses that the job gives its bands. Its finished size stays.
pub fn with_bands_of_job(part: &Part, settings: &Settings) -> Result<Part> {
    let mut bands = part.bands.clone();
    // Nothing was taken off a part that was ordered at its size to cut.
    for band in bands.iter_mut().filter(|band| band.taken_off > 0.0) {
        band.taken_off = settings.band_of_job(&band.name).unwrap_or(band.taken_off);
    }
    if bands == part.bands {
        return Ok(part.clone());
    }
    let [width, height] = part.finished_sides();
    let cut = size_to_cut(Size::new(width, height), &bands)?;
    Ok(Part {
        shape: Contour::rectangle(cut.to_rect()).into(),
        bands,
        ..part.clone()
    })
}

fn size_to_cut(ordered: Size, bands: &[Band]) -> Result<Size> {
    let mut sides = [ordered.width, ordered.height];
    for band in bands {
        sides[1 - band.edge.axis()] -= band.taken_off;
    }
    if !bands.is_empty() && sides.iter().any(|&side| side < 1e-3) {
        return Err(Error::job(
            text!(
                "its edge bands leave nothing of its {}",
                Text::size(ordered)
            ),
            "check its sizes and their unit",
        ));
    }
    Ok(Size::new(sides[0], sides[1]))
}

fn thickness(name: &str, lists: &Lists) -> Result<f64> {
    let given = lists.bands.get(&band_key(name)).copied();
    given.or_else(|| thickness_in(name)).ok_or_else(|| {
        let as_thick_as = |length: &str| Text::remedy("band", format!("{name}={length}"));
        Error::job(
            format!("the edge band {name:?} does not say how thick it is"),
            text!(
                "{pass} {}, {} or whichever it is, to have that taken off; if the sizes are those to cut, {pass} {band-sizes=cut}",
                as_thick_as("1mm"),
                as_thick_as("2mm")
            ),
        )
    })
}

/// A number in a band's name.
struct Figure<'a> {
    digits: &'a str,
    /// The text after it, without spaces at its start.
    rest: &'a str,
}

/// The one length in a name that can only be a thickness, as in "ABS 2 mm", "Oak (0,6 mm x 22 mm)" or "PVC 22x0.8".
fn thickness_in(name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    let figures = figures(&name);
    let mut lengths = Vec::new();
    for (i, figure) in figures.iter().enumerate() {
        lengths.extend(figure.unit().and_then(|unit| figure.length(unit)));
        let Some(next) = figures
            .get(i + 1)
            .filter(|next| figure.is_paired_with(next))
        else {
            continue;
        };
        let unit = next.unit().unwrap_or(Unit::Millimetre);
        if let Some((first, second)) = figure.length(unit).zip(next.length(unit))
            && (2.0 * THICKEST_TAPE..=WIDEST_TAPE).contains(&first.max(second))
        {
            lengths.push(first.min(second));
        }
    }
    lengths.retain(|&length| length > 0.0 && length <= THICKEST_TAPE);
    lengths.dedup();
    (lengths.len() == 1).then(|| lengths[0])
}

/// "1 1/8" is one figure.
fn figures(mut name: &str) -> Vec<Figure<'_>> {
    let is_numeric = |letter: char| letter.is_ascii_digit() || ".,/".contains(letter);
    let run = |text: &str| {
        text.find(|letter| !is_numeric(letter))
            .unwrap_or(text.len())
    };
    let mut figures = Vec::new();
    while let Some(digit) = name.find(|letter: char| letter.is_ascii_digit()) {
        name = &name[digit - usize::from(name[..digit].ends_with(['.', ',']))..];
        let mut end = run(name);
        if let Some(after) = name[end..].strip_prefix([' ', '-'])
            && after[..run(after)].contains('/')
        {
            end += 1 + run(after);
        }
        figures.push(Figure {
            digits: &name[..end],
            rest: name[end..].trim_start(),
        });
        name = &name[end..];
    }
    figures
}

impl Figure<'_> {
    fn unit(&self) -> Option<Unit> {
        let mut words = self.rest.split(|letter: char| !letter.is_alphabetic());
        match words.next()?.trim_end_matches('x') {
            "mm" | "мм" => Some(Unit::Millimetre),
            "in" | "inch" => Some(Unit::Inch),
            _ => self.rest.starts_with(['"', '″']).then_some(Unit::Inch),
        }
    }

    fn length(&self, unit: Unit) -> Option<f64> {
        // In millimetres, "22/2" is a width and a thickness and no fraction.
        let is_sound = unit == Unit::Inch || !self.digits.contains('/');
        parse_length(&self.digits.replace(',', "."), unit).filter(|_| is_sound)
    }

    /// As in "22 x 2".
    fn is_paired_with(&self, next: &Self) -> bool {
        let after = self.rest.strip_prefix(['x', '×', '*']);
        after.is_some_and(|after| after.trim_start().starts_with(next.digits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thickness_is_read_only_where_a_name_leaves_no_doubt() {
        for (name, expected) in [
            ("ABS 2 mm", 2.0),
            ("ABS2MM white", 2.0),
            ("Egger H1145 ST10 0,8mm", 0.8),
            ("Oak (0.6 mm x 22 mm)", 0.6),
            ("PVC 22x0.4", 0.4),
            ("2 × 23 mm", 2.0),
            ("PVC .5mm", 0.5),
            ("Maple 1/32\" x 7/8\"", 25.4 / 32.0),
            ("Maple 1 1/8in x 0.02in", 0.508),
        ] {
            let found = thickness_in(name).unwrap_or_default();
            assert!((found - expected).abs() < 1e-9, "{name}: {found}");
        }
        for name in [
            "x",
            "1",
            "2",
            "ABS 22 mm",
            "Oak 2 inner",
            "1 mm or 2 mm",
            "2x4",
            "ABS 4/2 mm",
            "1 1/8\"",
        ] {
            assert_eq!(thickness_in(name), None, "{name}");
        }
    }
}
