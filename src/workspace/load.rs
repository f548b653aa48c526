//! Reads all that a job names: its post, its cut chart, its drawings and its stock.

use super::resume::earlier_sheets;
use crate::diagnostic::Diagnostic;
use crate::drawing::DrawingOptions;
use crate::error::Result;
use crate::input;
use crate::job::{CutJob, gather};
use crate::model::Form;
use crate::pipeline::{self, Prepared, Request};
use crate::post::Post;
use crate::settings::{Area, Settings, Supply};
use crate::shop::rack::{Rack, StockEntry};
use crate::shop::{Charts, Holdings, Stockroom};

pub fn prepared(job: &CutJob, warnings: &mut Vec<Diagnostic>) -> Result<Prepared> {
    let mut settings = job.settings();
    pipeline::check_complete(&settings)?;
    let post = fit(post(settings.post())?, &mut settings)?;
    let charts = charts(&settings)?;
    let mut order = gather(&job.inputs, &DrawingOptions::of(&settings))?;
    warnings.append(&mut order.warnings);
    let stockroom = stockroom(&settings, warnings)?;
    let request = Request {
        settings,
        order,
        post,
        charts,
        stockroom,
        out: job.out.clone(),
    };
    let mut prepared = Prepared::new(request, warnings)?;
    if let Some(path) = &job.resume {
        prepared.go_on_from(&earlier_sheets(path)?, warnings)?;
    }
    Ok(prepared)
}

/// `None` where the cuts are made by hand, and so the name is empty.
pub fn post(name: &str) -> Result<Option<Post>> {
    (!name.is_empty()).then(|| Post::load(name)).transpose()
}

/// Gives the post its options, and the settings a name that finds the post again from any folder.
pub fn fit(post: Option<Post>, settings: &mut Settings) -> Result<Option<Post>> {
    let Some(post) = post else {
        return Ok(None);
    };
    let name = settings.post();
    if Post::built_in_source(name).is_none()
        && let Ok(path) = std::path::absolute(name)
    {
        settings.output.post = Some((&*path.to_string_lossy()).into());
    }
    post.with_options(&settings.machine.options).map(Some)
}

pub fn charts(settings: &Settings) -> Result<Charts> {
    let Some(path) = &settings.chart.file else {
        return Ok(Charts::built_in());
    };
    Charts::built_in()
        .with_own(&input::read_text(path)?)
        .map_err(|error| error.within(path.display()))
}

pub fn stockroom(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<Stockroom> {
    let nesting = &settings.nesting;
    let sheets = nesting
        .sheets
        .iter()
        .map(|supply| stock_entry(supply, settings, warnings));
    let sheets = sheets.collect::<Result<_>>()?;
    let keep_out = Area::all_zones(&nesting.keep_out, &DrawingOptions::of(settings), warnings)?;
    let holdings = || Holdings::of(&Rack::open(&settings.rack_path()?)?);
    Ok(Stockroom {
        sheets,
        keep_out,
        rack: nesting.uses_rack.then(holdings).transpose()?,
    })
}

pub fn stock_entry(
    supply: &Supply,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<StockEntry> {
    let shape = supply.shape(&DrawingOptions::of(settings), warnings)?;
    let size = shape.bounds().size();
    Ok(StockEntry {
        width: size.width,
        height: size.height,
        form: Form::of(&shape),
        count: supply.count,
        price: supply.price,
        remnant: supply.is_remnant(),
        ..StockEntry::default()
    })
}
