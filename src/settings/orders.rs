//! The values of the settings for orders and quotes.

use super::reader::{Items, Reader, Repeats};
use super::values::{self, Parsed};
use crate::model::Date;
use crate::spelling::{is_in, unaccented};

/// In characters, of a customer's name or an order's number.
const LONGEST_NAME: usize = 120;
/// In characters, of a quote's letterhead or terms.
const LONGEST_TEXT: usize = 2000;
/// The first letters of each month, in English, German, French and Spanish.
const MONTHS: [&str; 12] = [
    "jan* ene*",
    "feb* fev*",
    "mar mars march marz mrz marzo",
    "apr* avr* abr*",
    "may* mai",
    "jun* juin",
    "jul* juil*",
    "aug* aou* ago*",
    "sep*",
    "oct* okt*",
    "nov*",
    "dec* dez* dic*",
];

/// Which of the pieces that the order book still owes go into a nest, besides the job's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Owed {
    None,
    Scrapped,
    All,
    /// By its number, its customer or its place in the book.
    Order(String),
}

/// From so many pieces on, a line is cheaper by this share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct QuantityBreak {
    pub from: usize,
    pub discount: f64,
}

/// On one line, with single spaces.
pub fn name(text: &str) -> Parsed<String> {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    within(words.join(" "), LONGEST_NAME)
}

pub fn currency(text: &str) -> Parsed<String> {
    /// In characters, so that it fits the head of a column.
    const LONGEST: usize = 8;
    within(name(text)?, LONGEST)
}

/// A `|` starts a new line too.
pub fn lines(text: &str) -> Parsed<String> {
    within(text.trim().replace('|', "\n"), LONGEST_TEXT)
}

fn within(text: String, longest: usize) -> Parsed<String> {
    if text.chars().count() > longest {
        return Err(format!("expected at most {longest} characters"));
    }
    Ok(text)
}

/// `is_day_first` settles a date such as 3/4/2027. A time of day after it is passed over.
pub fn date(text: &str, is_day_first: Option<bool>) -> Parsed<Date> {
    const EXPECTED: &str = "expected a date such as 2027-03-31";
    let text = unaccented(text);
    let runs = |is_of_run: fn(char) -> bool| {
        let runs = text.split(move |c| !is_of_run(c));
        runs.filter(|run| !run.is_empty())
    };
    let month_of = |word| MONTHS.iter().position(|names| is_in(names, word));
    let named = runs(char::is_alphabetic).find_map(month_of);
    let numbers: Vec<_> = runs(|c| c.is_ascii_digit()).collect();
    let day = |year: &str, month: &str, day: &str| {
        let century = if year.len() == 2 { 2000 } else { 0 };
        let year = century + i32::from(year.parse::<u16>().ok()?);
        Date::new(year, month.parse().ok()?, day.parse().ok()?)
    };
    let found = match (named.map(|month| (month + 1).to_string()), &numbers[..]) {
        (Some(month), &[year, number, ..]) if year.len() == 4 => day(year, &month, number),
        (Some(month), &[number, year, ..]) => day(year, &month, number),
        (None, &[year, month, number, ..]) if year.len() == 4 => day(year, month, number),
        (None, &[first, second, year, ..]) => {
            let is_day_first = is_day_first.or(text.contains('.').then_some(true));
            match (
                day(year, second, first),
                day(year, first, second),
                is_day_first,
            ) {
                (Some(one), Some(other), None) if one != other => {
                    return Err(format!("it could be {one} or {other}: write one of those"));
                }
                (_, Some(month_first), Some(false)) => Some(month_first),
                (day_first, month_first, _) => day_first.or(month_first),
            }
        }
        _ => None,
    };
    found.ok_or_else(|| EXPECTED.into())
}

pub fn owed() -> Reader<Items<Owed>> {
    let owed = |text: &str| {
        Ok(Items(vec![match text.trim() {
            "none" | "no" => Owed::None,
            "scrapped" => Owed::Scrapped,
            "all" => Owed::All,
            order => Owed::Order(name(order)?),
        }]))
    };
    Reader::new("scrapped|all|none|ORDER", owed).repeated(Repeats::Replacing)
}

/// As a share.
pub fn percent(most: f64) -> Reader<f64> {
    Reader::new("PERCENT", move |text| share(text, most))
}

/// As a share, or "no". Unlike a width, 0 does not turn it off.
pub fn allowance() -> Reader<Option<f64>> {
    Reader::new("PERCENT", |text| match text {
        "no" | "false" => Ok(None),
        _ => share(text, 1000.0).map(Some),
    })
}

fn share(text: &str, most: f64) -> Parsed<f64> {
    let percent = values::number(text.trim().trim_end_matches([' ', '%']), 0.0..=most);
    percent.map(|percent| percent / 100.0)
}

/// "no" takes away those of an earlier layer.
pub fn breaks() -> Reader<Items<QuantityBreak>> {
    /// A greater discount is more likely a slip.
    const MOST_PERCENT: f64 = 90.0;
    let read = |text: &str| {
        let (from, discount) = text
            .split_once('=')
            .ok_or("expected a quantity and its discount, as in 50=10%")?;
        Ok(QuantityBreak {
            from: values::whole(from.trim(), 2..=values::MOST_PARTS as u64)? as usize,
            discount: share(discount, MOST_PERCENT)?,
        })
    };
    Reader::new("N=PERCENT", move |text| match text {
        "no" => Ok(Items(Vec::new())),
        _ => read(text).map(|own| Items(vec![own])),
    })
    .repeated(Repeats::Replacing)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_as_shops_write_them() {
        for text in [
            "2027-03-31",
            "2027-03-31T00:00:00",
            "2027/3/31",
            "31.03.2027",
            "31.3.27",
            "31/03/2027 14:00",
            "3/31/27",
            "31-Mar-27",
            "March 31st, 2027",
            "31. März 2027",
        ] {
            assert_eq!(
                date(text, None).unwrap().to_string(),
                "2027-03-31",
                "{text}"
            );
        }
        for text in [
            "soon",
            "2027-02-30",
            "46477",
            "31/3",
            "week 14 2027",
            "1/1/99999",
        ] {
            assert!(date(text, None).is_err(), "{text}");
        }
    }

    #[test]
    fn date_that_reads_in_two_ways_is_not_guessed() {
        let read = |is_day_first| date("3/4/2027", is_day_first).map(|own| own.to_string());
        assert!(read(None).unwrap_err().contains("2027-04-03 or 2027-03-04"));
        assert_eq!(read(Some(true)).unwrap(), "2027-04-03");
        assert_eq!(read(Some(false)).unwrap(), "2027-03-04");
    }
}
