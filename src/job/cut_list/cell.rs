//! Reads one cell of the app's table of parts, as a list's would be read.

use serde_json::{Value, json};

use super::{part, sizes};
use crate::job::PartOptions;
use crate::model::{Rotations, Unit};
use crate::settings::values::{self, Parsed};
use crate::table::{narrowed, plain_number};

/// The keys of a part that the cell of this column gives, each with its value. `None` takes the key out.
pub fn cell_values(
    column: &str,
    cell: &str,
    unit: Unit,
) -> Parsed<Vec<(&'static str, Option<Value>)>> {
    const WORDS: [&str; 7] = [
        "name", "material", "customer", "order", "due", "priority", "units",
    ];
    let cell = cell.trim();
    let filled = Some(cell).filter(|cell| !cell.is_empty());
    Ok(match column {
        "quantity" => vec![("quantity", Some(quantity(cell)?.into()))],
        "size" => {
            let sides = cell.split_once(['x', 'X', '×', '*']);
            let (along, across) = sides.ok_or("expected two sides, as in 200 x 100")?;
            // A unit at the end holds for both.
            let has_unit = !values::is_bare(across.trim());
            let unit = if has_unit {
                Unit::at_end_of(across)
            } else {
                unit
            };
            vec![
                (
                    "width",
                    Some(sizes::side(along.trim(), unit, false)?.into()),
                ),
                (
                    "height",
                    Some(sizes::side(across.trim(), unit, false)?.into()),
                ),
            ]
        }
        "thickness" => {
            let read = |cell| sizes::thickness(cell, unit);
            let thickness = filled.map(read).transpose()?;
            vec![("thickness", thickness.map(|own| json!(own)))]
        }
        "rotations" => {
            let angles = filled.map(turning).transpose()?;
            vec![("rotations", angles), ("grain", None)]
        }
        _ => {
            let key = WORDS.into_iter().find(|key| *key == column);
            let key = key.ok_or("that column cannot be typed in")?;
            vec![(key, filled.map(|cell| words(key, cell)).transpose()?)]
        }
    })
}

fn quantity(cell: &str) -> Parsed<usize> {
    if cell.is_empty() {
        return Err("write a whole number there, or 0 to leave the part out".into());
    }
    values::quantity(&plain_number(cell, false)?)
}

/// By its angles, or by the way of its grain.
fn turning(cell: &str) -> Parsed<Value> {
    let of_grain = values::grain(cell).ok().flatten();
    let rotations = match of_grain.filter(|_| values::switch(cell).is_err()) {
        Some(rotations) => rotations,
        None => values::rotations(part::rotations(cell)?)?,
    };
    Ok(match rotations {
        Rotations::Only(angles) => json!(angles),
        _ => "free".into(),
    })
}

fn words(key: &str, cell: &str) -> Parsed<Value> {
    /// In characters.
    const LONGEST: usize = 200;
    if cell.chars().count() > LONGEST {
        return Err(format!("expected up to {LONGEST} characters"));
    }
    let cell = cell.replace(char::is_control, " ");
    let mut options = PartOptions::default();
    options.set(key, &cell)?;
    Ok(match key {
        "due" => json!(options.whose.due),
        "priority" => json!(options.priority),
        "material" => narrowed(&cell).into(),
        _ => cell.into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(column: &str, cell: &str, unit: Unit) -> Parsed<Value> {
        let values = cell_values(column, cell, unit)?.into_iter();
        Ok(values.filter_map(|(_, value)| value).collect())
    }

    #[test]
    fn doubtful_quantity_is_refused() {
        for cell in ["2o", "1.000", "1,000", "-3", "2.5", ""] {
            assert!(read("quantity", cell, Unit::Millimetre).is_err(), "{cell}");
        }
        assert_eq!(read("quantity", " 12 pcs", Unit::Inch), Ok(json!([12])));
    }

    #[test]
    fn bare_length_is_in_the_unit_of_the_page() {
        assert_eq!(
            read("size", "10 x 5", Unit::Inch),
            Ok(json!([254.0, 127.0]))
        );
        assert_eq!(read("size", "10×5 mm", Unit::Inch), Ok(json!([10.0, 5.0])));
        assert_eq!(read("thickness", "1/4", Unit::Inch), Ok(json!([6.35])));
        assert_eq!(read("thickness", "1,5", Unit::Millimetre), Ok(json!([1.5])));
    }

    #[test]
    fn turning_is_given_by_angles_or_grain() {
        let angles = |cell| read("rotations", cell, Unit::Millimetre).unwrap();
        assert_eq!(angles("along"), json!([[0.0, 180.0]]));
        assert_eq!(angles("no"), json!([[0.0]]));
        assert_eq!(angles("free"), json!(["free"]));
        assert_eq!(angles(""), json!([]));
    }
}
