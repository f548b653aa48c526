//! The due dates of a list. One that cannot be read spoils no sheet, so it only gets a warning.

use super::List;
use super::body::Line;
use crate::diagnostic::{Diagnostic, text};
use crate::settings::orders::date;

impl List<'_> {
    /// `is_day_first` is what the user has said of dates such as 3/4/2027.
    pub(super) fn read_dates(
        &self,
        lines: &mut [Line],
        is_day_first: Option<bool>,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let cell_of = |line: &Line| self.cells(line.record).get("due").map(String::from);
        let cells: Vec<_> = lines.iter().map(cell_of).collect();
        let is_day_first = is_day_first.or_else(|| order_shown_by(cells.iter().flatten()));
        for (line, cell) in lines.iter_mut().zip(&cells) {
            let Some(cell) = cell.as_ref().filter(|_| line.input.quantity > 0) else {
                continue;
            };
            match date(cell, is_day_first) {
                Ok(due) => line.input.options.whose.due = Some(due),
                Err(help) => {
                    let remedy = date(cell, Some(true))
                        .map(|_| text!(", or {pass} {dates=day-first} or {dates=month-first}"));
                    let told = text!(
                        "the due date {} is passed over; {}{}",
                        format!("{cell:?}"),
                        help,
                        remedy.unwrap_or_default()
                    );
                    warnings.push(Diagnostic::left_out(told).within(self.place(line.record)));
                }
            }
        }
    }
}

/// Whether the day comes first, if all those dates agree that can be read in only one way.
fn order_shown_by<'a>(cells: impl Iterator<Item = &'a String>) -> Option<bool> {
    let shows = |cell: &String| {
        let mut numbers = cell
            .split(['/', '-'])
            .map(|own| own.trim().parse::<u8>().ok());
        match (numbers.next()??, numbers.next()??) {
            (13.., ..=12) => Some(true),
            (..=12, 13..) => Some(false),
            _ => None,
        }
    };
    let mut shown = cells.filter_map(shows);
    let first = shown.next()?;
    shown.all(|own| own == first).then_some(first)
}

#[cfg(test)]
mod tests {
    use crate::job::cut_list::tests::read_text;

    fn dates(cells: [&str; 2]) -> (Vec<Option<String>>, Vec<String>) {
        let rows = cells.map(|cell| format!("lid,90,60,1,{cell}\n")).concat();
        let (inputs, warnings) =
            read_text(&format!("name,length,width,qty,Delivery date\n{rows}")).unwrap();
        let dates = inputs
            .iter()
            .map(|own| own.options.whose.due.map(String::from));
        (dates.collect(), warnings)
    }

    #[test]
    fn one_date_shows_how_the_others_are_written() {
        assert_eq!(
            dates(["3/4/2027", "25/4/2027"]).0[0].as_deref(),
            Some("2027-04-03")
        );
        assert_eq!(
            dates(["3/4/2027", "4/25/2027"]).0[0].as_deref(),
            Some("2027-03-04")
        );
    }

    #[test]
    fn doubtful_date_is_passed_over_with_a_warning() {
        let (dates, warnings) = dates(["3/4/2027", "soon"]);
        assert_eq!(dates, [None, None]);
        assert!(warnings[0].contains("--dates day-first"), "{warnings:?}");
        assert!(warnings[1].contains("line 3"), "{warnings:?}");
    }
}
