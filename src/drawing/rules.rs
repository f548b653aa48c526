//! The user's rules for which lines get which operation.

use std::fmt;

use glob::{MatchOptions, Pattern};

use crate::model::Trait;
use crate::settings::{Assignment, Target};
use crate::spelling::folded;

/// The first seven colours of every CAD program's palette. The last shows as white on a dark screen.
const PALETTE: [(&str, [u8; 3]); 7] = [
    ("red", [255, 0, 0]),
    ("yellow", [255, 255, 0]),
    ("green", [0, 255, 0]),
    ("cyan", [0, 255, 255]),
    ("blue", [0, 0, 255]),
    ("magenta", [255, 0, 255]),
    ("black", [0, 0, 0]),
];

/// The number of the colour that DXF gives a layer which names none: black, or white on a dark screen.
pub const USUAL_COLOUR: u8 = 7;

/// Gives an operation to a layer, colour or line type. Names ignore case, and `*` in one stands for anything.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    of: Trait,
    name: String,
    pub(super) target: Target,
}

impl Rule {
    /// A layer is also a named group of an SVG, and any dashed line of an SVG has the line type `dashed`.
    pub fn new(
        &Assignment {
            of,
            ref name,
            ref target,
        }: &Assignment,
    ) -> Self {
        let name = if of == Trait::Colour {
            colour_name(name)
        } else {
            name.clone()
        };
        Self {
            of,
            name,
            target: target.clone(),
        }
    }

    pub(super) fn is_for_line_types(&self) -> bool {
        self.of == Trait::LineType
    }

    pub(super) fn names_one_layer(&self) -> bool {
        self.of == Trait::Layer && !self.name.contains('*')
    }

    /// Whether it is for some layers, and not for all.
    pub(super) fn picks_layers(&self) -> bool {
        self.of == Trait::Layer && self.name.contains(|c| c != '*')
    }

    /// `traits` are a layer, a colour and a line type.
    pub(super) fn matches(&self, traits: [&str; 3]) -> bool {
        // Several stars in a row say no more than one, but would be no pattern.
        let mut letters: Vec<_> = folded(&self.name).chars().collect();
        letters.dedup_by(|one, other| *one == '*' && *other == '*');
        let name = String::from_iter(letters);
        let pieces: Vec<_> = name.split('*').map(Pattern::escape).collect();
        let found = folded(traits[self.of as usize].trim());
        Pattern::new(&pieces.join("*"))
            .is_ok_and(|pattern| pattern.matches_with(&found, MatchOptions::new()))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {:?}",
            ["layer", "colour", "line type"][self.of as usize],
            self.name
        )
    }
}

/// From `red`, `yellow`, `green`, `cyan`, `blue`, `magenta` or `black`, a DXF colour number, or `#rrggbb`.
fn colour_name(typed: &str) -> String {
    let digits = typed.strip_prefix('#').filter(|digits| digits.len() == 6);
    let rgb = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    match (typed.parse(), rgb.map(u32::to_be_bytes)) {
        (Ok(index), _) => indexed_colour(index),
        (_, Some([_, red, green, blue])) => true_colour([red, green, blue]),
        _ => typed.to_lowercase().replace("white", "black"),
    }
}

pub fn indexed_colour(index: u8) -> String {
    PALETTE
        .get(usize::from(index).wrapping_sub(1))
        .map_or_else(|| index.to_string(), |(name, _)| (*name).into())
}

pub fn true_colour(rgb: [u8; 3]) -> String {
    // The web's `green` is the darker one, and both are meant.
    let alike = match rgb {
        [255, 255, 255] => [0; 3],
        [0, 128, 0] => [0, 255, 0],
        other => other,
    };
    let named = PALETTE.iter().find(|(_, known)| *known == alike);
    named.map_or_else(
        || format!("#{:02x}{:02x}{:02x}", rgb[0], rgb[1], rgb[2]),
        |(name, _)| (*name).into(),
    )
}
