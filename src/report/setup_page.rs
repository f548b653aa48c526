//! The set-up sheet of a nest, to print: totals and parts, then each sheet, then labels.

use std::collections::BTreeMap;

use super::pen::escaped;
use crate::geometry::Rect;
use crate::model::{Bit, Layout, Part, Sheet};
use crate::model::{Costs, PartCost, Work};
use crate::settings::Cutting;
use crate::words::{count, duration, length_in};

const STYLE: &str = include_str!("setup_page.css");
/// Beyond this many parts, there is one label for each kind on a sheet.
const MOST_LABELS: usize = 1000;
/// Only so many of a part's numbers on a sheet are listed.
const MOST_NUMBERS: usize = 60;

pub struct Setup<'a> {
    pub stock: &'a str,
    /// With the parts as they are placed.
    pub cutting: &'a Cutting,
    /// With its placements in the order of cutting.
    pub layout: &'a Layout,
    /// For each sheet.
    pub pictures: &'a [String],
    pub works: &'a [Work],
    pub bits: &'a [&'a [Bit]],
    pub costs: &'a Costs,
}

fn row(tag: &str, cells: impl IntoIterator<Item = String>) -> String {
    format!(
        "<tr>{}</tr>\n",
        cells
            .into_iter()
            .map(|cell| format!("<{tag}>{}</{tag}>", escaped(&cell)))
            .collect::<String>()
    )
}

fn facts(facts: impl IntoIterator<Item = (&'static str, Option<String>)>) -> String {
    let fact = |(name, value): (_, Option<String>)| {
        Some(format!(
            "<div><dt>{name}</dt><dd>{}</dd></div>",
            escaped(&value?)
        ))
    };
    format!(
        "<dl>{}</dl>\n",
        facts.into_iter().filter_map(fact).collect::<String>()
    )
}

fn listed(names: Vec<String>, separator: &str) -> Option<String> {
    (!names.is_empty()).then(|| names.join(separator))
}

fn money(amount: f64) -> String {
    format!("{amount:.2}")
}

/// The numbers that each part has on a sheet.
fn numbers(sheet: &Sheet) -> BTreeMap<&str, Vec<usize>> {
    let mut numbers = BTreeMap::<_, Vec<_>>::new();
    for (i, at) in sheet.placements.iter().enumerate() {
        numbers
            .entry(at.part.as_str())
            .or_default()
            .push(sheet.piece_number(i));
    }
    numbers.values_mut().for_each(|own| own.sort_unstable());
    numbers
}

impl Setup<'_> {
    pub fn page(&self) -> String {
        let costs = self.costs;
        let sheets: String = (0..self.layout.sheets.len())
            .map(|index| self.sheet(index, costs))
            .collect();
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Set-up sheet {stock}</title>\n<style>\n{STYLE}</style>\n\
             <section>\n<h1>Set-up sheet <small>{stock}</small></h1>\n{}{}</section>\n{sheets}<section class=\"labels\">\n{}</section>\n</html>\n",
            self.totals(costs),
            self.parts(costs),
            self.labels(),
            stock = escaped(self.stock),
        )
    }

    fn unit(&self, metric: (f64, &str), imperial: (f64, &str)) -> String {
        let (value, symbol) = if self.cutting.ruler().inches {
            imperial
        } else {
            metric
        };
        format!(
            "{value:.*} {symbol}",
            if value < 1.0 {
                3
            } else if value < 100.0 {
                2
            } else {
                0
            }
        )
    }

    fn distance(&self, millimetres: f64) -> String {
        self.unit((millimetres / 1000.0, "m"), (millimetres / 304.8, "ft"))
    }

    fn weight(&self, area: f64, costs: &Costs) -> Option<String> {
        costs
            .kilograms_per_area
            .map(|each| each * area)
            .map(|kilograms| self.unit((kilograms, "kg"), (kilograms / 0.453_592_37, "lb")))
    }

    fn lengths(&self, lengths: &[f64]) -> String {
        let inches = self.cutting.ruler().inches;
        let each: Vec<_> = lengths
            .iter()
            .map(|&length| length_in(length, inches))
            .collect();
        format!("{} {}", each.join(" × "), if inches { "in" } else { "mm" })
    }

    fn size(&self, bounds: Rect) -> String {
        self.lengths(&[bounds.width(), bounds.height()])
    }

    fn work(&self, work: Work) -> [(&'static str, Option<String>); 3] {
        let has_program = work.seconds > 0.0;
        [
            ("Cut length", Some(self.distance(work.cut_length))),
            (
                "Pierces",
                (has_program && self.cutting.guillotine.is_none())
                    .then(|| work.pierces.to_string()),
            ),
            ("Time", has_program.then(|| duration(work.seconds))),
        ]
    }

    fn totals(&self, costs: &Costs) -> String {
        let settings = &self.cutting.settings;
        let stock_area = self.layout.stock_area();
        let post = self
            .cutting
            .post
            .rsplit(['/', '\\'])
            .next()
            .filter(|post| !post.is_empty());
        let naming = &self.cutting.naming;
        let machine = naming
            .named_machine()
            .map(|own| own.name + ": ")
            .unwrap_or_default();
        let unit = if self.cutting.machine.inches {
            "inches"
        } else {
            "millimetres"
        };
        let all = [
            ("Job", naming.job.clone()),
            (
                "Machine",
                post.map(|post| format!("{machine}{post} ({})", settings.process)),
            ),
            ("Programs in", post.map(|_| unit.into())),
            ("Consumable", settings.consumable.clone()),
            ("Gas", settings.chart.text("gas").map(String::from)),
            ("Kerf", Some(self.lengths(&[settings.kerf]))),
            (
                "Feed",
                post.map(|_| self.cutting.ruler().feed(settings.feed)),
            ),
            ("Sheets", Some(self.layout.sheet_count().to_string())),
            (
                "Parts",
                Some(self.layout.quantities().values().sum::<usize>().to_string()),
            ),
            (
                "Utilisation",
                Some(format!("{:.1}%", 100.0 * costs.area / stock_area)),
            ),
            ("Weight of sheets", self.weight(stock_area, costs)),
            ("Weight of parts", self.weight(costs.area, costs)),
        ];
        let paid = [
            ("Material cost", costs.material.map(money)),
            ("Machine cost", costs.machine.map(money)),
        ];
        facts(all.into_iter().chain(self.work(costs.work)).chain(paid))
    }

    fn parts(&self, costs: &Costs) -> String {
        let titles = [
            "Part",
            "Size",
            "Quantity",
            "Weight",
            "Cut length",
            "Contours",
            "Time",
            "Cost",
            "Cost of all",
        ];
        let line = |(part, share): (&Part, &PartCost)| {
            let cells = [
                Some(part.id.clone()),
                Some(self.size(part.shape.bounds())),
                Some(part.quantity.to_string()),
                self.weight(part.shape.area(), costs),
                Some(self.distance(share.cut_length)),
                Some(share.contours.to_string()),
                (costs.work.seconds > 0.0).then(|| duration(share.seconds)),
                share.cost.map(money),
                share.cost.map(|cost| money(cost * part.quantity as f64)),
            ];
            row("td", cells.map(|cell| cell.unwrap_or_else(|| "–".into())))
        };
        let material = match costs.material {
            Some(_) => "Sheets, less their usable offcuts, are shared by area.",
            None => "Material is not costed, as a sheet has no price.",
        };
        let machine = if costs.machine.is_some() {
            ""
        } else {
            " Machine time is not costed, as there is no hourly rate."
        };
        let lines: String = self
            .cutting
            .parts
            .iter()
            .zip(&costs.parts)
            .map(line)
            .collect();
        format!(
            "<table>\n{}{lines}</table>\n<p>Figures are for one part. {material}{machine}</p>\n",
            row("th", titles.map(String::from))
        )
    }

    fn sheet(&self, index: usize, costs: &Costs) -> String {
        let sheet = &self.layout.sheets[index];
        let own = [
            (
                "Program",
                listed(sheet.programs().cloned().collect(), ", then "),
            ),
            (
                "Tools",
                listed(
                    self.bits[index]
                        .iter()
                        .map(|bit| bit.worded(self.cutting.ruler()))
                        .collect(),
                    "; ",
                ),
            ),
            ("From the rack", sheet.label.clone()),
            ("Size", Some(self.size(sheet.bounds()))),
            ("Weight", self.weight(sheet.shape().area(), costs)),
            (
                "Clamps",
                (!sheet.form.keep_out.is_empty())
                    .then(|| "As pictured. Start with the head at X0 Y0".into()),
            ),
        ];
        let line = |(part, numbers): (&str, Vec<usize>)| {
            let listed: Vec<_> = numbers
                .iter()
                .take(MOST_NUMBERS)
                .map(usize::to_string)
                .collect();
            let more = if numbers.len() > MOST_NUMBERS {
                " …"
            } else {
                ""
            };
            row(
                "td",
                [
                    part.into(),
                    numbers.len().to_string(),
                    listed.join(", ") + more,
                ],
            )
        };
        let times = if sheet.repeat > 1 {
            format!(" <strong>cut {}</strong>", count(sheet.repeat, "time"))
        } else {
            String::new()
        };
        format!(
            "<section>\n<h2>Sheet {} of {}{times}</h2>\n{}{}<table class=\"numbers\">\n{}{}</table>\n</section>\n",
            index + 1,
            self.layout.sheets.len(),
            facts(own.into_iter().chain(self.work(self.works[index]))),
            self.pictures[index],
            row("th", ["Part", "Quantity", "Numbers"].map(String::from)),
            numbers(sheet).into_iter().map(line).collect::<String>(),
        )
    }

    fn labels(&self) -> String {
        let sizes: BTreeMap<_, _> = self
            .cutting
            .parts
            .iter()
            .map(|part| (part.id.as_str(), self.size(part.shape.bounds())))
            .collect();
        let is_each = self.layout.quantities().values().sum::<usize>() <= MOST_LABELS;
        let mut labels = String::new();
        for (index, sheet) in (1..).zip(&self.layout.sheets) {
            let label = |part: &str, which: String| {
                format!(
                    "<div><b>{}</b>{}<br>{}<br>sheet {index}, {which}</div>\n",
                    escaped(part),
                    sizes[part],
                    escaped(self.stock)
                )
            };
            if is_each {
                let placements = sheet.placements.iter().enumerate();
                let each = placements
                    .map(|(i, at)| label(&at.part, format!("no. {}", sheet.piece_number(i))));
                labels += &each.collect::<String>().repeat(sheet.repeat);
            } else {
                labels.extend(
                    numbers(sheet)
                        .into_iter()
                        .map(|(part, own)| label(part, count(own.len() * sheet.repeat, "piece"))),
                );
            }
        }
        labels
    }
}
