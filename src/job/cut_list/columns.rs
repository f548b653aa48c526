//! Tells from a cut list's header what each column holds.

use crate::error::{Error, Result};
use crate::model::Unit;
use crate::spelling::{folded, is_in, words};

/// Each key, then its other titles: in lower case, and with only their letters.
const TITLES: [&str; 19] = [
    "file filename filepath path drawing dxf dxffile svg partfile datei zeichnung fichier",
    "name part partname partno partnumber label id teil bezeichnung",
    "quantity qty qnty quant count pcs pieces copies qtyrequired qtyreq orderqty orderquantity anzahl menge stück stk quantité qté cantidad aantal",
    "length l len länge longueur",
    "width w breite largeur",
    "height h höhe hauteur",
    "rotations rotation rotate angles",
    "grain graindirection",
    "mirror mirrored flip",
    "priority prio",
    "filler optional",
    "value",
    "material mat werkstoff",
    "thickness t thk thick dicke stärke",
    "units unit",
    "scale",
    "dpi",
    "enabled enable active include included includeinnest aktiv aktiviert actif activo attivo actief",
    "disabled disable inactive exclude excluded skip ignore omit inaktiv",
];
/// Each key, then the titles that give it if no column has one of those above. The earlier goes first.
const SECOND_TITLES: [&str; 3] = [
    "quantity numberofparts numberofpieces noofparts stückzahl quantità quantidade antal ilość",
    "material materialname sheetmaterial matl materialbezeichnung matériau matière materiaal materiale materiał материал",
    "thickness materialthickness sheetthickness materialstärke blechdicke épaisseur espesor spessore dikte толщина",
];
/// These tell nothing that matters to the cut, and need no warning.
const REMARKS: &str = "description no nr pos item";
/// So do all titles that start with one of these.
const NOTES: &str = "note notes comment comments remark remarks";

/// What a title says of its column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub key: &'static str,
    /// If the title gives one, as "Width (in)" does.
    pub unit: Option<Unit>,
}

pub struct Columns {
    /// For each column, unless its title is unknown.
    pub keys: Vec<Option<Column>>,
    /// The keys of the sides: first the one along x.
    pub sides: Vec<&'static str>,
    /// If their titles give one.
    pub unit_of_sides: Option<Unit>,
}

impl Column {
    /// `key_of` looks up the letters of a title.
    fn titled(title: &str, key_of: impl Fn(&str) -> Option<&'static str>) -> Option<Self> {
        let title = folded(title);
        let words: Vec<_> = title
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
            .collect();
        let (last, before) = words.split_last()?;
        // Two marks are quotes.
        let marks: usize = Unit::INCH_MARKS
            .iter()
            .map(|mark| title.matches(mark).count())
            .sum();
        let marked = (marks == 1).then_some(Unit::Inch);
        if let Some(key) = key_of(&words.concat()) {
            return Some(Self { key, unit: marked });
        }
        let unit = if ["pcs", "deg"].contains(last) {
            marked
        } else {
            Some(Unit::parse(last)?)
        };
        Some(Self {
            key: key_of(&before.concat())?,
            unit,
        })
    }
}

fn key_among(titles: &'static str) -> &'static str {
    titles.split(' ').next().unwrap_or_default()
}

impl Columns {
    /// `None` unless the row names a column of drawings or two of sides.
    pub fn from_header(titles: &csv::StringRecord) -> Option<Self> {
        let key_of = |letters: &str| {
            TITLES
                .into_iter()
                .find(|known| is_in(known, letters))
                .map(key_among)
        };
        let keys = titles
            .iter()
            .map(|title| Column::titled(title, key_of))
            .collect();
        let mut columns = Self {
            keys,
            sides: Vec::new(),
            unit_of_sides: None,
        };
        columns.sides = ["length", "width", "height"]
            .into_iter()
            .filter(|side| columns.has(side))
            .collect();
        let sides = columns
            .keys
            .iter()
            .flatten()
            .filter(|column| columns.sides.contains(&column.key));
        columns.unit_of_sides = sides.filter_map(|column| column.unit).next();
        if !columns.has("file") && !columns.has("name") && columns.sides.len() < 2 {
            return None;
        }
        SECOND_TITLES
            .into_iter()
            .for_each(|known| columns.fill_in(known, titles));
        (!columns.names_drawings() || columns.has("quantity")).then_some(columns)
    }

    /// Gives the key that `known` starts with to the column with the best of those titles, if no column has it.
    fn fill_in(&mut self, known: &'static str, titles: &csv::StringRecord) {
        let key = key_among(known);
        let with_title = |wanted: &str| {
            let column =
                |title| Column::titled(title, |letters| (letters == wanted).then_some(key));
            titles
                .iter()
                .enumerate()
                .find_map(|(i, title)| Some((i, column(title)?)))
        };
        if let Some((i, column)) = known
            .split(' ')
            .find_map(with_title)
            .filter(|_| !self.has(key))
        {
            self.keys[i] = Some(column);
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.keys.iter().flatten().any(|column| column.key == key)
    }

    /// The places and titles of the columns that are not read, and are not plainly remarks.
    pub fn unused<'a>(&self, titles: &'a csv::StringRecord) -> Vec<(usize, &'a str)> {
        let is_remark = |title: &str| {
            is_in(REMARKS, &title.trim_end_matches('.').to_lowercase())
                || words(title)
                    .first()
                    .is_some_and(|first| is_in(NOTES, first))
        };
        let is_unused = |&(i, title): &(usize, &str)| {
            self.keys[i].is_none() && title.contains(char::is_alphabetic) && !is_remark(title)
        };
        titles.iter().enumerate().filter(is_unused).collect()
    }

    /// Whether the names must be those of drawings, as nothing else says what to cut.
    pub fn names_drawings(&self) -> bool {
        !self.has("file") && self.sides.len() < 2
    }

    /// Refuses a header that can be read in two ways.
    pub fn check(&self, titles: &csv::StringRecord, usual: Unit) -> Result<()> {
        let titled = |key: &str| -> Vec<_> {
            titles
                .iter()
                .zip(&self.keys)
                .filter(|(_, own)| own.is_some_and(|own| own.key == key))
                .map(|(title, _)| title)
                .collect()
        };
        if let Some((key, twins)) = self
            .keys
            .iter()
            .flatten()
            .map(|column| (column.key, titled(column.key)))
            .find(|(key, twins)| twins.len() > 1 && (*key != "name" || self.names_drawings()))
        {
            return Err(Error::job(
                format!(
                    "the columns {:?} and {:?} both give the {key}",
                    twins[0], twins[1]
                ),
                "rename or remove one of them",
            ));
        }
        if self.sides.len() > 2 {
            return Err(Error::job(
                "there are a length, a width and a height",
                "name the one that is the thickness so",
            ));
        }
        let sides = self
            .keys
            .iter()
            .flatten()
            .filter(|column| self.sides.contains(&column.key));
        let bare = |column: &Column| column.unit.unwrap_or(usual);
        if let [first, second] = sides.collect::<Vec<_>>()[..]
            && bare(first) != bare(second)
        {
            return Err(Error::job(
                format!(
                    "the {} is in {}, and the {} in {}",
                    first.key,
                    bare(first).plural(),
                    second.key,
                    bare(second).plural()
                ),
                "give both titles the same unit",
            ));
        }
        for (_, title) in self.unused(titles) {
            let mut missing = TITLES
                .into_iter()
                .map(key_among)
                .filter(|key| !self.has(key));
            let word = title.to_lowercase();
            let is_slip = |key: &&str| {
                word != "weight" && strsim::damerau_levenshtein(&word, key) <= 1 + key.len() / 8
            };
            if let Some(key) = missing.find(is_slip) {
                return Err(Error::job(
                    format!("there is no column {title:?}"),
                    format!("did you mean `{key}`? If not, rename it"),
                ));
            }
        }
        if !self.has("quantity") {
            return Err(Error::job(
                "no column gives the quantity",
                "add one, and name it `quantity`",
            ));
        }
        Ok(())
    }
}
