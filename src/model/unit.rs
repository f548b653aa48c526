//! Units of length. Everything inside is in millimetres.

use crate::words::Ruler;

/// A unit that a drawing can be read in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `mm`
    #[default]
    Millimetre,
    /// `in`
    Inch,
    /// `cm`
    Centimetre,
    /// `m`
    Metre,
}

impl Unit {
    pub(crate) const ALL: [Self; 4] = [Self::Millimetre, Self::Inch, Self::Centimetre, Self::Metre];

    /// The inch mark, and what keyboards and word processors make of it.
    pub(crate) const INCH_MARKS: [&str; 5] = ["\"", "''", "″", "”", "“"];

    pub(crate) const fn millimetres(self) -> f64 {
        [1.0, 25.4, 10.0, 1000.0][self as usize]
    }

    pub(crate) const fn symbol(self) -> &'static str {
        ["mm", "in", "cm", "m"][self as usize]
    }

    pub(crate) const fn plural(self) -> &'static str {
        ["millimetres", "inches", "centimetres", "metres"][self as usize]
    }

    /// Any but the inch is worded in millimetres.
    pub(crate) fn ruler(self) -> Ruler {
        Ruler {
            inches: self == Self::Inch,
        }
    }

    /// From its symbol or name.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase().replace("meter", "metre");
        let names = |unit: &Self| {
            text == unit.symbol() || (text.len() >= 4 && unit.plural().starts_with(&text))
        };
        if Self::INCH_MARKS.contains(&&*text) {
            Some(Self::Inch)
        } else {
            Self::ALL.into_iter().find(names)
        }
    }

    /// The one after the last number, or else millimetres.
    pub(crate) fn at_end_of(text: &str) -> Self {
        split_unit(text)
            .and_then(|(_, unit)| Self::parse(unit))
            .unwrap_or(Self::Millimetre)
    }
}

fn split_unit(text: &str) -> Option<(&str, &str)> {
    text.rfind(|c: char| c.is_ascii_digit() || c == '.')
        .map(|last| text.split_at(last + 1))
}

/// Millimetres from text such as "250", "25 cm", "0.06in" or "1 1/2in". A bare number is in `bare`.
pub fn parse_length(text: &str, bare: Unit) -> Option<f64> {
    let (number, unit) = split_unit(text)?;
    let unit = if unit.trim().is_empty() {
        bare
    } else {
        Unit::parse(unit)?
    };
    let number = match number.trim().split_once('/') {
        Some((above, below)) => {
            let (whole, above) = above.rsplit_once([' ', '-']).unwrap_or(("0", above));
            let [whole, above, below] = [whole, above, below]
                .map(|digits| digits.trim().parse::<u32>().ok().map(f64::from));
            whole? + above? / below?
        }
        None => number.trim().parse().ok()?,
    };
    Some(number * unit.millimetres()).filter(|length| length.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_take_units_and_fractions() {
        let lengths = [
            "250",
            "25 cm",
            "0.25m",
            "10 Inches",
            "10\"",
            "1 1/4in",
            "1-1/4 in",
            "1/0",
            "10 ft",
            "NaN",
        ];
        let expected = [250.0, 250.0, 250.0, 254.0, 254.0, 31.75, 31.75].map(Some);
        assert_eq!(
            lengths.map(|text| parse_length(text, Unit::Millimetre))[..],
            [&expected[..], &[None; 3]].concat()
        );
    }
}
