//! What a script finds in `this.job`.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::Post;
use super::text::safe_comment;
use crate::geometry::{Rect, union_of};
use crate::model::{ChartValues, ContourSize, CutSettings, Date, Pierce, Sheet};
use crate::settings::{CHART_FIELDS, Cutting};
use crate::toolpath::{Cut, bits_of};

/// Before the name of a built-in post in a header, by which the dry run knows the program's rules.
pub const POST_WORD: &str = "post";

/// What a program is for.
pub struct Heading<'a> {
    /// Says which sheet it is.
    pub title: &'a str,
    pub sheet: &'a Sheet,
    pub cutting: &'a Cutting,
    /// Which of the job's different sheets it is, counted from 1 through all materials.
    pub number: usize,
    /// For a restart: which of the layout's pieces it starts at, counted from 1 through all sheets.
    pub restart: Option<usize>,
}

#[derive(Serialize)]
pub struct Job<'a> {
    title: String,
    name: Option<&'a str>,
    date: Option<Date>,
    header: Vec<String>,
    number: usize,
    restart: Option<usize>,
    width: f64,
    height: f64,
    extents: [f64; 4],
    kerf: f64,
    feed: f64,
    material: Option<&'a str>,
    family: Option<&'a str>,
    thickness: Option<f64>,
    consumable: Option<&'a str>,
    pierce: Option<Pierce>,
    stages: Vec<Stage>,
    amps: Option<f64>,
    volts: Option<f64>,
    chart: Map<String, Value>,
    inches: bool,
    zones: usize,
    head_radius: Option<f64>,
    torches: usize,
    torch_spacing: f64,
    changes_tools: bool,
}

/// A stage of the pierce after the first.
#[derive(Serialize)]
struct Stage {
    height: f64,
    delay: f64,
    power: Option<f64>,
}

impl<'a> Job<'a> {
    /// `cuts` are in the machine's coordinates.
    pub fn new(post: &Post, cuts: &[Cut], heading: &Heading<'a>) -> Self {
        let Heading { sheet, cutting, .. } = *heading;
        let settings = &cutting.settings;
        let material = settings.material.as_ref();
        let pierces = cuts
            .iter()
            .map(|cut| Rect::from_points(cut.pierce, cut.pierce));
        let edges = cuts
            .iter()
            .flat_map(Cut::lit_edges)
            .map(|edge| edge.bounds());
        let extents = union_of(pierces.chain(edges));
        Self {
            title: format!("kerfline {}", heading.title),
            name: cutting.naming.job.as_deref(),
            date: cutting.naming.date,
            header: header(post, cuts, heading),
            number: heading.number,
            restart: heading.restart,
            width: sheet.width,
            height: sheet.height,
            extents: [extents.x0, extents.y0, extents.x1, extents.y1],
            kerf: settings.kerf,
            feed: settings.feed,
            material: material.map(|own| own.name.as_str()),
            family: material.map(|own| own.family.as_deref().unwrap_or(&own.name)),
            thickness: settings.thickness,
            consumable: settings.consumable.as_deref(),
            pierce: settings.pierce,
            stages: stages(settings),
            amps: settings.amps,
            volts: settings.volts,
            chart: chart(settings),
            inches: cutting.machine.inches,
            zones: sheet.form.keep_out.len(),
            head_radius: cutting.technique.head_radius,
            torches: cutting.technique.torch_count(),
            torch_spacing: cutting.technique.lane_height(sheet.height),
            changes_tools: post.changes_tools(&cutting.technique)
                && cuts.iter().any(|cut| cut.bit.is_some()),
        }
    }
}

/// Each line starts with a word of ours, so that no name can make a comment a command.
fn header(
    post: &Post,
    cuts: &[Cut],
    Heading {
        title,
        sheet,
        cutting,
        ..
    }: &Heading,
) -> Vec<String> {
    let settings = &cutting.settings;
    let ruler = cutting.ruler();
    let mut lines = vec![format!("kerfline {title}")];
    lines.extend(
        cutting
            .naming
            .job
            .as_ref()
            .map(|name| format!("job {name}")),
    );
    lines.extend(cutting.naming.date.map(|date| format!("date {date}")));
    let stock = [
        settings
            .material
            .as_ref()
            .map(|own| format!("{:.40}", own.label())),
        cutting.stated_thickness().map(|own| own.worded(ruler)),
        settings
            .consumable
            .as_ref()
            .map(|own| format!("with {own}")),
    ];
    let stock: Vec<_> = stock.into_iter().flatten().collect();
    lines.extend((!stock.is_empty()).then(|| format!("material {}", stock.join(" "))));
    lines.push(format!("sheet {}", ruler.size(sheet.bounds().size())));
    lines.extend(
        (settings.kerf > 0.0 && !cutting.technique.as_drawn)
            .then(|| format!("kerf {} is in the path", ruler.length(settings.kerf))),
    );
    let torches = cutting.technique.torch_count();
    let spacing = ruler.length(cutting.technique.lane_height(sheet.height));
    lines.extend((torches > 1).then(|| format!("set {torches} torches {spacing} apart")));
    lines.extend(Post::built_in_source(&post.name).map(|_| format!("{POST_WORD} {}", post.name)));
    lines.extend(
        bits_of(cuts)
            .iter()
            .map(|bit| format!("tool {}", bit.worded(ruler))),
    );
    lines.iter().map(|line| safe_comment(line)).collect()
}

/// One with no height of its own stays at that of the stage before.
fn stages(settings: &CutSettings) -> Vec<Stage> {
    let mut height = settings.pierce.map_or(0.0, |pierce| pierce.height);
    let mut stages = Vec::new();
    for stage in ["stage2", "stage3"] {
        let [own, delay, power] = ["height", "delay", "power"]
            .map(|name| settings.chart.number(&format!("{stage}-{name}")));
        if own.or(delay).is_some() {
            height = own.unwrap_or(height);
            stages.push(Stage {
                height,
                delay: delay.unwrap_or(0.0),
                power,
            });
        }
    }
    stages
}

/// Every field, under a name that a script can spell. Those that the job can override are as it has them.
fn chart(settings: &CutSettings) -> Map<String, Value> {
    let ChartValues { named, free } = &settings.chart;
    let mut all = json!({
        "kerf": settings.kerf, "feed": settings.feed, "amps": settings.amps, "volts": settings.volts,
        "pierce_delay": settings.pierce.map(|own| own.delay), "pierce_height": settings.pierce.map(|own| own.height),
        "cut_height": settings.pierce.map(|own| own.cut_height), "power": settings.chart.power(ContourSize::Large), "free": free,
    })
    .as_object()
    .cloned()
    .unwrap_or_default();
    for field in CHART_FIELDS {
        all.entry(field.name.replace('-', "_"))
            .or_insert(json!(named.get(field.name)));
    }
    all
}
