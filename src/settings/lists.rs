//! The values of the settings for cut lists and for the names of drawings.

use super::reader::{Items, Reader, Repeats};
use super::values::Parsed;
use crate::model::Unit;
use crate::spelling::folded;

/// What a column of a list can hold. A `note` is not read.
pub const COLUMN_KEYS: [&str; 28] = [
    "file",
    "name",
    "shape",
    "quantity",
    "length",
    "width",
    "height",
    "material",
    "thickness",
    "rotations",
    "grain",
    "mirror",
    "priority",
    "filler",
    "value",
    "customer",
    "order",
    "due",
    "edge-bottom",
    "edge-top",
    "edge-left",
    "edge-right",
    "units",
    "scale",
    "dpi",
    "enabled",
    "disabled",
    "note",
];

/// In characters. No file's name is longer.
const LONGEST_PATTERN: usize = 255;
/// Matching takes longer with each.
const MOST_WILDCARDS: usize = 8;

/// One spelling for a column's title.
pub fn column_title(title: &str) -> String {
    let title = folded(title);
    title.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The key and the unit in `length` or `length (in)`.
pub fn column_meaning(text: &str) -> Parsed<(&'static str, Option<Unit>)> {
    let text = text.trim().to_lowercase();
    let (word, unit) = text.split_once([' ', '(']).unwrap_or((&text, ""));
    let symbol = unit.trim_matches([' ', '(', ')']);
    let unit = Unit::parse(symbol);
    match COLUMN_KEYS.into_iter().find(|key| *key == word) {
        Some(key) if unit.is_some() || symbol.is_empty() => Ok((key, unit)),
        _ => Err(format!(
            "expected TITLE=KEY, where the key is one of {}",
            COLUMN_KEYS.join(", ")
        )),
    }
}

pub fn columns() -> Reader<(String, String)> {
    let column = |text: &str| {
        let (title, meaning) = text.rsplit_once('=').unwrap_or_default();
        column_meaning(meaning)?;
        Ok((column_title(title), meaning.trim().to_lowercase()))
    };
    Reader::new("TITLE=KEY", column).repeated(Repeats::Adding)
}

pub fn worksheets() -> Reader<Items<String>> {
    Reader::new("NAME", |text| Ok(Items(vec![text.trim().into()]))).repeated(Repeats::Replacing)
}

/// "no" takes away those of an earlier layer.
pub fn name_patterns() -> Reader<Items<NamePattern>> {
    let patterns = |text: &str| match text {
        "no" => Ok(Items(Vec::new())),
        _ => Ok(Items(vec![NamePattern::parse(text)?])),
    };
    Reader::new("PATTERN", patterns).repeated(Repeats::Replacing)
}

/// How the names of drawings are built, as in `{name}_{material}_{thickness}_x{quantity}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamePattern(pub Vec<NamePiece>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamePiece {
    Letter(char),
    /// `*`
    Anything,
    Name,
    Material,
    Thickness,
    Quantity,
}

impl NamePattern {
    pub fn parse(text: &str) -> Parsed<Self> {
        const FIELDS: [(&str, NamePiece); 5] = [
            ("*", NamePiece::Anything),
            ("{name}", NamePiece::Name),
            ("{material}", NamePiece::Material),
            ("{thickness}", NamePiece::Thickness),
            ("{quantity}", NamePiece::Quantity),
        ];
        const EXPECTED: &str = "expected a pattern such as {name}_{material}_{thickness}_x{quantity}, with each field at most once";
        let mut pieces = Vec::new();
        let mut rest = without_extension(text.trim());
        while let Some(letter) = rest.chars().next() {
            let field = FIELDS.iter().find(|(word, _)| rest.starts_with(word));
            let (length, piece) = match field {
                Some(&(word, piece)) => (word.len(), piece),
                None => (letter.len_utf8(), NamePiece::Letter(letter)),
            };
            let is_second = field.is_some() && letter == '{' && pieces.contains(&piece);
            if is_second || matches!(piece, NamePiece::Letter('{' | '}')) {
                return Err(EXPECTED.into());
            }
            pieces.push(piece);
            rest = &rest[length..];
        }
        let is_open = |piece: &NamePiece| !matches!(piece, NamePiece::Letter(_));
        if pieces.windows(2).any(|pair| pair.iter().all(is_open)) {
            return Err("put a sign such as _ between two fields".into());
        }
        if pieces.len() > LONGEST_PATTERN || text.matches('*').count() > MOST_WILDCARDS {
            return Err(format!(
                "expected at most {LONGEST_PATTERN} characters, and {MOST_WILDCARDS} stars"
            ));
        }
        if text.contains('{') {
            Ok(Self(pieces))
        } else {
            Err(EXPECTED.into())
        }
    }
}

fn without_extension(pattern: &str) -> &str {
    match pattern.rsplit_once('.') {
        Some((stem, _)) if crate::paths::is_drawing(pattern.as_ref()) => stem,
        _ => pattern,
    }
}
