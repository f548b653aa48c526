//! The words of a TEXT, MTEXT or ATTRIB, and their strokes where it puts them.

use kurbo::Affine;

use super::groups::{Group, Record};
use super::text::CodePage;
use crate::drawing::read::fit::mapped;
use crate::geometry::{Edge, Lettering, Vec2};

pub const KINDS: [&str; 3] = ["TEXT", "MTEXT", "ATTRIB"];
/// From one line of an MTEXT to the next, in heights of a capital.
const LINE_PITCH: f64 = 5.0 / 3.0;
/// From the baseline to the foot of a tail, in the same.
const DESCENT: f64 = 0.375;

/// Lengths are in heights of a capital, unless they are in `place`.
pub struct DrawnText {
    pub words: String,
    /// From those to the coordinates of its block, with the origin at the point that it is aligned by.
    place: Affine,
    /// How much of each line's width lies left of that point.
    leftwards: f64,
    /// How much of its height, from the first line's top to the last one's baseline, lies above that point.
    upwards: f64,
    pitch: f64,
    /// A longer line is broken between words.
    widest: f64,
}

impl DrawnText {
    /// `None` if it shows nothing.
    pub fn read(kind: &str, groups: &[Group], page: CodePage) -> Option<Self> {
        let groups = groups.without_extras();
        let height = groups.number(40).filter(|&height| height > 0.0)?;
        let is_words = |group: &&Group| group.code == 1 || (group.code == 3 && kind == "MTEXT");
        let bytes: Vec<u8> = groups
            .iter()
            .filter(is_words)
            .flat_map(|group| group.value.iter().copied())
            .collect();
        let words = with_symbols(&page.decode(&bytes));
        let text = match kind {
            "MTEXT" => Self::paragraphs(unformatted(&words), height, groups),
            "ATTRIB" if groups.whole(70) & 1 == 1 => return None,
            "ATTRIB" => Self::line(words, height, groups.whole(74), groups),
            _ => Self::line(words, height, groups.whole(73), groups),
        };
        text.filter(|text| !text.words.trim().is_empty())
    }

    fn line(words: String, height: f64, vertical: usize, groups: &[Group]) -> Option<Self> {
        let start = groups.point(10)?;
        let horizontal = groups.whole(72);
        let second = groups.point(11).filter(|_| horizontal + vertical > 0);
        let mut angle = groups.number(50).unwrap_or(0.0).to_radians();
        let stretch = groups.number(41).filter(|&own| own > 0.0).unwrap_or(1.0);
        let mut size = Vec2::new(height * stretch, height);
        let mut at = second.unwrap_or(start);
        // "Aligned" and "fit" text runs from one point to the other.
        if let Some(end) = second.filter(|_| matches!(horizontal, 3 | 5)) {
            at = start;
            angle = (end - start).atan2();
            size.x = start.distance(end) / Lettering::new(&words, 1.0).width.max(0.5);
            size.y = if horizontal == 3 {
                size.x / stretch
            } else {
                height
            };
        }
        let flip = |bit: usize| {
            if groups.whole(71) & bit == 0 {
                1.0
            } else {
                -1.0
            }
        };
        let is_from_below = groups.number(230).is_some_and(|z| z < 0.0);
        let plane = if is_from_below {
            Affine::FLIP_X
        } else {
            Affine::IDENTITY
        };
        let sized = Affine::scale_non_uniform(size.x * flip(2), size.y * flip(4));
        Some(Self {
            words,
            place: plane * Affine::translate(at.to_vec2()) * Affine::rotate(angle) * sized,
            leftwards: match horizontal {
                1 | 4 => 0.5,
                2 => 1.0,
                _ => 0.0,
            },
            upwards: match (horizontal, vertical) {
                (4, _) | (_, 2) => 0.5,
                (_, 1) => 1.0 + DESCENT,
                (_, 3) => 0.0,
                _ => 1.0,
            },
            pitch: LINE_PITCH,
            widest: f64::INFINITY,
        })
    }

    fn paragraphs(words: String, height: f64, groups: &[Group]) -> Option<Self> {
        let turned = groups.number(50).unwrap_or(0.0).to_radians();
        let angle = groups.point(11).map_or(turned, |way| way.to_vec2().atan2());
        // Counted from the top left, row by row.
        let corner = groups.whole(71).clamp(1, 9) - 1;
        Some(Self {
            words,
            place: Affine::translate(groups.point(10)?.to_vec2())
                * Affine::rotate(angle)
                * Affine::scale(height),
            leftwards: (corner % 3) as f64 / 2.0,
            upwards: (corner / 3) as f64 / 2.0,
            pitch: LINE_PITCH * groups.number(44).unwrap_or(1.0).clamp(0.25, 4.0),
            widest: groups
                .number(41)
                .filter(|&width| width > 0.0)
                .map_or(f64::INFINITY, |width| width / height),
        })
    }

    /// Under `map`, and the characters that the font lacks.
    pub fn strokes(&self, map: Affine) -> (Vec<Vec<Edge>>, Vec<char>) {
        let lines: Vec<_> = self
            .words
            .lines()
            .flat_map(|paragraph| self.broken(paragraph))
            .collect();
        let tall = 1.0 + self.pitch * lines.len().saturating_sub(1) as f64;
        let mut strokes = Vec::new();
        let mut lacking = Vec::new();
        for (row, line) in lines.iter().enumerate() {
            let lettering = Lettering::new(line, 1.0);
            let baseline = self.upwards * tall - 1.0 - self.pitch * row as f64;
            let map =
                map * self.place * Affine::translate((-self.leftwards * lettering.width, baseline));
            strokes.extend(
                lettering
                    .strokes
                    .into_iter()
                    .map(|stroke| mapped(stroke.0, map)),
            );
            lacking.extend(lettering.lacking);
        }
        (strokes, lacking)
    }

    fn broken(&self, paragraph: &str) -> Vec<String> {
        /// The box was made for another font, which may be this much narrower.
        const LEEWAY: f64 = 1.15;
        let mut lines: Vec<String> = Vec::new();
        let mut reached = 0.0;
        for word in paragraph.split(' ') {
            let width = Lettering::advance(1.0) * (word.chars().count() + 1) as f64;
            reached += width;
            match lines.last_mut() {
                Some(line) if reached - Lettering::advance(1.0) <= LEEWAY * self.widest => {
                    line.extend([" ", word])
                }
                _ => {
                    lines.push(word.into());
                    reached = width;
                }
            }
        }
        lines
    }
}

/// With what `%%d` and the like stand for.
fn with_symbols(text: &str) -> String {
    let mut pieces = text.split("%%");
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((numbered, rest)) = numbered_character(piece) {
            result.push(numbered);
            result.push_str(rest);
            continue;
        }
        let mut rest = piece.chars();
        match rest.next().map(|sign| sign.to_ascii_lowercase()) {
            Some('d') => result.push('°'),
            Some('p') => result.push('±'),
            Some('c') => result.push('Ø'),
            Some('u' | 'o' | 'k') | None => {}
            Some(other) => result.push(other),
        }
        result.extend(rest);
    }
    result.replace(['⌀', '∅'], "Ø")
}

/// The character that three digits at the start of `piece` stand for, as 176 does for a degree sign, and the rest.
fn numbered_character(piece: &str) -> Option<(char, &str)> {
    let (digits, rest) = piece.split_at_checked(3)?;
    Some((digits.parse::<u8>().ok()?.into(), rest))
}

/// Without an MTEXT's codes for fonts, sizes and colours.
fn unformatted(text: &str) -> String {
    let mut result = String::new();
    let mut rest = text.chars();
    while let Some(character) = rest.next() {
        let code = (character == '\\').then(|| rest.next()).flatten();
        match (character, code) {
            ('{' | '}', _) | (_, Some('L' | 'l' | 'O' | 'o' | 'K' | 'k')) => {}
            (_, Some('P' | 'N' | 'X')) => result.push('\n'),
            (_, Some('~')) => result.push(' '),
            (_, Some(escaped @ ('\\' | '{' | '}'))) => result.push(escaped),
            (_, Some(code)) => {
                let argument: String = rest.by_ref().take_while(|&own| own != ';').collect();
                if code == 'S' {
                    result.push_str(&argument.replace(['^', '#'], "/"));
                }
            }
            _ => result.push(character),
        }
    }
    result.replace("^J", "\n").replace("^I", " ")
}
