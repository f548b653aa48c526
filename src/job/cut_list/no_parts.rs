//! The rows of a list that order something other than parts from sheet, or that a workbook hides.

use super::List;
use super::row::{Cells, Row};
use super::switches::Blank;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::spelling::{folded, is_in, words};
use crate::table::Record;

/// The titles of a column that says what kind of thing a row is, as OpenCutList and Inventor have them.
const KINDS: &str = "materialtype type materialtyp typ typedematiere tipodematerial tipodimateriale tipo typemateriaal \
    typmateriału druhmaterialu типматериала bomstructure";
/// Hardware, edge banding, bars, and what is bought or only shown.
const NOT_FROM_SHEET: &str = "hardware zubehor accessoire accesorio accessori acessorio dopasowywanie kovani фурнитура \
    edgebanding kantenband bandedechant canto bordatura fitadeborda okleina hrana кромочныи \
    dimensional stangenware barre barra liston wymiarowy delkovy погонаж purchased reference";
/// What stands in place of a size that does not apply.
const NO_SIZE: [&str; 8] = ["n/a", "na", "n.a.", "none", "-", "–", "—", "0"];

impl List<'_> {
    /// Why a row is no part from sheet, if it is none.
    pub(super) fn no_part(&self, record: &Record, cells: &Cells, is_drawn: bool) -> Option<Text> {
        let kind = self.kinds.map_or("", |place| record.text(place));
        // A CAD program exports drawings of what is bought too.
        if is_in(NOT_FROM_SHEET, &words(kind).concat()) && (!is_drawn || self.is_parts_list()) {
            return Some(text!(
                "left out {}, as its kind is {}",
                cells.called(),
                format!("{kind:?}")
            ));
        }
        let sides = || self.columns.sides.iter().map(|side| cells.get(side));
        let does_not_apply = |side: &str| NO_SIZE.contains(&&*folded(side));
        let has_none = sides().all(|side| side.is_none_or(does_not_apply));
        // Beside a column of drawings or shapes, empty sides are usual, and it is that cell which was forgotten.
        let must_have_sides = !self.columns.has("file") && !self.columns.has("shape");
        let is_said = sides().flatten().any(does_not_apply);
        let is_named = cells.get("name").is_some();
        (!is_drawn
            && has_none
            && is_named
            && (is_said || must_have_sides)
            && cells.get("shape").is_none())
        .then(|| text!("left out {}, as it has no size", cells.called()))
    }

    pub(super) fn find_kinds(&mut self) {
        self.kinds = self.columns.place_of(KINDS);
    }

    /// A filter may have been left on by mistake, or may be how the order was picked, so only the user can say.
    pub(super) fn settle_hidden_rows(
        &self,
        records: &mut Vec<Record>,
        cuts_them: Option<bool>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let matters = |record: &&Record| match self.row(record, Blank::On) {
            Ok(Row::Part(input, _)) => input.quantity > 0,
            Ok(_) => false,
            Err(_) => true,
        };
        let hidden = records.iter().filter(|record| record.is_hidden);
        let lines: Vec<_> = hidden.filter(matters).map(|record| record.line).collect();
        match cuts_them {
            Some(true) => {}
            _ if lines.is_empty() => {}
            Some(false) => {
                let told = text!("left out what is hidden: {}", rows_text(&lines));
                warnings.push(Diagnostic::left_out(told).within(&self.source));
                records.retain(|record| !record.is_hidden);
            }
            None => {
                return Err(Error::job(
                    text!(
                        "it has parts that are hidden, filtered out or struck through: {}",
                        rows_text(&lines)
                    ),
                    text!("{pass} {hidden-rows=skip} to leave them out, or {hidden-rows=cut}"),
                ));
            }
        }
        Ok(())
    }
}

/// "row 4", or "rows 4, 5, 9 and 20 more".
fn rows_text(lines: &[u64]) -> Text {
    const LISTED: usize = 12;
    let listed = Text::joined(lines.iter().take(LISTED).map(Text::from), ", ");
    match lines.len() {
        1 => text!("row {}", listed),
        ..=LISTED => text!("rows {}", listed),
        all => text!("rows {} and {} more", listed, all - LISTED),
    }
}
