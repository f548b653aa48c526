//! The size at which a PDF is read: that of its page, unless its own words speak against that.

use super::recorder::Recording;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::units::DrawingUnit;
use crate::error::{Error, Result};
use crate::spelling::folded;
use crate::words::number;

/// In lower case. A ratio counts only on a page that has one of them.
const WORDS_FOR_SCALE: [&str; 8] = [
    "scale",
    "maßstab",
    "massstab",
    "echelle",
    "échelle",
    "escala",
    "scala",
    "масштаб",
];

/// Refuses a drawing that says it is at another scale than 1:1, until the user says which holds.
pub fn unit(
    pages: &[Recording],
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<DrawingUnit> {
    let mut stated: Vec<_> = pages.iter().flat_map(|page| factors(&page.words)).collect();
    stated.sort_by(f64::total_cmp);
    stated.dedup();
    let others: Vec<_> = stated
        .iter()
        .copied()
        .filter(|&factor| factor != 1.0)
        .collect();
    if options.scale.is_none() && !others.is_empty() {
        let ratios: Vec<_> = stated.iter().map(|&factor| ratio(factor)).collect();
        let matter = text!(
            "the drawing says that its scale is {}",
            ratios.join(" and ")
        );
        let remedies = others
            .iter()
            .map(|&factor| Text::remedy("scale", number(factor)));
        let remedies = Text::joined(remedies, " or ");
        if others.len() == stated.len() {
            let help = text!(
                "for the true size, {pass} {}; for the size on the page, {pass} {scale=1}; if it was printed to fit its page, give one {known-length=}",
                remedies
            );
            return Err(Error::drawing(matter, help));
        }
        notes.tell(Diagnostic::caution(text!(
            "{}; if the part is not the view at 1:1, {pass} {}",
            matter,
            remedies
        )));
    }
    // A page has a real size, so a unit that is given for the job's other drawings does not hold for it.
    let mut options = options.clone();
    options.settings.units = None;
    let page = pages
        .first()
        .map(|page| page.bounds.size())
        .unwrap_or_default();
    let why = text!(
        "the size that it has on its page of {}",
        Text::size(page.round())
    );
    let doubt = text!("if it is not drawn at 1:1, {pass} one {known-length=}, as in width=120");
    let doubt = options.scale.is_none().then_some(doubt);
    Ok(DrawingUnit::new(1.0, why, doubt, &options).settled())
}

fn ratio(factor: f64) -> String {
    if factor >= 1.0 {
        format!("1:{}", number(factor))
    } else {
        format!("{}:1", number(1.0 / factor))
    }
}

/// For each scale that `words` state, what the page must be multiplied by.
fn factors(words: &str) -> Vec<f64> {
    let words = folded(words);
    let unbroken = words.replace('\n', "");
    if !WORDS_FOR_SCALE
        .iter()
        .any(|word| unbroken.contains(&folded(word)))
    {
        return Vec::new();
    }
    let is_of_a_number = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    let value = |digits: &str| {
        digits
            .trim_matches(['.', ','])
            .replace(',', ".")
            .parse::<f64>()
            .ok()
    };
    let pieces: Vec<_> = words.split(':').collect();
    let factor = |pair: &[&str]| {
        let drawn = pair[0].trim_end().rsplit(|c| !is_of_a_number(c)).next()?;
        let after = pair[1].trim_start();
        let real = after.split(|c| !is_of_a_number(c)).next()?;
        let rest = after[real.len()..].trim_start_matches(' ');
        // A time of day has a nought in front, or seconds or "pm" behind.
        let is_a_time = drawn.starts_with('0')
            || real.starts_with('0')
            || rest.starts_with("am")
            || rest.starts_with("pm");
        let sides = [value(drawn)?, value(real)?];
        (!is_a_time && sides.contains(&1.0)).then(|| sides[1] / sides[0])
    };
    let is_sane = |factor: &f64| (1e-3..=1e4).contains(factor);
    pieces
        .windows(2)
        .filter_map(factor)
        .filter(is_sane)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_count_only_beside_a_word_for_scale() {
        assert_eq!(factors("SCALE:\n1:5\nSHEET 1 OF 1"), [5.0]);
        assert_eq!(factors("Maßstab 1 : 2,5\nDetail A (2:1)"), [2.5, 0.5]);
        assert_eq!(factors("S\nC\nA\nL\nE\n1\n:\n2"), [2.0]);
        assert_eq!(factors("mix it 1:3"), [0.0; 0]);
        assert_eq!(factors("Do not scale. Printed 1:45 PM, 13:01"), [0.0; 0]);
    }
}
