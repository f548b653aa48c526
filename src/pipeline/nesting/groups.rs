//! Sorts a job's parts by material and thickness, and gives each its line of an order.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::job::{Order, Origin, PartOptions, Whose};
use crate::model::{Goal, OrderLine, Part, Thickness, material_name};
use crate::settings::Settings;
use crate::shop::rack::OwedLine;
use crate::spelling::folded;

/// Parts that go on the same stock.
pub struct Group {
    /// As its first part has them.
    pub material: Option<String>,
    pub stated_thickness: Option<Thickness>,
    pub thickness: Option<f64>,
    pub members: Vec<(Part, Origin)>,
}

impl Group {
    pub fn is_for(&self, owed: &OwedLine) -> bool {
        let named = self.material.as_deref().zip(self.thickness);
        named.is_some_and(|(material, thickness)| owed.is_of(material, thickness))
    }
}

/// Those of the orders that a job's parts belong to.
pub fn order_keys(settings: &Settings, order: &Order) -> FxHashSet<String> {
    let parts = order.parts.iter().zip(&order.origins);
    let lines = parts.filter_map(|(part, origin)| line_of(part, origin, settings));
    lines
        .filter(OrderLine::has_order)
        .map(|line| line.order_key())
        .collect()
}

/// All that the job's own inputs order, in the order of each group's first part.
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
            other.line.as_ref().is_some_and(|own| own.due == line.due)
                && is_cut_alike(its_origin, &origin)
                && is_same_part(other, &part)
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

/// However the two rows spell their order and their name.
fn is_cut_alike(one: &Origin, other: &Origin) -> bool {
    let bare = |origin: &Origin| PartOptions {
        name: None,
        material: None,
        whose: Whose::default(),
        ..origin.options.clone()
    };
    bare(one) == bare(other)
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
