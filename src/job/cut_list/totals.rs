//! Tells the rows that add up others from those that order parts.

use crate::error::{Error, Result};
use crate::job::Input;
use crate::job::inputs::What;
use crate::spelling::{any_in, is_in, unaccented, words};

const SUMS: &str = "total totals totale totali totaux totales totaal totalt totalen sum sums summe summen summa suma \
    somme somma soma som gesamt gesamtsumme gesamtmenge gesamtanzahl endsumme insgesamt razem ogołem celkem celkom spolu \
    yhteensa ialt osszesen toplam ukupno skupaj итого итог всего сумма разом усього 合計 合计 總計 总计 합계 총계 σ \
    average averages avg durchschnitt mittelwert moyenne promedio gemiddelde";
/// No part is called so, whatever else its name says.
const SUBTOTALS: &str = "subtotal* subtotaal subtot soustotal grandtotal zwischensumme teilsumme ubertrag delsumma mezisoucet подытог 小計 小计 소계";
/// The words that go with a sum, as in "Grand total" or "Total number of parts".
const FILLERS: &str = "grand sub sous page all of the number no qty quantity count parts part pieces pcs panels items \
    area length order job general generale geral gran i de des du der teile stuck menge anzahl piezas pezzi общии";

/// How far a cell reads as the label of a total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    None,
    /// As "Total oak" and "Total station bracket" do.
    Partly,
    Wholly,
}

impl Label {
    pub fn of(cell: &str) -> Self {
        let words = words(cell);
        let is_usual = |word: &String| is_in(SUMS, word) || is_in(FILLERS, word);
        let says_subtotal = any_in(SUBTOTALS, &words)
            || words
                .windows(2)
                .any(|pair| is_in(SUBTOTALS, &pair.concat()));
        // Joined to others, as in "SUM-100" or "total_plate", the word is part of a name.
        let stands_alone = |piece: &str| {
            is_in(
                SUMS,
                &unaccented(piece.trim_matches(|c: char| !c.is_alphanumeric())),
            )
        };
        if says_subtotal || cell == "∑" {
            Self::Wholly
        } else if !cell.split([' ', ':']).any(stands_alone) {
            Self::None
        } else if words.iter().all(is_usual) && !cell.contains(|c: char| c.is_ascii_digit()) {
            Self::Wholly
        } else {
            Self::Partly
        }
    }
}

/// What some rows add up to.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    rows: usize,
    quantity: f64,
    /// Each side once for each row, and once for each piece.
    sides: [f64; 2],
    sides_of_pieces: [f64; 2],
}

impl Sums {
    pub fn of<'a>(rows: impl Iterator<Item = &'a Input>) -> Self {
        rows.fold(Self::default(), |sums, row| sums.with(row, 1.0))
    }

    /// With a row added, or with `sign` -1 taken away.
    fn with(mut self, row: &Input, sign: f64) -> Self {
        self.rows = self.rows.saturating_add_signed(sign as isize);
        self.quantity += sign * row.quantity as f64;
        for (axis, side) in sides(row).into_iter().flatten().enumerate() {
            self.sides[axis] += sign * side;
            self.sides_of_pieces[axis] += sign * side * row.quantity as f64;
        }
        self
    }

    fn has_quantity_of(&self, row: &Input) -> bool {
        self.quantity == row.quantity as f64
    }

    fn has_sides_of(&self, row: &Input) -> bool {
        // In millimetres. A sum is often shown with fewer decimals than its terms.
        const ROUNDING: f64 = 0.51;
        let is_near = |sums: [f64; 2], own: [f64; 2]| {
            (0..2).all(|axis| (sums[axis] - own[axis]).abs() < ROUNDING)
        };
        sides(row).is_some_and(|own| is_near(self.sides, own) || is_near(self.sides_of_pieces, own))
    }
}

fn sides(row: &Input) -> Option<[f64; 2]> {
    match row.what {
        What::Rectangle(width, height) => Some([width, height]),
        What::File(_) | What::Shape(_) | What::Figure(_) => None,
    }
}

/// Goes down a list, and finds the totals that look like parts by their figures.
pub struct Adder {
    whole_list: Sums,
    above: Sums,
    since_last_total: Sums,
    /// Whether the rows above have names.
    has_names: bool,
}

impl Adder {
    /// `whole_list` holds every row that may be a part.
    pub fn new(whole_list: Sums) -> Self {
        Self {
            whole_list,
            above: Sums::default(),
            since_last_total: Sums::default(),
            has_names: false,
        }
    }

    pub fn pass_total(&mut self) {
        self.since_last_total = Sums::default();
    }

    /// For the next row. `below` are the rows under it that could be its own. Refuses a row that adds up
    /// like a total, but is named like a part.
    pub fn is_total(&mut self, row: &Input, label: Label, below: Sums) -> Result<bool> {
        let all_others = self.whole_list.with(row, -1.0);
        let groups = [self.since_last_total, self.above, all_others, below];
        let fits_label =
            |sums: &Sums| sums.has_quantity_of(row) && (sums.rows > 1 || sums.has_sides_of(row));
        let adds_up =
            |sums: &Sums| sums.rows > 1 && sums.has_quantity_of(row) && sums.has_sides_of(row);
        let is_labelled = label == Label::Partly && groups.iter().any(fits_label);
        let adds_up = groups.iter().any(adds_up);
        if is_labelled || (adds_up && self.has_names && row.options.name.is_none()) {
            self.whole_list = all_others;
            self.pass_total();
            return Ok(true);
        }
        if adds_up {
            let help = "if it is a total, call it Total or delete it; if it is a part, share its quantity between two rows";
            return Err(Error::job(
                "its sides and its quantity are the sums of the other rows'",
                help,
            ));
        }
        self.has_names |= row.options.name.is_some();
        self.above = self.above.with(row, 1.0);
        self.since_last_total = self.since_last_total.with(row, 1.0);
        Ok(false)
    }
}
