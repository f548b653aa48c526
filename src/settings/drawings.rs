//! The readers of settings that speak of one drawing's fonts, size and parts.

use super::bare::{length_with_unit, lengths_with_unit};
use super::reader::{Items, Reader, Repeats};
use super::values::{self, Parsed};
use crate::model::Unit;

/// One length of a drawing that is known, from which its scale follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KnownLength {
    pub of: Measured,
    /// In millimetres.
    pub truly: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measured {
    /// Of the largest part, along x.
    Width,
    /// The same along y.
    Height,
    /// Anything that is read as so many millimetres long.
    Drawn(f64),
}

/// How often one part of a drawing is wanted, for each time that the drawing is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartQuantity {
    pub part: WhichPart,
    pub quantity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WhichPart {
    /// From 1, as in its name.
    Number(usize),
    /// The one that this point lies on, or on the outline of.
    At(f64, f64),
}

/// Which pages of a PDF are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pages {
    /// Side by side.
    All,
    /// From 1.
    One(usize),
}

pub fn pages() -> Reader<Pages> {
    Reader::new("N|all", |text| match text.trim().parse() {
        _ if text.trim().eq_ignore_ascii_case("all") => Ok(Pages::All),
        Ok(number) if number > 0 => Ok(Pages::One(number)),
        _ => Err("expected the number of a page, from 1, or all".into()),
    })
}

/// The name of a font that a drawing asks for, and that of the one to use.
pub fn fonts() -> Reader<Items<(String, String)>> {
    let parse = |text: &str| match text.rsplit_once('=') {
        Some((from, to)) if !to.trim().is_empty() => {
            Ok(Items(vec![(from.trim().into(), to.trim().into())]))
        }
        _ => Err(
            "expected the missing font and an installed one, as in \"Lobster=DejaVu Sans\"".into(),
        ),
    };
    Reader::new("MISSING=OTHER", parse).repeated(Repeats::Adding)
}

pub fn known_length() -> Reader<KnownLength> {
    let with_unit = |text: &str, unit: Unit| {
        let sides = text.split('=').map(|side| length_with_unit(side, unit));
        sides.collect::<Vec<_>>().join("=")
    };
    Reader::new("WHAT=LENGTH", parse_known_length).with_units(with_unit)
}

fn parse_known_length(text: &str) -> Parsed<KnownLength> {
    const EXPECTED: &str = "expected width=120, height=80, or a length as it is read and as it should be, as in 48=120";
    let positive = |text: &str| {
        values::length(text)
            .ok()
            .filter(|own| (1e-3..=1e6).contains(own))
    };
    let (what, truly) = text.split_once('=').ok_or(EXPECTED)?;
    let of = match what.trim().to_lowercase().as_str() {
        "width" => Measured::Width,
        "height" => Measured::Height,
        drawn => Measured::Drawn(positive(drawn).ok_or(EXPECTED)?),
    };
    let truly = positive(truly).ok_or(EXPECTED)?;
    Ok(KnownLength { of, truly })
}

pub fn part_quantities() -> Reader<Items<PartQuantity>> {
    let with_unit = |text: &str, unit: Unit| match text.split_once('=') {
        Some((place, quantity)) if place.contains(',') => {
            format!("{}={quantity}", lengths_with_unit(place, unit))
        }
        _ => text.into(),
    };
    Reader::new("PART=N", parse_part_quantity)
        .repeated(Repeats::Adding)
        .with_units(with_unit)
}

fn parse_part_quantity(text: &str) -> Parsed<Items<PartQuantity>> {
    const EXPECTED: &str =
        "expected a part's number or a point of it, and its quantity, as in 2=0 or 40,25=6";
    let (which, quantity) = text.rsplit_once('=').ok_or(EXPECTED)?;
    let part = match values::pair(which, &[',']) {
        Some((x, y)) => WhichPart::At(x, y),
        None => WhichPart::Number(which.trim().parse().map_err(|_| EXPECTED)?),
    };
    let quantity = values::quantity(quantity)?;
    Ok(Items(vec![PartQuantity { part, quantity }]))
}
