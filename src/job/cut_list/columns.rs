//! Tells from a cut list's header what each column holds.

use super::titles::{
    self, Column, DESCRIPTIONS, NOTE, SECOND_NAMES, SECOND_TITLES, SIDES, Size, TITLES, key_among,
};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::settings::Lists;

#[derive(Clone, Default)]
pub struct Columns {
    pub titles: Vec<String>,
    /// For each column, unless its title is unknown.
    pub keys: Vec<Option<Column>>,
    /// The keys of the sides: first the one along x.
    pub sides: Vec<&'static str>,
    /// If their titles give one.
    pub unit_of_sides: Option<Unit>,
    /// Which size they are, if their titles are not the usual ones. They may then only describe drawings.
    pub unusual_sides: Option<Size>,
    /// The columns that are not read, because a rough size takes their place.
    pub finished: Vec<Replaced>,
    /// Whether the names come from a column such as Description.
    pub has_loose_names: bool,
}

/// The places of two columns.
#[derive(Clone, Copy)]
pub struct Replaced {
    pub finished: usize,
    pub rough: usize,
}

impl Columns {
    pub fn of(titles: Vec<String>, lists: &Lists) -> Self {
        let key = |title: &String| Column::mapped(title, lists).or_else(|| Column::usual(title));
        let mut columns = Self {
            keys: titles.iter().map(key).collect(),
            titles,
            ..Self::default()
        };
        // In OpenCutList's list of instances, the path is one within the model.
        if columns.has("file")
            && columns.place_of("instance").is_some()
            && let Some(path) = columns.place_of("path")
        {
            columns.keys[path] = Some(Column::NOTE);
        }
        SECOND_TITLES
            .into_iter()
            .for_each(|known| columns.fill_in(known));
        columns.find_sides();
        if !columns.has("file") {
            columns.take_sides(Size::Finished);
            columns.take_sides(Size::Boxed);
            if !lists.cuts_finished_sizes {
                columns.prefer_rough_sizes();
            }
            columns.take_sides(Size::Rough);
            columns.has_loose_names = !columns.has("name");
            columns.fill_in(SECOND_NAMES);
            if !columns.names_drawings() {
                columns.fill_in(DESCRIPTIONS);
            }
        }
        columns.find_edges();
        columns
    }

    /// Whether the titles say what is to be cut: drawings, shapes or two sides.
    pub fn is_header(&self) -> bool {
        !self.names_drawings() || (self.has("name") && self.has("quantity"))
    }

    /// How many of the titles are known.
    pub fn known(&self) -> usize {
        self.read().count() + self.finished.len()
    }

    /// The columns that are read, each after its place.
    pub fn read(&self) -> impl Iterator<Item = (usize, Column)> {
        let placed = self.keys.iter().enumerate();
        let known = placed.filter_map(|(place, column)| Some((place, (*column)?)));
        known.filter(|(_, column)| column.key != NOTE)
    }

    /// Of the first column with this key.
    pub fn place(&self, key: &str) -> Option<usize> {
        let found = self.read().find(|(_, column)| column.key == key);
        found.map(|(place, _)| place)
    }

    pub fn has(&self, key: &str) -> bool {
        self.place(key).is_some()
    }

    /// Of the first column whose title has the letters of one of `titles`, which spaces part.
    pub fn place_of(&self, titles: &str) -> Option<usize> {
        let is_it = |title: &String| crate::spelling::is_in(titles, &titles::letters(title));
        self.titles.iter().position(is_it)
    }

    /// Gives the columns of a key another meaning, or none.
    pub fn replace(&mut self, key: &str, by: Option<Column>) {
        while let Some(place) = self.place(key) {
            self.keys[place] = by;
        }
        self.find_sides();
    }

    fn find_sides(&mut self) {
        self.sides = SIDES.into_iter().filter(|side| self.has(side)).collect();
        let sides = self
            .read()
            .filter(|(_, column)| SIDES.contains(&column.key));
        let unit = sides.filter_map(|(_, column)| column.unit).next();
        self.unit_of_sides = unit;
    }

    /// The places and titles of the columns that have no key yet.
    fn unknown(&self) -> impl Iterator<Item = (usize, &String)> {
        let titles = self.titles.iter().enumerate();
        titles.filter(|(place, title)| {
            self.keys[*place].is_none() && title.contains(char::is_alphabetic)
        })
    }

    /// Gives the key that `known` starts with to the column with the best of those titles, if no column has it.
    fn fill_in(&mut self, known: &'static str) {
        let key = key_among(known);
        if self.has(key) {
            return;
        }
        let ranked = |(place, title): (usize, &String)| Some((place, Column::among(title, known)?));
        let best = self
            .unknown()
            .filter_map(ranked)
            .min_by_key(|(_, (rank, _))| *rank);
        if let Some((place, (_, column))) = best {
            self.keys[place] = Some(column);
        }
    }

    /// For each of `keys`, the first unknown column that gives it at this size.
    fn measuring(&self, keys: &[&str], size: Size) -> Vec<(usize, Column)> {
        let measured =
            |(place, title): (usize, &String)| Some((place, Column::measuring(title, size)?));
        let all: Vec<_> = self.unknown().filter_map(measured).collect();
        let with_key = |key: &&str| all.iter().find(|(_, own)| own.key == *key).copied();
        keys.iter().filter_map(with_key).collect()
    }

    /// Takes the sides at this size, if there are not two yet.
    fn take_sides(&mut self, size: Size) {
        if self.sides.len() > 1 {
            return;
        }
        let found = self.measuring(&SIDES, size);
        let is_completed = size == Size::Finished
            && matches!((&self.sides[..], &found[..]), ([known], [(_, new)]) if *known != new.key);
        if found.len() < 2 && !is_completed {
            return;
        }
        // A lone length beside these is that of bars and tubes.
        if let Some(lone) = self.sides.first().filter(|_| !is_completed) {
            self.replace(lone, None);
        }
        let thickness = self.measuring(&["thickness"], size);
        let thickness = thickness.into_iter().filter(|_| !self.has("thickness"));
        for (place, column) in thickness.chain(found).collect::<Vec<_>>() {
            self.keys[place] = Some(column);
        }
        self.unusual_sides = Some(size);
        self.find_sides();
    }

    fn prefer_rough_sizes(&mut self) {
        let sides = self.measuring(&self.sides, Size::Rough);
        if sides.len() < 2 {
            return;
        }
        for (rough, column) in [sides, self.measuring(&["thickness"], Size::Rough)].concat() {
            let mut unit = column.unit;
            if let Some(finished) = self.place(column.key) {
                unit = unit.or(self.keys[finished].and_then(|own| own.unit));
                self.keys[finished] = Some(Column::NOTE);
                self.finished.push(Replaced { finished, rough });
            }
            self.keys[rough] = Some(Column { unit, ..column });
        }
        self.find_sides();
    }

    /// The places and titles of the columns that are not read, and are not plainly remarks.
    pub fn unused(&self) -> Vec<(usize, &str)> {
        let is_unused = |&(place, title): &(usize, &str)| {
            self.keys[place].is_none()
                && title.contains(char::is_alphabetic)
                && !titles::is_remark(title)
        };
        let titles = self.titles.iter().map(String::as_str);
        titles.enumerate().filter(is_unused).collect()
    }

    /// Whether the names must be those of drawings, as nothing else says what to cut.
    pub fn names_drawings(&self) -> bool {
        !self.has("file") && !self.has("shape") && self.sides.len() < 2
    }

    /// Refuses a header that can be read in two ways.
    pub fn check(&self, usual: Unit) -> Result<()> {
        self.check_twins()?;
        self.check_sides(usual)?;
        self.check_edges()?;
        for (_, title) in self.unused() {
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
                    text!(
                        "did you mean `{}`? Then {pass} {}; if not, rename it, or {pass} {}",
                        key,
                        mapping(title, key),
                        mapping(title, NOTE)
                    ),
                ));
            }
        }
        Ok(())
    }

    fn check_twins(&self) -> Result<()> {
        for (place, Column { key, .. }) in self.read() {
            let first = self.place(key).unwrap_or(place);
            if first == place || (key == "name" && !self.names_drawings()) {
                continue;
            }
            let titles = [first, place].map(|place| &self.titles[place]);
            let help = if titles[0].eq_ignore_ascii_case(titles[1]) {
                text!("rename or remove one of them")
            } else {
                text!(
                    "rename or remove one of them, or {pass} {} or {}",
                    mapping(titles[0], NOTE),
                    mapping(titles[1], NOTE)
                )
            };
            let [one, other] = titles;
            let message = format!("the columns {one:?} and {other:?} both give the {key}");
            return Err(Error::job(message, help));
        }
        Ok(())
    }

    fn check_sides(&self, usual: Unit) -> Result<()> {
        if self.sides.len() > 2 {
            let height = self.place("height").filter(|_| !self.has("thickness"));
            let remedy = height.map(|place| {
                let remedy = mapping(&self.titles[place], "thickness");
                text!("; if that is the height, {pass} {}", remedy)
            });
            return Err(Error::job(
                "there are a length, a width and a height",
                text!(
                    "name the one that is the thickness so{}",
                    remedy.unwrap_or_default()
                ),
            ));
        }
        let columns = self.read().map(|(_, column)| column);
        let sides = columns.filter(|column| SIDES.contains(&column.key));
        let bare = |column: Column| column.unit.unwrap_or(usual);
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
        Ok(())
    }
}

/// The remedy that says what a column holds.
pub fn mapping(title: &str, key: &str) -> Text {
    let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
    Text::remedy("column", format!("{title}={key}"))
}
