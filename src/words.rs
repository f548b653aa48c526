//! How counts, sizes and places are worded in messages.

use kurbo::{Point, Size};

/// "1 hole", "2 holes".
pub fn count(number: usize, noun: &str) -> String {
    match noun.strip_suffix("ty") {
        _ if number == 1 => format!("1 {noun}"),
        Some(stem) => format!("{number} {stem}ties"),
        None => format!("{number} {noun}s"),
    }
}

/// "(118.20, 40.00)".
pub fn place(point: Point) -> String {
    let tidy = |value: f64| (value * 100.0).round() / 100.0 + 0.0;
    format!("({:.2}, {:.2})", tidy(point.x), tidy(point.y))
}

/// A number to at most three decimals, with no trailing zeros.
pub fn number(value: f64) -> String {
    ((value * 1000.0).round() / 1000.0 + 0.0).to_string()
}

/// With exactly this many decimals, no exponent, and no minus on zero.
pub fn fixed(value: f64, decimals: u8) -> String {
    let scale = 10_f64.powi(decimals.into());
    let decimals = usize::from(decimals);
    let steps = (value * scale).round();
    if !(-1e15..1e15).contains(&steps) {
        return format!("{value:.decimals$}");
    }
    // A program has millions of numbers, and whole ones are written several times as fast.
    let mut text = format!(
        "{}{:02$}",
        if steps < 0.0 { "-" } else { "" },
        steps.abs() as u64,
        decimals + 1
    );
    if decimals > 0 {
        text.insert(text.len() - decimals, '.');
    }
    text
}

/// In millimetres or in inches, as finely as a shop measures, and with no unit.
pub fn length_in(millimetres: f64, inches: bool) -> String {
    let (unit, scale) = if inches { (25.4, 1e4) } else { (1.0, 1e2) };
    ((millimetres / unit * scale).round() / scale + 0.0).to_string()
}

/// Words lengths in millimetres or in inches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ruler {
    pub inches: bool,
}

impl Ruler {
    pub fn symbol(self) -> &'static str {
        if self.inches { "in" } else { "mm" }
    }

    /// With no unit.
    pub fn number(self, millimetres: f64) -> String {
        if self.inches {
            length_in(millimetres, true)
        } else {
            number(millimetres)
        }
    }

    /// "1.5 mm".
    pub fn length(self, millimetres: f64) -> String {
        format!("{} {}", self.number(millimetres), self.symbol())
    }

    /// "120 x 30.5".
    pub fn sides(self, size: Size) -> String {
        let [x, y] = [size.width, size.height].map(|side| length_in(side, self.inches));
        format!("{x} x {y}")
    }

    /// "120 x 30.5 mm".
    pub fn size(self, size: Size) -> String {
        format!("{} {}", self.sides(size), self.symbol())
    }

    /// "(118.20, 40.00)".
    pub fn place(self, point: Point) -> String {
        if !self.inches {
            return place(point);
        }
        let [x, y] = [point.x, point.y].map(|length| fixed(length / 25.4, 3));
        format!("({x}, {y})")
    }

    /// "3960 mm/min".
    pub fn feed(self, millimetres_a_minute: f64) -> String {
        if self.inches {
            let inches = (millimetres_a_minute / 2.54).round() / 10.0;
            format!("{inches} in/min")
        } else {
            format!("{millimetres_a_minute:.0} mm/min")
        }
    }

    /// "40.13 m", or in feet.
    pub fn distance(self, millimetres: f64) -> String {
        if self.inches {
            format!("{:.1} ft", millimetres / 304.8)
        } else {
            format!("{:.2} m", millimetres / 1000.0)
        }
    }

    /// "812.4 mm²".
    pub fn area(self, square_millimetres: f64) -> String {
        if self.inches {
            format!("{:.3} in²", square_millimetres / (25.4 * 25.4))
        } else {
            format!("{square_millimetres:.1} mm²")
        }
    }
}

/// "120 x 30.5".
pub fn size(size: Size) -> String {
    Ruler { inches: false }.sides(size)
}

/// "45 s", "12 min 05 s", "2 h 05 min".
pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        whole @ ..60 => format!("{whole} s"),
        whole @ ..3600 => format!("{} min {:02} s", whole / 60, whole % 60),
        whole => format!("{} h {:02} min", whole / 3600, whole / 60 % 60),
    }
}

/// A name as a cell that no spreadsheet runs as a formula.
pub fn spreadsheet_text(name: &str) -> String {
    let name = name.replace(char::is_control, " ");
    if name.trim_start().starts_with(['=', '+', '-', '@', '\'']) {
        format!("'{name}")
    } else {
        name
    }
}

/// Rows of one length as CSV, with the mark by which a spreadsheet knows UTF-8.
pub fn csv_text(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing to memory cannot fail.
    rows.into_iter()
        .for_each(|row| _ = writer.write_record(row));
    format!(
        "\u{feff}{}",
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default())
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fixed_numbers_are_those_that_the_standard_library_writes() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let value = (random.f64() - 0.5) * 10_f64.powi(random.i32(-6..7));
            let decimals = random.u8(0..7);
            let slow = format!("{value:.*}", usize::from(decimals));
            let is_zero = slow.parse() == Ok(0.0);
            assert_eq!(
                fixed(value, decimals),
                if is_zero {
                    slow.trim_start_matches('-')
                } else {
                    &slow
                }
            );
        }
        assert_eq!(fixed(-1e20, 1), "-100000000000000000000.0");
    }
}
