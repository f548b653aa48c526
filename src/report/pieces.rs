//! Which pieces a sheet has, and which of them get a label.

use std::collections::BTreeMap;

use crate::model::{Layout, Sheet};
use crate::words::count;

/// Beyond this many pieces, there is one label for each part on a sheet.
const MOST_LABELS: usize = 1000;

/// What one label is for.
pub struct Labelled<'a> {
    pub part: &'a str,
    /// Counted from 1.
    pub sheet: usize,
    /// `None` where it is for all the part's pieces on that sheet.
    pub piece: Option<usize>,
    /// How many pieces it is for.
    pieces: usize,
}

impl Labelled<'_> {
    /// As in "sheet 2, no. 7".
    pub fn place(&self) -> String {
        match self.piece {
            Some(piece) => format!("sheet {}, no. {piece}", self.sheet),
            None => format!("sheet {}, {}", self.sheet, count(self.pieces, "piece")),
        }
    }
}

/// The numbers that each part has on a sheet.
pub fn numbers(sheet: &Sheet) -> BTreeMap<&str, Vec<usize>> {
    let mut numbers = BTreeMap::<_, Vec<_>>::new();
    for (i, at) in sheet.placements.iter().enumerate() {
        let own = numbers.entry(at.part.as_str()).or_default();
        own.push(sheet.piece_number(i));
    }
    numbers.values_mut().for_each(|own| own.sort_unstable());
    numbers
}

/// In the order of cutting.
pub fn labelled(layout: &Layout) -> Vec<Labelled<'_>> {
    let is_each = layout.quantities().values().sum::<usize>() <= MOST_LABELS;
    let mut all = Vec::new();
    for (number, sheet) in (1..).zip(&layout.sheets) {
        if is_each {
            let placements = (0..sheet.repeat).flat_map(|_| sheet.placements.iter().enumerate());
            all.extend(placements.map(|(i, at)| Labelled {
                part: &at.part,
                sheet: number,
                piece: Some(sheet.piece_number(i)),
                pieces: 1,
            }));
        } else {
            all.extend(numbers(sheet).into_iter().map(|(part, own)| Labelled {
                part,
                sheet: number,
                piece: None,
                pieces: own.len() * sheet.repeat,
            }));
        }
    }
    all
}
