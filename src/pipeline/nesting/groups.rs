//! Sorts a job's parts by material and thickness, and gives each its line of an order.

use rustc_hash::FxHashMap;

use super::lanes;
use super::request::Request;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::job::{Order, Origin, Whose, check_part_count};
use crate::model::{Goal, OrderLine, Part, Thickness, material_name};
use crate::settings::Settings;
use crate::spelling::folded;

/// Parts that go on the same stock.
pub struct Group {
    /// As its first part has them.
    pub material: Option<String>,
    pub stated_thickness: Option<Thickness>,
    pub thickness: Option<f64>,
    pub members: Vec<(Part, Origin)>,
}

/// In the order of their first parts.
pub fn groups(request: &Request, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Group>> {
    let mut groups = ordered(&request.settings, &request.order)?;
    let parts = groups.iter_mut().flat_map(|group| &mut group.members);
    lanes::round_up(
        parts.map(|(part, _)| part),
        &request.settings.technique,
        warnings,
    );
    let parts = groups.iter().flat_map(|group| &group.members);
    check_part_count(parts.map(|(part, _)| part.quantity))?;
    Ok(groups)
}

/// All that the job's own inputs order.
pub fn ordered(settings: &Settings, order: &Order) -> Result<Vec<Group>> {
    let chart = &settings.chart;
    let mut groups: Vec<Group> = Vec::new();
    for (part, origin) in order
        .parts
        .iter()
        .cloned()
        .zip(order.origins.iter().cloned())
    {
        let material = origin.options.material.as_ref().or(chart.material.as_ref());
        let material = material.cloned();
        let stated_thickness = origin.options.thickness.or(chart.thickness);
        let thickness = stated_thickness
            .map(|stated| stated.millimetres(material.as_deref(), &chart.aliases))
            .transpose()
            .map_err(|error| error.within(&origin.source))?
            .map(|thickness| (thickness * 1e3).round() / 1e3);
        let spelt = |material: &Option<String>| material.as_deref().map(material_name);
        match groups.iter_mut().find(|group| {
            spelt(&group.material) == spelt(&material) && group.thickness == thickness
        }) {
            Some(group) => group.members.push((part, origin)),
            None => groups.push(Group {
                material,
                stated_thickness,
                thickness,
                members: vec![(part, origin)],
            }),
        }
    }
    for group in &mut groups {
        group.members = with_lines(std::mem::take(&mut group.members), settings);
    }
    Ok(groups)
}

/// Rows of one order that ask for the same part become one. Other namesakes in an order get a number after the name.
fn with_lines(members: Vec<(Part, Origin)>, settings: &Settings) -> Vec<(Part, Origin)> {
    let mut kept: Vec<(Part, Origin)> = Vec::new();
    let mut by_name = FxHashMap::<_, Vec<usize>>::default();
    for (part, origin) in members {
        let Some(mut line) = line_of(&part, &origin, settings) else {
            kept.push((part, origin));
            continue;
        };
        let namesakes = by_name
            .entry((line.order_key(), folded(&line.name)))
            .or_default();
        let is_same = |&place: &usize| {
            let (other, its_origin) = &kept[place];
            its_origin.options == origin.options && is_same_part(other, &part)
        };
        if let Some(place) = namesakes.iter().copied().find(is_same) {
            kept[place].0.want_more(part.quantity);
            continue;
        }
        namesakes.push(kept.len());
        if namesakes.len() > 1 {
            line.name = format!("{} ({})", line.name, namesakes.len());
        }
        let line = Some(line);
        kept.push((Part { line, ..part }, origin));
    }
    kept
}

fn is_same_part(one: &Part, other: &Part) -> bool {
    one.shape == other.shape
        && one.features == other.features
        && one.fills == other.fills
        && one.pockets == other.pockets
}

fn line_of(part: &Part, origin: &Origin, settings: &Settings) -> Option<OrderLine> {
    let whose = origin.options.whose.clone().or(Whose::of(settings));
    let line = OrderLine {
        customer: whose.customer.unwrap_or_default(),
        number: whose.number.unwrap_or_default(),
        due: whose.due,
        name: origin.name.clone(),
        ..OrderLine::default()
    };
    let is_spare = origin.options.filler == Some(true) || settings.search.goal == Goal::Fill;
    (line.has_order() || line.due.is_some()).then(|| OrderLine {
        quantity: (line.has_order() && !is_spare).then_some(part.quantity),
        ..line
    })
}
