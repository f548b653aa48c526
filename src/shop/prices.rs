//! Prices each line of each order from what its nest costs.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::model::{
    BandTotal, Cents, Charge, Costs, LineCosts, OrderLine, Part, PartCost, Price, Quote, QuoteLine,
};
use crate::settings::{Rates, Settings};
use crate::spelling::{folded, unnumbered};
use crate::words::count;

/// One nest, with its parts as they are placed.
pub struct Costed<'a> {
    pub stock: &'a str,
    pub parts: &'a [Part],
    pub costs: &'a Costs,
    /// How many it takes.
    pub sheets: usize,
}

/// One for each order, as the job first names them.
pub fn quotes(nests: &[Costed], settings: &Settings) -> Vec<Quote> {
    let mut quotes: Vec<Quote> = Vec::new();
    let mut places = FxHashMap::default();
    for nest in nests {
        let parts = nest.parts.iter().zip(&nest.costs.parts);
        let contours = parts
            .clone()
            .map(|(part, own)| part.quantity * own.contours)
            .sum();
        for ((part, share), ordered) in parts.zip(ordered_in_all(nest.parts)) {
            let order = part.line.clone().unwrap_or_default();
            let place = *places.entry(order.order_key()).or_insert(quotes.len());
            if place == quotes.len() {
                quotes.push(Quote {
                    customer: order.customer,
                    order: order.number,
                    lines: Vec::new(),
                    charges: Vec::new(),
                    total: Cents::default(),
                });
            }
            let mut costs = line_costs(nest, contours, part, share, settings);
            let of_one = costs.all().iter().sum::<f64>() / part.quantity as f64;
            let rates = &settings.rates;
            costs.setup += rates.part_setup * part.quantity as f64 / ordered as f64;
            let pricing = Pricing {
                of_one,
                ordered,
                rates,
            };
            quotes[place]
                .lines
                .push(line(nest.stock, part, costs, &pricing));
        }
    }
    quotes
        .iter_mut()
        .for_each(|quote| add_up(quote, &settings.rates));
    quotes
}

/// For each part, how many of it its order wants. Each date of a split delivery is a part of its own, and they count together.
fn ordered_in_all(parts: &[Part]) -> Vec<usize> {
    let mut namesakes = FxHashMap::<_, Vec<usize>>::default();
    let mut totals = vec![0; parts.len()];
    let mut firsts = Vec::new();
    for (place, part) in parts.iter().enumerate() {
        let order = part.line.as_ref().map(OrderLine::order_key);
        let known = namesakes
            .entry((order, folded(unnumbered(part.name()))))
            .or_default();
        let is_same =
            |&other: &usize| parts[other].looks_like(part) && parts[other].bands == part.bands;
        let first = known.iter().copied().find(is_same).unwrap_or(place);
        if first == place && part.line.is_some() {
            known.push(place);
        }
        totals[first] += part.quantity;
        firsts.push(first);
    }
    firsts.into_iter().map(|first| totals[first]).collect()
}

/// Without the part's own set-up. `contours` is the number of those in the whole nest.
fn line_costs(
    nest: &Costed,
    contours: usize,
    part: &Part,
    share: &PartCost,
    settings: &Settings,
) -> LineCosts {
    let rates = &settings.rates;
    let costs = nest.costs;
    let quantity = part.quantity as f64;
    let of_area = quantity * part.shape.area() / costs.area;
    let hours = quantity * share.seconds / 3600.0;
    let pierces = costs.work.pierces as f64 * quantity * share.contours as f64 / contours as f64;
    let metres = quantity * share.cut_length / 1000.0;
    let banded = quantity * part.bands.iter().map(|band| band.length).sum::<f64>() / 1000.0;
    LineCosts {
        material: of_area * costs.material.unwrap_or(0.0),
        machine: hours * settings.machine.hourly_rate.unwrap_or(0.0),
        pierces: pierces * rates.pierce,
        consumables: hours * rates.gas + metres * rates.wear + banded * rates.band,
        setup: of_area * nest.sheets as f64 * settings.leftovers.setup_cost,
    }
}

/// What the price of a part follows from.
struct Pricing<'a> {
    /// What one piece costs, without the part's set-up.
    of_one: f64,
    /// In all its deliveries.
    ordered: usize,
    rates: &'a Rates,
}

impl Pricing<'_> {
    /// If so many are ordered.
    fn at(&self, quantity: usize) -> Price {
        let rates = self.rates;
        let reached = rates.breaks.iter().filter(|own| own.from <= quantity);
        let discount = reached.map(|own| own.discount).fold(0.0, f64::max);
        let cost = self.of_one + rates.part_setup / quantity as f64;
        Price {
            quantity,
            discount,
            // Nothing is given away by rounding.
            each: Cents::nearest(cost * (1.0 + rates.markup) * (1.0 - discount)).max(Cents(1)),
        }
    }

    fn at_greater_breaks(&self) -> Vec<Price> {
        let breaks = self.rates.breaks.iter().map(|own| own.from);
        let greater: BTreeSet<_> = breaks.filter(|&from| from > self.ordered).collect();
        greater.into_iter().map(|from| self.at(from)).collect()
    }
}

fn line(stock: &str, part: &Part, costs: LineCosts, pricing: &Pricing) -> QuoteLine {
    let own = Price {
        quantity: part.quantity,
        ..pricing.at(pricing.ordered)
    };
    let one = [Part {
        quantity: 1,
        ..part.clone()
    }];
    let band = |own: BandTotal| format!("{} on {}", own.name, count(own.edges, "edge"));
    QuoteLine {
        part: part.name().into(),
        stock: stock.into(),
        size: part.finished_sides(),
        bands: BandTotal::of(&one).into_iter().map(band).collect(),
        due: part.line.as_ref().and_then(|line| line.due),
        price: own,
        total: Cents(own.each.0 * part.quantity as i128),
        breaks: pricing.at_greater_breaks(),
        costs,
    }
}

fn add_up(quote: &mut Quote, rates: &Rates) {
    let setup = Cents::nearest(rates.order_setup);
    let sum: Cents = quote
        .lines
        .iter()
        .map(|line| line.total)
        .chain([setup])
        .sum();
    quote.total = sum.max(Cents::nearest(rates.least_charge));
    let charges = [
        ("Set-up", setup),
        ("To make up the least charge", Cents(quote.total.0 - sum.0)),
    ];
    let charged = charges.into_iter().filter(|(_, amount)| amount.0 > 0);
    quote.charges = charged
        .map(|(name, amount)| Charge { name, amount })
        .collect();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::rectangle;
    use crate::model::Work;
    use crate::settings::Scope;

    /// Ten plates for Acme and two of thrice their area for Brown, on two sheets that cost 160 less their offcuts.
    fn quoted(given: &[(&str, &[&str])]) -> Vec<Quote> {
        let part = |customer: &str, quantity, width| Part {
            quantity,
            line: Some(OrderLine {
                customer: customer.into(),
                name: "plate".into(),
                ..OrderLine::default()
            }),
            ..rectangle(0.0, 0.0, width, 100.0).into()
        };
        let share = |cut_length, seconds| PartCost {
            cut_length,
            contours: 1,
            seconds,
            cost: None,
        };
        let costs = Costs {
            work: Work {
                cut_length: 5600.0,
                pierces: 12,
                seconds: 504.0,
            },
            material: Some(160.0),
            machine: None,
            area: 160_000.0,
            kilograms_per_area: None,
            parts: vec![share(400.0, 36.0), share(800.0, 72.0)],
        };
        let nest = Costed {
            stock: "",
            parts: &[part("Acme", 10, 100.0), part("Brown", 2, 300.0)],
            costs: &costs,
            sheets: 2,
        };
        let mut settings = Settings::default();
        for (name, values) in given {
            settings.set_named(Scope::Cut, name, values).unwrap();
        }
        quotes(&[nest], &settings)
    }

    #[test]
    fn price_is_the_sum_of_its_costs_with_the_markup_and_less_the_discount() {
        let quotes = quoted(&[
            ("hourly-rate", &["100"]),
            ("pierce-cost", &["0.2"]),
            ("gas-cost", &["20"]),
            ("wear-cost", &["0.5"]),
            ("setup-cost", &["8"]),
            ("part-setup", &["14"]),
            ("order-setup", &["25"]),
            ("markup", &["50%"]),
            ("break", &["100=20", "10=10%"]),
        ]);
        let line = &quotes[0].lines[0];
        assert_eq!(
            line.costs.all().map(Cents::nearest),
            [100.0, 10.0, 2.0, 4.0, 24.0].map(Cents::nearest)
        );
        // 140 / 10 * 1.5 * 0.9, and (12.6 + 0.14) * 1.5 * 0.8.
        assert_eq!(
            [line.price.each, line.breaks[0].each],
            [Cents(1890), Cents(1529)]
        );
        assert_eq!(quotes[0].total.to_string(), "214.00");
        assert_eq!(
            (
                quotes[1].lines[0].price.discount,
                quotes[1].lines[0].breaks.len()
            ),
            (0.0, 2)
        );
    }

    #[test]
    fn small_order_is_made_up_to_the_least_charge() {
        let quotes = quoted(&[("least-charge", &["75.05"])]);
        assert!(quotes[0].charges.is_empty());
        assert_eq!(
            [quotes[1].charges[0].amount, quotes[1].total],
            [Cents(1505), Cents(7505)]
        );
    }
}
