//! Numbers as spreadsheets write them.

/// The cell with its leading number spelt with a decimal point and no marks between thousands.
///
/// One mark before exactly three digits can mean either. `point_is_decimal` settles that for a point.
pub fn plain_number(cell: &str, point_is_decimal: bool) -> Result<String, String> {
    plain_number_under(cell, point_is_decimal, f64::INFINITY)
}

/// The same for a value that is surely under `limit`. No sheet is 3175 mm thick, so as a thickness 3.175 has only one meaning.
pub fn plain_number_under(
    cell: &str,
    point_is_decimal: bool,
    limit: f64,
) -> Result<String, String> {
    let cell = &*narrowed(cell);
    if cell.contains(['e', 'E'])
        && let Ok(number) = cell.parse::<f64>()
    {
        return Ok(number.to_string());
    }
    let is_spacer = |c: char| ['\'', '’', ' ', '\u{a0}', '\u{202f}'].contains(&c);
    let end = cell
        .find(|c: char| !(c.is_ascii_digit() || c == '.' || c == ',' || is_spacer(c)))
        .unwrap_or(cell.len());
    let (number, rest) = cell.split_at(cell[..end].trim_end_matches(is_spacer).len());
    let groups: Vec<_> = number.split(|c: char| !c.is_ascii_digit()).collect();
    let marks: Vec<_> = number.chars().filter(|c| !c.is_ascii_digit()).collect();
    let are_thousands = |groups: &[&str]| {
        (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3)
    };
    let Some((&last, before)) = marks.split_last().filter(|_| !rest.starts_with('/')) else {
        return Ok(cell.into());
    };
    let whole = &groups[..marks.len()];
    let decimals = groups[marks.len()];
    if is_spacer(last) || before.contains(&last) {
        return Ok(if are_thousands(&groups) {
            groups.concat() + rest
        } else {
            cell.into()
        });
    }
    let could_be_thousands = are_thousands(&groups)
        && groups
            .concat()
            .parse()
            .is_ok_and(|number: f64| number < limit);
    let is_surely_decimal = last == '.' && point_is_decimal;
    if before.is_empty() && could_be_thousands && !is_surely_decimal {
        return Err(format!(
            "that can be read in two ways: write {} or {}{last}{decimals}0",
            groups.concat(),
            whole[0]
        ));
    }
    Ok(if before.is_empty() || are_thousands(whole) {
        format!("{}.{decimals}{rest}", whole.concat())
    } else {
        cell.into()
    })
}

/// With plain letters and digits for the wide ones that East Asian keyboards type.
pub fn narrowed(cell: &str) -> String {
    /// How far the wide forms lie from ASCII.
    const OFFSET: u32 = 0xfee0;
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from_u32(letter as u32 - OFFSET).unwrap_or(letter),
        _ => letter,
    };
    cell.chars().map(narrow).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_read_wherever_they_can_mean_only_one_thing() {
        for (cell, expected) in [
            ("10,5", "10.5"),
            ("0,125 in", "0.125 in"),
            ("1.200,5", "1200.5"),
            ("1,200.50", "1200.50"),
            ("1 200", "1200"),
            ("1'200.5", "1200.5"),
            ("1,200,000", "1200000"),
            ("1250,125", "1250.125"),
            ("10 1/2in", "10 1/2in"),
            ("2.00E+01", "20"),
            ("７２０", "720"),
            ("1,2,3", "1,2,3"),
        ] {
            assert_eq!(plain_number(cell, false).unwrap(), expected);
        }
        assert!(plain_number("1,200", true).is_err() && plain_number("1.200", false).is_err());
        assert_eq!(plain_number("1.200", true).unwrap(), "1.200");
    }
}
