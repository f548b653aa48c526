//! Names of layers whose shapes do not go through the sheet.

use super::phrasing::{DENIALS, spaced};
use crate::model::Unit;
use crate::spelling::{any_in, is_in, unaccented, words};

const POCKET_WORDS: &str = "*pocket* dado* rebat* rabbet* groov* recess* blind blindhole* counterbor* cbore* spotfac* \
    mortis* mortic* inlay* vcarv* carve carving halflap* halfdepth partial trench* hingecup* shelfpin* \
    pkt halfcut* kisscut* housing housings areaclear* *tasche *taschen nuten falz* sackloch* sackbohr* topfband* topfbohr* vertiefung* \
    poche poches rainur* feuillur* lamage* borgne* cajera* cajeado* vaciado* rebaje* ciego* \
    tasca tasche scasso scanalatur* cieco groef sponning kieszen* карман* паз пазы выборк* глух*";
/// Those of them that are also names of parts, as in "Blind flange" and "Pump housing".
const PART_WORDS: &str = "blind housing housings partial inlay* carving";
const COUNTERSINK_WORDS: &str = "countersink* countersunk csink* csk csunk chamfer* *senkung* fase fasen fraisur* chanfrein* avellan* svasatur* зенков*";
/// These say that there is a depth, even with no number beside them.
pub(super) const DEPTH_WORDS: &str = "depth deep *tiefe tief prof profond* profund* diepte глубин*";
/// These stand for a depth only before a number.
const DEPTH_SIGNS: &str = "d z dp md tg";
pub(super) const DRILLING_WORDS: &str = "drill* bore boring bohr* dowel*";
pub(super) const THROUGH_WORDS: &str =
    "through* thru* durch durchg* durchbruch* travers* debouch* pasante* passant* сквоз*";

/// A larger number, in millimetres, is a part's number or size.
pub(super) const DEEPEST: f64 = 100.0;

/// What a name says of shapes that stop short of the sheet's back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blind {
    kind: BlindKind,
    depth: Option<Depth>,
    /// Whether the name could as well be that of a whole part.
    may_name_a_part: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum BlindKind {
    Pocket,
    Countersink,
    /// It has a depth, which may be the whole sheet's.
    Depth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Depth {
    number: f64,
    /// Of its unit, if the name gives one.
    millimetres: Option<f64>,
}

impl Blind {
    /// `None` if the name says nothing of the kind, or says "through".
    pub fn named(layer: &str) -> Option<Self> {
        let layer = spaced(layer);
        let mut words = words(&layer);
        let says_through = any_in(THROUGH_WORDS, &words);
        if says_through && !any_in(DENIALS, &words) {
            return None;
        }
        // In English a nut is no groove, and its holes go through.
        let is_groove =
            words.iter().any(|word| word == "nut") && words.iter().all(|word| word.len() <= 3);
        let pairs: Vec<_> = words.windows(2).map(|pair| pair.concat()).collect();
        words.extend(pairs.into_iter().filter(|pair| is_in(TWO_WORDS, pair)));
        let tokens = tokens(&layer);
        let depth = least_depth(&tokens);
        let numbers = tokens
            .iter()
            .filter(|token| number(token).is_some())
            .count();
        let has_diameter_and_depth =
            any_in(DRILLING_WORDS, &words) && numbers == 2 && tokens.contains(&"x".into());
        // woodWOP's names for drilling end in the depth.
        let is_machine_code =
            tokens.first().is_some_and(|first| first == "v") && any_in(DRILLING_WORDS, &words);
        let kind = if says_through || is_groove || any_in(POCKET_WORDS, &words) {
            BlindKind::Pocket
        } else if any_in(COUNTERSINK_WORDS, &words) {
            BlindKind::Countersink
        } else if depth.is_some() || has_diameter_and_depth || is_machine_code || says_depth(&words)
        {
            BlindKind::Depth
        } else {
            return None;
        };
        let is_sure = |word: &String| is_in(POCKET_WORDS, word) && !is_in(PART_WORDS, word);
        let may_name_a_part = !says_through && !words.iter().any(is_sure);
        Some(Self {
            kind,
            depth,
            may_name_a_part,
        })
    }

    pub fn may_name_a_part(&self) -> bool {
        self.may_name_a_part
    }

    pub fn is_countersink(&self) -> bool {
        self.kind == BlindKind::Countersink
    }

    /// Whether it gives a depth and no word for a pocket, as `OUTLINE_D18` does.
    pub fn is_only_a_depth(&self) -> bool {
        self.kind == BlindKind::Depth
    }

    /// In millimetres. `bare` is how many of them a number with no unit stands for.
    pub fn depth(&self, bare: f64) -> Option<f64> {
        self.depth
            .map(|depth| depth.number * depth.millimetres.unwrap_or(bare))
    }
}

/// Those of the words above that are also written as two.
const TWO_WORDS: &str = "counterbor* countersink* countersunk cbore* csink* spotfac* halflap* hingecup* shelfpin* halfcut* kisscut* areaclear*";
/// Fewer hexadecimal digits could be a word and a number.
const SHORTEST_RANDOM_ID: usize = 8;

fn says_depth(words: &[String]) -> bool {
    any_in(DEPTH_WORDS, words) && !any_in("full whole volle", words)
}

/// The runs of letters and the numbers in a name, and its inch marks.
pub(super) fn tokens(layer: &str) -> Vec<String> {
    let is_of_a_number = |c: char| c.is_ascii_digit() || ['.', ',', '/'].contains(&c);
    let letters: Vec<_> = unaccented(layer).replace('"', " in ").chars().collect();
    let runs = letters.chunk_by(|&a, &b| {
        (a.is_alphabetic() && b.is_alphabetic()) || (is_of_a_number(a) && is_of_a_number(b))
    });
    runs.map(String::from_iter)
        .filter(|run| run.contains(char::is_alphanumeric))
        .collect()
}

pub(super) fn number(token: &str) -> Option<f64> {
    let digits = token.trim_end_matches(['.', ',']).replace(',', ".");
    let value = match digits.split_once('/') {
        Some((above, below)) => above.parse::<f64>().ok()? / below.parse::<f64>().ok()?,
        None => digits.parse().ok()?,
    };
    value.is_finite().then_some(value)
}

/// The least of the numbers that follow a sign for depth, or come before "deep": `D5 Z12` could be either way round.
fn least_depth(tokens: &[String]) -> Option<Depth> {
    let token = |i: usize| tokens.get(i).map_or("", String::as_str);
    let depth_at = |i: usize| {
        let number = number(token(i)).filter(|&number| number > 0.0 && number <= DEEPEST)?;
        let millimetres = match token(i + 1) {
            "mm" => Some(1.0),
            "in" | "inch" => Some(Unit::Inch.millimetres()),
            _ => None,
        };
        let before = token(i.wrapping_sub(1));
        let after = i + 1 + usize::from(millimetres.is_some());
        let ends_2d_or_3d = before == "d" && ["2", "3"].contains(&token(i.wrapping_sub(2)));
        // Biesse's names start with TCH, and have a letter and a number for each figure.
        let is_in_a_code = (ends_2d_or_3d && !token(0).starts_with("tch")) || is_random_id(tokens);
        let follows_a_sign =
            is_in(DEPTH_WORDS, before) || (is_in(DEPTH_SIGNS, before) && !is_in_a_code);
        let comes_before_deep = is_in("deep tief", token(after));
        (follows_a_sign || comes_before_deep).then_some(Depth {
            number,
            millimetres,
        })
    };
    (0..tokens.len())
        .filter_map(depth_at)
        .min_by(|a, b| a.number.total_cmp(&b.number))
}

/// Programs name groups with long runs of hexadecimal digits, where a `d` means nothing.
fn is_random_id(tokens: &[String]) -> bool {
    let text = tokens.concat();
    let digits = text.trim_start_matches("uuid").trim_start_matches("id");
    digits.len() >= SHORTEST_RANDOM_ID && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// The one length in a name such as `INSIDE_6.000MM`. By itself it could as well be a tool's or a line's width.
pub fn only_length(layer: &str) -> Option<f64> {
    let tokens = tokens(layer);
    let mut numbers = tokens
        .iter()
        .enumerate()
        .filter_map(|(i, token)| Some((i, number(token)?)));
    let (i, length) = numbers.next().filter(|_| numbers.next().is_none())?;
    (tokens.get(i + 1)? == "mm").then_some(length)
}
