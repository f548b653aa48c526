//! A job's quotes: a page for each order, and one table.

use std::path::Path;

use super::results::ResultKind;
use super::{files, from_app, load, rack};
use crate::error::Result;
use crate::job::CutJob;
use crate::nest::Budget;
use crate::pipeline::{self, QUOTE_TABLE, Quotes};

/// With no folder, nothing is written. The rack never changes.
pub fn quote(job: &CutJob, out: Option<&Path>, budget: &Budget) -> Result<Quotes> {
    let budget = &budget.for_job(&job.settings());
    let mut warnings = Vec::new();
    from_app::check_settled(job)?;
    let mut request = load::request(job, &mut warnings)?;
    let clamps = from_app::clamps(job, &mut warnings)?;
    request.add_clamps(clamps, &mut warnings)?;
    if request.settings.takes_from_book() && job.inputs.is_empty() {
        let wanted = &request.settings.orders.owed;
        request.book = rack::open(&request.settings)?.owed(&Default::default(), wanted, &[])?;
        request.book.retain(|line| line.is_asked_for);
    }
    out.map(files::check_folder).transpose()?;
    let quotes = pipeline::quote(request, budget, warnings)?;
    let Some(out) = out else {
        return Ok(quotes);
    };
    let mut files = Vec::new();
    for (name, text) in &quotes.files {
        let kind = if name == QUOTE_TABLE {
            ResultKind::QuoteTable
        } else {
            ResultKind::QuotePage
        };
        kind.check_replaceable(&out.join(name))?;
        files.push((out.join(name), text));
    }
    files::write_together(&files)?;
    Ok(quotes)
}
