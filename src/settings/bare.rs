//! Numbers that name no unit, and the unit that they are given.

use std::path::Path;

use super::lookup::Setting;
use super::reader::Control;
use super::setting::Given;
use super::table::Settings;
use super::values;
use crate::model::Unit;
use crate::paths;

/// `text` with the unit after it, if it is a bare length. Nought needs none, and may stand for "no".
pub fn length_with_unit(text: &str, unit: Unit) -> String {
    let text = text.trim();
    let is_number = values::is_bare(text) && text.contains(|c: char| c.is_ascii_digit());
    if is_number && text != "0" {
        format!("{text}{}", unit.symbol())
    } else {
        text.into()
    }
}

/// The same for a size, a zone or an offset. A unit at its end holds for all its numbers already.
pub fn lengths_with_unit(text: &str, unit: Unit) -> String {
    // A count and a price may follow a sheet's size.
    let (lengths, rest) = text.split_at(text.find([':', '@']).unwrap_or(text.len()));
    let ends_bare = |text: &str| {
        text.trim_end()
            .ends_with(|c: char| c.is_ascii_digit() || c == '.')
    };
    if !ends_bare(lengths) || paths::is_drawing(Path::new(lengths)) {
        return text.into();
    }
    let with_unit = |one: &str| {
        let number = one.trim_end_matches([',', 'x', 'X', '×']);
        let unit = if ends_bare(number) { unit.symbol() } else { "" };
        format!("{}{unit}{}", number.trim_end(), &one[number.len()..])
    };
    let each = lengths.split_inclusive([',', 'x', 'X', '×']);
    each.map(with_unit).collect::<String>() + rest
}

impl Setting {
    /// A text that means in any job what `text` means where bare numbers are in `unit`.
    pub fn with_unit(&self, text: &str, unit: Unit) -> String {
        match self.takes.control {
            Control::Length => length_with_unit(text, unit),
            Control::Lengths => lengths_with_unit(text, unit),
            _ => self
                .takes
                .with_unit
                .map_or(text.into(), |with_unit| with_unit(text, unit)),
        }
    }
}

impl Settings {
    /// Of the bare numbers that are typed, and of what the operator reads.
    pub fn unit(&self) -> Unit {
        self.named_machine
            .as_ref()
            .map_or(Unit::Millimetre, |machine| machine.unit)
    }

    /// If it was given with no unit, the one that it was read in.
    pub fn bare_unit(&self, name: &str) -> Option<Unit> {
        let given = self.last_given(name)?;
        given
            .texts
            .iter()
            .any(|text| values::is_bare(text))
            .then_some(given.unit)
    }

    /// Whether it was given with no unit, and read in millimetres.
    pub fn is_bare(&self, name: &str) -> bool {
        self.bare_unit(name) == Some(Unit::Millimetre)
    }

    /// That of a bare number for an option of the post.
    pub fn unit_of_option(&self, option: &str) -> Unit {
        let is_it = |text: &String| text.split_once('=').is_some_and(|(name, _)| name == option);
        let gives_it = |given: &&Given| given.name == "option" && given.texts.iter().any(is_it);
        self.given
            .iter()
            .rfind(gives_it)
            .map_or(Unit::Millimetre, |given| given.unit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_bare_lengths_get_the_unit() {
        for (text, expected) in [
            ("96x48", "96inx48in"),
            ("96 x 48 1/2:4@180", "96inx 48 1/2in:4@180"),
            ("2500x1250mm", "2500x1250mm"),
            ("300mmx48", "300mmx48in"),
            ("16,0,3x2", "16in,0in,3inx2in"),
            ("rest 2.dxf:2", "rest 2.dxf:2"),
            ("no", "no"),
        ] {
            assert_eq!(lengths_with_unit(text, Unit::Inch), expected);
        }
        let lengths =
            ["1/4", ".06", "0", "10ga", "3mm"].map(|text| length_with_unit(text, Unit::Inch));
        assert_eq!(lengths, ["1/4in", ".06in", "0", "10ga", "3mm"]);
    }
}
