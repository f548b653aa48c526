//! Words the result of a job.

use super::output::say_fact;
use super::say;
use crate::dry_run::OperationTime;
use crate::pipeline::{CutSummary, OrderFigures, SAW_FILES, SETUP};
use crate::words::{count, duration};

pub fn say_nest(summary: &CutSummary) {
    let ruler = summary.ruler;
    if let Some(machine) = &summary.machine {
        say(&format!("machine      {machine}"));
    }
    if !summary.stock.is_empty() {
        say(&format!("material     {}", summary.stock));
    }
    if let Some(consumable) = &summary.consumable {
        say_fact(summary.words.consumable, consumable);
    }
    let last = if summary.sheets > 1 { "the last " } else { "" };
    say(&format!("parts        {}", summary.parts));
    let end = match (summary.straight_cuts, summary.offcut) {
        (None, _) => {
            let step = if ruler.inches { 25.4 / 8.0 } else { 1.0 };
            let used = (summary.last_sheet_length / step).ceil() * step;
            format!(", {last}used to x = {}", ruler.length(used))
        }
        (_, Some(offcut)) => format!(", leaving an offcut of {}", ruler.size(offcut.into())),
        _ => String::new(),
    };
    say(&format!("sheets       {}{end}", summary.sheets));
    let taken: Vec<_> = summary
        .taken
        .iter()
        .map(|(count, name)| format!("{count} of {name}"))
        .collect();
    say(&format!(
        "stock        {}{}",
        taken.join(", "),
        summary
            .price
            .map(|price| format!(", for {price:.2}"))
            .unwrap_or_default()
    ));
    if let Some(offcuts) = summary.offcuts_to_book {
        say(&format!(
            "rack         {} to keep; once it is cut, run: kerfline stock confirm \"{}\"",
            count(offcuts, "offcut"),
            summary.folder.display()
        ));
    }
    say(&format!("utilisation  {:.1}%", 100.0 * summary.utilisation));
    if let Some(cuts) = summary.straight_cuts {
        say(&format!(
            "cuts         {cuts} from edge to edge, in order in {}",
            summary.folder.join(SAW_FILES[0]).display()
        ));
    }
    for band in &summary.bands {
        say(&format!(
            "edge band    {} of {}, on {}",
            ruler.distance(band.length),
            band.name,
            count(band.edges, "edge")
        ));
    }
    let cut = format!(
        "cut length   {}, with a {} kerf",
        ruler.distance(summary.cut_length),
        ruler.length(summary.kerf)
    );
    if summary.programs.is_empty() {
        return say(&cut);
    }
    say(&format!("{cut} at {}", ruler.feed(summary.feed)));
    if summary.straight_cuts != Some(summary.pierces) {
        say_fact(summary.words.starts, summary.pierces);
    }
    say(&format!("time         {}", duration(summary.seconds)));
    say_operations(&summary.operations);
    if let Some((heat, travel)) = summary.heat_order.zip(summary.travel_order) {
        let figures = |order: OrderFigures| {
            format!(
                "{}, peak heat +{:.0} K",
                duration(order.seconds),
                order.peak_heat
            )
        };
        say(&format!("by heat      {}", figures(heat)));
        say(&format!("by travel    {}", figures(travel)));
    }
    if summary.lifts > 0 {
        say(&format!(
            "lifts        {} found no way clear of cut parts",
            count(summary.lifts, "rapid")
        ));
    }
    if summary.has_program_for_each_bit {
        say(
            "bits         each has its own program: run a sheet's in the order of their names, and set Z0 after each change",
        );
    }
    // A program for a sheet that lies on the table comes with no papers.
    let others = if summary.folder.join(SETUP).exists() {
        "pictures, dry runs, labels and setup.html"
    } else {
        "pictures and dry runs"
    };
    say(&format!(
        "wrote        {} with {others} in {}",
        count(summary.programs.len(), "program"),
        summary.folder.display()
    ));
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
