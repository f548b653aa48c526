//! Units of length. Everything inside is in millimetres.

/// A unit that a drawing can be read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `mm`
    Millimetre,
    /// `in`
    Inch,
}

impl Unit {
    pub(crate) const fn millimetres(self) -> f64 {
        match self {
            Self::Millimetre => 1.0,
            Self::Inch => 25.4,
        }
    }

    pub(crate) const fn plural(self) -> &'static str {
        match self {
            Self::Millimetre => "millimetres",
            Self::Inch => "inches",
        }
    }
}

/// Millimetres from text such as "250", "250 mm" or "0.06in".
pub fn parse_length(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let suffixed = |suffix: &str, unit: Unit| Some((text.strip_suffix(suffix)?, unit));
    let (number, unit) =
        suffixed("in", Unit::Inch).or_else(|| suffixed("mm", Unit::Millimetre)).unwrap_or((&text, Unit::Millimetre));
    Some(number.trim().parse::<f64>().ok()? * unit.millimetres()).filter(|length| length.is_finite())
}
