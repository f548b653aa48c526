//! The set-up sheet of a nest, to print: totals and parts, then each sheet, then labels.

use std::collections::BTreeMap;

use super::panel_marks::{band_table, bands_in_words};
use super::paper::{self, Paper, facts, joined, money, name_and_order, row, size_of, table};
use super::pen::escaped;
use super::pieces::{Labelled, labelled, numbers};
use super::shop_words::ShopWords;
use crate::geometry::Rect;
use crate::model::{Bit, Breakdown, Costs, Layout, Part, PartCost, Sheet, Work};
use crate::settings::Cutting;
use crate::toolpath::{PathId, Skipped};
use crate::words::{duration, length_in};

const STYLE: &str = include_str!("setup_page.css");
/// Only so many of a part's numbers on a sheet are listed.
const MOST_NUMBERS: usize = 60;

/// By their ids.
type Parts<'a> = BTreeMap<&'a str, &'a Part>;

pub struct Setup<'a> {
    pub stock: &'a str,
    /// With the parts as they are placed.
    pub cutting: &'a Cutting,
    /// With its placements in the order of cutting.
    pub layout: &'a Layout,
    /// One for each of the layout's.
    pub sheets: Vec<SetupSheet<'a>>,
    pub costs: &'a Costs,
}

/// What posting has found out about one sheet.
pub struct SetupSheet<'a> {
    pub picture: &'a str,
    pub work: Work,
    pub bits: &'a [Bit],
    pub skipped: &'a [Skipped],
    /// How it comes apart, on a machine that only cuts straight.
    pub breakdown: Option<&'a Breakdown>,
    /// Whether X0 Y0 lies in or beside a keep-out zone.
    pub starts_over_zone: bool,
}

fn listed(names: Vec<String>, separator: &str) -> Option<String> {
    (!names.is_empty()).then(|| names.join(separator))
}

fn clamps(sheet: &Sheet, posted: &SetupSheet) -> Option<String> {
    if sheet.form.keep_out.is_empty() {
        return None;
    }
    let mut note = String::from("As pictured. Start with the head at X0 Y0");
    if posted.starts_over_zone {
        note += ", raised clear above the clamp there";
    }
    Some(note)
}

/// Rounded as it is printed, so that a sum of printed amounts comes out right.
fn in_cents(amount: f64) -> f64 {
    money(amount).parse().unwrap_or(amount)
}

impl Setup<'_> {
    pub fn page(&self) -> String {
        let costs = self.costs;
        let paper = Paper {
            title: "Set-up sheet",
            subject: self.stock,
            naming: &self.cutting.naming,
        };
        let parts = self.cutting.parts.iter();
        let parts: Parts = parts.map(|part| (part.id.as_str(), part)).collect();
        let bands = band_table(&self.cutting.parts, self.cutting.ruler());
        let mut body = paper.section(
            "Totals and parts",
            &[self.totals(costs), self.parts(costs), bands].concat(),
        );
        for index in 0..self.layout.sheets.len() {
            let heading = paper::sheet_heading(&self.layout.sheets, index);
            body += &paper.section(&heading, &self.sheet(index, &parts));
        }
        let labels = format!("<div class=\"labels\">\n{}</div>\n", self.labels(&parts));
        body += &paper.section("Labels to cut out", &labels);
        paper.page(STYLE, &body)
    }

    fn words(&self) -> ShopWords {
        ShopWords::of(self.cutting.settings.process)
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
        paper::lengths(lengths, self.cutting.ruler())
    }

    fn size(&self, bounds: Rect) -> String {
        self.lengths(&[bounds.width(), bounds.height()])
    }

    fn work(&self, work: Work) -> [(&'static str, Option<String>); 3] {
        let has_program = work.seconds > 0.0;
        [
            ("Cut length", Some(self.distance(work.cut_length))),
            (
                self.words().starts,
                (has_program && self.cutting.guillotine.is_none())
                    .then(|| work.pierces.to_string()),
            ),
            ("Time", has_program.then(|| duration(work.seconds))),
        ]
    }

    fn torches(&self) -> Option<String> {
        let count = self.cutting.technique.torch_count();
        (count > 1).then(|| format!("{count}, which cut side by side"))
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
            (
                "Machine",
                post.map(|post| format!("{machine}{post} ({})", settings.process)),
            ),
            ("Programs in", post.map(|_| unit.into())),
            (self.words().consumable, settings.consumable.clone()),
            ("Gas", settings.chart.text("gas").map(String::from)),
            ("Kerf", Some(self.lengths(&[settings.kerf]))),
            (
                "Feed",
                post.map(|_| self.cutting.ruler().feed(settings.feed)),
            ),
            ("Torches", self.torches()),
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
        let total = costs.material.zip(costs.machine);
        let total = total.map(|(material, machine)| in_cents(material) + in_cents(machine));
        let paid = [
            ("Material cost", costs.material.map(money)),
            ("Machine cost", costs.machine.map(money)),
            ("Total cost", total.map(money)),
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
                Some(name_and_order(part)),
                Some(size_of(part, self.cutting.ruler())),
                Some(part.quantity.to_string()),
                self.weight(part.shape.area(), costs),
                Some(self.distance(share.cut_length)),
                Some(share.contours.to_string()),
                (costs.work.seconds > 0.0).then(|| duration(share.seconds)),
                share.cost.map(money),
                share.cost.map(|cost| money(cost * part.quantity as f64)),
            ];
            row(cells.map(|cell| cell.unwrap_or_else(|| "–".into())))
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
            "{}<p class=\"note\">Figures are for one part. {material}{machine}</p>\n",
            table("parts", &titles, &lines)
        )
    }

    fn sheet(&self, index: usize, parts: &Parts) -> String {
        let costs = self.costs;
        let sheet = &self.layout.sheets[index];
        let posted = &self.sheets[index];
        let spacing = self.cutting.technique.lane_height(sheet.height);
        let torches = self.torches().map(|_| self.lengths(&[spacing]));
        let own = [
            (
                "Program",
                listed(sheet.programs().cloned().collect(), ", then "),
            ),
            (
                "Tools",
                listed(
                    posted
                        .bits
                        .iter()
                        .map(|bit| bit.worded(self.cutting.ruler()))
                        .collect(),
                    "; ",
                ),
            ),
            ("From the rack", sheet.label.clone()),
            ("Offcuts to keep", listed(self.offcuts(sheet, posted), "; ")),
            ("Torches apart", torches),
            ("Size", Some(self.size(sheet.bounds()))),
            ("Weight", self.weight(sheet.shape().area(), costs)),
            ("Clamps", clamps(sheet, posted)),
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
            row([
                name_and_order(parts[part]),
                numbers.len().to_string(),
                listed.join(", ") + more,
            ])
        };
        let lines: String = numbers(sheet).into_iter().map(line).collect();
        [
            facts(own.into_iter().chain(self.work(posted.work))),
            self.skipped(index, parts),
            posted.picture.into(),
            table("numbers", &["Part", "Quantity", "Numbers"], &lines),
        ]
        .concat()
    }

    /// Those that the rack is to get, by their labels. With no rack, the pieces that straight cuts leave.
    fn offcuts(&self, sheet: &Sheet, posted: &SetupSheet) -> Vec<String> {
        if self.cutting.booking.is_none() {
            let left = posted.breakdown.into_iter().flat_map(Breakdown::offcuts);
            return left.map(|outline| self.size(outline.bounds())).collect();
        }
        let labelled = sheet.offcut_labels.iter().zip(&sheet.offcuts);
        labelled
            .map(|(label, offcut)| format!("{label}, {}", self.size(offcut.bounds())))
            .collect()
    }

    /// The contours that a sheet's program leaves uncut, if there are any.
    fn skipped(&self, index: usize, parts: &Parts) -> String {
        let sheet = &self.layout.sheets[index];
        let skipped = self.sheets[index].skipped;
        if skipped.is_empty() {
            return String::new();
        }
        let ids: BTreeMap<_, _> = (0..sheet.placements.len())
            .map(|own| (sheet.piece_number(own), sheet.placements[own].part.as_str()))
            .collect();
        let ruler = self.cutting.ruler();
        let line = |own: &Skipped| {
            let [x, y] = [own.at.x, own.at.y].map(|side| length_in(side, ruler.inches));
            let at = format!("{x}, {y} {}", ruler.symbol());
            let contour = match own.path {
                PathId::Outline => "The outline: it stays in the sheet".into(),
                PathId::Hole(_) => format!("The hole at {at}"),
                PathId::Slit(_) => format!("The open cut at {at}"),
            };
            let part = name_and_order(parts[ids[&own.piece]]);
            row([part, own.piece.to_string(), contour])
        };
        let lines: String = skipped.iter().map(line).collect();
        table(
            "numbers",
            &["Part", "Number", "Skipped, and not cut"],
            &lines,
        )
    }

    fn labels(&self, parts: &Parts) -> String {
        let job = self.cutting.naming.job_and_date();
        let job = escaped(&joined([Some(self.stock.into()), job]));
        let label = |own: Labelled| {
            let part = parts[own.part];
            let bands = bands_in_words(part).into_iter();
            let bands: String = bands.map(|line| escaped(&line) + "<br>").collect();
            format!(
                "<div><b>{}</b>{}<br>{bands}{job}<br>{}</div>\n",
                escaped(&name_and_order(part)),
                size_of(part, self.cutting.ruler()),
                own.place()
            )
        };
        labelled(self.layout).into_iter().map(label).collect()
    }
}
