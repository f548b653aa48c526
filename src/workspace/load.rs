//! Reads all that a job names: its post, its cut chart, its drawings and its stock.

use std::path::Path;

use super::resume::earlier_sheets;
use super::{files, from_app, orders};
use crate::diagnostic::Diagnostic;
use crate::drawing::DrawingOptions;
use crate::error::{Error, Result};
use crate::geometry::Contour;
use crate::input;
use crate::job::{CutJob, gather_with};
use crate::model::Form;
use crate::pipeline::{self, Host, Prepared, Request};
use crate::post::Post;
use crate::settings::{Area, Cutting, KeyFile, Settings, Supply};
use crate::shop::charts::{ChartFile, Context, starting_rows};
use crate::shop::machine::SavedMachine;
use crate::shop::rack::{Rack, StockEntry};
use crate::shop::{Charts, Holdings, Stockroom};

/// A job that the app keeps has the clamps that are drawn there, and is refused while a question waits there.
pub fn prepared(job: &CutJob, warnings: &mut Vec<Diagnostic>) -> Result<Prepared> {
    from_app::check_settled(job)?;
    let clamps = from_app::clamps(job, warnings)?;
    prepared_around(job, clamps, warnings)
}

/// With further keep-out zones on every sheet, unless its cuts run from edge to edge.
pub fn prepared_around(
    job: &CutJob,
    clamps: Vec<Contour>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Prepared> {
    let mut request = request(job, warnings)?;
    request.add_clamps(clamps, warnings)?;
    if let Some((booking, labels)) = request.host.as_ref().and_then(Host::booked) {
        Rack::open(&request.settings.rack_path()?)?.check_room(booking, &labels)?;
    }
    request.book = orders::owed(&request.settings, &request.order, &job.out, warnings)?;
    let mut prepared = Prepared::new(request, warnings)?;
    if let Some(path) = &job.resume {
        prepared.go_on_from(&earlier_sheets(path)?, warnings)?;
    }
    Ok(prepared)
}

/// With nothing from the order book.
pub fn request(job: &CutJob, warnings: &mut Vec<Diagnostic>) -> Result<Request> {
    let mut settings = job.settings();
    let host = host(&settings, warnings)?;
    if let Some(host) = &host {
        host.lend(&mut settings, warnings)?;
    }
    pipeline::check_complete(&settings)?;
    let post = fit(post(settings.post())?, &mut settings)?;
    if let Some(origin) = post.as_ref().and_then(|post| post.description.origin)
        && settings.layer_of("origin").is_none()
        && host.is_none()
    {
        settings.machine.origin = origin;
    }
    let charts = charts(&settings, post.as_ref(), warnings)?;
    let mut order = gather_with(&job.inputs, &DrawingOptions::of(&settings), &settings.lists)?;
    warnings.append(&mut order.warnings);
    let mut stockroom = stockroom(&settings, warnings)?;
    if let Some(host) = &host {
        host.stock(&mut stockroom);
        if let Some((booking, _)) = host.booked()
            && let Some(rack) = &mut stockroom.rack
            && let Some(named) = &settings.nesting.around
        {
            rack.note_host(booking, &named.layout());
        }
    }
    Ok(Request {
        book: Vec::new(),
        host,
        settings,
        order,
        post,
        charts,
        stockroom,
        name: job.usual_name(),
        out: job.out.clone(),
    })
}

/// The sheet that the job is to be nested around, if it names one.
fn host(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<Option<Host>> {
    let Some(named) = &settings.nesting.around else {
        return Ok(None);
    };
    let path = named.layout();
    let (layout, cutting) = files::checked_layout(&path)?;
    let in_layout = |error: Error| error.within(path.display());
    let post = post_of(&cutting).map_err(in_layout)?;
    let host = Host::new(&layout, cutting, named.number, post.as_ref(), warnings);
    host.map(Some).map_err(in_layout)
}

/// The post of a stored nest, with the options that it had.
fn post_of(cutting: &Cutting) -> Result<Option<Post>> {
    let mut settings = Settings::default();
    settings.output.post = Some(cutting.post.as_str().into());
    settings.machine = cutting.machine.clone();
    settings.named_machine = cutting.naming.named_machine();
    fit(post(&cutting.post)?, &mut settings)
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
    post.fitted(settings).map(Some)
}

/// A machine that has rows of its own takes none of the built-in ones, which may be for quite another cutter.
pub fn charts(
    settings: &Settings,
    post: Option<&Post>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Charts> {
    let post = post.map(|post| &post.description);
    let context = Context {
        process: None,
        unit: settings.unit(),
        aliases: &settings.chart.aliases,
    };
    let mut charts = match post.and_then(|post| post.consumable.clone().zip(Some(post.process))) {
        Some((consumable, process)) => Charts::of(starting_rows(process, &[consumable])),
        None => Charts::built_in(),
    };
    if let Some(machine) = &settings.named_machine {
        let own = SavedMachine::read(&machine.file, context.aliases)?.chart;
        if own
            .rows
            .iter()
            .any(|row| post.is_none_or(|post| post.process == row.process))
        {
            charts = Charts::of(Vec::new());
        }
        charts = charts.with_own(own);
    }
    if let Some(path) = &settings.chart.file {
        let process = post.map(|post| post.process);
        charts = charts.with_own(chart_file(path, Context { process, ..context }, warnings)?);
    }
    Ok(charts.with_aliases(context.aliases))
}

/// In TOML, as CSV, or QtPlasmaC's.
pub fn chart_file(
    path: &Path,
    context: Context,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ChartFile> {
    let (text, _) = input::read_any_text(path)?;
    let mut own = Vec::new();
    let read = ChartFile::of_any_kind(&KeyFile { path, text: &text }, context, &mut own);
    warnings.extend(
        own.into_iter()
            .map(|warning| warning.within(path.display())),
    );
    read.map_err(|error| error.within(path.display()))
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
        rest: None,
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
