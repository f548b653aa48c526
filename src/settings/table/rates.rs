//! The settings of quotes.

use crate::model::Process::{Router, Saw};
use crate::settings::orders::{self, QuantityBreak};
use crate::settings::reader::{Reader, money};
use crate::settings::setting::groups;
use crate::settings::shown::{BEAMS, Task};

groups! {
    /// What a quote charges, besides the sheets and the machine's hours. It is all in the money of the sheets' prices.
    Rates {
        pierce: f64,
            "pierce-cost" Quotes Shop None money(),
            "Each pierce costs this much." default "0",
            Task::Prices.titled("Cost of a pierce").on(BEAMS);
        gas: f64,
            "gas-cost" Quotes Shop None money(),
            "Gas, abrasive or power costs this much for each hour on the machine." default "0",
            Task::Prices.titled("Gas, per hour").hint("Or abrasive, or power");
        wear: f64,
            "wear-cost" Quotes Shop None money(),
            "Nozzles, bits or blades cost this much for each metre of cut." default "0",
            Task::Prices.titled("Wear, per metre").hint("Of nozzles, bits or blades");
        band: f64,
            "band-cost" Quotes Shop None money(),
            "A metre of edge band costs this much, glued on." default "0",
            Task::Prices.titled("Edge band, per metre").on(&[Router, Saw]).hint("Glued on");
        part_setup: f64,
            "part-setup" Quotes Shop None money(),
            "Setting up each part of an order costs this much. Its pieces share that cost." default "0",
            Task::Prices.titled("Set-up of a part").hint("For each line of an order, shared among its pieces");
        order_setup: f64,
            "order-setup" Quotes Shop None money(),
            "Each order is charged this much for set-up, on a line of its own." default "0",
            Task::Prices.titled("Set-up of an order").hint("As a line of its own");
        /// As a share.
        markup: f64,
            "markup" Quotes Shop None orders::percent(1000.0),
            "This many percent are added to the costs of each line." default "0",
            Task::Prices.titled("Markup").measure("%").hint("On top of the costs of each line");
        least_charge: f64,
            "least-charge" Quotes Shop None money(),
            "An order that would cost less is made up to this amount." default "0",
            Task::Prices.titled("Least charge").hint("A cheaper order is made up to this");
        breaks: Vec<QuantityBreak>,
            "break" Quotes Shop None orders::breaks(),
            "From so many pieces on, a part is so many percent cheaper: 50=10 gives 10% off from 50 pieces. Repeat it for several steps.",
            Task::Prices.titled("Quantity breaks").pieces("{From so many pieces}={Percent off}");
        currency: Option<String>,
            "currency" Quotes Shop None Reader::new("TEXT", orders::currency),
            "Quotes show this name or sign for the money.",
            Task::Prices.titled("Currency").hint("Its name or sign");
        letterhead: Option<String>,
            "letterhead" Quotes Shop None Reader::new("TEXT", orders::lines),
            "Your shop's name and address stand at the head of each quote. Put | between the lines.",
            Task::Prices.titled("Letterhead").hint("The shop's name and address, with | between the lines");
        terms: Option<String>,
            "terms" Quotes Shop None Reader::new("TEXT", orders::lines),
            "This text stands under a quote's total. Use it for tax, and for how long the prices hold.",
            Task::Prices.titled("Terms").hint("What stands under the total, such as tax and how long the prices hold");
    }
}
