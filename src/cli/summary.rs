//! Words the result of a job.

use super::output::say_fact;
use super::say;
use crate::dry_run::OperationTime;
use crate::pipeline::{CutSummary, OrderFigures, SAW_FILES, SETUP};
use crate::words::{count, duration};

pub fn say_nest(summary: &CutSummary) {
    let ruler = summary.ruler;
    if let Some(machine) = &summary.machine {
        say_fact("machine", machine);
    }
    if !summary.stock.is_empty() {
        say_fact("material", &summary.stock);
    }
    if let Some(consumable) = &summary.consumable {
        say_fact(summary.words.consumable, consumable);
    }
    say_fact("parts", summary.parts);
    say_stock(summary);
    if let Some(cuts) = summary.straight_cuts {
        let page = summary.folder.join(SAW_FILES[0]);
        say_fact(
            "cuts",
            format!("{cuts} from edge to edge, in order in {}", page.display()),
        );
    }
    for band in &summary.bands {
        let length = ruler.distance(band.length);
        let edges = count(band.edges, "edge");
        say_fact(
            "edge band",
            format!("{length} of {}, on {edges}", band.name),
        );
    }
    let length = ruler.distance(summary.cut_length);
    let cut = format!("{length}, with a {} kerf", ruler.length(summary.kerf));
    if summary.programs.is_empty() {
        return say_fact("cut length", cut);
    }
    say_fact(
        "cut length",
        format!("{cut} at {}", ruler.feed(summary.feed)),
    );
    say_work(summary);
    say_programs(summary);
}

fn say_stock(summary: &CutSummary) {
    say_fact(
        "sheets",
        format!("{}{}", summary.sheets, what_is_left(summary)),
    );
    let taken: Vec<_> = summary
        .taken
        .iter()
        .map(|(count, name)| format!("{count} of {name}"))
        .collect();
    let price = summary.price.map(|price| format!(", for {price:.2}"));
    say_fact(
        "stock",
        taken.join(", ") + price.as_deref().unwrap_or_default(),
    );
    if let Some(offcuts) = summary.offcuts_to_book {
        let offcuts = count(offcuts, "offcut");
        let command = format!("kerfline stock confirm \"{}\"", summary.folder.display());
        say_fact(
            "rack",
            format!("{offcuts} to keep; once it is cut, run: {command}"),
        );
    }
    say_fact(
        "utilisation",
        format!("{:.1}%", 100.0 * summary.utilisation),
    );
}

/// To follow the number of sheets.
fn what_is_left(summary: &CutSummary) -> String {
    let ruler = summary.ruler;
    if summary.straight_cuts.is_some() {
        let leaving =
            |offcut: (f64, f64)| format!(", leaving an offcut of {}", ruler.size(offcut.into()));
        return summary.offcut.map(leaving).unwrap_or_default();
    }
    // Rounded up to what a tape measure shows.
    let step = if ruler.inches { 25.4 / 8.0 } else { 1.0 };
    let used = (summary.last_sheet_length / step).ceil() * step;
    let last = if summary.sheets > 1 { "the last " } else { "" };
    format!(", {last}used to x = {}", ruler.length(used))
}

fn say_work(summary: &CutSummary) {
    if summary.straight_cuts != Some(summary.pierces) {
        say_fact(summary.words.starts, summary.pierces);
    }
    say_fact("time", duration(summary.seconds));
    say_operations(&summary.operations);
    if let Some((heat, travel)) = summary.heat_order.zip(summary.travel_order) {
        let figures = |order: OrderFigures| {
            format!(
                "{}, peak heat +{:.0} K",
                duration(order.seconds),
                order.peak_heat
            )
        };
        say_fact("by heat", figures(heat));
        say_fact("by travel", figures(travel));
    }
    if summary.lifts > 0 {
        let rapids = count(summary.lifts, "rapid");
        say_fact("lifts", format!("{rapids} found no way clear of cut parts"));
    }
}

fn say_programs(summary: &CutSummary) {
    if summary.has_program_for_each_bit {
        say_fact(
            "bits",
            "each has its own program: run a sheet's in the order of their names, and set Z0 after each change",
        );
    }
    // A program for a sheet that lies on the table comes with no papers.
    let others = if summary.folder.join(SETUP).exists() {
        "pictures, dry runs, labels and setup.html"
    } else {
        "pictures and dry runs"
    };
    let programs = count(summary.programs.len(), "program");
    say_fact(
        "wrote",
        format!("{programs} with {others} in {}", summary.folder.display()),
    );
}

/// Nothing, if there is only one.
pub fn say_operations(operations: &[OperationTime]) {
    for own in operations.iter().filter(|_| operations.len() > 1) {
        let tool = own
            .tool
            .map(|number| format!(" with T{number}"))
            .unwrap_or_default();
        say(&format!(
            "  {:<10} {}{tool}",
            own.name,
            duration(own.seconds)
        ));
    }
}
