//! The columns of a list that name edge bands.

use super::List;
use super::body::Line;
use super::columns::{Columns, mapping};
use super::titles::{Column, NOTE, SIDES, Size, measure_in};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::job::banding::BAND_KEYS;
use crate::settings::Lists;
use crate::spelling::{any_in, is_in, unaccented, words};

/// A title needs one of these words, and no others but the `FILLING` and those that say which edge it is.
const BAND_WORDS: &str = "edge edges edging band bands banding edgeband edgebanding eb kante kanten kantenband \
    umleimer anleimer chant canto bordo borda rand kantband obrzeze krawedz hrana кромка";
const FILLING: &str = "side material name de du del della da";
/// For each of the bottom, top, left and right edge. A cabinet maker's front is an edge along the length.
const PLACES: [&str; 4] = [
    "bottom front unten vorne vorn avant bas",
    "top back rear oben hinten arriere haut",
    "left links gauche",
    "right rechts droite droit",
];

/// Which edge a title names.
#[derive(Clone, Copy)]
enum Named {
    /// By its place among [`BAND_KEYS`].
    Place(usize),
    /// One of the two that are as long as this side.
    Along { side: &'static str, is_second: bool },
}

/// As in "Edge Length 1", "Kante Breite 2", "Band L1" or "Top band".
fn named_by(title: &str) -> Option<Named> {
    let mut words: Vec<_> = words(title).iter().map(|word| unaccented(word)).collect();
    if !any_in(BAND_WORDS, &words) {
        return None;
    }
    words.retain(|word| !is_in(BAND_WORDS, word) && !is_in(FILLING, word));
    let [word] = &words[..] else {
        return None;
    };
    let digits: String = title.chars().filter(char::is_ascii_digit).collect();
    let is_second = match &*digits {
        "" => {
            return PLACES
                .iter()
                .position(|own| is_in(own, word))
                .map(Named::Place);
        }
        "1" => false,
        "2" => true,
        _ => return None,
    };
    let side = match &**word {
        "l" => "length",
        "w" | "b" => "width",
        "h" => "height",
        _ => measure_in(word).filter(|key| SIDES.contains(key))?,
    };
    Some(Named::Along { side, is_second })
}

impl Columns {
    /// Once the sides are known, the first of which lies along x.
    pub(super) fn find_edges(&mut self) {
        for place in 0..self.keys.len() {
            let edge = match named_by(&self.titles[place]) {
                Some(Named::Place(edge)) => Some(edge),
                Some(Named::Along { side, is_second }) => {
                    let axis = self.sides.iter().take(2).position(|own| *own == side);
                    axis.map(|axis| 2 * axis + usize::from(is_second))
                }
                None => None,
            };
            if let Some(edge) = edge.filter(|_| self.keys[place].is_none()) {
                let key = BAND_KEYS[edge];
                self.keys[place] = Some(Column { key, unit: None });
            }
        }
    }

    /// Refuses the band of a side that the list's rectangles do not have.
    pub(super) fn check_edges(&self) -> Result<()> {
        for (_, title) in self.unused() {
            if let Some(Named::Along { side, is_second }) = named_by(title)
                && let [along_x, along_y] = self.sides[..]
            {
                let second = usize::from(is_second);
                return Err(Error::job(
                    format!(
                        "the column {title:?} is for a {side}, but the sides are a {along_x} and a {along_y}"
                    ),
                    text!(
                        "if that edge is as long as the {}, {pass} {}; if as the {}, {}; or else {}",
                        along_x,
                        mapping(title, BAND_KEYS[second]),
                        along_y,
                        mapping(title, BAND_KEYS[2 + second]),
                        mapping(title, NOTE)
                    ),
                ));
            }
        }
        Ok(())
    }
}

impl List<'_> {
    /// Marks the rows whose sizes are rough, and so allow for their bands already. Returns the rows where that is in doubt.
    pub(super) fn settle_bands(
        &self,
        lines: &mut [Line],
        lists: &Lists,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<Error> {
        let is_rough =
            !self.columns.finished.is_empty() || self.columns.unusual_sides == Some(Size::Rough);
        let mut faults = Vec::new();
        let mut takes_off = false;
        for line in lines.iter_mut().filter(|line| line.input.path().is_none()) {
            let banding = &mut line.input.options.banding;
            if !banding.has_bands() {
                continue;
            }
            match self.finished_sides.get(&line.record.line) {
                None if is_rough => banding.is_cut_size = Some(true),
                Some(1) => faults.push(super::at(line.record.line)(Error::job(
                    "it has edge bands, and a rough size for only one side",
                    "fill in the other rough size, or empty both",
                ))),
                _ => takes_off = true,
            }
        }
        if takes_off && lists.are_banded_sizes_cut.is_none() {
            let told = text!(
                "its sizes are taken as finished, and the edge bands come off them; if they are the sizes to cut, {pass} {band-sizes=cut}"
            );
            warnings.push(Diagnostic::guess(told).within(&self.source));
        }
        faults
    }
}
