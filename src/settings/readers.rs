//! The readers that only one setting needs, and the values that they give.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::reader::{Control, Items, Reader, Repeats, within};
use super::values::{self, Parsed, one_of};
use super::{Area, Supply, limits};
use crate::model::{Corner, CutAngles, Label, Rotations, Thickness, Unit, Way, material_name};
use crate::paths;

/// A drawing of a nested sheet's parts at true scale, with no kerf applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    /// R12, with true arcs and layers.
    Dxf,
    /// In millimetres.
    Svg,
}

/// What ends a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SearchLimit {
    Seconds(f64),
    Effort(f64),
}

/// A text that may name something built in, and the file that it stands for if it does not.
#[derive(Clone, Debug, PartialEq)]
pub struct NameOrFile {
    pub name: String,
    pub file: PathBuf,
}

impl From<&str> for NameOrFile {
    fn from(name: &str) -> Self {
        Self {
            name: name.into(),
            file: name.into(),
        }
    }
}

pub fn sheets() -> Reader<Items<Supply>> {
    Reader::in_folder("SIZE", Supply::parse)
        .map(|supply| Items(vec![supply]))
        .asked_as(Control::Lengths)
        .repeated(Repeats::Replacing)
}

/// "no" takes away those of an earlier layer.
pub fn zones() -> Reader<Items<Area>> {
    let zones = Reader::in_folder("X,Y,SIZE|DRAWING", |text, folder| match text {
        "no" => Ok(Items(Vec::new())),
        _ => Ok(Items(vec![Area::zone(text, folder)?])),
    });
    zones
        .asked_as(Control::Lengths)
        .repeated(Repeats::Replacing)
}

pub fn rotations() -> Reader<Rotations> {
    Reader::new("ANGLES", values::rotations).repeated(Repeats::AsOne)
}

pub fn guillotine(text: &str) -> Parsed<Option<CutAngles>> {
    one_of(
        text,
        &[
            ("square", Some(CutAngles::Square)),
            ("any", Some(CutAngles::Any)),
            ("no", None),
        ],
    )
}

pub fn stages() -> Reader<Option<usize>> {
    let parse = |text: &str| {
        if text.eq_ignore_ascii_case("any") {
            return Ok(None);
        }
        Ok(Some(values::whole(text, 2..=20)? as usize))
    };
    let limit = |stages: &Option<usize>| {
        stages.map_or(Ok(()), |stages| within(stages as f64, &(2.0..=20.0), ""))
    };
    Reader::new("N", parse).limited(limit)
}

pub fn name_or_file() -> Reader<NameOrFile> {
    Reader::in_folder("NAME|FILE", |text, folder| {
        Ok(NameOrFile {
            name: text.into(),
            file: paths::resolve(folder, text),
        })
    })
}

pub fn job_name() -> Reader<String> {
    /// In characters, so that a file's name has room for the sheet's number too.
    const LONGEST: usize = 40;
    let name = |text: &str| {
        let name = text.replace(char::is_control, " ").trim().to_owned();
        if (1..=LONGEST).contains(&name.chars().count()) {
            Ok(name)
        } else {
            Err(format!("expected a name of 1 to {LONGEST} characters"))
        }
    };
    Reader::new("TEXT", name)
}

pub fn exports() -> Reader<Items<Export>> {
    let export = |word: &str| one_of(word, &[("dxf", Export::Dxf), ("svg", Export::Svg)]);
    Reader::new("dxf,svg", move |text| {
        text.split(',')
            .map(export)
            .collect::<Parsed<_>>()
            .map(Items)
    })
    .repeated(Repeats::Replacing)
}

pub fn options() -> Reader<(String, String)> {
    let option = |text: &str| {
        let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
        Ok((name.into(), value.into()))
    };
    Reader::new("NAME=VALUE", option).repeated(Repeats::Adding)
}

pub fn thickness() -> Reader<Thickness> {
    let limit = |thickness: &Thickness| {
        let length = thickness.length();
        length.map_or(Ok(()), |length| within(length, &limits::THICKNESS, " mm"))
    };
    Reader::new("LENGTH", |text| values::thickness(text, Unit::Millimetre))
        .asked_as(Control::Length)
        .limited(limit)
        .lenient()
}

pub fn aliases() -> Reader<(String, String)> {
    let alias = |text: &str| {
        let (name, material) = text.split_once('=').unwrap_or_default();
        match [name, material].map(material_name) {
            [name, material] if !name.is_empty() && !material.is_empty() => Ok((name, material)),
            _ => Err("expected NAME=MATERIAL, as in hardox=mild-steel".into()),
        }
    };
    Reader::new("NAME=MATERIAL", alias).repeated(Repeats::Adding)
}

pub fn is_inches(text: &str) -> Parsed<bool> {
    let symbol = values::unit(text).map_or(text, |unit| unit.symbol());
    one_of(symbol, &[("mm", false), ("in", true)])
}

pub fn corner(text: &str) -> Parsed<Corner> {
    let corners = [
        ("lower-left", Corner::LowerLeft),
        ("lower-right", Corner::LowerRight),
        ("upper-left", Corner::UpperLeft),
        ("upper-right", Corner::UpperRight),
    ];
    one_of(
        &text
            .to_lowercase()
            .replace(' ', "-")
            .replace("bottom", "lower")
            .replace("top", "upper"),
        &corners,
    )
}

pub fn axes() -> Reader<[Way; 2]> {
    const EXPECTED: &str = "expected two ways at right angles, as in right,up or down,right";
    let parse = |text: &str| {
        let ways = [
            ("right", Way::Right),
            ("left", Way::Left),
            ("up", Way::Up),
            ("down", Way::Down),
        ];
        let way = |word: &str| one_of(word, &ways).map_err(|_| EXPECTED);
        let (x, y) = text.split_once(',').ok_or(EXPECTED)?;
        Ok([way(x)?, way(y)?])
    };
    let is_square = |[x, y]: &[Way; 2]| x.vector().dot(y.vector()) == 0.0;
    Reader::new("WAY,WAY", parse)
        .limited(move |ways| {
            if is_square(ways) {
                Ok(())
            } else {
                Err(EXPECTED.into())
            }
        })
        .repeated(Repeats::AsOne)
}

pub fn offset() -> Reader<(f64, f64)> {
    let parse =
        |text: &str| Ok(values::pair(text, &[',']).ok_or("expected two lengths, as in 45,-12")?);
    let is_near = |length: f64| within(length, &(-1000.0..=1000.0), " mm");
    Reader::new("X,Y", parse)
        .limited(move |&(x, y)| is_near(x).and(is_near(y)))
        .asked_as(Control::Lengths)
        .repeated(Repeats::AsOne)
}

pub fn factor(placeholder: &str, range: RangeInclusive<f64>) -> Reader<f64> {
    Reader::new(placeholder, values::scale)
        .within(range, "")
        .lenient()
}

pub fn label() -> Reader<String> {
    /// In characters.
    const LONGEST: usize = 80;
    let limit = |template: &String| {
        let rest = Label::FIELDS
            .iter()
            .fold(template.clone(), |rest, field| rest.replace(field, ""));
        if rest.contains(['{', '}']) {
            Err(format!("the fields are {}", Label::FIELDS.join(", ")))
        } else if (1..=LONGEST).contains(&template.chars().count()) {
            Ok(())
        } else {
            Err(format!("expected 1 to {LONGEST} characters"))
        }
    };
    Reader::new("TEMPLATE", |text| {
        Ok(text.replace(char::is_control, " ").trim().to_owned())
    })
    .limited(limit)
}
