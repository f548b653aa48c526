//! How deep the name of a layer says that its pockets and holes are.

use super::depth::{Blind, DEEPEST, DEPTH_WORDS, DRILLING_WORDS, THROUGH_WORDS, number, tokens};
use super::phrasing::spaced;
use crate::model::Unit;
use crate::spelling::{any_in, is_in, words};

/// Work on another face, or with a floor that is not level.
const UNWORKABLE_WORDS: &str = "back backside bottom underside under rear reverse flip* unten unterseite ruckseite \
    dessous horiz* hor edge side stirn* vcarv* inlay* chamfer* fase fasen";
/// Fittings that sit in blind holes.
const FITTING_WORDS: &str = "hinge hinges cam cams minifix rafix scharnier*";
/// Unlike `d`, these never stand for a diameter.
const SURE_SIGNS: &str = "z dp md tg";

#[derive(Clone, Debug, PartialEq)]
pub enum Floor {
    /// The name gives its depth, in millimetres, as no other measure could be given.
    At(f64),
    /// Any of these numbers could be the depth, or the width of the shape.
    Among(Vec<f64>),
    /// It is no level floor under the top face.
    Unworkable,
}

impl Floor {
    /// `bare` is how many millimetres a number with no unit stands for.
    pub fn named(layer: &str, bare: f64) -> Self {
        let spaced = spaced(layer);
        let words = words(&spaced);
        let blind = Blind::named(layer);
        if any_in(UNWORKABLE_WORDS, &words) || blind.is_some_and(|own| own.is_countersink()) {
            return Self::Unworkable;
        }
        // In `CUT_Z-6`, a closed line may as well be a groove as go round a pocket.
        let speaks_of_a_floor = blind.is_some_and(|own| !own.is_only_a_depth())
            || any_in(DRILLING_WORDS, &words)
            || any_in(DEPTH_WORDS, &words);
        if !speaks_of_a_floor {
            return Self::Among(Vec::new());
        }
        let tokens = tokens(&spaced);
        let token = |i: usize| tokens.get(i).map_or("", String::as_str);
        let mut sure = Vec::new();
        let mut possible = Vec::new();
        for i in 0..tokens.len() {
            let Some(figure) =
                number(token(i)).filter(|figure| (0.0..=DEEPEST).contains(figure) && *figure > 0.0)
            else {
                continue;
            };
            let unit = Unit::parse(token(i + 1));
            let length = figure * unit.map_or(bare, Unit::millimetres);
            let before = token(i.wrapping_sub(1));
            let after = token(i + 1 + usize::from(unit.is_some()));
            // Some programs write 6.5 as `6_5`, and others part a diameter from a depth so.
            let is_sure = is_in("deep tief", after)
                || is_in(DEPTH_WORDS, before)
                || is_in(SURE_SIGNS, before);
            let is_split = number(before).or(number(token(i + 1))).is_some();
            if is_split && (is_sure || before == "d" || unit.is_some()) {
                return Self::Among(Vec::new());
            } else if is_sure {
                sure.push(length);
            } else if [before, after]
                .iter()
                .any(|word| is_in("bit tool cutter mill endmill wide width dia", word))
            {
                continue;
            } else if before == "d" || unit.is_some() || before == "x" || after == "x" {
                possible.push(length);
            }
        }
        match sure[..] {
            [] => Self::Among(possible),
            [depth] => Self::At(depth),
            _ => Self::Among(Vec::new()),
        }
    }
}

/// Each length in a name that its author may have meant as a depth, for the user to choose from. `bare` is as for
/// [`Floor::named`].
pub fn depths_in(layer: &str, bare: f64) -> Vec<f64> {
    if Floor::named(layer, bare) == Floor::Unworkable {
        return Vec::new();
    }
    let tokens = tokens(&spaced(layer));
    let length = |(i, token): (usize, &String)| {
        let unit = tokens.get(i + 1).and_then(|next| Unit::parse(next));
        Some(number(token)? * unit.map_or(bare, Unit::millimetres))
    };
    let mut depths: Vec<_> = tokens.iter().enumerate().filter_map(length).collect();
    depths.dedup();
    depths
}

/// Whether a round hole, which nothing surer gives a depth, is named as one that a cabinet maker would not drill through.
/// Lengths are in millimetres.
pub fn may_be_blind(layer: &str, diameter: f64, thickness: f64) -> bool {
    /// A lesser number only counts the layers.
    const SHALLOWEST: f64 = 4.0;
    let spaced = spaced(layer);
    let words = words(&spaced);
    let is_depth = |figure: f64| {
        (SHALLOWEST..thickness - 1.0).contains(&figure) && (figure - diameter).abs() > 1.0
    };
    let has_depth = tokens(&spaced)
        .iter()
        .filter_map(|token| number(token))
        .any(is_depth);
    let is_for_holes = any_in(DRILLING_WORDS, &words) || any_in("hole holes *loch *locher", &words);
    !any_in(THROUGH_WORDS, &words) && (any_in(FITTING_WORDS, &words) || (is_for_holes && has_depth))
}
