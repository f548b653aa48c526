//! Decides whether a column with an unknown title can safely be passed over.

use rustc_hash::FxHashMap;

use super::List;
use super::body::Line;
use super::columns::mapping;
use super::switches::switch;
use super::titles::{self, NOTE};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::job::Input;
use crate::settings::values;
use crate::spelling::{any_in, folded, is_in, words};
use crate::table::Record;

/// A title with one of these tells of money, measures that follow from the size, or work after the cut.
const BESIDE_THE_CUT: &str = "edge* *band* *kante* chant* canto* cost* price* preis* prix precio weight* mass gewicht* \
    area volume densit* hole* bend* fold* pierce* tap tapped tapping thread* drill* weld* paint* coat* powder* plated \
    galv* anodi* deburr* sanded sanding polish* urgent rush paid invoice* supplier* vendor* customer* kunde* client* \
    order job project* po rev revision* version phone date due";
/// Those of them that only say whose the material is, as in "Customer material".
const PARTIES: &str = "supplier* vendor* customer* kunde* client* order job project*";
const MATERIAL_TITLES: &str = "*material* mat matl mtl matiere* materiau* materiaal* *werkstoff* grade gute alloy legierung \
    species wood timber *holz holzart* essence madera metal substrate decor* dekor* colour color farbe couleur материал*";
/// These may as well hold a number in a drawing set or on a shelf.
const STOCK_TITLES: &str = "stock sheet board plate platte";
const THICKNESS_TITLES: &str = "thick* thk* gauge gage ga depth *dicke *starke epaisseur ep espes* spessore dikte grubosc толщин*";
const COUNT_TITLES: &str = "*qty* qnty quant* count pcs pieces copies amount sets kits times multipl* repeat* spare* extra* \
    needed required *anzahl* *menge* stuck* stk nombre qte cantidad aantal antal ilosc количество";
const SWITCH_TITLES: &str = "status state enabl* disabl* activ* aktiv* includ* exclud* use used cut nest make skip* ignor* \
    omit* select* done cancel* hold obsolete delete*";
pub const MATERIALS: &str = "steel mild stainless alu aluminium aluminum brass copper bronze titanium corten hardox \
    oak birch beech ash maple walnut pine cherry poplar spruce ply plywood mdf hdf osb mfc chipboard melamine hardboard \
    veneer acrylic pmma polycarbonate glass stahl edelstahl messing eiche birke buche fichte kiefer multiplex sperrholz \
    spanplatte acier inox chene bouleau hetre acero roble";

/// A row that is to be cut, and its cell in the column.
struct Cell<'a> {
    input: &'a Input,
    cell: &'a str,
}

impl List<'_> {
    pub(super) fn warn_of_unused(&self, warnings: &mut Vec<Diagnostic>) {
        let unused = self.columns.unused().into_iter();
        let names = Text::joined(unused.map(|(_, title)| format!("{title:?}").into()), ", ");
        if !names.is_empty() {
            let told = text!("these columns are not used: {}", names);
            warnings.push(Diagnostic::no_effect(told).within(&self.source));
        }
    }

    /// Refuses each column that could change what is cut, how often or from what, had it been understood.
    pub(super) fn unused_faults(&self, ordered: &[&Line]) -> Vec<Error> {
        let fault = |(place, title): (usize, &str)| {
            let entries = ordered.iter().map(|line| Cell {
                input: &line.input,
                cell: line.record.cells.get(place).map_or("", |cell| &cell.text),
            });
            let (what, key) = suspicion(&words(title), &entries.collect::<Vec<_>>())?;
            let as_key = if self.columns.has(key) {
                Text::default()
            } else {
                text!(", or {pass} {}", mapping(title, key))
            };
            Some(Error::job(
                format!("the column {title:?} is not understood, and may say {what}"),
                text!(
                    "if it does, make it the one column `{}`{}; if not, call it \"note {}\", or {pass} {}",
                    key,
                    as_key,
                    title,
                    mapping(title, NOTE)
                ),
            ))
        };
        self.columns
            .unused()
            .into_iter()
            .filter_map(fault)
            .collect()
    }

    /// With no column of quantities, each row is one piece, unless some other column could hold them.
    pub(super) fn check_quantities(
        &self,
        records: &[Record],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        if self.columns.has("quantity") {
            return Ok(());
        }
        let may_count = |&(place, title): &(usize, &String)| {
            let cells = records.iter().map(|record| record.text(place));
            let counts: Vec<_> = cells.filter_map(count_in).collect();
            let numbers_the_rows =
                counts.iter().copied().eq(1..=counts.len()) && !any_in(COUNT_TITLES, &words(title));
            let is_harmless = titles::is_note(title)
                || (any_in(BESIDE_THE_CUT, &words(title)) && !any_in(COUNT_TITLES, &words(title)));
            self.columns.keys[place].is_none()
                && !counts.is_empty()
                && !numbers_the_rows
                && !is_harmless
        };
        let help = match self.columns.titles.iter().enumerate().find(may_count) {
            None => {
                let told = text!("no column gives the quantity, so each row is cut once");
                warnings.push(Diagnostic::guess(told).within(&self.source));
                return Ok(());
            }
            Some((_, title)) if title.is_empty() => text!("add one, and name it `quantity`"),
            Some((_, title)) => text!(
                "add one, and name it `quantity`; if it is {}, {pass} {}, and if not, {}",
                format!("{title:?}"),
                mapping(title, "quantity"),
                mapping(title, NOTE)
            ),
        };
        Err(Error::job("no column gives the quantity", help))
    }
}

/// As in "4", "4 pcs" and "x4".
fn count_in(cell: &str) -> Option<usize> {
    values::quantity(cell.trim_start_matches(['x', 'X', '×'])).ok()
}

/// What the column may say, and the title under which that is read.
fn suspicion(title: &[String], entries: &[Cell]) -> Option<(&'static str, &'static str)> {
    let filled: Vec<_> = entries
        .iter()
        .map(|entry| entry.cell)
        .filter(|cell| !cell.is_empty())
        .collect();
    let names_the_order = any_in("order job project*", title) && any_in(COUNT_TITLES, title);
    let is_someones_material = any_in("*material* *werkstoff*", title)
        && title
            .iter()
            .all(|word| !is_in(BESIDE_THE_CUT, word) || is_in(PARTIES, word));
    if filled.is_empty()
        || (any_in(BESIDE_THE_CUT, title) && !names_the_order && !is_someones_material)
    {
        return None;
    }
    let are_numbers = filled.iter().all(|cell| cell.parse::<f64>().is_ok());
    let is_material = any_in(MATERIAL_TITLES, title)
        || (any_in(STOCK_TITLES, title) && !are_numbers)
        || filled.iter().all(|cell| is_a_material(cell));
    let are_switches = !are_numbers && filled.iter().all(|cell| switch(cell).is_some());
    let said = |entry: &Cell| {
        switch(entry.cell).map_or_else(|| folded(entry.cell), |is_on| is_on.to_string())
    };
    let rows_differ = entries.iter().any(|entry| said(entry) != said(&entries[0]));
    if any_in(THICKNESS_TITLES, title) && parts_a_nest(entries) {
        Some(("how thick each part is", "thickness"))
    } else if is_material && parts_a_nest(entries) {
        Some(("what each part is made of", "material"))
    } else if any_in(COUNT_TITLES, title) && changes_a_count(entries) {
        Some(("how many to cut", "quantity"))
    } else if (are_switches || any_in(SWITCH_TITLES, title)) && rows_differ && !measures(title) {
        Some(("which rows to cut", "enabled"))
    } else {
        None
    }
}

/// As "Cut length" does.
fn measures(title: &[String]) -> bool {
    any_in("length width height time size", title)
}

/// As "oak" and "18 mm birch ply" are.
fn is_a_material(cell: &str) -> bool {
    let words = words(cell);
    any_in(MATERIALS, &words)
        && words
            .iter()
            .all(|word| word.len() <= 2 || is_in(MATERIALS, word))
}

/// Whether it differs between rows that would share a sheet.
fn parts_a_nest(entries: &[Cell]) -> bool {
    let mut firsts = FxHashMap::default();
    entries.iter().any(|Cell { input, cell }| {
        let nest = (
            input.options.material.as_deref().map(folded),
            input
                .options
                .thickness
                .map(|own| own.worded(Default::default())),
        );
        *firsts.entry(nest).or_insert_with(|| folded(cell)) != folded(cell)
    })
}

/// Whether it holds whole numbers that neither repeat the quantities nor are all 1.
fn changes_a_count(entries: &[Cell]) -> bool {
    let filled = entries.iter().filter(|entry| !entry.cell.is_empty());
    let counts: Option<Vec<_>> = filled
        .map(|entry| Some((values::quantity(entry.cell).ok()?, entry.input)))
        .collect();
    counts.is_some_and(|counts| {
        let repeats = counts.iter().all(|(count, input)| *count == input.quantity);
        !repeats
            && [0, 1]
                .iter()
                .all(|idle| counts.iter().any(|(count, _)| count != idle))
    })
}
