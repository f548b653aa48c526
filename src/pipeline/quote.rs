//! Prices a job's orders from a real nest and its real programs, none of which are kept.

use serde::Serialize;

use super::nesting::{Prepared, Request};
use super::posting::deliver;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::job::names;
use crate::model::{Goal, Quote};
use crate::nest::Budget;
use crate::report::{quote_page, quote_table};
use crate::settings::Naming;
use crate::shop::{self, Costed};

pub const QUOTE_TABLE: &str = "quote.csv";

#[derive(Serialize)]
pub struct Quotes {
    pub quotes: Vec<Quote>,
    /// The name of each quote's page.
    pub pages: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Names and contents.
    #[serde(skip)]
    pub files: Vec<(String, String)>,
}

/// For all that the job orders, whatever the order book has of it.
pub fn quote(
    mut request: Request,
    budget: &Budget,
    mut warnings: Vec<Diagnostic>,
) -> Result<Quotes> {
    check_rates(&request)?;
    let order = &mut request.order;
    let all = order.parts.drain(..).zip(order.origins.drain(..));
    // Nobody pays for a filler, so it must not carry a share of the sheet.
    let ordered = all.filter(|(_, origin)| origin.options.filler != Some(true));
    (order.parts, order.origins) = ordered.unzip();
    let mut prepared = Prepared::new(request, &mut warnings)?;
    for batch in &mut prepared.batches {
        batch
            .supplies
            .price_all(&mut warnings)
            .map_err(|error| error.within(&*batch.stock))?;
    }
    let nests = prepared.nest(|_| budget.clone(), &mut warnings)?;
    let made = deliver(&nests, prepared.post.as_ref(), &[], budget.thread_count())?;
    warnings.extend(made.warnings);
    let costed = nests.iter().zip(&made.costs).map(|(nest, costs)| Costed {
        stock: &nest.stock,
        parts: &nest.cutting.parts,
        costs,
        sheets: nest.layout.sheet_count(),
    });
    let quotes = shop::quotes(&costed.collect::<Vec<_>>(), &prepared.settings);
    let cutting = &nests[0].cutting;
    // The name of a job of several orders may be another customer's.
    let naming = Naming {
        job: cutting.naming.job.clone().filter(|_| quotes.len() == 1),
        ..cutting.naming.clone()
    };
    let pages = page_names(&quotes);
    let page = |quote| quote_page(quote, &naming, &prepared.settings.rates, cutting.ruler());
    let mut files: Vec<_> = pages.iter().cloned().zip(quotes.iter().map(page)).collect();
    files.push((QUOTE_TABLE.into(), quote_table(&quotes)));
    Ok(Quotes {
        quotes,
        pages,
        diagnostics: warnings,
        files,
    })
}

fn check_rates(request: &Request) -> Result<()> {
    let settings = &request.settings;
    if settings.search.goal != Goal::All {
        return Err(Error::setting(
            "a quote is for every part of its order",
            text!("{pass} {goal=all}"),
        ));
    }
    if request.post.is_some() && settings.machine.hourly_rate.is_none() {
        return Err(Error::setting(
            "it is not known what an hour on the machine costs",
            text!(
                "{pass} {hourly-rate=}, or {} to charge nothing for it",
                Text::remedy("hourly-rate", 0)
            ),
        ));
    }
    Ok(())
}

fn page_names(quotes: &[Quote]) -> Vec<String> {
    /// In characters, of a customer and of an order.
    const LONGEST: usize = 20;
    if quotes.len() == 1 {
        return vec!["quote.html".into()];
    }
    let mut taken = rustc_hash::FxHashSet::default();
    let name = |quote: &Quote| {
        let words = ["quote", &quote.customer, &quote.order]
            .into_iter()
            .filter(|word| !word.is_empty());
        let words: Vec<String> = words
            .map(|word| word.chars().take(LONGEST).collect())
            .collect();
        let name = names::unused(&names::plain(&words.join("-")), ".html", |name| {
            taken.contains(&name.to_lowercase())
        });
        taken.insert(name.to_lowercase());
        name
    };
    quotes.iter().map(name).collect()
}
